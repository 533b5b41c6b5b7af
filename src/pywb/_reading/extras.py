"""Finds the counts, the truncation and the causes, and tells the user of any column that may still matter."""

import numpy as np

from pywb._reading import events
from pywb._reading.columns import Column
from pywb._reading.layout import Layout
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Doubt

# In a column that says how each row is truncated.
TRUNCATIONS = {
    **dict.fromkeys(["left", "left truncated", "l"], "entry"),
    **dict.fromkeys(["right", "right truncated", "r"], "cutoff"),
    **dict.fromkeys(["", "exact", "none", "no", "untruncated", "not truncated", "e", "n"], ""),
}
# A bare "N" with values of this size is more likely the cycles to failure of a fatigue test than a count.
MANY_CYCLES = 1000
# So many counts may run 1, 2, 3 by chance.
FEW_ROWS = 5


def find_extras(layout: Layout) -> None:
    _find_count(layout)
    _find_truncation(layout)
    layout.claim("mode", layout.called("mode"), "cause")


def is_whole(column: Column) -> bool:
    if not column.is_numeric:
        return False
    values = column.values()
    return not ((values < 0) | (values > np.floor(values))).any()


def numbers_the_rows(column: Column) -> bool:
    return column.rows > 2 and bool((column.values() == np.arange(1, column.rows + 1)).all())


def _is_running_number(column: Column) -> bool:
    return column.rows > FEW_ROWS and column.is_numeric and numbers_the_rows(column)


def _ask_if_count(layout: Layout, column: Column, cause: str = "it may count the units on each row.") -> None:
    choices = [Choice({"count": column.key}, "if it does"), Choice({"ignore": column.key}, "if not")]
    raise layout.table.question(cause, choices, column)


def _find_count(layout: Layout) -> None:
    roles = layout.roles
    if roles.keys() & {"failures", "suspensions"}:
        # Beside two counts, a third is their total.
        if "time" not in roles:
            layout.claim("count", layout.called("count"))
        layout.explained.update(layout.called("count", "inspected", "at risk"))
        return
    _check_for_inspections(layout)
    named = [
        c for c in layout.called("count") if c.heading.is_listed or (is_whole(c) and not numbers_the_rows(c))
    ]
    layout.claim("count", named)
    if "count" not in roles:
        _find_count_of_events(layout)
    elif "count" not in layout.given and roles["count"].name.casefold() == "n":
        _check_bare_n(layout, roles["count"])
    if "count" in roles and "count" not in layout.given and _is_running_number(roles["count"]):
        column = roles.pop("count")
        layout.ignored.append(column)
        if "of_one_system" not in layout.options:
            cause = "count the units on each row, although it runs 1, 2, 3 and so on"
            layout.doubt(column, cause, Choice({"count": column.key}, "if so"))
    if "count" not in roles:
        for column in layout.called("count?", "failures", "suspensions", "failure count", "suspension count"):
            if column.role != "suspensions" or column.heading.is_listed:
                _check_possible_count(layout, column)
    if "count" in roles and roles["count"].is_merged:
        raise layout.table.error(
            "it has a cell merged over several rows, which may count the units on each or on all of them. "
            "Give each row its own count.",
            roles["count"],
        )


def _check_for_inspections(layout: Layout) -> None:
    """A count of failures beside a count of units is a table of inspections, or else a life table."""
    event = layout.roles.get("event")
    failures = layout.called("failure count", "event count", "failures")
    if event and event.is_numeric and not events.is_flags(event) and "failed" not in layout.options:
        failures = [event] if event.heading.names_failures or event.heading.has("events") else []
    elif event or "censored" in layout.roles or "count" in layout.given:
        return
    for column in filter(is_whole, failures[:1]):
        for total in filter(is_whole, layout.called("count", "count?", "at risk", "inspected")):
            if not (column.values() > total.values()).any():
                options = {"inspected": total.key, "failures": column.key}
                raise layout.table.question(
                    f"it may count the failures among the units in {quoted(total.name)}.",
                    [Choice(options, "if that many were inspected at each age")],
                    column,
                    otherwise="Otherwise give failures and survivors rows of their own, with one count.",
                )


def _find_count_of_events(layout: Layout) -> None:
    """A number of events counts any row, unless it is 0 for the survivors.

    One of failures counts only those.
    """
    has_events = bool(layout.roles.keys() & {"event", "censored"})
    for column in filter(is_whole, layout.called("event count", "failure count")):
        if has_events and (column.role == "failure count" or (column.values() == 0).any()):
            _ask_if_count(layout, column)
        layout.claim("count", [column])


