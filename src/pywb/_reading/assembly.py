"""From a table to `LifeData`, with an account of how each column was used."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats
from pywb._data import LifeData
from pywb._errors import DataError
from pywb._reading import dates, events
from pywb._reading.layout import Layout
from pywb._reading.numbers import decimal_mark, is_number, number, numbers, unmarked
from pywb._reading.place import quoted
from pywb._reading.table import Column, Table
from pywb._text import counted

NUMERIC = ("time", "lower", "upper", "count", "entry", "cutoff", "failures", "suspensions", "start", "end")
BLANKS = {"lower": -math.inf, "upper": math.inf, "entry": -math.inf, "cutoff": math.inf}
MEANINGS = {
    "time": "the age",
    "lower": "the age last seen running",
    "upper": "the age found failed",
    "count": "the number of units",
    "entry": "the age at entry",
    "cutoff": "the cutoff",
    "mode": "the cause",
    "start": "the start of life",
    "end": "its end",
    "failures": "the failures",
    "suspensions": "the units still running",
}
SUMMARIES = frozenset({"total", "totals", "sum", "grand total", "mean", "average", "median"})


@dataclass(frozen=True)
class Reading:
    data: LifeData
    # Restates an error about a row of the data, such as a model's, with its place in the source.
    locate: Callable[[DataError], DataError]


def assemble(table: Table, options: dict[str, Any]) -> Reading:
    return _Assembly(table, options).reading()


class _Assembly:
    def __init__(self, table: Table, options: dict[str, Any]) -> None:
        self.table, self.options, self.layout = table, options, Layout(table, options)
        self.roles, self.remarks = self.layout.roles, list(table.notes)
        self.mark = options.get("decimal") or decimal_mark(
            table, [self.roles[role] for role in NUMERIC if role in self.roles]
        )
        self.rows: NDArray[np.intp] | None = None  # The table's row for each of the data's, if they differ.
        self.how = dict(MEANINGS)

    def _numbers(self, role: str) -> Floats:
        column = self.roles[role]
        if role in ("lower", "upper") and not isinstance(column.cells, np.ndarray) and "*" in column.cells:
            # Minitab's mark for an open end.
            column = Column(column.name, column.place, ["" if cell == "*" else cell for cell in column.cells])
        return numbers(self.table, column, self.mark, BLANKS.get(role))

    def _events(self) -> NDArray[np.bool_] | None:
        for role in ("event", "censored"):
            if role in self.roles:
                flags, how = events.failures(
                    self.table, self.roles[role], role == "censored", self.options.get("failed")
                )
                self.how[role] = f"the event ({how})"
                return flags
        return None

    def _agree(
        self, failed: NDArray[np.bool_] | None, running: NDArray[np.bool_], column: Column, sign: str
    ) -> NDArray[np.bool_]:
        if failed is not None and (wrong := failed & running).any():
            raise self.table.error(
                f"{sign} marks a unit still running, but the event says that it failed.",
                column,
                int(wrong.argmax()),
            )
        return ~running if failed is None else failed

    def _times(self) -> dict[str, Any]:
        column, failed = self.roles["time"], self._events()
        if not isinstance(column.cells, np.ndarray):
            running = np.array(
                [
                    isinstance(cell, str) and unmarked(cell) != cell and is_number(cell)
                    for cell in column.cells
                ]
            )
            if running.any():
                cells = [
                    unmarked(cell) if marked else cell
                    for cell, marked in zip(column.cells, running, strict=True)
                ]
                column, failed = (
                    Column(column.name, column.place, cells),
                    self._agree(failed, running, column, "the sign"),
                )
                self.how["time"] += ' (one marked "+" or ">" is still running)'
        return {"time": numbers(self.table, column, self.mark), "event": failed}

    def _spans(self) -> dict[str, Any]:
        start, end, failed = self.roles["start"], self.roles["end"], self._events()
        if isinstance(start.cells, np.ndarray) or is_number(start.cells[0]):
            with np.errstate(all="ignore"):
                return {"time": self._numbers("end") - self._numbers("start"), "event": failed}
        if isinstance(end.cells, np.ndarray):
            end = Column(end.name, end.place, ["" if cell != cell else cell for cell in end.cells.tolist()])
        ages, running = (
            dates.days_between(self.table, start, end, self.options),
            np.array([cell == "" for cell in end.cells]),
        )
        self.remarks.append("ages are in days")
        return {
            "time": ages,
            "event": self._agree(failed, running, end, "an empty end") if running.any() else failed,
        }

    def _intervals(self) -> dict[str, Any]:
        lower, upper, failed = self._numbers("lower"), self._numbers("upper"), self._events()
        if (unknown := (lower == -math.inf) & (upper == math.inf)).any():
            raise self.table.error(
                "both ends are empty. Fill one in, or delete the row.",
                self.roles["lower"],
                int(unknown.argmax()),
            )
        if failed is not None:
            self._agree(failed, upper == math.inf, self.roles["upper"], "an empty or infinite end")
            if (wrong := ~failed & (lower != upper) & (upper < math.inf)).any():
                raise self.table.error(
                    "the event says that the unit is running, so this must be empty.",
                    self.roles["upper"],
                    int(wrong.argmax()),
                )
            upper = np.where(failed, upper, math.inf)
        return {"lower": lower, "upper": upper}

    def _lists(self) -> dict[str, Any]:
        """Two columns of ages; or beside a time, two columns of counts."""
        if clash := self.roles.keys() & {"count", "event", "censored", "lower", "upper", "start", "end"}:
            raise self.table.error(
                "it cannot go with separate columns of failures and suspensions.", self.roles[min(clash)]
            )
        blank = np.full(len(self.table.lines), math.nan)
        both = np.column_stack(
            [
                numbers(self.table, self.roles[role], self.mark, math.nan) if role in self.roles else blank
                for role in ("failures", "suspensions")
            ]
        )
        if (neither := np.isnan(both).all(axis=1)).any():
            raise self.table.error(
                "the row has neither a failure nor a suspension. Fill it in, or delete it.",
                None,
                int(neither.argmax()),
            )
        self.rows, side = np.nonzero(~np.isnan(both))
        values = both[self.rows, side]
        if "time" not in self.roles:
            return {"time": values, "event": side == 0}
        self.how.update(failures="the number that failed", suspensions="the number still running")
        return {"time": self._numbers("time")[self.rows], "event": side == 0, "count": values}

    def _covariate(self, column: Column) -> NDArray[Any]:
        """Numbers if every cell is one, and otherwise the cells as they stand."""
        if isinstance(column.cells, np.ndarray):
            return column.cells
        try:
            # A label such as 007, or a serial number too long for a double, is not a number.
            if not any(
                isinstance(cell, str)
                and ((cell[:1] == "0" and cell[1:2].isdigit()) or (len(cell) > 15 and cell.isdigit()))
                for cell in column.cells
            ):
                mark = self.options.get("decimal") or (
                    "," if self.mark == "," else decimal_mark(self.table, [column])
                )
                return np.array([number(cell, mark) for cell in column.cells])
        except ValueError:
            pass
        return np.fromiter(
            column.cells, object, len(column.cells)
        )  # An array of str gives each cell the room of the longest.

    def _check_no_summary(self) -> None:
        for column in self.layout.unclaimed():
            if (
                column not in self.layout.ignored
                and str(column.cells[-1]).casefold().rstrip(":") in SUMMARIES
            ):
                raise self.table.error(
                    f"{quoted(column.cells[-1])} looks like a summary, and not a unit. Delete the row.",
                    column,
                    len(column.cells) - 1,
                )

    def reading(self) -> Reading:
        roles, table = self.roles, self.table
        self._check_no_summary()
        read = (
            self._lists
            if roles.keys() & {"failures", "suspensions"}
            else self._times
            if "time" in roles
            else self._intervals
            if "lower" in roles
            else self._spans
        )
        arguments = read()
        rows = self.rows
        pick = slice(None) if rows is None else rows
        arguments.update(
            {role: self._numbers(role)[pick] for role in ("count", "entry", "cutoff") if role in roles}
        )
        if "mode" in roles:
            arguments["mode"] = np.fromiter(roles["mode"].cells, object, len(table.lines))[pick]
        arguments["covariates"] = {
            column.name: self._covariate(column)[pick] for column in self.layout.unclaimed()
        }
        place = Table(table.path, [], table.lines, unit=table.unit)

        def locate(error: DataError) -> DataError:
            return place.error(
                error._cause,
                None,
                error._row if rows is None or error._row is None else int(rows[error._row]),
            )

        try:
            data = LifeData(**arguments) if "time" in arguments else LifeData.from_intervals(**arguments)
        except DataError as error:
            raise locate(error) from None
        data._source = self._account(data, arguments.get("event", ()) is None)
        return Reading(data, locate)

    def _account(self, data: LifeData, no_events: bool) -> str:
        used = sorted(self.roles.items(), key=lambda item: item[1].place)
        kind = "" if self.table.named else "column "
        remarks = [
            ", ".join(f"{kind}{quoted(column.name)} as {self.how[role]}" for role, column in used),
            *self.remarks,
        ]
        if no_events:
            remarks.append("there is no column of events, so every row is taken as a failure")
        if self.mark == ",":
            remarks.append("commas are decimal marks")
        if others := [quoted(column.name) for column in self.layout.unclaimed()]:
            remarks.append(f"kept as covariates, which a plain fit does not use: {', '.join(others)}")
        return f"Read {'; '.join(remarks)}. Of {counted(data.n, 'unit')}, {data.n_failures:,} failed."
