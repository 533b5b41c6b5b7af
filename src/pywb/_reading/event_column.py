"""Finds the column that says which units failed, and makes sure that none is overlooked."""

import re

import numpy as np

from pywb._errors import DataError
from pywb._reading import events
from pywb._reading.columns import FAULTY, Column
from pywb._reading.dates import holds_dates
from pywb._reading.layout import Layout
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Doubt, Question
from pywb._reading.table import listed

# Signs that a column says which units failed. They never give it a part, and only raise a question.
CENSORING_NAME = re.compile(r"cens|event|fail|status|state|susp|surviv|running|observed|dead|death|outcome")
# What people write in a column of failure modes for a unit that has none, or whose mode is not known.
NO_CAUSE = frozenset({"", "-", "0", "s", "none", "no", "na", "n/a", "ok"})


def find_events(layout: Layout) -> None:
    if len(layout.given & {"event", "censored"}) == 2:
        raise layout.table.error("event and censored say the same thing. Give one of them.")
    if layout.roles.keys() & {"failures", "suspensions"}:
        return
    worded = [column for column in layout.open() if _explains_itself(layout, column)]
    if not layout.given & {"event", "censored"}:
        _choose(layout, worded)
    if chosen := layout.roles.get("event") or layout.roles.get("censored"):
        layout.is_surv = "codes" in layout.options or _has_surv_codes(layout, chosen)
        _compare_with_the_rest(layout, chosen, [column for column in worded if column is not chosen])
    elif "failed" in layout.options:
        choices = [Choice({"event": column.key}) for column in layout.open() if _has_two_values(column)]
        raise layout.table.question("failed is given, but no column of events was found.", choices)


def _has_surv_codes(layout: Layout, column: Column) -> bool:
    """They are plain if 3 marks just the rows that have two different ages."""
    found, roles = events.codes(column) or set(), layout.roles
    if "3" not in found or found - events.SURV.keys() or "failed" in layout.options:
        return False
    is_interval = column.values() == 3
    if "time" in roles and "lower" not in roles and "time" not in layout.given:
        for other in layout.called("time?", "upper", "end"):
            if ((other.values() > roles["time"].values()) == is_interval).all():
                roles.update(lower=roles.pop("time"), upper=other)
                break
    return "upper" in roles and bool(
        ((roles["lower"].values() < roles["upper"].values()) == is_interval).all()
    )


def _failure_dates(layout: Layout) -> list[Column]:
    """Beside an age, those that only some units have."""
    dated = [
        c for c in layout.open() if "time" in layout.roles and c.heading.names_failures and holds_dates(c)
    ]
    return [column for column in dated if events.from_dates(layout.table, column).running.any()]


def _role_for(column: Column) -> str:
    return "censored" if column.role == "censored" else "event"


def _read(layout: Layout, column: Column) -> events.Events | None:
    try:
        return events.read(layout.table, column, _role_for(column) == "censored", None)
    except DataError:
        return None


def _has_two_values(column: Column) -> bool:
    found = events.codes(column)
    return found is not None and len(found) <= 2


def _explains_itself(layout: Layout, column: Column) -> bool:
    """Whether its words say which units failed, whatever it is called."""
    if column.role in ("mode", "truncation kind", "truncation", "entry") or column.is_numeric:
        return False
    found = (events.codes(column) or set()) - {""}
    words = events.vocabulary(column, found)
    if not found or words.keys() != found:
        return False
    is_of_censoring = "cens" in column.name.casefold()
    if not found & events.WORDS.keys():
        # Left and right alone could be the sides of a vehicle.
        return is_of_censoring or "interval" in found or column.role in ("event", "censored")
    if found & (events.SOUND | events.REMOVED).keys() and not (
        column.role == "event?" or CENSORING_NAME.search(column.name.casefold())
    ):
        return False
    # Single letters may be anything: F and C are also units of temperature.
    is_unmistakable = found == {"f", "s"} or max(map(len, found)) > 1
    return is_unmistakable or is_of_censoring or column.role == "event?" or not layout.table.named


def _choose(layout: Layout, worded: list[Column]) -> None:
    sure = layout.called("event", "censored") + [c for c in layout.called("failures") if events.is_flags(c)]
    sure = [column for column in sure if column.heading.is_listed] or list(filter(_has_two_values, sure))
    stated = [
        column
        for column in layout.open()
        if (column.role == "event?" and "failed" in layout.options)
        or (events.legend_of(column) and _has_two_values(column))
    ]
    unnamed = [] if layout.table.named else list(filter(events.is_flags, layout.open()))
    candidates = sure or stated or worded or unnamed or _failure_dates(layout)
    if len(candidates) == 1 or "failed" in layout.options:
        chosen = [c for c in candidates if c.role != "event?"] or candidates
    else:
        # Columns that say the same are no choice.
        readings = [_read(layout, column) for column in candidates[:4]]
        agree = all(r and readings[0] and (r.running == readings[0].running).all() for r in readings)
        chosen = candidates[:1] if agree else candidates
        layout.explained.update(candidates if agree else ())
    if len(chosen) > 1:
        choices = [Choice({_role_for(column): column.key}) for column in chosen]
        if len(chosen) == 2 and all(column.is_numeric for column in chosen):
            failures, suspensions = sorted(chosen, key=_role_for, reverse=True)
            counts = {"failures": failures.key, "suspensions": suspensions.key}
            choices.append(Choice(counts, "if they count the units"))
        raise layout.table.question(f"{listed(chosen)} could each say which units failed.", choices)
    if chosen:
        layout.roles[_role_for(chosen[0])] = chosen[0]


