"""``pywb forecast``: how many more of the units in a file will fail."""

import argparse

import pywb
from pywb._cli import life_model, output, source, stresses
from pywb._cli.command import Subcommands, add_command, assignment
from pywb._cli.limits import number_list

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
    parser.add_argument(
        "--side",
        choices=["both", "lower", "upper"],
        default="both",
        help="give both prediction limits, or a one-sided one (default: %(default)s)",
    )
    for part in (life_model, output, source):
        part.add_arguments(parser)


def _sale(text: str) -> tuple[float, float]:
    try:
        time, units = assignment(text)
        return float(time), units
    except (ValueError, argparse.ArgumentTypeError):
        raise argparse.ArgumentTypeError(f"{text!r} is not like 0=1000") from None


def run(arguments: argparse.Namespace) -> None:
    """Read the file, fit the life and give the forecast."""
    output.check(arguments)
    sales = stresses.once("--sales", arguments.sales)
    with source.reading(arguments) as read:
        if read.data.n == read.data.n_failures and not sales:
            raise pywb.DataError(
                "every unit has failed, so none is in service. Add the units that are still running, or "
                "give --sales."
            )
        fit, notes = life_model.fitted(arguments, read.data)
        options = {
            name: getattr(arguments, name) for name in ("warranty", "cost", "level", "side", "wear_out")
        }
        found = pywb.forecast(fit, arguments.ahead, sales=sales, rng=arguments.seed, **options)
        output.deliver(
            arguments,
            text=lambda: f"{found._text()}\n\n{life_model.summary(fit, notes)}",
            values=lambda: {**found.to_dict(), "fit": {**fit.to_dict(), "notes": notes}},
            columns=found._columns,
            figure=found.plot,
            page=lambda: output.views().page(found, arguments),
            notes=[read.data.source, *notes, *found.notes],
        )
