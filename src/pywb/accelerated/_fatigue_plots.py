"""The S-N diagram."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._text import grouped
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from pywb.accelerated._fatigue import FatigueFit

SHARES = {0.05: "--", 0.5: "-", 0.95: "-."}
CURVE_POINTS = 120
# The curves go on to this multiple of the longest test.
BEYOND = 10


def draw_curves(fit: FatigueFit, life: Any, ax: Axes | None) -> Axes:
    ax, data, stresses = _figures.axes(ax), fit.data, fit._stresses
    failed = data.upper < np.inf
    ages, use = np.where(failed, data.upper, data.lower), None if life is None else life._coded[0]
    ax.set(xscale="log", yscale="log")
    _canvas.draw_scatter(ax, ages[failed], stresses[failed], "failures", True)
    if not failed.all():
        _canvas.draw_scatter(ax, ages[~failed], stresses[~failed], "run-outs", False)
    longest = BEYOND * ages.max()
    lowest = min(float(fit.strength(longest, 0.01, method="wald").value), stresses.min(), use or np.inf)
    grid = np.geomspace(lowest, 1.04 * max(stresses.max(), use or 0), CURVE_POINTS)
    lives = np.array([fit.at({fit._name: stress}).dist.ppf(list(SHARES)) for stress in grid])
    for own, (share, dashes) in zip(lives.T, SHARES.items(), strict=True):
        ax.plot(
            np.minimum(own, 1e6 * longest), grid, dashes, color=_canvas.COLOURS[0], label=f"{share:.0%} fail"
        )
    if use is not None:
        ax.axhline(use, color=_canvas.COLOURS[1], lw=1, label=f"in use, {grouped(use)}")
    ax.set(xlim=(ages[ages > 0].min() / 2, longest), ylim=(0.97 * grid[0], grid[-1]))
    return _canvas.finish(ax, "S-N diagram", data.time_name or "Cycles", fit._name)
