"""Signs that a table means something other than what was read. They come from its cells, in any language."""

import numpy as np

from pywb._columns import Floats
from pywb._reading import events
from pywb._reading.columns import Column, is_blank
from pywb._reading.extras import is_whole, numbers_the_rows
from pywb._reading.layout import Layout
from pywb._reading.names import GROUPS
from pywb._reading.nevada_forms import SALES, WHEN
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Doubt
from pywb._reading.rows import RowReader
from pywb._reading.table import TYPABLE

# A pattern in fewer rows is too often chance.
LEAST_ROWS = 5
# The first rows of a long table show its patterns as well as all do.
MOST_ROWS = 5000
# A table with more columns of unknown numbers is a study of covariates.
MOST_UNKNOWN = 2
# A bound comes at least this near to the age on some row, as a ratio. An unrelated column seldom does so
# without ever crossing it.
NEAR = 0.6


def doubt_by_cells(rows: RowReader) -> None:
    layout, arguments = rows.layout, rows.arguments
    _doubt_selection(layout)
    if rows.origins is not None:
        return
    is_exact = "time" in arguments
    ages = (
        arguments["time"]
        if is_exact
        else np.where(arguments["upper"] < np.inf, arguments["upper"], arguments["lower"])
    )
    _doubt_running_total(layout, ages, rows)
    if "of_one_system" in layout.options:
        return
    unknown = [c for c in layout.open() if c not in layout.explained and _is_unknown(layout, c)]
    if is_exact and rows.fates is None:
        _doubt_pile(layout, ages, arguments.get("count"))
        for column in layout.open():
            _doubt_shares(layout, column, ages)
            if column.heading.has(*SALES, "claims", "returns") and column in unknown and is_whole(column):
                _doubt_warranty(layout, column)
        for column in unknown:
            _doubt_status(layout, column)
    numeric = [c for c in unknown if c.is_numeric and c not in layout.explained and not events.is_flags(c)]
    for column in numeric if len(numeric) <= MOST_UNKNOWN else ():
        unit, time = column.unit or column.heading.unit, layout.roles.get("time")
        if time and "lower" not in layout.roles and unit in ("", time.unit, time.heading.unit):
            _doubt_bound(layout, column, ages)
        if "count" not in layout.roles and not unit:
            _doubt_count(rows, column, ages)


def _is_unknown(layout: Layout, column: Column) -> bool:
    is_declared = column.is_category or column.is_index or column.place in layout.table.chosen_by
    return not (column.role or is_declared or column.heading.names_a_system or column.heading.has(*GROUPS))


def _doubt_selection(layout: Layout) -> None:
    for role, column in layout.roles.items() if "of_one_system" not in layout.options else ():
        if column.place in layout.table.chosen_by and role not in ("start", "entry", "count"):
            text = (
                f"the rows were chosen by {quoted(column.name)}, which is part of each unit's outcome, so "
                "the "
                "result does not describe the units as a whole."
            )
            layout.doubts.append(Doubt(text))


def _doubt_running_total(layout: Layout, ages: Floats, rows: RowReader) -> None:
    column = layout.roles.get("count")
    if not column or "cumulative" in layout.options or column.heading.names_a_running_total:
        return
    count = rows.arguments["count"]
    if rows.fates is None and len(count) > LEAST_ROWS and (np.diff(ages) > 0).all():
        rises = np.diff(count)
        if (rises >= 0).all() and np.count_nonzero(rises) >= LEAST_ROWS and not numbers_the_rows(column):
            text = f"{quoted(column.name)} is read as the number on each row, but it never falls."
            layout.doubts.append(Doubt(text, (Choice({"cumulative": True}, "if it is a running total"),)))


def _doubt_pile(layout: Layout, ages: Floats, count: Floats | None) -> None:
    oldest = float(ages.max())
    is_oldest = ages == oldest
    pile = float(is_oldest.sum() if count is None else count[is_oldest].sum())
    if pile < 2 or is_oldest.all():
        return
    others = np.bincount(np.unique(ages, return_inverse=True)[1], count)[:-1]
    # Two alike are a pile only at a round age, among ages that are not round.
    is_round = [float(f"{age:.2g}") == age for age in (oldest, *ages[~is_oldest][:LEAST_ROWS])]
    if pile >= 2 * others.max() and (pile > 2 or (is_round[0] and not all(is_round))):
        text = f"{pile:,.0f} units are read as failing at exactly {oldest:,.15g}, which is the greatest age."
        limit = int(oldest) if oldest.is_integer() else oldest
        layout.doubts.append(Doubt(text, (Choice({"run_out": limit}, "if the test was stopped then"),)))


