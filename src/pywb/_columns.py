"""Turns what users pass as columns into arrays, refusing whatever a plain conversion would misread."""

import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pywb._errors import DataError

Floats: TypeAlias = NDArray[np.float64]

DOUBLE, FLAG = np.dtype(np.float64), np.dtype(np.bool_)
# Below this many rows, copying columns one by one is the quicker.
LONG_COLUMN = 10_000


def has_masked(values: Any) -> bool:
    """`numpy.ma` is slow to import, and until it has been, nothing is masked."""
    return "numpy.ma" in sys.modules and bool(np.ma.is_masked(values))


def decoded_arrow(values: Any) -> Any:
    """An Arrow column without its dictionary, through which NumPy would give a null another row's value."""
    kind = getattr(values, "type", None) if hasattr(values, "to_pylist") else None
    return values.cast(kind.value_type) if kind is not None and hasattr(kind, "index_type") else values


def as_column(name: str, values: Any, rows: int | None) -> NDArray[Any]:
    """One value a row. A scalar stands for every row, if their number is known."""
    if type(values) is not np.ndarray and has_masked(values):
        row = int(np.argmax(np.ma.getmaskarray(values)))
        raise DataError._at(row, f"{name} is masked. Fill it in, or leave the row out of every column.")
    try:
        array = np.asarray(values if type(values) is np.ndarray else decoded_arrow(values))
    except ValueError:
        raise DataError(f"{name} must have one value for each row, but its rows differ in length.") from None
    if array.ndim == 0 and rows is not None:
        return np.broadcast_to(array, rows)
    if array.ndim != 1:
        found = f"has the shape {array.shape}" if array.ndim else f"is of type {type(values).__name__}"
        raise DataError(
            f"{name} must be a one-dimensional sequence with a value for each row, but it {found}."
        )
    if rows is not None and len(array) != rows:
        raise DataError(f"{name} has {len(array)} rows, but the times have {rows}. Their lengths must agree.")
    return array


def numbers(name: str, values: Any, rows: int | None = None) -> Floats:
    # The usual case comes first, since the general checks are a good part of a small fit.
    if (
        type(values) is np.ndarray
        and values.dtype is DOUBLE
        and values.ndim == 1
        and rows in (None, len(values))
    ):
        return values
    array = as_column(name, values, rows)
    kind = array.dtype.kind
    if kind in "fiu":
        return array.astype(np.float64, copy=False)
    if kind in "mM":
        raise DataError(
            f"{name} holds dates or durations, whose unit pywb will not guess. "
            'Give ages as numbers, such as duration / np.timedelta64(1, "h").'
        )
    if kind == "b" and rows is None and len(array):
        raise DataError._at(0, f"{name} is {array[0]}, but it must be a number. Are the columns swapped?")
    return np.array([_number(name, row, value) for row, value in enumerate(array.tolist())], dtype=np.float64)


def _number(name: str, row: int, value: Any) -> float:
    try:
        if not isinstance(value, np.timedelta64 | np.datetime64 | np.complexfloating):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise DataError._at(row, f"{name} is {value!r}, but it must be a real number.")


def events(
    values: Any, rows: int, name: str = "event", true: str = "a failure", false: str = "a unit still running"
) -> NDArray[np.bool_]:
    if type(values) is np.ndarray and values.dtype is FLAG and values.shape == (rows,):
        return values
    array = as_column(name, values, rows)
    if array.dtype.kind == "b":
        return array
    flags = array
    if array.dtype.kind not in "fiu":
        flags = np.array([v if isinstance(v, int | float | np.number | np.bool_) else np.nan for v in array])
    failed: NDArray[np.bool_] = flags == 1
    valid = failed | (flags == 0)
    if not valid.all():
        row = int(np.argmin(valid))
        raise DataError._at(
            row,
            f"{name} is {array[row : row + 1].tolist()[0]!r}, but it must be true or 1 for {true}, "
            f"and false or 0 for {false}.",
        )
    return failed


