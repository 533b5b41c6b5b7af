"""Which suspensions are no longer installed."""

import numpy as np
from numpy.typing import NDArray

from pywb._reading import dates, events
from pywb._reading.columns import Column
from pywb._reading.place import quoted
from pywb._reading.rows import RowReader

REMOVAL = ("remov", "retire", "decommission", "scrap", "withdraw")
INSTALLED = {
    ("in", "service"),
    ("still", "in", "service"),
    ("installed",),
    ("still", "installed"),
    ("inservice",),
}


def _names_removal(column: Column) -> bool:
    return any(word.startswith(REMOVAL) for word in column.heading.words)


def _by_flags(rows: RowReader, column: Column) -> NDArray[np.bool_]:
    coded, is_inverted = column.coded(), _names_removal(column)
    meaning = {word: flag == is_inverted for word, flag in (events.FLAGS | {"f": False, "": False}).items()}
    meaning |= dict.fromkeys(events.REMOVED, True) | dict.fromkeys(
        [*events.SOUND, "in service", "installed"], False
    )
    words = list(map(events.code, coded.cells))
    for k in (k for k, word in enumerate(words) if word not in meaning):
        cause = f"{quoted(coded.cells[k])} does not say if the unit is in service. Write yes or no."
        raise rows.table.error(cause, column, coded.first_with(k))
    return coded.spread([meaning[word] for word in words], bool)


def _by_column(rows: RowReader) -> tuple[NDArray[np.bool_], Column] | None:
    layout = rows.layout
    if "in_service" in rows.options:
        column = rows.table.find(rows.options["in_service"], "in_service")
        return _by_flags(rows, column), column
    for column in layout.open():
        if not (_names_removal(column) or column.heading.words in INSTALLED):
            continue
        if _names_removal(column) and dates.holds_dates(column):
            layout.explained.add(column)
            return ~events.from_dates(rows.table, column).running, column
        if (found := events.codes(column)) and found - {""} and found <= events.FLAGS.keys() | {"f", ""}:
            layout.explained.add(column)
            return _by_flags(rows, column), column
    return None


def removed_rows(rows: RowReader) -> tuple[NDArray[np.bool_], Column] | None:
    """Return the rows of the table that are marked as removed, and the column that says so."""
    if (rows.fates is not None or "in_service" in rows.options) and (found := _by_column(rows)):
        return found
    for role in rows.roles.keys() & {"event", "censored"}:
        coded = rows.roles[role].few
        if coded and any(marks := [events.code(cell) in events.REMOVED for cell in coded.cells]):
            return coded.spread(marks, bool), rows.roles[role]
    # Without such a sign, an end may be only the date on which the unit was last seen.
    if rows.ended_early is not None and (rows.has_open_ends or _names_removal(rows.roles["end"])):
        return rows.ended_early, rows.roles["end"]
    return None
