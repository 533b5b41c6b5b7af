"""Finds the columns of ages: a time, two bounds, two dates, two lists, or a time with two counts."""

from collections.abc import Sequence

import numpy as np

from pywb._reading import events
from pywb._reading.columns import Column
from pywb._reading.dates import holds_dates, is_date
from pywb._reading.layout import Layout
from pywb._reading.names import CALENDAR
from pywb._reading.questions import Choice
from pywb._reading.table import listed

# The range of a person's age in years, and the last value of each unit of the calendar.
HUMAN_AGES = (1, 110)
LAST_IN_CALENDAR = {"month": 12, "day": 31, "hour": 24, "minute": 60}


def find_ages(layout: Layout) -> None:
    given = layout.given
    if _find_lists(layout):
        return
    forms = [form for form in ({"time"}, {"upper"}, {"start", "end"}) if form & given]
    if len(forms) > 1 or ("lower" in given and given & {"start", "end"}):
        columns = [layout.roles[role] for role in ("time", "lower", "upper", "start", "end") if role in given]
        raise layout.table.error(f"{listed(columns)} give the ages in two ways. Give only one of those.")
    if "time" in given:
        _find_last_inspection(layout)
    elif given & {"lower", "upper"}:
        _complete(layout, "lower", "upper")
    elif given & {"start", "end"}:
        _complete(layout, "start", "end")
    else:
        _choose_form(layout)


def _complete(layout: Layout, *pair: str) -> None:
    for role in pair:
        layout.claim(role, layout.called(role))
        if role == "upper" and role not in layout.roles and (times := _times(layout)):
            layout.claim("time", times)
        elif role not in layout.roles:
            others = [column for column in layout.open() if column.is_numeric or column.mostly(is_date)]
            choices = [Choice({role: column.key}) for column in others]
            raise layout.table.question(
                f"{' and '.join(pair)} go together, and {role} was not found.", choices
            )


def _holds_ages(column: Column) -> bool:
    return column.is_numeric and not events.is_flags(column)


def _within(column: Column, least: float, most: float) -> bool:
    values = column.values()
    return not ((values < least) | (values > most)).any()


def _is_calendar(column: Column) -> bool:
    """Whether a column called "Year" or "Month" says when, and not for how long."""
    words = column.heading.words
    if len(words) != 1 or words[0] not in CALENDAR:
        return False
    return words == ("year",) or _within(column, 0, LAST_IN_CALENDAR.get(words[0], -1))


def _times(layout: Layout) -> list[Column]:
    """The columns that are plainly called a time, of the best rank that any has."""
    named = layout.called("time")
    lone = [c for c in layout.called("failures") if c.heading.has("time", "times") or not named]
    found = [c for c in named + lone if c.heading.is_listed or (_holds_ages(c) and not _is_calendar(c))]
    found = [column for column in found if column.is_numeric] or found
    # Beside another time, a bare "age" is most often that of a person.
    others = [column for column in found if column.heading.words != ("age",)]
    if others and all(_within(column, *HUMAN_AGES) for column in found if column not in others):
        found = others
    return [column for column in found if column.heading.is_listed] or found


def _bounds(layout: Layout, has_time: bool) -> tuple[list[Column], list[Column]]:
    lowers, uppers = layout.called("lower"), layout.called("upper")
    if (lowers and uppers) or has_time:
        return lowers, uppers
    # With no time in the table, any quantity may be what is bounded, as in "Strength Lower".
    sided = [c for c in layout.open() if c.heading.has("lower", "upper") and c.role != "entry"]
    pairs = [
        (lower, upper)
        for lower in sided[:8]
        for upper in sided[:8]
        if (lower.heading.side, upper.heading.side) == ("lower", "upper")
        and lower.heading.quantity == upper.heading.quantity
    ]
    return ([pair[0] for pair in pairs], [pair[1] for pair in pairs]) if pairs else (lowers, uppers)


def _choose_form(layout: Layout) -> None:
    times = _times(layout)
    lowers, uppers = _bounds(layout, bool(times))
    starts, ends = layout.called("start"), layout.called("end")
    dated = [
        [column for column in side if holds_dates(column) or not column.sample] for side in (starts, ends)
    ]
    has_dates = all(dated) and any(column.sample for column in dated[0])
    has_spells = bool(starts and ends) and not has_dates
    if times and not times[0].is_numeric and (has_dates or (lowers and uppers)):
        times = []
    rivals = [(lowers[0], uppers[0])] if lowers and uppers else []
    if has_spells and all(column.heading.is_listed for column in (starts[0], ends[0])):
        rivals.append((starts[0], ends[0]))
    if len(rivals) + bool(times) > 1:
        choices = [Choice({"time": column.key}) for column in times]
        choices += [Choice({"lower": lower.key, "upper": upper.key}) for lower, upper in rivals]
        found = [*times, *(column for pair in rivals for column in pair)]
        raise layout.table.question(f"{listed(found)} give the ages in two ways.", choices)
    if times and (times[0].heading.is_listed or not has_dates):
        layout.claim("time", times)
        _find_last_inspection(layout)
        if has_dates and layout.roles["time"].heading.words == ("age",):
            choice = Choice({"start": dated[0][0].key, "end": dated[1][0].key}, "if so")
            layout.doubt(dated[0][0], "be the start of the life that matters", choice)
    elif lowers and uppers:
        _claim_bounds(layout, lowers, uppers)
    elif has_dates:
        layout.claim("start", dated[0])
        layout.claim("end", dated[1])
    elif has_spells:
        _claim_spells(layout, starts[0], ends[0])
    else:
        _guess_time(layout, lowers + uppers)


