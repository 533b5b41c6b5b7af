"""The rows of a summary, or any other columns, as CSV, Parquet or a workbook. Text stays text."""

import csv
import io
import math
from typing import Any

from pywb._extras import optional
from pywb._summary.contents import Contents, Row
from pywb._text import printable

# A spreadsheet takes text that starts with one of these as a formula.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
NUMBERS = ("at", "estimate", "lower", "upper", "level")
# The package that writes each format but CSV.
WRITERS = {"parquet": "pyarrow.parquet", "xlsx": "openpyxl"}
MOST_SHEET_ROWS = 2**20 - 1


def _scalar(value: Any) -> Any:
    """A label of a kind that no format has, such as a date, is given as text."""
    value = value.item() if getattr(value, "dtype", None) and value.dtype.kind not in "mM" else value
    return value if value is None or isinstance(value, str | int | float) else str(value)


def key_name(name: str) -> str:
    """Return the heading of a column of groups, which must not be that of a field."""
    return f"group {name}" if name in Row._fields else name


def as_columns(contents: Contents) -> dict[str, list[Any]]:
    rows = contents.qualified_rows()
    groups = {key_name(name): list(map(_scalar, column)) for name, column in contents.groups.items()}
    return groups | {name: [row[k] for row in rows] for k, name in enumerate(Row._fields)}


def _is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def _csv_cell(value: Any) -> Any:
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, str):
        is_formula = value.startswith(FORMULA_STARTS) or value.lstrip().startswith(FORMULA_STARTS)
        return "'" + value if is_formula else value
    return "" if _is_missing(value) else value


def as_csv(columns: dict[str, Any]) -> str:
    text = io.StringIO()
    # With its own line end, the writer quotes both kinds of line break.
    for row in [list(columns), *zip(*columns.values(), strict=True)]:
        line = io.StringIO()
        csv.writer(line).writerow(map(_csv_cell, row))
        text.write(line.getvalue().removesuffix("\r\n") + "\n")
    return text.getvalue()


def _write_parquet(columns: dict[str, list[Any]], file: io.BytesIO) -> None:
    arrow = optional("pyarrow", "A Parquet table")
    # The types are stated, so that a column with no values has the same one in every file.
    types = dict.fromkeys(Row._fields, arrow.string()) | dict.fromkeys(NUMBERS, arrow.float64())
    table = arrow.table({name: arrow.array(column, types.get(name)) for name, column in columns.items()})
    optional(WRITERS["parquet"], "A Parquet table").write_table(table, file)


def _write_workbook(columns: dict[str, list[Any]], file: io.BytesIO) -> None:
    if (size := len(columns["quantity"])) > MOST_SHEET_ROWS:
        raise ValueError(f"the table has {size:,} rows, which a sheet cannot hold. Write CSV or Parquet.")
    book = optional(WRITERS["xlsx"], "A workbook").Workbook()
    sheet = book.active
    sheet.title = "summary"
    for i, row in enumerate([list(columns), *zip(*columns.values(), strict=True)], 1):
        for j, value in enumerate(row, 1):
            if isinstance(value, str) or value in (math.inf, -math.inf):  # A sheet has no infinite number.
                sheet.cell(i, j, printable(str(value))).data_type = "s"
            elif not _is_missing(value):
                sheet.cell(i, j, value)
    book.save(file)


def as_file(contents: Contents, form: str) -> bytes:
    """`form` is "csv", "parquet" or "xlsx"."""
    columns, file = as_columns(contents), io.BytesIO()
    if form == "csv":
        return as_csv(columns).encode(errors="backslashreplace")
    write = _write_parquet if form == "parquet" else _write_workbook
    write(columns, file)
    return file.getvalue()
