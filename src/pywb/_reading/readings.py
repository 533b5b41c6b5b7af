"""Which columns of a table of degradation hold the units, the ages and the readings."""

import re
from typing import Literal

import numpy as np

from pywb._dialect import in_dialect
from pywb._reading.columns import Column
from pywb._reading.extras import numbers_the_rows
from pywb._reading.names import GROUPS, is_unit
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Options
from pywb._reading.table import Table

MEANINGS = {"unit": "the unit", "time": "the age", "value": "the reading", "censored": "the censoring"}
SPECIMENS = (
    "specimen",
    "sample",
    "coupon",
    "board",
    "cell",
    "module",
    "laser",
    "led",
    "part",
    "piece",
    "path",
)
# The header of a column of readings at one age, such as "250", "250 h" or "t=250".
AGE_HEADER = re.compile(r"(?:([^\W\d_]+)[ =_]*)?(\d+(?:[.,]\d+)?) ?([^\W\d_]*)")
FEWEST_AGES = 3
# The first rows of a long table show its pattern as well as all do.
MOST_ROWS = 5000

Form = Literal["long", "ages down", "ages across"]


def _names_a_unit(column: Column) -> bool:
    heading = column.heading
    is_identity = set(heading.words) <= {*SPECIMENS, "id", "number", "no", "name", "nr"} and heading.has(
        *SPECIMENS
    )
    return heading.names_a_system or is_identity


def _changes_within(column: Column, units: Column) -> bool:
    codes, values = units.coded().codes[:MOST_ROWS], np.nan_to_num(column.values()[:MOST_ROWS])
    _, first, place = np.unique(codes, return_index=True, return_inverse=True)
    return bool((values != values[first][place]).any())


def age_in_header(column: Column) -> tuple[float, str] | None:
    """Return the age that a header gives, with any unit."""
    found = AGE_HEADER.fullmatch(column.name.strip())
    if not found or not column.is_numeric:
        return None
    before, number, after = found.groups()
    if (before and before.casefold() not in ("t", "time", "age") and not is_unit(before)) or (
        after and not is_unit(after)
    ):
        return None
    return float(
        number.replace(",", "" if re.fullmatch(r"\d{1,3},\d{3}", number) else ".")
    ), after or before or ""


class ReadingColumns:
    """`roles` has the column for each part. In a wide table, `readings` has one for each unit or age."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.readings = table, list[Column]()
        self.roles = roles = {role: table.find(options[role], role) for role in MEANINGS if role in options}
        if len(set(roles.values())) < len(roles):
            raise table.error("one column is given for two purposes.")
        self.ignored = table.find_all(options.get("ignore", ()), "ignore")
        self.form: Form = "long"
        may_be_wide = options.get("layout") != "long" and "value" not in roles
        of_ages = [column for column in self.open() if table.named and age_in_header(column)]
        timed = [c for c in self.open() if c.role == "time" and c.is_numeric and c not in of_ages]
        if may_be_wide and len(of_ages) >= FEWEST_AGES and not timed and "time" not in roles:
            self.form, self.readings = "ages across", of_ages
            self._claim("unit", list(filter(_names_a_unit, self.open())))
            return
        self._claim("time", timed)
        if "time" not in roles:
            choices = [Choice({"time": column.key}) for column in self.open() if column.is_numeric]
            raise table.question("no column is named as the age at which a reading was taken.", choices)
        numeric = [column for column in self.open() if column.is_numeric]
        ages = roles["time"].values()
        is_wide = options.get("layout") == "wide" or (
            len(numeric) >= FEWEST_AGES and len(np.unique(ages)) == len(ages)
        )
        if may_be_wide and is_wide and "unit" not in roles and not any(map(self._identifies, self.open())):
            self.form, self.readings = "ages down", numeric
            return
        self._claim("unit", list(filter(_names_a_unit, self.open())))
        self._claim(
            "censored", [c for c in self.open() if c.role == "censored" or c.heading.has("censoring")]
        )
        self._claim("value", self._measured())
        if "value" not in roles:
            choices = [Choice({"value": column.key}) for column in self.open() if column.is_numeric]
            raise table.question("no column holds readings that change with age.", choices)

    @staticmethod
    def _identifies(column: Column) -> bool:
        """A wide table's own columns may be called "Unit 1" and so on, but they hold no labels."""
        return _names_a_unit(column) and not re.search(r"\d", column.name)

    def _measured(self) -> list[Column]:
        numeric = [column for column in self.open() if column.is_numeric and not numbers_the_rows(column)]
        unit = self.roles.get("unit")
        if unit and len(unit.coded().cells) < self.table.rows:
            return [column for column in numeric if _changes_within(column, unit)]
        # A stress has a few levels.
        return [
            column for column in numeric if 3 * len(np.unique(column.values())) > self.table.rows
        ] or numeric

    def open(self) -> list[Column]:
        taken = [*self.roles.values(), *self.ignored, *self.readings]
        return [column for column in self.table.columns if column not in taken]

    def _claim(self, role: str, columns: list[Column]) -> None:
        self.table.claim(self.roles, role, columns, MEANINGS[role])


def _follows(column: Column, ages: np.ndarray, groups: np.ndarray) -> bool:
    """Whether it mostly moves one way with age, within each group."""
    values, order = column.values()[: len(ages)], np.lexsort([ages, groups])
    steps = np.sign(np.diff(values[order])[np.diff(groups[order]) == 0])
    steps = steps[np.isfinite(steps)]
    return bool(len(steps) >= 5 and 2 * np.count_nonzero(steps) > len(steps) and abs(steps.mean()) > 0.25)


def pointer_to_degradation(table: Table, time: Column, others: list[Column]) -> str:
    """Return a caution if a table of lives looks like one of units that were read at the same ages."""
    ages = time.values()[:MOST_ROWS]
    numeric = [c for c in others if c.is_numeric and not c.heading.has(*GROUPS) and not numbers_the_rows(c)]
    found: list[Column] = []
    for unit in filter(_names_a_unit, others if numeric else ()):
        codes = unit.coded().codes[:MOST_ROWS].astype(np.int64)
        if len(np.unique(codes)) * FEWEST_AGES <= len(ages) and 2 * len(np.unique(ages)) <= len(ages):
            found += [column for column in numeric if column is not unit and _follows(column, ages, codes)]
    if not found and len(numeric) >= FEWEST_AGES and (np.diff(ages) > 0).all():
        moving = [column for column in numeric if _follows(column, ages, np.zeros(len(ages)))]
        found = moving if len(moving) == len(numeric) else []
    if not found:
        return ""
    return (
        f"{quoted(found[0].name)} looks like a measurement that was repeated as each unit aged. If so, "
        f"{quoted(time.name)} holds the ages of the readings and not lives: use "
        f"{in_dialect('pywb.degradation', 'pywb degradation')}."
    )
