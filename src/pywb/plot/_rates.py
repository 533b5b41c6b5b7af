"""The density and the hazard, each over its estimate in bins."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._columns import Floats
from pywb.plot import _canvas, _figures, _paper
from pywb.plot._bins import bin_edges, bin_shares
from pywb.plot._parts import Part, hazards_add
from pywb.plot._sheet import sheet_of
from pywb.plot._subject import TOP, Plottable, Subject, continuous_shares, subjects_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MARGIN = 0.03
# A curve can be infinite at an end, so the scale ignores its highest values: this share of the ages.
SPIKE = 0.02
# Nor does the scale follow a curve to more than this many times the highest bar.
OVERSHOOT = 2.5
HEADROOM = 1.25
# A hazard that peaks at this many times its median goes on a logarithmic axis.
WIDE = 8
# Renderers drop a line that runs very far off the page, so it is cut at this many times the scale.
CEILING = 1000
# A share that is worth a note, since it is in no bar and under no curve.
NOTABLE = 1e-6


def density(
    subject: Plottable,
    *,
    ax: "Axes | None" = None,
    top: int = TOP,
    label: str | None = None,
    color: Any = None,
) -> "Axes":
    """Draw the density, and each mode's term in it, over a histogram.

    A bar's area is the share that fails in it by the nonparametric estimate, so censoring does not bias it.
    The parameters are those of `probability`.

    Examples
    --------
    >>> import pywb
    >>> ax = pywb.plot.density(pywb.fit(pywb.datasets.load("device_g"), "weibull"))
    >>> ax.get_legend_handles_labels()[1]
    ['Kaplan-Meier, binned', 'weibull']
    """
    return draw_density(subjects_of(subject, top, label=label, colour=color), ax)


def hazard(
    subject: Plottable,
    *,
    ax: "Axes | None" = None,
    top: int = TOP,
    label: str | None = None,
    color: Any = None,
) -> "Axes":
    """Draw the hazard, and each mode's term in it, over the empirical hazard.

    A bar is the share that fails in it, over the time that the population spends in it, both by the
    nonparametric estimate. The parameters are those of `probability`.

    Examples
    --------
    >>> import pywb
    >>> pywb.plot.hazard(pywb.PolyWeibull([0.5, 4], [120, 90])).get_legend_handles_labels()[1]
    ['PolyWeibull', 'mode 0, shape 0.5', 'mode 1, shape 4']
    """
    return draw_hazard(subjects_of(subject, top, label=label, colour=color), ax)


def draw_density(subjects: list[Subject], ax: "Axes | None") -> "Axes":
    notes = [note for subject in subjects for note in subject.continuous().notes()]
    for subject in subjects:
        if len(subject.curves) == 1:
            dist = subject.curves[0].dist
            first, ever = continuous_shares(dist)
            if first > NOTABLE:
                notes.append(subject.about(f"{100 * first:.3g}% fail at age {dist.support()[0]:g}"))
            if 1 - ever > NOTABLE:
                notes.append(subject.about(f"{100 * (1 - ever):.3g}% never fail"))
    return _draw_rates(subjects, _figures.axes(ax), "Density", notes)


def draw_hazard(subjects: list[Subject], ax: "Axes | None") -> "Axes":
    notes = [note for subject in subjects for note in subject.continuous().notes()]
    return _draw_rates(subjects, _figures.axes(ax), "Hazard", notes)


def _draw_rates(subjects: list[Subject], ax: "Axes", title: str, notes: list[str]) -> "Axes":
    for subject in subjects:
        draw_rate(subject, ax, of_survivors=title == "Hazard")
        name = subject.age_name(ax)
    return _canvas.finish(ax, title, name, title, notes)


def bars(subject: Subject, of_survivors: bool, log: bool) -> tuple[Floats, Floats]:
    """The edges and the heights."""
    data, steps = subject.data, subject.estimate
    if data is None or steps is None:
        return np.empty(0), np.empty(0)
    edges = bin_edges(steps, data.n_failures, subject.span(log)[0], log)
    if not len(edges):
        return edges, edges
    atom = any(
        curve.dist.support()[0] == edges[0] and continuous_shares(curve.dist)[0] > 0
        for curve in subject.curves
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        heights = bin_shares(steps, edges, atom) / np.diff(steps.exposure(edges) if of_survivors else edges)
    return edges, finite(heights)


def finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)


def draw_rate(subject: Subject, ax: "Axes", of_survivors: bool) -> None:
    log, sheet = _paper.is_logarithmic(ax, subject.skewed), sheet_of(ax)
    first, last = subject.span(log)
    edges, heights = bars(subject, of_survivors, log)
    even = (np.geomspace if log else np.linspace)(first, last, _canvas.RESOLUTION)
    rates = [curve.dist.hazard if of_survivors else curve.dist.pdf for curve in subject.curves]
    bottom, top, wide = rates_to_show(heights, [rate(even) for rate in rates])

    # The scale is set first, as Matplotlib's own choice overflows on a steep mode.
    if "y" not in sheet.spans:
        ax.set_yscale("log" if log or (wide and of_survivors) else "linear")
    bottom, top = sheet.covering("y", bottom, top)
    ax.set_ylim(
        (bottom / HEADROOM**4, top * HEADROOM**4) if ax.get_yscale() == "log" else (0, top * HEADROOM)
    )
    _paper.rule_ages(ax, *_paper.widened(first, max([last, *edges[-1:]]), log, MARGIN), log)
    is_plain = subject.is_plain_on(ax)
    own, colours = subject.colours(ax)
    if subject.estimate is not None and len(heights):
        label = _canvas.plain(subject.name_of_data(f"{subject.estimate.name}, binned"))
        shade = _canvas.GREY if is_plain else own
        ax.stairs(heights, edges, fill=True, color=shade, alpha=0.28, lw=0, label=label, gid="data")
    empty = np.empty(0)
    lines = [
        (_canvas.draw_model(ax, empty, empty, subject.name_of(curve), colour), rate)
        for curve, rate, colour in zip(subject.curves, rates, colours, strict=True)
    ]
    for i, part in enumerate(subject.parts):
        if hazards_add(whole := subject.curves[0].dist):
            lines.append(
                (
                    _canvas.draw_part(ax, empty, empty, part.label, i),
                    partial(_term, part, whole, of_survivors),
                )
            )

    def redraw(low: float, high: float) -> None:
        ages = subject.grid(0.0 if first == 0 and low < 0 < high else low, high, log)
        for line, rate in lines:
            line.set_data(ages, np.minimum(finite(rate(ages)), top * CEILING))

    sheet.follow(ax, redraw)


def _term(part: Part, whole: Any, of_survivors: bool, ages: Floats) -> Floats:
    with np.errstate(invalid="ignore", over="ignore"):
        return np.asarray(part.hazard_in(whole, ages) * (1 if of_survivors else whole.sf(ages)))


def rates_to_show(heights: Floats, curves: list[Floats]) -> tuple[float, float, bool]:
    """The least and the greatest positive rate to show, and whether they need a logarithmic axis."""
    heights = heights[heights > 0]
    levels = list(heights)
    for values in curves:
        values = values[np.isfinite(values) & (values > 0)]
        if len(values):
            ends = np.quantile(values, [SPIKE, 0.5, 1 - SPIKE])
            if len(heights):
                ends = np.clip(ends, heights.min() / OVERSHOOT, heights.max() * OVERSHOOT)
            levels += list(ends)
    if not levels:
        return 1.0, 1.0, False
    return min(levels), max(levels), max(levels) > WIDE * float(np.median(levels))
