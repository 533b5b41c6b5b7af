"""``pywb degradation``: the life that readings of wear, drift or strength point to."""

import argparse
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._errors import DataError, FitWarning, NoMaximumError
from pywb._reading.options import checked
from pywb._summary.contents import Contents
from pywb._warnings import silenced
from pywb.accelerated import _stress_options
from pywb.degradation._file import LAYOUTS, PathOptions, read_paths
from pywb.degradation._paths import Paths
from pywb.degradation._result import LOSSES, PATHS, PROCESSES, DegradationFit
from pywb.degradation._summary import add_remaining

EXAMPLES = """\
  pywb degradation pads.csv --threshold 3 --report pads.html
  pywb degradation leds.csv --threshold 0.7 --model exponential --law TempC=arrhenius --use TempC=55
  pywb degradation bonds.csv --threshold 40 --destructive --time-power 0.5

The file has a row for each reading, or is a wide table with a column for each unit or for each age.
"""
COLUMNS = {
    "unit": "the unit that was measured",
    "time": "its age at the reading",
    "value": "the reading",
    "censored": "in a destructive test, whether the reading is exact, or censored on the right or the left",
}


def add_to(subcommands: options.Subcommands) -> None:
    parser = options.add_command(
        subcommands, "degradation", "find the life from measurements of degradation", EXAMPLES, run
    )
    parser.add_argument(
        "--threshold",
        metavar="VALUE",
        type=float,
        required=True,
        help="the reading at which a unit has failed",
    )
    parser.add_argument(
        "--model",
        choices=[*PATHS, *PROCESSES, *LOSSES],
        help=(
            "the form of the paths (default: linear), or the scatter in a destructive test (default: "
            "lognormal)"
        ),
    )
    parser.add_argument("--destructive", action="store_true", help="each reading destroyed its unit")
    parser.add_argument(
        "--time-power",
        metavar="POWER",
        type=float,
        help="the power of the age in a destructive test (default: 1)",
    )
    parser.add_argument("--remaining", action="store_true", help="give each unit's remaining life too")
    _stress_options.add_arguments(parser, required=False, with_steps=False)
    options.add(parser, "save")
    options.add_limits(parser, with_bootstrap=False)
    output.add_arguments(parser)
    form = source.add_table(parser, COLUMNS, has_dates=False)
    form.add_argument("--layout", choices=LAYOUTS, help="the form of the table (default: detected)")


def _fit(arguments: argparse.Namespace, paths: Paths, laws: dict[str, Any]) -> DegradationFit:
    given = {"laws": laws, "temperature": arguments.temperature} | (
        {"model": arguments.model} if arguments.model else {}
    )
    if arguments.destructive:
        power = 1 if arguments.time_power is None else arguments.time_power
        return pywb.degradation.destructive(paths, arguments.threshold, time_power=power, **given)
    if arguments.time_power is not None or arguments.model in LOSSES:
        raise ValueError("--time-power and the models of a scatter are for a test that is --destructive.")
    if paths.unit is None:
        raise DataError(
            "no column is named as the unit. Give --unit, or --destructive if each was read only once."
        )
    return pywb.degradation.fit(paths, arguments.threshold, **given)


def run(arguments: argparse.Namespace) -> None:
    request, stresses = options.request_of(arguments), _stress_options.Stresses(arguments)
    if arguments.law and not arguments.use and (arguments.b_life or arguments.age):
        raise ValueError(
            "the life depends on the stress, so give the stress in use, such as --use temp_c=40."
        )
    output.check(arguments)
    given = checked(
        {name: getattr(arguments, name) for name in PathOptions.__annotations__}, PathOptions, LAYOUTS
    )
    if stresses.columns:
        given["ignore"] = [*given.get("ignore", ()), *stresses.columns]
    paths, locate = read_paths(arguments.file, given)
    same = {name.casefold(): name for name in paths.covariates}
    for name in stresses.columns:
        if name not in paths.covariates and name.casefold() in same:
            paths.covariates[name] = paths.covariates.pop(same[name.casefold()])
    try:
        with silenced(FitWarning):
            fit = _fit(arguments, paths, dict(arguments.law))
    except DataError as error:
        raise locate(error) from None
    except NoMaximumError as error:
        raise NoMaximumError(f"{arguments.file}: {error}") from None

    def contents() -> Contents:
        found = (fit.at(stresses.use) if stresses.use else fit)._answer(request)
        if arguments.remaining:
            add_remaining(found, fit, request)
        return found

    output.deliver_summary(arguments, contents, fit)
