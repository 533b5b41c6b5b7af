"""The probability plot."""

from typing import TYPE_CHECKING

import numpy as np

import pywb
from pywb._columns import Floats
from pywb.plot import _canvas, _paper
from pywb.plot._subject import TOP, Plottable, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Room around the points: a share of the range of ages, and a height on the paper.
MARGIN, HEADROOM = 0.06, 0.4
# How far beyond the points, as a height on the paper, the picture follows a model that misses them.
REACH = 1.0
# The shares to show when there is nothing to draw.
BLANK = (0.01, 0.99)


def probability(
    subject: Plottable, *, ax: "Axes | None" = None, level: float | None = 0.95, top: int = TOP
) -> "Axes":
    """Draw the share failed on Weibull paper, with a confidence band and each mode's line.

    If an age is negative the ages go on a linear axis, where a log-Weibull is straight.

    Parameters
    ----------
    subject : Fit, Comparison, distribution or data
        What to draw. A comparison overlays its models, without bands or modes.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, in a new figure.
    level : float or None, default 0.95
        The confidence of the pointwise Wald band, or None for no band.
    top : int, default 4
        How many of a comparison's best models to draw.

    Examples
    --------
    >>> import pywb
    >>> ax = pywb.plot.probability(pywb.fit(pywb.datasets.load("aarset"), "bi-weibull"))
    >>> ax.get_legend_handles_labels()[1][-2:]
    ['mode 0, shape 0.702', 'mode 1, shape 82.3']
    """
    return draw_probability(Subject(subject, top, level), ax)


def positions(subject: Subject) -> tuple[Floats, Floats, str]:
    """The ages and the shares failed of the points, and their name."""
    data, steps = subject.data, subject.estimate
    if data is None or steps is None:
        return np.empty(0), np.empty(0), ""
    if steps.name == "Kaplan-Meier" and (data.entry == -np.inf).all():
        ranks = pywb.nonparametric.ranks(data)
        return ranks.time, ranks.position, "failures"
    # An interval's share is known only at its end. An exact time goes half way up its step.
    left = np.where(steps.start < steps.end, steps.after, (steps.before + steps.after) / 2)
    return steps.end, 1 - left, steps.name


def draw_probability(subject: Subject, ax: "Axes | None") -> "Axes":
    log, notes = subject.lives, subject.notes()
    x, y, name = positions(subject)
    if log and (x <= 0).any():
        notes.append("Failures at age 0 are off the axis")
    shown = (y > 0) & (y < 1) & ((x > 0) | (not log))
    x, y = x[shown], y[shown]
    low, high = subject.span(log)
    if log and len(x) and x[0] < high:
        # Units removed before the first failure leave nothing to see.
        low = float(x[0])
    low, high = _paper.widened(low, high, log, MARGIN)
    ages = subject.grid(low, high, log)
    curves = [curve.dist.cdf(ages) for curve in subject.curves]

    ax = _canvas.axes(ax)
    if len(x):
        kept = _canvas.thinned(np.log(x) if log else x, _paper.height(y))
        _canvas.draw_points(ax, x[kept], y[kept], name)
    for curve, shares in zip(subject.curves, curves, strict=True):
        colour = _canvas.draw_model(ax, ages, shares, curve.label)
        notes += subject.draw_band(ax, ages, colour, failed=True)
    for i, part in enumerate(subject.parts):
        _canvas.draw_part(ax, ages, part.dist.cdf(ages), part.label, i)
    _paper.rule_ages(ax, low, high, log)
    _paper.rule_shares(ax, *heights_to_show(y, curves, subject))
    return _canvas.finish(ax, "Weibull probability", "Age", "Failed (%)", notes)


def heights_to_show(points: Floats, curves: list[Floats], subject: Subject) -> tuple[float, float]:
    if subject.data is None:
        curves = [subject.curves[0].dist.cdf(subject.landmarks)]
    shares = np.concatenate([points, *curves])
    shares = shares[(shares > 0) & (shares < 1)]
    heights = _paper.height(shares if len(shares) else BLANK)
    if len(points):
        heights = np.clip(
            heights, _paper.height(points.min()) - REACH, _paper.height(points.max()) + REACH / 4
        )
    return float(heights.min()) - HEADROOM, float(heights.max()) + HEADROOM
