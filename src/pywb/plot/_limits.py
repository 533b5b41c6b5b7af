"""Confidence limits on a plot of reliability or of the share failed: the band, and the marks asked for."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pywb._errors import FitWarning
from pywb._inference.intervals import METHODS, Estimate
from pywb._text import grouped, limits_text
from pywb._warnings import silenced
from pywb.plot import _canvas
from pywb.plot._sheet import sheet_of
from pywb.plot._subject import GRID, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Limits other than Wald's take a search at each age, so their band joins fewer ages.
SEARCHED_GRID = 16


def _life_with_limits(subject: Subject) -> Any:
    life = subject.curves[0].life if len(subject.curves) == 1 else None
    return None if subject.asked.level is None else life


def band_name(limits: Estimate) -> str:
    level, method = f"{100 * limits.level:g}%", METHODS.get(limits.method, limits.method)
    if limits.side != "both":
        return f"{level} {limits.side} limit on life ({method})"
    return f"{level} pointwise band ({method})"


def edges(limits: Estimate) -> tuple[Any, Any]:
    """With one side, the shading runs from that limit to the estimate."""
    return (
        limits.value if limits.side == "upper" else limits.lower,
        limits.value if limits.side == "lower" else limits.upper,
    )


def draw_band(ax: "Axes", subject: Subject, colour: Any, failed: bool) -> list[str]:
    """Shade a lone life's limits for the share that survives or has failed. Return what to say of them."""
    if (life := _life_with_limits(subject)) is None:
        return []
    if getattr(life, "status", "") == "bounded":
        return [subject.about("No band: the fit is held at a bound")]
    asked = subject.asked._replace(method=subject.band_method)
    is_searched = asked.keywords(life).get("method") in ("profile", "calibrated")
    drawn: list[Any] = []

    def redraw(low: float, high: float) -> None:
        log = ax.get_xscale() == "log"
        ages = subject.grid(low, high, log, SEARCHED_GRID * (2 - log) if is_searched else GRID // 3)
        with silenced(FitWarning):
            limits = asked.limits(life, "reliability", ages)
        lower, upper = edges(limits)
        while drawn:
            drawn.pop().remove()
        if (upper > lower).any():
            shares = (1 - upper, 1 - lower) if failed else (lower, upper)
            style = _canvas.band_style(ax, colour)
            drawn.append(ax.fill_between(ages, *shares, label=band_name(limits), **style))

    sheet_of(ax).follow(ax, redraw)
    return [] if drawn else [subject.about("No band: this fit has no limits")]


class Mark(NamedTuple):
    """A B-life or a reliability. Its bar runs between two ages, or between two shares failed."""

    label: str
    age: float
    share: float
    ages: tuple[float, float]
    shares: tuple[float, float]


def marks_of(subject: Subject) -> list[Mark]:
    """Those of the first curve, which in a comparison is the best."""
    if not subject.curves:
        return []
    dist, life, asked, marks = subject.curves[0].dist, _life_with_limits(subject), subject.asked, []
    if getattr(life, "status", "") == "bounded":
        life = None

    def found(name: str, at: float, value: float) -> tuple[float, tuple[float, float], str]:
        if life is None:
            return value, (value, value), grouped(value)
        with silenced(FitWarning):
            limits = asked.limits(life, name, at)
        return (
            value,
            edges(limits),
            f"{grouped(value)} ({limits_text(limits.lower, limits.upper, limits.side)})",
        )

    for percent in asked.b_life:
        share = percent / 100
        age, ages, text = found("quantile", share, float(dist.ppf(share)))
        label = f"B{percent:g} life {text}" if age < math.inf else f"B{percent:g} life is never reached"
        marks.append(Mark(label, age, share, ages, (share, share)))
    for age in asked.age:
        left, (lower, upper), text = found("reliability", age, float(dist.sf(age)))
        label = f"reliability at {grouped(age, 6)}: {text}"
        marks.append(Mark(label, age, 1 - left, (age, age), (1 - upper, 1 - lower)))
    return marks


def draw_marks(ax: "Axes", subject: Subject, marks: list[Mark], colour: Any, failed: bool) -> None:
    ink = _canvas.ink(ax)
    for k, mark in enumerate(marks):
        shares = np.array([mark.share, *mark.shares])
        y = shares if failed else 1 - shares
        # A limit that never closes runs off the page.
        ages = np.clip(mark.ages, mark.age / 1e30, mark.age * 1e30) if mark.age > 0 else np.array(mark.ages)
        bar = "|" if mark.shares[0] == mark.shares[1] else "_"
        ax.plot(ages, y[1:], color=ink, lw=1, marker=bar, ms=7, gid="bar", zorder=6)
        label = mark.label if subject.label is None or subject.is_in_use else f"{subject.label}: {mark.label}"
        ax.plot(
            [mark.age],
            y[:1],
            ls="",
            marker="D*Xp"[k % 4],
            ms=(7, 11, 8, 8)[k % 4],
            mfc=ax.get_facecolor() if subject.is_alone else colour,
            mec=ink,
            label=_canvas.plain(label),
            gid="mark",
            zorder=7,
        )
