"""From the rows of a log of repairs to the ages, the ends and the windows of observation of its systems."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats
from pywb._errors import DataError
from pywb._reading import dates
from pywb._reading.columns import Coded, Rows
from pywb._reading.log_columns import MEANINGS, LogColumns, without_currency
from pywb._reading.log_events import Kind, read_kinds
from pywb._reading.numbers import decimal_mark, numbers
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Doubt, Options
from pywb._reading.table import Table
from pywb._text import counted

BLANK = -sys.float_info.max
# So many repairs in a row are seldom numbered 1, 2, 3 by chance.
LEAST_NUMBERED = 3


class LogRows:
    """`columns` are the arguments of `Histories`, and `origins` has the table's row for each of theirs."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        found = LogColumns(table, options)
        self.roles = roles = found.roles
        self.meanings, self.remarks, self.doubts = dict(MEANINGS), list(table.notes), list(table.doubts)
        self.systems = (
            roles["system"].coded() if "system" in roles else Coded(np.zeros(table.rows, int), ["1"])
        )
        self.codes = self.systems.codes.astype(np.intp)
        self.size = int(self.codes.max()) + 1
        self.is_dated, self.is_summed = found.is_dated, False
        values = self._numbers()
        if self.is_dated:
            values["time"], born = self._moments()
        elif options.get("gaps", roles["time"].heading.names_gaps):
            values["time"], self.is_summed = self._running_sums(values["time"]), True
            self.meanings["time"] = "the time since its row before, which was added up"
        self.kinds = np.zeros(table.rows, np.int8)
        if "event" in roles:
            self.kinds, how, doubts = read_kinds(table, roles["event"], self.codes, values["time"], options)
            self.meanings["event"] += how
            self.doubts += doubts
        else:
            self.remarks.append("there is no column of events, so every row is taken as a repair")
        self._fill_blanks(values)
        self.origins: Rows = np.arange(table.rows)
        self.columns: dict[str, NDArray[Any]] = values
        if self.is_dated:
            self._to_days(born)
        elif "as_of" in options:
            raise table.error("a date of the data is given, but this column holds ages.", roles["time"])
        elif not self.is_summed:
            self._doubt_order()
        self._close_at_other_events()
        self._find_windows()
        self._keep((self.kinds == Kind.REPAIR) | (self.kinds == Kind.END))
        self.columns["event"] = self.kinds == Kind.REPAIR

    def locate(self, error: DataError) -> DataError:
        return self.table.error(
            error._cause, None, None if error._row is None else int(self.origins[error._row])
        )

    def _refuse(self, is_wrong: NDArray[np.bool_], cause: str, role: str = "event") -> None:
        if is_wrong.any():
            raise self.table.error(cause, self.roles.get(role), int(self.origins[is_wrong.argmax()]))

    def _keep(self, rows: NDArray[Any]) -> None:
        self.origins, self.codes, self.kinds = self.origins[rows], self.codes[rows], self.kinds[rows]
        self.columns = {name: column[rows] for name, column in self.columns.items()}

    def _numbers(self) -> dict[str, Floats]:
        skipped = ("system", "event", *(("time", "start") if self.is_dated else ()))
        numeric = {role: column for role, column in self.roles.items() if role not in skipped}
        if "cost" in numeric:
            numeric["cost"] = without_currency(self.table, numeric["cost"])
        self.mark = self.options.get("decimal") or decimal_mark(self.table, numeric.values())
        return {
            role: numbers(self.table, column, self.mark, None if role == "time" else {"": BLANK})
            for role, column in numeric.items()
        }

    def _fill_blanks(self, values: dict[str, Floats]) -> None:
        is_repair = self.kinds == Kind.REPAIR
        for role in values.keys() - {"time"}:
            is_blank = values[role] == BLANK
            for row in np.flatnonzero(is_blank & is_repair)[:1] if role != "start" else ():
                cause = "the cell is empty, but this row is a repair. Fill it in."
                raise self.table.error(cause, self.roles[role], int(row))
            values[role] = np.where(is_blank, 0, values[role])
        count = (
            values["count"][is_repair] if "count" in values and "count" not in self.options else np.zeros(0)
        )
        if count.max(initial=0) >= LEAST_NUMBERED:
            numberings = self._running_sums(is_repair.astype(float))[is_repair], np.arange(1, len(count) + 1)
            if any((count == numbering).all() for numbering in numberings):
                self.remarks.append(f"{quoted(self.roles.pop('count').name)} only numbers the repairs")
                del values["count"]

    def _running_sums(self, values: Floats) -> Floats:
        """Within each system, in the order of the rows."""
        order, sums = np.argsort(self.codes, kind="stable"), np.empty(len(values))
        parts = np.split(values[order], np.cumsum(np.bincount(self.codes))[:-1])
        sums[order] = np.concatenate(list(map(np.cumsum, parts)))
        return sums

    def _doubt_order(self) -> None:
        """A log runs forwards or backwards. Times that rise and fall may be those between repairs."""
        order = np.argsort(self.codes, kind="stable")
        order = order[self.kinds[order] == Kind.REPAIR]
        steps = np.diff(self.columns["time"][order])[np.diff(self.codes[order]) == 0]
        if "gaps" not in self.options and 5 * min((steps < 0).sum(), (steps > 0).sum()) > max(len(steps), 4):
            text = f"{quoted(self.roles['time'].name)} is read as each system's age, but it rises and falls."
            self.doubts.append(Doubt(text, (Choice({"gaps": True}, "if it is the time between repairs"),)))

    def _moments(self) -> tuple[Floats, Floats | None]:
        """Those of the rows, and of their systems' entry into service if that is given."""
        table, columns = self.table, [self.roles[role] for role in ("time", "start") if role in self.roles]
        read = [moments for moments, _ in dates.read_dates(table, columns, self.options)]
        self.meanings.update(time="the date", start="the date on which it entered service")
        self.remarks.append("ages are in days")
        times = dates.filled(table, columns[0], read[0]).astype(float)
        if "start" in self.roles:
            return times, np.where(read[1] == dates.NOT_A_TIME, np.nan, read[1])
        if "start" in self.options:
            self.remarks.append(f"every system entered service on {self.options['start']}")
            return times, np.full(table.rows, float(dates.span_of(self.options["start"], "start")[0]))
        return times, None

    def _of_each(self, extreme: np.ufunc, values: Floats) -> Floats:
        """For each row, the least or the greatest value of its system. NaN is left out."""
        found = np.full(self.size, np.nan)
        extreme.at(found, self.codes, values)
        return found[self.codes]

    def _to_days(self, born: Floats | None) -> None:
        times = self.columns["time"]
        first = self._of_each(
            np.fmin, np.where(self.kinds == Kind.START, times, np.nan) if born is None else born
        )
        if born is not None:
            self._refuse(born > first, "it differs from that on another row of this system.", "start")
        if (is_unborn := np.isnan(first)).any():
            others = [c for c in self.table.columns if c not in self.roles.values() and dates.holds_dates(c)]
            choices = [Choice({"start": c.key}, f"if {quoted(c.name)} has it") for c in others]
            choices.append(
                Choice(
                    {"start": "1900-01-01"}, "with the date, if all began together", {"start": "YYYY-MM-DD"}
                )
            )
            raise self.table.question(
                "the log does not say when this system entered service, so its dates give no ages.",
                choices if born is None else [],
                self.roles["time"],
                int(is_unborn.argmax()),
                'Or give each system a row whose event is "start", or a date in a column called "installed".',
            )
        self._refuse(times < first, "this date is before the system entered service.", "time")
        self.columns["born"] = first
        if "as_of" in self.options:
            self._until(*dates.span_of(self.options["as_of"], "as_of"))
        self.columns["time"] = (self.columns["time"] - self.columns.pop("born")) / dates.DAY

    def _last_rows(self) -> Rows:
        """Each system's last row. At one time, an end comes last."""
        order = np.lexsort((self.kinds == Kind.END, self.columns["time"], self.codes))
        return order[np.r_[np.diff(self.codes[order]) != 0, True]]

    def _until(self, last: int, after: int) -> None:
        """Leave out what came after the date of the data, and end each open watch then."""
        times, rows = self.columns["time"], np.arange(len(self.kinds))
        is_later = times >= after
        if is_later.any():
            self.remarks.append(f"left out {counted(int(is_later.sum()), 'row')} after the date of the data")
        # A system with only later rows was running with no repairs, unless its watch had not begun.
        has_start = self._of_each(np.fmax, (self.kinds == Kind.START).astype(float)) > 0
        is_quiet = (self._of_each(np.fmin, times) >= after) & (self.columns["born"] < after) & ~has_start
        self.kinds = np.where(is_quiet, Kind.OTHER, self.kinds).astype(np.int8)
        self.columns["time"] = np.where(is_quiet, self.columns["born"], times)
        self._keep(rows[~is_later | is_quiet])
        if not len(self.kinds):
            raise self.table.error("no system had entered service by the date of the data.")
        size, ends = len(self.kinds), self._last_rows()
        self._keep(np.r_[np.arange(size), ends[self.kinds[ends] != Kind.END]])
        self.columns["time"][size:] = np.maximum(self.columns["time"][size:], last)
        self._make_ends(np.arange(size, len(self.kinds)))

    def _make_ends(self, rows: Rows) -> None:
        self.kinds[rows] = Kind.END
        if "cost" in self.columns:
            self.columns["cost"][rows] = 0

    def _close_at_other_events(self) -> None:
        """A system whose log closes with an inspection was watched until then."""
        if (self.kinds == Kind.OTHER).any():
            is_ended = self._of_each(np.fmax, (self.kinds == Kind.END).astype(float)) > 0
            rows = self._last_rows()
            if len(rows := rows[(self.kinds[rows] == Kind.OTHER) & ~is_ended[rows]]):
                self._make_ends(rows)
                self.remarks.append(
                    f"took the last event as the end of observation for {counted(len(rows), 'system')}"
                )

    def _find_windows(self) -> None:
        """Give each row the start of the window of observation that it lies in."""
        is_start, times = self.kinds == Kind.START, self.columns["time"]
        if not is_start.any():
            return
        if "start" in self.columns:
            self._refuse(
                is_start, "this row starts a system's observation, and so does a column. Keep one of the two."
            )
        # At one age, a window ends before the next starts. The first comes before all its system's rows.
        is_first = is_start & (times == self._of_each(np.fmin, np.where(is_start, times, np.nan)))
        order = np.lexsort(
            (np.where(is_start, 2, self.kinds == Kind.END), np.where(is_first, -np.inf, times), self.codes)
        )
        order = order[self.kinds[order] != Kind.OTHER]
        kinds, is_new = self.kinds[order], np.r_[True, np.diff(self.codes[order]) != 0]
        opens, is_wrong = kinds == Kind.START, np.zeros(len(times), bool)
        for problem, cause in (
            (
                opens & ~is_new & (np.roll(kinds, 1) != Kind.END),
                "the observation of this system starts twice, with no end between.",
            ),
            (opens & np.roll(is_new, -1), "the observation of this system starts, but no row ends it."),
        ):
            is_wrong[order] = problem
            self._refuse(is_wrong, cause)
        head = np.maximum.accumulate(np.where(opens | is_new, np.arange(len(order)), 0))
        self.columns["start"] = np.zeros(len(times))
        self.columns["start"][order] = np.where(opens[head], times[order][head], 0)

    def account(self, kept: list[str]) -> str:
        used = sorted(self.roles.items(), key=lambda item: item[1].place)
        remarks = [", ".join(f"{quoted(c.name)} as {self.meanings[role]}" for role, c in used), *self.remarks]
        if kept:
            remarks.append(f"kept for grouping: {', '.join(map(quoted, kept[:30]))}")
        return f"Read {'; '.join(remarks)}."

    @property
    def time_name(self) -> str | None:
        column = self.roles["time"]
        name = f"{column.name} ({column.unit})" if column.unit else column.name
        return "days" if self.is_dated else "age" if self.is_summed else name if column.is_named else None
