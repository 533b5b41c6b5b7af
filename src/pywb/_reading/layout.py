"""Which column plays which part.

A column is left out only when it could not change the answer, or when the user is told. It is used if its
meaning is plain; it raises a question if a wrong guess would spoil the fit; and a doubt gets a caution.
"""

from collections.abc import Iterable

from pywb._reading.columns import Column
from pywb._reading.options import ROLES
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Doubt, Options
from pywb._reading.table import Table, listed


class Layout:
    """The parts given so far. `ages`, `event_column` and `extras` fill in the rest."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.roles = {role: table.find(options[role], role) for role in ROLES if role in options}
        self.given = set(self.roles)
        if len(set(self.roles.values())) < len(self.roles):
            raise table.error("one column is given for two purposes.")
        self.ignored = table.find_all(options.get("ignore", ()), "ignore")
        self.ignored += table.find_all(options.get("in_service", ()), "in_service")
        self.doubts = list(table.doubts)
        self.guessed_time = False  # Whether the time was chosen for want of any other column of numbers.
        self.is_surv = False  # Whether the events have the codes of R's Surv.
        self.explained: set[Column] = set()  # Those that agree with another, or of which the user is told.

    def unclaimed(self) -> list[Column]:
        claimed = set(self.roles.values())
        return [column for column in self.table.columns if column not in claimed]

    def open(self) -> list[Column]:
        return [column for column in self.unclaimed() if column not in self.ignored]

    def called(self, *roles: str) -> list[Column]:
        return [column for column in self.open() if column.role in roles]

    def claim(self, role: str, candidates: Iterable[Column], meaning: str = "") -> None:
        """Gives the part to the one candidate, unless it is taken. A name in common use outranks the rest."""
        columns = list(candidates)
        if role in self.roles or not columns:
            return
        columns = [column for column in columns if column.heading.is_listed] or columns
        if len(columns) > 1:
            alike = len({column.name.casefold() for column in columns}) == 1
            cause = (
                "two columns have this name."
                if alike
                else f"{listed(columns)} could each be the {meaning or role}."
            )
            choices = [Choice({role: column.key}) for column in columns]
            raise self.table.question(cause, choices, columns[0] if alike else None)
        self.roles[role] = columns[0]

    def doubt(self, column: Column, meaning: str, *choices: Choice) -> None:
        """Tells the user that a column which was left out may matter."""
        if column not in self.explained:
            self.explained.add(column)
            self.doubts.append(Doubt(f"{quoted(column.name)} was not used, but it may {meaning}.", choices))
