"""The survival plot."""

from typing import TYPE_CHECKING

import numpy as np

from pywb.plot import _canvas, _paper
from pywb.plot._subject import TOP, Plottable, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MARGIN = 0.03
# More marks for units still running than this would hide the steps.
MOST_MARKS = 100


def survival(
    subject: Plottable, *, ax: "Axes | None" = None, level: float | None = 0.95, top: int = TOP
) -> "Axes":
    """Draw reliability over Kaplan and Meier's estimate, or Turnbull's for intervals and cutoffs.

    The parameters are those of `probability`.

    Examples
    --------
    >>> import pywb
    >>> ax = pywb.plot.survival(pywb.fit(pywb.datasets.load("device_g"), "weibull"))
    >>> ax.get_legend_handles_labels()[1]
    ['Kaplan-Meier', 'still running', 'weibull', '95% pointwise band']
    """
    return draw_survival(Subject(subject, top, level), ax)


def draw_survival(subject: Subject, ax: "Axes | None") -> "Axes":
    log, notes = subject.skewed, subject.notes()
    first, last = subject.span(log)
    low, high = _paper.widened(first, last, log, MARGIN)
    ages = subject.grid(0.0 if first == 0 else low, high, log)
    ax = _canvas.axes(ax)
    draw_steps(ax, subject, first, last, log)
    for curve in subject.curves:
        colour = _canvas.draw_model(ax, ages, curve.dist.sf(ages), curve.label)
        notes += subject.draw_band(ax, ages, colour, failed=False)
    _paper.rule_ages(ax, low, high, log)
    # When few have failed, a scale from 0 would show a flat line.
    bottom = max(0.0, float(ax.dataLim.y0)) if ax.has_data() else 0.0
    ax.set_ylim(*_paper.widened(bottom if 0.5 < bottom < 1 else 0.0, 1.0, False, MARGIN))
    ax.ticklabel_format(axis="y", useOffset=False)
    return _canvas.finish(ax, "Survival", "Age", "Reliability", notes)


def draw_steps(ax: "Axes", subject: Subject, first: float, last: float, log: bool) -> None:
    data, steps = subject.data, subject.estimate
    if data is None or steps is None:
        return
    x, y = steps.corners()
    x = np.maximum(np.concatenate([[steps.entry], x, [max(last, x[-1])]]), first)
    y = np.concatenate([y[:1], y, y[-1:]])
    if len(x) > 4 * _canvas.RESOLUTION:
        kept = _canvas.thinned(np.log(x) if log else x, y)
        # The corner before each point that is kept stays too, or a step would become a slope.
        kept = np.union1d(kept, kept[1:] - 1)
        x, y = x[kept], y[kept]
    ax.plot(x, y, color=_canvas.INK, lw=1.1, label=steps.name, gid="data", zorder=3)
    running = np.unique(data.lower[(data.upper == np.inf) & (data.lower >= first)])
    if 0 < len(running) <= MOST_MARKS:
        ax.plot(running, np.interp(running, x, y), "|", color=_canvas.INK, ms=8, label="still running")
