"""`LifeData` from a table of text, with the way back from a row to its line."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._data import LifeData
from pywb._errors import DataError
from pywb._reading import cells
from pywb._reading.layout import find_layout
from pywb._reading.place import error_at
from pywb._reading.table import Column, Table, read_table

PARSERS: dict[str, Callable[[str], object]] = {
    "time": cells.number,
    "event": cells.event,
    "lower": cells.start,
    "upper": cells.end,
    "count": cells.number,
    "entry": cells.start,
    "cutoff": cells.end,
    "mode": str,
}


@dataclass(frozen=True)
class LifeFile:
    """The data in a file, the roles of the columns found, and the line on which each row starts."""

    path: str
    data: LifeData
    roles: frozenset[str]
    lines: Sequence[int]

    def locate(self, error: DataError) -> DataError:
        """Restate an error about these data, such as a model's, with the file's name and line."""
        return _locate(error, self.path, self.lines)


def read_csv(path: str | os.PathLike[str]) -> LifeFile:
    """Read life data from a UTF-8, comma-separated file with a header row.

    Raises `DataError` for anything wrong in the file, and `OSError` if it cannot be read at all.
    """
    table = read_table(os.fspath(path))
    layout = find_layout(table)
    arguments: dict[str, Any] = {
        role: _parse(table, column, PARSERS[role]) for role, column in layout.roles.items()
    }
    if layout.covariates:
        arguments["covariates"] = {column.name: _covariate(column) for column in layout.covariates}
    try:
        data = LifeData(**arguments) if "time" in arguments else LifeData.from_intervals(**arguments)
    except DataError as error:
        raise _locate(error, table.path, table.lines) from None
    return LifeFile(table.path, data, frozenset(layout.roles), table.lines)


def _parse(table: Table, column: Column, parser: Callable[[str], object]) -> list[object]:
    values: list[object] = []
    for line, cell in zip(table.lines, column.cells, strict=True):
        try:
            values.append(parser(cell))
        except ValueError as error:
            raise error_at(table.path, str(error), line=line, column=column.name) from None
    return values


def _covariate(column: Column) -> NDArray[Any]:
    """Return numbers if every cell is one, and otherwise the text as it stands."""
    try:
        return np.array([cells.number(cell) for cell in column.cells])
    except ValueError:
        # An array of str would give every cell the room of the longest.
        return np.array(column.cells, dtype=object)


def _locate(error: DataError, path: str, lines: Sequence[int]) -> DataError:
    return error_at(path, error._cause, line=None if error._row is None else lines[error._row])
