"""A sheet of an xlsx, xls or ods workbook, read by python-calamine."""

import io
import zipfile
from datetime import time, timedelta
from typing import Any

from pywb._errors import DataError
from pywb._extras import optional
from pywb._reading.header import to_table
from pywb._reading.options import option
from pywb._reading.place import error_at, quoted
from pywb._reading.table import Table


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
    except (DataError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        raise error_at(
            path, f"this is not a workbook that can be read ({error}). Save it again as xlsx or CSV."
        ) from None
    records = ((line, [_cell(value) for value in row]) for line, row in enumerate(rows, 1))
    table = to_table(f"{path}, sheet {quoted(name)}", records, options, unit="row")
    table.notes.insert(0, f"the sheet is {quoted(name)}")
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
