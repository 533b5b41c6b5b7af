"""Fixes and a required life, as the command line asks about them and reports them."""

import argparse
from typing import Any

import pywb
from pywb._cli.command import assignment
from pywb._text import figure, printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("fixes and the requirement")
    group.add_argument(
        "--effectiveness",
        metavar="[MODE=]SHARE",
        type=_fix,
        action="append",
        default=[],
        help="the share of the hazard that a fix removes, such as 0.7; may be repeated",
    )
    group.add_argument("--target", metavar="AGE", type=float, help="the life that is required")
    group.add_argument(
        "--quantile",
        metavar="SHARE",
        type=float,
        default=0.5,
        help="the share that may fail by then (default: %(default)s)",
    )


def _fix(text: str) -> tuple[str, float]:
    try:
        return assignment(text if "=" in text else f"={text}")
    except argparse.ArgumentTypeError:
        raise argparse.ArgumentTypeError(f"{text!r} is not like 0.7 or wear=0.7") from None


def wanted(arguments: argparse.Namespace) -> bool:
    return bool(arguments.effectiveness) or arguments.target is not None


class Outlook:
    """The life after the fixes, and the verdict if there is a target."""

    def __init__(self, life: Any, arguments: argparse.Namespace) -> None:
        from pywb.growth._projection import modes_of

        target, quantile = arguments.target, arguments.quantile
        if not 0 < quantile < 1:
            raise ValueError(
                f"--quantile is {quantile:g}, but it must be between 0 and 1. The B10 life is 0.1."
            )
        self.fixes: dict[Any, list[float]] = {}
        for mode, share in arguments.effectiveness:
            every = life.labels or tuple(range(len(modes_of(life.dist))))
            key = every if not mode else int(mode) if mode.isdecimal() and not life.labels else mode
            self.fixes.setdefault(key, []).append(share)
        self.lives = {
            "before": life.dist.ppf(quantile),
            "after": pywb.growth.project(life, self.fixes).ppf(quantile),
        }
        self.quantile, self.verdict, self.notes = quantile, None, []
        self.needed: dict[str, float | None] = {}
        if target is None:
            return
        how: dict[str, Any] = {"level": arguments.level or 0.95, "method": arguments.method or "profile"}
        self.verdict = pywb.growth.assess(life, self.fixes, target, quantile, **how)
        self.notes += self.verdict.notes
        for name, options in (("at_estimate", {}), ("with_confidence", how)):
            try:
                self.needed[name] = pywb.growth.required_effectiveness(life, target, quantile, **options)
            except (ValueError, pywb.ConvergenceError) as error:
                self.needed[name] = None
                if str(error) not in self.notes:
                    self.notes.append(str(error))

    def to_dict(self) -> dict[str, Any]:
        verdict = (
            {"verdict": self.verdict.to_dict(), "required_effectiveness": self.needed} if self.verdict else {}
        )
        return {"quantile": self.quantile, **self.lives, **verdict, "notes": self.notes}

    def rows(self) -> list[tuple[str, float | None, float | None]]:
        """Each quantity, its estimate and its lower limit."""
        name, verdict = f"B{100 * self.quantile:g} life", self.verdict
        return [
            (f"{name} before fixes", self.lives["before"], None),
            (f"{name} after fixes", self.lives["after"], verdict.life.lower if verdict else None),
            *([("confidence", verdict.confidence, None)] if verdict else []),
            *(
                (f"required effectiveness {key.replace('_', ' ')}", value, None)
                for key, value in self.needed.items()
            ),
        ]

    def __str__(self) -> str:
        before, after = (figure(value, 5) for value in self.lives.values())
        lines = [
            f"B{100 * self.quantile:g} life {before}"
            + (f" as tested, and {after} after the fixes" if self.fixes else "")
        ]
        if self.verdict:
            plain, sure = ("none" if value is None else figure(value, 6) for value in self.needed.values())
            # Rounding must not turn a high confidence into certainty.
            confidence = "over 99.9%" if self.verdict.confidence > 0.999 else f"{self.verdict.confidence:.1%}"
            lines += [
                self.verdict._title(),
                f"lower limit {figure(self.verdict.life.lower, 5)}; confidence that it is met {confidence}",
                f"effectiveness needed, of a fix to every mode: {plain} at the estimate, {sure} with that "
                "confidence",
            ]
        return "\n".join([*lines, *(f"Note: {printable(note)}" for note in self.notes)])


def with_rows(columns: dict[str, Any], outlook: Outlook | None) -> dict[str, Any]:
    """A table of limits, with the outlook's rows below."""
    rows = outlook.rows() if outlook else []
    added = dict(zip(("quantity", "estimate", "lower"), zip(*rows, strict=True), strict=False))
    return {name: [*column, *added.get(name, [None] * len(rows))] for name, column in columns.items()}
