"""``pywb accelerated``: fit an accelerated test, and say what it means at the stress in use."""

import argparse
from collections.abc import Callable
from functools import cache
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._cli.released import LimitTable, with_settings
from pywb._summary.contents import Contents, Note, texts_of
from pywb._summary.request import SummaryRequest
from pywb.accelerated import _stress_options, _summary
from pywb.accelerated._result import AcceleratedFit, LifeAtStress
from pywb.growth import _requirement_options as requirement

EXAMPLES = """\
  pywb accelerated test.csv --law temp_c=arrhenius --use temp_c=40 --b-life 10
  pywb accelerated test.csv --law kv=power --use kv=20 --effectiveness 0.7 --target 50000 --plot test.png
  pywb accelerated fatigue.csv --law MPa=fatigue-limit --model lognormal --b-life 5 --age 1e7
  pywb accelerated steps.csv --law volts=power --steps start=0,250,350 --steps volts=2,3,4
  pywb accelerated causes.csv --law wear:temp_c=arrhenius --law surge:volts=power --model competing-risks
"""


def add_to(subcommands: options.Subcommands) -> None:
    parser = options.add_command(subcommands, "accelerated", "fit an accelerated life test", EXAMPLES, run)
    _stress_options.add_arguments(parser, required=True)
    options.add(parser, "model", default="weibull")
    options.add(parser, "modes", help="the number of failure modes for the model poly-weibull (default: 2)")
    parser.add_argument(
        "--profile",
        metavar="COLUMN",
        help="the column that says which step-stress profile in --steps each unit had",
    )
    parser.add_argument(
        "--fixes-rated-at",
        metavar="STRESS=VALUE",
        type=options.assignment,
        help="the temperature at which the effectiveness of earlier fixes holds, if they raised the "
        "activation energy (default: they hold at every stress)",
    )
    options.add(parser, "fix", "batch", "save", "save-without-data")
    options.add_limits(parser)
    for part in (requirement, output, source):
        part.add_arguments(parser)


def limit_table(
    fit: Any, life: Any, arguments: argparse.Namespace, request: SummaryRequest
) -> Callable[[], LimitTable]:
    """The life at some stress gives its B10 and B50 lives, unless others are asked for."""
    given = options.as_given(request, arguments)
    return cache(
        lambda: LimitTable(
            fit, given._replace(b_life=(10, 50)) if life and not (given.b_life or given.age) else given, life
        )
    )


def checked_values(fit: AcceleratedFit, request: SummaryRequest) -> dict[str, Any]:
    """Return the keys of --json that hold the fit and its tests."""
    values: dict[str, Any] = {**fit.to_dict(), "common_shape": None}
    for name, test in _summary.model_tests(fit, request).items():
        is_made = not isinstance(test, ValueError)
        values[name] = (
            {key: getattr(test, key) for key in ("statistic", "pvalue", "notes")} if is_made else None
        )
    terms = _summary.term_tests(fit, request)
    values["doubts"] = texts_of(_summary.doubts(fit, request))
    return {
        **values,
        "tests": (pywb.accelerated.TermTests() if isinstance(terms, ValueError) else terms).to_dict(),
    }


def run(arguments: argparse.Namespace) -> None:
    request, is_fatigue = options.request_of(arguments), "fatigue-limit" in dict(arguments.law).values()
    if is_fatigue and (requirement.wanted(arguments) or arguments.save_without_data is not None):
        raise ValueError('the law "fatigue-limit" takes no requirement or fix, and is saved with its data.')
    if not (arguments.use or is_fatigue) and (
        arguments.b_life or arguments.age or requirement.wanted(arguments)
    ):
        raise ValueError(
            "the life depends on the stress, so give the stress in use, such as --use temp_c=40."
        )
    output.check(arguments)
    given = _stress_options.Stresses(arguments)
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
            batch=arguments.batch,
            fixes_rated_at=dict([arguments.fixes_rated_at]) if arguments.fixes_rated_at else None,
        )
        life = fit.at(given.use) if given.use else None
        if is_fatigue:
            output.deliver_summary(arguments, lambda: (life or fit)._answer(request), fit)
        else:
            _deliver(arguments, request, fit, life)


def _deliver(
    arguments: argparse.Namespace, request: SummaryRequest, fit: AcceleratedFit, life: LifeAtStress | None
) -> None:
    table = limit_table(fit, life, arguments, request)
    asked = requirement.Requirement(life, arguments, request) if requirement.wanted(arguments) else None
    has_limits = life is not None or options.asks_for_limits(arguments)

    def contents() -> Contents:
        if not asked:
            return _summary.regression_contents(fit, request, life)
        return asked.contents(
            lambda own: _summary.regression_contents(fit, own, life, arguments.target, arguments.quantile)
        )

    def notes() -> list[Note]:
        of_limits = table().notes if has_limits or arguments.csv else []
        return [
            *fit._notes(),
            *_summary.doubts(fit, request),
            *of_limits,
            *(asked.released.notes if asked else ()),
        ]

    output.deliver(
        arguments,
        contents,
        values=lambda: {
            **checked_values(fit, request),
            "use": life and life.stress,
            **({"limits": table().to_dict()} if has_limits else {}),
            **({"outlook": asked.released.to_dict()} if asked else {}),
        },
        columns=lambda: (
            asked.columns(table()) if asked else with_settings(table().columns(), table().settings)
        ),
        notes=notes,
        fit=fit,
    )
