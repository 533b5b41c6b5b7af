"""The survival plot."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pywb._arguments import Method, Side
from pywb._summary.request import checked_request
from pywb.plot import _canvas, _figures, _limits, _paper
from pywb.plot._points import suspensions_of
from pywb.plot._sheet import sheet_of
from pywb.plot._subject import TOP, Plottable, Subject, subjects_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MARGIN = 0.03
# More marks for units still running than this would hide the steps.
MOST_MARKS = 100


def survival(
    subject: Plottable,
    *,
    ax: "Axes | None" = None,
    level: float | None = 0.95,
    top: int = TOP,
    method: Method = "wald",
    side: Side = "both",
    b_life: ArrayLike = (),
    age: ArrayLike = (),
    label: str | None = None,
    color: Any = None,
) -> "Axes":
    """Draw reliability over Kaplan and Meier's estimate, or Turnbull's for intervals and cutoffs.

    The parameters are those of `probability`.

    Examples
    --------
    >>> import pywb
    >>> ax = pywb.plot.survival(pywb.fit(pywb.datasets.load("device_g"), "weibull"))
    >>> ax.get_legend_handles_labels()[1]
    ['Kaplan-Meier', 'still running', 'weibull', '95% pointwise band (Wald)']
    """
    request = checked_request(level, method, side, b_life, age)
    return draw_survival(subjects_of(subject, top, request, label, color), ax)


def draw_survival(subjects: list[Subject], ax: "Axes | None") -> "Axes":
    notes = [note for subject in subjects for note in subject.notes()]
    marks = [_limits.marks_of(subject) for subject in subjects]
    ax = _figures.axes(ax)
    log = _paper.is_logarithmic(ax, all(subject.lives for subject in subjects) and subjects[0].skewed)
    ages = [age for subject in subjects for age in subject.span(log)]
    ages += [mark.age for own in marks for mark in own if mark.age < np.inf and (mark.age > 0 or not log)]
    _paper.rule_ages(ax, *_paper.widened(min(ages), max(ages), log, MARGIN), log)
    ax.set_ylim(0, 1)
    for subject, own in zip(subjects, marks, strict=True):
        notes += _draw_subject(ax, subject, own, log)
        name = subject.age_name(ax)
    # When few have failed, a scale from 0 would show a flat line.
    shown = [np.asarray(line.get_ydata()) for line in ax.lines]
    shown += [np.asarray(path.vertices)[:, 1] for band in ax.collections for path in band.get_paths()]
    bottom = np.nanmin(np.concatenate([[1.0], *shown]))
    ax.set_ylim(*_paper.widened(bottom if 0.5 < bottom < 1 else 0.0, 1.0, False, MARGIN))
    return _canvas.finish(ax, "Survival", name, "Reliability", notes)


def _draw_subject(ax: "Axes", subject: Subject, marks: list[_limits.Mark], log: bool) -> list[str]:
    is_plain = subject.is_plain_on(ax)
    own, colours = subject.colours(ax)
    _draw_steps(ax, subject, log, _canvas.ink(ax) if is_plain else own)
    lines = [
        _canvas.draw_model(ax, np.empty(0), np.empty(0), subject.name_of(curve), colour)
        for curve, colour in zip(subject.curves, colours, strict=True)
    ]

    def redraw(low: float, high: float) -> None:
        ages = subject.grid(max(low, 0.0) if subject.lives and high > 0 else low, high, log)
        for line, curve in zip(lines, subject.curves, strict=True):
            line.set_data(ages, curve.dist.sf(ages))

    sheet_of(ax).follow(ax, redraw)
    notes = _limits.draw_band(ax, subject, own, failed=False)
    _limits.draw_marks(ax, subject, marks, own, failed=False)
    return notes


def _draw_steps(ax: "Axes", subject: Subject, log: bool, colour: Any) -> None:
    data, steps = subject.data, subject.estimate
    if data is None or steps is None:
        return
    first, last = subject.span(log)
    x, y = steps.corners()
    x = np.maximum(np.concatenate([[steps.entry], x, [max(last, x[-1])]]), first)
    y = np.concatenate([y[:1], y, y[-1:]])
    if len(x) > 4 * _canvas.RESOLUTION:
        kept = _canvas.thinned(np.log(x) if log else x, y)
        # The corner before each point that is kept stays too, or a step would become a slope.
        kept = np.union1d(kept, kept[1:] - 1)
        x, y = x[kept], y[kept]
    ax.plot(
        x,
        y,
        color=colour,
        lw=1.1,
        label=_canvas.plain(subject.name_of_data(steps.name)),
        gid="data",
        zorder=3,
    )
    running = suspensions_of(data)
    if 0 < len(running := running[running >= first]) <= MOST_MARKS:
        label = _canvas.plain(subject.name_of_data("still running"))
        ax.plot(running, np.interp(running, x, y), "|", color=colour, ms=8, label=label)
