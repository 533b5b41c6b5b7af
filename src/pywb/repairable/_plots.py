"""Pictures of the repairs of many systems."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from pywb.nonparametric._plots import draw_steps
from pywb.plot import _canvas, _figures
from pywb.plot._subject import MOST_BANDS, MOST_GROUPS
from pywb.repairable._mcf import MeanCumulative, mcf
from pywb.repairable._power_law import PowerLawFit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

POINTS = 200


def mcf_figure(
    curves: Mapping[str, MeanCumulative], law: PowerLawFit | None = None, worst_first: Sequence[str] = ()
) -> "Figure":
    ax, first = _figures.axes(None), next(iter(curves.values()))
    with_band = len(curves) <= MOST_BANDS and len(first.histories.systems) > 1
    left_out = set(worst_first[MOST_GROUPS:])
    for group, curve in (item for item in curves.items() if item[0] not in left_out):
        columns = [curve.mean, curve.lower, curve.upper] if with_band else [curve.mean]
        # The last step runs on to the end of the longest watch.
        ends, band = (0.0, float(curve.histories.time.max())), f"{100 * curve.level:g}% pointwise band"
        draw_steps(ax, curve.time, columns, ends, group or "observed", band)
    if law:
        ages = np.linspace(0, law.histories.time.max(), POINTS)
        name = "power law" if law._model.repair == "minimal" else f"imperfect repair, q {law.params['q']:.3g}"
        _canvas.draw_part(ax, ages, law._typical_repairs(ages), f"{name}, shape {law.params['shape']:.3g}", 0)
    ax.set(xlim=(0, None), ylim=(0, None))
    ylabel = "Repairs for each system" if first.of == "count" else "Cost for each system"
    notes = [f"The worst {MOST_GROUPS} of {len(curves):,} groups"] if len(curves) > MOST_GROUPS else []
    age = first.histories._time_name or "Age"
    return _figures.figure_of(_canvas.finish(ax, "Mean cumulative function", age, ylabel, notes))


def power_law_figure(fit: PowerLawFit) -> "Figure":
    return mcf_figure({"": mcf(fit.histories, of="count")}, fit)
