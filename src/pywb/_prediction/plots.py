"""The picture of a forecast."""

from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._inference.life import time_name_of
from pywb._prediction.forecast import Forecast, mode_name
from pywb._reading.names import unit_of
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pywb._prediction.risk import Risks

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
    noun, life = ("Repairs", None) if forecast._is_of_repairs else ("Failures", forecast._life)
    xlabel = f"Time from now ({forecast._unit})" if forecast._unit else with_unit_of("Time from now", life)
    return _figures.figure_of(_canvas.finish(ax, f"{noun} to come", xlabel, f"{noun} from now on"))


def risk_figure(risks: "Risks") -> "Figure":
    ax, order = _figures.axes(None), risks._riskiest()
    units = np.r_[0, np.cumsum(risks.units[order])]
    failures = np.r_[0, np.cumsum((risks.units * np.nan_to_num(risks._ranked_by()))[order])]
    shown = _canvas.thinned(units, failures)
    _canvas.draw_model(ax, units[shown], failures[shown], "riskiest first")
    _canvas.draw_part(ax, units[[0, -1]], failures[[0, -1]], "in no order", 0)
    ax.set(xlim=(0, None), ylim=(0, None))
    title = "Where the failures to come are"
    return _figures.figure_of(_canvas.finish(ax, title, "Units", "Failures expected among them"))


def groups_figure(expected: dict[str, Any], ahead: list[float], time_name: str | None) -> "Figure":
    """The first groups have the most failures to come."""
    ax = _figures.axes(None)
    for key, own in expected.items():
        _canvas.draw_model(ax, np.r_[0, ahead], np.r_[0, own], key)
    ax.set(xlim=(0, None), ylim=(0, None))
    xlabel = f"Time from now ({unit_of(time_name) or time_name})" if time_name else "Time from now"
    return _figures.figure_of(
        _canvas.finish(ax, "Failures to come, by group", xlabel, "Failures from now on")
    )


def with_unit_of(label: str, life: Any) -> str:
    name = time_name_of(life)
    return f"{label} ({unit_of(name) or name})" if name else label
