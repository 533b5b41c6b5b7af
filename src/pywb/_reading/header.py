"""From rows of cells to a table: finds the header, and what is above and below it."""

import itertools
from array import array
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from pywb._reading import events
from pywb._reading.dates import is_date
from pywb._reading.names import is_unit, role_of
from pywb._reading.numbers import is_number
from pywb._reading.options import ROLES, option
from pywb._reading.place import error_at, quoted
from pywb._reading.table import Column, Table
from pywb._text import counted

# A line's number and its cells.
Record: TypeAlias = tuple[int, list[Any]]

# The header is looked for in this many rows that are not empty.
HEAD = 100
AGES = frozenset({"time", "lower", "upper", "start", "end", "failures", "suspensions"})
MISSING = frozenset({"na", "n/a", "nan", "null", "none", "?", "-", "inf"})


def _filled(cells: list[Any]) -> list[int]:
    return [k for k, cell in enumerate(cells) if cell != ""]


def has_values(cells: list[Any]) -> bool:
    return any(is_number(cell) or is_date(cell) or not isinstance(cell, str) for cell in cells)


def _could_be_data(cell: Any) -> bool:
    text = events.code(cell)
    return (
        not isinstance(cell, str)
        or cell[:1].isdigit()
        or text in MISSING
        or cell in MISSING
        or (cell.startswith("#") and cell.isupper())
    )


def _find_header(head: list[Record], wanted: set[str]) -> tuple[int, bool]:
    """The index of the header, or else of the first row of data; and whether it is a header."""

    def score(cells: list[Any]) -> int:
        names = [cell for cell in cells if isinstance(cell, str) and cell]
        roles = ["time" if name.casefold() in wanted else role_of(name) for name in names]
        return (
            0
            if not AGES.intersection(roles) or 2 * sum(map(is_number, cells)) >= len(names)
            else sum(map(bool, roles))
        )

    # A line of a title may hold a value too, as in "Operator, 5", but not in its first cell.
    valued = [has_values(cells) for _, cells in head]
    first = next((k for k in range(len(head)) if all(valued[k : k + 3])), len(head))
    scores = [score(cells) for _, cells in head]
    best = max(range(len(head)), key=lambda k: (scores[k], -k))
    if scores[best] and not any(is_number(cells[_filled(cells)[0]]) for _, cells in head[:best]):
        return best, True
    first = min(
        first, next((k for k, (_, cells) in enumerate(head) if is_number(cells[_filled(cells)[0]])), first)
    )
    while first > 0 and (
        valued[first - 1]
        or all(_could_be_data(c) or events.code(c) in ("", "f", "s") for c in head[first - 1][1])
    ):
        first -= 1
    if first == len(head):
        return 0, True
    named = first > 0 and (len(_filled(head[first - 1][1])) > 1 or len(_filled(head[first][1])) == 1)
    return first - named, named


def to_table(
    path: str, records: Iterable[Record], options: dict[str, Any], separator: str = "", unit: str = "line"
) -> Table:
    rows: Iterator[Record] = (record for record in records if any(cell != "" for cell in record[1]))
    head = list(itertools.islice(rows, HEAD))
    if not head:
        raise error_at(path, 'there is nothing in it. It needs data, under a header such as "time,event".')
    at, named = _find_header(
        head,
        {
            str(options[role]).casefold()
            for role in ROLES
            if role in options and not str(options[role]).isdigit()
        },
    )
    table = Table(path, [], lines := array("q"), head[at][0] if named else None, unit, named, separator)
    if at:
        table.notes.append(
            f"skipped {counted(at, unit)} of title, from {quoted(head[0][1][_filled(head[0][1])[0]])}"
        )
    names, body = (
        ([str(cell).removeprefix("#").strip() or str(cell) for cell in head[at][1]], head[at + 1 :])
        if named
        else ([], head[at:])
    )
    if named and body and not has_values(body[0][1]) and any(map(is_unit, body[0][1])):
        table.notes.append(f"skipped the units on {unit} {body.pop(0)[0]}")
    columns: list[list[Any]] = [[] for _ in names]
    needed = max(_filled(names), default=-1) + 1
    ragged = sum(role_of(name) in ("failures", "suspensions", "event", "censored") for name in names) > 1
    for line, cells in itertools.chain(body, rows):
        if len(cells) != len(columns):
            if len(cells) < needed and not ragged and role_of(names[needed - 1]) in ("upper", "cutoff"):
                raise error_at(
                    path,
                    (
                        f"the row ends before the column {quoted(names[needed - 1])}. Give it a cell, even "
                        "an empty one."
                    ),
                    line=line,
                )
            if named and len(cells) > len(columns) and _filled(cells)[-1] >= len(columns):
                cause = (
                    f"the row has {counted(len(cells), 'cell')}, but the header on {unit} "
                    f"{table.header_line} has {len(columns)}."
                )
                raise error_at(
                    path,
                    (
                        f"{cause} Put quotes round a cell that holds the separator, or give "
                        f"{option('separator')}."
                    ),
                    line=line,
                    unit=unit,
                )
            columns += [[""] * len(lines) for _ in range(_filled(cells)[-1] + 1 - len(columns))]
            cells = cells + [""] * (len(columns) - len(cells))
        for column, cell in zip(columns, cells, strict=False):
            column.append(cell)
        lines.append(line)
    if not lines:
        raise table.error("there are no rows of data below the header.")
    table.columns = _named_columns(table, names, columns)
    return table


def _named_columns(table: Table, names: list[str], columns: list[list[Any]]) -> list[Column]:
    """Drop the wholly empty columns that spreadsheets leave. One with no name is called by its place."""
    kept: dict[str, Column] = {}
    for place, (name, cells) in enumerate(itertools.zip_longest(names, columns, fillvalue=""), start=1):
        if not name and not any(cell != "" for cell in cells):
            continue
        column = Column(str(name or place), place, cells)
        if (
            not name
            and table.named
            and place > 1
            and all(cell == "" or is_number(cell) for cell in cells)
            and place > max(_filled(names))
        ):
            raise table.error(
                (
                    "it holds numbers but has no name. Name it; or if they belong to the cell before, "
                    "put quotes round that."
                ),
                column,
            )
        if kept.setdefault(column.name.casefold(), column) is not column:
            raise table.error("two columns have this name. Rename or delete one.", column)
    return list(kept.values())
