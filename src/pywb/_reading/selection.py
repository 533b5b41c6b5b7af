"""The rows of a table that meet the user's conditions."""

import dataclasses
import operator
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._reading import dates, events
from pywb._reading.columns import Column, Moments, NumberColumn, Numbers, ObjectColumn, Rows, is_number
from pywb._reading.numbers import decimal_mark, signed_numbers
from pywb._reading.place import quoted
from pywb._reading.questions import Options
from pywb._reading.table import Table
from pywb._text import counted

COMPARISONS = {
    ">=": operator.ge,
    "<=": operator.le,
    "!=": operator.ne,
    "==": operator.eq,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
}
NO_NUMBER = dict.fromkeys(("", "NA", "N/A", "*", "-"), np.nan)


class _SomeRows(ObjectColumn):
    def __init__(self, whole: Column, kept: Rows) -> None:
        super().__init__(whole.name, whole.place, len(kept), lambda: whole.coded(kept))
        self._whole, self._kept = whole, kept

    def cells(self, rows: Rows) -> list[Any]:
        return self._whole.cells(self._kept[rows])

    def _read_numbers(self, mark: str) -> Numbers:
        read = self._whole.numbers(mark)
        # A row that was left out must not decide how the others are read.
        if read.signs is not None or read.has_labels or read.marks.keys() - {"needs_point"}:
            return super()._read_numbers(mark)
        values = read.values[self._kept]
        fractions = np.flatnonzero(values > np.floor(values))[:1]
        return read._replace(
            values=values, marks={kind: int(row) for kind in read.marks for row in fractions}
        )

    def moments(self) -> Moments:
        whole = self._whole.moments()
        return whole._replace(microseconds=whole.microseconds[self._kept])


def _some_rows(column: Column, kept: Rows) -> Column:
    if isinstance(column, NumberColumn):
        return NumberColumn(column.name, column.place, column.array[kept]).described_as(column)
    return _SomeRows(column, kept).described_as(column)


def _parts(table: Table, condition: Any) -> tuple[Column, str, str]:
    """A name may hold a sign itself, as "Status (1=failed)" does, so the longest that names a column wins."""
    signs = list(re.finditer("|".join(COMPARISONS), condition)) if isinstance(condition, str) else []
    if not signs:
        raise ValueError(f'where is {condition!r}, but it must be like "kv>=34" or "site=North".')
    names = {column.name.casefold() for column in table.columns}
    sign = next((s for s in signs[::-1] if condition[: s.start()].strip().casefold() in names), signs[0])
    return table.find(condition[: sign.start()], "ignore"), sign[0], condition[sign.end() :].strip()


def _meets(table: Table, column: Column, sign: str, value: str, options: Options) -> NDArray[np.bool_]:
    compare, is_order = COMPARISONS[sign], sign[0] in "<>"
    found: NDArray[np.bool_]
    if dates.is_date(value) and dates.holds_dates(column):
        ((moments, _),) = dates.read_dates(table, [column], options)
        first, after = dates.span_of(value, "where")
        side = (moments >= after).astype(np.int8) - (moments < first)
        found = np.where(moments == dates.NOT_A_TIME, sign == "!=", compare(side, 0))
    elif re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", value) and (
        is_order or (column.is_numeric and not column.numbers(".").has_labels)
    ):
        mark = options.get("decimal") or decimal_mark(table, [column])
        found = compare(signed_numbers(table, column, mark, NO_NUMBER).values, float(value))
    elif is_order:
        raise ValueError(f"where has {sign}{value}, but only a number or a date can be compared in that way.")
    else:
        coded = column.coded()
        same = [
            str(cell).casefold() == value.casefold() or (is_number(cell) and events.code(cell) == value)
            for cell in coded.cells
        ]
        if not any(same):
            raise table.error(f"no row has {quoted(value)}. Check its spelling.", column)
        found = compare(coded.spread(same, bool), True)
    return found


def rows_meeting(table: Table, condition: str, options: Options) -> NDArray[np.bool_]:
    return _meets(table, *_parts(table, condition), options)


def selected(table: Table, options: Options) -> Table:
    if not (conditions := options.get("where")):
        return table
    parts = [_parts(table, condition) for condition in conditions]
    kept = np.flatnonzero(np.logical_and.reduce([_meets(table, *part, options) for part in parts]))
    wanted = " and ".join(map(quoted, conditions))
    if not len(kept):
        raise table.error(f"no row meets {wanted}.")
    note = f"left out {counted(table.rows - len(kept), 'row')} of {table.rows:,}, keeping those with {wanted}"
    return dataclasses.replace(
        table,
        columns=[_some_rows(column, kept) for column in table.columns],
        rows=len(kept),
        lines=table.lines.of_rows(kept),
        notes=[*table.notes, note],
        chosen_by=tuple(column.place for column, _, _ in parts),
    )


def prepared(table: Table, options: Options) -> Table:
    """The table that every reader works on."""
    return selected(dates.with_numbered_dates(table, options), options)
