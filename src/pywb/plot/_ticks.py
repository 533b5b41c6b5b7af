"""Ticks that follow the range of an axis, read as plain numbers, and leave room between their labels.

This module imports Matplotlib, so it is itself imported only when something is drawn.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib import ticker

from pywb._columns import Floats

# In units of the font's size: the width of a digit, and the least room between two labels.
DIGIT, GAP = 0.64, 0.9
LINE = 1.45
MOST_TICKS = 10
# Shares failed, in order of preference for when there is no room for all.
SHARES = (
    *(0.1, 0.9, 0.99),
    *(10.0**-k for k in range(2, 16)),
    *(0.9999, 0.999999, 0.5, 0.3, 0.05, 0.02, 0.2, 0.999, 0.8, 0.95, 0.7),
    *(m * 10.0**-k for k in range(3, 16) for m in (5, 2)),
)


def label(value: float) -> str:
    if value == 0 or 1e-4 <= abs(value) < 1e7:
        return f"{value + 0.0:,.12g}"
    if 1e-6 <= abs(value) < 1e-4:
        return np.format_float_positional(value, 12, fractional=False)
    digits, _, power = f"{value:.11e}".partition("e")
    return f"{digits.rstrip('0').rstrip('.')}e{int(power)}"


class Spaced(ticker.Locator):
    axis: Any

    def _places(self, values: Sequence[float] | Floats) -> Floats:
        """Where values fall along the axis, in units of the font's size."""
        box, ends = self.axis.axes.bbox, self.axis.get_view_interval()
        length = (box.width if self.axis.axis_name == "x" else box.height) * 72 / self.axis.axes.figure.dpi
        first, last, *scaled = self.axis.get_transform().transform(np.array([*ends, *values], float))
        size = self.axis.majorTicks[0].label1.get_fontsize()
        return np.asarray((np.array(scaled) - first) / (last - first) * length / size)


class Numbers(Spaced):
    """The finest of several regular rulings whose labels fit."""

    def __call__(self) -> list[float]:
        low, high = sorted(self.axis.get_view_interval())
        ticks: list[float] = []
        for ruling in self._rulings(low, high):
            slack = 1e-9 * (low if self.axis.get_scale() == "log" else high - low)
            ticks = [value for value in ruling if low - slack <= value <= high + slack]
            if len(ticks) <= MOST_TICKS and self._fit(ticks):
                break
        return ticks

    def _rulings(self, low: float, high: float) -> Iterator[list[float]]:
        if self.axis.get_scale() == "log" and high > 8 * low:
            powers = range(math.floor(math.log10(low)), min(math.ceil(math.log10(high)), 307) + 1)
            for leading in ((1, 2, 5), (1, 3)):
                yield [float(f"{m}e{k}") for k in powers for m in leading]
            for stride in (1, 2, 3, 5, 10, 20, 50, 100, 200):
                yield [float(f"1e{k}") for k in powers if k % stride == 0]
            return
        for count in range(8, 0, -1):
            values = ticker.MaxNLocator(count, steps=[1, 2, 5, 10], min_n_ticks=1).tick_values(low, high)
            yield [0.0 if abs(value) < 1e-9 * (high - low) else float(value) for value in values]

    def _fit(self, ticks: list[float]) -> bool:
        gaps = np.abs(np.diff(self._places(ticks)))
        if self.axis.axis_name == "y":
            return bool((gaps >= 1.2 * LINE).all())
        widths = DIGIT * np.array([len(label(value)) for value in ticks])
        return bool((gaps >= (widths[1:] + widths[:-1]) / 2 + GAP).all())


class Shares(Spaced):
    """The rulings of probability paper."""

    def __init__(self, first: Sequence[float]) -> None:
        self.first = first

    def __call__(self) -> list[float]:
        low, high = sorted(self.axis.get_view_interval())
        shares = [share for share in (*self.first, *SHARES) if low <= share <= high]
        if len(shares) < 4:
            even = ticker.MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high)
            shares += [float(share) for share in even if low <= share <= high]
        kept: dict[float, float] = {}
        for share, place in zip(shares, self._places(shares), strict=True):
            if all(abs(place - other) >= LINE for other in kept.values()):
                kept[share] = place
        return sorted(kept)


class Plain(ticker.Formatter):
    def __init__(self, factor: float = 1) -> None:
        self.factor = factor

    def __call__(self, x: float, pos: int | None = None) -> str:
        return label(float(f"{self.factor * x:.12g}"))

    def format_data_short(self, value: float) -> str:
        return f"{self.factor * value:.5g}"


def rule_numbers(axis: Any) -> None:
    """An axis whose ticks were chosen by hand is left as it is."""
    if type(axis.get_major_locator()) in (ticker.AutoLocator, ticker.LogLocator):
        axis.set_major_locator(Numbers())
        axis.set_major_formatter(Plain())
        axis.set_minor_formatter(ticker.NullFormatter())
