"""What a table leaves open, and the options that could settle it.

Only those that work on it are suggested.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from pywb._errors import DataError
from pywb._reading.options import spelled
from pywb._reading.place import quoted

Options: TypeAlias = dict[str, Any]

# Limits on the work of trying options: the choices of one question, the questions that may follow one
# another, and the readings in all.
MOST_CHOICES, MOST_STEPS, MOST_TRIALS = 6, 4, 40
MOST_NAMED = 60


class Choice(NamedTuple):
    options: Options
    when: str = (
        ""  # Such as "if 1 is a failure". Of the choices that share one, the first that works is given.
    )
    shown: Options | None = None  # In place of `options`, where only the user knows the value.


class Doubt(NamedTuple):
    """Something that was read in the likeliest way, of which the user must be told."""

    text: str
    choices: tuple[Choice, ...] = ()


class Question(DataError):
    """The table cannot be read without an answer. `Adviser` turns it into the error that the user sees."""

    def __init__(self, cause: str, choices: Iterable[Choice], otherwise: str = "") -> None:
        super().__init__(cause)
        every = list(choices)
        self.choices = every[:MOST_CHOICES]
        self.otherwise = otherwise  # What to change in the table itself.
        others = [quoted(*one.options.values()) for one in every[MOST_CHOICES:] if len(one.options) == 1]
        if others := list(dict.fromkeys(others))[:MOST_NAMED]:
            self.otherwise = f"The other candidates are {', '.join(others)}. {otherwise}".rstrip()


def _with(options: Options, choice: Choice) -> Options:
    joined = {**options, **choice.options}
    if "ignore" in choice.options and "ignore" in options:
        before = options["ignore"]
        joined["ignore"] = [
            *([before] if isinstance(before, str | int) else before),
            choice.options["ignore"],
        ]
    for name in choice.options.keys() & {"where", "repair"}:
        joined[name] = [*options.get(name, ()), choice.options[name]]
    return joined


class Adviser:
    def __init__(self, read: Callable[[Options], object], options: Options) -> None:
        """`read` reads the table with some options, or raises `DataError`."""
        self._read, self._options = read, options
        self._trials = 0
        self._obstacle = ""  # Why the first choice that failed did so.

    def error(self, question: Question) -> DataError:
        advice = self._advice(question.choices)
        if not advice and not question.otherwise and self._obstacle:
            advice = f"No option can read the file as it is: {self._obstacle}"
        return DataError(" ".join(filter(None, [str(question), advice, question.otherwise.strip()])))

    def note(self, doubt: Doubt) -> str:
        self._trials = 0
        return f"{doubt.text} {self._advice(doubt.choices)}".rstrip()

    def _advice(self, choices: Iterable[Choice]) -> str:
        working: list[Choice] = []
        for choice in choices:
            is_covered = choice.when and any(choice.when == other.when for other in working)
            if not is_covered and self._works(self._options, choice, MOST_STEPS):
                working.append(choice)
        phrases = [f"{spelled(choice.shown or choice.options)} {choice.when}".rstrip() for choice in working]
        return f"Give {'; or '.join(phrases)}." if phrases else ""

    def _works(self, options: Options, choice: Choice, steps: int) -> bool:
        """Whether it reads the table, or leads to another question that has an answer."""
        if steps == 0 or self._trials == MOST_TRIALS:
            return False
        self._trials += 1
        options = _with(options, choice)
        try:
            self._read(options)
        except Question as question:
            if any(self._works(options, following, steps - 1) for following in question.choices):
                return True
            obstacle = f"{question} {question.otherwise}".rstrip()
        except DataError as error:
            obstacle = str(error)
        else:
            return True
        self._obstacle = self._obstacle or obstacle
        return False
