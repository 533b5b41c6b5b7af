"""What the cells of a column say of each unit's fate.

A code that could be read either way is never guessed.
"""

import enum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._reading.columns import FAULTY, WHY_FAULTY, Coded, Column, is_blank, is_number
from pywb._reading.dates import NEVER, NOT_A_TIME, holds_dates, read_dates
from pywb._reading.names import has_other_legend, stated_code
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Question
from pywb._reading.table import TYPABLE, Table


class Fate(enum.IntEnum):
    FAILED = 0  # At the time, or between the bounds.
    RUNNING = 1
    EXACT = 2
    LEFT = 3  # It had failed by the time.
    INTERVAL = 4


def _meaning(fate: Fate, words: str) -> dict[str, Fate]:
    return dict.fromkeys(words.split(","), fate)


FLAGS = {
    **dict.fromkeys(["1", "true", "t", "yes", "y", "wahr", "ja"], True),
    **dict.fromkeys(["0", "false", "no", "n", "falsch", "nein"], False),
}
# These say what they mean, whatever their column is called.
WORDS = {
    **_meaning(Fate.FAILED, "f,fail,failed,failure,dead,died,death,event,observed,broken"),
    **_meaning(Fate.EXACT, "exact,uncensored,not censored,exact failure"),
    **_meaning(Fate.LEFT, "left censored,leftcensored,left cens"),
    **_meaning(Fate.INTERVAL, "interval censored,intervalcensored,interval cens"),
    **_meaning(
        Fate.RUNNING,
        "s,susp,suspended,suspension,suspend,c,cens,censor,censored,right censored,rightcensored,right cens,"
        "survived,survivor,surviving,running,still running,alive,unfailed,not failed,no failure,did not fail,"
        "runout,run out,in service,working,still working",
    ),
}
# These could be the side of a vehicle, so they count only in a column that is known to be of events.
SIDES = {
    **_meaning(Fate.LEFT, "left,lc"),
    **_meaning(Fate.RUNNING, "right,rc"),
    **_meaning(Fate.INTERVAL, "interval,ic,int"),
}
# R could be "replaced", so these count only if the name is of censoring, or beside L or I.
LETTERS = {"l": Fate.LEFT, "r": Fate.RUNNING, "i": Fate.INTERVAL, "e": Fate.EXACT}
# These count only as the opposite of a word for failure.
SOUND = _meaning(Fate.RUNNING, "ok,good,intact,active,healthy,operating,operational,functioning")
# So do these, which also say that the unit is no longer installed.
REMOVED = _meaning(
    Fate.RUNNING,
    "removed,removal,removed unfailed,retired,scrapped,withdrawn,decommissioned,preventive,preventive "
    "replacement",
)
# The codes of interval data in R's Surv.
SURV = {"0": Fate.RUNNING, "1": Fate.EXACT, "2": Fate.LEFT, "3": Fate.INTERVAL}
# Other marks that people put beside a survivor or a failure.
MARKS = frozenset({"", "-1", "x", "+", "*"})
DESCRIPTIONS = {
    Fate.FAILED: "is a failure",
    Fate.EXACT: "is a failure",
    Fate.RUNNING: "is still running",
    Fate.LEFT: "had already failed",
    Fate.INTERVAL: "failed between the bounds",
}
LONGEST_CODE = 100


class Events(NamedTuple):
    fates: NDArray[np.int8]
    how: str  # In words, for the report.
    doubt: str = ""

    @property
    def running(self) -> NDArray[np.bool_]:
        running: NDArray[np.bool_] = self.fates == Fate.RUNNING
        return running

    @property
    def has_inspections(self) -> bool:
        return bool(self.fates.max() >= Fate.LEFT)


def code(cell: Any) -> str:
    """One spelling for each value: 1, "1,0" and "1.000e+00" are the same."""
    text = "" if is_blank(cell) else str(cell)[:LONGEST_CODE].strip()
    if not is_number(cell):
        words = text.casefold().replace("-", " ").replace("_", " ").rstrip(".").split()
        return " ".join(words) or text
    values, signs, _ = _core.read_numbers([text.replace(",", ".")], ".")
    value = float(values[0])
    return str(int(value)) if value.is_integer() and abs(value) < 2**53 and not signs[0] else text.casefold()


def codes(column: Column) -> set[str] | None:
    """None if the column has too many to be one of codes."""
    return set(map(code, column.few.cells)) if column.few else None


def is_worded(found: set[str]) -> bool:
    """Whether the cells tell failures from survivors by themselves. Beside "t", "f" is false."""
    return bool(found & WORDS.keys()) and not found & FLAGS.keys()


