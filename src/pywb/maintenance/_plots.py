"""The picture of a plan of replacement."""

import math
from typing import TYPE_CHECKING, cast

import numpy as np

from pywb._distributions.univariate import FUNCTIONS
from pywb._prediction.plots import with_unit_of
from pywb._text import grouped
from pywb.maintenance._replacement import Replacement
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure

POINTS = 120


def replacement_figure(plan: Replacement) -> "Figure":
    typical = plan._pricing().central()
    failing = typical.evaluate(FUNCTIONS.index("cdf"), np.array([math.inf]))
    late = typical.evaluate(FUNCTIONS.index("ppf"), 0.95 * failing).item()
    has_plan = plan.age < math.inf
    end = min(max(late, 2 * plan.age), 5 * plan.age) if has_plan else late
    ages = np.linspace(0, end, POINTS + 1)[1:]
    rates = np.asarray(plan.cost_rate_at(ages))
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
        _canvas.finish(
            ax, title, with_unit_of(xlabel, plan._life), "Cost for each unit of time", notes
        ).figure,
    )
