"""The probability plot."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pywb._arguments import Method, Side
from pywb._arguments import points as numbers
from pywb._columns import Floats
from pywb._summary.request import checked_request
from pywb._text import counted, grouped
from pywb.plot import _canvas, _figures, _limits, _paper, _points
from pywb.plot._curves import Curve
from pywb.plot._paper import Paper
from pywb.plot._sheet import Span, sheet_of
from pywb.plot._subject import TOP, Plottable, Subject, subjects_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Room around what is shown, as a share of each axis.
MARGIN = 0.06
# How far below the lowest point, as a height on the paper, the picture follows a model that misses it.
REACH = 1.0
# A plot reaches the B10 life and the 63.2% life unasked, if they are within these multiples of the oldest
# age.
USUAL_LIVES = {0.1: 1000, _paper.CHARACTERISTIC: 10}
# It reaches a mark's confidence limit if that is within this factor of the estimate.
WIDEST_LIMIT = 30
# A curve that is followed to the ends of a range of ages is not followed beyond these shares.
SHARES_FOLLOWED = (1e-6, 0.999)


def probability(
    subject: Plottable,
    *,
    ax: "Axes | None" = None,
    level: float | None = 0.95,
    top: int = TOP,
    ages: tuple[float, float] | None = None,
    paper: str | None = None,
    method: Method = "wald",
    side: Side = "both",
    b_life: ArrayLike = (),
    age: ArrayLike = (),
    label: str | None = None,
    color: Any = None,
) -> "Axes":
    """Draw the share failed on probability paper, with a confidence band and each mode's line.

    Parameters
    ----------
    subject : result, distribution or LifeData
        A fit, a posterior, a Weibayes, a rank regression, ``fit.at(...)``, a distribution or data. A
        comparison overlays its models. The fits of groups, or a dict of subjects by label, are all drawn.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, in a new figure. A second call on the same axes adds to the first.
    level : float or None, default 0.95
        The confidence of the pointwise band and of the marks' limits, or None for no limits.
    top : int, default 4
        How many of a comparison's best models to draw.
    ages : (float, float), optional
        The range of the age axis. By default it covers the data, the B10 life and the marks.
    paper : str, optional
        "weibull", "lognormal", "normal", "exponential", "log-logistic", "logistic", "log-weibull",
        "inverse-weibull" or "gumbel". By default it is the model's own, or else Weibull paper.
    method, side
        Those of the limits, as in `pywb.Fit.ci`. The side is that of the life and of the reliability.
    b_life, age : float or sequence of float, optional
        B-lives in percent, such as 10, and ages. Each is marked on the line, with its limits.
    label : str, optional
        The subject's name in the legend.
    color : optional
        Any Matplotlib colour.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.fit(pywb.datasets.load("device_g"), "weibull")
    >>> ax = pywb.plot.probability(fit, method="calibrated", side="lower", b_life=10)
    >>> ax.get_legend_handles_labels()[1][:3]
    ['weibull: shape 0.927, scale 243', '22 failures', '8 suspensions']
    """
    subjects = subjects_of(subject, top, checked_request(level, method, side, b_life, age), label, color)
    return draw_probability(subjects, ax, None if paper is None else _paper.named_paper(paper), ages)


def draw_probability(
    subjects: list[Subject], ax: "Axes | None", paper: Paper | None = None, ages: Any = None
) -> "Axes":
    paper = _chosen_paper(subjects, _figures.checked_axes(ax), paper)
    span = None if ages is None else _checked_span(ages, paper)
    layers = [Layer(subject, paper) for subject in subjects]
    if span is None:
        spans = np.array([layer.span() for layer in layers])
        low, high = _paper.widened(spans.min(), spans.max(), paper.log, MARGIN)
        span = (max(low, 0.0) if paper is _paper.PAPERS["exponential"] and spans.min() >= 0 else low, high)
    heights = np.concatenate([layer.heights(span, is_asked=ages is not None) for layer in layers])

    ax = _figures.axes(ax)
    is_first = sheet_of(ax).paper is None
    rows = sheet_of(ax).rows_of_suspensions + sum(layer.has_suspensions for layer in layers)
    bottom, top = _paper.widened(heights.min(), max(heights.max(), heights.min() + 1), False, MARGIN)
    _paper.rule_shares(ax, paper, bottom - (top - bottom) * _points.ROW * min(rows, _points.MOST_ROWS), top)
    _paper.rule_ages(ax, *span, paper.log)
    if is_first and paper.has_scale_line:
        ax.axhline(-math.expm1(-1), color=_canvas.GREY, ls=":", lw=1.1, zorder=2)
    notes = [note for layer in layers for note in layer.draw(ax)]
    name = [subject.age_name(ax) for subject in subjects][-1]
    return _canvas.finish(ax, f"{paper.title} probability", name, "Failed (%)", notes)


def _chosen_paper(subjects: list[Subject], ax: "Axes | None", asked: Paper | None) -> Paper:
    if ax is not None and (used := sheet_of(ax).paper) is not None:
        if asked not in (None, used):
            raise ValueError(f"these axes already have {used.title} paper. Leave out paper, or use new axes.")
        return used
    models = {subject.curves[0].model for subject in subjects if subject.curves}
    are_lives = all(subject.lives for subject in subjects)
    return asked or _paper.paper_for(models.pop() if len(models) == 1 else "", are_lives)


def _checked_span(ages: Any, paper: Paper) -> Span:
    ends = np.ravel(numbers(ages))
    if len(ends) != 2 or not (np.isfinite(ends).all() and ends[0] < ends[1]):
        raise ValueError(f"ages is {ages!r}, but it must be the least and the greatest age to show.")
    if paper.log and ends[0] <= 0:
        raise ValueError(
            f"ages is {ages!r}, but {paper.title} paper is logarithmic, so both must be above 0."
        )
    return float(ends[0]), float(ends[1])


class Layer:
    """One subject on the paper."""

    def __init__(self, subject: Subject, paper: Paper) -> None:
        self.subject, self.paper = subject, paper
        self.points, self.marks = _points.positions(subject), _limits.marks_of(subject)
        self.modes = _points.modes_of(subject)
        self.own_points = _points.own_points(subject, self.modes)
        self.has_suspensions = subject.data is not None and subject.data.n > subject.data.n_failures

    def span(self) -> Span:
        """The least and the greatest age that the picture should reach."""
        subject, log = self.subject, self.paper.log
        if log and not subject.landmarks.max() > 0:
            raise ValueError(f"no age is above 0, so nothing can be shown on {self.paper.title} paper.")
        low, high = subject.span(log)
        seen = self.points.on(self.paper).ages
        if log and len(seen) and seen[0] < high:
            low = float(seen[0])  # Units removed before the first failure leave nothing to see.
        ages = [low, high]
        if subject.data is not None and subject.curves:
            lives = subject.curves[0].dist.ppf(list(USUAL_LIVES))
            factors = np.array(list(USUAL_LIVES.values())) if log else 3
            ages += lives[((high < lives) | (not len(seen))) & (lives < high * factors)].tolist()
        for mark in self.marks:
            ages.append(mark.age)
            ages += [
                end
                for end in mark.ages
                if abs(mark.age) / WIDEST_LIMIT < abs(end) < abs(mark.age) * WIDEST_LIMIT
            ]
        ages = [age for age in ages if math.isfinite(age) and (age > 0 or not log)]
        return min(ages), max(ages)

    def heights(self, span: Span, is_asked: bool) -> Floats:
        """Those that the picture should reach, given its range of ages."""
        paper, subject = self.paper, self.subject
        shares = np.concatenate([points.on(paper).shares for points in (self.points, *self.own_points)])
        ends = subject.landmarks if subject.data is None and not is_asked else np.array(span)
        curves = np.concatenate([[], *(curve.dist.cdf(ends) for curve in subject.curves)])
        curves = paper.height(np.clip(curves[curves > 0], *SHARES_FOLLOWED))
        heights = paper.height(shares)
        if not (is_asked or len(heights) or subject.is_alone or subject.data is None):
            curves = curves[:0]  # A group with no failures must not stretch the paper for the others.
        elif len(heights) and not is_asked:
            curves = np.clip(curves, heights.min() - REACH / 2, heights.max() + REACH / 4)
        marked = [share for mark in self.marks for share in (mark.share, *mark.shares) if 0 < share < 1]
        marked = [
            *np.clip(marked, *SHARES_FOLLOWED),
            *(mark.share for mark in self.marks if 0 < mark.share < 1),
        ]
        usual = [0.1, _paper.CHARACTERISTIC if paper.has_scale_line else 0.5]
        return np.concatenate([heights, curves, paper.height([*marked, *usual])])

    def draw(self, ax: "Axes") -> list[str]:
        """Return what to say of it."""
        subject, notes = self.subject, self.subject.notes()
        own, colours = subject.colours(ax)
        empty, is_comparison = np.empty(0), len(subject.curves) > 1
        if is_comparison:  # Its models then stand together in the legend, after the data.
            self._draw_data(ax, own, [])
        lines = [
            (_canvas.draw_model(ax, empty, empty, self._label(curve), colour), curve.dist)
            for curve, colour in zip(subject.curves, colours, strict=True)
        ]
        parts = []
        for k, part in enumerate(subject.parts):
            scale = "" if part.scale is None else f", scale {grouped(part.scale, 3)}"
            parts.append(_canvas.draw_part(ax, empty, empty, part.label + scale, k))
            lines.append((parts[-1], part.dist))

        def redraw(low: float, high: float) -> None:
            ages = subject.grid(low, high, self.paper.log)
            for line, dist in lines:
                line.set_data(ages, dist.cdf(ages))

        sheet_of(ax).follow(ax, redraw)
        if subject.is_in_use:
            lines[0][0].set(gid="use", ls="-")
        if not is_comparison:
            self._draw_data(ax, own, [line.get_color() for line in parts])
        notes += _limits.draw_band(ax, subject, own, failed=True)
        _limits.draw_marks(ax, subject, self.marks, own, failed=True)
        if self.paper.log and (self.points.ages <= 0).any():
            notes.append(subject.about("Failures at age 0 or before are off the axis"))
        if self.own_points:
            notes.append("Hollow points rank one mode's failures, with the others as suspensions")
        return notes

    def _label(self, curve: Curve) -> str:
        subject, data = self.subject, self.subject.data
        name = subject.name_of(curve)
        if len(subject.curves) > 1:
            return name
        text = (
            f"{name}: {parameters}" if subject.has_parameters and (parameters := curve.parameters()) else name
        )
        if subject.label is None or data is None:
            return text
        return f"{text} ({data.n_failures:,} of {data.n:,} failed)"

    def _draw_data(self, ax: "Axes", colour: Any, of_parts: list[Any]) -> None:
        subject, data, paper = self.subject, self.subject.data, self.paper
        if data is None:
            return
        if self.modes is None:
            name = counted(data.n_failures, "failure")
            name += f" ({self.points.estimate})" if self.points.estimate else ""
            _points.draw(ax, paper, self.points, subject.name_of_data(name), color=colour)
        else:
            if [part.cause for part in subject.parts] != self.modes.labels:
                of_parts = [_canvas.next_colour(ax) for _ in self.modes.labels]
            _points.draw_by_mode(ax, paper, data, self.points, self.modes, of_parts)
        for points, own, marker in zip(self.own_points, of_parts, _canvas.MARKERS, strict=False):
            _points.draw(ax, paper, points, "", color=own, marker=marker, mfc="none", mew=0.9, gid="own")
        name = subject.name_of_data(counted(data.n - data.n_failures, "suspension"))
        _points.draw_suspensions(ax, paper, data, name, colour)
