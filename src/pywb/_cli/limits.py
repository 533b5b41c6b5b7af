"""Confidence limits as the command line asks for them and lists them."""

import argparse
import math
import re
from typing import Any

from pywb._tables import Tabular

FIELDS = ("quantity", "at", "estimate", "lower", "upper")


def add_arguments(parser: argparse.ArgumentParser, with_method: bool = True) -> None:
    group = parser.add_argument_group("confidence limits")
    group.add_argument(
        "--b-life",
        metavar="PERCENT",
        type=number_list,
        action="extend",
        default=[],
        help="B-lives, such as 1,10,50",
    )
    group.add_argument(
        "--age",
        metavar="AGE",
        type=number_list,
        action="extend",
        default=[],
        help="ages at which to give the reliability",
    )
    group.add_argument(
        "--given",
        metavar="AGE",
        type=float,
        help="for a unit that has survived to this age: --b-life gives its remaining life, and --age its "
        "chance of reaching that age from now",
    )
    group.add_argument("--level", type=float, help="such as 0.9 (default: 0.95)")
    if with_method:
        group.add_argument(
            "--method",
            choices=["wald", "profile", "bootstrap", "calibrated"],
            help="default: wald; use calibrated for any limit that you will act on",
        )
    else:
        parser.set_defaults(method=None)
    group.add_argument("--side", choices=["both", "lower", "upper"], help="default: both")
    group.add_argument(
        "--seed", type=int, default=0, help="for the bootstrap and simulations (default: %(default)s)"
    )


def number_list(text: str) -> list[float]:
    try:
        values = [float(part) for part in text.split(",")]
    except ValueError:
        values = [math.nan]
    if not all(map(math.isfinite, values)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number, or numbers with commas between them")
    return values


def check_level(arguments: argparse.Namespace) -> None:
    if arguments.level is not None and not 0 < arguments.level < 1:
        raise ValueError(f"--level is {arguments.level:g}, but it must be between 0 and 1, such as 0.95.")


def wanted(arguments: argparse.Namespace) -> bool:
    check_level(arguments)
    for percent in arguments.b_life:
        if not 0 < percent < 100:
            raise ValueError(
                f"--b-life is {percent:g}, but it must be a percentage between 0 and 100, such as 10."
            )
    if arguments.given is not None and not (arguments.b_life or arguments.age):
        raise ValueError("--given needs --b-life for the remaining life, or --age for the reliability.")
    return bool(arguments.b_life or arguments.age or arguments.level or arguments.method or arguments.side)


class LimitTable(Tabular):
    """The limits of one fit's or posterior's parameters, B-lives and reliabilities.

    The last two are `life`'s if it is given.
    """

    def __init__(self, fit: Any, arguments: argparse.Namespace, life: Any = None) -> None:
        from pywb._inference.intervals import title

        life = life or fit
        options: dict[str, Any] = {"level": arguments.level or 0.95, "side": arguments.side or "both"}
        if not hasattr(fit, "rhat"):  # A posterior has only one kind of limit.
            options.update(method=arguments.method or "wald", rng=arguments.seed, workers=arguments.workers)
        first = fit.ci(**options)._flat
        self.how = {"level": first.level, "method": first.method, "side": first.side}
        found = [(first, first._at["parameter"], [None] * len(first.value))]
        options["given"] = given = arguments.given
        since = "" if given is None else f" given {given:g}"
        if percents := arguments.b_life:
            found.append(
                (
                    life.quantile([p / 100 for p in percents], **options),
                    [f"{'remaining ' if since else ''}B{p:g} life{since}" for p in percents],
                    [p / 100 for p in percents],
                )
            )
        if ages := arguments.age:
            found.append(
                (life.reliability(ages, **options), [f"reliability at {age:g}{since}" for age in ages], ages)
            )
        self.labels: tuple[str, ...] = fit.labels or ()
        techniques = (part for limits, _, _ in found for part in limits.technique.split("; ") if part)
        self.technique = "; ".join(dict.fromkeys(techniques))
        self.title = title(first.level, first.method, first.side, self.technique)
        self.rows = [
            row
            for limits, names, at in found
            for row in zip(
                names, at, limits.value.tolist(), limits.lower.tolist(), limits.upper.tolist(), strict=True
            )
        ]
        self.notes = list(dict.fromkeys(note for limits, _, _ in found for note in limits.notes))

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.how,
            **({"technique": self.technique} if self.technique else {}),
            "rows": [dict(zip(FIELDS, row, strict=True)) for row in self.rows],
            "notes": self.notes,
        }

    def _title(self) -> str:
        return self.title

    def _columns(self) -> dict[str, Any]:
        return {name: [row[k] for row in self.rows] for k, name in enumerate(FIELDS) if name != "at"}

    def _cell(self, column: str, value: Any) -> str:
        mode = self.labels and column == "quantity" and re.search(r"\[(\d+)\]$", value)
        return f"{value} ({self.labels[int(mode[1])]})" if mode else super()._cell(column, value)


def widened(columns: dict[str, Any], tables: list[LimitTable | None], parameters: bool) -> dict[str, Any]:
    """The columns, and further ones for the limits of each row."""
    added: dict[str, list[Any]] = {}
    for k, table in enumerate(tables):
        for name, at, *values in table.rows if table else ():
            for title, value in zip((name, f"lower({name})", f"upper({name})"), values, strict=True):
                if title not in columns and (parameters or at is not None):
                    added.setdefault(title, [None] * len(tables))[k] = value
    return {**columns, **added}
