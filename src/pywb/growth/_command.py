"""``pywb growth``: the trend of one system's failures, or the life of many units after fixes."""

import argparse
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._cli.options import Subcommands, add_command
from pywb._cli.released import with_settings
from pywb._reading.life_file import read_file
from pywb._summary.request import SummaryRequest
from pywb.growth import _requirement_options as requirement
from pywb.growth._log_options import read_test
from pywb.growth._summary import test_of_growth

EXAMPLES = """\
  pywb growth history.csv --test-end 300 --level 0.9 --plot growth.png
  pywb growth life.csv --effectiveness 0.7 --target 400
  pywb growth life.csv --model competing-risks --effectiveness wear=0.85 --target 200 --quantile 0.1

With --effectiveness or --target, the file has the lives of separate units.
Otherwise it has one system's total time on test at each failure, or at the end of each period with a "count".
"""
TRENDS = ("crow-amsaa", "duane")


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand and its arguments."""
    parser = add_command(
        subcommands,
        "growth",
        "track reliability growth, or project the life after design fixes",
        EXAMPLES,
        run,
    )
    options.add(
        parser,
        "model",
        default=None,
        help="for growth, crow-amsaa (default) or duane; with --effectiveness or --target, weibull (default) "
        "or any other life distribution",
    )
    parser.add_argument(
        "--test-end", metavar="TIME", type=float, help="when the test ended (default: at the last row)"
    )
    options.add(parser, "level", "seed", "save")
    options.add(parser, "method", choices=options.WITHOUT_BOOTSTRAP)
    for part in (requirement, output, source):
        part.add_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    """Read the file, fit the model and give the result."""
    of_lives = requirement.wanted(arguments)
    if of_lives and (arguments.model in TRENDS or arguments.test_end is not None):
        raise ValueError(
            "--effectiveness and --target need the lives of separate units, so they cannot go with "
            "crow-amsaa, duane or --test-end."
        )
    if not of_lives and (arguments.model not in (None, *TRENDS) or arguments.method):
        raise ValueError(
            "--method, and any model but crow-amsaa and duane, need --effectiveness or --target."
        )
    request = options.request_of(arguments)
    output.check(arguments)
    with source.reading(arguments, read=read_file if of_lives else read_test) as read:
        deliver = _projection if of_lives else _trend
        deliver(arguments, request, read.data)


def _projection(arguments: argparse.Namespace, request: SummaryRequest, data: "pywb.LifeData") -> None:
    fit = pywb.fit(data, arguments.model or "weibull", workers=arguments.workers)
    asked = requirement.Requirement(fit, arguments, request)
    output.deliver(
        arguments,
        lambda: asked.contents(fit._answer),
        values=lambda: {**fit.to_dict(), "outlook": asked.released.to_dict()},
        columns=lambda: asked.columns(None),
        notes=lambda: [*fit._notes(), *asked.released.notes],
        fit=fit,
    )


def _trend(arguments: argparse.Namespace, request: SummaryRequest, data: "pywb.LifeData") -> None:
    fit = (pywb.growth.duane if arguments.model == "duane" else pywb.growth.crow_amsaa)(
        data, arguments.test_end
    )
    values: dict[str, Any] = {**fit.to_dict(), "source": data.source}
    columns = fit._columns()
    if isinstance(fit, pywb.growth.CrowAMSAA):
        flat = fit._limits(request)
        limits = {
            name: (one.lower, one.upper)
            for name, one in zip(flat._at["parameter"], flat._each(), strict=True)
        }
        values["limits"] = {"level": flat.level, **limits, "method": flat.method, "side": flat.side}
        for k, side in enumerate(("lower", "upper")):
            columns[side] = [limits[name][k] if name in limits else None for name in columns["quantity"]]
        columns = with_settings(columns, flat._settings())
        if isinstance(test := test_of_growth(fit, request), pywb.Significance):
            values["gof"] = {"statistic": test.statistic, "pvalue": test.pvalue}
    output.deliver(
        arguments,
        lambda: fit._answer(request),
        values=lambda: values,
        columns=lambda: columns,
        fit=fit,
        data=data,
    )
