"""``pywb warranty``: the claims to come, from a list of sales and a list of claims."""

import argparse

import pywb
from pywb._cli import options, output, source
from pywb._cli.released import with_settings
from pywb._errors import FitWarning
from pywb._prediction import command as forecasting
from pywb._summary.contents import Contents
from pywb._warnings import silenced
from pywb.warranty._list_columns import MEANINGS
from pywb.warranty._lists import ListOptions

EXAMPLES = """\
  pywb warranty sales.csv claims.csv --as-of 2025-12-31 --warranty 730 --report warranty.html
  pywb warranty sales.csv claims.csv --as-of 2025-12-31 --warranty 1095 --usage-limit 36000 --ahead 90,365

The lists are matched by serial number, or else by the date of sale. Ages are in days. If the claims have a
date of failure and one of report, the delay is estimated. For a Nevada chart, use pywb forecast.
"""
USUAL_AHEAD = [90.0, 180.0, 365.0]


def add_to(subcommands: options.Subcommands) -> None:
    summary = "forecast warranty claims from lists of sales and claims"
    parser = options.add_command(subcommands, "warranty", summary, EXAMPLES, run)
    parser.usage = "%(prog)s SALES CLAIMS --as-of DATE [options]"
    parser.add_argument(
        "file", metavar="SALES", help="a row for each unit sold, or the number sold in each month"
    )
    parser.add_argument("claims", metavar="CLAIMS", help="a row for each claim")
    parser.add_argument("--as-of", metavar="DATE", required=True, help="the date of the data")
    parser.add_argument("--warranty", metavar="DAYS", type=float, help="the age at which the warranty ends")
    parser.add_argument(
        "--usage-limit", metavar="USAGE", type=float, help="the mileage or other usage at which it ends"
    )
    parser.add_argument(
        "--usage-rate",
        metavar="MEAN,SD",
        type=options.number_list,
        help="the usage in a day, over the units sold (default: estimated from the claims)",
    )
    forecasting.add_forecast(parser, default=f"{','.join(f'{days:g}' for days in USUAL_AHEAD)} days")
    group = parser.add_argument_group("the life distribution")
    options.add(group, "model", default="weibull")
    options.add(group, "modes", "fix", "seed", "b-life", "age", "save")
    options.add(group, "level", default=0.95)
    output.add_arguments(parser)
    columns = parser.add_argument_group("columns", "Columns are recognised by their names.")
    for role, meaning in MEANINGS.items():
        columns.add_argument(
            f"--{role.replace('_', '-')}" + ("-column" if role == "cost" else ""),
            metavar="COLUMN",
            help=meaning,
        )
    columns.add_argument(
        "--bad-claims",
        choices=["error", "leave-out"],
        help="for a claim with no sale, or before it (default: error)",
    )
    source.add_shared(columns, "where", "dates", "decimal", "separator", "encoding")


def _usage_rate(numbers: list[float] | None) -> "pywb.Distribution | None":
    if numbers is None:
        return None
    if len(numbers) != 2 or min(numbers) <= 0:
        raise ValueError("--usage-rate must be a positive mean and standard deviation, such as 40,20.")
    return forecasting.lognormal_with(*numbers)


def run(arguments: argparse.Namespace) -> None:
    request = options.request_of(arguments)
    output.check(arguments)
    given = {name: getattr(arguments, name) for name in ListOptions.__annotations__} | {
        "cost": arguments.cost_column
    }
    records = pywb.warranty.read(arguments.file, arguments.claims, as_of=arguments.as_of, **given)
    with silenced(FitWarning):
        fit = pywb.warranty.fit(
            records,
            arguments.model,
            warranty=arguments.warranty,
            delay=forecasting.delay_of(arguments),
            usage_limit=arguments.usage_limit,
            usage_rate=_usage_rate(arguments.usage_rate),
            modes=options.number_of_modes(arguments),
            fixed=options.fixed_values(arguments),
            workers=arguments.workers,
        )
        found = forecasting.forecast_of(arguments, fit, arguments.ahead or USUAL_AHEAD)

    def contents() -> Contents:
        made = found._own_answer()
        made.rest_on(life := fit._answer(request._replace(side="both")))
        made.rows += life.rows
        return made

    output.deliver(
        arguments,
        contents,
        values=lambda: {
            **found.to_dict(),
            "unreported": found.unreported,
            "fit": forecasting.life_values(fit, request),
        },
        columns=lambda: with_settings(found._columns(), found._settings()),
        fit=fit,
    )
