"""Recognises a table of shipments and returns, and lays it out with a row for each shipment."""

import dataclasses
import functools
from typing import Any

import numpy as np

from pywb._reading.columns import Column, NumberColumn, ObjectColumn, encoded, is_number
from pywb._reading.events import is_flags
from pywb._reading.names import heading
from pywb._reading.nevada import BY_AGE, MOST_PERIODS, SHIPPED
from pywb._reading.numbers import decimal_mark, numbers
from pywb._reading.options import ROLES
from pywb._reading.periods import is_chart_header, is_header_of_ages, is_period, places_in_time
from pywb._reading.place import quoted
from pywb._reading.questions import Options
from pywb._reading.table import Lines, Table

SALES = ("shipped", "shipments", "sold", "sales", "produced", "built", "delivered", "installed", "volume")
RETURNS = ("claims", "returns", "returned", "failures", "failed", "repairs", "replacements", "rma", "rmas")
WHEN = ("date", "day", "week", "month", "quarter", "year", "period")


def as_chart(table: Table, options: Options) -> Table | None:
    """None if it is a table of lives."""
    is_asked = "layout" in options
    if "of_one_system" in options and not is_asked:
        return None
    if not is_asked and (options.keys() & (set(ROLES) - {"count"}) or len(table.columns) > MOST_PERIODS):
        return None
    if (table.named or is_asked) and (turned := _turned(table)):
        return turned
    if table.named and _has_periods_across(table):
        return table
    return _from_long(table, options) or (table if is_asked else None)


def _has_periods_across(table: Table) -> bool:
    names = [column.name if column.is_named else "" for column in table.columns]
    if is_header_of_ages(names):
        return True
    # A total and a column or two of remarks may follow the periods.
    ends = [end for end in range(max(len(names) - 3, 1), len(names) + 1) if is_period(names[end - 1])]
    return bool(ends) and is_chart_header(names[: ends[-1]], [column.cell(0) for column in table.columns])


def _column(name: Any, place: int, cells: list[Any]) -> Column:
    return ObjectColumn(str(name), place, len(cells), functools.partial(encoded, cells, lambda cell: cell))


def _turned(table: Table) -> Table | None:
    """A chart with the shipments across the top has the units shipped in its first row or its last."""
    labels, *shipments = table.columns
    if len(shipments) < 2 or not 2 < table.rows <= MOST_PERIODS:
        return None
    names = labels.cells(rows := np.arange(table.rows))
    found = [k for k in (0, table.rows - 1) if isinstance(names[k], str) and heading(names[k]).has(*SHIPPED)]
    if len(found) != 1 or not all(is_number(column.cell(found[0])) for column in shipments):
        return None
    others = [k for k in rows.tolist() if k != found[0]]
    if not all(is_period(names[k]) or any(map(str.isdigit, str(names[k]))) for k in others[:-1]):
        return None
    grid = [column.cells(rows) for column in shipments]
    columns = [_column("shipment", 1, [column.name for column in shipments])]
    columns += [
        _column(names[k], place, [cells[k] for cells in grid]) for place, k in enumerate([*found, *others], 2)
    ]
    return dataclasses.replace(
        table,
        columns=columns,
        rows=len(shipments),
        lines=Lines.of(np.array([column.place for column in shipments])),
        header_line=None,
        unit="the shipment in column",
        named=True,
        notes=[*table.notes, "the shipments run across the top"],
    )