def _claim_bounds(layout: Layout, lowers: list[Column], uppers: list[Column]) -> None:
    layout.claim("lower", lowers, "lower bound")
    layout.claim("upper", uppers, "upper bound")
    lower, upper = layout.roles["lower"], layout.roles["upper"]
    if lower.mostly(is_date):
        choice = Choice({"start": lower.key, "end": upper.key}, "if each life runs from one to the other")
        raise layout.table.question(f"{listed([lower, upper])} hold dates, and not ages.", [choice])


def _claim_spells(layout: Layout, start: Column, end: Column) -> None:
    """Numbers under "start" and "end" are plainly bounds if one is open, or a column says "interval"."""
    words = set().union(*(events.codes(column) or () for column in layout.called("event", "event?")))
    is_open = any(cell in ("", "*") for column in (start, end) for cell in _other_cells(column))
    if "interval" in words or (is_open and not words):
        layout.roles.update(lower=start, upper=end)
        return
    between = "if the units failed between the two"
    raise layout.table.question(
        f"{listed([start, end])} may bound an interval, a spell under observation, or a life.",
        [
            Choice({"lower": start.key, "upper": end.key}, between),
            Choice({"lower": start.key, "time": end.key}, between),
            Choice(
                {"entry": start.key, "time": end.key}, "if each was observed from the first age to the second"
            ),
            Choice({"start": start.key, "end": end.key}, "if the life is their difference"),
        ],
    )


def _other_cells(column: Column) -> list[object]:
    return column.coded(np.flatnonzero(np.isnan(column.values()))).cells


def _is_lower_age(column: Column) -> bool:
    """As "Hours Lower" is. A bare "Lower Limit" could be that of a specification."""
    return column.heading.has("lower") and bool(column.heading.quantity - {"limit", "bound"})


def _find_last_inspection(layout: Layout) -> None:
    """Beside a time, the age at which a failed unit was last seen running makes the failure an interval."""
    time = layout.roles["time"]
    plain = [
        column
        for column in layout.called("lower")
        if (column.heading.has("last", "previous", "prior", "prev") or _is_lower_age(column))
        and column.is_numeric
        and not (column.values() > time.values()).any()
    ]
    if not layout.called("upper"):
        layout.claim("lower", plain, "last inspection")


def _guess_time(layout: Layout, halves: Sequence[Column]) -> None:
    table = layout.table
    numeric = [c for c in layout.open() if c.is_numeric and c not in halves]
    if halves := [column for column in halves if column.heading.is_listed or not numeric]:
        half, side = halves[0], halves[0].role or halves[0].heading.side
        other = "upper" if side == "lower" else "lower"
        choices = [Choice({side: half.key, other: column.key}) for column in numeric[:3]]
        choices += [Choice({"time": column.key}, "if it is the age itself") for column in [half]]
        choices += [Choice({"time": column.key}) for column in numeric[:2]]
        raise table.question(
            f"{listed([half])} is one end of an interval, and the other was not found.", choices
        )
    unknown = [c for c in numeric if not c.heading.is_listed and "count" not in c.role]
    if len(unknown) > 1:
        unknown = [column for column in unknown if not events.is_flags(column)]
    if len(unknown) > 1:
        # What is measured is plain only if every other column is a label or a condition of the test.
        rest = [c for c in unknown if c.role not in ("label", "condition", "tally", "entry", "truncation")]
        rest = [column for column in rest if not _is_calendar(column)]
        is_plain = len(rest) == 1 and (
            rest[0].role in ("time", "time?", "end")
            or rest[0].heading.has("strength")
            or rest[0].heading.names_failures
            or all(column.role == "label" for column in unknown if column not in rest)
        )
        unknown = rest if is_plain else rest + [column for column in unknown if column not in rest]
    layout.claim("time", unknown)
    if "time" in layout.roles:
        layout.guessed_time = True
        _find_last_inspection(layout)
    elif not table.named and len(dated := [c for c in layout.open() if c.mostly(is_date)]) == 2:
        layout.roles.update(start=dated[0], end=dated[1])
    else:
        dated = [column for column in layout.open() if column.mostly(is_date)]
        choices = [Choice({"time": column.key}) for column in numeric]
        if len(dated) == 2:
            choices += [Choice({"start": a.key, "end": b.key}) for a, b in (dated, dated[::-1])]
        cause = f"no column of ages was found among {listed(table.columns)}."
        raise table.question(cause, choices, otherwise="" if choices else "A column must hold numbers.")


