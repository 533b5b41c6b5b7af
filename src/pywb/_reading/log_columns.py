"""Which column of a log of repairs plays which part."""

import re

import numpy as np

from pywb._reading import events
from pywb._reading.columns import Column, is_number
from pywb._reading.dates import holds_dates, is_date
from pywb._reading.extras import numbers_the_rows
from pywb._reading.log_events import ENDS
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Options
from pywb._reading.table import Table

MEANINGS = {
    "system": "the system",
    "time": "its age",
    "event": "the event",
    "count": "the number of repairs",
    "cost": "their cost",
    "start": "the age at which observation began",
}
COSTS = ("cost", "costs", "price", "expense", "downtime")
CURRENCY = re.compile(
    r"[A-Z]{0,2}[$\u20ac\u00a3\u00a5\u20b9]|\b(?:USD|EUR|GBP|JPY|CHF|CAD|AUD|INR|CNY|SEK|NOK|DKK)\b"
)


def _suggests(column: Column, role: str) -> bool:
    heading, is_cost = column.heading, column.heading.has(*COSTS)
    if role == "system":
        return heading.names_a_system and not heading.has(
            "ticket", "order", "job", "event", "repair", "record"
        )
    if role == "cost":
        return is_cost and column.mostly(lambda cell: is_number(CURRENCY.sub("", str(cell)).strip()))
    if role == "event":
        is_explained = bool(events.legend_of(column))
        return column.role in ("event", "censored") or heading.has("action", "activity") or is_explained
    if role == "start":
        return column.role in ("entry", "start") and (column.is_numeric or holds_dates(column))
    if role == "count":
        is_named = column.role == "count" or heading.words in (("repairs",), ("failures",))
        return column.is_numeric and not is_cost and is_named
    return (column.role == "time" or heading.names_gaps) and column.is_numeric and not is_cost


def _could_be_age(column: Column) -> bool:
    """The number of an order is not, and nor is the time that a repair took."""
    if not column.is_numeric:
        return holds_dates(column)
    is_other = column.role == "label" or column.heading.names_a_system or numbers_the_rows(column)
    return not (is_other or column.heading.has(*COSTS, "order", "ticket", "labor", "labour"))


def without_currency(table: Table, column: Column) -> Column:
    if not np.isnan(column.values()).any():
        return column
    coded, first = column.coded(), ""
    for k, cell in enumerate(coded.cells):
        found = CURRENCY.search(str(cell))
        if found and found[0] != (first := first or found[0]):
            cause = f"{quoted(cell)} is not in {first}, as the costs above it are. Give them in one currency."
            raise table.error(cause, column, coded.first_with(k))
    # Dollars and pounds group their thousands with commas.
    grouped = re.compile(r"\d{1,3}(,\d{3})+") if first in ("$", "\u00a3", "USD", "GBP") else None

    def amount(cell: object) -> object:
        text = CURRENCY.sub("", cell).strip() if isinstance(cell, str) else None
        return (
            cell if text is None else text.replace(",", "") if grouped and grouped.fullmatch(text) else text
        )

    return column.mapped(amount) if first else column


class LogColumns:
    """`roles` has the column for each part. The log of one system needs none for the system."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table = table
        given = [
            role for role in MEANINGS if role in options and not (role == "start" and is_date(options[role]))
        ]
        self.roles = roles = {role: table.find(options[role], role) for role in given}
        if len(set(roles.values())) < len(roles):
            raise table.error("one column is given for two purposes.")
        self.ignored = table.find_all(options.get("ignore", ()), "ignore")
        for role in ("system", "cost", "start", "count", "event", "time"):
            if role not in options:
                self._claim(role, [column for column in self.open() if _suggests(column, role)])
        self._claim("event", [c for c in self.open() if (events.codes(c) or set()) & (ENDS - {"0"})])
        if "system" not in roles and "of_one_system" not in options:
            choices = [Choice({"system": column.key}) for column in self.open() if not holds_dates(column)]
            raise table.question("no column is named as the system.", choices)
        ages = list(filter(_could_be_age, self.open()))
        dated = [column for column in ages if not column.is_numeric]
        if len(dated) == len(ages) or (len(ages) == 1 and "of_one_system" in options):
            self._claim("time", ages)
        if "time" not in roles:
            choices = [Choice({"time": column.key}) for column in ages]
            advice = "" if choices else "A column must hold the age or the date of each event."
            raise table.question("no column is named as its age.", choices, otherwise=advice)
        self.is_dated = holds_dates(roles["time"])
        if "start" in roles and "start" not in options and holds_dates(roles["start"]) != self.is_dated:
            del roles["start"]
        for column in self.open() if "event" not in roles else ():
            if column.few and len(column.few.cells) == 2 and not holds_dates(column):
                choices = [
                    Choice({"event": column.key}, "if it does"),
                    Choice({"ignore": column.key}, "if not"),
                ]
                cause = "this column may tell the repairs from the ends of observation."
                raise table.question(cause, choices, column)

    def open(self) -> list[Column]:
        return [
            column for column in self.table.columns if column not in [*self.roles.values(), *self.ignored]
        ]

    def _claim(self, role: str, columns: list[Column]) -> None:
        self.table.claim(self.roles, role, columns, MEANINGS[role])
