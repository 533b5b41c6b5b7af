"""From the text of a CSV file, or of plain columns, to a table."""

import codecs
import re

import numpy as np

from pywb import _core
from pywb._errors import DataError
from pywb._reading.columns import Column, TextColumn
from pywb._reading.encoding import as_utf8
from pywb._reading.header import HEAD, LONGEST_RULE, Header, Record, find_header, is_rule, too_wide
from pywb._reading.place import error_at, quoted
from pywb._reading.questions import Choice, Options, Question
from pywb._reading.separator import NONE, SPACES, find_separator
from pywb._reading.table import Lines, Table
from pywb._text import counted

NAMED = {"tab": "\t", "\\t": "\t", "space": SPACES, "none": NONE, "comma": ",", "semicolon": ";"}
LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n|\Z)")
# The bridge holds a place in the text in 32 bits.
LONGEST_TEXT = 2**32 - 1


class TextFile:
    def __init__(self, path: str, content: bytes, encoding: str | None) -> None:
        self.path = path
        self.text, self.notes = as_utf8(path, content, encoding)
        if len(self.text) > LONGEST_TEXT:
            raise error_at(path, 'as UTF-8 it is 4 GiB or more. Merge equal rows with a "count" column.')

    def table(self, options: Options) -> Table:
        given: str = options.get("separator", "")
        separator = NAMED.get(given, given)
        if len(separator) > 1 or separator in ('"', "\n", "\r"):
            raise ValueError(
                f'separator is {given!r}, but it must be one character, "tab", "space" or "none".'
            )
        start, line = len(codecs.BOM_UTF8) if self.text.startswith(codecs.BOM_UTF8) else 0, 1
        # Excel takes a first line such as "sep=;" to name the separator.
        stated = re.match(r'"?sep=([^"\r\n])"?[\r\n]', self.text[start : start + 16].decode(errors="ignore"))
        separator = separator or (stated[1] if stated else "")
        while line <= max(options.get("skip", 0), bool(stated)) and start < len(self.text):
            start, line = self._line_at(start).end(), line + 1
        separator = separator or find_separator(self.text, start)
        head = [Record(*record) for record in _core.first_records(self.text, separator, start, line, HEAD)]
        header = find_header(self.path, head, options, "line")
        if separator == SPACES and header.record:
            self._join_words_of_names(header, header.record)
        table = self._read_body(header, separator, options)
        table.notes[:0] = self.notes
        table.may_group_by_points = separator == ";"  # Semicolons suggest a country that groups with points.
        if not table.named and separator == "," and not options.keys() & {"separator", "time"}:
            _check_not_one_column(table)
        return table

    def _line_at(self, start: int) -> re.Match[bytes]:
        found = LINE.match(self.text, start)
        assert found
        return found

    def _join_words_of_names(self, header: Header, record: Record) -> None:
        """Among spaces, a name can have several words if wider gaps set the names apart."""
        text = self._line_at(record.start)[0].decode().strip().removeprefix("#").strip()
        names = re.split(r"\s{2,}", text)
        if 1 < len(names) == len(header.first_row.cells) < len(header.names):
            header.names = [name.strip('"') for name in names]

    def _end(self, first: int) -> int:
        """Where the data end, before any rule that closes the table."""
        start = max(first, len(self.text) - LONGEST_RULE)
        tail = self.text[start:].rstrip(b"\x1a \t\r\n")
        last = max(tail.rfind(b"\n"), tail.rfind(b"\r")) + 1
        if last and is_rule([re.sub("[,;\t]", " ", tail[last:].decode(errors="ignore"))]):
            return start + last
        return len(self.text) - self.text.endswith(b"\x1a")

    def _read_body(self, header: Header, separator: str, options: Options) -> Table:
        first = header.first_row
        span = first.start, self._end(first.start), first.line
        grid = _core.TextGrid(self.text, separator, *span, header.least_cells, len(header.names))
        if grid.fault != _core.TextFault.none:
            raise self._fault(grid, header, separator, options)
        if not grid.rows:
            raise error_at(self.path, "there are no rows of data.", line=first.line)
        names = header.names or [""] * grid.columns
        columns: list[Column] = [TextColumn(name, place, grid) for place, name in enumerate(names, 1)]
        return header.table(columns, grid.rows, Lines(*grid.jumps()))

    def _fault(self, grid: "_core.TextGrid", header: Header, separator: str, options: Options) -> DataError:
        faults, line = _core.TextFault, grid.fault_line
        if grid.fault == faults.too_wide:
            return too_wide(self.path, line, "line")
        if grid.fault == faults.long_row and header.record:
            cause = (
                f"the row has {counted(grid.fault_cells, 'cell')}, but the header on line "
                f"{header.record.line} has {len(header.names)}."
            )
            others = {"semicolon": ";", "tab": "\t", "comma": ",", "none": NONE}
            is_guessed = "separator" not in options
            choices = [
                Choice({"separator": name})
                for name, mark in others.items()
                if is_guessed and mark != separator
            ]
            return Question(
                str(error_at(self.path, cause, line=line)),
                choices,
                "A cell that holds the separator needs quotes.",
            )
        if grid.fault == faults.short_row:
            name = quoted(header.names[header.least_cells - 1])
            cause = f"the row ends before the column {name}. Give it a cell, even an empty one."
        elif grid.fault == faults.stray_quote:
            cause = "a quote opens here and takes in the next line. Remove it, or close it on this line."
        elif grid.fault == faults.open_quote:
            cause = "this is not valid CSV: a quote does not close at the end of its cell. Close every quote."
        else:
            cause = "most rows are far shorter than the longest. Delete the columns that are not needed."
        return error_at(self.path, cause, line=line)


def _check_not_one_column(table: Table) -> None:
    if len(table.columns) != 2 or not all(
        cell.isdigit() for column in table.columns for cell in column.sample
    ):
        return
    if not np.isin(table.columns[1].values(), (0, 1)).all():
        choices = [
            Choice({"separator": "none"}, "if each line is one number"),
            Choice({"time": 1}, "if the first column is the time"),
            Choice({"time": 2}, "if the second is"),
        ]
        cause = "the comma may separate two columns, or be part of one number."
        raise table.question(cause, choices, None, 0)
