"""``pywb plan``: plans that are made before there are any data."""

import argparse

import pywb
from pywb._cli import output
from pywb._cli.command import Subcommands, add_command
from pywb._cli.limits import number_list

GROWTH = """\
  pywb plan growth --initial-mtbf 50 --initial-time 1000 --growth-rate 0.3 --phases 1000,2500,5000,10000
"""


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand, its kinds of plan and their arguments."""
    parser = subcommands.add_parser(
        "plan", help="plan a programme of tests", description="Plan a programme of tests."
    )
    plans = parser.add_subparsers(title="plans", metavar="PLAN", required=True)
    curve = add_command(plans, "growth", "plan reliability growth over phases of testing", GROWTH, growth)
    curve.usage = None
    curve.add_argument(
        "--initial-mtbf", metavar="TIME", type=float, required=True, help="the MTBF over the first phase"
    )
    curve.add_argument(
        "--initial-time", metavar="TIME", type=float, required=True, help="when the first phase ends"
    )
    curve.add_argument(
        "--growth-rate", metavar="RATE", type=float, required=True, help="from 0 to below 1, such as 0.3"
    )
    curve.add_argument(
        "--phases",
        metavar="TIMES",
        type=number_list,
        required=True,
        help="the total time on test at the end of each phase",
    )
    output.add_arguments(curve)


def growth(arguments: argparse.Namespace) -> None:
    """Give the planning curve."""
    output.check(arguments)
    plan = pywb.growth.planning_curve(
        arguments.initial_mtbf, arguments.initial_time, arguments.growth_rate, arguments.phases
    )
    output.deliver(arguments, text=plan._text, values=plan.to_dict, columns=plan._columns, figure=plan.plot)
