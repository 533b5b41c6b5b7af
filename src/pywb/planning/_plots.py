"""Pictures of plans of tests."""

from typing import TYPE_CHECKING, cast

import numpy as np

from pywb._distributions.weibull import Weibull
from pywb._text import grouped
from pywb.accelerated._laws import thermometer
from pywb.accelerated._plots import CURVE, rule_stress
from pywb.planning._accelerated import AcceleratedPlans
from pywb.planning._demonstration import Demonstration
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def demonstration_figure(plan: Demonstration) -> "Figure":
    ax, scale = _figures.axes(None), plan._just_failing(plan.shape).scale
    margins = np.linspace(0, max(plan._margin(0.93), 1.5), 200)[1:]
    chances = np.array([plan.pass_probability(Weibull(plan.shape, scale * margin)) for margin in margins])
    _canvas.draw_model(ax, margins, 100 * chances, f"{plan.units:,} units for {grouped(plan.duration)} each")
    ax.axvline(1, color=_canvas.GREY, ls="--", lw=1.2, label="the requirement")
    ax.set(xlim=(0, margins[-1]), ylim=(0, 100))
    _canvas.finish(
        ax, "Chance of passing the test", "True life over the required life", "Chance of passing (%)"
    )
    return cast("Figure", ax.figure)


def plans_figure(plans: AcceleratedPlans) -> "Figure":
    ax, guess = _figures.axes(None), plans._guess
    test = guess.core()

    def life(stress: float) -> Weibull:
        return Weibull(*test.life_at(stress).values)

    grid = np.linspace(min(guess.use, guess.high), max(guess.use, guess.high), CURVE)
    _canvas.draw_model(
        ax, grid, np.array([life(x).ppf(guess.quantile) for x in grid]), f"B{100 * guess.quantile:g} life"
    )
    ax.axhline(guess.end, color=_canvas.ink(ax), ls=":", lw=1.4, label="end of the test")
    ax.axvline(guess.use, color=_canvas.GREY, ls="--", lw=1.2, label=f"use: {guess.use:g}")
    for k, (name, plan) in enumerate(plans._by_name().items()):
        lives, colour = [life(x).ppf(guess.quantile) for x in plan.levels], _canvas.COLOURS[1 + k]
        ax.plot(
            plan.levels,
            lives,
            "os"[k],
            color=colour,
            ms=10 - 4 * k,
            label=f"{name}, with its units",
            zorder=6,
        )
        for x, y, units in zip(plan.levels, lives, plan.units, strict=True):
            ax.annotate(
                f"{units:,}",
                (x, y),
                (0, -16 if k else 9),
                textcoords="offset points",
                ha="center",
                color=colour,
            )
    ax.set_yscale("log")
    ax.margins(y=0.12)
    rule_stress(ax, guess.law, thermometer(guess.temperature)[0], float(grid[0]), float(grid[-1]))
    _canvas.finish(ax, "Plans of the accelerated test", "Stress", "Age")
    return cast("Figure", ax.figure)
