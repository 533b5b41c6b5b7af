"""Pictures of the nonparametric estimates."""

from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import nonparametric
from pywb._columns import Floats
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_steps(
    ax: "Axes", ages: Floats, columns: list[Floats], ends: tuple[float, float], label: str, band: str = ""
) -> None:
    """A step function and, if there are three columns, its limits.

    `ends` are its value before the first step, and the age to which the last step runs on.
    """
    kept = _canvas.thinned(ages, columns[0])
    x = np.r_[ages.min(initial=0), ages[kept], ends[1]]
    y, *limits = (np.r_[ends[0], column[kept], column[-1:] if len(column) else ends[0]] for column in columns)
    line = _canvas.draw_model(ax, x, y, label)
    line.set_drawstyle("steps-post")
    if limits:
        style = _canvas.band_style(ax, line.get_color())
        ax.fill_between(x, limits[0], limits[1], step="post", label=band, **style)


def estimate_axes(found: Any, age_name: str | None) -> "Axes":
    if isinstance(found, nonparametric.KaplanMeier | nonparametric.NelsonAalen):
        is_survival = isinstance(found, nonparametric.KaplanMeier)
        names = ("Kaplan-Meier", "Reliability") if is_survival else ("Nelson-Aalen", "Cumulative hazard")
        values = getattr(found, "survival" if is_survival else "cumulative")
        curves = {names[0]: [values, found.lower, found.upper]}
    else:
        is_survival, names = False, ("Cumulative incidence", "Share failed")
        columns = found.incidence, found.lower, found.upper
        curves = {cause: [column[:, k] for column in columns] for k, cause in enumerate(found.labels)}
    ax = _figures.axes(None)
    for label, own in curves.items():
        band = f"{100 * found.level:g}% pointwise band"
        draw_steps(ax, found.time, own, (float(is_survival), found.last_time), label, band)
    return _canvas.finish(ax, names[0], age_name or "Age", names[1])
