"""Named columns of cells, whatever they came from. Nothing here knows what they mean."""

import collections
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb._errors import DataError
from pywb._reading.columns import Column
from pywb._reading.place import error_at, quoted
from pywb._reading.questions import Choice, Doubt, Question

# A name that can be typed between quotes in any shell, and cannot be taken for a place or a flag.
TYPABLE = re.compile(r'(?!-|\d+$)[^"\\$`!]{1,40}')


class Lines(NamedTuple):
    """Where the rows are: each row that does not follow on from the one before, and its line."""

    rows: NDArray[Any]
    lines: NDArray[Any]

    @classmethod
    def of(cls, lines: NDArray[Any]) -> "Lines":
        rows = np.flatnonzero(np.diff(lines, prepend=-2) != 1)
        return cls(rows, lines[rows])

    def each(self, rows: NDArray[Any]) -> NDArray[np.int64]:
        last = np.searchsorted(self.rows, rows, side="right") - 1
        found: NDArray[np.int64] = self.lines[last].astype(np.int64) + rows - self.rows[last].astype(np.int64)
        return found

    def of_rows(self, rows: NDArray[Any]) -> "Lines":
        return self.of(self.each(rows))

    def line(self, row: int) -> int:
        last = int(np.searchsorted(self.rows, row, side="right")) - 1
        return int(self.lines[last]) + row - int(self.rows[last])


@dataclass
class Table:
    path: str
    columns: list[Column]
    rows: int
    lines: Lines
    header_line: int | None = None
    unit: str = "line"
    named: bool = True  # Without a header, the columns are called by their places.
    may_group_by_points: bool = False  # Whether "6.700" could be thousands here.
    notes: list[str] = field(default_factory=list)  # What was assumed in reading it.
    doubts: list[Doubt] = field(default_factory=list)
    title: str = ""  # The text above the header.
    chosen_by: tuple[int, ...] = ()  # The places of the columns by which its rows were chosen.

    def __post_init__(self) -> None:
        times_used = collections.Counter(column.name for column in self.columns)
        for column in self.columns:
            is_typable = TYPABLE.fullmatch(column.name) and column.name.isprintable()
            column.key = column.name if is_typable and times_used[column.name] == 1 else column.place

    def error(self, cause: str, column: Column | None = None, row: int | None = None) -> DataError:
        line = self.header_line if row is None else self.lines.line(row)
        return error_at(self.path, cause, line=line, column=column.name if column else None, unit=self.unit)

    def claim(self, roles: dict[str, Column], role: str, columns: list[Column], meaning: str) -> None:
        """Give a role that is still open to its one candidate. With several, ask."""
        if role in roles or not columns:
            return
        if len(columns) > 1:
            choices = [Choice({role: column.key}) for column in columns]
            raise self.question(f"{listed(columns)} could each be {meaning}.", choices)
        roles[role] = columns[0]

    def question(
        self,
        cause: str,
        choices: Iterable[Choice],
        column: Column | None = None,
        row: int | None = None,
        otherwise: str = "",
    ) -> Question:
        return Question(str(self.error(cause, column, row)), choices, otherwise)

    def find_all(self, which: Any, purpose: str) -> list[Column]:
        return [self.find(one, purpose) for one in ([which] if isinstance(which, str | int) else which)]

    def find(self, which: Any, purpose: str) -> Column:
        """The column that an option gives by its name or its place."""
        text = str(which).strip()
        by_name = [column for column in self.columns if column.name == text] or [
            column for column in self.columns if column.name.casefold() == text.casefold()
        ]
        if len(by_name) > 1:
            places = " or ".join(str(column.place) for column in by_name[:5])
            raise self.error(f"two columns have this name. Give {purpose} as a place: {places}.", by_name[0])
        if found := by_name or [column for column in self.columns if str(column.place) == text]:
            return found[0]
        names = ", ".join(quoted(column.name) for column in self.columns[:20])
        # A command passes the columns of its groups, terms and stresses as `ignore`.
        missing = (
            f"there is no column {quoted(text)}"
            if purpose == "ignore"
            else f"{purpose} is {quoted(text)}, but there is no such column"
        )
        raise self.error(f"{missing}. The columns are {names}.")


def listed(columns: Iterable[Column]) -> str:
    *first, last = [quoted(column.name) for column in list(columns)[:5]]
    return f"{', '.join(first)} and {last}" if first else last
