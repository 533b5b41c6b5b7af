"""``pywb fit``: fit one model to the life data in a file."""

import argparse
import json
import warnings
from typing import Any

import pywb
from pywb._cli import terminal
from pywb._errors import DataError, FitWarning, NoMaximumError
from pywb._reading import LifeFile, read_csv
from pywb._reading.place import quoted

EPILOG = """\
columns of FILE:
  time          age at failure, or when last seen running
  event         1 or true: failed; 0 or false: still running (default: all failed)
  lower, upper  instead of those two: failed in between; empty upper: still running
  count         units on the row (default: 1)
  entry         age at which the unit came under observation
  cutoff        age after which a failure would not be in the data at all
  mode          label of the cause of failure

examples:
  pywb fit life.csv
  pywb fit life.csv --model weibull
  pywb fit life.csv --modes 2 --json
"""


def add_to(subcommands: "argparse._SubParsersAction[Any]") -> None:
    """Declare the subcommand and its arguments."""
    parser = subcommands.add_parser(
        "fit",
        help="fit a model to the life data in a CSV file",
        description="Fit a model to life data by maximum likelihood, and print a report.",
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # An abbreviation in a user's script would break as soon as another option shared its start.
        allow_abbrev=False,
    )
    parser.add_argument("file", metavar="FILE", help="a UTF-8 CSV file with a header row")
    parser.add_argument(
        "--model",
        metavar="NAME",
        default="poly-weibull",
        help="the model, such as weibull; an unknown name lists them all (default: %(default)s)",
    )
    parser.add_argument(
        "--modes",
        metavar="J",
        type=int,
        help="the number of failure modes to fit (default: as many as the data support)",
    )
    parser.add_argument("--json", action="store_true", help="print the fit as JSON instead of a report")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Read the file, fit the model and print the result."""
    source = read_csv(arguments.file)
    try:
        # The report and the JSON both hold the notes that the warning would repeat.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FitWarning)
            fit = pywb.fit(source.data, arguments.model, modes=arguments.modes)
    except DataError as error:
        raise source.locate(error) from None
    except NoMaximumError as error:
        raise NoMaximumError(f"{source.path}: {error}") from None
    text = json.dumps(fit.to_dict(), indent=2, allow_nan=False) if arguments.json else str(fit)
    _tell_assumptions(source)
    terminal.show(text + "\n")


def _tell_assumptions(source: LifeFile) -> None:
    """Name what the fit leaves out, since a column of survivors or counts can go by any name."""
    unused = [quoted(name) for name in source.data.covariates]
    if unused:
        columns = "column" if len(unused) == 1 else "columns"
        terminal.tell(f"note: the fit does not use the {columns} {', '.join(unused)}.")
    if (unused or "mode" in source.roles) and not source.roles & {"event", "upper"}:
        terminal.tell('note: there is no "event" column, so every row is taken as a failure.')
