"""``pywb fit``: fit one model to the life data in a file."""

import argparse
from functools import cache
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._cli.released import LimitTable, with_settings
from pywb._fitting.request import Request, read_request
from pywb._fitting.summary import doubts
from pywb._inference.summary import test_of_fit
from pywb._summary.contents import Note, texts_of
from pywb._summary.request import SummaryRequest

EXAMPLES = """\
  pywb fit life.csv
  pywb fit life.xlsx --model weibull --b-life 1,10 --age 5000 --table limits.xlsx
  pywb fit life.csv --given 3000 --b-life 10 --age 4000
  pywb fit life.csv --time Hours --event Status --failed 2 --plot fit.png
  pywb fit life.csv --b-life 10 --side lower --report life.html
  pywb fit life.csv --batch Lot --b-life 1 --side lower
  pywb fit no_failures.csv --fix shape=2 --b-life 10
  pywb fit fleet.csv --model weibull --by site --table sites.csv
  pywb fit fleet.parquet --by part --pool --table parts.parquet
"""


def add_to(subcommands: options.Subcommands) -> None:
    parser = options.add_command(subcommands, "fit", "fit a model to the life data in a file", EXAMPLES, run)
    options.add(parser, "model", "modes", "fix")
    parser.add_argument(
        "--max-shape", metavar="SHAPE", type=float, help="the largest shape (beta) that the fit may use"
    )
    parser.add_argument("--gof", action="store_true", help="test the goodness of fit, by simulation")
    options.add(parser, "batch", "by", "pool", "save", "save-without-data")
    options.add_limits(parser)
    output.add_arguments(parser)
    source.add_arguments(parser)


def _keywords(arguments: argparse.Namespace) -> dict[str, Any]:
    return {
        "modes": options.number_of_modes(arguments),
        "fixed": options.fixed_values(arguments),
        "max_shape": vars(arguments).get("max_shape"),
        "workers": arguments.workers,
    }


def model_of(arguments: argparse.Namespace) -> Request:
    return read_request(
        arguments.model, options.number_of_modes(arguments), options.fixed_values(arguments), None
    )


def life_model(arguments: argparse.Namespace, data: "pywb.LifeData") -> "pywb.Fit | pywb.Weibayes":
    """Return the fit, or a Weibayes if no unit failed and the shape is known."""
    if not data.n_failures and (shape := model_of(arguments).known_shape) is not None:
        return pywb.weibayes(data, shape)
    fit: pywb.Fit = pywb.fit(
        data, arguments.model, batch=vars(arguments).get("batch"), **_keywords(arguments)
    )
    return fit


def notes_on(life: "pywb.Fit | pywb.Weibayes", request: SummaryRequest) -> list[Note]:
    return [*(doubts(life, request) if isinstance(life, pywb.Fit) else ()), *life._notes()]


def run(arguments: argparse.Namespace) -> None:
    request = options.request_of(arguments)
    options.check_pool(arguments)
    if arguments.by and (arguments.save or arguments.save_without_data):
        raise ValueError("--save is for one fit, so it cannot go with --by.")
    if arguments.by and arguments.batch:
        raise ValueError("--batch cannot go with --by. Choose a group with --where, or use pywb regress.")
    if arguments.gof and (arguments.by or arguments.csv):
        raise ValueError("--gof gives a table of its own for one fit, so it cannot go with --by or --csv.")
    output.check(arguments)
    with source.reading(arguments, arguments.by or []) as read:
        if arguments.by:
            from pywb._groups.command import fit_each

            fit_each(arguments, request, read, _keywords(arguments))
        elif isinstance(found := life_model(arguments, read.data), pywb.Fit):
            _deliver(arguments, request, found)
        else:
            from pywb._weibayes.command import give_limits

            give_limits(arguments, request, found)


def _deliver(arguments: argparse.Namespace, request: SummaryRequest, fit: "pywb.Fit") -> None:
    table, has_limits = (
        cache(lambda: LimitTable(fit, options.as_given(request, arguments))),
        options.asks_for_limits(arguments),
    )

    def columns() -> dict[str, Any]:
        rows, errors = len(table().rows), fit._record["se"]
        blank = [None] * (rows - len(errors))
        causes = {"cause": [*fit.labels * 2, *blank]} if fit.labels else {}
        more = {"se": errors + blank, **causes, "model": [fit.model] * rows, "status": [fit.status] * rows}
        return with_settings(table().columns() | more, table().settings)

    output.deliver(
        arguments,
        lambda: fit._answer(request),
        values=lambda: {
            **fit.to_dict(),
            "doubts": texts_of(doubts(fit, request)),
            **({"limits": table().to_dict()} if has_limits else {}),
            **({"gof": test_of_fit(fit, request).to_dict()} if arguments.gof else {}),
        },
        columns=columns,
        notes=lambda: [*notes_on(fit, request), *(table().notes if has_limits or arguments.csv else ())],
        fit=fit,
    )
