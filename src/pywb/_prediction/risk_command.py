"""``pywb risk``: which of the units in a file are likeliest to fail soon."""

import argparse

import numpy as np

import pywb
from pywb._cli import options, output, source
from pywb._cli.released import with_settings
from pywb._prediction.command import fitted_life
from pywb._prediction.fleet import NONE_IN_SERVICE

EXAMPLES = """\
  pywb risk fleet.csv --model weibull --ahead 365 --table ranked.xlsx
  pywb risk fleet.csv --terms site,load --ahead 365

The units in service are those still running in the file. Its other columns, such as a serial number, label
them.
"""


def add_to(subcommands: options.Subcommands) -> None:
    summary = "rank the units in service by their chance of failing soon"
    parser = options.add_command(subcommands, "risk", summary, EXAMPLES, run)
    parser.add_argument(
        "--ahead",
        metavar="TIME",
        type=float,
        required=True,
        help="how far ahead to look, in the data's unit of time",
    )
    parser.add_argument(
        "--terms",
        metavar="COLUMNS",
        type=options.listed(str),
        action="extend",
        default=[],
        help="covariates that the life depends on, as in pywb regress",
    )
    options.add(parser, "side", default="both")
    options.add(parser, "method", help="how the limits are found (default: the best for the data)")
    options.add_life_model(parser)
    output.add_arguments(parser)
    source.add_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    request = options.request_of(arguments)
    output.check(arguments)
    with source.reading(arguments, arguments.terms) as read:
        if not read.data.in_service.any():
            raise pywb.DataError(f"{NONE_IN_SERVICE} Add the units that are still running.")
        model = "weibull" if arguments.model == "poly-weibull" else arguments.model
        life = (
            pywb.regress(read.data, arguments.terms, model, fixed=options.fixed_values(arguments))
            if arguments.terms
            else fitted_life(arguments, read.data)
        )
        found = pywb.risk(
            life, arguments.ahead, level=arguments.level, side=arguments.side, method=arguments.method
        )
        if not found._labels:
            found._labels["row"] = np.flatnonzero(read.data.in_service) + 1
        order = found._riskiest()
        output.deliver(
            arguments,
            lambda: found._answer(request, with_series=bool(arguments.table or arguments.json)),
            values=found.to_dict,
            columns=lambda: with_settings(
                {name: own[order] for name, own in found._columns().items()}, found._settings()
            ),
        )
