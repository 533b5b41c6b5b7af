"""Ages from dates."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from pywb._reading.options import option
from pywb._reading.place import quoted
from pywb._reading.table import Column, Table

_YEAR = "january february march april may june july august september october november december"
_MONTHS = _YEAR.split()
_CLOCK = r"(?:[ T]+(\d{1,2}):(\d\d)(?::(\d\d))? ?([ap]m)?)?"
_DAY = r"(\d{1,4}|[a-z]{3,9})[-/. ](\d{1,2}|[a-z]{3,9}),?[-/. ](\d{1,4})"
_WRITTEN = re.compile(_DAY + _CLOCK, re.IGNORECASE | re.ASCII)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?", re.ASCII)


def is_date(cell: Any) -> bool:
    return isinstance(cell, date) or (
        isinstance(cell, str) and bool(_WRITTEN.fullmatch(cell) or _ISO.fullmatch(cell))
    )


def _either_way(cell: Any) -> tuple[int, int] | None:
    """The first two numbers of a date such as 03/04/2020."""
    found = _WRITTEN.fullmatch(cell) if isinstance(cell, str) else None
    return (
        (int(found[1]), int(found[2]))
        if found and len(found[1]) < 3 and found[1].isdigit() and found[2].isdigit()
        else None
    )


def is_day_first(table: Table, columns: Sequence[Column]) -> bool:
    """As the first date that can be read in only one way shows. Any that disagree then fail to be read."""
    doubtful = None
    for column in columns:
        for row, cell in enumerate(column.cells):
            if pair := _either_way(cell):
                if max(pair) > 12:
                    return pair[0] > 12
                doubtful = doubtful or ((column, row) if pair[0] != pair[1] else None)
    if doubtful:
        column, row = doubtful
        cause = f"{quoted(column.cells[row])} may have the day or the month first."
        raise table.error(
            f"{cause} Say which, with {option('dates', 'day-first')} or {option('dates', 'month-first')}.",
            column,
            row,
        )
    return True


def _part(text: str) -> int:
    return (
        int(text)
        if text.isdigit()
        else next((k + 1 for k, name in enumerate(_MONTHS) if name.startswith(text.lower())), 0)
    )


def moment(cell: Any, day_first: bool) -> datetime:
    """Raises `ValueError` with the cause."""
    if isinstance(cell, date):
        return cell if isinstance(cell, datetime) else datetime(cell.year, cell.month, cell.day)
    if not is_date(cell):
        raise ValueError(
            f"{quoted(cell)} is not a date. Write it like 2020-04-03."
            if cell != ""
            else "the cell is empty. Fill it in."
        )
    found = _WRITTEN.fullmatch(cell)
    if found and not any(len(found[k]) == 4 and found[k].isdigit() for k in (1, 3)):
        raise ValueError(f"{quoted(cell)} does not show which part is the year. Write it with four digits.")
    try:
        if not found:
            return datetime.fromisoformat(cell)
        a, b, c = map(_part, found.groups()[:3])
        month_first = not found[1].isdigit() or (found[2].isdigit() and not day_first)
        year, month, day = (
            (a, b, c)
            if len(found[1]) == 4 and found[1].isdigit()
            else (c, a, b)
            if month_first
            else (c, b, a)
        )
        hour, minute, second = (int(text or 0) for text in found.groups()[3:6])
        return datetime(
            year,
            month,
            day,
            hour % 12 + 12 * (found[7].lower() == "pm") if found[7] else hour,
            minute,
            second,
        )
    except ValueError:
        order = f", with the {'day' if day_first else 'month'} first" if _either_way(cell) else ""
        raise ValueError(f"{quoted(cell)} is not a date on the calendar{order}.") from None


def days_between(table: Table, start: Column, end: Column, options: dict[str, Any]) -> list[float]:
    """A blank end is the date `as_of`."""
    day_first = options["dates"] == "day-first" if "dates" in options else is_day_first(table, (start, end))
    if _either_way(as_of := options.get("as_of", "")):
        raise ValueError(f"as_of is {as_of!r}, but it must have the year first, as in 2020-04-03.")
    last = as_of and moment(as_of, day_first)
    ages = []
    for row, (first, second) in enumerate(zip(start.cells, end.cells, strict=True)):
        column = start
        try:
            began, column = moment(first, day_first), end
            if second == "" and not last:
                raise ValueError(
                    "the cell is empty. If the unit is still running, give the date of the data with "
                    f"{option('as_of')}."
                )
            ended = last if second == "" else moment(second, day_first)
            if (began.tzinfo is None) != (ended.tzinfo is None):
                raise ValueError("only one of the two dates has a time zone.")
            if ended < began:
                raise ValueError(f"{quoted(second or as_of)} is before the start, {quoted(first)}.")
        except ValueError as error:
            raise table.error(str(error), column, row) from None
        ages.append((ended - began).total_seconds() / 86400)
    return ages