def causes(values: Any, rows: int) -> tuple[str, ...]:
    """Each row's label: ``"a+b"`` for one of several causes, and ``""`` for an unknown one."""
    if isinstance(values, str | set | frozenset):
        return (cause_label(values),) * rows
    # Arrow and Polars give plain values only on request. An Arrow null would otherwise be the text "None".
    if hasattr(values, "to_pylist") or hasattr(values, "to_physical"):
        values = values.to_pylist() if hasattr(values, "to_pylist") else values.to_list()
    try:
        labels = tuple(cause_label(value) for value in values)
    except TypeError:
        raise DataError(f"mode must be a sequence of labels, but it is {values!r}.") from None
    if len(labels) != rows:
        raise DataError(f"mode has {len(labels)} rows, but the times have {rows}. Their lengths must agree.")
    return labels


def cause_label(value: Any) -> str:
    if isinstance(value, set | frozenset | list | tuple):
        return "+".join(sorted(filter(None, map(cause_label, value))))
    if isinstance(value, float | np.floating):
        # A column of whole-number labels with gaps arrives as floats.
        return "" if np.isnan(value) else str(int(value)) if value.is_integer() else str(value)
    if value is None or has_masked(value) or type(value).__name__ == "NAType":
        return ""
    return value.decode() if isinstance(value, bytes) else str(value)


def _is_missing(label: Any) -> bool:
    return label is None or type(label).__name__ in ("NAType", "NaTType") or bool(label != label)


def require_labels(labels: NDArray[Any], place: str, is_blank_missing: bool = False) -> None:
    """Raise `DataError` for the first row that has no label."""
    if labels.dtype == object:
        missing = np.fromiter(map(_is_missing, labels), bool, len(labels))
    else:
        missing = labels != labels if labels.dtype.kind not in "biuSU" else np.zeros(1, bool)
    if is_blank_missing and labels.dtype.kind in "OU" and not missing.any():
        missing = labels == ""
    if missing.any():
        raise DataError._at(
            int(missing.argmax()), f"{place} is empty. Give the row a group, or leave the row out."
        )


def factorised(column: NDArray[Any]) -> tuple[list[Any], NDArray[np.intp]]:
    """Return the distinct values, and the place of each row's among them."""
    if column.dtype != object:
        distinct, codes = np.unique(column, return_inverse=True)
        return distinct.tolist(), codes
    items = column.tolist()
    places = {value: place for place, value in enumerate(dict.fromkeys(items))}
    return list(places), np.fromiter(map(places.__getitem__, items), np.intp, len(items))


def rows_at(key: Any, size: int) -> NDArray[np.intp]:
    """Return the rows that an index picks from so many, of which there must be at least one."""
    if isinstance(key, slice):
        rows = np.arange(*key.indices(size))
    else:
        picked = np.atleast_1d(np.asarray(key))
        if isinstance(key, tuple) or picked.ndim > 1 or (picked.size and picked.dtype.kind not in "biu"):
            raise TypeError(
                "life data take a slice, a mask of true and false, or the numbers of rows. For a column, "
                "use its "
                "attribute or `covariates`."
            )
        rows = np.arange(size)[picked] if picked.size else np.empty(0, np.intp)
    if not len(rows):
        raise DataError("no row was chosen, but life data need at least one.")
    return rows


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.setflags(write=False)
    return array


def long_copies(columns: dict[Any, NDArray[Any]]) -> dict[Any, NDArray[Any]]:
    """Read-only copies of long columns, of which those of floats share one block.

    NumPy asks for huge pages only for a large array, and the first touch of a small page costs more than
    copying it.
    """
    floats = {name: column for name, column in columns.items() if column.dtype == np.float64}
    shared = dict(zip(floats, read_only(np.array(list(floats.values()))), strict=True))
    return {name: shared[name] if name in shared else read_only(own.copy()) for name, own in columns.items()}
