"""Which units failed. A code that could be read either way is never guessed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._reading.names import has_other_legend, stated_code
from pywb._reading.options import option
from pywb._reading.place import quoted
from pywb._reading.table import Column, Table

FLAGS = {
    **dict.fromkeys(["1", "true", "t", "yes", "y", "wahr", "ja"], True),
    **dict.fromkeys(["0", "false", "no", "n", "falsch", "nein"], False),
}
# These say what they mean, whatever their column is called.
_FAILED = "f,fail,failed,failure,dead,died,death,event,exact,uncensored,observed,broken"
_RUNNING = (
    "s,susp,suspended,suspension,suspend,c,cens,censored,right censored,survived,survivor,running,"
    "still running,alive,unfailed,not failed,no failure,runout,run out,in service,working"
)
WORDS = dict.fromkeys(_FAILED.split(","), True) | dict.fromkeys(_RUNNING.split(","), False)


def code(cell: Any) -> str:
    """One spelling for each value: 1, 1.0 and "1,0" are the same."""
    if isinstance(cell, float) and cell != cell:
        return ""
    text = (
        str(cell).strip().casefold().replace("-", " ").replace("_", " ")
        if not isinstance(cell, int | float)
        else str(cell).lower()
    )
    whole, mark, rest = text.replace(",", ".").partition(".")
    return (
        f"-{text[1:]}"
        if text.startswith(" ")
        else whole
        if mark and whole.isdigit() and rest in ("0", "00")
        else text
    )


def codes(column: Column) -> set[str]:
    cells = column.cells
    return set(map(code, np.unique(cells).tolist() if isinstance(cells, np.ndarray) else set(cells)))


def is_worded(found: set[str]) -> bool:
    """Whether the cells tell failures from survivors by themselves. Beside "t", "f" is false."""
    return bool(found & WORDS.keys()) and "t" not in found and not found & FLAGS.keys()


def failures(table: Table, column: Column, inverted: bool, failed: Any) -> tuple[NDArray[np.bool_], str]:
    """The flags, and in words how they were read. With `inverted`, true is a survivor."""
    cells, stated = column.cells, stated_code(column.name) if failed is None else (code(failed), True)
    if not stated and has_other_legend(column.name):
        raise table.error(
            (
                "its name explains its codes in words that pywb does not know. Give the value of a "
                f"failure with {option('failed')}."
            ),
            column,
        )
    if isinstance(cells, np.ndarray) and not stated:
        ones = cells == 1
        if np.count_nonzero(ones) == np.count_nonzero(cells):
            return (
                ones != inverted,
                "1 is still running and 0 a failure" if inverted else "1 is a failure and 0 still running",
            )
    cells = cells.tolist() if isinstance(cells, np.ndarray) else cells
    spelled = {cell: code(cell) for cell in set(cells)}
    if 1 in spelled or 0 in spelled:  # True and 1 are one key.
        spelled.update({flag: "1" if flag else "0" for flag in (1, 0) if flag in spelled})
    found = set(spelled.values()) - {""}
    if stated:
        given = {"true": "1", "false": "0"}.get(stated[0], stated[0]) if found <= {"0", "1"} else stated[0]
        if len(found - {given}) > 1:
            listed = ", ".join(map(quoted, sorted(found)[:6]))
            raise table.error(
                f"it holds {listed}, but it must hold only {quoted(given)} and one other value.", column
            )
        meaning = {value: (value == given) == stated[1] for value in found}
    elif is_worded(found):
        meaning = WORDS
    else:
        meaning = {
            value: flag != inverted
            for value, flag in {**FLAGS, **({"f": False} if "t" in found else {})}.items()
        }
        if len(found) <= 2 and found - meaning.keys() and (found <= {"1", "2"} or not found & meaning.keys()):
            listed = " and ".join(map(quoted, sorted(found)))
            raise table.error(
                (
                    f"it holds {listed}, which does not say what is a failure. Give that value with "
                    f"{option('failed')}."
                ),
                column,
            )
    flags = [meaning.get(spelled[cell]) for cell in cells]
    if None in flags:
        row = flags.index(None)
        cause = f"{quoted(cells[row])} is not an event" if spelled[cells[row]] else "the cell is empty"
        advice = (
            "Write 1 and 0, true and false, yes and no, or F and S; or give the value of a "
            f"failure with {option('failed')}."
        )
        raise table.error(f"{cause}. {advice}", column, row)
    return np.array(flags, dtype=bool), ", ".join(
        f"{quoted(value)} is {'a failure' if meaning[value] else 'still running'}" for value in sorted(found)
    )
