"""From the bytes of a text file to rows of cells."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from pywb._reading import events
from pywb._reading.dates import is_date
from pywb._reading.header import AGES, HEAD, Record, has_values, to_table
from pywb._reading.names import role_of
from pywb._reading.numbers import is_number
from pywb._reading.options import option
from pywb._reading.place import error_at
from pywb._reading.table import Table

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
# As a separator: runs of spaces, and none at all.
SPACES, NONE = " ", "\0"
NAMED = {"tab": "\t", "\\t": "\t", "space": SPACES, "none": NONE, "comma": ",", "semicolon": ";"}
# A word, or one in quotes, with any unit in brackets that follows it.
WORD = re.compile(r'"([^"]*)"|(\S+(?: +[(\[][^()\[\]]*[)\]])?)')


def decode(path: str, content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be assumed."""
    start = content[:4096]
    wide = (
        "utf-16-le"
        if 4 * start[1::2].count(0) > len(start)
        else "utf-16-be"
        if 4 * start[::2].count(0) > len(start)
        else None
    )
    known = encoding or next((name for mark, name in MARKS if content.startswith(mark)), wide)
    notes = []
    try:
        text = content.decode(known or "utf-8")
    except LookupError:
        raise ValueError(f"encoding is {encoding!r}, but there is no such encoding of text.") from None
    except UnicodeError as error:
        if known:
            raise error_at(
                path,
                (
                    f"this is not {known} text ({getattr(error, 'reason', error)}). Give its "
                    f"{option('encoding')}."
                ),
            ) from None
        # Each byte stays distinct, so under another code page only the look of labels is wrong.
        text = content.decode("latin-1").translate(
            {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)}
        )
        notes.append(f"the text is taken as Windows-1252, unless you give {option('encoding')}")
    if "\0" in text:
        raise error_at(
            path,
            "this is not a text file or a workbook. Save it as CSV.",
            line=text.count("\n", 0, text.index("\0")) + 1,
        )
    return text.removeprefix("\ufeff").removesuffix("\x1a"), notes


def _split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [quoted or word for quoted, word in WORD.findall(line)]
    try:
        return (
            [
                cell.strip()
                for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            ]
            if separator != NONE
            else [line.strip().strip('"')]
        )
    except csv.Error:
        return [line]


def _is_value(cell: str) -> bool:
    return (
        is_number(cell)
        or is_date(cell)
        or events.code(cell) in events.WORDS
        or events.code(cell) in events.FLAGS
    )


def find_separator(lines: list[str]) -> str:
    """The first that splits the rows of data. Only the later rows are judged, so a title has no say."""
    sample = lines[len(lines) // 2 :]

    def splits(separator: str) -> bool:
        widths = [len(_split(line, separator)) for line in sample]
        return 2 * sum(width > 1 for width in widths) > len(widths)

    def heads(separator: str) -> bool:
        rows = (_split(line, separator) for line in lines)
        return any(
            len(cells) > 1 and not has_values(cells) and sum(bool(role_of(cell)) for cell in cells) > 1
            for cells in rows
        )

    for separator in "\t;|":
        if splits(separator) or heads(separator):
            return separator
    if heads(","):
        return ","
    if all(is_number(line.strip().strip('"')) for line in sample):
        # One column, if its header or its rows show that a comma or a space is part of the number.
        above = [line.strip().strip('"') for line in lines if not is_number(line.strip().strip('"'))][-1:]
        decimals = {line.strip().rpartition(",")[2] for line in sample if "," in line} - {"0", "1"}
        if (
            above
            and (role_of(above[0]) in AGES or (decimals and " " not in above[0]))
            and "," not in above[0]
            and not heads(SPACES)
        ):
            return NONE
        values = [line for line in lines if is_number(line.strip())]
        if not (above and "," in above[0]) and (
            len({"," in line for line in values}) == 2 or not (splits(",") or splits(SPACES))
        ):
            return NONE
    spaced = [_split(line, SPACES) for line in sample]
    if splits(SPACES) and (
        not splits(",")
        or all(_is_value(cell) and cell.strip(",") == cell for cells in spaced for cell in cells)
    ):
        even = Counter(map(len, spaced)).most_common(1)[0][1] * 2 > len(spaced)
        return (
            SPACES if even and any(all(map(_is_value, cells)) or heads(SPACES) for cells in spaced) else ","
        )
    return ","


def _records(path: str, lines: Iterator[str], separator: str, first: int) -> Iterator[Record]:
    if separator in (SPACES, NONE):
        yield from (
            (line, _split(text.strip().removeprefix("# "), separator))
            for line, text in enumerate(lines, first)
        )
        return
    reader, line = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True), first
    try:
        for record in reader:
            # Two stray quotes, such as ditto marks, are valid CSV that swallows the rows between them.
            if first + reader.line_num > line + 1 and any(
                cell.count(separator) >= len(record) - 1 for cell in record if "\n" in cell
            ):
                raise error_at(
                    path,
                    "a quote opens here and takes in the next line. Remove it, or close it on this line.",
                    line=line,
                )
            yield line, [cell.strip() for cell in record]
            line = first + reader.line_num
    except csv.Error as error:
        raise error_at(path, f"this is not valid CSV ({error}). Close every quote.", line=line) from None


def read_text(path: str, content: bytes, options: dict[str, Any]) -> Table:
    text, notes = decode(path, content, options.get("encoding"))
    lines, first = io.StringIO(text, newline=None), 1
    separator = NAMED.get(given := options.get("separator", ""), given)
    if len(separator) > 1 or separator in ('"', "\n", "\r"):
        raise ValueError(f'separator is {given!r}, but it must be one character, "tab", "space" or "none".')
    if stated := re.match(r'"?sep=([^"\r\n])"?[\r\n]', text):
        separator, first = separator or stated[1], 2
        next(lines)
    start = lines.tell()
    separator = separator or find_separator(
        list(itertools.islice((line.rstrip("\n") for line in lines if line.strip(' \t\n,;|"')), HEAD))
    )
    lines.seek(start)
    table = to_table(path, _records(path, lines, separator, first), options, separator)
    table.notes[:0] = notes
    if (
        not table.named
        and separator == ","
        and not options.keys() & {"separator", "time"}
        and _may_be_one_column(table)
    ):
        cause = (
            "the comma may separate two columns, or be part of one number. Add a header, or give "
            f"{option('separator', 'none')} or {option('time')}."
        )
        raise table.error(cause, None, 0)
    return table


def _may_be_one_column(table: Table) -> bool:
    digits = all(cell.isdigit() for column in table.columns for cell in column.cells)
    return digits and len(table.columns) == 2 and not set(table.columns[1].cells) <= {"0", "1"}
