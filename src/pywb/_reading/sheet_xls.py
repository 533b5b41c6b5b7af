"""A sheet of an xls workbook. calamine gives an error as an empty cell, so the sheet's records are read too.

The file is a compound document (Microsoft's MS-CFB), whose stream "Workbook" is a list of records (MS-XLS).
"""

import struct
from collections.abc import Iterator
from typing import Any

from pywb._reading.sheet import Sheet, cells_of, gathered

BEGIN, END, SHEET, FLAG_OR_ERROR, FORMULA = 0x0809, 0x000A, 0x0085, 0x0205, 0x0006
# The first byte of a formula's result, when its last two are FF FF.
IS_ERROR, IS_EMPTY_TEXT = 2, 3
# Numbers from this one up are marks, such as the end of a chain, and not sectors.
FIRST_MARK = 0xFFFFFFFA
SMALL_SECTOR, ENTRY = 64, 128


def _integers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(data: bytes, size: int, links: tuple[int, ...], sector: int) -> bytes:
    """The sectors from this one on. No chain is longer than the list of links, unless it is a loop."""
    pieces: list[bytes] = []
    while sector < len(links) and len(pieces) * size < len(data):
        pieces.append(data[sector * size : (sector + 1) * size])
        sector = links[sector]
    return b"".join(pieces)


def _workbook_stream(content: bytes) -> bytes:
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    directory, _, small_below, small_links, _, more = struct.unpack_from("<6I", content, 48)
    body, tables = content[size:], list(_integers(content[76:512]))
    while more < FIRST_MARK and len(tables) * size < len(body):
        *further, more = _integers(body[more * size : (more + 1) * size])
        tables += further
    links = _integers(b"".join(body[k * size : (k + 1) * size] for k in tables if k < FIRST_MARK))
    entries = _chain(body, size, links, directory)
    for at in range(0, len(entries), ENTRY):
        if entries[at : at + 64].decode("utf-16-le", "ignore").partition("\0")[0].casefold() in (
            "workbook",
            "book",
        ):
            first, length = struct.unpack_from("<2I", entries, at + 116)
            if length >= small_below:
                return _chain(body, size, links, first)[:length]
            # A short stream is kept in small sectors, inside the stream of the root entry.
            store = _chain(body, size, links, struct.unpack_from("<I", entries, 116)[0])
            return _chain(store, SMALL_SECTOR, _integers(_chain(body, size, links, small_links)), first)[
                :length
            ]
    raise ValueError("it has no workbook inside")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that begins here, which may have charts nested in it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<2H", stream, at)
        depth += (kind == BEGIN) - (kind == END)
        if depth == 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def load(book: Any, content: bytes, name: str) -> Sheet:
    stream = _workbook_stream(content)
    starts = [_integers(data)[0] for kind, data in _records(stream, 0) if kind == SHEET]
    faults, unsure = [], []
    for kind, data in _records(stream, starts[book.sheet_names.index(name)]):
        if kind not in (FLAG_OR_ERROR, FORMULA):
            continue
        row, column = struct.unpack_from("<2H", data)
        result = data[6] if kind == FORMULA and data[12:14] == b"\xff\xff" else None
        if result == IS_ERROR or (kind == FLAG_OR_ERROR and data[7]):
            faults.append((row + 1, column + 1))
        elif result == IS_EMPTY_TEXT:
            unsure.append(row + 1)
    source = cells_of(book, name, with_merges=True)
    sheet = gathered(source, faults)
    sheet.merges = [(a + 1, b + 1, c + 1, d + 1) for (a, b), (c, d) in source.merged_cell_ranges or ()]
    sheet.unsure_lines = unsure
    return sheet
