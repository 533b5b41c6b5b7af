"""``pywb forecast``: how many more of the units in a file will fail."""

import argparse
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._cli.options import Subcommands, add_command, assignment, number_list
from pywb._cli.released import with_settings
from pywb._fitting.command import life_model, notes_on
from pywb._summary.contents import texts_of
from pywb._summary.request import SummaryRequest

EXAMPLES = """\
  pywb forecast fleet.csv --model weibull --ahead 300
  pywb forecast chart.xlsx --model weibull --ahead 3,6,9,12 --warranty 24 --cost 180 --plot returns.png
  pywb forecast chart.csv --ahead 1,2,3 --sales 0=1000 --sales 1=1200

The units in service are those still running in the file, which may be a Nevada chart.
"""


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand and its arguments."""
    parser = add_command(
        subcommands, "forecast", "forecast future failures or warranty returns", EXAMPLES, run
    )
    parser.add_argument(
        "--ahead",
        metavar="TIMES",
        type=number_list,
        action="extend",
        required=True,
        help="how far ahead to forecast, in the data's unit of time, such as 1,2,3",
    )
    parser.add_argument(
        "--sales",
        metavar="TIME=UNITS",
        type=_sale,
        action="append",
        default=[],
        help="new units that enter service at this time from now; may be repeated",
    )
    parser.add_argument(
        "--warranty", metavar="AGE", type=float, help="the age after which a failure is not counted"
    )
    parser.add_argument(
        "--wear-out",
        metavar="SHAPE",
        type=float,
        help="also give the upper limit if a wear-out of this shape has begun unseen (default: 4 if the "
        "number of modes is chosen from the data)",
    )
    parser.add_argument("--cost", type=float, help="the cost of one failure")
    options.add(parser, "side", default="both")
    options.add_life_model(parser)
    output.add_arguments(parser)
    source.add_arguments(parser)


def fitted_life(arguments: argparse.Namespace, data: "pywb.LifeData") -> "pywb.Fit | pywb.Weibayes":
    try:
        return life_model(arguments, data)
    except pywb.NoMaximumError:
        if data.n_failures:
            raise
        raise pywb.NoMaximumError(
            "there are no failures, so no life can be fitted. If you know the shape, give it, as in --fix "
            "shape=2."
        ) from None


def life_values(life: "pywb.Fit | pywb.Weibayes", request: SummaryRequest) -> dict[str, Any]:
    return {**life.to_dict(), "notes": texts_of(notes_on(life, request))}


def _sale(text: str) -> tuple[float, float]:
    try:
        time, units = assignment(text)
        return float(time), units
    except (ValueError, argparse.ArgumentTypeError):
        raise argparse.ArgumentTypeError(f"{text!r} is not like 0=1000") from None


def run(arguments: argparse.Namespace) -> None:
    """Read the file, fit the life and give the forecast."""
    request = options.request_of(arguments)
    output.check(arguments)
    sales = options.once("--sales", arguments.sales)
    with source.reading(arguments) as read:
        if read.data.n == read.data.n_failures and not sales:
            raise pywb.DataError(
                "every unit has failed, so none is in service. Add the units that are still running, or "
                "give --sales."
            )
        life = fitted_life(arguments, read.data)
        given = {name: getattr(arguments, name) for name in ("warranty", "cost", "level", "side", "wear_out")}
        found = pywb.forecast(life, arguments.ahead, sales=sales, rng=arguments.seed, **given)
        output.deliver(
            arguments,
            lambda: found._answer(request),
            values=lambda: {**found.to_dict(), "fit": life_values(life, request)},
            columns=lambda: with_settings(found._columns(), found._settings()),
        )
