"""Confidence limits on a plot of reliability or of the share failed: the band, and the marks asked for."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pywb._errors import FitWarning
from pywb._inference.intervals import Estimate
from pywb._inference.life import Life
from pywb._summary.wording import METHOD_NAMES
from pywb._text import grouped, limits_text
from pywb._warnings import silenced
from pywb.plot import _canvas
from pywb.plot._sheet import sheet_of
from pywb.plot._subject import GRID, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Limits other than Wald's take a search at each age, so their band joins fewer ages.
SEARCHED_GRID = 16


def _life_with_limits(subject: Subject) -> Life | None:
    life = subject.curves[0].life if len(subject.curves) == 1 else None
    return life if life and subject.request.has_limits and not life.is_known else None


def _is_bounded(life: Life) -> bool:
    return getattr(life.source, "status", "") == "bounded"


def band_name(limits: Estimate) -> str:
    level, method = f"{100 * limits.level:g}%", METHOD_NAMES.get(limits.method, limits.method)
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
    if _is_bounded(life):
        return [subject.about("No band: the fit is held at a bound")]
    request = subject.request
    if not (request.method or life.is_quick):
        request = request._replace(method="wald")
    is_searched = life.method(request, "reliability") in ("profile", "calibrated")
    drawn: list[Any] = []

    def redraw(low: float, high: float) -> None:
        log = ax.get_xscale() == "log"
        ages = subject.grid(low, high, log, SEARCHED_GRID * (2 - log) if is_searched else GRID // 3)
        with silenced(FitWarning):
            limits = life.estimate("reliability", ages, request)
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
    """Return those of the first curve, which in a comparison is the best.

    A summary has found them already.
    """
    if not subject.curves:
        return []
    dist, life, request, marks = subject.curves[0].dist, _life_with_limits(subject), subject.request, []

    def found(name: str, points: list[float]) -> Iterator[tuple[float, float, tuple[float, float], str]]:
        values = [float((dist.ppf if name == "quantile" else dist.sf)(point)) for point in points]
        if life is None or _is_bounded(life):
            yield from (
                (at, value, (value, value), grouped(value)) for at, value in zip(points, values, strict=True)
            )
            return
        with silenced(FitWarning):
            estimates = life.limits(name, points, request)
        for at, value, limits in zip(points, values, estimates, strict=True):
            yield (
                at,
                value,
                edges(limits),
                f"{grouped(value)} ({limits_text(float(limits.lower), float(limits.upper), limits.side)})",
            )

    for share, age, ages, text in found("quantile", [percent / 100 for percent in request.b_life]):
        label = f"B{100 * share:g} life {text if age < math.inf else 'is never reached'}"
        marks.append(Mark(label, age, share, ages, (share, share)))
    for age, left, (lower, upper), text in found("reliability", list(request.age)):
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
