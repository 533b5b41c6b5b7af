"""The sheets of an ods workbook.

calamine reports neither its errors nor its merged cells, so the XML is read too.
"""

import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from pywb._reading.sheet import ALWAYS_AFFORDABLE, Range, Sheet, cells_of, gathered, is_affordable, repacked

# A run of more empty rows than this is cut to one before calamine fills them in.
LONGEST_GAP = 100


@dataclass
class _Marks:
    """What one sheet has beyond its values."""

    faults: list[tuple[int, int]] = field(default_factory=list)
    merges: list[Range] = field(default_factory=list)
    lines: list[int] = field(
        default_factory=list
    )  # The number of each row that is left, up to the last filled.
    filled: int = 0
    widest: int = 0


class _Scan:
    def __init__(self, text: bytes) -> None:
        self.sheets: dict[str, _Marks] = {}
        self.gaps: list[int] = []  # Where the tag of each long run of empty rows starts.
        self._marks, self._empty_lines = _Marks(), list[range]()
        self._line = self._place = self._repeats = self._row_start = 0
        self._is_filled = False
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.Parse(text, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._marks = self.sheets.setdefault(attributes.get("table:name", ""), _Marks())
            self._line, self._empty_lines = 1, []
        elif tag == "table:table-row":
            self._place, self._is_filled, self._row_start = 1, False, self._parser.CurrentByteIndex
            self._repeats = int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._add_cell(attributes)

    def _add_cell(self, attributes: dict[str, str]) -> None:
        marks, line, place = self._marks, self._line, self._place
        repeats = int(attributes.get("table:number-columns-repeated", 1))
        self._place += repeats
        has_value, has_formula = "office:value-type" in attributes, "table:formula" in attributes
        if has_value or has_formula:
            self._is_filled, marks.widest = True, max(marks.widest, self._place - 1)
            marks.filled += 1
            if not is_affordable(len(marks.lines) + self._repeats, marks.widest, marks.filled):
                raise ValueError("its cells are scattered over too many rows and columns")
        if attributes.get("calcext:value-type") == "error" or (has_formula and not has_value):
            if len(marks.faults) + self._repeats * repeats > ALWAYS_AFFORDABLE:
                raise ValueError("its formulas were never calculated")
            marks.faults += [(line + i, place + k) for i in range(self._repeats) for k in range(repeats)]
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            marks.merges.append((line, place, line + down - 1, place + across - 1))

    def _end(self, tag: str) -> None:
        if tag != "table:table-row":
            return
        is_gap = not self._is_filled and self._repeats > LONGEST_GAP
        if is_gap:
            self.gaps.append(self._row_start)
        self._empty_lines.append(range(self._line, self._line + (1 if is_gap else self._repeats)))
        if self._is_filled:
            self._marks.lines += [line for run in self._empty_lines for line in run]
            self._empty_lines = []
        self._line += self._repeats


def _without_gaps(text: bytes, gaps: list[int]) -> bytes:
    pieces, done = [], 0
    for start in gaps:
        first = text.index(b"table:number-rows-repeated=", start) + len(b'table:number-rows-repeated="')
        pieces += [text[done:first], b"1"]
        done = text.index(text[first - 1 : first], first)
    return b"".join([*pieces, text[done:]])


def prepare(archive: zipfile.ZipFile, opened: Callable[[bytes], Any]) -> tuple[Any, Callable[[str], Sheet]]:
    """calamine's workbook, which reads all its sheets at once, and a function that loads one by its name."""
    text = archive.read("content.xml")
    scan = _Scan(text)
    book = opened(repacked(archive, "content.xml", _without_gaps(text, scan.gaps)))

    def load(name: str) -> Sheet:
        marks = scan.sheets.get(name, _Marks())
        sheet = gathered(cells_of(book, name), marks.faults, marks.lines)
        sheet.merges = marks.merges
        return sheet

    return book, load
