"""A fleet's rows, read whole or in parts.

A part may not show what its columns mean: all its units may be running, or all its days fall before the 13th.
So the roles are settled once, on a sample that has every code and the ends of every range, and each part is
read with that sample in front of it.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._errors import DataError
from pywb._fleet.frames import FrameGroups, kind_of
from pywb._groups.partition import chosen
from pywb._groups.table import GroupedRows
from pywb._reading.assembly import Draft, draft
from pywb._reading.columns import NOT_A_TIME, Column, NumberColumn, Rows
from pywb._reading.frames import frame_table
from pywb._reading.options import ROLES
from pywb._reading.questions import Options
from pywb._reading.selection import selected

SAMPLED_ROWS = 500
# If more of the sample than this is bad, the fault is in the columns and not in a few rows.
MOST_BAD_SHARE = 0.2


class Settled(NamedTuple):
    sample: Any
    options: Options
    roles: dict[str, int]
    cautions: list[str]


class Part(NamedTuple):
    """Some of the groups, by their places, with their rows; or one group, with why it could not be read."""

    groups: NDArray[np.intp]
    rows: GroupedRows | None
    reason: str = ""


def _telling_rows(column: Column) -> list[int]:
    if few := column.few:
        return list(np.unique(few.codes, return_index=True)[1].tolist())
    if isinstance(column, NumberColumn):
        values, is_blank = column.array, column.array != column.array
    else:
        values = column.moments().microseconds
        is_blank = values == NOT_A_TIME
    filled = np.flatnonzero(~is_blank)
    ends = [filled[values[filled].argmin()], filled[values[filled].argmax()]] if len(filled) else []
    return [*ends, int(is_blank.argmax())]


def sample_of(frame: Any, by: list[str], options: Options) -> Any:
    """The sample of several samples serves for all their rows."""
    rows = np.empty(0, np.intp)
    if len(frame):
        table = frame_table(frame, 0)
        try:
            table = selected(table, options)
        except DataError:  # No row of this part is chosen. Any other fault shows when the sample is read.
            table = frame_table(frame := kind_of(frame).take(frame, np.zeros(1, np.intp)), 0)
        drawn = np.random.default_rng(0).choice(table.rows, min(table.rows, SAMPLED_ROWS), replace=False)
        telling = [row for column in table.columns if column.name not in by for row in _telling_rows(column)]
        rows = table.lines.each(np.unique([*drawn, *telling])).astype(np.intp)
    return kind_of(frame).take(frame, rows)


def drafted(frame: Any, options: Options) -> Draft:
    table = frame_table(frame, 0)
    found = draft(lambda _: table, options)
    if not found.has_lines:
        raise DataError(
            "a table of groups needs a row for each unit or set of units, but this is a Nevada chart."
        )
    return found


def _cause(error: DataError) -> str:
    """The number of a row means nothing outside the part that it was read in."""
    return re.sub(rf"^row {error._line}[,:] ", "", str(error))


def settled_on(sample: Any, options: Options) -> Settled:
    """Raise `DataError` if the sample cannot be read even without its bad rows."""
    rows, first_error = np.arange(len(sample)), None
    while True:
        kept = kind_of(sample).take(sample, rows)
        try:
            found = drafted(kept, options)
            found.reading()
        except DataError as error:
            first_error = first_error or error
            if error._line is None or len(sample) - len(rows) > MOST_BAD_SHARE * len(sample):
                raise DataError(_cause(first_error)) from None
            rows = np.delete(rows, error._line)
        else:
            roles = {role: place for role, place in found.roles.items() if role in ROLES}
            return Settled(kept, {**roles, **options}, found.roles, found.notes)


def with_rows(found: Draft, size: int, order: Rows, starts: Rows, groups: Rows) -> Part:
    """`order` has those groups' rows in a frame of this size. A group goes if none of them was read."""
    data, lines = found.reading().data._within_first_day(), found.place.lines
    if found.origins is None and len(data) == size:
        return Part(groups, GroupedRows(data, order, starts))
    codes = np.full(size, len(groups), np.uint32)
    codes[order] = np.repeat(np.arange(len(groups), dtype=np.uint32), np.diff(starts))
    origins = np.arange(len(data)) if found.origins is None else found.origins
    order, starts = _core.group_rows(codes[lines.each(origins)], len(groups) + 1)
    return Part(groups[np.diff(starts[:-1]) > 0], GroupedRows(data, order, np.unique(starts[:-1])))


def parts_of(
    frame: Any, grouped: FrameGroups, settled: Settled, groups: Rows | None = None
) -> Iterator[Part]:
    """A bad row takes its group out, and the others are then read in two halves."""
    kind, first = kind_of(frame), len(settled.sample)
    if groups is None:
        own, order, starts, groups = frame, grouped.order, grouped.starts, np.arange(len(grouped.starts) - 1)
    else:
        rows, starts = chosen(grouped.order, grouped.starts, groups)
        own, order = kind.take(frame, rows), np.arange(len(rows))
    try:
        found = drafted(kind.joined([settled.sample, own]), settled.options)
        if found.roles != settled.roles:
            raise DataError(
                "the parts of the frame do not agree on what its columns mean. Name them, as in time= and "
                "event=."
            )
        part = with_rows(found, first + len(own), order + first, starts, groups)
    except DataError as error:
        if error._line is None or error._line < first:
            raise DataError(_cause(error)) from None
        bad = np.searchsorted(starts, np.argmax(order == error._line - first), side="right") - 1
        part = Part(groups[bad : bad + 1], None, f"this group has a row that cannot be read: {_cause(error)}")
        halves = np.array_split(np.delete(groups, bad), 2)
    else:
        halves = []
    yield part
    for half in halves:
        if len(half):
            yield from parts_of(frame, grouped, settled, half)
