"""``pywb plan``: plans that are made before there are any data."""

import argparse
import math
from collections.abc import Callable
from typing import Any

import pywb
from pywb._cli import options, output
from pywb._cli.options import Subcommands, add_command, number_list
from pywb._strict import FORMAT
from pywb._summary.contents import Contents, caution
from pywb._summary.findings import add_findings, bare_finding
from pywb._text import counted, figure
from pywb.planning._sample_size import few_failures, precision

DEMONSTRATION = "  pywb plan demonstration --reliability 0.9 --age 100 --shape 1.5 --units 20\n"
SAMPLE_SIZE = "  pywb plan sample-size --shape 2 --scale 1000 --end 500 --quantile 0.1 --factor 1.5\n"
ACCELERATED = """\
  pywb plan accelerated --units 300 --law arrhenius --use 50 --high 120 --end 183 \\
      --shape 1.667 --intercept=-16.72 --coefficient 8425
"""
GROWTH = """\
  pywb plan growth --initial-mtbf 50 --initial-time 1000 --growth-rate 0.3 --phases 1000,2500,5000,10000
"""


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand, its kinds of plan and their arguments."""
    parser = subcommands.add_parser(
        "plan", help="plan a test", description="Plan a test, or a programme of tests."
    )
    plans = parser.add_subparsers(title="plans", metavar="PLAN", required=True)
    for name, summary, example, declare, run in (
        (
            "demonstration",
            "plan a reliability demonstration test",
            DEMONSTRATION,
            _demonstration_options,
            demonstration,
        ),
        (
            "sample-size",
            "find the units needed to estimate a B-life",
            SAMPLE_SIZE,
            _sample_size_options,
            sample_size,
        ),
        (
            "accelerated",
            "plan an accelerated test that stops at a set time",
            ACCELERATED,
            _accelerated_options,
            accelerated,
        ),
        ("growth", "plan reliability growth over phases of testing", GROWTH, _growth_options, growth),
    ):
        own = add_command(plans, name, summary, example, run, reads_a_file=False)
        declare(own)
        output.add_arguments(own)


def _need(
    parser: argparse.ArgumentParser, flag: str, metavar: str, meaning: str, kind: Callable[[str], Any] = float
) -> None:
    parser.add_argument(flag, metavar=metavar, type=kind, required=True, help=meaning)


def _demonstration_options(parser: argparse.ArgumentParser) -> None:
    _need(parser, "--reliability", "SHARE", "the reliability to be shown, such as 0.9")
    _need(parser, "--age", "AGE", "the age at which it is required")
    _need(parser, "--shape", "SHAPE", "the Weibull shape, which is taken as known")
    parser.add_argument(
        "--units",
        metavar="N",
        type=int,
        help="the number of units available; the test duration is then found",
    )
    parser.add_argument(
        "--duration",
        metavar="TIME",
        type=float,
        help="the test time for each unit; the number of units is then found (default: --age)",
    )
    parser.add_argument(
        "--failures",
        metavar="N",
        type=int,
        default=0,
        help="the most failures that the test allows (default: 0)",
    )
    options.add(parser, "level", default=0.95)
    parser.add_argument(
        "--true-scale",
        metavar="SCALE",
        type=float,
        help="also give the chance of passing for a product with this Weibull scale (eta)",
    )


def _sample_size_options(parser: argparse.ArgumentParser) -> None:
    _need(parser, "--shape", "SHAPE", "a guess at the Weibull shape (beta)")
    _need(parser, "--scale", "SCALE", "a guess at the Weibull scale (eta)")
    _need(parser, "--factor", "FACTOR", "the limit is to be within this factor of the estimate")
    parser.add_argument(
        "--end",
        metavar="AGE",
        type=float,
        default=math.inf,
        help="when the test stops (default: when all have failed)",
    )
    options.add(parser, "quantile")
    options.add(parser, "level", default=0.95)
    options.add(parser, "side", default="both")


def _accelerated_options(parser: argparse.ArgumentParser) -> None:
    _need(parser, "--units", "N", "the units to be tested", int)
    _need(parser, "--law", "LAW", "the life-stress law: arrhenius, eyring, power or linear", str)
    _need(parser, "--use", "STRESS", "the stress in use")
    _need(parser, "--high", "STRESS", "the harshest stress allowed")
    _need(parser, "--end", "AGE", "when the test stops")
    guesses = {
        "shape": "a guess at the Weibull shape (beta)",
        "intercept": "a guess at a in log(scale) = a + b * g(stress), as pywb accelerated prints it",
        "coefficient": "a guess at b; for arrhenius, g is 1/kelvin and b is 11,605 times the activation "
        "energy in eV",
    }
    for name, meaning in guesses.items():
        _need(parser, f"--{name}", "VALUE", meaning)
    options.add(parser, "quantile")
    options.add(parser, "temperature")
    options.add(parser, "replicates", default=2000)
    options.add(parser, "seed")


def _growth_options(parser: argparse.ArgumentParser) -> None:
    _need(parser, "--initial-mtbf", "TIME", "the MTBF over the first phase")
    _need(parser, "--initial-time", "TIME", "when the first phase ends")
    _need(parser, "--growth-rate", "RATE", "the Duane growth rate, from 0 to below 1, such as 0.3")
    _need(parser, "--phases", "TIMES", "the total time on test at the end of each phase", number_list)


def _given(arguments: argparse.Namespace, names: str) -> dict[str, Any]:
    output.check(arguments)
    return {name: getattr(arguments, name) for name in names.split()}


def demonstration(arguments: argparse.Namespace) -> None:
    """Give the demonstration test."""
    plan = pywb.planning.demonstration(
        **_given(arguments, "reliability age shape level failures units duration")
    )
    request, more = options.request_of(arguments), {}
    contents = plan._answer(request)
    if arguments.true_scale is not None:
        more["pass_probability"] = chance = plan.pass_probability(
            pywb.Weibull(plan.shape, arguments.true_scale)
        )
        contents.rows.append(bare_finding("chance of passing", chance, request).row)
        contents.conclusion.append(
            f"A product with the scale {arguments.true_scale:g} passes with a chance of {figure(chance)}."
        )
    output.deliver(
        arguments, lambda: contents, values=lambda: {**plan.to_dict(), **more}, columns=plan._columns
    )


def sample_size(arguments: argparse.Namespace) -> None:
    """Give the number of units. The keys that scripts depend on have that of the large-sample formula."""
    asked, life = (
        _given(arguments, "end quantile factor level side"),
        pywb.Weibull(arguments.shape, arguments.scale),
    )
    if arguments.plot:
        raise ValueError("a sample size has no picture, so leave out --plot.")
    wanted, failing, request = (
        precision(life._model, **asked),
        life.cdf(arguments.end),
        options.request_of(arguments),
    )
    formula = int(wanted.wald_units())
    found = {"units": formula, "expected_failures": formula * failing}
    notes = few_failures(formula, formula * failing)

    def contents() -> Contents:
        units = int(wanted.calibrated_units(0.5))
        chance, limits = (
            wanted.chance(units),
            "limits" if arguments.side == "both" else f"{arguments.side} limit",
        )
        made = Contents("Sample size")
        made.conclusion += [
            f"Test {counted(units, 'unit')}, of which {figure(units * failing, 3)} are expected to fail. In "
            f"{chance:.0%} of such tests, the {100 * arguments.level:g}% calibrated {limits} on the "
            f"B{100 * arguments.quantile:g} life will lie within a factor of {arguments.factor:g} of the "
            "estimate.",
            (
                f"This rests on a guess at the life: a Weibull with shape {life.shape:g} and scale "
                f"{life.scale:g}."
            ),
        ]
        figures = {
            "units": units,
            "expected failures": units * failing,
            "chance of reaching the precision": chance,
        }
        add_findings(
            made, [bare_finding(name, value, request) for name, value in figures.items()], "The test"
        )
        made.notes += (caution("few_failures", text) for text in few_failures(units, units * failing))
        return made

    output.deliver(
        arguments,
        contents,
        values=lambda: {"format": FORMAT, **found, **asked, "notes": notes, "method": "wald"},
        columns=lambda: {name: [value] for name, value in (found | {"method": "wald"}).items()},
        notes=lambda: [caution("few_failures", text) for text in notes],
    )


def accelerated(arguments: argparse.Namespace) -> None:
    """Give the two plans, and check them by simulation."""
    plans = pywb.planning.accelerated_test(
        **_given(arguments, "units law use high end shape intercept coefficient quantile temperature")
    )
    tried = plans.simulate(arguments.replicates, arguments.seed, workers=arguments.workers)
    contents = plans._answer(options.request_of(arguments))
    contents.checks += tried._items(tried._title())
    output.deliver(
        arguments,
        lambda: contents,
        values=lambda: {**plans.to_dict(), "simulation": tried.to_dict()},
        columns=plans._columns,
    )


def growth(arguments: argparse.Namespace) -> None:
    """Give the planning curve."""
    output.deliver_table(
        arguments,
        pywb.growth.planning_curve(**_given(arguments, "initial_mtbf initial_time growth_rate phases")),
    )
