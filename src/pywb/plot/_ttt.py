"""The total-time-on-test plot."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._errors import ConvergenceError
from pywb._text import grouped
from pywb.plot import _canvas, _figures
from pywb.plot._subject import GRID, TOP, Plottable, Subject, subjects_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# An estimate that ends below this has seen the whole population fail.
NONE_LEFT = 1e-9
LIMITS = (-0.02, 1.02)


def ttt(
    subject: Plottable,
    *,
    ax: "Axes | None" = None,
    top: int = TOP,
    label: str | None = None,
    color: Any = None,
) -> "Axes":
    """Draw the scaled total time on test: concave where the hazard rises, and convex where it falls.

    If units outlast the last failure, data and models are both scaled to end at that age, so that they
    can be compared and a constant hazard is still the diagonal. The parameters are those of `probability`.

    Examples
    --------
    >>> import pywb
    >>> pywb.plot.ttt(pywb.datasets.load("aarset")).get_legend_handles_labels()[1]
    ['constant hazard', 'data']
    """
    return draw_ttt(subjects_of(subject, top, label=label, colour=color), ax)


def draw_ttt(subjects: list[Subject], ax: "Axes | None") -> "Axes":
    notes = [note for subject in subjects for note in subject.continuous().notes()]
    ax = _figures.axes(ax)
    colours = [subject.colours(ax) for subject in subjects]
    if not ax.lines:
        ax.plot([0, 1], [0, 1], color=_canvas.GREY, ls=":", lw=1, label="constant hazard")
    for subject, own in zip(subjects, colours, strict=True):
        notes += map(subject.about, _draw_subject(ax, subject, *own))
    ax.set(xlim=LIMITS, ylim=LIMITS)
    return _canvas.finish(
        ax, "Total time on test", "Share of the failures", "Share of the time on test", notes
    )


def _draw_subject(ax: "Axes", subject: Subject, own: Any, colours: list[Any]) -> list[str]:
    steps, notes = subject.estimate, []
    first, last = min(0.0, float(subject.landmarks.min())), float(subject.landmarks.max())
    if steps is not None:
        first, last = max(min(first, steps.start[0]), steps.entry), float(steps.end[-1])
    if last <= first:
        return ["No time on test to show"]
    if steps is not None:
        x = (steps.before[0] - steps.after) / (steps.before[0] - steps.after[-1])
        y = steps.exposure(np.append(first, steps.end))[1:]
        kept = _canvas.thinned(x, y)
        _canvas.draw_points(ax, x[kept], y[kept] / y[-1], subject.name_of_data("data"), color=own)
    whole = first == 0 and (steps is None or steps.after[-1] < NONE_LEFT)
    lines = [whole_transform(curve.dist) for curve in subject.curves] if whole else []
    if not whole or any(line is None for line in lines):
        ages = subject.grid(first, last, log=False)
        lines = [partial_transform(curve.dist, ages) for curve in subject.curves]
        notes.append(f"Between the ages {grouped(first)} and {grouped(last)}")
    for curve, line, colour in zip(subject.curves, lines, colours, strict=True):
        if line is not None:
            _canvas.draw_model(ax, *line, subject.name_of(curve), colour)
    return notes


def whole_transform(dist: Distribution) -> tuple[Floats, Floats] | None:
    """None where there is no finite mean life to scale by."""
    # The steps close up at both ends, where the curve can be vertical.
    shares = np.sin(np.linspace(0, np.pi / 2, GRID)) ** 2
    with suppress(ValueError, ConvergenceError):
        return shares, dist.ttt(shares)
    return None


def partial_transform(dist: Distribution, ages: Floats) -> tuple[Floats, Floats] | None:
    """The transform between the first and the last of the ages. None if nothing fails there."""
    left = dist.sf(ages)
    # Failures at age 0 count, as they do in the data.
    start = 1.0 if ages[0] == 0 <= dist.support()[0] else left[0]
    area = np.append(0, np.cumsum(np.diff(ages) * (left[1:] + left[:-1]) / 2))
    if not (start > left[-1] and area[-1] > 0):
        return None
    return (start - left) / (start - left[-1]), area / area[-1]