def _steps(table: Table, *columns: Column) -> list[np.ndarray[Any, Any]]:
    """Each row's period in each column, counted in the periods of the table."""
    coded = [column.coded() for column in columns]
    for column, (_, cells) in zip(columns, coded, strict=True):
        for k in (k for k, cell in enumerate(cells) if not is_period(cell)):
            cause = f"{quoted(cells[k])} is not the label of a period, such as 2025-07."
            raise table.error(cause, column, column.coded().first_with(k))
    try:
        places = places_in_time(*(one.cells for one in coded), day_first=None)
    except ValueError as error:
        raise table.error(str(error), columns[0]) from None
    every = np.concatenate(places)
    step = max(int(np.gcd.reduce(every - every.min())), 1)
    return [(one.spread(own, np.int64) - every.min()) // step for one, own in zip(coded, places, strict=True)]


def _from_long(table: Table, options: Options) -> Table | None:
    """A long table has a row for each shipment and period, and repeats the units shipped on each."""
    numeric = [c for c in table.columns if c.heading.has(*SALES, *RETURNS) and (c.is_numeric or not c.sample)]
    sold = [c for c in numeric if c.heading.has(*SALES) and not (c.heading.has(*WHEN) or c.heading.unit)]
    returned = [c for c in numeric if not c.heading.has(*SALES, *WHEN) and c.role != "time"]
    if len(sold) != 1 or len(returned) != 1 or (returned[0].heading.names_failures and is_flags(returned[0])):
        return None
    rest = [column for column in table.columns if column not in (*sold, *returned)]
    ages = [
        c
        for c in rest
        if c.is_numeric
        and not c.mostly(is_period)
        and (c.role in ("time", "time?") or c.heading.has("mis", "period"))
    ]
    dated = [column for column in rest if column not in ages and column.mostly(is_period)]
    lots = dated or [c for c in rest if c not in ages and (c.role == "label" or not c.is_numeric)]
    if not lots or len(ages) > 1 or not (ages or len(dated) == 2):
        return None
    if not ages and np.less_equal(*_steps(table, *dated[::-1])).all():
        lots = dated = dated[::-1]
    codes, labels = lots[0].coded()
    first = np.unique(codes, return_index=True)[1]
    # With a row for each unit, or each lot, the numbers do not repeat.
    if 2 * (sold[0].values() == sold[0].values()[first][codes]).sum() <= table.rows + len(labels):
        return None
    mark = options.get("decimal") or decimal_mark(table, [*sold, *returned, *ages])
    units, returns = numbers(table, sold[0], mark), numbers(table, returned[0], mark, {"": 0})
    if ages:
        age, began = numbers(table, ages[0], mark), _steps(table, lots[0])[0] if dated else None
    else:
        began, ended = _steps(table, *dated)
        age = (ended - began).astype(float)
    cells = np.unique(np.column_stack([codes, age]), axis=0, return_index=True)[1]
    for is_wrong, column, cause in (
        (
            units != units[first][codes],
            sold[0],
            "it differs from the units shipped on an earlier row of this shipment.",
        ),
        (
            ~((age >= 0) & (age < MOST_PERIODS) & (age == np.floor(age))),
            (ages or lots)[0],
            f"the age must be a whole number of periods, from 0 to {MOST_PERIODS:,}.",
        ),
        (
            ~np.isin(np.arange(table.rows), cells),
            lots[0],
            "an earlier row has the same shipment and period. Add them up, or choose one part with where.",
        ),
    ):
        if is_wrong.any():
            raise table.error(cause, column, int(is_wrong.argmax()))
    if len(labels) > MOST_PERIODS:
        raise table.error(f"a table of returns can have at most {MOST_PERIODS:,} shipments.")
    period = age.astype(np.intp) - int(age.min() > 0)
    reached = np.zeros(len(labels), np.intp)
    np.maximum.at(reached, codes, period + 1)
    notes = [
        f"made the chart from a row for each {quoted(lots[0].name)} and period, with "
        f"{quoted(returned[0].name)} as the returns"
    ]
    # A table that has no rows of zeros leaves out the periods with no returns.
    if began is not None and not (returns == 0).any():
        latest = np.minimum((began[first] + reached).max() - began[first], reached.max())
        if (latest > reached).any():
            notes.append("took every shipment as watched until the last period in the table")
        reached = latest
    grid = np.where(np.arange(reached.max()) < reached[:, None], 0.0, np.nan)
    grid[codes, period] = returns
    if options.get("cumulative", returned[0].heading.names_a_running_total):
        is_given = np.zeros(grid.shape, bool)
        is_given[codes, period] = True
        grid[~is_given & (grid == 0)] = np.maximum.accumulate(np.nan_to_num(grid), axis=1)[
            ~is_given & (grid == 0)
        ]
    name = "cumulative period" if returned[0].heading.names_a_running_total else "period"
    shipped = NumberColumn(sold[0].name, 1, units[first])
    periods = [NumberColumn(f"{name} {k + 1}", k + 2, grid[:, k]) for k in range(grid.shape[1])]
    lines = Lines.of(np.array([table.lines.line(row) for row in first.tolist()]))
    return dataclasses.replace(
        table,
        columns=[shipped, *periods],
        rows=len(labels),
        lines=lines,
        notes=[*table.notes, *notes],
        title=BY_AGE,
    )
