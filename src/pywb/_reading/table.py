"""Named columns of cells, whatever they came from. Nothing here knows what they mean."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pywb._errors import DataError
from pywb._reading.place import error_at


@dataclass(eq=False)
class Column:
    """Its cells are a numeric array, or else a list of stripped text, numbers, dates and "" for a blank."""

    name: str
    place: int  # Counted from 1.
    cells: Any


@dataclass
class Table:
    path: str
    columns: list[Column]
    lines: Sequence[int]  # Where each row is.
    header_line: int | None = None
    unit: str = "line"
    named: bool = True  # Without a header, the columns are called by their places.
    separator: str = ""
    notes: list[str] = field(default_factory=list)  # What was assumed in reading it.

    def error(self, cause: str, column: Column | None = None, row: int | None = None) -> DataError:
        line = self.header_line if row is None else self.lines[row]
        return error_at(self.path, cause, line=line, column=column.name if column else None, unit=self.unit)
