"""What a user can say about a table, to settle what it does not say itself."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, Literal, TypeAlias, TypedDict

# A column's name, or its place counted from 1.
Which: TypeAlias = str | int | None

ROLES = (
    "time",
    "event",
    "censored",
    "count",
    "lower",
    "upper",
    "entry",
    "cutoff",
    "mode",
    "start",
    "end",
    "failures",
    "suspensions",
)


class ColumnOptions(TypedDict, total=False):
    time: Which
    event: Which
    censored: Which
    count: Which
    lower: Which
    upper: Which
    entry: Which
    cutoff: Which
    mode: Which
    start: Which
    end: Which
    failures: Which
    suspensions: Which
    ignore: str | int | Iterable[str | int] | None
    failed: Any
    decimal: Literal[".", ","] | None
    dates: Literal["day-first", "month-first"] | None
    as_of: str | date | None


class FileOptions(ColumnOptions, total=False):
    sheet: Which
    separator: str | None
    encoding: str | None


def checked(options: Mapping[str, Any], allowed: Any) -> dict[str, Any]:
    """The options that were given a value."""
    for name in options.keys() - allowed.__annotations__.keys():
        raise TypeError(
            f"there is no keyword {name!r}. The keywords are {', '.join(allowed.__annotations__)}."
        )
    given = {name: value for name, value in options.items() if value is not None}
    for name, choices in (("decimal", (".", ",")), ("dates", ("day-first", "month-first"))):
        if given.get(name, choices[0]) not in choices:
            raise ValueError(f'{name} is {given[name]!r}, but it must be "{choices[0]}" or "{choices[1]}".')
    return given


def option(name: str, value: str = "") -> str:
    """An option as a message names it, for Python and for the command line."""
    flag = "--" + name.replace("_", "-")
    return f'{name}="{value}" ({flag} "{value}")' if value else f"{name}= ({flag})"
