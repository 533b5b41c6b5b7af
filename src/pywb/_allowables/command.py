"""``pywb allowables``: A- and B-basis strengths."""

import argparse

import pywb
from pywb._cli import options, output, source

EXAMPLES = """\
  pywb allowables coupons.csv --batch Batch
  pywb allowables coupons.xlsx --batch Batch --condition Environment --report allowables.html

The file has a row for each specimen. If its strengths are not recognised, name their column with --time.
"""


def add_to(subcommands: options.Subcommands) -> None:
    parser = options.add_command(subcommands, "allowables", "find A- and B-basis strengths", EXAMPLES, run)
    options.add(parser, "batch", help="the batch of material that each specimen is from")
    parser.add_argument(
        "--condition", metavar="COLUMN", help="give basis values for each value of this column"
    )
    parser.add_argument(
        "--model",
        choices=["normal", "weibull", "lognormal"],
        help="the distribution within a batch (default: the first of these that fits)",
    )
    output.add_arguments(parser)
    source.add_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    output.check(arguments)
    with source.reading(arguments, list(filter(None, [arguments.condition]))) as read:
        given = {name: getattr(arguments, name) for name in ("batch", "condition", "model")}
        output.deliver_table(arguments, pywb.allowables(read.data, **given))
