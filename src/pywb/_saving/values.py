"""Numbers and columns in strict JSON, and back. A reader raises `ValueError` for what it does not expect."""

import datetime
import decimal
import math
import re
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Kind = TypeVar("Kind")

NOT_FINITE = ("inf", "-inf", "nan")
DTYPE = re.compile(r"object|str|bool|float(16|32|64)|u?int(8|16|32|64)|(datetime|timedelta)64\[\w+\]")


def put(value: Any) -> Any:
    """A number that is not finite becomes text. Zero loses its sign, as it would in many JSON tools."""
    if isinstance(value, np.ndarray):
        value = value + 0.0 if value.dtype.kind == "f" else value
        return value.tolist() if np.isfinite(value).all() else put(value.tolist())
    if isinstance(value, list | tuple):
        return [put(item) for item in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else str(value)
    return value


def expect(value: Any, kind: type[Kind]) -> Kind:
    if type(value) is not kind:
        raise ValueError(f"{str(value)[:40]!r} should be of the type {kind.__name__}")
    return value


def real(value: Any) -> float:
    return float(value if type(value) in (int, float) or value in NOT_FINITE else expect(value, float))


def reals(values: Any) -> list[float]:
    return [real(value) for value in expect(values, list)]


def texts(values: Any) -> list[str]:
    return [expect(value, str) for value in expect(values, list)]


def put_item(name: Any, item: Any) -> Any:
    item = item.item() if isinstance(item, np.generic) else item
    if type(item).__name__ in ("NAType", "NaTType"):  # The missing values of pandas.
        return None
    if isinstance(item, datetime.date):
        return {"datetime" if isinstance(item, datetime.datetime) else "date": item.isoformat()}
    if isinstance(item, decimal.Decimal):
        return {"decimal": str(item)}
    if type(item) is tuple:
        return {"tuple": [put_item(name, part) for part in item]}
    if item is None or isinstance(item, str | int | float):
        return {"float": put(item)} if isinstance(item, float) else item
    raise TypeError(
        f"the covariate {name!r} holds a {type(item).__name__}, which JSON cannot. Use "
        "numbers, text or dates."
    )


def get_item(item: Any) -> Any:
    if not isinstance(item, dict):
        return item
    ((kind, value),) = item.items()
    if kind == "tuple":
        return tuple(map(get_item, expect(value, list)))
    if kind == "decimal":
        float(expect(value, str))  # It raises the usual error for text that is no number.
        return decimal.Decimal(value)
    return (
        real(value)
        if kind == "float"
        else {"date": datetime.date, "datetime": datetime.datetime}[kind].fromisoformat(value)
    )


def put_column(name: Any, column: NDArray[Any]) -> dict[str, Any]:
    kind = column.dtype.kind
    values = (
        put(column.astype(np.int64) if kind in "mM" else column)
        if kind in "mMfiub"
        else [put_item(name, item) for item in column.tolist()]
    )
    return {
        "name": put_item(name, name),
        "type": column.dtype.name if kind in "mMfiub" else "str" if kind == "U" else "object",
        "values": values,
    }


def get_column(saved: dict[str, Any]) -> tuple[Any, NDArray[Any]]:
    dtype, values = expect(saved["type"], str), expect(saved["values"], list)
    if not DTYPE.fullmatch(dtype):
        raise ValueError(f"{dtype[:40]!r} is not a type of column")
    if dtype == "object":
        return get_item(saved["name"]), np.fromiter(map(get_item, values), object, len(values))
    return get_item(saved["name"]), np.array(
        reals(values) if dtype.startswith("float") else values, dtype=dtype
    )
