"""A sheet of an xlsx, xls or ods workbook as a table. python-calamine reads the cells."""

import contextlib
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from datetime import time, timedelta
from typing import Any

import numpy as np

from pywb._errors import DataError
from pywb._extras import optional
from pywb._reading import sheet_ods, sheet_xls, sheet_xlsx
from pywb._reading.columns import FAULTY, Column, column_of, is_number
from pywb._reading.header import HEAD, Record, find_header, has_values, is_rule
from pywb._reading.names import AGES, heading
from pywb._reading.place import error_at, quoted
from pywb._reading.questions import Choice, Doubt, Options, Question
from pywb._reading.sheet import Sheet
from pywb._reading.table import TYPABLE, Lines, Table
from pywb._text import counted

# The names of sheets that describe a workbook.
ABOUT = re.compile(
    r"read ?_?me|notes?|info(rmation)?|about|instructions?|cover|legend|key|meta ?data|description"
)
SECONDS = {"days": 86400, "hours": 3600, "minutes": 60, "seconds": 1}
UNIT_WORDS = {
    "hours": "h hr hrs hour hours",
    "minutes": "min mins minute minutes",
    "seconds": "s sec secs seconds",
}


class Workbook:
    def __init__(self, path: str, content: bytes, largest: int) -> None:
        """`largest` is the most bytes that it may have once unpacked."""
        self.path = path
        calamine = optional("python_calamine", "Reading a workbook")

        def opened(data: bytes) -> Any:
            return calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))

        with self._reading():
            self._load: Callable[[str], Sheet]
            if not content.startswith(b"PK"):
                self._book = opened(content)
                self._load = lambda name: sheet_xls.load(self._book, content, name)
            else:
                archive = zipfile.ZipFile(io.BytesIO(content))
                if sum(member.file_size for member in archive.infolist()) > largest:
                    raise error_at(
                        path, f"unpacked, the workbook is over the limit of {largest // 2**30} GiB."
                    )
                if "content.xml" in archive.namelist():
                    self._book, self._load = sheet_ods.prepare(archive, opened)
                else:
                    self._book = opened(content)
                    self._load = lambda name: sheet_xlsx.load(self._book, archive, name, opened)
        self._sheets: dict[str, Sheet] = {}

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (DataError, MemoryError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in calamine is not an Exception.
            cause = f"this is not a workbook that can be read ({error}). Save it again as xlsx or CSV."
            raise error_at(self.path, cause) from None

    def _sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            with self._reading():
                self._sheets[name] = self._load(name)
        return self._sheets[name]

    def _choose(self, which: Any) -> tuple[str, list[str]]:
        """The sheet, and the others with something in them that were passed over."""
        sheets = [sheet for sheet in self._book.sheets_metadata if str(sheet.typ).endswith("WorkSheet")]
        names: list[str] = self._book.sheet_names
        if which is not None:
            chosen = [name for name in names if name == str(which)] or [
                name for k, name in enumerate(names, 1) if str(which).casefold() in (name.casefold(), str(k))
            ]
            if len(chosen) != 1:
                cause = f"there is no sheet {quoted(which)}. The sheets are {', '.join(map(quoted, names))}."
                raise error_at(self.path, cause)
            return chosen[0], []
        if not sheets:
            raise error_at(self.path, "it has no sheets.")
        filled = [sheet.name for sheet in sheets if self._sheet(sheet.name).rows]
        hidden = {sheet.name for sheet in sheets if not str(sheet.visible).endswith(".Visible")}
        chosen = filled or [sheets[0].name]
        for is_likely in (
            lambda name: any(has_values(list(map(_cell, cells))) for cells in self._sheet(name).rows[:HEAD]),
            lambda name: not ABOUT.fullmatch(name.strip().casefold()),
            lambda name: name not in hidden,
        ):
            chosen = list(filter(is_likely, chosen)) or chosen
        if len(chosen) > 1:
            keys = [name if TYPABLE.fullmatch(name) else names.index(name) + 1 for name in chosen]
            cause = f"several sheets hold data: {', '.join(map(quoted, chosen))}."
            raise Question(str(error_at(self.path, cause)), [Choice({"sheet": key}) for key in keys])
        return chosen[0], [name for name in filled if name != chosen[0]]

    def table(self, options: Options) -> Table:
        name, passed_over = self._choose(options.get("sheet"))
        sheet, path = self._sheet(name), f"{self.path}, sheet {quoted(name)}"
        first = int(np.searchsorted(sheet.lines, options.get("skip", 0), side="right"))
        head = [
            Record(sheet.lines[k], k, list(map(_cell, sheet.rows[k])))
            for k in range(first, min(first + HEAD, len(sheet.rows)))
        ]
        header = find_header(path, head, options, "row")
        body = slice(header.first_row.start, len(sheet.rows) - is_rule(list(map(_cell, sheet.rows[-1]))))
        lines, cells = np.array(sheet.lines[body]), list(map(list, zip(*sheet.rows[body], strict=True)))
        merged = _fill_merged(sheet, lines, cells)
        columns = []
        for k, items in enumerate(cells):
            title = header.names[k] if header.names else ""
            if title or items.count("") < len(items):
                columns.append(_column(title, sheet.places[k], items, header.notes))
                columns[-1].is_merged = k in merged
        header.spread(sheet.places)
        table = header.table(columns, len(lines), Lines.of(lines))
        table.may_group_by_points = True  # A number that was stored as text was typed in some other locale.
        table.notes.insert(0, f"the sheet is {quoted(name)}")
        if passed_over:
            table.notes.insert(1, f"passed over {', '.join(map(quoted, passed_over))}, as hidden or not data")
        if gaps := int(lines[-1] - lines[0]) + 1 - len(lines):
            table.notes.append(f"skipped {counted(gaps, 'empty row')} among the data")
        if merged:
            table.notes.append("a merged cell's value is used in each row that it covers")
        if any(line >= lines[0] for line in sheet.unsure_lines):
            text = (
                "some formulas hold empty text, and are read as empty cells. If the workbook was written "
                "by a program and never opened, they were never calculated: open it, and save it."
            )
            table.doubts.append(Doubt(text))
        return table


def _cell(value: Any) -> Any:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return value.strip() if isinstance(value, str) else value


def _fill_merged(sheet: Sheet, lines: Any, cells: list[list[Any]]) -> set[int]:
    """Gives every cell of a merged range its value.

    Returns the columns in which a range covers several rows.
    """
    merged = set()
    for top, left, bottom, right in sheet.merges:
        first, end = np.searchsorted(lines, [top, bottom + 1]).tolist()
        start, stop = np.searchsorted(sheet.places, [left, right + 1]).tolist()
        if first == end or start == stop or (lines[first], sheet.places[start]) != (top, left):
            continue
        value = cells[start][first]
        # Text is merged across columns only to make room for it.
        for k in range(start, stop if is_number(value) or value == FAULTY else start + 1):
            cells[k][first:end] = [value] * (end - first)
            if end - first > 1 and value != "":
                merged.add(k)
    return merged


def _column(name: str, place: int, items: list[Any], notes: list[str]) -> Column:
    """Durations become numbers, in the unit that the name gives. Excel shows one under a day as a time."""
    types, words = set(map(type, items)), heading(name)
    if timedelta in types or (time in types and words.role in AGES):
        named = {*words.words, *words.unit.split()}
        unit = next((unit for unit, known in UNIT_WORDS.items() if named & set(known.split())), "days")
        notes.append(f"the durations in {quoted(name or place)} are in {unit}")
        items = [
            _seconds(item) / SECONDS[unit] if isinstance(item, time | timedelta) else item for item in items
        ]
    elif time in types:
        items = [str(item) if isinstance(item, time) else item for item in items]
    return column_of(name, place, items, _cell)


def _seconds(duration: time | timedelta) -> float:
    if isinstance(duration, timedelta):
        return duration.total_seconds()
    return 3600 * duration.hour + 60 * duration.minute + duration.second + duration.microsecond / 1e6
