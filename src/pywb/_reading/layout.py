"""Which column plays which part, and the headers that would be misread if taken at their word."""

import re
from dataclasses import dataclass

from pywb._reading.cells import DECIMAL
from pywb._reading.place import error_at, quoted
from pywb._reading.table import Column, Table

ROLES = ("time", "event", "lower", "upper", "count", "entry", "cutoff", "mode")

# Signs that a column says which units failed. They only ever refuse a file: such a column may have
# either polarity, so reading it as the events would be a guess.
CENSORING_NAME = re.compile(r"cens|event|fail|status|state|susp|surviv|running|observed|dead|death|outcome")
SURVIVOR_WORD = re.compile(r"(right.?)?cens|susp|surviv|(still.)?running|unfailed|not?.fail|alive|run.?out")
FLAGS = frozenset({"", "0", "1", "-1", "0.0", "1.0", "true", "false", "yes", "no", *"yntfscx+*"})
COUNT_NAMES = frozenset({"counts", "n", "qty", "quantity", "freq", "frequency"})


@dataclass(frozen=True)
class Layout:
    """The columns that have a role, by that role, and those left over."""

    roles: dict[str, Column]
    covariates: list[Column]


def find_layout(table: Table) -> Layout:
    """Match the header to the roles, whatever its case and order."""
    layout = Layout(
        {column.name.lower(): column for column in table.columns if column.name.lower() in ROLES},
        [column for column in table.columns if column.name.lower() not in ROLES],
    )
    _check_times(table, layout)
    if "time" in layout.roles and "event" not in layout.roles:
        _check_no_hidden_censoring(table, layout)
    if "count" not in layout.roles:
        _check_no_hidden_counts(table, layout)
    return layout


def _check_times(table: Table, layout: Layout) -> None:
    given = layout.roles.keys() & {"time", "event", "lower", "upper"}
    if given in ({"time"}, {"time", "event"}, {"lower", "upper"}):
        return
    if given & {"time", "event"} and given & {"lower", "upper"}:
        cause = 'the header mixes two layouts. Use "time" and "event", or else "lower" and "upper".'
    elif given & {"lower", "upper"}:
        cause = 'intervals need both a "lower" and an "upper" column.'
    elif any(DECIMAL.fullmatch(column.name) for column in table.columns):
        cause = 'the first row holds numbers, not names. Add a header row, such as "time,event".'
    else:
        names = quoted(",".join(column.name for column in table.columns))
        cause = (
            f"the header {names} names no column of lives. "
            'Name it "time", or name the ends of intervals "lower" and "upper".'
        )
    raise error_at(table.path, cause, line=table.header_line)


def _check_no_hidden_censoring(table: Table, layout: Layout) -> None:
    """Without events every row is a failure, which is badly wrong if another column marks survivors."""
    suspects = [column for column in layout.covariates if CENSORING_NAME.search(column.name.lower())]
    labels = [layout.roles["mode"]] if "mode" in layout.roles else []
    suspects += [column for column in layout.covariates + labels if _holds_flags(column)]
    if suspects:
        cause = (
            'this column may say which units failed, but only one named "event" is read that way. '
            'Give the file an "event" column, with 1 for a failure and 0 for a unit still running.'
        )
        raise error_at(table.path, cause, line=table.header_line, column=suspects[0].name)


def _holds_flags(column: Column) -> bool:
    values = {cell.lower() for cell in column.cells}
    return (len(values) > 1 and values <= FLAGS) or any(map(SURVIVOR_WORD.match, values))


def _check_no_hidden_counts(table: Table, layout: Layout) -> None:
    for column in layout.covariates:
        if column.name.lower() in COUNT_NAMES:
            cause = (
                'this column may count the units on each row, but only one named "count" is read that way. '
                'Rename it "count" if it does, and something else if it does not.'
            )
            raise error_at(table.path, cause, line=table.header_line, column=column.name)
