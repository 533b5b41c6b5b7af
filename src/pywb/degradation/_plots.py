"""The pictures of degradation."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb.accelerated._experiment import setting_text
from pywb.accelerated._shown import distribution_of
from pywb.degradation._result import LOSSES, PROCESSES, DegradationFit
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_UNITS, MOST_SETTINGS, CURVE_POINTS = 60, 8, 80
# The paths are projected until the typical unit fails, but to no more than this multiple of the last age.
FURTHEST = 4


def _settings(fit: DegradationFit) -> list[tuple[str, Any]]:
    """Return a label and the places of the units, for each setting of the stresses if they are few."""
    if fit._test and fit._test.has_few_cells(MOST_SETTINGS):
        return [(_canvas.plain(setting_text(stress)), units) for stress, units in fit._test.cells()]
    return [("readings", np.arange(len(fit.data.units)))]


def _readings(ax: Axes, fit: DegradationFit, heights: Any) -> None:
    data = fit.data
    for k, (label, units) in enumerate(_settings(fit)):
        rows = np.flatnonzero(np.isin(data._codes, units) & np.isfinite(heights))
        is_dense = len(rows) > _canvas.MOST_VECTOR_POINTS
        style: Any = {"color": _canvas.COLOURS[k], "ms": 3.2, "rasterized": is_dense, "zorder": 3}
        ax.plot(data.time[rows], heights[rows], _canvas.MARKERS[k], label=label, **style)


def draw_paths(fit: DegradationFit, ax: Axes | None) -> Axes:
    ax, data, fitted = _figures.axes(ax), fit.data, fit._core_fit()
    _readings(ax, fit, np.where(data.censored == 0, data.value, np.nan))
    for sign, marker in ((1, "^"), (-1, "v")):
        if (rows := data.censored == sign).any():
            ax.plot(
                data.time[rows], data.value[rows], marker, mfc="none", color=_canvas.ink(ax), label="censored"
            )
    last, settings = float(data.time.max()), _settings(fit)
    end = float(np.clip(distribution_of(fitted.life([])).ppf(0.7), 1.05 * last, FURTHEST * last))
    is_destructive, is_process, step = (
        fit.model in LOSSES,
        fit.model in PROCESSES,
        -(-len(data.units) // MOST_UNITS),
    )
    for k, (_, units) in enumerate(settings):
        for place in units[:1] if is_destructive else units[::step]:
            rows = np.flatnonzero(data._codes == place)
            rows, style = (
                rows[np.argsort(data.time[rows])],
                {"color": _canvas.COLOURS[k], "lw": 0.8, "alpha": 0.7},
            )
            seen = np.linspace(
                0 if is_destructive else data.time[rows[0]],
                last if is_destructive else data.time[rows[-1]],
                CURVE_POINTS,
            )
            line = (
                (data.time[rows], data.value[rows])
                if is_process
                else (seen, _core.fitted_path(fitted, place, seen))
            )
            ahead = np.linspace(seen[-1], end, CURVE_POINTS)
            with np.errstate(all="ignore"):
                ax.plot(*line, **style)  # type: ignore[arg-type]
                ax.plot(ahead, np.clip(_core.fitted_path(fitted, place, ahead), -1e300, 1e300), ":", **style)  # type: ignore[arg-type]
    ax.axhline(fit.threshold, color=_canvas.ink(ax), lw=1.4, label=f"threshold, {fit.threshold:g}")
    ax.axvspan(last, end, color=_canvas.GREY, alpha=0.12, lw=0, label="beyond the readings")
    low, high = min(data.value.min(), fit.threshold), max(data.value.max(), fit.threshold)
    ax.set(xlim=(-0.02 * end, end), ylim=(low - 0.06 * (high - low), high + 0.06 * (high - low)))
    notes = [f"The paths of one unit in {step} are drawn"] if step > 1 and not is_destructive else []
    title = f"Degradation, by the {fit.model} model"
    return _canvas.finish(ax, title, data._time_name or "Age", data._value_name or "Reading", notes)


def draw_residuals(fit: DegradationFit) -> Axes:
    ax = _figures.axes(None)
    _readings(ax, fit, fit.residuals())
    ax.axhline(0, color=_canvas.ink(ax), lw=1)
    return _canvas.finish(ax, "Residuals", fit.data._time_name or "Age", "Standard deviations")
