"""``pywb accelerated``: fit an accelerated test, and say what it means at the stress in use."""

import argparse
from typing import Any

import pywb
from pywb._cli import limits, output, regression_checks, requirement, source, stresses
from pywb._cli.command import Subcommands, add_command, add_fix, assignment

EXAMPLES = """\
  pywb accelerated test.csv --law temp_c=arrhenius --use temp_c=40 --b-life 10
  pywb accelerated test.csv --law kv=power --use kv=20 --effectiveness 0.7 --target 50000 --plot test.png
  pywb accelerated steps.csv --law volts=power --steps start=0,250,350 --steps volts=2,3,4
  pywb accelerated causes.csv --law wear:temp_c=arrhenius --law surge:volts=power --model competing-risks
"""


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand and its arguments."""
    parser = add_command(subcommands, "accelerated", "fit an accelerated life test", EXAMPLES, run)
    stresses.add_arguments(parser, required=True)
    parser.add_argument(
        "--model",
        metavar="NAME",
        default="weibull",
        help="the life distribution, such as weibull, lognormal or competing-risks (default: %(default)s)",
    )
    parser.add_argument(
        "--modes",
        metavar="J",
        type=int,
        help="the number of failure modes for the model poly-weibull, when the causes were not recorded "
        "(default: 2)",
    )
    parser.add_argument(
        "--profile",
        metavar="COLUMN",
        help="the column that says which step-stress profile in --steps each unit had",
    )
    parser.add_argument(
        "--fixes-rated-at",
        metavar="STRESS=VALUE",
        type=assignment,
        help="the temperature at which the effectiveness of earlier fixes holds, if they raised the "
        "activation energy (default: they hold at every stress)",
    )
    add_fix(parser)
    parser.add_argument(
        "--save", metavar="FILE", help="save the fit and its data as JSON, which pywb.from_json opens"
    )
    limits.add_arguments(parser)
    for part in (requirement, output, source):
        part.add_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    """Read the file, fit the test and give the result."""
    with_limits = limits.wanted(arguments)
    if not arguments.use and (arguments.b_life or arguments.age or requirement.wanted(arguments)):
        raise ValueError(
            "the life depends on the stress, so give the stress in use, such as --use temp_c=40."
        )
    output.check(arguments)
    given = stresses.Stresses(arguments)
    use = given.use
    with source.reading(arguments, [*given.columns, *filter(None, [arguments.profile])]) as read:
        fit = pywb.accelerated.fit(
            read.data,
            given.laws(read.data),
            arguments.model,
            given.steps,
            fixed=dict(arguments.fix) if arguments.fix else None,
            temperature=arguments.temperature,
            workers=arguments.workers,
            modes=arguments.modes,
            profile=arguments.profile,
            fixes_rated_at=dict([arguments.fixes_rated_at]) if arguments.fixes_rated_at else None,
        )
        life = fit.at(use) if use else None
        table = limits.table(fit, arguments, life) if with_limits or life or arguments.csv else None
        outlook = requirement.Outlook(life, arguments) if requirement.wanted(arguments) else None
        if arguments.save:
            output.write_file(arguments.save, fit.to_json().encode())
        _deliver(arguments, fit, use, table, outlook)


def _deliver(
    arguments: argparse.Namespace,
    fit: "pywb.accelerated.AcceleratedFit",
    use: dict[str, Any] | None,
    table: limits.LimitTable | None,
    outlook: requirement.Outlook | None,
) -> None:
    from pywb.accelerated._experiment import setting_text

    checked, found = regression_checks.checks(fit, arguments)
    try:
        terms = fit.tests(**regression_checks.simulation(fit, arguments))
    except ValueError:  # The fit without some term has no maximum.
        terms = pywb.accelerated.TermTests()
    if table and use:
        table.title += f", with lives at {setting_text(use)}"
    parts = [
        str(fit),
        terms._text() if terms else "",
        checked,
        repr(table) if table else "",
        str(outlook or ""),
    ]
    more = {"limits": table, "outlook": outlook}
    output.deliver(
        arguments,
        text=lambda: "\n\n".join(filter(None, parts)),
        values=lambda: {
            **fit.to_dict(),
            **found,
            "tests": terms.to_dict(),
            "use": use,
            **{name: part.to_dict() for name, part in more.items() if part},
        },
        columns=lambda: requirement.with_rows(table._columns() if table else {}, outlook),
        figure=lambda: output.views().regression_figure(fit, use, arguments),
        page=lambda: output.views().regression_page(fit, use, outlook, arguments),
        notes=[
            fit.data.source,
            *fit.notes,
            *found["doubts"],
            *(note for part in more.values() if part for note in part.notes),
        ],
    )
