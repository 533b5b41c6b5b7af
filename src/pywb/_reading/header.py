"""Finds the header among the first rows of a file or a sheet, and what is above and just below it."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pywb import _core
from pywb._errors import DataError
from pywb._reading import events
from pywb._reading.columns import Column, is_number
from pywb._reading.dates import is_date
from pywb._reading.names import AGES, is_unit, role_of
from pywb._reading.options import ROLES
from pywb._reading.periods import is_chart_header, is_header_of_ages
from pywb._reading.place import error_at, quoted
from pywb._reading.questions import Options
from pywb._reading.table import Lines, Table
from pywb._text import counted

# The header is looked for in this many rows that are not empty, and in this many of their cells.
HEAD, WIDEST = 200, 300
# That of a Nevada chart, whose names look like data, is looked for in this many.
CHART_HEAD = 12
MISSING = frozenset({"na", "n/a", "nan", "null", "none", "?", "-", "inf"})
RULE = re.compile(r"[-=_+|:~* ]*(?:---|===|___|\*\*\*)[-=_+|:~* ]*|```\w* *")
LONGEST_RULE = 2000


class Record(NamedTuple):
    line: int
    start: int  # Where it is in its source: a byte of a file, or a row of a sheet.
    cells: list[Any]


def _filled(cells: Sequence[Any]) -> list[int]:
    return [k for k, cell in enumerate(cells) if cell != ""]


def _is_value(cell: Any) -> bool:
    return not isinstance(cell, str) or is_number(cell) or is_date(cell)


def has_values(cells: Sequence[Any]) -> bool:
    return any(map(_is_value, cells))


def is_rule(cells: Sequence[Any]) -> bool:
    """Whether the row is only a line of dashes, drawn around a header or a table, or a Markdown fence."""
    texts = [cell for cell in cells if cell != ""]
    return all(isinstance(text, str) and len(text) < LONGEST_RULE for text in texts) and all(
        map(RULE.fullmatch, texts)
    )


def _could_be_data(cell: Any) -> bool:
    return (
        not isinstance(cell, str)
        or cell[:1].isdigit()
        or events.code(cell) in MISSING
        or cell in MISSING
        or (cell.startswith("#") and cell.isupper())
    )


def _is_units(cells: Sequence[Any]) -> bool:
    if has_values(cells):
        return False
    filled = [cell for cell in cells if cell]
    is_bracketed = any(cell[0] in "([" and cell[-1] in ")]" for cell in filled)
    return any(map(is_unit, filled)) or is_bracketed or (len(cells) > 1 and set(filled) == {"-"})


def _is_like(cells: Sequence[Any], row: Sequence[Any]) -> bool:
    """Whether a line above the header could be a row of the data below it."""
    pairs = [(a, b) for a, b in zip(cells, row, strict=False) if a != "" and b != ""]
    is_as_long = _filled(cells)[-1] < len(row) and len(cells) > _filled(row)[-1]
    return is_as_long and has_values(cells) and all(is_number(a) == is_number(b) for a, b in pairs)


def _find(rows: list[list[Any]], wanted: set[str]) -> tuple[int, bool]:
    """The index of the header, or else of the first row of data; and whether it is a header."""
    for k, (cells, below) in enumerate(itertools.pairwise(rows[:CHART_HEAD])):
        if is_chart_header(cells, below) or is_header_of_ages(cells):
            return k, True
    valued = list(map(has_values, rows))

    def score(cells: list[Any]) -> int:
        names = [cell for cell in cells if isinstance(cell, str) and cell]
        if 2 * sum(map(is_number, cells)) >= len(names):
            return 0
        roles = ["time" if name.casefold() in wanted else role_of(name) for name in names]
        return sum(map(bool, roles)) if AGES.intersection(roles) else 0

    def can_head(k: int) -> bool:
        """Prose is no header, since the rows below are wider; nor is a header with data above it."""
        below = next((rows[j] for j in range(k + 1, len(rows)) if valued[j]), None)
        if below is None:
            return not any(is_number(cells[_filled(cells)[0]]) for cells in rows[:k])
        starts_as_data = [cells for cells in rows[:k] if is_number(cells[_filled(cells)[0]])]
        return _filled(below)[-1] < len(rows[k]) and not any(
            _is_like(cells, below) for cells in starts_as_data
        )

    scores = [score(cells) for cells in rows]
    for k in sorted(range(len(rows)), key=lambda k: -scores[k]):
        if not scores[k]:
            break
        # A row of data can hold a word such as "hours" too, but then so do the rows below it.
        is_repeated = valued[k] and k + 1 < len(rows) and scores[k + 1] and valued[k + 1]
        # So can a row of a log, whose event is "start" or "end".
        is_event = AGES.intersection(role_of(str(cell)) for cell in rows[k]) <= {"start", "end"}
        is_alike = _is_value if is_event else is_date
        for beside in [*rows[max(k - 1, 0) : k], *rows[k + 1 : k + 2]]:
            is_repeated = is_repeated or any(
                is_alike(a) and is_alike(b) for a, b in zip(rows[k], beside, strict=False)
            )
        if not is_repeated and can_head(k):
            return k, True
    # A line of a title may hold a value too, as in "Operator, 5", but not in its first cell.
    first = next(
        (k for k, cells in enumerate(rows) if all(valued[k : k + 3]) or is_number(cells[_filled(cells)[0]])),
        len(rows),
    )
    # Lines of a title can look like data, as a station's number and position do. A row of names ends them.
    for k in range(first + 1, len(rows) - 1):
        names = [rows[k][j] for j in _filled(rows[k])]
        is_names = not valued[k] and len(names) > 1 and not any(map(_could_be_data, names))
        is_as_wide = valued[k + 1] and len(_filled(rows[k + 1])) == len(names)
        if is_names and is_as_wide and not any(_is_like(cells, rows[k + 1]) for cells in rows[:k]):
            return k, True
    while first > 0 and (
        valued[first - 1]
        or all(_could_be_data(c) or events.code(c) in ("", "f", "s") for c in rows[first - 1])
    ):
        first -= 1
    if first == len(rows):
        return 0, True
    if first > 1 and _is_units(rows[first - 1]) and len(rows[first - 2]) == len(rows[first - 1]) > 1:
        return first - 2, True
    named = first > 0 and (len(_filled(rows[first - 1])) > 1 or len(_filled(rows[first])) == 1)
    return first - named, named


@dataclass
class Header:
    path: str
    unit: str  # "line" or "row"
    record: Record | None  # None if the columns have no names.
    first_row: Record
    names: list[str]
    title: list[Record]
    units: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def least_cells(self) -> int:
        """A short row is filled out with empty cells, unless that would quietly make a unit a survivor."""
        roles = list(map(role_of, self.names[: max(_filled(self.names), default=-1) + 1]))
        is_ragged = sum(role in ("failures", "suspensions", "event", "censored") for role in roles) > 1
        return len(roles) if roles[-1:] in (["upper"], ["cutoff"]) and not is_ragged else 0

    def spread(self, places: list[int]) -> None:
        """Puts the names and units at these places, for a sheet whose rows hold only some of its columns."""
        for texts in (self.names, self.units):
            by_place = dict(zip(places, texts, strict=False))
            texts[:] = [by_place.get(place, "") for place in range(1, max(by_place, default=0) + 1)]

    def table(self, columns: list[Column], rows: int, lines: Lines) -> Table:
        """Drops the wholly empty columns that spreadsheets leave. One with no name is called by its place."""
        line = self.record.line if self.record else None
        kept = [column for column in columns if column.name or column.sample]
        legends = self._legends()
        for column in kept:
            column.is_named = bool(column.name)
            column.name = column.name or str(column.place)
            column.legend = legends.get(column.name.casefold(), "")
            unit = self.units[column.place - 1].strip("()[] ") if column.place <= len(self.units) else ""
            column.unit = "" if unit.casefold().rstrip("s:") in ("-", "unit") else unit
        table = Table(
            self.path, kept, rows, lines, line, self.unit, bool(self.record), notes=list(self.notes)
        )
        table.title = " ".join(str(cell) for record in self.title for cell in record.cells[:WIDEST])
        last_named = max(_filled(self.names), default=_core.max_columns) + 1
        for column in kept:
            if column.place > last_named and all(map(is_number, column.sample)):
                raise table.error(
                    "it holds numbers but has no name. Name it; or if they belong to the cell before, put "
                    "quotes round that.",
                    column,
                )
        return table

    def _legends(self) -> dict[str, str]:
        """What lines such as "X = 1 if it failed" say of each column."""
        texts = (" ".join(map(str, record.cells[:WIDEST])).strip("# ") for record in self.title)
        found = (re.match(r"([^=:]{1,40}?) ?[=:] (.{1,200})", text) for text in texts)
        return {match[1].casefold(): match[2] for match in found if match}


def too_wide(path: str, line: int, unit: str) -> DataError:
    cause = f"the row has over {_core.max_columns:,} cells. Put each unit on a row of its own."
    return error_at(path, cause, line=line, unit=unit)


def find_header(path: str, head: list[Record], options: Options, unit: str) -> Header:
    """`head` has the first rows that are not empty."""
    for record in head:
        if len(record.cells) > _core.max_columns and record.cells[-1] != "":
            raise too_wide(path, record.line, unit)
    records = [record for record in head if not is_rule(record.cells)]
    if not records:
        raise error_at(path, 'there is nothing in it. It needs data, under a header such as "time,event".')
    wanted = {
        str(options[role]).casefold() for role in ROLES if role in options and not is_number(options[role])
    }
    rows = [record.cells[: _filled(record.cells)[0] + WIDEST] for record in records]
    at, named = _find(rows, wanted)
    title, body = records[:at], records[at + named :]
    notes = [f"skipped {counted(options['skip'], unit)}, as asked"] if options.get("skip") else []
    if title:
        notes.append(f"skipped {counted(at, unit)} of title, from {quoted(rows[0][_filled(rows[0])[0]])}")
    units = []
    if named and body and _is_units(body[0].cells):
        notes.append(f"skipped the units on {unit} {body[0].line}")
        units = body.pop(0).cells
        # A logger adds a row that says how each column was sampled.
        if len(body) > 1 and not has_values(body[0].cells) and not any(map(_could_be_data, body[0].cells)):
            notes.append(f"skipped the words on {unit} {body.pop(0).line}")
    if not body:
        raise error_at(path, "there are no rows of data below the header.", line=records[at].line, unit=unit)
    names = [str(cell).removeprefix("#").strip() or str(cell) for cell in records[at].cells] if named else []
    if named and re.match(r"# ?of\b", str(records[at].cells[0])):
        names[0] = records[at].cells[0]
    # A mark of a comment can only start the line. Further on it means "number", as in "# Failed".
    names[1:] = map(str, records[at].cells[1:]) if named else []
    return Header(path, unit, records[at] if named else None, body[0], names, title, units, notes)
