"""Ages from dates."""

import dataclasses
import re
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats
from pywb._reading.columns import NOT_A_TIME as NOT_A_TIME
from pywb._reading.columns import Coded, Column, Moments, Rows, is_blank
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Options
from pywb._reading.table import Table

_YEAR = "january february march april may june july august september october november december"
_MONTHS = _YEAR.split()
_CLOCK = r"(?:[ T]+(\d{1,2}):(\d\d)(?::(\d\d))? ?([ap]m)?)?"
_DAY = r"(\d{1,4}|[a-z]{3,9})[-/. ](\d{1,2}|[a-z]{3,9}),?[-/. ](\d{1,4})"
_WRITTEN = re.compile(_DAY + _CLOCK, re.IGNORECASE | re.ASCII)
_ISO = re.compile(
    r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?( ?(Z|UTC|GMT|[+-]\d\d(:?\d\d)?))?",
    re.ASCII | re.IGNORECASE,
)
NO_DATE = frozenset(
    {"na", "n/a", "nat", "nan", "none", "null", "-", "infinity", "0000-00-00", "0000-00-00 00:00:00"}
)
DAY = 86_400_000_000
# A database that cannot leave a date empty writes one that will not come, such as 9999-12-31 or 2099-12-31.
NEVER = (date(2099, 1, 1) - date(1970, 1, 1)).days * DAY
# The numbers that stand for the years 1968 to 2064 in a spreadsheet, and for 1973 to 2096 in Unix time.
SERIAL_DAYS, UNIX_SECONDS = (25_000, 60_000), (10**8, 4 * 10**9)


def is_date(cell: Any) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, date)
    return not cell.isalpha() and bool(_WRITTEN.fullmatch(cell) or _ISO.fullmatch(cell))


def _is_no_date(cell: Any) -> bool:
    return is_blank(cell) or (isinstance(cell, str) and cell.casefold() in NO_DATE)


def holds_dates(column: Column) -> bool:
    if column.is_numeric:
        return False
    filled = [cell for cell in column.sample if not _is_no_date(cell)]
    return 2 * sum(map(is_date, filled)) > len(filled)


def _calendar_of(column: Column, is_subtracted: bool) -> tuple[str, Callable[[float], Any]] | None:
    """How a column of numbers stands for dates, if it does."""
    values = column.values()
    values = values[values > 0]
    least, most = values.min(initial=np.inf), values.max(initial=0)
    if not most:
        return None
    if (
        least >= 19000101
        and most <= 99991231
        and all(
            re.fullmatch(r"\d{4}(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])", f"{value:.15g}")
            for value in np.unique(values)
        )
    ):
        return "year, month and day", lambda n: f"{n // 10000:.0f}-{n // 100 % 100:02.0f}-{n % 100:02.0f}"
    if is_subtracted or not column.heading.has("date", "datetime", "timestamp", "dt", "datum"):
        return None
    if SERIAL_DAYS[0] <= least and most <= SERIAL_DAYS[1]:
        return "a spreadsheet's days since 1900", lambda n: datetime(1899, 12, 30) + timedelta(days=n)
    for unit, size in (("seconds", 1), ("milliseconds", 1000)):
        if UNIX_SECONDS[0] * size <= least and most <= UNIX_SECONDS[1] * size:
            return f"{unit} since 1970", lambda n: datetime(1970, 1, 1) + timedelta(seconds=n / size)  # noqa: B023
    return None


