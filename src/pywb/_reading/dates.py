"""Ages from dates."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats
from pywb._reading.columns import NOT_A_TIME, Coded, Column, Moments, Rows
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Options
from pywb._reading.table import Table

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


def _microseconds(when: datetime) -> int:
    """With a time zone this is the time that has passed, whatever the clocks did."""
    epoch = datetime(1970, 1, 1, tzinfo=UTC if when.tzinfo else None)
    return (when - epoch) // timedelta(microseconds=1)


class _Dates(NamedTuple):
    """A column, with the dates that were read in bulk and the distinct cells of the rest."""

    column: Column
    bulk: Moments
    rows: Rows
    others: Coded

    @classmethod
    def of(cls, column: Column) -> "_Dates":
        bulk = column.moments()
        rows = np.flatnonzero(bulk.microseconds == NOT_A_TIME)
        return cls(column, bulk, rows, column.coded(rows))

    def row_of(self, code: int) -> int:
        return int(self.rows[self.others.first_with(code)])

    def read(self, table: Table, day_first: bool) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
        """The microseconds, with NOT_A_TIME for a blank; and whether each date has a time zone."""
        moments: list[datetime | None] = []
        for code, cell in enumerate(self.others.cells):
            try:
                moments.append(None if cell == "" else moment(cell, day_first))
            except ValueError as error:
                raise table.error(str(error), self.column, self.row_of(code)) from None
        microseconds, is_zoned = self.bulk.microseconds.copy(), np.full(table.rows, self.bulk.is_zoned)
        values = [_microseconds(when) if when else NOT_A_TIME for when in moments]
        microseconds[self.rows] = self.others.spread(values, np.int64)
        is_zoned[self.rows] = self.others.spread([bool(when and when.tzinfo) for when in moments], bool)
        return microseconds, is_zoned


def _is_day_first(table: Table, columns: Sequence[_Dates]) -> bool:
    """As the first date that can be read in only one way shows. Any that disagree then fail to be read."""
    doubtful = None
    for dates in columns:
        for code, cell in enumerate(dates.others.cells):
            if pair := _either_way(cell):
                if max(pair) > 12:
                    return pair[0] > 12
                doubtful = doubtful or ((dates, code) if pair[0] != pair[1] else None)
    if doubtful:
        dates, code = doubtful
        raise table.question(
            f"{quoted(dates.others.cells[code])} may have the day or the month first.",
            [Choice({"dates": "day-first"}), Choice({"dates": "month-first"})],
            dates.column,
            dates.row_of(code),
        )
    return True


def days_between(
    table: Table, start: Column, end: Column, options: Options
) -> tuple[Floats, NDArray[np.bool_]]:
    """The ages, and which of them have a blank end. That is taken as the date `as_of`."""
    both = _Dates.of(start), _Dates.of(end)
    day_first = options["dates"] == "day-first" if "dates" in options else _is_day_first(table, both)
    if _either_way(as_of := options.get("as_of", "")):
        raise ValueError(f"as_of is {as_of!r}, but it must have the year first, as in 2020-04-03.")
    last = moment(as_of, day_first) if as_of else None
    (began, began_zoned), (ended, ended_zoned) = (dates.read(table, day_first) for dates in both)
    if (is_blank := began == NOT_A_TIME).any():
        raise table.error("the cell is empty. Fill it in.", start, int(is_blank.argmax()))
    if (is_open := ended == NOT_A_TIME).any():
        row = int(is_open.argmax())
        if not last:
            zone = "+00:00" if began_zoned[row] else ""
            shown = {"as_of": "YYYY-MM-DD" + (zone and "Thh:mm" + zone)}
            when = "with the date of the data, if such units are still running"
            choice = Choice({"as_of": "9999-01-01T00:00" + zone}, when, shown)
            raise table.question("the cell is empty.", [choice], end, row)
        ended[is_open], ended_zoned[is_open] = _microseconds(last), bool(last.tzinfo)
    if (is_mixed := began_zoned != ended_zoned).any():
        raise table.error("only one of the two dates has a time zone.", end, int(is_mixed.argmax()))
    if (is_early := ended < began).any():
        row = int(is_early.argmax())
        cause = f"{quoted(end.cell(row) or as_of)} is before the start, {quoted(start.cell(row))}."
        raise table.error(cause, end, row)
    ended -= began
    days: Floats = ended / 1e6
    days /= 86400
    return days, is_open
