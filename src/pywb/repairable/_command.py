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
from pywb.repairable._process import REPAIRS

EXAMPLES = """\
  pywb repairable repairs.csv --plot mcf.png
  pywb repairable repairs.csv --by Batch --of count --csv
  pywb repairable repairs.csv --model kijima-1 --frailty --terms Site --ahead 365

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
    model = parser.add_argument_group("the model of the repairs")
    model.add_argument(
        "--model",
        choices=list(REPAIRS),
        default="minimal",
        help="what a repair does: a minimal one leaves a system as old as it was, and under Kijima's models "
        "it takes some age off (default: %(default)s)",
    )
    model.add_argument(
        "--terms",
        metavar="COLUMNS",
        type=options.listed(str),
        action="extend",
        default=[],
        help="covariates of the systems on which the rate depends, with commas between them",
    )
    model.add_argument("--frailty", action="store_true", help="allow for systems that differ at random")
    model.add_argument(
        "--ahead",
        metavar="TIMES",
        **options.NUMBERS,
        help="forecast the repairs of all the systems, and any cost, within these times from now",
    )
    options.add(model, "level", default=0.95)
    options.add(model, "seed")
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
    if named := [*(arguments.by or ()), *arguments.terms]:
        given["ignore"] = [*given.get("ignore", ()), *named]
    log, locate = read_log(tables_of(arguments.file, given), given)
    same = {name.casefold(): name for name in log.covariates}
    by, terms = (
        [name if name in log.covariates else same.get(name.casefold(), name) for name in names or ()]
        for names in (arguments.by, arguments.terms)
    )
    try:
        curve = pywb.repairable.mcf(log, arguments.level, of=arguments.of, by=by or None)
    except DataError as error:
        raise locate(error) from None
    fit, notes = None, []
    try:
        with silenced(FitWarning):
            fit = pywb.repairable.fit(log, repair=arguments.model, terms=terms, frailty=arguments.frailty)
        notes += (
            [aside("groups_pooled", "the power law and the test for a trend pool all the groups.")]
            if not set(by) <= set(terms)
            else []
        )
    except (DataError, NoMaximumError) as error:
        if terms or arguments.frailty or arguments.ahead or arguments.model != "minimal":
            raise (locate(error) if isinstance(error, DataError) else error) from None
        notes.append(aside("not_fitted", f"the power law was not fitted: {error}"))
    ahead = (
        pywb.forecast(fit, arguments.ahead, level=arguments.level, rng=arguments.seed)
        if fit and arguments.ahead
        else None
    )

    def contents() -> Contents:
        made = curve._answer(request)
        made.data = log
        made.notes += notes
        if fit:
            law = fit._answer(request)
            law.figures.clear()
            if ahead:
                own = ahead._own_answer()
                made.conclusion[:0], own.conclusion = own.conclusion, []
                law.extend(own)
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
        values=lambda: {
            "mcf": curve.to_dict(),
            "power_law": fit and fit.to_dict(),
            "source": log.source,
            **({"forecast": ahead.to_dict()} if ahead else {}),
        },
        columns=lambda: with_settings(curve._columns(), curve._settings()),
    )