def with_numbered_dates(table: Table, options: Options) -> Table:
    """The table, with dates in place of the numbers that stand for them. A 0 is no date."""
    given = [
        table.find(options[role], role)
        for role in ("start", "end")
        if role in options and not is_date(options[role])
    ]
    kept = table.find_all(options.get("ignore", ()), "ignore")
    columns, notes = list(table.columns), list(table.notes)
    for k, column in enumerate(table.columns):
        is_named = column.role in ("start", "end") or column.heading.has("date", "datum") or column in given
        if not is_named or column in kept or not column.is_numeric:
            continue
        if found := _calendar_of(column, len(given) == 2 and "as_of" not in options):
            codes, cells = column.coded()
            values = np.empty(len(cells))
            values[codes] = column.values()
            converted = {
                cell: found[1](value) if value > 0 else "" if value == 0 else cell
                for cell, value in zip(cells, values.tolist(), strict=True)
            }
            columns[k] = column.mapped(converted.__getitem__)
            notes.append(f"took the numbers in {quoted(column.name)} as {found[0]}")
    return table if notes == table.notes else dataclasses.replace(table, columns=columns, notes=notes)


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
            return datetime.fromisoformat(
                re.sub(r" (?=[+-])", "", re.sub(r" ?(UTC|GMT|Z)$", "Z", cell.upper()))
            )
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
                moments.append(None if _is_no_date(cell) else moment(cell, day_first))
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


def read_dates(
    table: Table, columns: Sequence[Column], options: Options
) -> list[tuple[NDArray[np.int64], NDArray[np.bool_]]]:
    """Each column's microseconds, and whether each has a time zone."""
    each = list(map(_Dates.of, columns))
    day_first = options["dates"] == "day-first" if "dates" in options else _is_day_first(table, each)
    return [dates.read(table, day_first) for dates in each]


def span_of(given: Any, name: str) -> tuple[int, int]:
    """The first microsecond of a date in an option, and the first after it. One with no zone is in UTC."""
    if _either_way(given):
        raise ValueError(f"{name} is {given!r}, but it must have the year first, as in 2020-04-03.")
    first = _microseconds(when := moment(given, True))
    return first, first + (1 if when.hour or when.minute or when.second else DAY)


def filled(table: Table, column: Column, moments: NDArray[np.int64]) -> NDArray[np.int64]:
    if (is_empty := moments == NOT_A_TIME).any():
        raise table.error("the cell is empty. Fill it in.", column, int(is_empty.argmax()))
    return moments


def in_days(microseconds: NDArray[np.int64]) -> Floats:
    days: Floats = microseconds / 1e6
    days /= 86400
    return days


class Spans(NamedTuple):
    days: Floats
    is_open: NDArray[np.bool_]  # It has no end.
    ends_later: NDArray[np.bool_]  # It ends after the date of the data.
    starts_later: NDArray[np.bool_]
    has_ended: NDArray[np.bool_]  # It ends before the date of the data, or else before the latest end.


def days_between(table: Table, start: Column, end: Column, options: Options) -> Spans:
    """A life with no end by the date `as_of` has run until then."""
    as_of = options.get("as_of", "")
    last, after = span_of(as_of, "as_of") if as_of else (0, NEVER)
    (began, began_zoned), (ended, ended_zoned) = read_dates(table, (start, end), options)
    filled(table, start, began)
    is_open = (ended == NOT_A_TIME) | ((ended >= NEVER) & (began < NEVER))
    if is_open.any() and not as_of:
        cell = end.cell(row := int(is_open.argmax()))
        cause = "the cell is empty." if cell == "" else f"{quoted(cell)} stands for no date."
        when = "with the date of the data, if such units are still running"
        raise table.question(
            cause, [Choice({"as_of": "9999-01-01"}, when, {"as_of": "YYYY-MM-DD"})], end, row
        )
    if (is_mixed := (began_zoned != ended_zoned) & ~is_open).any():
        raise table.error("only one of the two dates has a time zone.", end, int(is_mixed.argmax()))
    if (is_early := (ended < began) & ~is_open).any():
        row = int(is_early.argmax())
        raise table.error(
            f"{quoted(end.cell(row))} is before the start, {quoted(start.cell(row))}.", end, row
        )
    ends_later, starts_later = (ended >= after) & ~is_open & bool(as_of), (began >= after) & bool(as_of)
    if starts_later.all():
        raise table.error(f"{quoted(as_of)} is before the start, {quoted(start.cell(0))}.", end, 0)
    has_ended = ~is_open & (ended < (last if as_of else ended.max()))
    ended[is_open | ends_later] = last
    ended -= began
    return Spans(in_days(np.maximum(ended, 0, out=ended)), is_open, ends_later, starts_later, has_ended)