def is_flags(column: Column) -> bool:
    """Whether every cell could say if a unit failed."""
    known = FLAGS.keys() | WORDS.keys() | MARKS
    found = codes(column) if set(map(code, column.sample[:3])) <= known else None
    return found is not None and bool(found - {""}) and found <= known


def is_running_word(cell: Any) -> bool:
    """Single letters are not, since causes are often called A, B and C."""
    return isinstance(cell, str) and len(word := code(cell)) > 1 and WORDS.get(word) is Fate.RUNNING


def vocabulary(column: Column, found: set[str]) -> dict[str, Fate]:
    """The words that have a meaning among these codes, if the column is one of events."""
    if found & FLAGS.keys():
        return {}
    known = WORDS | SIDES
    if found & {"l", "i"} or "cens" in column.name.casefold():
        known |= LETTERS
    if any(WORDS.get(word) in (Fate.FAILED, Fate.EXACT) for word in found):
        known |= SOUND | REMOVED
    return {word: known[word] for word in found if word in known}


def legend_of(column: Column) -> tuple[str, bool] | None:
    return stated_code(column.name) or stated_code(column.legend)


def from_dates(table: Table, column: Column) -> Events:
    """Only a unit that failed has a date of failure, so the order of day and month does not matter."""
    try:
        ((moments, _),) = read_dates(table, [column], {})
    except Question:
        ((moments, _),) = read_dates(table, [column], {"dates": "day-first"})
    is_running = (moments == NOT_A_TIME) | (moments >= NEVER)
    return Events(is_running.astype(np.int8), "a date is a failure, and a unit with none is still running")


def _with_empty_cells(column: Column, found: set[str], meaning: dict[str, Fate]) -> Events | None:
    """If the cells that are filled all say one thing, an empty one says the other."""
    coded = column.coded()
    is_causes = not found & meaning.keys() and not column.is_numeric and column.role in ("event", "mode")
    is_causes &= not found & (SOUND.keys() | REMOVED.keys() | FLAGS.keys() | {"end"})
    fates = {Fate.FAILED} if is_causes else {meaning.get(word) for word in found}
    if not found or fates not in ({Fate.FAILED}, {Fate.RUNNING}):
        return None
    (own,) = fates
    other = Fate.FAILED if own is Fate.RUNNING else Fate.RUNNING
    assert own is not None
    return Events(
        coded.spread([other if is_blank(cell) else own for cell in coded.cells], np.int8),
        f"an empty cell {DESCRIPTIONS[other]}, and any other {DESCRIPTIONS[own]}",
        f"a row with nothing in {quoted(column.name)} is read as a unit that {DESCRIPTIONS[other]}. If its "
        "status is only missing, fill it in.",
    )


def read(table: Table, column: Column, inverted: bool, failed: Any, is_surv: bool = False) -> Events:
    """With `inverted`, true is a survivor. `failed` is the value of a failure, if the user gave it."""
    if not inverted and failed is None and holds_dates(column):
        return from_dates(table, column)
    coded = column.few or _too_many(table, column)
    if FAULTY in coded.cells:
        raise table.error(WHY_FAULTY, column, coded.first_with(coded.cells.index(FAULTY)))
    spellings = [code(cell) for cell in coded.cells]
    found = set(spellings) - {""}
    words = vocabulary(column, found)
    stated = legend_of(column) if failed is None else (code(failed), True)
    if not stated and has_other_legend(column.name):
        raise _ask(table, column, coded, "its name explains its codes in words that pywb does not know.")
    # Databases write false as "f". Where no "t" stands beside it, only the name can tell.
    is_false = found == {"f"} and not inverted and column.heading.has("is", "has", "flag")
    if is_surv:
        meaning = SURV
    elif is_false and not stated:
        meaning = {"f": Fate.RUNNING}
    elif stated:
        meaning = _stated_meaning(table, column, found, words, *stated)
    elif words:
        meaning = words
    else:
        flags = FLAGS | ({"f": False} if "t" in found else {})
        meaning = {word: Fate.FAILED if flag != inverted else Fate.RUNNING for word, flag in flags.items()}
    if "" in spellings and not is_surv and (filled := _with_empty_cells(column, found, meaning)):
        return filled
    unknown = [k for k, spelling in enumerate(spellings) if spelling not in meaning]
    if (
        unknown
        and len(found) <= 2
        and "" not in spellings
        and (found <= {"1", "2"} or not found & FLAGS.keys())
    ):
        held = " and ".join(map(quoted, sorted(found)))
        raise _ask(table, column, coded, f"it holds {held}, which does not say what is a failure.")
    if unknown:
        raise _not_an_event(table, column, min(map(coded.first_with, unknown)), found)
    how = ", ".join(f"{quoted(word)} {DESCRIPTIONS[meaning[word]]}" for word in sorted(found))
    doubt = ""
    if coded.cells == ["f"] and not (stated or inverted or is_false):
        doubt = (
            f'every "f" in {quoted(column.name)} is read as a failure. If it means false, no unit has failed.'
        )
    return Events(coded.spread([meaning[spelling] for spelling in spellings], np.int8), how, doubt)


