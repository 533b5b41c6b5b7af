"""The numbers of a column, with the decimal mark that the table shows, or an error that names the cell."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Any, NoReturn

import numpy as np

from pywb import _core
from pywb._columns import Floats
from pywb._reading.columns import FAULTY, WHY_FAULTY, Column, Numbers, is_blank, is_number
from pywb._reading.dates import is_date
from pywb._reading.header import HEAD, has_values
from pywb._reading.place import quoted
from pywb._reading.questions import Choice
from pywb._reading.table import Table

_INFINITY = re.compile(r"[+-]?inf(?:inity)?", re.IGNORECASE | re.ASCII)


def decimal_mark(table: Table, columns: Iterable[Column]) -> str:
    """The one that the cells show. "1,234" alone shows neither."""
    first: dict[str, tuple[Column, int]] = {}
    for column in columns:
        for kind, row in column.numbers(".").marks.items():
            first.setdefault(kind, (column, row))
    if "needs_point" in first and "needs_comma" in first:
        pair = (first["needs_point"], first["needs_comma"])
        (other, other_row), (column, row) = sorted(pair, key=lambda place: place[1])
        raise table.error(
            f"{quoted(column.cell(row))} and {quoted(other.cell(other_row))} on {table.unit} "
            f"{table.lines.line(other_row)} have different decimal marks. Write every number in one way.",
            column,
            row,
        )
    if "needs_point" in first or "needs_comma" in first:
        return "." if "needs_point" in first else ","
    doubtful = first.get("doubtful_comma") or (table.may_group_by_points and first.get("doubtful_point"))
    if doubtful:
        column, row = doubtful
        raise table.question(
            f"{quoted(column.cell(row))} may have a decimal mark or a thousands separator.",
            [
                Choice({"decimal": "."}, "if the decimal mark is a point"),
                Choice({"decimal": ","}, "if it is a comma"),
            ],
            column,
            row,
        )
    return "."


def infinite(cell: Any) -> float | None:
    return float(cell) if isinstance(cell, str) and _INFINITY.fullmatch(cell) else None


def signed_numbers(
    table: Table, column: Column, mark: str, blanks: dict[str, float] | None = None
) -> Numbers:
    """Every cell must be a number, with or without a sign of censoring, or one of the `blanks`."""
    read = column.numbers(mark)
    rows = np.flatnonzero(np.isnan(read.values))
    if not len(rows):
        return read
    blanks = blanks or {}

    def value_of(cell: Any) -> float | None:
        return blanks.get("" if is_blank(cell) else cell, infinite(cell)) if isinstance(cell, str) else None

    # If the first cell is bad there is no need to sort out the rest, which may be a million different texts.
    if value_of(column.cell(rows[0])) is None:
        _refuse(table, column, int(rows[0]), mark)
    others = column.coded(rows)
    values = list(map(value_of, others.cells))
    if None in values:
        is_bad = others.spread([value is None for value in values], bool)
        _refuse(table, column, int(rows[is_bad.argmax()]), mark)
    filled = read.values.copy()
    filled[rows] = others.spread(values, np.float64)
    column.forget_numbers()
    return read._replace(values=filled)


def numbers(table: Table, column: Column, mark: str, blanks: dict[str, float] | None = None) -> Floats:
    """The same where no sign of censoring can stand."""
    read = signed_numbers(table, column, mark, blanks)
    if read.signs is not None:
        row = int(np.flatnonzero(read.signs)[0])
        cause = f"{quoted(column.cell(row))} is not a number. Only a column of times can have such a sign."
        raise table.error(cause, column, row)
    return read.values


def _refuse(table: Table, column: Column, row: int, mark: str) -> NoReturn:
    cell = column.cell(row)
    if not table.named and 0 < row < HEAD and not has_values([other.cell(row) for other in table.columns]):
        skip = Choice({"skip": table.lines.line(row) - 1}, "if it is the header, and no data lie above it")
        raise table.question(f"{quoted(cell)} is not a number.", [skip], column, row)
    raise table.error(_why_not_a_number(cell, mark), column, row)


def _why_not_a_number(cell: Any, mark: str) -> str:
    if isinstance(cell, bool):
        return "it holds true and false, but it must hold numbers."
    if cell == "":
        return "the cell is empty. Fill it in, or delete the row."
    if cell == FAULTY:
        return WHY_FAULTY
    if isinstance(cell, str) and len(cell) > _core.longest_number:
        return (
            f"{quoted(cell)} has {len(cell):,} characters, and a number can have at most "
            f"{_core.longest_number:,}."
        )
    if isinstance(cell, date) or is_date(cell):
        return (
            f"{quoted(cell)} is not a number. A date gives an age only beside another, as a start and an end."
        )
    if is_number(cell) and re.search(r"[eE][+-]?\d{3}|\d{300}", cell):
        return f"{quoted(cell)} is beyond the range of floating point. Use another unit."
    return f"{quoted(cell)} is not a number. Write it like 1234{mark}5 or 1{mark}2e3, with no unit."
