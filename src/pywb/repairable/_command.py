"""``pywb repairable``: the repairs of many systems."""

import argparse

import pywb
from pywb._cli import options, output, source
from pywb._cli.options import Subcommands, add_command
from pywb._cli.released import with_settings
from pywb._errors import DataError, FitWarning, NoMaximumError
from pywb._reading.life_file import tables_of
from pywb._reading.log_columns import MEANINGS
from pywb._reading.options import checked
from pywb._summary.contents import Contents, Picture, aside
from pywb._warnings import silenced
from pywb.repairable._log_file import LogOptions, read_log

EXAMPLES = """\
  pywb repairable repairs.csv --plot mcf.png
  pywb repairable repairs.csv --by Batch --of count --csv

The file has a row for each repair, and one for the age at which each system was last seen.
"""
START = "the age at which observation began; with dates, when it entered service, or one date for all"


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand and its arguments."""
    parser = add_command(subcommands, "repairable", "analyse a log of repairs of many systems", EXAMPLES, run)
    options.add(parser, "by")
    parser.add_argument(
        "--of",
        choices=["count", "cost"],
        help="add up the number of repairs or their cost (default: the cost, if the file has costs)",
    )
    options.add(parser, "level", default=0.95)
    output.add_arguments(parser)
    form = source.add_table(parser, MEANINGS | {"time": "its age, or the date", "start": START})
    form.add_argument(
        "--ended", metavar="VALUE", help="the value in the event column that ends a system's observation"
    )
    form.add_argument(
        "--repair",
        metavar="VALUE",
        action="append",
        help="an event that is a repair; may be repeated (default: all but routine ones)",
    )


def run(arguments: argparse.Namespace) -> None:
    """Read the log, and give its mean cumulative function, the power law and the test for a trend."""
    request = options.request_of(arguments)
    output.check(arguments)
    given = checked({name: getattr(arguments, name) for name in LogOptions.__annotations__}, LogOptions)
    if arguments.by:
        given["ignore"] = [*given.get("ignore", ()), *arguments.by]
    log, locate = read_log(tables_of(arguments.file, given), given)
    same = {name.casefold(): name for name in log.covariates}
    by = arguments.by and [
        name if name in log.covariates else same.get(name.casefold(), name) for name in arguments.by
    ]
    try:
        curve = pywb.repairable.mcf(log, arguments.level, of=arguments.of, by=by)
    except DataError as error:
        raise locate(error) from None
    fit, notes = None, []
    try:
        with silenced(FitWarning):
            fit = pywb.repairable.fit(log)
        notes += (
            [aside("groups_pooled", "the power law and the test for a trend pool all the groups.")]
            if by
            else []
        )
    except (DataError, NoMaximumError) as error:
        notes.append(aside("not_fitted", f"the power law was not fitted: {error}"))

    def contents() -> Contents:
        made = curve._answer(request)
        made.data = log
        made.notes += notes
        if fit:
            law = fit._answer(request)
            law.figures.clear()
            made.extend(law)
            for column in made.groups.values():
                column += [None] * len(law.rows)
            if getattr(curve, "of", None) == "count":  # The law is then of the same repairs.
                made.figures[0] = Picture(
                    "pywb.repairable._plots.mcf_figure", ({"": curve}, fit), made.figures[0].caption
                )
        return made

    output.deliver(
        arguments,
        contents,
        values=lambda: {"mcf": curve.to_dict(), "power_law": fit and fit.to_dict(), "source": log.source},
        columns=lambda: with_settings(curve._columns(), curve._settings()),
    )
