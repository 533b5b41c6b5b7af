"""A pandas, Polars or Arrow table, or a dict of columns. Only a stream needs a package imported."""

import functools
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

import numpy as np

from pywb._columns import decoded_arrow, has_masked
from pywb._errors import DataError
from pywb._extras import optional
from pywb._reading.columns import (
    Coded,
    Column,
    Moments,
    NumberColumn,
    ObjectColumn,
    column_of,
    encoded,
    tidied,
)
from pywb._reading.names import role_of
from pywb._reading.place import quoted
from pywb._reading.table import Lines, Table
from pywb._text import counted

SECONDS_IN_A_DAY = 86400


def frame_table(frame: Any, skip: int) -> Table:
    """`skip` is the number of its first rows to leave out."""
    frame = collected(frame)
    pairs = [(str(name).strip(), values) for name, values in _pairs(frame)]
    for name, values in pairs:
        if (
            isinstance(values, str | bytes)
            or not hasattr(values, "__len__")
            or getattr(values, "ndim", 1) != 1
        ):
            raise DataError(f"column {quoted(name)} must be a sequence with one value for each row.")
        if len(values) != len(pairs[0][1]):
            raise DataError(
                f"column {quoted(name)}: it has {counted(len(values), 'row')}, but {quoted(pairs[0][0])} has "
                f"{len(pairs[0][1]):,}."
            )
    if not pairs or len(pairs[0][1]) <= skip:
        raise DataError("the frame has no rows.")
    notes = [f"skipped {counted(skip, 'row')}, as asked"] if skip else []
    columns = []
    for place, (name, values) in enumerate(pairs + _index_levels(frame, {name for name, _ in pairs}), 1):
        columns.append(
            _column(name, place, getattr(values, "iloc", values)[skip:] if skip else values, notes)
        )
        columns[-1].is_index = place > len(pairs) or name.startswith("__index_level_")
        columns[-1].is_category = _is_category(values)
    return Table(
        "", columns, columns[0].rows, Lines(np.array([0]), np.array([skip])), unit="row", notes=notes
    )


def collected(frame: Any) -> Any:
    """The rows of a lazy frame or a stream. Its type is asked, since a column can have any name."""
    kind = type(frame)
    if hasattr(kind, "to_native"):  # Narwhals
        return collected(frame.to_native())
    for method in ("read_all", "compute", "toArrow", "collect"):  # Arrow, Dask, Spark and Polars
        if hasattr(kind, method) and not hasattr(kind, "get_columns"):
            return getattr(frame, method)()
    if hasattr(kind, "scanner"):  # An Arrow dataset. DuckDB's method of this name writes to its database.
        return frame.to_table()
    is_known = any(hasattr(kind, name) for name in ("column_names", "get_columns", "iloc"))
    if hasattr(kind, "__arrow_c_stream__") and not is_known:
        return optional("pyarrow", "An Arrow stream").table(frame)
    return frame


def _type_name(values: Any) -> str:
    return str(values.type if hasattr(values, "to_pylist") else getattr(values, "dtype", "")).casefold()


def _is_category(values: Any) -> bool:
    return _type_name(values).startswith(("categ", "enum", "dictionary"))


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


def _index_levels(frame: Any, taken: set[str]) -> list[tuple[str, Any]]:
    """The levels of a pandas index that may hold data, and do not just number the rows or repeat a column."""
    index = getattr(frame, "index", None)
    levels = []
    for k in range(getattr(index, "nlevels", 0)):
        values = frame.index.get_level_values(k)
        name, kind = "" if values.name is None else str(values.name).strip(), values.dtype.kind
        if name in taken or (kind == "M" and role_of(name) not in ("start", "end")):
            continue
        is_numbering = (
            kind in "iu" and len(values) > 1 and values[0] in (0, 1) and (np.diff(values) == 1).all()
        )
        if role_of(name) or (kind in "fm" or (name and not is_numbering)):
            levels.append((name or "index", values))
    return levels


def _cell(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.astype(f"{value.dtype.kind}8[us]").item() if value.dtype.kind in "mM" else value.item()
    if isinstance(value, list | set | frozenset | tuple | np.ndarray) and not has_masked(value):
        return "+".join(sorted(filter(None, (str(_cell(item)) for item in value))))
    kind = type(value).__name__
    if value is None or has_masked(value) or kind in ("NAType", "NaTType"):
        return ""
    if (isinstance(value, float) and value != value) or (kind == "Decimal" and value.is_nan()):
        return ""
    if isinstance(value, bytes | dict):
        value = value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)
    return value.strip() if isinstance(value, str) else value


