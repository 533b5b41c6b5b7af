"""The call that made a result, for the last section of a report.

A fit keeps what it was asked for, so its call can be written out later. The other results do not, and their
calls are noted here. They are kept apart from the results, so that nothing that is saved depends on them.
"""

import functools
import weakref
from collections.abc import Callable
from typing import Any, NamedTuple, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# These change how the work is done, and not its result.
UNNOTED = ("executor", "progress", "workers")


class Origin(NamedTuple):
    name: str
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]

    @property
    def subject(self) -> Any:
        """The first argument: the data or the life that the result is of."""
        return self.arguments[0] if self.arguments else self.value(self.function.__code__.co_varnames[0])

    def value(self, name: str) -> Any:
        """That of an argument, however it was given. None if it was not."""
        names = self.function.__code__.co_varnames
        return {**dict(zip(names, self.arguments, strict=False)), **self.keywords}.get(name)


_ORIGINS: dict[int, Origin] = {}


def noted(name: str) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Decorate the public function of this name, so that its call is kept for as long as its result is."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @functools.wraps(function)
        def noting(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
            result = function(*arguments, **keywords)
            kept = {key: value for key, value in keywords.items() if key not in UNNOTED}
            _ORIGINS[id(result)] = Origin(name, function, arguments, kept)
            weakref.finalize(result, _ORIGINS.pop, id(result), None)
            return result

        return noting

    return decorate


def origin_of(result: object) -> Origin | None:
    """None for a copy, or for a result that was saved and opened again."""
    return _ORIGINS.get(id(result))


def subject_of(result: object) -> Any:
    """The data or the life that a result was found from, or None if that is not known."""
    origin = origin_of(result)
    return origin.subject if origin else None
