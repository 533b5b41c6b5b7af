"""Which column plays which part. Where a wrong guess would change the fit, the user must say."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from pywb._reading import events
from pywb._reading.dates import is_date
from pywb._reading.names import role_of, stated_code
from pywb._reading.numbers import is_number
from pywb._reading.options import ROLES, option
from pywb._reading.place import quoted
from pywb._reading.table import Column, Table

Roles = dict[str, Column]

# The ways to give ages. A table uses one.
FORMS = ({"time"}, {"lower", "upper"}, {"start", "end"}, {"failures", "suspensions"})
# Signs that a column says which units failed. They only ever refuse a table.
CENSORING_NAME = re.compile(r"cens|event|fail|status|state|susp|surviv|running|observed|dead|death|outcome")
MARKS = frozenset({"", "-1", "x", "+", "*"})


def _sample(column: Column) -> list[Any]:
    cells = column.cells[:200]
    return [
        cell
        for cell in (cells.tolist() if isinstance(cells, np.ndarray) else cells)
        if cell != "" and cell == cell
    ]


def _mostly(column: Column, test: Any) -> bool:
    sample = _sample(column)
    return 2 * sum(map(test, sample)) > len(sample)


def _is_flags(column: Column) -> bool:
    known = events.FLAGS.keys() | events.WORDS.keys() | MARKS
    return (
        set(map(events.code, _sample(column))) <= known
        and bool(events.codes(column) - {""})
        and events.codes(column) <= known
    )


def _holds_ages(column: Column) -> bool:
    return _mostly(column, is_number) and not _is_flags(column)


def _is_unmistakable(column: Column) -> bool:
    """Single letters may be anything: F and C are also units of temperature."""
    found = events.codes(column)
    by_name = found == {"f", "c"} and column.name.casefold().startswith("cens")
    return by_name or found == {"f", "s"} or max(map(len, found)) > 1


def _names(columns: Iterable[Column]) -> str:
    *first, last = [quoted(column.name) for column in list(columns)[:5]]
    return f"{', '.join(first)} and {last}" if first else last


def find_column(table: Table, which: Any, purpose: str) -> Column:
    text = str(which).strip()
    for matches in (
        lambda c: c.name == text,
        lambda c: c.name.casefold() == text.casefold(),
        lambda c: str(c.place) == text,
    ):
        if found := next(filter(matches, table.columns), None):
            return found
    names = ", ".join(quoted(column.name) for column in table.columns[:20])
    raise table.error(f"{purpose} is {quoted(text)}, but there is no such column. The columns are {names}.")


class Layout:
    def __init__(self, table: Table, options: dict[str, Any]) -> None:
        self.table, self.options = table, options
        self.roles: Roles = {
            role: find_column(table, options[role], role) for role in ROLES if role in options
        }
        self.given = set(self.roles)
        if len(set(self.roles.values())) < len(self.roles):
            raise table.error("one column is given for two purposes.")
        ignore = options.get("ignore", ())
        self.ignored = [
            find_column(table, which, "ignore")
            for which in ([ignore] if isinstance(ignore, str | int) else ignore)
        ]
        self._find_ages()
        self._find_events()
        for role in ("count", "entry", "cutoff", "mode"):
            self._claim(role, self._called(role))
        self._check_counts()
        if not self.roles.keys() & {"event", "censored", "upper", "failures", "suspensions"}:
            self._check_no_hidden_events()

    def unclaimed(self) -> list[Column]:
        return [column for column in self.table.columns if column not in self.roles.values()]

    def _open(self) -> list[Column]:
        return [column for column in self.unclaimed() if column not in self.ignored]

    def _called(self, *roles: str) -> list[Column]:
        return [column for column in self._open() if self.table.named and role_of(column.name) in roles]

    def _claim(self, role: str, candidates: list[Column]) -> None:
        if role in self.roles or not candidates:
            return
        if len(candidates) > 1:
            raise self.table.error(
                f"{_names(candidates)} could each be the {role}. Say which, with {option(role)}."
            )
        self.roles[role] = candidates[0]

    def _find_ages(self) -> None:
        table, roles = self.table, self.roles
        named = {role: self._called(role) for form in FORMS for role in form}
        paired = self.given & FORMS[3] or (
            self._called("event", "failures") and self._called("censored", "suspensions")
        )
        # "failed" and "suspended" are not flags if both hold other numbers.
        lists = {
            role: named[role] or [c for c in self._called(flag) if paired and _holds_ages(c)]
            for role, flag in (("failures", "event"), ("suspensions", "censored"))
        }
        if self.given & FORMS[3] or (
            all(lists.values()) and not self.given & {"event", "censored", "lower", "start"}
        ):
            for role in ("failures", "suspensions"):
                self._claim(role, lists[role])
            self._claim("time", named["time"])  # With a time, the two are counts of units.
            return
        lone = [
            column
            for column in named["failures"]
            if "time" in column.name.casefold() or not (named["time"] or named["lower"])
        ]
        named["time"] += lone
        forms = [form for form in FORMS[:3] if form & self.given] or [
            form for form in FORMS[:3] if all(named[role] for role in form)
        ]
        dated = all(_mostly(column, is_date) for role in FORMS[2] for column in named[role])
        if len(forms) > 1 and dated and not self.given & FORMS[2]:
            forms = [form for form in forms if form != FORMS[2]]
        if len(forms) > 1:
            found = _names(roles.get(role) or named[role][0] for form in forms for role in sorted(form))
            raise table.error(
                f"{found} give the ages in two ways. Choose {option('time')}, or {option('lower')} "
                f"and {option('upper')}."
            )
        if not forms:
            return self._guess_time(named)
        if forms[0] == FORMS[2] and not dated and not self.given & FORMS[2]:
            raise table.error(
                f"{_names(named['start'] + named['end'])} may bound an interval, a spell under observation, "
                f"or a life. Use {option('lower')} and {option('upper')}; {option('entry')} and "
                f"{option('time')}; or {option('start')} and {option('end')}."
            )
        for role in sorted(forms[0]):
            self._claim(role, named[role])
            if role not in roles:
                raise table.error(
                    f"{' and '.join(sorted(forms[0]))} go together. Name the other column with "
                    f"{option(role)}."
                )

    def _guess_time(self, named: dict[str, list[Column]]) -> None:
        if half := named["lower"] + named["upper"]:
            raise self.table.error(
                f"{_names(half)} is one end of an interval. Name both, with {option('lower')} and "
                f"{option('upper')}; or use {option('time')}."
            )
        unknown = self._called("") if self.table.named else self._open()
        numeric = [column for column in unknown if _mostly(column, is_number)]
        self._claim(
            "time", numeric if len(numeric) == 1 else [column for column in numeric if not _is_flags(column)]
        )
        if (
            "time" not in self.roles
            and not self.table.named
            and len(dated := [c for c in unknown if _mostly(c, is_date)]) == 2
        ):
            self.roles.update(start=dated[0], end=dated[1])
        elif "time" not in self.roles:
            raise self.table.error(
                f"no column of ages was found among {_names(self.table.columns)}. Name it with "
                f"{option('time')}."
            )

    def _find_events(self) -> None:
        if len(self.given & {"event", "censored"}) == 2:
            raise self.table.error("event and censored say the same thing. Give one of them.")
        if self.roles.keys() & {"event", "censored", "failures", "suspensions"}:
            return
        sure = self._called("event", "censored") + [
            column for column in self._called("failures") if _is_flags(column)
        ]
        if len(sure) > 1:
            raise self.table.error(
                f"{_names(sure)} could each say which units failed. Choose one, with "
                f"{option('event')} or {option('censored')}."
            )
        if sure:
            self.roles["censored" if role_of(sure[0].name) == "censored" else "event"] = sure[0]
            return
        # Under any other name, the cells or the header must say what they mean. With none, 1 is a failure.
        vague = self._called("event?")
        others = [column for column in self._open() if role_of(column.name) != "mode" and _is_flags(column)]
        clear = [column for column in vague if "failed" in self.options or stated_code(column.name)]
        clear = clear or [
            c
            for c in others
            if not self.table.named
            or (events.is_worded(events.codes(c)) and (c in vague or _is_unmistakable(c)))
        ]
        self._claim("event", clear)
        if "failed" in self.options and "event" not in self.roles:
            raise self.table.error(
                f"failed is given, but no column of events was found. Name it with {option('event')}."
            )

    def _check_counts(self) -> None:
        table, count = self.table, self.roles.get("count")
        numbering = [str(k + 1) for k in range(min(len(table.lines), 200))]
        vague = "count" not in self.given and len(numbering) > 2
        if (
            count
            and vague
            and count.name.casefold() == "n"
            and list(map(events.code, _sample(count))) == numbering
        ):
            raise table.error(
                f"it may count units, or only number the rows. Use {option('count')} or {option('ignore')}.",
                count,
            )
        for column in [] if count else self._called("count?", "failures", "suspensions"):
            if _mostly(column, is_number) and all(events.code(cell).isdigit() for cell in _sample(column)):
                raise table.error(
                    (
                        f"it may count the units on each row. Use {option('count')} if it does, and "
                        f"{option('ignore')} if not."
                    ),
                    column,
                )

    def _check_no_hidden_events(self) -> None:
        """Without events every row is a failure, which is badly wrong if another column marks survivors."""
        labels = [self.roles["mode"]] if "mode" in self.roles and "mode" not in self.given else []
        for column in self._open() + labels:
            found = (
                set(map(events.code, _sample(column)))
                if isinstance(column.cells, np.ndarray)
                else events.codes(column)
            )
            by_name = column not in labels and (
                CENSORING_NAME.search(column.name.casefold()) or role_of(column.name) == "event?"
            )
            by_cells = (_is_flags(column) and len(events.codes(column)) > 1) or any(
                len(word) > 1 and events.WORDS.get(word) is False for word in found
            )
            if (by_name and not _mostly(column, is_date)) or by_cells:
                raise self.table.error(
                    f"it may say which units failed. Use {option('event')} if true or 1 is a failure, "
                    f"{option('censored')} if that is a "
                    f"survivor, or {option('ignore')} if all failed.",
                    column,
                )