def _find_lists(layout: Layout) -> bool:
    """Separate columns for the failures and the survivors, or for the failures and the units inspected."""
    given = layout.given
    is_asked = bool(given & {"failures", "suspensions", "inspected"})
    if not is_asked and given & {"event", "censored", "lower", "upper", "start", "end"}:
        return False
    failures, suspensions = _list_columns(layout, is_asked)
    failure_counts = [c for c in layout.called("failure count", "event count") if c.is_numeric]
    suspension_counts = [c for c in layout.called("suspension count") if c.is_numeric]
    inspected = [column for column in layout.called("inspected") if _holds_ages(column)]
    if inspected or "inspected" in given:
        failures += [c for c in layout.called("event") if c.is_numeric and c.heading.names_failures]
    has_failures, has_survivors = failures or failure_counts, suspensions or suspension_counts
    has_events = any(c not in failures + suspensions for c in layout.called("event", "censored"))
    is_listed = all(any(c.heading.is_listed for c in side) for side in (has_failures, has_survivors))
    if not is_asked and not (has_failures and (has_survivors or inspected) and (is_listed or not has_events)):
        return False
    if not is_asked and all(_bounds(layout, has_time=True)):
        raise layout.table.error(
            f"{listed([*has_failures[:1], *(has_survivors or inspected)[:1]])} count units beside two "
            "bounds, which does not say when the survivors were last seen. Give the survivors rows of their "
            'own, with an empty upper bound, and put all the numbers of units in one column called "count".'
        )
    times = [c for c in _times(layout) if c not in failures]
    is_counted = (
        "inspected" in given or not (failures or "failures" in given) or not (has_survivors or is_asked)
    )
    if times or "time" in given or (is_counted and not (suspensions or given & {"suspensions"})):
        layout.claim("failures", failure_counts or failures, "number of failures")
        if "inspected" not in given:
            layout.claim("suspensions", suspension_counts or suspensions, "number of survivors")
        if "suspensions" not in layout.roles:
            layout.claim("inspected", inspected, "number inspected")
        if "inspected" in layout.roles and "failures" not in layout.roles:
            choices = [Choice({"failures": column.key}) for column in layout.open() if column.is_numeric]
            raise layout.table.question("the units inspected need a count of failures beside them.", choices)
        layout.claim("time", times)
        if "time" not in layout.roles:
            _guess_time(layout, [])
        return True
    layout.claim("failures", failures, "list of failures")
    layout.claim("suspensions", suspensions, "list of suspensions")
    _find_counts_of_lists(layout, failure_counts, suspension_counts)
    return True


def _list_columns(layout: Layout, is_asked: bool) -> tuple[list[Column], list[Column]]:
    failures, suspensions = layout.called("failures"), layout.called("suspensions")
    # "Failed" and "Suspended" are not flags if either holds other numbers.
    flagged = [[c for c in layout.called(role) if c.is_numeric] for role in ("event", "censored")]
    if layout.called("failure count", "event count"):
        flagged[0] = [column for column in flagged[0] if _holds_ages(column)]
    partners = failures + suspensions + layout.called("failure count", "event count", "suspension count")
    holds_more = any(map(_holds_ages, flagged[0] + flagged[1]))
    if holds_more and (is_asked or partners or all(flagged)):
        failures = failures or [c for c in flagged[0] if c.heading.names_failures or _holds_ages(c)]
        suspensions = suspensions or flagged[1]
    # "Failure Hours" is a list only beside "Suspension Hours", with gaps where one list is the shorter.
    unlisted = [column for column in suspensions if not column.heading.is_listed]
    if suspensions and not failures and len(times := layout.called("time")) == 1:
        failures = [column for column in times if column.heading.names_failures]
    if unlisted and not any(np.isnan(column.values()).any() for column in failures[:1] + unlisted):
        suspensions = [column for column in suspensions if column not in unlisted]
    return failures, suspensions


def _find_counts_of_lists(layout: Layout, of_failures: list[Column], of_suspensions: list[Column]) -> None:
    """A count is that of the list that it names, or else of the one just before it."""
    plain = [column for column in layout.called("count", "count?") if column.is_numeric]
    for role, named in (("failures", of_failures), ("suspensions", of_suspensions)):
        if role in layout.roles:
            beside = [c for c in plain if c.place == layout.roles[role].place + 1 and len(plain) == 2]
            if len(found := named or beside) == 1:
                layout.roles[f"count of {role}"] = found[0]
