"""The density and the hazard, each over its estimate in bins."""

from typing import TYPE_CHECKING

import numpy as np

from pywb._columns import Floats
from pywb.plot import _canvas, _paper
from pywb.plot._bins import bin_edges, bin_shares
from pywb.plot._parts import hazards_add
from pywb.plot._subject import TOP, Plottable, Subject, continuous_shares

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


def density(subject: Plottable, *, ax: "Axes | None" = None, top: int = TOP) -> "Axes":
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
    return draw_density(Subject(subject, top).continuous(), ax)


def hazard(subject: Plottable, *, ax: "Axes | None" = None, top: int = TOP) -> "Axes":
    """Draw the hazard, and each mode's term in it, over the empirical hazard.

    A bar is the share that fails in it, over the time that the population spends in it, both by the
    nonparametric estimate. The parameters are those of `probability`.

    Examples
    --------
    >>> import pywb
    >>> pywb.plot.hazard(pywb.PolyWeibull([0.5, 4], [120, 90])).get_legend_handles_labels()[1]
    ['PolyWeibull', 'mode 0, shape 0.5', 'mode 1, shape 4']
    """
    return draw_hazard(Subject(subject, top).continuous(), ax)


def draw_density(subject: Subject, ax: "Axes | None") -> "Axes":
    ax, notes = draw_rate(subject, ax, of_survivors=False), subject.notes()
    if len(subject.curves) == 1:
        dist = subject.curves[0].dist
        first, ever = continuous_shares(dist)
        if first > NOTABLE:
            notes.append(f"{100 * first:.3g}% fail at age {dist.support()[0]:g}")
        if 1 - ever > NOTABLE:
            notes.append(f"{100 * (1 - ever):.3g}% never fail")
    return _canvas.finish(ax, "Density", "Age", "Density", notes)


def draw_hazard(subject: Subject, ax: "Axes | None") -> "Axes":
    ax = draw_rate(subject, ax, of_survivors=True)
    return _canvas.finish(ax, "Hazard", "Age", "Hazard", subject.notes())


def bars(subject: Subject, of_survivors: bool) -> tuple[Floats, Floats]:
    """The edges and the heights."""
    data, steps, log = subject.data, subject.estimate, subject.skewed
    if data is None or steps is None:
        return np.empty(0), np.empty(0)
    edges = bin_edges(steps, data.n_failures, subject.span(log)[0], log)
    if not len(edges):
        return edges, edges
    atom = any(
        dist.support()[0] == edges[0] and continuous_shares(dist)[0] > 0 for _, dist, _ in subject.curves
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        heights = bin_shares(steps, edges, atom) / np.diff(steps.exposure(edges) if of_survivors else edges)
    return edges, finite(heights)


def finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)


def draw_rate(subject: Subject, ax: "Axes | None", of_survivors: bool) -> "Axes":
    log = subject.skewed
    first, last = subject.span(log)
    edges, heights = bars(subject, of_survivors)
    low, high = _paper.widened(first, max([last, *edges[-1:]]), log, MARGIN)
    ages = subject.grid(0.0 if first == 0 else low, high, log)
    even = (np.geomspace if log else np.linspace)(first, last, _canvas.RESOLUTION)
    rates = [dist.hazard if of_survivors else dist.pdf for _, dist, _ in subject.curves]
    bottom, top, wide = rates_to_show(heights, [rate(even) for rate in rates])
    wide = log or (wide and of_survivors)

    ax = _canvas.axes(ax)
    # The scale is set first, as Matplotlib's own choice overflows on a steep mode.
    ax.set_yscale("log" if wide else "linear")
    ax.set_ylim(*((bottom / HEADROOM**4, top * HEADROOM**4) if wide else (0, top * HEADROOM)))
    if not wide:
        ax.ticklabel_format(axis="y", scilimits=(-3, 4), useMathText=True)
    _paper.rule_ages(ax, low, high, log)
    if subject.estimate is not None and len(heights):
        label = f"{subject.estimate.name}, binned"
        ax.stairs(
            heights, edges, fill=True, fc=_canvas.PALE, ec=_canvas.GREY, lw=0.8, label=label, gid="data"
        )
    ceiling = top * CEILING
    for curve, rate in zip(subject.curves, rates, strict=True):
        _canvas.draw_model(ax, ages, np.minimum(finite(rate(ages)), ceiling), curve.label)
    for i, part in enumerate(subject.parts):
        whole = subject.curves[0].dist
        if hazards_add(whole):
            with np.errstate(invalid="ignore", over="ignore"):
                term = part.hazard_in(whole, ages) * (1 if of_survivors else whole.sf(ages))
            _canvas.draw_part(ax, ages, np.minimum(finite(term), ceiling), part.label, i)
    return ax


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
