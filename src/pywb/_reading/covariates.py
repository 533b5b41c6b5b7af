"""The columns that have no part in the fit, as numbers where that loses nothing, and otherwise as labels."""

import collections
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats
from pywb._errors import DataError
from pywb._reading.columns import Column, NumberColumn
from pywb._reading.numbers import decimal_mark, numbers
from pywb._reading.table import Table


def names_of(columns: list[Column]) -> list[str]:
    """Columns that share a name are told apart by their places."""
    times_used = collections.Counter(column.name for column in columns)
    return [c.name if times_used[c.name] == 1 else f"{c.name} (column {c.place})" for c in columns]


def covariate(table: Table, column: Column, mark: str | None) -> NDArray[Any]:
    """With no `mark`, the column must show its own decimal mark."""
    if isinstance(column, NumberColumn):
        return column.array.copy()
    if column.is_numeric and not column.is_category:
        try:
            mark = mark or decimal_mark(table, [column])
            values = numbers(table, column, mark)
            if not _is_labels(column, mark, values):
                return values
        except DataError:
            pass
    coded = column.coded()
    return coded.spread(coded.cells, object)  # An array of str gives each cell the room of the longest.


def _is_labels(column: Column, mark: str, values: Floats) -> bool:
    """Whether numbers would lose a spelling that matters, as of 007, or of the versions 1.1 and 1.10."""
    read = column.numbers(mark)
    is_quantity = column.role not in ("", "label") or column.heading.unit or column.unit
    if read.has_labels or not read.has_spare_digits or is_quantity:
        return read.has_labels
    if not read.has_uneven_decimals and column.role != "label":
        return False
    # 80 and 80.0 are the same, even as labels.
    coded = column.coded()
    value_of = np.empty(len(coded.cells))
    value_of[coded.codes] = values
    is_fraction = value_of != np.floor(value_of)
    if len(np.unique(value_of[is_fraction])) < is_fraction.sum():
        return True
    # Under a name such as "version" or "lot", 1.10 and 12E3 keep their spelling even if nothing would merge.
    return column.role == "label" and any(
        isinstance(cell, str) and ("e" in cell.casefold() or (fraction and cell.endswith("0")))
        for cell, fraction in zip(coded.cells, is_fraction.tolist(), strict=True)
    )
