"""From the columns that have parts to the arguments of `LifeData`."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats
from pywb._data import SAME_DAY
from pywb._errors import DataError
from pywb._reading import dates, events
from pywb._reading.columns import Column, Numbers, Rows
from pywb._reading.events import Events, Fate
from pywb._reading.extras import TRUNCATIONS
from pywb._reading.layout import Layout
from pywb._reading.numbers import decimal_mark, numbers, signed_numbers
from pywb._reading.options import option
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Doubt, Question
from pywb._text import counted

NOT_NUMERIC = ("event", "censored", "mode", "truncation kind")
# An open end is empty, or has Minitab's mark or R's.
OPEN_ENDS = ("", "*", "NA")
MEANINGS = {
    "time": "the age",
    "lower": "the age last seen running",
    "upper": "the age found failed",
    "count": "the number of units",
    "entry": "the age at entry",
    "cutoff": "the cutoff",
    "truncation": "the age of truncation",
    "truncation kind": "the side of truncation",
    "mode": "the cause",
    "start": "the start of life",
    "end": "its end",
    "failures": "the failures",
    "suspensions": "the units still running",
    "count of failures": "the number of each failure",
    "count of suspensions": "the number of each age still running",
    "inspected": "the number inspected",
}


class RowReader:
    """Reads the rows when it is made."""

    def __init__(self, layout: Layout, causes: Events | None) -> None:
        """`causes` has the survivors that the column of failure modes marks."""
        self.layout, self.table, self.roles, self.options = layout, layout.table, layout.roles, layout.options
        self.meanings = dict(MEANINGS)
        self.remarks: list[str] = []
        self.is_summed = False
        self.not_yet_failed: NDArray[np.bool_] | None = None  # The rows that fail after the date of the data.
        self.ended_early: NDArray[np.bool_] | None = None  # The rows whose end date has passed.
        self.has_open_ends = False
        self.origins: Rows | None = None  # The table's row for each of the data's, if they differ.
        numeric = [
            column for role, column in self.roles.items() if role not in NOT_NUMERIC and column.is_numeric
        ]
        self.mark = self.options.get("decimal") or decimal_mark(self.table, numeric)
        self.fates = self._fates(causes)
        if self.roles.keys() & {"failures", "suspensions"}:
            self.arguments = self._counts() if "time" in self.roles else self._lists()
        elif "time" in self.roles:
            self.arguments = self._times()
        else:
            self.arguments = self._bounds() if "lower" in self.roles else self._spans()
        self._check_options()
        self.arguments.update({name: self.picked(column) for name, column in self._extras().items()})

    def _check_options(self) -> None:
        roles = self.roles.keys()
        has_lists = bool(roles & {"failures", "suspensions"})
        for name, is_usable, need in (
            ("run_out", not has_lists and "upper" not in roles, "one age on each row"),
            ("gaps", not has_lists and "time" in roles and "lower" not in roles, "one time on each row"),
            ("cumulative", "count" in roles, "a column of counts, or a Nevada chart"),
            ("codes", "event" in roles, "a column of events"),
        ):
            if self.options.get(name) and not is_usable:
                raise self.table.error(f"{option(name)} needs {need}.")

    def picked(self, column: NDArray[Any]) -> NDArray[Any]:
        """From a value for each row of the table to one for each row of the data."""
        return column if self.origins is None else column[self.origins]

    def _numbers(self, role: str, blanks: dict[str, float] | None = None) -> Floats:
        return numbers(self.table, self.roles[role], self.mark, blanks)

    def _refuse(self, is_wrong: NDArray[np.bool_], column: Column | None, cause: str) -> None:
        if is_wrong.any():
            raise self.table.error(cause, column, int(is_wrong.argmax()))

    def _fates(self, causes: Events | None) -> NDArray[np.int8] | None:
        for role in self.roles.keys() & {"event", "censored"}:
            read = events.read(
                self.table,
                self.roles[role],
                role == "censored",
                self.options.get("failed"),
                self.layout.is_surv,
            )
            if read.doubt:
                self.layout.doubts.append(Doubt(read.doubt))
            self.meanings[role] = f"the event ({read.how})"
            if causes:
                cause = (
                    "it marks a unit still running, but the event says that it failed. Correct one of the "
                    "two."
                )
                self._refuse(causes.running & ~read.running, self.roles["mode"], cause)
            return read.fates
        if causes:
            self.meanings["mode"] = f"the cause ({causes.how})"
        return causes.fates if causes else None

    def _mark(self, rows: NDArray[np.bool_], fate: Fate, column: Column, sign: str) -> None:
        """Gives these rows the fate that a sign in the column shows. The events must agree."""
        if self.fates is None:
            self.fates = np.zeros(self.table.rows, np.int8)
        elif fate is Fate.RUNNING:
            cause = f"{sign} marks a unit still running, but the event says that it failed."
            self._refuse(rows & (self.fates != Fate.RUNNING), column, cause)
        else:
            cause = f"{sign} marks a unit that had already failed, but the event says otherwise."
            self._refuse(rows & (self.fates != Fate.FAILED) & (self.fates != fate), column, cause)
        self.fates[rows] = fate

    def _at_ages(self, ages: Floats, last_seen: Floats | None = None) -> dict[str, Any]:
        """Each row has one age, at or by which its fate befell it."""
        if "run_out" in self.options:
            limit = self.options["run_out"]
            self.fates = np.where(
                ages >= limit, Fate.RUNNING, 0 if self.fates is None else self.fates
            ).astype(np.int8)
            self.remarks.append(f"a unit that reached {limit:,.15g} is still running")
        fates = self.fates
        if last_seen is None and (fates is None or fates.max() < Fate.LEFT):
            return {"time": ages, "event": None if fates is None else fates != Fate.RUNNING}
        fates = np.zeros(len(ages), np.int8) if fates is None else fates
        if last_seen is None:
            cause = 'an interval needs two bounds. Add a column called "last inspected".'
            self._refuse(fates == Fate.INTERVAL, self.roles.get("event"), cause)
            last_seen = ages
        else:
            cause = (
                "the cell is empty. Write 0 if the unit was never seen running, or its time if that is exact."
            )
            is_needed = (fates == Fate.FAILED) | (fates == Fate.INTERVAL)
            self._refuse(is_needed & np.isnan(last_seen), self.roles["lower"], cause)
        is_known = (fates == Fate.RUNNING) | (fates == Fate.EXACT)
        lower = np.where(is_known, ages, np.where(fates == Fate.LEFT, -math.inf, last_seen))
        return {"lower": lower, "upper": np.where(fates == Fate.RUNNING, math.inf, ages)}

    def _times(self) -> dict[str, Any]:
        column = self.roles["time"]
        read = self._ages_in(column)
        for sign, fate, meaning in (
            (1, Fate.RUNNING, 'one marked "+" or ">" is still running'),
            (-1, Fate.LEFT, 'one marked "<" had already failed'),
        ):
            if read.signs is not None and (rows := read.signs == sign).any():
                self._mark(rows, fate, column, "the sign")
                self.meanings["time"] += f" ({meaning})"
        has_last = "lower" in self.roles
        last_seen = self._numbers("lower", dict.fromkeys(OPEN_ENDS, math.nan)) if has_last else None
        return self._at_ages(self._totals(read.values), last_seen)

    def _ages_in(self, column: Column) -> Numbers:
        """A reading of use may have been taken only at failure, while another column has every unit's age."""
        try:
            return signed_numbers(self.table, column, self.mark)
        except DataError as error:
            others = [c for c in self.layout.open() if c.is_numeric and not np.isnan(c.values()).any()]
            if isinstance(error, Question) or "time" in self.layout.given or not others:
                raise
            choices = [Choice({"time": other.key}, f"if {quoted(other.name)} is the age") for other in others]
            raise Question(str(error), choices, " ") from None

    def _totals(self, times: Floats) -> Floats:
        """Return the times, added up if they are the gaps between one system's failures."""
        is_named = "of_one_system" in self.options and self.roles["time"].heading.names_gaps
        if not self.options.get("gaps", is_named):
            if "of_one_system" in self.options and (is_early := np.diff(times) < 0).any():
                row = int(is_early.argmax()) + 1
                raise self.table.question(
                    f"the time {times[row]:g} is less than the {times[row - 1]:g} before it, but each must "
                    "be the total time on test.",
                    [Choice({"gaps": True}, "if they are the times between failures")],
                    self.roles["time"],
                    row,
                    "Otherwise put the rows in order.",
                )
            return times
        self._refuse(times < 0, self.roles["time"], "the time since the failure before cannot be negative.")
        self.meanings["time"], self.is_summed = "the time since the row before, which was added up", True
        return np.cumsum(times)

    def _spans(self) -> dict[str, Any]:
        start, end = self.roles["start"], self.roles["end"]
        if start.is_numeric:
            with np.errstate(all="ignore"):
                return self._at_ages(self._numbers("end") - self._numbers("start"))
        spans = dates.days_between(self.table, start, end, self.options)
        self.remarks.append("ages are in days")
        self.ended_early, self.has_open_ends = spans.has_ended, bool(spans.is_open.any())
        if spans.is_open.any():
            self._mark(spans.is_open, Fate.RUNNING, end, "an empty end")
        if spans.ends_later.any():
            self.fates = np.where(
                spans.ends_later, Fate.RUNNING, 0 if self.fates is None else self.fates
            ).astype(np.int8)
            self.not_yet_failed = spans.ends_later
            if later := int((spans.ends_later & ~spans.starts_later).sum()):
                self.remarks.append(
                    f"took {counted(later, 'row')} with a later end as running at the date of the data"
                )
        if spans.starts_later.any():
            self.origins = np.flatnonzero(~spans.starts_later)
            later = self.table.rows - len(self.origins)
            self.remarks.append(f"left out {counted(later, 'row')} with a start after the date of the data")
        if ((spans.days == 0) & (True if self.fates is None else self.fates != Fate.RUNNING)).any():
            self.remarks.append(SAME_DAY)
        return {
            name: None if cells is None else self.picked(cells)
            for name, cells in self._at_ages(spans.days).items()
        }

    def _bounds(self) -> dict[str, Any]:
        lower = self._numbers("lower", dict.fromkeys(OPEN_ENDS, -math.inf))
        upper = self._numbers("upper", dict.fromkeys(OPEN_ENDS, math.inf))
        has_lower, has_upper, column = lower > -math.inf, upper < math.inf, self.roles["upper"]
        self._refuse(
            ~has_lower & ~has_upper,
            self.roles["lower"],
            "both ends are empty. Fill one in, or delete the row.",
        )
        if (fates := self.fates) is None:
            return {"lower": lower, "upper": upper}
        # Many programs write a censored unit's one age in either column, or in both.
        has_one_age = ~has_lower | ~has_upper | (lower == upper)
        age = np.where(has_lower, lower, upper)
        is_running, is_left = fates == Fate.RUNNING, (fates == Fate.LEFT) & has_one_age
        is_exact = (fates == Fate.EXACT) & ~has_upper
        if self.roles.keys() & {"event", "censored"}:
            cause = "an empty or infinite end marks a unit still running, but the event says that it failed."
            self._refuse(~has_upper & ~is_running & ~is_left & ~is_exact, column, cause)
        if (is_wrong := is_running & ~has_one_age).any():
            choice = Choice(
                {"lower": self.roles["lower"].key, "time": column.key}, "if it was running at this age"
            )
            cause = "the event says that the unit is running, but it has two bounds."
            choices = [] if "upper" in self.layout.given else [choice]
            raise self.table.question(
                cause, choices, column, int(is_wrong.argmax()), "Or leave this one empty."
            )
        cause = "the event says that it failed in an interval, but the bounds are equal."
        self._refuse((fates == Fate.INTERVAL) & (lower == upper), column, cause)
        return {
            "lower": np.where(is_running, age, np.where(is_left, -math.inf, lower)),
            "upper": np.where(is_running, math.inf, np.where(is_left | is_exact, age, upper)),
        }

    def _pair(self, first: str, second: str) -> Floats:
        """Two columns side by side, with NaN for the blanks and for a column that is absent."""
        if clash := self.roles.keys() & {"count", "event", "censored", "lower", "upper", "start", "end"}:
            column = self.roles[role := min(clash)]
            choices = [] if role in self.layout.given else [Choice({"ignore": column.key}, "to leave it out")]
            cause = "it cannot go with separate columns of failures and suspensions."
            raise self.table.question(cause, choices, column)
        blanks, absent = {"": math.nan, "NA": math.nan}, np.full(self.table.rows, math.nan)
        return np.column_stack(
            [self._numbers(r, blanks) if r in self.roles else absent for r in (first, second)]
        )

    def _filled(self, both: Floats) -> tuple[Rows, NDArray[np.bool_]]:
        """Makes a row of the data for each cell that is filled.

        Returns its side, and whether that is the first.
        """
        cause = "the row has neither a failure nor a suspension. Fill it in, or delete it."
        self._refuse(np.isnan(both[:, 0]) & np.isnan(both[:, 1]), None, cause)
        self.origins, side = np.nonzero(~np.isnan(both))
        return side, side == 0

    def _lists(self) -> dict[str, Any]:
        ages = self._pair("failures", "suspensions")
        side, failed = self._filled(ages)
        arguments = {"time": ages[self.origins, side], "event": failed}
        roles = ("count of failures", "count of suspensions")
        if self.roles.keys() & set(roles):
            counts = self._pair(*roles)
            for k, role in enumerate(roles):
                if role not in self.roles:
                    counts[:, k] = 1
                    continue
                is_unmatched = np.where(np.isnan(ages[:, k]), counts[:, k] > 0, np.isnan(counts[:, k]))
                cause = "an age and its count go together. Fill in both, or neither."
                self._refuse(is_unmatched, self.roles[role], cause)
            arguments["count"] = counts[self.origins, side]
        return arguments

    def _counts(self) -> dict[str, Any]:
        self.meanings.update(failures="the number that failed", suspensions="the number still running")
        if "inspected" in self.roles:
            return self._inspections()
        counts = self._pair("failures", "suspensions")
        side, failed = self._filled(counts)
        return {
            "time": self.picked(self._numbers("time")),
            "event": failed,
            "count": counts[self.origins, side],
        }

    def _inspections(self) -> dict[str, Any]:
        """Each row's failures came before its age, and the rest of its units were still running then."""
        if "suspensions" in self.roles:
            raise self.table.error("inspected and suspensions each give the survivors. Give one of them.")
        self._pair("failures", "inspected")
        age, failed, inspected = self._numbers("time"), self._numbers("failures"), self._numbers("inspected")
        self._refuse(failed > inspected, self.roles["failures"], "more units failed than were inspected.")
        sound, last_seen = inspected - failed, np.full(len(age), -math.inf)
        is_one_cohort = len(age) > 2 and failed[:-1].any() and (np.diff(age) > 0).all()
        if is_one_cohort and (inspected[1:] == sound[:-1]).all():
            sound[:-1], last_seen[1:] = 0, age[:-1]
            self.remarks.append("each inspection is of the units that passed the one before")
        else:
            self.remarks.append("the failures had happened by the age of their inspection")
            if len(age) > 1 and (np.diff(age) > 0).all() and (np.diff(inspected) <= 0).all():
                self.layout.doubts.append(
                    Doubt(
                        f"each row of {quoted(self.roles['inspected'].name)} is read as different units, "
                        "inspected once. If the same units were inspected again, give the failures between "
                        'inspections in the columns "lower", "upper" and "count".'
                    )
                )
        self.origins = np.repeat(np.arange(len(age)), 2)
        pairs = {
            "lower": (last_seen, age),
            "upper": (age, np.full(len(age), math.inf)),
            "count": (failed, sound),
        }
        return {name: np.column_stack(pair).ravel() for name, pair in pairs.items()}

    def _extras(self) -> dict[str, Floats]:
        blanks = {"count": None, "entry": {"": -math.inf}, "cutoff": {"": math.inf}}
        extras = {role: self._numbers(role, blanks[role]) for role in blanks if role in self.roles}
        if "count" in extras and self.options.get(
            "cumulative", self.roles["count"].heading.names_a_running_total
        ):
            extras["count"] = np.diff(extras["count"], prepend=0)
            self._refuse(extras["count"] < 0, self.roles["count"], "a running total cannot fall.")
            self.meanings["count"] = "the running total of units"
        if "truncation" in self.roles:
            ages, kinds = self._numbers("truncation", {"": math.nan}), self.roles["truncation kind"].coded()
            sides = kinds.spread([TRUNCATIONS[events.code(cell)] for cell in kinds.cells], "U6")
            cause = "the cell is empty, but the row is truncated. Fill it in."
            self._refuse((sides != "") & np.isnan(ages), self.roles["truncation"], cause)
            for role, untruncated in (("entry", -math.inf), ("cutoff", math.inf)):
                if (sides == role).any():
                    extras[role] = np.where(sides == role, ages, untruncated)
        return extras
