"""What a user can say about a table, to settle what it does not say itself."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np

from pywb._arguments import real_number
from pywb._dialect import in_dialect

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
    "inspected",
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
    inspected: Which
    skip: int | None
    ignore: str | int | Iterable[str | int] | None
    failed: Any
    decimal: Literal[".", ","] | None
    dates: Literal["day-first", "month-first"] | None
    as_of: str | date | None
    layout: Literal["nevada"] | None
    where: str | Iterable[str] | None
    run_out: float | None
    codes: Literal["surv"] | None
    cumulative: bool | None
    gaps: bool | None
    warranty: float | None
    in_service: Which


class FileOptions(ColumnOptions, total=False):
    sheet: Which
    separator: str | None
    encoding: str | None


class TableOptions(TypedDict, total=False):
    """Those that any other kind of file takes."""

    where: str | Iterable[str] | None
    ignore: str | int | Iterable[str | int] | None
    skip: int | None
    decimal: Literal[".", ","] | None
    sheet: Which
    separator: str | None
    encoding: str | None


def checked(
    options: Mapping[str, Any], allowed: Any, layouts: tuple[str, ...] = ("nevada",)
) -> dict[str, Any]:
    """The options that were given a value."""
    for name in options.keys() - allowed.__annotations__.keys():
        raise TypeError(
            f"there is no keyword {name!r}. The keywords are {', '.join(allowed.__annotations__)}."
        )
    given = {name: value for name, value in options.items() if value is not None}
    for name, choices in (("decimal", (".", ",")), ("dates", ("day-first", "month-first"))):
        if given.get(name, choices[0]) not in choices:
            raise ValueError(f'{name} is {given[name]!r}, but it must be "{choices[0]}" or "{choices[1]}".')
    if given.get("layout", layouts[0]) not in layouts:
        known = " or ".join(f'"{name}"' for name in layouts)
        raise ValueError(f"layout is {given['layout']!r}, but it must be {known}, or be left out.")
    if given.get("codes", "surv") != "surv":
        raise ValueError(f'codes is {given["codes"]!r}, but the only set that needs naming is "surv".')
    if "run_out" in given and not (age := real_number("run_out", given["run_out"])) > 0:
        raise ValueError(f"run_out is {age:g}, but it must be the age at which the test was stopped.")
    if isinstance(given.get("as_of"), np.datetime64):
        given["as_of"] = np.datetime_as_string(given["as_of"])
    for name in given.keys() & {"where", "repair"}:
        given[name] = [given[name]] if isinstance(given[name], str | int) else list(given[name])
    skip = given.get("skip", 0)
    if isinstance(skip, bool) or not hasattr(skip, "__index__") or skip < 0:
        raise ValueError(f"skip is {skip!r}, but it must be a number of lines, from 0.")
    if not isinstance(given.get("ignore", ""), str | int):
        given["ignore"] = list(given["ignore"])  # It is read more than once.
    return given


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def option(name: str) -> str:
    """Return an option as a message names it: a flag in the shell, and a keyword in Python."""
    return in_dialect(f"{name}=", _flag(name))


def spelled(options: Mapping[str, Any]) -> str:
    """Return options with their values, ready to be typed where the user is."""
    values = {name: f'"{value}"' if isinstance(value, str) else str(value) for name, value in options.items()}
    keywords = ", ".join(f"{name}={value}" for name, value in values.items())
    flags = (_flag(name) + ("" if options[name] is True else f" {value}") for name, value in values.items())
    return in_dialect(keywords, " ".join(flags))
