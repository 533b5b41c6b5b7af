"""The text of a CSV file, split into named columns. Nothing here knows what the columns mean."""

import csv
import os
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TextIO

from pywb._reading.place import error_at, quoted

LARGEST_FILE = 4 * 2**30
# No row of life data comes near this. It bounds what is held of a file that has no line ends.
LONGEST_LINE = 2**20


@dataclass(frozen=True)
class Column:
    """A column's name as the header spells it, and its cells without surrounding spaces."""

    name: str
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """Columns of equal length, and the line of the file on which each row starts."""

    path: str
    header_line: int
    columns: list[Column]
    lines: Sequence[int]


def read_table(path: str) -> Table:
    """Read a UTF-8, comma-separated file that has a header row and at least one row below it."""
    # Undecodable bytes are let through, so that the error can name the line that holds them.
    with open(path, encoding="utf-8-sig", errors="surrogateescape", newline="") as file:
        if os.fstat(file.fileno()).st_size > LARGEST_FILE:
            raise error_at(
                path,
                f"the file is over the limit of {LARGEST_FILE // 2**30} GiB. "
                'Merge equal rows with a "count" column.',
            )
        return _gather(path, _records(path, file))


def _text_lines(path: str, file: TextIO) -> Iterator[str]:
    for line, text in enumerate(iter(lambda: file.readline(LONGEST_LINE + 1), ""), start=1):
        if "\0" in text or not (text.isascii() or _is_decoded(text)):
            raise error_at(path, 'this is not UTF-8 text. Save the file as "CSV UTF-8".', line=line)
        if len(text) > LONGEST_LINE:
            raise error_at(path, f"the line is longer than {LONGEST_LINE:,} characters.", line=line)
        yield text


def _is_decoded(text: str) -> bool:
    try:
        text.encode()
    except UnicodeEncodeError:
        return False
    return True


def _records(path: str, file: TextIO) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(_text_lines(path, file), skipinitialspace=True, strict=True)
    line = 1
    try:
        for record in reader:
            yield line, record
            line = reader.line_num + 1
    except csv.Error as error:
        cause = f"this is not valid CSV ({error}). Close every quote, and separate cells with commas."
        raise error_at(path, cause, line=line) from None


def _is_blank(record: list[str]) -> bool:
    return not any(map(str.strip, record))


def _gather(path: str, records: Iterator[tuple[int, list[str]]]) -> Table:
    header_line, header = next(((line, cells) for line, cells in records if not _is_blank(cells)), (0, []))
    if not header:
        raise error_at(path, 'the file is empty. It needs a header row, such as "time,event", and data.')
    table = Table(path, header_line, [Column(name.strip(), []) for name in header], lines := array("q"))
    _check_separator(table)

    width = len(header)
    gap = None
    for line, record in records:
        if _is_blank(record):
            gap = gap or line
            continue
        # With a single column, a blank line cannot be told from a unit whose value is missing.
        if gap and width == 1:
            cause = "the cell is empty. Fill it in, or delete the line."
            raise error_at(path, cause, line=gap, column=table.columns[0].name)
        if len(record) != width:
            raise error_at(path, _width_mismatch(len(record), table), line=line)
        for column, cell in zip(table.columns, record, strict=True):
            # Two stray quotes, such as ditto marks, are valid CSV that swallows the rows between them.
            if ("\n" in cell or "\r" in cell) and cell.count(",") >= width - 1:
                cause = "a quote opens here and takes in the next line. Remove it, or close it on this line."
                raise error_at(path, cause, line=line, column=column.name)
            column.cells.append(cell.strip())
        lines.append(line)
    if not lines:
        raise error_at(path, "there are no rows of data below the header.", line=header_line)
    return Table(path, header_line, _named_columns(table), lines)


def _check_separator(table: Table) -> None:
    if len(table.columns) > 1:
        return
    for separator, name in ((";", "semicolons"), ("\t", "tabs"), ("|", "bars")):
        if separator in table.columns[0].name:
            cause = f"the columns are separated by {name}. Save the file with commas and decimal points."
            raise error_at(table.path, cause, line=table.header_line)


def _width_mismatch(width: int, table: Table) -> str:
    expected = len(table.columns)
    names = quoted(",".join(column.name for column in table.columns))
    advice = (
        "The header must come first and name every column, and a number must not hold a comma."
        if width > expected
        else "Give every column a cell, even an empty one."
    )
    cells = "1 cell" if width == 1 else f"{width} cells"
    return f"the row has {cells}, but the header {names} on line {table.header_line} has {expected}. {advice}"


def _named_columns(table: Table) -> list[Column]:
    """Drop the wholly empty columns that spreadsheets leave, and require one name for each of the rest."""
    named: dict[str, Column] = {}
    for position, column in enumerate(table.columns, start=1):
        key = column.name.casefold()
        if key in named:
            cause = "two columns have this name. Rename or delete one."
            raise error_at(table.path, cause, line=table.header_line, column=column.name)
        if key:
            named[key] = column
        elif any(column.cells):
            cause = (
                f"column {position} holds values but has no name. "
                "The header must come first, with no title above it, and name every column."
            )
            raise error_at(table.path, cause, line=table.header_line)
    return list(named.values())
