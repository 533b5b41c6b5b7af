"""Weibull paper: a scale for the share failed, on which a Weibull is a straight line."""

from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._columns import Floats
from pywb._extras import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Shares of 0 and 1 are infinitely far off the page, so they are drawn at these.
LEAST, GREATEST = 1e-300, 1 - 1e-16
# In order of preference, for when there is no room for all.
RULINGS = (
    0.1,
    0.5,
    0.9,
    0.99,
    *(10.0**-k for k in range(2, 16)),
    0.9999,
    0.999999,
    0.2,
    0.05,
    0.02,
    0.7,
    0.3,
)
FINE_RULINGS = tuple(m * 10.0**-k for k in range(3, 16) for m in (5, 2))
# The least distance between two labels, as a share of the axis.
LABEL_GAP = 0.055
# A logarithmic axis narrower than this many decades is labelled between its powers of ten.
FEW_DECADES = 2.5


def height(share: Any) -> Floats:
    return np.asarray(np.log(-np.log1p(-np.clip(share, LEAST, GREATEST))))


def share_at(heights: Any) -> Floats:
    return np.asarray(-np.expm1(-np.exp(np.minimum(heights, height(GREATEST)))))


def rule_shares(ax: "Axes", bottom: float, top: float) -> None:
    """Make the vertical axis Weibull paper between two heights."""
    ax.set_yscale("function", functions=(height, share_at))
    ax.set_ylim(float(share_at(bottom)), float(share_at(top)))
    ticks: list[float] = []
    for share in RULINGS + FINE_RULINGS:
        clear = (abs(height(ticks) - height(share)) > LABEL_GAP * (top - bottom)).all()
        if clear and bottom <= height(share) <= top:
            ticks.append(share)
    ticks.sort()
    ax.set_yticks(ticks, [f"{100 * share:.6g}" for share in ticks])


def rule_ages(ax: "Axes", low: float, high: float, log: bool) -> None:
    """Set the horizontal axis, with plain numbers where powers of ten would be too few."""
    ax.set_xscale("log" if log else "linear")
    ax.set_xlim(low, high)
    decades = np.log10(high) - np.log10(low) if log else np.inf
    if decades < FEW_DECADES:
        ticker = optional("matplotlib.ticker", "Plotting")
        ax.xaxis.set_major_locator(
            ticker.LogLocator(subs=(1, 2, 5)) if decades > 1 else ticker.MaxNLocator(6)
        )
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(ticker.NullFormatter())


def widened(low: float, high: float, log: bool, margin: float) -> tuple[float, float]:
    """A range with a margin, as a share of its length on the page, at each end."""
    if log:
        factor = float(np.exp(margin * (np.log(high) - np.log(low))))
        return low / factor, high * factor
    return low - margin * (high - low), high + margin * (high - low)
