"""``pywb forecast``: how many more of the units in a file will fail."""

import argparse
import dataclasses
import math
from typing import Any

import pywb
from pywb import _core
from pywb._cli import options, output, source
from pywb._cli.options import Subcommands, add_command, assignment, number_list
from pywb._cli.released import with_settings
from pywb._fitting.command import life_model, notes_on
from pywb._reading.assembly import under_warranty
from pywb._summary.contents import texts_of
from pywb._summary.request import SummaryRequest

EXAMPLES = """\
  pywb forecast fleet.csv --model weibull --ahead 300
  pywb forecast chart.xlsx --model weibull --ahead 3,6,9,12 --warranty 24 --cost 180 --plot returns.png
  pywb forecast chart.csv --ahead 1,2,3 --sales 0=1000 --sales 1=1200
  pywb forecast chart.csv --model weibull --ahead 12 --warranty 12 --delay 1.5
  pywb forecast fleet.csv --model weibull --ahead 365 --by part --table parts.csv

The units in service are those still running in the file, which may be a Nevada chart.
"""
# Failures that stop within this multiple of the warranty stop because of it.
LATEST_STOP = 1.25


def add_forecast(parser: argparse.ArgumentParser, default: str = "") -> None:
    """Declare what is to be forecast. Without a default, the times ahead are required."""
    parser.add_argument(
        "--ahead",
        metavar="TIMES",
        type=number_list,
        action="extend",
        required=not default,
        help="how far ahead to forecast"
        + (f" (default: {default})" if default else ", in the data's unit of time, such as 1,2,3"),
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
        "--delay",
        metavar="MEAN[,SD]",
        type=number_list,
        help="the time from a failure to its report: exponential with this mean, or lognormal with this "
        "mean and standard deviation",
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


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand and its arguments."""
    parser = add_command(
        subcommands, "forecast", "forecast future failures or warranty returns", EXAMPLES, run
    )
    add_forecast(parser)
    options.add(parser, "by", "pool")
    options.add_life_model(parser)
    output.add_arguments(parser)
    source.add_arguments(parser)


def lognormal_with(mean: float, deviation: float) -> "pywb.Lognormal":
    variance = math.log1p((deviation / mean) ** 2)
    return pywb.Lognormal(math.log(mean) - variance / 2, math.sqrt(variance))


def delay_of(arguments: argparse.Namespace) -> "pywb.Distribution | None":
    if (numbers := arguments.delay) is None:
        return None
    if len(numbers) > 2 or min(numbers) <= 0:
        raise ValueError("--delay must be a positive mean, or a mean and a standard deviation such as 30,20.")
    return lognormal_with(*numbers) if len(numbers) == 2 else pywb.Exponential(numbers[0])


def forecast_of(arguments: argparse.Namespace, life: Any, ahead: list[float]) -> "pywb.Forecast":
    given = {name: getattr(arguments, name) for name in ("warranty", "cost", "level", "side", "wear_out")}
    return pywb.forecast(
        life, ahead, sales=options.once("--sales", arguments.sales), rng=arguments.seed, **given
    )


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


def _ends_observation(data: "pywb.LifeData", warranty: float) -> bool:
    """Whether the file stops recording failures there.

    Otherwise the warranty limits only what is forecast.
    """
    if data._service.cells is not None and not (data.upper[data.upper < math.inf] > warranty).any():
        return bool(data.lower.max() > warranty)
    stop = _core.age_where_failures_stop(data._rows)
    return stop is not None and stop <= LATEST_STOP * warranty


def life_for(arguments: argparse.Namespace, data: "pywb.LifeData") -> "pywb.Fit | pywb.Weibayes":
    """A chart is fitted as warranty records, which can be checked shipment by shipment."""
    is_chart = data._service.cells is not None and arguments.warranty is not None
    is_chart = is_chart and data.upper[data.upper < math.inf].max(initial=0) <= arguments.warranty
    if not (arguments.delay or (is_chart and data.n_failures)):
        return fitted_life(arguments, data)
    return pywb.warranty.fit(
        data,
        arguments.model,
        warranty=arguments.warranty,
        delay=delay_of(arguments),
        modes=options.number_of_modes(arguments),
        fixed=options.fixed_values(arguments),
    )


def run(arguments: argparse.Namespace) -> None:
    """Read the file, fit the life and give the forecast."""
    request = options.request_of(arguments)
    output.check(arguments)
    options.check_pool(arguments)
    if arguments.by and arguments.delay:
        raise ValueError("--delay cannot go with --by. Choose one group with --where.")
    if arguments.by and arguments.sales:
        raise ValueError("--sales does not say which group the new units are of, so it cannot go with --by.")
    with source.reading(
        argparse.Namespace(**vars(arguments) | {"warranty": None}), arguments.by or []
    ) as read:
        data = read.data
        if not data.in_service.any() and not arguments.sales:
            raise pywb.DataError(
                "every unit has failed or was removed, so none is in service. Add the units that are still "
                "running, or give --sales."
            )
        if (arguments.warranty or 0) > 0 and _ends_observation(data, arguments.warranty):
            data = under_warranty(data, arguments.warranty)
        if arguments.by:
            from pywb._prediction.groups_command import forecast_each

            forecast_each(arguments, request, dataclasses.replace(read, data=data))
            return
        found = forecast_of(arguments, life := life_for(arguments, data), arguments.ahead)
        output.deliver(
            arguments,
            lambda: found._answer(request),
            values=lambda: {**found.to_dict(), "fit": life_values(life, request)},
            columns=lambda: with_settings(found._columns(), found._settings()),
        )