def _doubt_shares(layout: Layout, column: Column, ages: Floats) -> None:
    if not column.is_numeric or len(ages) < LEAST_ROWS or column.role in ("condition", "label"):
        return
    is_percent = "%" in column.name + column.unit or column.heading.has(
        "percent", "reliability", "unreliability"
    )
    shares = column.values()[:MOST_ROWS]
    if not (shares.min() >= 0 and shares.max() <= (100 if is_percent else 1)):
        return
    steps = np.diff(shares[np.argsort(ages[:MOST_ROWS], kind="stable")])
    if ((steps >= 0).all() or (steps <= 0).all()) and np.count_nonzero(steps) >= LEAST_ROWS - 1:
        layout.explained.add(column)
        text = (
            f"each row is read as one failure, but {quoted(column.name)} looks like a probability at each "
            "age. "
            "If the table is a curve, and not a list of lives, this fit means nothing: use the data behind "
            "it."
        )
        layout.doubts.append(Doubt(text))


def _doubt_warranty(layout: Layout, column: Column) -> None:
    if "count" not in layout.roles and not (column.heading.has(*WHEN, "volume") or column.heading.unit):
        cause = "count units, and every row is read as one failure"
        layout.doubt(column, cause, Choice({"count": column.key}, "if it counts the failures"))


def _is_balanced(column: Column) -> bool:
    """Whether each value has as many rows, as the levels of an experiment do."""
    return bool(
        column.few
        and len(set(np.bincount(column.few.codes).tolist())) == 1
        and column.rows > len(column.few.cells)
    )


def _doubt_status(layout: Layout, column: Column) -> None:
    if len(set(column.sample)) > 2 or not column.few or len(column.few.cells) != 2:
        return
    if column.is_numeric and not set(column.sample) <= {"1", "2", "-1", "0", 1, 2, -1, 0}:
        return
    in_blocks = np.count_nonzero(np.diff(column.few.codes.astype(np.int8))) == 1
    if in_blocks and _is_balanced(column):
        return
    words = [str(cell) for cell in column.few.cells if not is_blank(cell) and TYPABLE.fullmatch(str(cell))]
    choices = [
        Choice({"event": column.key, "failed": word}, f"if {quoted(word)} is a failure") for word in words
    ]
    cause = "say which units failed, and every row is read as a failure"
    layout.doubt(column, cause, *choices, Choice({"ignore": column.key}, "if all failed"))


def _doubt_bound(layout: Layout, column: Column, ages: Floats) -> None:
    with np.errstate(all="ignore"):
        ratios = column.values()[:MOST_ROWS] / ages[:MOST_ROWS]
    ratios, key = ratios[np.isfinite(ratios)], column.key
    if len(ratios) <= LEAST_ROWS or (ratios == 1).all():
        return
    if ratios.min() >= 0 and NEAR <= ratios.max() <= 1 and "entry" not in layout.roles:
        layout.doubt(
            column,
            "be an earlier age of each unit",
            Choice({"entry": key}, "if the unit was observed only from then"),
            Choice({"lower": key}, "if it failed between then and its time"),
            Choice({"ignore": key}, "if neither"),
        )
    elif 1 <= ratios.min() <= 1 / NEAR and "cutoff" not in layout.roles:
        layout.doubt(
            column,
            "be a later age of each unit",
            Choice({"cutoff": key}, "if later failures were not recorded"),
            Choice({"lower": layout.roles["time"].key, "upper": key}, "if it failed between the two"),
            Choice({"ignore": key}, "if neither"),
        )


def _doubt_count(rows: RowReader, column: Column, ages: Floats) -> None:
    """A table with counts has no need to repeat a row, and its counts follow no design."""
    values = column.values()[:MOST_ROWS]
    if np.isnan(values).any() or not is_whole(column) or values.min() == values.max() or _is_balanced(column):
        return
    steps = np.diff(values)
    if (steps == steps[0]).all() and len(steps) > 1:
        return
    keys = [ages, rows.arguments.get("lower", ages), *([] if rows.fates is None else [rows.fates])]
    keys += [c.few.codes for c in rows.layout.open() if c is not column and not c.is_numeric and c.few]
    table = np.array([key[:MOST_ROWS] for key in keys])
    table = table[:, np.lexsort(table)]
    has_repeats = (table[:, 1:] == table[:, :-1]).all(0).any()
    is_mostly_one = 2 * np.count_nonzero(values == 1) > len(values) and values.min() == 1 and values.max() > 2
    in_blocks = 3 * np.count_nonzero(steps) < len(values)
    if is_mostly_one or not (has_repeats or in_blocks):
        choices = Choice({"count": column.key}, "if so"), Choice({"ignore": column.key}, "if not")
        rows.layout.doubt(column, "count the units on each row", *choices)
