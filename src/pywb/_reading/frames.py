"""A pandas, Polars or Arrow table, or a dict of columns. None of those packages is imported."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

import numpy as np

from pywb._columns import has_masked
from pywb._errors import DataError
from pywb._reading.place import quoted
from pywb._reading.table import Column, Table
from pywb._text import counted


def _pairs(frame: Any) -> list[tuple[Any, Any]]:
    if hasattr(frame, "column_names"):  # Arrow
        return list(zip(frame.column_names, frame.columns, strict=True))
    if hasattr(frame, "get_columns"):  # Polars
        return [(column.name, column) for column in frame.get_columns()]
    if isinstance(frame, Mapping) or (hasattr(frame, "iloc") and hasattr(frame, "columns")):
        return list(frame.items())
    if getattr(getattr(frame, "dtype", None), "names", None):
        return [(name, frame[name]) for name in frame.dtype.names]
    raise TypeError(
        f"frame has the type {type(frame).__name__}, but it must be a pandas, Polars or Arrow "
        "table, or a dict of columns."
    )


def _cell(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.astype(f"{value.dtype.kind}8[us]").item() if value.dtype.kind in "mM" else value.item()
    if (
        value is None
        or has_masked(value)
        or type(value).__name__ in ("NAType", "NaTType")
        or (isinstance(value, float) and value != value)
    ):
        return ""
    if isinstance(value, list | set | frozenset | tuple | np.ndarray):
        return "+".join(sorted(map(str, value)))
    value = (
        value.decode(errors="replace")
        if isinstance(value, bytes)
        else str(value)
        if isinstance(value, dict)
        else value
    )
    return value.strip() if isinstance(value, str) else value


def _cells(name: str, column: Any) -> Any:
    if isinstance(column, str | bytes) or not hasattr(column, "__len__") or getattr(column, "ndim", 1) != 1:
        raise DataError(f"column {quoted(name)} must be a sequence with one value for each row.")
    if not isinstance(column, list | tuple) and not has_masked(column):
        array = np.asarray(column)
        if array.dtype.kind in "fiub":
            return array
    listed = column.to_pylist() if hasattr(column, "to_pylist") else column
    return [_cell(value) for value in listed]


def frame_table(frame: Any) -> Table:
    columns = [
        Column(str(name).strip(), place, _cells(str(name), column))
        for place, (name, column) in enumerate(_pairs(frame), 1)
    ]
    table = Table("", columns, range(len(columns[0].cells) if columns else 0), unit="row")
    if not table.lines:
        raise DataError("the frame has no rows.")
    for column in columns:
        if len(column.cells) != len(table.lines):
            raise table.error(
                f"it has {counted(len(column.cells), 'row')}, but {quoted(columns[0].name)} has "
                f"{len(table.lines):,}.",
                column,
            )
        if sum(other.name == column.name for other in columns) > 1:
            raise table.error("two columns have this name. Rename or drop one.", column)
        if isinstance(column.cells, list) and any(isinstance(cell, timedelta) for cell in column.cells):
            column.cells = [
                cell / timedelta(days=1) if isinstance(cell, timedelta) else cell for cell in column.cells
            ]
            table.notes.append(f"the durations in {quoted(column.name)} are in days")
    return table
