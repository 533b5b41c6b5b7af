"""Pictures of a forecast and of a plan of replacement."""

import math
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from pywb._distributions.univariate import FUNCTIONS
from pywb._origins import subject_of
from pywb._prediction.forecast import Forecast, mode_name
from pywb._prediction.life import basis_of, time_name_of
from pywb._reading.names import unit_of
from pywb._text import grouped
from pywb.maintenance._replacement import Replacement
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure

POINTS = 120
# With more times ahead than this, the markers would bury the line.
MOST_MARKED = 40


def forecast_figure(forecast: Forecast) -> "Figure":
    ax = _figures.axes(None)
    ahead, expected, lower = (
        np.r_[0, column] for column in (forecast.ahead, forecast.expected, forecast.lower)
    )
    colour = _canvas.draw_model(ax, ahead, expected, "expected").get_color()
    if len(ahead) <= MOST_MARKED:
        ax.plot(forecast.ahead, forecast.expected, "o", color=colour, ms=4)
    label = f"{100 * forecast.level:g}% prediction limit"
    if forecast.side == "both":
        ax.fill_between(
            ahead, lower, np.r_[0, forecast.upper], color=colour, alpha=0.18, lw=0, label=f"{label}s"
        )
    else:
        ax.plot(
            ahead,
            np.r_[0, getattr(forecast, forecast.side)],
            "--",
            color=colour,
            label=f"{forecast.side} {label}",
        )
    if forecast.upper_if_wear_out is not None:
        scenario = f"upper limit if a wear-out of shape {forecast.wear_out:g} has begun"
        ax.plot(ahead, np.r_[0, forecast.upper_if_wear_out], ":", color=colour, label=scenario)
    for j, (mode, own) in enumerate(forecast.by_mode.items()):
        _canvas.draw_part(ax, ahead, np.r_[0, own], f"by {mode_name(mode)}", j)
    ax.set(xlim=(0, None), ylim=(0, None))
    if cost := forecast.cost:
        from pywb.plot._ticks import Plain

        costs = ax.secondary_yaxis(
            "right", functions=(lambda y: np.multiply(y, cost), lambda y: np.divide(y, cost))
        )
        costs.set_ylabel("Cost")
        costs.yaxis.set_major_formatter(Plain())
    xlabel = _with_unit("Time from now", subject_of(forecast))
    return _figures.figure_of(_canvas.finish(ax, "Failures to come", xlabel, "Failures from now on"))


def _with_unit(label: str, life: Any) -> str:
    name = time_name_of(life)
    return f"{label} ({unit_of(name) or name})" if name else label


def replacement_figure(plan: Replacement) -> "Figure":
    typical = basis_of(plan._central_life(), 0).core.typical
    failing = typical.evaluate(FUNCTIONS.index("cdf"), np.array([math.inf]))
    late = typical.evaluate(FUNCTIONS.index("ppf"), 0.95 * failing).item()
    has_plan = plan.age < math.inf
    end = min(max(late, 2 * plan.age), 5 * plan.age) if has_plan else late
    ages = np.linspace(0, end, POINTS + 1)[1:]
    rates = plan.cost_rate_at(ages)
    ax = _figures.axes(None)
    colour = _canvas.draw_model(ax, ages, rates, "with planned replacement").get_color()
    if plan.run_to_failure < math.inf:
        ax.axhline(plan.run_to_failure, color=_canvas.GREY, ls="--", lw=1.2, label="running to failure")
    if has_plan:
        ax.plot(
            [plan.age],
            [plan.cost_rate],
            "o",
            color=_canvas.ink(ax),
            label=f"best, at {grouped(plan.age)}",
            zorder=6,
        )
    if has_plan and plan.age_limits:
        label = f"{100 * plan.level:g}% limits on the best"
        ax.axvspan(
            plan.age_limits[0], min(plan.age_limits[1], end), color=colour, alpha=0.12, lw=0, label=label
        )
    top = max(2.2 * rates.min(), 1.4 * plan.run_to_failure if plan.run_to_failure < math.inf else 0)
    ax.set(xlim=(0, end), ylim=(0, top))
    xlabel = "Age at replacement" if plan.policy == "age" else "Interval between replacements"
    notes = [] if has_plan else ["Running to failure is best."]
    title = f"Cost of {plan.policy.replace('minimal-repair', 'periodic')} replacement"
    return cast(
        "Figure",
        _canvas.finish(ax, title, _with_unit(xlabel, plan._life), "Cost for each unit of time", notes).figure,
    )