def _column(name: str, place: int, values: Any, notes: list[str]) -> Column:
    if hasattr(getattr(values, "dtype", None), "pyarrow_dtype"):  # pandas, on Arrow's arrays
        values = values.array.__arrow_array__()
    values = decoded_arrow(values)
    array, is_zoned = _plain_array(values)
    kind = "O" if array is None else array.dtype.kind
    if array is not None and kind in "fiub":
        return NumberColumn(name, place, array)
    if array is not None and kind == "m":
        notes.append(f"the durations in {quoted(name)} are in days")
        return NumberColumn(name, place, array / np.timedelta64(SECONDS_IN_A_DAY, "s"))
    if array is not None and kind == "M":
        moments = Moments(array.astype("datetime64[us]").view(np.int64), is_zoned)
        return ObjectColumn(name, place, len(values), functools.partial(_encoded, values), moments)
    if _type_name(values).startswith(("str", "large_str")):  # It may never be needed.
        return ObjectColumn(name, place, len(values), functools.partial(_encoded, values))
    is_listed = isinstance(values, list | tuple)
    column = column_of(name, place, values, _cell) if is_listed else None
    if isinstance(column, NumberColumn):
        return column
    codes, cells = coded = _encoded(values)
    if any(issubclass(kind, timedelta) for kind in set(map(type, cells))):
        notes.append(f"the durations in {quoted(name)} are in days")
        coded = Coded(
            codes, [cell / timedelta(days=1) if isinstance(cell, timedelta) else cell for cell in cells]
        )
    return ObjectColumn(name, place, len(values), lambda: coded)


def _plain_array(values: Any) -> tuple[Any, bool]:
    """The column as an array of numbers, flags, durations or dates, or None; and whether it has a zone.

    Dates with a zone are in UTC, so that an age is the time that passed, whatever the clocks did.
    """
    if isinstance(values, list | tuple) or has_masked(values):
        return None, False
    dtype = getattr(values, "type", None) if hasattr(values, "to_pylist") else getattr(values, "dtype", None)
    if (
        str(dtype)
        .casefold()
        .startswith(("str", "large_", "list", "array", "object", "categ", "enum", "decimal"))
    ):
        return None, False
    is_zoned = bool(getattr(dtype, "tz", None) or getattr(dtype, "time_zone", None))
    if hasattr(values, "factorize") and (is_zoned or getattr(dtype, "kind", "") == "M"):  # pandas
        return values.to_numpy(dtype="datetime64[us]", na_value=np.datetime64("NaT", "us")), is_zoned
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        return None, False
    return (array if array.ndim == 1 and array.dtype.kind in "fiubmM" else None), is_zoned


def _encoded(values: Any) -> Coded:
    """By the package's own means where it has them, since those are many times quicker."""
    try:
        if hasattr(values, "dictionary_encode"):  # Arrow
            whole = values.dictionary_encode()
            whole = whole.combine_chunks() if hasattr(whole, "combine_chunks") else whole
            return tidied(np.asarray(whole.indices.fill_null(-1)), whole.dictionary.to_pylist(), _cell)
        if hasattr(values, "factorize"):  # pandas
            codes, distinct = values.factorize()
            # It takes True for 1, and the decimal 1.10 for 1.1.
            if values.dtype != object or set(map(type, distinct)) <= {str}:
                return tidied(codes, distinct.tolist(), _cell)
        if (
            hasattr(values, "rank") and hasattr(values, "to_physical") and str(values.dtype) == "String"
        ):  # Polars
            distinct = values.drop_nulls().unique(maintain_order=True)
            codes = values.replace_strict(distinct, np.arange(len(distinct)), default=-1)
            return tidied(codes.to_numpy(), distinct.to_list(), _cell)
    except (TypeError, NotImplementedError, AttributeError):
        pass  # Its cells are lists or the like, or this release of the package lacks the call.
    for method in ("to_pylist", "to_list"):
        if hasattr(values, method):
            return encoded(getattr(values, method)(), _cell)
    is_text = isinstance(values, np.ndarray) and values.dtype.kind in "USO" and not has_masked(values)
    return encoded(values.tolist() if is_text else list(values), _cell)