def _compare_with_the_rest(layout: Layout, chosen: Column, others: list[Column]) -> None:
    """Another column may say more, as "Left" does beside "Failed", or say otherwise."""
    role = "event" if "event" in layout.roles else "censored"
    for other in others:
        own = events.read(
            layout.table, chosen, role == "censored", layout.options.get("failed"), layout.is_surv
        )
        if not (reading := _read(layout, other)):
            continue
        agrees = bool((reading.running == own.running).all())
        says_more = reading.has_inspections and not own.has_inspections
        if agrees and says_more and role not in layout.given and "failed" not in layout.options:
            del layout.roles[role]
            layout.roles["event"] = other
            layout.explained.add(chosen)
            return
        if agrees and not says_more:
            layout.explained.add(other)
        elif says_more and role not in layout.given:
            choices = [Choice({role: chosen.key}), Choice({"event": other.key})]
            raise layout.table.question(f"{listed([chosen, other])} disagree on which units failed.", choices)
        elif len(events.codes(other) or ()) > 1:
            layout.doubt(other, f"say which units failed, and it differs from {quoted(chosen.name)}")


def check_nothing_hidden(layout: Layout, running_is_marked: bool) -> None:
    """Without events every row is a failure, which is badly wrong if another column marks survivors."""
    roles = layout.roles
    if roles.keys() & {"event", "censored", "failures", "suspensions"} or running_is_marked:
        return
    if "upper" in roles:
        _check_equal_bounds(layout)
        return
    for column in layout.open():
        if _is_named_for_events(column) or _holds_events(column):
            raise _question(layout, column)
    if "mode" in roles:
        _check_causes(layout, roles["mode"])


def _is_named_for_events(column: Column) -> bool:
    by_name = CENSORING_NAME.search(column.name.casefold()) or (
        column.role == "event?" and column.heading.is_listed
    )
    # Three or more conditions or types, of which none is a word for a fate, are those of the test.
    found = events.codes(column) or set()
    if column.heading.words in (("condition",), ("type",), ("category",)) and len(found) > 2:
        by_name = column.is_numeric or bool(found & {"", *events.WORDS, *events.SIDES, *events.SOUND})
    is_an_age = column.role in ("time", "time?") and column.is_numeric
    return bool(by_name) and not is_an_age and not holds_dates(column)


def _holds_events(column: Column) -> bool:
    if column.sample and all(cell == FAULTY for cell in column.sample):
        return True  # Nothing shows what it holds.
    if events.is_flags(column) and len(events.codes(column) or ()) > 1:
        return True
    return not column.is_numeric and events.from_causes(column) is not None


def _question(layout: Layout, column: Column, kept: str = "if all failed") -> Question:
    found = (events.codes(column) or set()) - {""}
    choices = []
    if found and found <= events.FLAGS.keys() | {"f"}:
        yes = quoted(next((word for word in sorted(found) if events.FLAGS.get(word)), "1"))
        choices.append(Choice({"event": column.key}, f"if {yes} is a failure"))
        choices.append(Choice({"censored": column.key}, f"if {yes} is a unit still running"))
    elif not column.is_numeric and events.from_causes(column) and not _read(layout, column):
        choices.append(Choice({"mode": column.key}, "if it gives the cause of each failure"))
    elif column.few:
        choices.append(Choice({"event": column.key}, "if it does"))
    is_list = column.role == "suspensions" and column.is_numeric and not events.is_flags(column)
    if is_list and "time" in layout.roles and not layout.given:
        lists = {"failures": layout.roles["time"].key, "suspensions": column.key}
        choices.append(Choice(lists, "if they are two lists of ages"))
    choices.append(Choice({"ignore": column.key}, kept))
    return layout.table.question("it may say which units failed.", choices, column)


def _check_equal_bounds(layout: Layout) -> None:
    """Equal bounds are read as an exact failure, but some programs write a censored unit in that way."""
    lower, upper = layout.roles["lower"].values(), layout.roles["upper"].values()
    equal = np.flatnonzero(lower == upper)
    has_open_ends = not np.isfinite(upper).all()
    for column in layout.open() if len(equal) else []:
        is_named = _is_named_for_events(column)
        if not column.few or not (is_named or (_holds_events(column) and not has_open_ends)):
            continue
        varies = len(np.unique(column.few.codes[equal])) > 1
        if varies and ((is_named and not has_open_ends) or "cens" in column.name.casefold()):
            raise _question(layout, column, "if equal bounds are always an exact failure")
        if varies or not has_open_ends:
            layout.doubt(
                column, "mark censored units among the rows with equal bounds, which are read as failures"
            )


def _check_causes(layout: Layout, column: Column) -> None:
    if events.is_flags(column) and len(events.codes(column) or ()) > 1 and "mode" not in layout.given:
        raise _question(layout, column)
    if marks := sorted((events.codes(column) or set()) & NO_CAUSE):
        what = "an empty cell" if marks == [""] else quoted(marks[-1])
        layout.doubts.append(
            Doubt(
                f"a row with {what} in {quoted(column.name)} is read as a failure. If such units are still "
                'running, write "Censored" there.',
                (Choice({"event": column.key}, "to read them so"),) if marks == [""] else (),
            )
        )
