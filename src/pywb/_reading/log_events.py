"""What each row of a log of repairs is: a repair, the start or the end of a watch, or some other event."""

import enum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats
from pywb._reading import events
from pywb._reading.columns import Column
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Doubt, Options
from pywb._reading.table import TYPABLE, Table


class Kind(enum.IntEnum):
    REPAIR = 0
    END = 1
    START = 2
    OTHER = 3


ENDS = {
    *[
        "end",
        "ended",
        "end of history",
        "end of observation",
        "end of test",
        "last seen",
        "retired",
        "0",
        "false",
        "no",
    ],
    *(word for word, fate in events.WORDS.items() if fate == events.Fate.RUNNING),
}
STARTS = {
    *["start", "started", "begin", "entry", "start of history", "start of observation", "start of test"],
    *("install", "installed", "installation", "commissioned", "commissioning"),
}
# These end a watch only if each is on its system's last row. A part can be removed many times.
LEAVING = (
    "withdraw",
    "scrap",
    "sold",
    "decommission",
    "dispos",
    "retire",
    "stop",
    "termin",
    "written",
    "lost",
)
REPAIRS = (
    "repair",
    "fail",
    "fault",
    "breakdown",
    "broke",
    "corrective",
    "replace",
    "unscheduled",
    "unplanned",
)
ROUTINE = ("inspect", "prevent", "scheduled", "planned", "routine", "calibrat", "check", "audit", "reading")
MOST_WORDS = 50
SAID = {
    Kind.REPAIR: "is a repair",
    Kind.END: "ends the observation",
    Kind.START: "starts the observation",
    Kind.OTHER: "is not a repair",
}


class Kinds(NamedTuple):
    rows: NDArray[np.int8]
    how: str
    doubts: list[Doubt]


def _has(word: str, stems: tuple[str, ...]) -> bool:
    return any(part.startswith(stems) for part in word.split())


def _ends(table: Table, column: Column, words: list[str], options: Options) -> set[str]:
    found = set(words)
    if "ended" in options:
        if (word := events.code(options["ended"])) not in found:
            raise table.error(f"ended is {quoted(options['ended'])}, but no row has that.", column)
        return {word}
    if (legend := events.legend_of(column)) and len(found) <= 2:
        return {word for word in found if (word == legend[0]) != legend[1]}
    flags = events.FLAGS | ({"f": False} if "t" in found else {})
    if column.role == "censored" and found <= flags.keys():
        return {word for word in found if flags[word]}
    return ENDS & found | {word for word in found if flags.get(word) is False}


def read_kinds(
    table: Table, column: Column, systems: NDArray[np.intp], times: Floats, options: Options
) -> Kinds:
    codes, cells = coded = column.coded()
    words = [events.code(cell) for cell in cells]
    ends, named = _ends(table, column, words, options), set(map(events.code, options.get("repair", ())))
    for word in sorted(named - set(words))[:1]:
        raise table.error(f"repair is {quoted(word)}, but no row has that.", column)
    if "" in words and not (ends and set(words) - ends - STARTS == {""} and not ends & events.FLAGS.keys()):
        cause = "the cell is empty. Say whether it is a repair or the end."
        raise table.error(cause, column, coded.first_with(words.index("")))

    def kind_of(word: str) -> Kind:
        if word in named or word in ends or word in STARTS:
            return Kind.REPAIR if word in named else Kind.END if word in ends else Kind.START
        is_routine = (_has(word, ROUTINE) or word == "pm") and not _has(word, REPAIRS)
        return Kind.OTHER if named or is_routine else Kind.REPAIR

    kinds, doubts = list(map(kind_of, words)), []
    latest = np.full(systems.max() + 1, -np.inf)
    np.maximum.at(latest, systems, times)
    is_ended = np.bincount(systems, coded.spread([kind is Kind.END for kind in kinds], bool)) > 0
    unknown = [
        k for k, kind in enumerate(kinds) if kind in (Kind.REPAIR, Kind.OTHER) and words[k] not in named
    ]
    unknown = [
        k for k in unknown if not _has(words[k], REPAIRS + ROUTINE) and words[k] not in ("", "f", "pm")
    ]
    for k in unknown[:MOST_WORDS] if len(words) > 1 else ():
        own = systems[codes == k]
        is_last = (times[codes == k] == latest[own]).all() and np.bincount(own).max() == 1
        if is_last and not is_ended[own].any() and _has(words[k], LEAVING):
            kinds[k] = Kind.END
    if Kind.END not in kinds and kinds.count(Kind.REPAIR) > 1:
        # A value that no system has twice may be the one that ends its watch.
        once = [k for k in range(min(len(words), MOST_WORDS)) if np.bincount(systems[codes == k]).max() == 1]
        if choices := [
            Choice({"ended": str(cells[k])}, f"if {quoted(cells[k])} is the end of a system's observation")
            for k in once
            if kinds[k] is Kind.REPAIR and not named
        ]:
            raise table.question("no value here plainly ends a system's observation.", choices, column)
    plain = [k for k, word in enumerate(words) if kinds[k] is Kind.REPAIR and _has(word, REPAIRS)]
    if (others := [k for k in unknown if kinds[k] is Kind.REPAIR]) and kinds.count(Kind.REPAIR) > 1:
        closing = [
            k for k in others[:MOST_WORDS] if Kind.END in kinds and not is_ended[systems[codes == k]].any()
        ]
        if shown := closing or (others if plain else []):
            only = [
                Choice({"repair": cells[k]}, "if only that is one")
                for k in plain[:1]
                if TYPABLE.fullmatch(cells[k])
            ]
            advice = ' If it ends the observation, write "End" there.' if closing else ""
            text = (
                f"{' or '.join(quoted(cells[k]) for k in shown[:5])} in {quoted(column.name)} is read as a "
                "repair."
            )
            doubts.append(Doubt(text + advice, () if closing else tuple(only)))
    said = []
    for kind, meaning in SAID.items():
        if listed := [quoted(cell) for cell, its in zip(cells, kinds, strict=True) if its is kind]:
            said.append(f"{', '.join(listed[:5])}{' or any other' if len(listed) > 5 else ''} {meaning}")
    return Kinds(coded.spread(kinds, np.int8), f" ({'; '.join(said)})", doubts)
