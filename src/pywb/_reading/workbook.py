"""A sheet of an xlsx, xls or ods workbook, read by python-calamine."""

import io
import re
import zipfile
from datetime import time, timedelta
from typing import Any

from pywb._errors import DataError
from pywb._extras import optional
from pywb._reading.header import to_table
from pywb._reading.options import option
from pywb._reading.place import error_at, quoted
from pywb._reading.table import Table
from pywb._text import counted

# In xlsx, a cell that holds an error, or a formula that was never calculated. Calamine gives both as empty.
FAULTY = re.compile(
    rb'<(?:\w+:)?c\b([^>]*\bt="e"[^>]*|[^>]*(?<!/)(?=><f>[^<]*</f><v ?/>|><f>[^<]*</f>(?:<v></v>)?</c>))>'
)
ADDRESS = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')


def _faulty_cells(content: bytes, name: str) -> list[tuple[int, int]]:
    """The row and column of each, from 0."""
    from xml.etree import ElementTree

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return []
        sheet = next(
            item
            for item in ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
            if item.get("name") == name
        )
        key = next(value for attribute, value in sheet.items() if attribute.endswith("}id"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        target = next(link.get("Target", "") for link in links if link.get("Id") == key)
        text = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    # A formula whose value is empty text has the type "str", and is truly blank.
    found = (ADDRESS.search(cell[1]) for cell in FAULTY.finditer(text) if b't="str"' not in cell[1])
    return [
        (int(at[2]) - 1, sum((letter - 64) * 26**k for k, letter in enumerate(at[1][::-1])) - 1)
        for at in found
        if at
    ]


def _cell(value: Any) -> Any:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return (
        value.strip()
        if isinstance(value, str)
        else str(value)
        if isinstance(value, time | timedelta)
        else value
    )


def read_workbook(path: str, content: bytes, options: dict[str, Any], largest: int) -> Table:
    calamine = optional("python_calamine", "Reading a workbook")
    try:
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if sum(member.file_size for member in archive.infolist()) > largest:
                    raise error_at(
                        path, f"unpacked, the workbook is over the limit of {largest // 2**30} GiB."
                    )
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        name = _choose(path, book, options.get("sheet"))
        sheet = book.get_sheet_by_name(name)
        rows = sheet.to_python(skip_empty_area=False) if sheet.height else []
        for row, column in _faulty_cells(content, name) if content.startswith(b"PK") else ():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = "#ERROR!"
    except (DataError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        raise error_at(
            path, f"this is not a workbook that can be read ({error}). Save it again as xlsx or CSV."
        ) from None
    records = ((line, [_cell(value) for value in row]) for line, row in enumerate(rows, 1))
    table = to_table(f"{path}, sheet {quoted(name)}", records, options, unit="row")
    table.notes.insert(0, f"the sheet is {quoted(name)}")
    if gaps := table.lines[-1] - table.lines[0] + 1 - len(table.lines):
        table.notes.append(f"skipped {counted(gaps, 'empty row')} among the data")
    return table


def _choose(path: str, book: Any, which: Any) -> str:
    names: list[str] = book.sheet_names
    if which is None:
        chosen = [name for name in names if book.get_sheet_by_name(name).height] or names[:1]
        cause = "several sheets hold data" if chosen else "it has no sheets"
    else:
        chosen = [name for name in names if name == str(which)] or [
            name for k, name in enumerate(names, 1) if str(which).casefold() in (name.casefold(), str(k))
        ]
        cause = f"there is no sheet {quoted(which)}"
    if len(chosen) != 1:
        raise error_at(
            path, f"{cause}. Choose from {', '.join(map(quoted, chosen or names))} with {option('sheet')}."
        )
    return chosen[0]
