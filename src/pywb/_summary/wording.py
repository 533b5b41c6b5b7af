"""The words and sentences that several analyses share."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from pywb._reading.names import unit_of, words_of
from pywb._text import counted, grouped

if TYPE_CHECKING:
    from pywb._data import LifeData
    from pywb._summary.contents import Row

METHOD_NAMES = {"wald": "Wald", "profile": "profile-likelihood"}
PAPER = (
    "The share of units that have failed by each age. Points near the line support the model. Ticks along "
    "the bottom are the ages of any suspensions."
)
SURVIVAL = "The share of units that survive to each age. The steps are what the data say with no model."


def limits_name(level: float, method: str, side: str, technique: str = "") -> str:
    """Return a name such as "95% two-sided calibrated limits"."""
    sides = "two-sided" if side == "both" else side
    kind = f"{100 * level:g}% {sides} {METHOD_NAMES.get(method, method)} limits"
    return f"{kind} ({technique})" if technique else kind


def is_strength(time_name: str | None) -> bool:
    """Return whether the "ages" are strengths, as they are for design allowables."""
    return "strength" in words_of(time_name or "")


def unit_name(time_name: str | None) -> str:
    bracketed = (time_name or "").partition("(")[2].rstrip(") ")
    return bracketed if is_strength(time_name) else unit_of(time_name)


def with_unit(value: float, time_name: str | None, digits: int = 4) -> str:
    return f"{grouped(value, digits)} {unit_name(time_name)}".rstrip()


def age_text(age: float, time_name: str | None, digits: int = 6) -> str:
    """Return "3,903 hours", or "the age 3,903" if the data name no unit."""
    return with_unit(age, time_name, digits) if unit_name(time_name) else f"the age {grouped(age, digits)}"


def span_text(time: float, time_name: str | None) -> str:
    """Return "90 days", or "90 units of time" if the data name no unit."""
    return f"{grouped(time, 6)} {unit_name(time_name) or 'units of time'}"


def in_unit(heading: str, time_name: str | None) -> str:
    is_telling = time_name and time_name.casefold() not in ("time", "age", "life", "t")
    return f"{heading} ({unit_name(time_name) or time_name})" if is_telling else heading


def percent_text(share: float) -> str:
    """It has enough digits that a reliability just short of 1 does not read as 100%."""
    digits = 1 if not 0.99 < share < 1 else min(math.floor(-math.log10(1 - share)), 12)
    return f"{100 * share:.{digits}f}%" if not 0 < share < 0.01 else f"{100 * share:.2g}%"


def units_text(data: LifeData) -> str:
    removed = data._n_removed()
    others = f"{data.n - data.n_failures - removed:,} still running" + (
        f", {removed:,} removed" if removed else ""
    )
    return f"{counted(data.n, 'unit')} ({data.n_failures:,} failed, {others})"


def labelled(name: str, labels: tuple[str, ...] | None) -> str:
    """With causes, the parameter "shape[0]" becomes "shape of seal"."""
    stem, _, index = name.rpartition("[")
    return f"{stem} of {labels[int(index[:-1])]}" if labels and index[:-1].isdecimal() else name


def range_text(row: Row, time_name: str | None = None, is_share: bool = False) -> str:
    """Return "between 12 and 40 hours" or "at least 12 hours". It is empty if the row has no limits."""
    lower, upper = (None if end is None or not math.isfinite(end) else end for end in (row.lower, row.upper))
    show = percent_text if is_share else grouped
    unit = "" if is_share else f" {unit_name(time_name)}".rstrip()
    if lower is None:
        return "" if upper is None else f"at most {show(upper)}{unit}"
    return (
        f"at least {show(lower)}{unit}" if upper is None else f"between {show(lower)} and {show(upper)}{unit}"
    )


def claim(row: Row, subject: str, time_name: str | None = None, is_share: bool = False) -> str:
    """Return a sentence such as "With 95% confidence, that life is at least 12 hours.", or nothing."""
    limits = range_text(row, time_name, is_share)
    kind = "probability" if row.method == "credible" else "confidence"
    return f"With {100 * row.level:g}% {kind}, {subject} is {limits}." if limits else ""