def from_causes(column: Column) -> Events | None:
    """The survivors that a column of failure modes marks with a word such as "Censored", if it has any."""
    coded = column.coded()
    # A look at the first letters saves judging each of a million labels.
    starts = {word[:3] for word, fate in WORDS.items() if fate is Fate.RUNNING} | {"in-", "in_", "no-", "no_"}
    likely = (cell for cell in coded.cells if type(cell) is str and cell[:3].casefold() in starts)
    marks = {cell for cell in likely if not cell[-1].isdigit() and is_running_word(cell)}
    if not marks:
        return None
    fates = coded.spread([Fate.RUNNING if cell in marks else Fate.FAILED for cell in coded.cells], np.int8)
    return Events(fates, f"{' or '.join(sorted(map(quoted, marks)))} is still running")


def _stated_meaning(
    table: Table, column: Column, found: set[str], words: dict[str, Fate], value: str, is_failure: bool
) -> dict[str, Fate]:
    if found <= {"0", "1"}:
        value = {"true": "1", "false": "0"}.get(value, value)
    elif found <= {"true", "false"}:
        value = {"1": "true", "0": "false"}.get(value, value)
    # Naming "Left" as the failure must not make those units fail at the very time of their inspection.
    agrees = value in words and (words[value] is not Fate.RUNNING) == is_failure
    if agrees and words.keys() == found:
        return words
    if len(found - {value}) > 1:
        held = ", ".join(map(quoted, sorted(found)[:6]))
        raise table.error(
            f"it holds {held}, but it must hold only {quoted(value)} and one other value.", column
        )
    return {word: Fate.FAILED if (word == value) == is_failure else Fate.RUNNING for word in found}


def _too_many(table: Table, column: Column) -> Coded:
    known = FLAGS.keys() | WORDS.keys() | SIDES.keys()
    for first in range(0, table.rows, 1000):
        for row, cell in enumerate(column.cells(np.arange(first, min(first + 1000, table.rows))), first):
            if code(cell) not in known:
                raise _not_an_event(table, column, row, set())
    return column.coded()


def _ask(table: Table, column: Column, coded: Coded, cause: str) -> Question:
    """A word that means a survivor is not offered as the failure."""
    spellings = {code(cell): cell for cell in coded.cells if cell != ""}
    choices = [
        Choice(
            {"failed": int(word) if word.lstrip("-").isdecimal() else str(cell)},
            f"if {quoted(cell)} is a failure",
        )
        for word, cell in sorted(spellings.items())
        if (WORDS | SIDES).get(word) is not Fate.RUNNING
        and word != "end"
        and (is_number(cell) or (TYPABLE.fullmatch(str(cell)) and str(cell).isprintable()))
        and (word in WORDS or not any(WORDS.get(other) is Fate.FAILED for other in spellings))
    ]
    advice = ""
    if spellings.keys() & {"pass", "passed", "go"}:
        advice = (
            'If the failures were only found at that time, write "Left" for them and "Right" for the rest.'
        )
    elif "end" in spellings:
        advice = "But it looks like a log of repairs, whose rows are not the lives of separate units."
    return table.question(cause, choices, column, otherwise=advice)


def _not_an_event(table: Table, column: Column, row: int, found: set[str]) -> Question:
    cell = column.cell(row)
    choices = []
    if found and found <= SURV.keys():
        meaning = "if 0 is still running, 1 failed then, 2 had already failed and 3 failed in an interval"
        choices.append(Choice({"codes": "surv"}, meaning))
    if any(map(is_running_word, found)) and all(
        WORDS.get(word, Fate.RUNNING) is Fate.RUNNING for word in found
    ):
        choices.append(Choice({"mode": column.key}, "if its other words are causes of failure"))
    if (
        column.is_numeric
        and column.heading.has("events", "failed", "observed")
        and "" not in (codes(column) or ())
    ):
        choices.append(Choice({"count": column.key}, "if it counts the failures on each row, and all failed"))
    return table.question(
        f"{quoted(cell)} is not an event." if cell != "" else "the cell is empty.",
        choices,
        column,
        row,
        "The cells can be 1 and 0, true and false, yes and no, F and S, or exact, right, left and interval.",
    )
