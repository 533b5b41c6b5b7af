"""``pywb replace``: when to replace the parts in a file, and how many spares they need."""

import argparse
import contextlib
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._cli.options import Subcommands, add_command
from pywb._cli.released import with_settings
from pywb._distributions.identity import build, family_of
from pywb._fitting.request import read_request
from pywb._inference.life import life_of, rest_on
from pywb._prediction.command import fitted_life, life_values
from pywb._prediction.fleet import NONE_IN_SERVICE, notes_on_removed
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, caution
from pywb._summary.findings import add_findings, bare_finding, finding
from pywb._summary.request import SummaryRequest
from pywb._text import counted, grouped

EXAMPLES = """\
  pywb replace life.csv --model weibull --planned-cost 100 --failure-cost 900 --plot cost.png
  pywb replace life.csv --planned-cost 100 --failure-cost 900 --policy block
  pywb replace life.csv --model weibull --spares-for 8760 --installed
  pywb replace --model weibull --fix shape=2.5 --fix scale=1000 --spares-for 8760 --units 40

With no file, --fix gives every parameter of a life that is known.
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
        help="the number of positions that the spares must serve, all new now (default: %(default)s)",
    )
    parser.add_argument(
        "--installed",
        action="store_true",
        help="find the spares for the file's own units in service, from their ages now",
    )
    options.add_life_model(parser)
    output.add_arguments(parser)
    source.add_arguments(parser, is_optional=True)


class Stock:
    """The spares for positions that run to failure. New positions also have the failures of each."""

    def __init__(self, life: Any, arguments: argparse.Namespace) -> None:
        own, how = life_of(life), {"level": arguments.level, "rng": arguments.seed}
        self.time, self.units, self.time_name = arguments.spares_for, arguments.units, own.time_name
        self.each: Any = None
        self.notes: list[Note] = []
        if arguments.installed:
            self.units, self.notes = round(life.data._fleet()[1].sum()), notes_on_removed(life.data)
            if not self.units:
                raise pywb.DataError(f"{NONE_IN_SERVICE} For new positions, give --units.")
            self.spares = pywb.maintenance.spares(life, self.time, fleet=life.data, **how)
            return
        self.each = pywb.maintenance.renewals(life, self.time, **how)
        self.spares = pywb.maintenance.spares(life, self.time, units=self.units, **how)
        if own.fleet is not None:
            self.notes = _doubt_new_positions(*own.fleet._fleet(), self.time_name)

    def _renewals(self) -> list[Any]:
        """Return the estimate and its limits, which a life that is known does not have."""
        each = self.each
        return [each.value, each.lower, each.upper] if isinstance(each, pywb.Estimate) else [each, None, None]

    def _settings(self, level: float) -> dict[str, Any]:
        own = self.each._settings() if isinstance(self.each, pywb.Estimate) else {}
        return {
            name: own.get(name, default)
            for name, default in (("level", level), ("method", None), ("side", None))
        }

    def to_dict(self, level: float) -> dict[str, Any]:
        return {
            "time": self.time,
            "units": self.units,
            **dict(zip(("renewals", "lower", "upper"), self._renewals(), strict=True)),
            "spares": self.spares,
            "notes": [*(note.text for note in self.notes), *getattr(self.each, "notes", ())],
            **self._settings(level),
        }

    def columns(self, level: float) -> dict[str, Any]:
        rows = [["renewals", *self._renewals()]] if self.each is not None else []
        cells = map(list, zip(*rows, ["spares", self.spares, None, None], strict=True))
        return with_settings(
            dict(zip(("quantity", "estimate", "lower", "upper"), cells, strict=True)), self._settings(level)
        )

    def add_to(self, contents: Contents, request: SummaryRequest) -> None:
        start = "are in service at their present ages" if self.each is None else "start new"
        contents.conclusion.append(
            f"For {counted(self.units, 'position')} that {start} and run to failure, "
            f"{counted(self.spares, 'spare')} will last for "
            f"{wording.span_text(self.time, self.time_name)} with {100 * request.level:g}% probability."
        )
        found = [bare_finding("spares", self.spares, request, at=self.time)]
        if self.each is not None:
            label = "failures at each position"
            each = (
                finding("renewals", self.each, label, self.time)
                if isinstance(self.each, pywb.Estimate)
                else bare_finding("renewals", self.each, request, label, self.time)
            )
            claim = wording.claim(each.row, "that number")
            contents.conclusion.append(
                f"Each position expects {grouped(each.row.estimate)} failures. {claim}".rstrip()
            )
            found.insert(0, each)
        contents.notes += self.notes
        add_findings(contents, found, "Running to failure")


def _doubt_new_positions(ages: Any, units: Any, time_name: str | None) -> list[Note]:
    if not (ages * units).any():
        return []
    mean = wording.age_text((ages * units).sum() / units.sum(), time_name, 3).removeprefix("the age ")
    text = (
        f"these spares are for positions that start new. The file has {counted(round(units.sum()), 'unit')} "
        f"in service, whose mean age is {mean}. For the spares that those need, give --installed."
    )
    return [caution("positions_not_new", text)]


def _known_life(arguments: argparse.Namespace) -> Any:
    request = read_request(
        "weibull" if arguments.model == "poly-weibull" else arguments.model, None, None, None
    )
    names, given = (
        family_of(request.structure).names,
        dict(request.fixed) | (options.fixed_values(arguments) or {}),
    )
    if set(given) != set(names):
        wanted = " ".join(f"--fix {name}=VALUE" for name in names)
        raise ValueError(f"give a file of life data, or else a life that is known, with {wanted}.")
    return build(request.structure, [given[name] for name in names])


def _check(arguments: argparse.Namespace) -> None:
    costs = arguments.planned_cost, arguments.failure_cost
    if None in costs and (costs != (None, None) or arguments.spares_for is None or arguments.plot):
        raise ValueError(
            "give both --planned-cost and --failure-cost. To find only the spares, give --spares-for and no "
            "--plot."
        )
    if arguments.installed and (
        arguments.file is None or arguments.spares_for is None or arguments.units != 1
    ):
        raise ValueError(
            "--installed takes the units from the file, so it needs one and --spares-for, and no --units."
        )
    output.check(arguments)


def run(arguments: argparse.Namespace) -> None:
    """Read the file, fit the life and give the plan."""
    request, costs = options.request_of(arguments), (arguments.planned_cost, arguments.failure_cost)
    _check(arguments)
    with contextlib.nullcontext() if arguments.file is None else source.reading(arguments) as read:
        life = _known_life(arguments) if read is None else fitted_life(arguments, read.data)
        how = {"level": arguments.level, "rng": arguments.seed}
        plan = None if None in costs else pywb.maintenance.replacement(life, *costs, arguments.policy, **how)
        stock = None if arguments.spares_for is None else Stock(life, arguments)

        def contents() -> Contents:
            made = plan._plan_contents() if plan else Contents("Spares")
            if stock:
                stock.add_to(made, request)
            rest_on(made, life, request, request.level)
            return made

        def columns() -> dict[str, Any]:
            tables = [with_settings(plan._columns(), plan._settings())] if plan else []
            tables += [stock.columns(request.level)] if stock else []
            return {name: [cell for table in tables for cell in table[name]] for name in tables[0]}

        output.deliver(
            arguments,
            contents,
            values=lambda: {
                "replacement": plan and plan.to_dict(),
                "spares": stock and stock.to_dict(request.level),
                "fit": None if read is None else life_values(life, request),
            },
            columns=columns,
        )
