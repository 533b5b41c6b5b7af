"""A sheet of an xlsx workbook.

calamine gives an error or an uncalculated formula as empty, so the XML is read too.
"""

import functools
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from typing import Any
from xml.etree import ElementTree

from pywb._reading.sheet import ALWAYS_AFFORDABLE, Range, Sheet, cells_of, gathered, is_affordable, repacked

TAG = rb"<(?:\w+:)?"
ADDRESS = re.compile(rb"(" + TAG + rb'c\b[^>]*?\br=")([A-Z]{1,3})(\d+)"')
ROW = re.compile(rb"(" + TAG + rb'row\b[^>]*?\br=")(\d+)"')
ERROR = re.compile(TAG + rb'c\b([^>]*\bt="e"[^>]*)>')
# The attributes of a cell that has a formula, those of the formula, and what follows it in the cell.
FORMULA = re.compile(
    TAG
    + rb"c\b([^>]*)(?<!/)>\s*"
    + TAG
    + rb"f\b([^>]*?)(?:/>|>[^<]*</(?:\w+:)?f>)\s*("
    + TAG
    + rb"(?:v|is)\b[^<]*)?"
)
MERGE = re.compile(TAG + rb'mergeCell\b[^>]*?\bref="([^"]*)"')
DIMENSION = re.compile(TAG + rb"dimension\b[^>]*>")


@functools.cache
def _place(letters: bytes) -> int:
    return sum((letter - 64) * 26**k for k, letter in enumerate(letters[::-1]))


def _letters(place: int) -> bytes:
    return _letters((place - 1) // 26) + bytes([65 + (place - 1) % 26]) if place else b""


def _range(reference: bytes) -> Range:
    corners = re.findall(rb"([A-Z]{1,3})\$?(\d+)", reference)
    return int(corners[0][1]), _place(corners[0][0]), int(corners[-1][1]), _place(corners[-1][0])


def _attribute(attributes: bytes, name: bytes) -> bytes:
    found = re.search(rb"\b" + name + rb'="([^"]*)"', attributes)
    return found[1] if found else b""


def _member(archive: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
    sheet = next(item for item in sheets if item.get("name") == name)
    key = next(value for attribute, value in sheet.items() if attribute.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.get("Target", "") for link in links if link.get("Id") == key)
    return posixpath.normpath(posixpath.join("/xl", target))[1:]


def _faulty_ranges(text: bytes, awaits_calculation: bool) -> Iterator[bytes]:
    if b't="e"' in text:
        yield from (_attribute(cell[1], b"r") for cell in ERROR.finditer(text))
    if not re.search(rb"[<:]f[ >/]", text):
        return
    formulas = [
        (cell, formula, rest.partition(b">")[2].strip() if rest else None)
        for cell, formula, rest in FORMULA.findall(text)
    ]
    # XlsxWriter stores 0 for every result unless it is told one, and asks for a calculation on opening.
    has_placeholders = awaits_calculation and all(value in (b"0", b"", None) for _, _, value in formulas)
    for cell, formula, value in formulas:
        # A formula whose result is empty text has a type that says so, and is truly blank.
        is_text = _attribute(cell, b"t") in (b"str", b"inlineStr") and value is not None
        if (not value and not is_text) or (value == b"0" and has_placeholders):
            is_array = _attribute(formula, b"t") == b"array"
            yield (is_array and _attribute(formula, b"ref")) or _attribute(cell, b"r")


def _faults(text: bytes, awaits_calculation: bool) -> Iterator[tuple[int, int]]:
    budget = ALWAYS_AFFORDABLE + len(text)
    for reference in _faulty_ranges(text, awaits_calculation):
        if not reference:
            raise ValueError("a cell holds an error, or a formula that was never calculated")
        top, left, bottom, right = _range(reference)
        if (budget := budget - (bottom - top + 1) * (right - left + 1)) < 0:
            raise ValueError("its formulas were never calculated")
        yield from ((line, place) for line in range(top, bottom + 1) for place in range(left, right + 1))


def _compacted(text: bytes) -> tuple[bytes, list[int], list[int]] | None:
    """The sheet without its unused rows and columns, and the numbers of those kept.

    None if there is no need.
    """
    letters, lines = set(), set()
    for _, column, line in (addresses := ADDRESS.findall(text)):
        letters.add(column)
        lines.add(line)
    places, numbers = sorted(map(_place, letters)), sorted(map(int, lines))
    if not places or is_affordable(numbers[-1] - numbers[0] + 1, places[-1] - places[0] + 1, len(addresses)):
        return None
    if not is_affordable(len(numbers), len(places), len(addresses)):
        raise ValueError("its cells are scattered over too many rows and columns")
    new_place = {place: _letters(k) for k, place in enumerate(places, 1)}
    new_line = {line: k for k, line in enumerate(numbers, 1)}
    text = ADDRESS.sub(lambda at: b'%b%b%d"' % (at[1], new_place[_place(at[2])], new_line[int(at[3])]), text)
    text = ROW.sub(lambda at: b'%b%d"' % (at[1], new_line.get(int(at[2]), 1)), text)
    return DIMENSION.sub(b"", text), numbers, places


def load(book: Any, archive: zipfile.ZipFile, name: str, opened: Callable[[bytes], Any]) -> Sheet:
    if "xl/workbook.xml" not in archive.namelist():  # xlsb
        return gathered(cells_of(book, name), [])
    member = _member(archive, name)
    text = archive.read(member)
    faults = _faults(text, bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))))
    if compacted := _compacted(text):
        short, lines, places = compacted
        sheet = gathered(cells_of(opened(repacked(archive, member, short)), name), faults, lines, places)
    else:
        sheet = gathered(cells_of(book, name), faults)
    sheet.merges = list(map(_range, MERGE.findall(text))) if b"mergeCell" in text else []
    return sheet
