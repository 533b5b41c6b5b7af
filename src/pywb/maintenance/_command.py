"""``pywb replace``: when to replace the parts in a file, and how many spares they need."""

import argparse
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._cli.options import Subcommands, add_command
from pywb._cli.released import with_settings
from pywb._inference.life import rest_on
from pywb._prediction.command import fitted_life, life_values
from pywb._summary import wording
from pywb._summary.contents import Contents
from pywb._summary.findings import add_findings, bare_finding, finding
from pywb._summary.request import SummaryRequest
from pywb._text import counted, grouped

EXAMPLES = """\
  pywb replace life.csv --model weibull --planned-cost 100 --failure-cost 900 --plot cost.png
  pywb replace life.csv --planned-cost 100 --failure-cost 900 --policy block
  pywb replace life.csv --model weibull --spares-for 8760 --units 40
"""


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand and its arguments."""
    parser = add_command(
        subcommands, "replace", "find the best age of replacement, or the spares needed", EXAMPLES, run
    )
    parser.add_argument(
        "--planned-cost", metavar="COST", type=float, help="the cost of a planned replacement"
    )
    parser.add_argument(
        "--failure-cost",
        metavar="COST",
        type=float,
        help="the whole cost of a failure, including the replacement",
    )
    parser.add_argument(
        "--policy",
        choices=["age", "block", "minimal-repair"],
        default="age",
        help="replace each unit at a set age; replace all at fixed intervals (block); or replace at "
        "intervals and only repair in between (default: %(default)s)",
    )
    parser.add_argument(
        "--spares-for",
        metavar="TIME",
        type=float,
        help="find the failures to expect and the spares to stock for this long, when running to failure",
    )
    parser.add_argument(
        "--units",
        metavar="N",
        type=int,
        default=1,
        help="the number of installed units that the spares must serve (default: %(default)s)",
    )
    options.add_life_model(parser)
    output.add_arguments(parser)
    source.add_arguments(parser)


class Stock:
    """The failures of each position that runs to failure, and the spares for them all."""

    def __init__(self, life: "pywb.Fit | pywb.Weibayes", arguments: argparse.Namespace) -> None:
        self.time, self.units, self.time_name = arguments.spares_for, arguments.units, life.data.time_name
        how = {"level": arguments.level, "rng": arguments.seed}
        self.each = pywb.maintenance.renewals(life, self.time, **how)
        self.spares = pywb.maintenance.spares(life, self.time, units=self.units, **how)

    def to_dict(self) -> dict[str, Any]:
        each = self.each
        limits = {"renewals": each.value, "lower": each.lower, "upper": each.upper}
        how = {"level": each.level, "method": each.method, "side": each.side}
        return {
            "time": self.time,
            "units": self.units,
            **limits,
            "spares": self.spares,
            "notes": each.notes,
            **how,
        }

    def add_to(self, contents: Contents, request: SummaryRequest) -> None:
        each = finding("renewals", self.each, "failures at each position", self.time)
        contents.conclusion += [
            f"For {counted(self.units, 'position')} that start new and run to failure, "
            f"{counted(self.spares, 'spare')} "
            f"will last for {wording.with_unit(self.time, self.time_name, 6)} with {100 * request.level:g}% "
            "probability.",
            (
                f"Each position expects {grouped(each.row.estimate)} failures. "
                f"{wording.claim(each.row, 'that number')}"
            ),
        ]
        add_findings(
            contents, [each, bare_finding("spares", self.spares, request, at=self.time)], "Running to failure"
        )


def run(arguments: argparse.Namespace) -> None:
    """Read the file, fit the life and give the plan."""
    costs = arguments.planned_cost, arguments.failure_cost
    has_costs = None not in costs
    if not has_costs and (costs != (None, None) or arguments.spares_for is None or arguments.plot):
        raise ValueError(
            "give both --planned-cost and --failure-cost. To find only the spares, give --spares-for and no "
            "--plot."
        )
    request = options.request_of(arguments)
    output.check(arguments)
    with source.reading(arguments) as read:
        life = fitted_life(arguments, read.data)
        how = {"level": arguments.level, "rng": arguments.seed}
        plan = pywb.maintenance.replacement(life, *costs, arguments.policy, **how) if has_costs else None
        stock = None if arguments.spares_for is None else Stock(life, arguments)

        def contents() -> Contents:
            made = plan._plan_contents() if plan else Contents("Spares")
            if stock:
                stock.add_to(made, request)
            rest_on(made, life, request, request.level)
            return made

        output.deliver(
            arguments,
            contents,
            values=lambda: {
                "replacement": plan and plan.to_dict(),
                "spares": stock and stock.to_dict(),
                "fit": life_values(life, request),
            },
            columns=lambda: _columns(plan, stock),
        )


def _columns(plan: "pywb.maintenance.Replacement | None", stock: Stock | None) -> dict[str, Any]:
    tables = [with_settings(plan._columns(), plan._settings())] if plan else []
    if stock:
        each = stock.each
        own = {
            "quantity": ["renewals", "spares"],
            "estimate": [each.value, stock.spares],
            "lower": [each.lower, None],
            "upper": [each.upper, None],
        }
        tables.append(with_settings(own, each._settings()))
    return {name: [cell for table in tables for cell in table[name]] for name in tables[0]}
