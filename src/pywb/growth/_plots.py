"""Pictures of reliability growth."""

from typing import TYPE_CHECKING, cast

import numpy as np

from pywb._arguments import real_number
from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._inference.life import AnyLife, life_of, time_name_of
from pywb._origins import subject_of
from pywb._summary.contents import Row
from pywb._summary.findings import finding
from pywb._summary.request import SummaryRequest
from pywb._text import grouped, limits_text
from pywb.growth._planning import PlanningCurve
from pywb.growth._projection import Effectiveness, project
from pywb.growth._trend import Trend
from pywb.plot import _canvas, _figures, _paper
from pywb.plot._probability import MARGIN
from pywb.plot._subject import GRID, TAIL, spread

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def fixes(
    life: AnyLife,
    effectiveness: Effectiveness,
    target: float | None = None,
    quantile: float = 0.5,
    *,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw the share surviving before and after fixes. A curve above the mark meets the requirement.

    The arguments are those of `pywb.growth.assess`, and the axes to draw on.

    Examples
    --------
    >>> import pywb
    >>> ax = pywb.plot.fixes(pywb.Weibull(6, 9371), 0.85, target=20_000)
    >>> ax.get_legend_handles_labels()[1]
    ['before', 'after the fixes', 'required: B50 life 20000']
    """
    return draw_fixes(life, project(life, effectiveness), target, quantile, ax)


def draw_fixes(
    life: AnyLife, after: Distribution, target: float | None, quantile: float, ax: "Axes | None" = None
) -> "Axes":
    before = life_of(life).continuous
    curves = {"before": before, "after the fixes": after}
    marks = [] if target is None else [real_number("target", target)]
    ages = np.concatenate(
        [marks, *(spread(dist, np.linspace(TAIL, 1 - TAIL, GRID)) for dist in curves.values())]
    )
    ages = ages[np.isfinite(ages)]
    log = bool(ages.min() > 0)
    low, high = _paper.widened(ages.min(), ages.max(), log, MARGIN)
    ages = np.unique([*ages, *(np.geomspace if log else np.linspace)(low, high, GRID)])
    ax = _figures.axes(ax)
    for label, dist in curves.items():
        _canvas.draw_model(ax, ages, dist.sf(ages), label)
    for age in marks:
        label = f"required: B{100 * quantile:g} life {age:g}"
        ax.plot([age], [1 - quantile], "X", color=_canvas.ink(ax), ms=9, label=label, gid="target", zorder=6)
    _paper.rule_ages(ax, low, high, log)
    ax.set_ylim(0, 1.02)
    return _canvas.finish(ax, "Before and after fixes", time_name_of(life) or "Age", "Reliability")


def growth(fit: Trend | PlanningCurve, *, ax: "Axes | None" = None, level: float | None = None) -> "Axes":
    """Draw the mean time between failures against the time on test, for a Crow-AMSAA or a Duane fit.

    With a `level`, a Crow-AMSAA fit shows the confidence limits on its MTBF at the end of the test. It draws
    a planning curve too, so give the same `ax` to hold the measured growth against the plan.

    Examples
    --------
    >>> import pywb
    >>> ax = pywb.plot.growth(pywb.growth.crow_amsaa(pywb.datasets.load("growth_mil189")))
    >>> ax.get_legend_handles_labels()[1]
    ['cumulative, observed', 'cumulative, crow-amsaa', 'instantaneous, crow-amsaa']
    """
    if isinstance(fit, PlanningCurve):
        return _draw_plan(fit, ax)
    if not isinstance(fit, Trend):
        raise TypeError(
            f"fit has the type {type(fit).__name__}, but it must come from pywb.growth.crow_amsaa, duane or "
            "planning_curve."
        )
    limits = None if level is None else fit._limits(SummaryRequest(level))
    return draw_growth(fit, finding("mtbf", limits._each()[1]).row if limits else None, ax)


def draw_growth(fit: Trend, mtbf: Row | None, ax: "Axes | None" = None) -> "Axes":
    so_far = np.arange(1.0, len(fit.times) + 1) if fit.counts is None else fit.counts.cumsum()
    times = fit.times[so_far > 0]
    observed, grid = times / so_far[so_far > 0], np.geomspace(times[0], fit.end, GRID)
    ax = _figures.axes(ax)
    span = _span(ax, times[0], fit.end)
    kept = _canvas.thinned(np.log(times), np.log(observed))
    _canvas.draw_points(ax, times[kept], observed[kept], "cumulative, observed")
    _canvas.draw_model(ax, grid, grid / fit.expected_failures(grid), f"cumulative, {fit._kind}")
    _canvas.draw_model(ax, grid, fit.mtbf_at(grid), f"instantaneous, {fit._kind}")
    if mtbf:
        limits = [mtbf.estimate if end is None else end for end in (mtbf.lower, mtbf.upper)]
        label = (
            f"MTBF now {grouped(mtbf.estimate)}, {100 * mtbf.level:g}% limits "
            f"{limits_text(limits[0], limits[1], mtbf.side)}"
        )
        ax.plot(
            [fit.end] * 2, limits, color=_canvas.ink(ax), lw=1.2, marker="_", ms=8, label=label, gid="bar"
        )
    return _finish(ax, span, getattr(subject_of(fit), "time_name", None))


def _span(ax: "Axes", first: float, last: float) -> tuple[float, float]:
    """Return the times to show, which take in those of any growth that is already drawn."""
    low, high = _paper.widened(first, last, True, MARGIN)
    if ax.lines and ax.get_xscale() == "log":
        low, high = min(low, ax.get_xlim()[0]), max(high, ax.get_xlim()[1])
    return low, high


def _finish(ax: "Axes", span: tuple[float, float], unit: str | None) -> "Axes":
    ax.set_yscale("log")
    ax.autoscale(axis="y")
    _paper.rule_ages(ax, *span, True)
    label = unit or ax.get_xlabel() or "Time on test"
    return _canvas.finish(ax, "Reliability growth", label, "Mean time between failures")


def _plan_times(plan: PlanningCurve, first: float) -> Floats:
    end = plan.phases[-1]
    jump = min(plan.initial_time, end)
    later = np.geomspace(np.nextafter(jump, np.inf), end, GRID) if jump < end else np.empty(0)
    return np.concatenate([[first, jump], later])


def _draw_plan(plan: PlanningCurve, ax: "Axes | None") -> "Axes":
    ax = _figures.axes(ax)
    span = _span(ax, min(plan.initial_time, plan.phases[0]) / 4, plan.phases[-1])
    times = _plan_times(plan, span[0])
    ax.plot(
        times,
        plan.mtbf_at(times),
        "--",
        color=_canvas.ink(ax),
        lw=1.5,
        label="instantaneous, planned",
        gid="plan",
    )
    return _finish(ax, span, None)


def planning_figure(plan: PlanningCurve) -> "Figure":
    ax, end = _figures.axes(None), plan.phases[-1]
    times = _plan_times(plan, 0)
    _canvas.draw_model(ax, times, plan.mtbf_at(times), "idealised curve")
    ax.hlines(
        plan.mtbf,
        np.r_[0, plan.phases[:-1]],
        plan.phases,
        _canvas.COLOURS[1],
        lw=2.5,
        label="average of each phase",
        zorder=5,
    )
    ax.set(xlim=(0, end), ylim=(0, 1.15 * plan.final_mtbf))
    return cast(
        "Figure",
        _canvas.finish(ax, "Planned reliability growth", "Time on test", "Mean time between failures").figure,
    )
