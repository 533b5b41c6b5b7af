"""The labels of months, quarters and weeks that head the rows and columns of a Nevada chart."""

import itertools
import re
from collections.abc import Sequence
from datetime import date
from typing import Any

from pywb._reading.columns import is_number

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAME = (
    r"(?P<name>jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|"
    r"sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?"
)
_YEAR = r"(?P<year>(?:19|2\d)\d\d)"
# Compiling them takes as long as a small fit, so that waits until a cell could be one.
FORMS = (
    _YEAR + r"[-/.m ](?P<month>\d\d?)(?:[-/.](?P<day>\d\d?)(?:[T ]00:00(?::00)?)?)?",
    r"(?P<month>\d\d?)[-/.]" + _YEAR,
    r"(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.]" + _YEAR,
    r"(?:(?P<day>\d\d?)[- ])?" + _NAME + r"(?:[-/ ',]*(?P<year>\d\d(?:\d\d)?))?",
    _YEAR + r"[-/ ]" + _NAME,
    _YEAR + r"[- ]?q(?P<quarter>[1-4])",
    r"q(?P<quarter>[1-4])[-/ ]?" + _YEAR,
    _YEAR + r"[- ]?(?:w|wk|cw|kw) ?(?P<week>\d\d?)",
    r"(?:w|wk|week|cw|kw) ?(?P<week>\d\d?)[-/ ]" + _YEAR,
    r"(?:fy|cy|my) ?(?P<year>\d\d(?:\d\d)?)",
)
# A year, with a month or a week after it or not. Only a column's place can tell these from other numbers.
NUMBERED = re.compile(
    r"(?P<year>19[5-9]\d|20\d\d)(?:(?P<month>0[1-9]|[1-4]\d|5[0-3])(?P<day>\d\d)?)?(?:\.0)?"
)
TOTALS = frozenset({"total", "totals", "sum", "grand total", "total returns"})


def _parts(cell: Any) -> dict[str, Any] | None:
    if isinstance(cell, date):
        return {"year": cell.year, "month": cell.month, "day": cell.day}
    if is_number(cell):
        found = NUMBERED.fullmatch(str(cell))
        return found and {**found.groupdict(), "is_numbered": True}
    text = cell.strip() if isinstance(cell, str) and len(cell) < 30 else ""
    if text[:3].lower() not in MONTHS and not any(map(str.isdigit, text)):
        return None
    return next((found.groupdict() for form in FORMS if (found := re.fullmatch(form, text, re.I))), None)


def is_period(cell: Any) -> bool:
    return _parts(cell) is not None


def is_like(cell: Any, period: Any) -> bool:
    """Whether a cell labels a period. A number does only beside another of as many digits."""
    if not is_number(cell):
        return is_period(cell)
    return (
        is_period(cell)
        and is_number(period)
        and len(str(cell).removesuffix(".0")) == len(str(period).removesuffix(".0"))
    )


def is_total(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold().rstrip(":") in TOTALS


def is_header_of_ages(cells: Sequence[Any]) -> bool:
    """Whether a row names the units shipped, and then numbers the periods in service from 1."""
    texts = [str(cell).removesuffix(".0") for cell in cells if cell != "" and not is_total(cell)]
    texts = [
        re.sub(r"(?i)^(?:month|period|week|quarter|year|mis|m|p)[ _]?(?=\d+$)", "", text) for text in texts
    ]
    names = list(itertools.takewhile(lambda text: not is_number(text), texts))
    ages = texts[len(names) :]
    is_numbered = len(ages) > 1 and all(age == str(k) for k, age in enumerate(ages, 1))
    return is_numbered and any(re.search(r"(?i)\b(ship|sold|sales)", name) for name in names)


def is_chart_header(cells: Sequence[Any], below: Sequence[Any]) -> bool:
    """Whether a row has a name or two and then only periods, with nothing but numbers below those."""
    filled = [k for k, cell in enumerate(cells) if cell != "" and not is_total(cell)]
    periods = [k for k in filled if is_period(cells[k])]
    names = filled[: len(filled) - len(periods)]
    return (
        len(periods) > 1
        and bool(names)
        and names[-1] < periods[0]
        and all(isinstance(cells[k], str) and not is_number(cells[k]) for k in names)
        and any(is_like(cell, cells[periods[0]]) for cell in below[: periods[0]])
        and not any(is_like(below[k], cells[k]) for k in periods if k < len(below))
    )


def places_in_time(*runs: Sequence[Any], day_first: bool | None) -> list[list[int]]:
    """Each run of labels as whole months, or as days if some month has two. All must be periods.

    Raises `ValueError` with the cause. A month with no year is the first such after the label before it.
    """
    parts = [[_parts(cell) or {} for cell in run] for run in runs]
    every = [one for run in parts for one in run]
    if any(one.get("week") or (one.get("is_numbered") and int(one["month"] or 0) > 12) for one in every):
        return [list(map(_monday, run)) for run in parts]
    pairs = [(int(one["first"]), int(one["second"])) for one in every if one.get("first")]
    if pairs and day_first is None:
        firsts, seconds = map(set, zip(*pairs, strict=True))
        # The labels of months are all on one day, or else some day is past the 12th.
        day_first = max(firsts) > 12 or (max(seconds) <= 12 and len(firsts) < len(seconds))
    if len({bool(one.get("year")) for one in every}) > 1:
        raise ValueError("some labels have a year and some do not. Give them all one.")
    dates: list[list[tuple[int, int]]] = []
    for run in parts:
        dates.append([])
        for one in run:
            month, day = _month_and_day(one, bool(day_first))
            if year := one.get("year"):
                month += 12 * (int(year) + (2000 if int(year) < 100 else 0))
            else:
                before = dates[-1][-1][0] + 1 if dates[-1] else dates[0][0][0] if dates[0] else 0
                month = before + (month - before) % 12
            dates[-1].append((month, day))
    months = {month for run in dates for month, _ in run}
    if all(len({month for month, _ in run}) == len(set(run)) for run in dates) or min(months) < 12:
        return [[month for month, _ in run] for run in dates]
    return [[date(month // 12, month % 12 + 1, day).toordinal() for month, day in run] for run in dates]


def _monday(parts: dict[str, Any]) -> int:
    if not (week := parts.get("week") or (parts.get("is_numbered") and parts["month"])):
        raise ValueError("some labels are weeks and some are not. Write them all in one way.")
    return date.fromisocalendar(int(parts["year"]), int(week), 1).toordinal()


def _month_and_day(parts: dict[str, Any], day_first: bool) -> tuple[int, int]:
    """The month is counted from 0."""
    if parts.get("first"):
        first, second = int(parts["first"]), int(parts["second"])
        month, day = (second, first) if day_first else (first, second)
    elif parts.get("quarter"):
        month, day = 3 * int(parts["quarter"]) - 2, 1
    else:
        month = (
            MONTHS.index(parts["name"][:3].lower()) + 1 if parts.get("name") else int(parts.get("month") or 1)
        )
        day = int(parts.get("day") or 1)
    if not 1 <= month <= 12:
        raise ValueError(f"a label has the month {month}.")
    return month - 1, day
