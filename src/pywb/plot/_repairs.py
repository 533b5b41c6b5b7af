"""Pictures of the repairs of many systems."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, cast

import numpy as np

from pywb._text import printable
from pywb.plot import _canvas
from pywb.repairable._mcf import MeanCumulative, mcf
from pywb.repairable._power_law import PowerLawFit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

POINTS = 200
# The bands of more groups than this would hide each other.
MOST_BANDS = 4


def _draw(ax: "Axes", curve: MeanCumulative, label: str, with_band: bool) -> None:
    kept = _canvas.thinned(curve.time, curve.mean)
    # The last step runs on to the end of the longest watch.
    ages = np.r_[0, curve.time[kept], curve.histories.time.max()]
    mean, lower, upper = (
        np.r_[0, column[kept], column[-1:] if len(column) else 0]
        for column in (curve.mean, curve.lower, curve.upper)
    )
    colour = _canvas.draw_model(ax, ages, mean, label)
    ax.lines[-1].set_drawstyle("steps-post")
    if with_band:
        ax.fill_between(ages, lower, upper, step="post", color=colour, alpha=0.18, lw=0)


def _finished(ax: "Axes", curve: MeanCumulative, with_band: bool) -> "Figure":
    ax.set(xlim=(0, None), ylim=(0, None))
    ylabel = "Repairs for each system" if curve.of == "count" else "Cost for each system"
    notes = [f"The shading has the {100 * curve.level:g}% limits."] if with_band else []
    age = _canvas.plain(printable(curve.histories._time_name or "Age"))
    return cast("Figure", _canvas.finish(ax, "Mean cumulative function", age, ylabel, notes).figure)


def mcf_figure(curves: Mapping[str, MeanCumulative], law: PowerLawFit | None = None) -> "Figure":
    ax, first = _canvas.axes(None), next(iter(curves.values()))
    with_band = len(curves) <= MOST_BANDS and len(first.histories.systems) > 1
    for group, curve in curves.items():
        _draw(ax, curve, printable(group) or "observed", with_band)
    if law:
        ages = np.linspace(0, law.histories.time.max(), POINTS)
        _canvas.draw_part(
            ax, ages, law.expected_failures(ages), f"power law, shape {law.params['shape']:.3g}", 0
        )
    return _finished(ax, first, with_band)


def power_law_figure(fit: PowerLawFit) -> "Figure":
    return mcf_figure({"": mcf(fit.histories, of="count")}, fit)
