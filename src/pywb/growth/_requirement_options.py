"""Fixes and a required life, as the command line asks about them and reports them."""

import argparse
from collections.abc import Callable
from functools import cached_property
from typing import Any

from pywb._cli import options
from pywb._cli.options import assignment
from pywb._cli.released import LimitTable, with_settings
from pywb._inference.life import Life, life_of
from pywb._summary.contents import Contents, caution
from pywb._summary.request import SummaryRequest
from pywb.accelerated._experiment import setting_text
from pywb.growth._fix_study import FixStudy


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
    group.add_argument(
        "--target",
        metavar="AGE",
        type=float,
        help="the life that is required; it applies to the median unless you give --quantile",
    )
    options.add(group, "quantile", default=0.5)
    group.add_argument(
        "--alternative",
        metavar="NAME:[MODE=]SHARE",
        type=_alternative,
        action="append",
        default=[],
        help="a fix to compare with others against --target, on top of any --effectiveness; may be repeated",
    )


def _alternative(text: str) -> tuple[str, tuple[str, float]]:
    name, _, fix = text.partition(":")
    if not (name.strip() and fix):
        raise argparse.ArgumentTypeError(f"{text!r} is not like coating:0.7 or coating:wear=0.7")
    return name.strip(), _fix(fix)


def _by_mode(life: Life, given: list[tuple[str, float]]) -> dict[Any, list[float]]:
    fixes: dict[Any, list[float]] = {}
    for mode, share in given:
        every: tuple[Any, ...] = life.labels or tuple(range(life.mode_count()))
        key = every if not mode else int(mode) if mode.isdecimal() and not life.labels else mode
        fixes.setdefault(key, []).append(share)
    return fixes


def _fix(text: str) -> tuple[str, float]:
    try:
        return assignment(text if "=" in text else f"={text}")
    except argparse.ArgumentTypeError:
        raise argparse.ArgumentTypeError(f"{text!r} is not like 0.7 or wear=0.7") from None


def wanted(arguments: argparse.Namespace) -> bool:
    return bool(arguments.effectiveness or arguments.alternative) or arguments.target is not None


class Requirement:
    """The study of the fixes, by the summary's method and by the one that scripts depend on."""

    def __init__(self, life: Any, arguments: argparse.Namespace, request: SummaryRequest) -> None:
        if not 0 < arguments.quantile < 1:
            raise ValueError(
                f"--quantile is {arguments.quantile:g}, but it must be between 0 and 1. The B10 life is 0.1."
            )
        if arguments.alternative and arguments.target is None:
            raise ValueError("--alternative needs --target, against which the fixes are compared.")
        self._life, self._arguments, self._request = life_of(life), arguments, request

    def _study(self, method: str | None) -> FixStudy:
        life, arguments = self._life, self._arguments
        named: dict[str, list[tuple[str, float]]] = {}
        for name, fix in arguments.alternative:
            named.setdefault(name, list(arguments.effectiveness)).append(fix)
        alternatives = {name: _by_mode(life, own) for name, own in named.items()}
        request = self._request._replace(method=method, side="lower", given=None)
        study = FixStudy(
            life,
            _by_mode(life, arguments.effectiveness),
            alternatives,
            arguments.target,
            arguments.quantile,
            request,
        )
        if study.verdict and arguments.quantile == 0.5:
            shown = next((percent for percent in self._request.b_life if percent != 50), 10)
            text = (
                "the target is judged against the median life, by which half of the units have failed. To "
                f"judge the B{shown:g} life instead, give --quantile {shown / 100:g}."
            )
            study.notes.append(caution("median_judged", text))
        return study

    @cached_property
    def released(self) -> FixStudy:
        study = self._study(self._request.method or "profile")
        if study.verdict and not self._request.method:
            text = (
                'in --csv and under the key "outlook", the target is judged by the profile limit, which is a '
                "little too optimistic with few failures. Go by the summary, or give --method calibrated."
            )
            study.notes.append(caution("profile_verdict", text))
        return study

    def contents(self, of_life: Callable[[SummaryRequest], Contents]) -> Contents:
        """`of_life` gives the summary of the life as it was tested, which follows the verdict."""
        life, request, given = self._life, self._request, vars(self._arguments)
        study, percent = (
            self.released if request.method else self._study(None),
            round(100 * given["quantile"], 10),
        )
        asked = request.b_life if given.get("b_life") else ()
        if request.given is None:
            request = request._replace(b_life=tuple(dict.fromkeys([*asked, percent])))
        if study.verdict and not given.get("side"):
            request = request._replace(side="lower", parameter_side="both")
        is_shared = not study.fixes and request.side == "lower" and request.given is None
        if (verdict := study.verdict) and is_shared:
            request.once(life.source, life.key("quantile", (percent / 100,), request), lambda: verdict.life)
        contents = study.contents(
            f" at {setting_text(life.stress, life.data)}" if life.stress else "", is_shared
        )
        contents.extend(rest := of_life(request))
        if life.stress:
            contents.title, contents.overview = rest.title, rest.overview
        else:
            contents.overview = study.figure()
        return contents

    def columns(self, table: LimitTable | None) -> dict[str, Any]:
        """Return any table of limits, with the rows of the study below."""
        study = self.released
        added = dict(
            zip(
                ("quantity", "estimate", "lower"), map(list, zip(*study.csv_rows(), strict=True)), strict=True
            )
        )
        added = with_settings(
            added, {"level": study.request.level, "method": study.request.method, "side": "lower"}
        )
        if table is None:
            return added
        blank = [None] * len(added["quantity"])
        return {
            name: [*column, *added.get(name, blank)]
            for name, column in with_settings(table.columns(), table.settings).items()
        }
