"""The file that a command reads, and the options that say how."""

import argparse
import contextlib
from collections.abc import Iterator, Sequence

from pywb._errors import DataError, FitWarning, NoMaximumError
from pywb._reading.assembly import Reading
from pywb._reading.life_file import read_file
from pywb._reading.options import FileOptions, checked
from pywb._warnings import silenced

COLUMNS = {
    "time": "age at failure, or when last seen running",
    "event": "1, true, yes or F for a failure",
    "censored": "1, true or yes for a unit still running",
    "count": "units on the row",
    "lower": "failed after this age",
    "upper": "and by this one; empty if still running",
    "entry": "age at which the unit came under observation",
    "cutoff": "age after which a failure would not be in the data",
    "mode": "cause of failure",
    "start": "date on which the life began",
    "end": "date of the failure or the last sighting",
    "failures": "a list of the ages at failure",
    "suspensions": "a list of the ages of units still running",
    "inspected": "units looked at, beside a count of the failures found",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help='CSV, TSV, plain columns or a workbook; "-" for standard input'
    )
    columns = parser.add_argument_group(
        "columns", "They are found by their names. To say otherwise, give a name or a place from 1."
    )
    for role, meaning in COLUMNS.items():
        columns.add_argument(f"--{role}", metavar="COLUMN", help=meaning)
    columns.add_argument(
        "--ignore", metavar="COLUMN", action="append", help="give this column no part; may be repeated"
    )
    form = parser.add_argument_group("form of the file")
    form.add_argument("--failed", metavar="VALUE", help="the value in the event column that means a failure")
    form.add_argument(
        "--layout",
        choices=["nevada"],
        help="a chart of shipments and returns, if its labels do not show that",
    )
    form.add_argument("--skip", metavar="N", type=int, help="the number of lines above the table")
    form.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook, or its place from 1")
    form.add_argument("--separator", metavar="CHAR", help='one character, "tab", "space" or "none"')
    form.add_argument("--decimal", metavar="MARK", choices=[".", ","], help='"." or ","')
    form.add_argument("--dates", choices=["day-first", "month-first"], help="how to read 03/04/2020")
    form.add_argument("--as-of", metavar="DATE", help="the date until which units with no end date have run")
    form.add_argument("--encoding", metavar="NAME", help="such as cp1251")


@contextlib.contextmanager
def reading(arguments: argparse.Namespace, covariates: Sequence[str] = ()) -> Iterator[Reading]:
    """Read the file. While it is in use, an error about the data gains its name and line.

    The `covariates` are given no other part, whatever their names.
    """
    options = checked({name: getattr(arguments, name) for name in FileOptions.__annotations__}, FileOptions)
    if covariates:
        options["ignore"] = [*options.get("ignore", ()), *covariates]
    source = read_file(arguments.file, options)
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
