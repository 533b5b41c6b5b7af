"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from pywb._columns import Floats
from pywb._reading.options import option
from pywb._reading.place import quoted
from pywb._reading.table import Column, Table

_GROUPING = " \u00a0\u202f\u2009'\u2019"


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?P<group>[{other}{_GROUPING}])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*|[0-9]+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?")


# Narrower than float(), which also takes "nan" and "1_000".
WRITTEN = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {".": str.maketrans("", "", "," + _GROUPING), ",": str.maketrans(",", ".", "." + _GROUPING)}
_INFINITY = re.compile(r"[+-]?inf(?:inity)?", re.IGNORECASE | re.ASCII)


def unmarked(cell: str) -> str:
    """Without the sign of a survivor, as in "300+" or ">300"."""
    return cell[:-1].rstrip() if cell.endswith("+") else cell.removeprefix(">").lstrip()


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        return any(pattern.fullmatch(unmarked(cell)) for pattern in WRITTEN.values())
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def decimal_mark(table: Table, columns: Iterable[Column]) -> str:
    """The one that the cells show. "1,234" alone shows neither."""
    only: dict[str, tuple[Column, int]] = {}
    either: dict[str, tuple[Column, int]] = {}
    for column in columns:
        for row, cell in enumerate(() if isinstance(column.cells, np.ndarray) else column.cells):
            if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in only)):
                marks = [mark for mark, pattern in WRITTEN.items() if pattern.fullmatch(unmarked(cell))]
                if marks:
                    (only if len(marks) == 1 else either).setdefault(
                        marks[0] if len(marks) == 1 else "," if "," in cell else ".", (column, row)
                    )
    if len(only) == 2:
        (first, at), (column, row) = only.values()
        cause = (
            f"{quoted(column.cells[row])} and {quoted(first.cells[at])} on {table.unit} "
            f"{table.lines[at]} have different decimal marks."
        )
        raise table.error(cause + " Write every number in one way.", column, row)
    # A point is a decimal point, except where semicolons suggest a country that groups with it.
    doubtful = either.get(",") or (either.get(".") if table.separator == ";" else None)
    if doubtful and not only:
        column, row = doubtful
        cause = f"{quoted(column.cells[row])} may have a decimal mark or a thousands separator."
        raise table.error(
            (
                f"{cause} Say which mark is the decimal one, with {option('decimal', '.')} or "
                f"{option('decimal', ',')}."
            ),
            column,
            row,
        )
    return next(iter(only), ".")


def number(cell: Any, mark: str) -> float:
    """Raises `ValueError` with the cause and the way out."""
    if not isinstance(cell, str):
        if is_number(cell) or type(cell).__name__ == "Decimal":
            return float(cell) if abs(cell) < 2**1023 else math.copysign(math.inf, 1 if cell > 0 else -1)
        raise ValueError(
            f"{quoted(cell)} is not a number. For dates, name the columns with {option('start')} "
            f"and {option('end')}."
        )
    if WRITTEN[mark].fullmatch(cell):
        value = float(cell.translate(_TO_PLAIN[mark]))
        if math.isinf(value) or (value == 0 and re.search("[1-9]", re.split("[eE]", cell)[0])):
            raise ValueError(f"{quoted(cell)} is beyond the range of a double. Use another unit.")
        return value
    if _INFINITY.fullmatch(cell):
        return float(cell)
    if not cell:
        raise ValueError("the cell is empty. Fill it in, or delete the row.")
    raise ValueError(
        f"{quoted(cell)} is not a number. Write it like 1234{mark}5 or 1{mark}2e3, with no unit."
    )


def numbers(table: Table, column: Column, mark: str, blank: float | None = None) -> Floats:
    """With `blank`, that is the value of an empty cell."""
    if isinstance(column.cells, np.ndarray):
        values: Floats = column.cells.astype(np.float64, copy=False)
        if column.cells.dtype.kind == "b":
            raise table.error("it holds true and false, but it must hold numbers.", column, 0)
        if (missing := np.isnan(values)).any():
            if blank is None:
                raise table.error(
                    "the value is missing. Fill it in, or delete the row.", column, int(missing.argmax())
                )
            values = np.where(missing, blank, values)
        return values
    values = np.empty(len(column.cells))
    for row, cell in enumerate(column.cells):
        try:
            values[row] = blank if blank is not None and cell == "" else number(cell, mark)
        except ValueError as error:
            raise table.error(str(error), column, row) from None
    return values