def _check_bare_n(layout: Layout, column: Column) -> None:
    if numbers_the_rows(column):
        _ask_if_count(layout, column, "it may count units, or only number the rows.")
    if layout.guessed_time and 2 * (column.values() >= MANY_CYCLES).sum() > column.rows:
        choices = [
            Choice({"time": column.key}, "if it is the life"),
            Choice({"count": column.key}, "if it counts"),
        ]
        raise layout.table.question(
            "it may count units, or be the number of cycles to failure.", choices, column
        )


def _check_possible_count(layout: Layout, column: Column) -> None:
    if "of_one_system" in layout.options and _is_running_number(column):
        layout.explained.add(column)
    elif is_whole(column) and (column.heading.is_listed or column.heading.words != ("total",)):
        _ask_if_count(layout, column)
    if not column.is_numeric or not column.heading.has("weight", "weights", "wt", "wts"):
        return
    advice = "pywb has no fractional weights: a row can only have a whole number of units."
    if len(column.heading.words) > 1:
        choice = Choice({"ignore": column.key}, "to fit each row as one unit")
        raise layout.table.question(f"it weights the rows, but {advice}", [choice], column)
    layout.explained.add(column)
    layout.doubts.append(Doubt(f"{quoted(column.name)} was not used, so each row counts once. {advice}"))


def _find_truncation(layout: Layout) -> None:
    roles = layout.roles
    ages = [roles[role] for role in ("time", "lower", "upper") if role in roles]

    def fits(column: Column, role: str) -> bool:
        """Whether the cells lie on the right side of the ages, which for bounds is the greater of the two."""
        if not (ages and column.is_numeric):
            return False
        latest = np.fmax.reduce([np.where(np.isfinite(c.values()), c.values(), np.nan) for c in ages])
        return not (column.values() > latest if role == "entry" else column.values() < latest).any()

    for role in ("entry", "cutoff"):
        layout.claim(role, [c for c in layout.called(role) if c.heading.is_listed or fits(c, role)])
    for column in [c for c in layout.called("truncation") if c.is_numeric and not events.is_flags(c)][:1]:
        kinds = [
            c for c in layout.called("truncation kind") if (events.codes(c) or {"?"}) <= TRUNCATIONS.keys()
        ]
        sides = [role for role in ("entry", "cutoff") if role not in roles and fits(column, role)]
        if kinds and not roles.keys() & {"entry", "cutoff"}:
            roles.update({"truncation": column, "truncation kind": kinds[0]})
        elif len(sides) == 1:
            roles[sides[0]] = column
        else:
            choices = [
                Choice({"entry": column.key}, "if each unit was observed only from that age"),
                Choice({"cutoff": column.key}, "if later failures were not recorded"),
                Choice({"ignore": column.key}, "if neither"),
            ]
            raise layout.table.question("it may truncate the data on the left or the right.", choices, column)


def doubt_the_rest(layout: Layout) -> None:
    """Notes the unused columns whose names suggest a part and whose cells could play it."""
    roles, time = layout.roles, layout.roles.get("time")
    for column in layout.open():
        role, key = column.role, column.key
        if not column.is_numeric or column in layout.explained:
            continue
        is_earlier = (
            time is not None and role in ("lower", "start") and not (column.values() > time.values()).any()
        )
        is_later = (
            time is not None and role in ("upper", "end") and not (column.values() < time.values()).any()
        )
        if role in ("entry", "cutoff") and role not in roles:
            layout.doubt(column, "truncate the data, though its cells do not fit the ages")
        elif is_earlier and "entry" not in roles:
            layout.doubt(
                column,
                "be an earlier age of each unit",
                Choice({"entry": key}, "if the unit was observed only from then"),
                Choice({"lower": key}, "if it failed between then and its time"),
            )
        elif is_later and time:
            choice = Choice({"lower": time.key, "upper": key}, "if so")
            layout.doubt(
                column, "be the age by which each unit had failed", *([] if layout.given else [choice])
            )
        elif role in ("time", "time?", "failures", "suspensions") and not events.is_flags(column):
            if not layout.given & {"time", "lower", "upper", "start", "end"} and not column.heading.has(
                "year"
            ):
                layout.doubt(column, "be the age that matters", Choice({"time": key}, "if so"))
        elif ("count" in role or role in ("tally", "inspected", "at risk")) and "count" not in roles:
            if is_whole(column) and not numbers_the_rows(column):
                layout.doubt(column, "count the units on each row", Choice({"count": key}, "if so"))
        elif column.is_index and layout.guessed_time:
            layout.doubt(column, "be the age that matters", Choice({"time": key}, "if so"))
