"""``pywb compare``: rank several models on the life data in a file."""

import argparse
from functools import cache
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._cli.options import Subcommands, add_command, listed
from pywb._cli.released import LimitTable, widened
from pywb._comparison.summary import by_group_contents, comparison_contents
from pywb._errors import DataError, NoMaximumError
from pywb._groups.command import labels_of, located, with_groups_in_json
from pywb._groups.partition import partition
from pywb._reading.assembly import Reading
from pywb._summary.contents import about
from pywb._summary.request import SummaryRequest

EXAMPLES = """\
  pywb compare life.csv
  pywb compare life.csv --models all --criterion bic --plot models.png
  pywb compare life.csv --models weibull,lognormal --b-life 10
"""


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand and its arguments."""
    parser = add_command(
        subcommands, "compare", "rank several models on the life data in a file", EXAMPLES, run
    )
    parser.add_argument(
        "--models",
        metavar="NAMES",
        type=listed(str),
        help='the models to rank, separated by commas, or "all" (default: eleven common ones)',
    )
    parser.add_argument(
        "--criterion",
        choices=["aicc", "aic", "bic", "hqic"],
        default="aicc",
        help="the information criterion to rank by (default: %(default)s)",
    )
    parser.add_argument(
        "--ks", action="store_true", help="add each model's Kolmogorov-Smirnov distance from the data"
    )
    options.add(parser, "by")
    options.add_limits(parser)
    output.add_arguments(parser)
    source.add_arguments(parser)


def _compared(arguments: argparse.Namespace, read: Reading, rows: Any = None) -> "pywb.Comparison":
    models = "all" if arguments.models == ["all"] else arguments.models
    data = read.data if rows is None else read.data._take(rows)
    ranked = pywb.compare(data, models, arguments.criterion, workers=arguments.workers, ks=arguments.ks)
    ranked.failed = [(model, located(read, why, rows)) for model, why in ranked.failed]
    return ranked


def run(arguments: argparse.Namespace) -> None:
    request = options.request_of(arguments)
    if arguments.by and options.asks_for_limits(arguments):
        raise ValueError(
            'pywb compare takes no options for limits with --by. Choose a model, and use "pywb fit --by".'
        )
    output.check(arguments)
    with source.reading(arguments, arguments.by or []) as read:
        deliver = _of_each_group if arguments.by else _of_all
        deliver(arguments, request, read)


def _of_all(arguments: argparse.Namespace, request: SummaryRequest, read: Reading) -> None:
    ranked, has_limits = _compared(arguments, read), options.asks_for_limits(arguments)
    if not ranked.fits:
        raise DataError(f"no model can be fitted. {ranked.failed[0][0]}: {ranked.failed[0][1]}")
    given, fits = (
        options.as_given(request, arguments),
        [fit for fit in ranked.fits if has_limits and fit.status != "bounded"],
    )
    tables = cache(lambda: {fit.model: LimitTable(fit, given) for fit in fits})
    output.deliver(
        arguments,
        lambda: comparison_contents(ranked, request, every_model=has_limits),
        values=lambda: {
            **ranked.to_dict(),
            "source": read.data.source,
            **({"limits": {model: table.to_dict() for model, table in tables().items()}} if fits else {}),
        },
        columns=lambda: widened(
            ranked._columns(), list(map(tables().get, ranked._columns()["model"])), parameters=False
        ),
        notes=lambda: [
            *ranked._notes(),
            *(note for model, table in tables().items() for note in about(f"for {model}", table.notes)),
        ],
        data=read.data,
    )


def _of_each_group(arguments: argparse.Namespace, request: SummaryRequest, read: Reading) -> None:
    groups = partition(read.data, labels_of(read, arguments.by))
    spans = zip(groups.keys.tolist(), groups.starts, groups.starts[1:], strict=False)
    ranked = {key: _compared(arguments, read, groups.order[first:end]) for key, first, end in spans}
    if not any(one.fits for one in ranked.values()):
        raise NoMaximumError(
            f"no model can be fitted to any group. {next(reversed(ranked.values())).notes[0]}"
        )

    def columns() -> dict[str, Any]:
        tables = [
            {"group": [key] * len(own["model"]), **own}
            for key, one in ranked.items()
            for own in [one._columns()]
        ]
        return {name: [cell for table in tables for cell in table[name]] for name in tables[0]}

    def values() -> dict[str, Any]:
        each = [
            {"key": key if isinstance(key, int | float) else str(key), **one.to_dict()}
            for key, one in ranked.items()
        ]
        return {"format": 1, "source": read.data.source, "groups": each}

    own = with_groups_in_json(request, arguments, len(ranked))
    output.deliver(
        arguments,
        lambda: by_group_contents(ranked, read.data, own),
        values=values,
        columns=columns,
        notes=list,
        data=read.data,
    )
