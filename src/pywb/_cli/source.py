"""The file that a command reads, and the options that say how."""

import argparse
import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from pywb._errors import DataError, FitWarning, NoMaximumError
from pywb._reading.assembly import Reading
from pywb._reading.life_file import read_file
from pywb._reading.options import FileOptions, checked
from pywb._reading.questions import Options
from pywb._warnings import silenced

COLUMNS = {
    "time": "the age at failure or suspension",
    "event": "the status, in which 1, true, yes or F marks a failure",
    "censored": "the status, in which 1, true or yes marks a suspension (a unit still running)",
    "count": "the number of units that the row stands for",
    "lower": "interval censoring: the last age at which the unit was seen running",
    "upper": "interval censoring: the age at which it was found failed; empty for a suspension",
    "entry": "left truncation: the age at which the unit came under observation",
    "cutoff": "right truncation: failures after this age were not recorded",
    "mode": "the failure mode (cause) of each failure",
    "start": "the date on which the unit entered service",
    "end": "the date on which it failed, or was last seen running",
    "failures": "the ages at failure, or the number of failures at each age",
    "suspensions": "the ages of the suspensions, or their number at each age",
    "inspected": "the number of units inspected, beside a count of the failures found",
    "in_service": "whether a suspension is still installed, as yes or no",
}
SHARED: dict[str, dict[str, Any]] = {
    "where": {
        "metavar": "CONDITION",
        "action": "append",
        "help": 'use only the rows that meet this, such as "kv>=34" or "site=North"; may be repeated',
    },
    "separator": {
        "metavar": "CHAR",
        "help": 'what separates the columns: one character, "tab", "space" or "none" (default: detected)',
    },
    "decimal": {
        "metavar": "MARK",
        "choices": [".", ","],
        "help": 'the decimal mark, "." or "," (default: detected)',
    },
    "encoding": {"metavar": "NAME", "help": "the text encoding, such as cp1251 (default: detected)"},
    "dates": {
        "choices": ["day-first", "month-first"],
        "help": "whether 03/04/2020 has the day or the month first",
    },
}


def add_shared(group: "argparse._ActionsContainer", *names: str) -> None:
    for name in names:
        group.add_argument(f"--{name}", **SHARED[name])


def add_table(
    parser: argparse.ArgumentParser,
    meanings: Mapping[str, str],
    is_optional: bool = False,
    has_dates: bool = True,
) -> "argparse._ArgumentGroup":
    """Declare the file, its columns and its format. Returns the last group, for options to be added to it."""
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?" if is_optional else None,
        help='the data, as CSV, TSV, plain columns, a workbook or Parquet; "-" reads standard input',
    )
    columns = parser.add_argument_group(
        "columns",
        "Columns are recognised by their names. To choose one yourself, give its name or its number, from 1.",
    )
    for role, meaning in meanings.items():
        columns.add_argument(f"--{role.replace('_', '-')}", metavar="COLUMN", help=meaning)
    columns.add_argument(
        "--ignore",
        metavar="COLUMN",
        action="append",
        help="do not read this column as a time, an event or a count; may be repeated",
    )
    add_shared(columns, "where")
    form = parser.add_argument_group("format of the file")
    form.add_argument("--skip", metavar="N", type=int, help="the number of lines to skip above the table")
    form.add_argument(
        "--sheet", metavar="NAME", help="the sheet of a workbook to read, by its name or its number"
    )
    add_shared(form, "separator", "decimal", "encoding")
    if not has_dates:
        return form
    add_shared(form, "dates")
    form.add_argument(
        "--as-of",
        metavar="DATE",
        help="the date of the data; units with no end were still running then, and later dates are not seen",
    )
    form.add_argument(
        "--gaps", action="store_true", default=None, help="the times are those between a system's failures"
    )
    return form


def add_arguments(parser: argparse.ArgumentParser, is_optional: bool = False) -> None:
    form = add_table(parser, COLUMNS, is_optional)
    form.add_argument(
        "--warranty",
        metavar="AGE",
        type=float,
        help="the age at which the warranty ends; no later failure is recorded or forecast",
    )
    form.add_argument("--failed", metavar="VALUE", help="the value in the event column that means a failure")
    form.add_argument(
        "--layout",
        choices=["nevada"],
        help="read the file as a Nevada chart of shipments and warranty returns, even if its labels are not "
        "dates",
    )
    form.add_argument(
        "--run-out",
        metavar="AGE",
        type=float,
        help="the age at which the test was stopped, so that a unit which reached it is still running",
    )
    form.add_argument("--codes", choices=["surv"], help="the events have the codes 0 to 3 of R's Surv")
    form.add_argument(
        "--cumulative",
        action=argparse.BooleanOptionalAction,
        help="whether the counts, or the returns in a Nevada chart, are running totals",
    )


def _rename(source: Reading, wanted: str, taken: Sequence[str]) -> None:
    """Call a covariate what the user did, who may have given its place, or its name in other capitals."""
    data, text = source.data, wanted.strip().casefold()
    found = [name for name in data._covariates if name.casefold() == text]
    found = found or [name for place, name in source.names.items() if str(place) == text]
    if wanted in data._covariates or not found or found[0] in taken or found[0] not in data._covariates:
        return
    old = found[0]
    data._covariates = {wanted if name == old else name: cells for name, cells in data._covariates.items()}
    data._categories |= {wanted} if old in data._categories else set()
    data._units[wanted] = data._units.get(old) or (old if text.isdigit() else "")  # A name may hold a unit.
    data._units = {name: unit for name, unit in data._units.items() if unit}


@contextlib.contextmanager
def reading(
    arguments: argparse.Namespace,
    covariates: Sequence[str] = (),
    read: Callable[[str, Options], Reading] = read_file,
) -> Iterator[Reading]:
    """Read the file. While it is in use, an error about the data gains its name and line.

    The `covariates` and any column of batches are given no other part, whatever their names.
    """
    covariates = list(dict.fromkeys([*covariates, *filter(None, [vars(arguments).get("batch")])]))
    options = checked({name: getattr(arguments, name) for name in FileOptions.__annotations__}, FileOptions)
    if covariates:
        options["ignore"] = [*options.get("ignore", ()), *covariates]
    source = read(arguments.file, options)
    for name in covariates:
        _rename(source, name, covariates)
    try:
        # The results hold the notes that the warnings would repeat.
        with silenced(FitWarning):
            yield source
    except DataError as error:
        raise source.locate(error) from None
    except NoMaximumError as error:
        raise NoMaximumError(
            f"{'standard input' if arguments.file == '-' else arguments.file}: {error}"
        ) from None
