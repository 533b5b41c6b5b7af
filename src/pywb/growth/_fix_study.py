"""A life before and after fixes, held against a requirement if there is one."""

import math
from typing import Any

from pywb._errors import ConvergenceError
from pywb._inference.life import Life
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, Picture, aside
from pywb._summary.findings import add_findings, bare_finding
from pywb._summary.request import SummaryRequest
from pywb._text import listed_words
from pywb.growth._alternatives import Alternatives
from pywb.growth._projection import places, shares_left
from pywb.growth._requirement import FIXES_CAPTION, Verdict, assessed

Needed = dict[str, float | None]


class FixStudy:
    """`needed` has the least effectiveness of a fix to every mode, and to the modes that the fixes name."""

    def __init__(
        self,
        life: Life,
        fixes: dict[Any, list[float]],
        alternatives: dict[str, Any],
        target: float | None,
        quantile: float,
        request: SummaryRequest,
    ) -> None:
        self.life, self.fixes, self.target, self.quantile, self.request = (
            life,
            fixes,
            target,
            quantile,
            request,
        )
        self.after = life.after(shares_left(life, fixes))
        self.lives = {"before": life.dist.ppf(quantile), "after": self.after.ppf(quantile)}
        self.verdict: Verdict | None = None
        self.alternatives = Alternatives()
        self.needed: dict[str, Needed] = {}
        self.notes: list[Note] = []
        if target is None:
            return
        self.verdict = assessed(life, fixes, target, quantile, request)
        self.notes += self.verdict._notes()
        self.alternatives.update(
            {name: assessed(life, own, target, quantile, request) for name, own in alternatives.items()}
        )
        self.needed["every mode"] = self._least(target, list(range(life.mode_count())))
        if named := [mode for mode in fixes if not isinstance(mode, tuple)]:
            words = listed_words([mode if isinstance(mode, str) else f"mode {mode}" for mode in named])
            self.needed[f"{words} alone"] = self._least(target, places(life, named))

    def _least(self, target: float, modes: list[int]) -> Needed:
        """A value is None if no fix is enough."""
        needed: Needed = {}
        for name, request in (("at_estimate", None), ("with_confidence", self.request)):
            try:
                needed[name] = self.life.required(modes, target, self.quantile, request)
            except (ValueError, ConvergenceError) as error:
                needed[name] = None
                self.notes.append(aside("no_fix_is_enough", str(error)))
        return needed

    def to_dict(self) -> dict[str, Any]:
        values: dict[str, Any] = {"quantile": self.quantile, **self.lives}
        if self.verdict:
            values |= {"verdict": self.verdict.to_dict(), "required_effectiveness": self.needed["every mode"]}
        if self.alternatives:
            values["alternatives"] = self.alternatives.to_dict()
        return {**values, "notes": list(dict.fromkeys(note.text for note in self.notes))}

    def csv_rows(self) -> list[tuple[str, Any, Any]]:
        """Return each quantity, its estimate and its lower limit."""
        name, verdict = f"B{100 * self.quantile:g} life", self.verdict
        return [
            (f"{name} before fixes", self.lives["before"], None),
            (f"{name} after fixes", self.lives["after"], verdict.life.lower if verdict else None),
            *([("confidence", verdict.confidence, None)] if verdict else []),
            *(
                (f"required effectiveness {key.replace('_', ' ')}", value, None)
                for key, value in self.needed.get("every mode", {}).items()
            ),
            *(
                (f"{name} with {key}", one.life.value, one.life.lower)
                for key, one in self.alternatives.items()
            ),
        ]

    def figure(self) -> Picture:
        arguments = self.life.result, self.after, self.target, self.quantile
        return Picture("pywb.growth._plots.draw_fixes", arguments, FIXES_CAPTION)

    def contents(self, where: str, has_its_row: bool) -> Contents:
        """`has_its_row` says that the table of lives will show the limit on which the verdict rests."""
        contents, name, unit = (
            Contents("Life after fixes"),
            f"B{100 * self.quantile:g} life",
            self.life.time_name,
        )
        if self.verdict:
            self.verdict._add_to(contents, where, with_row=not has_its_row)
        elif self.fixes:
            after = bare_finding(f"{name} after fixes", self.lives["after"], self.request)
            add_findings(contents, [after], wording.in_unit(f"Life after the fixes{where}", unit))
        if self.fixes:
            before, later = (wording.with_unit(value, unit) for value in self.lives.values())
            contents.conclusion.append(
                f"The {name}{where} is {before} as tested, and {later} after the fixes."
            )
            contents.figures.append(self.figure())
        contents.conclusion += dict.fromkeys(
            _sentence_on(modes, needed) for modes, needed in self.needed.items()
        )
        needs = [
            bare_finding(f"effectiveness needed for {modes}, {key.replace('_', ' ')}", value, self.request)
            for modes, needed in self.needed.items()
            for key, value in needed.items()
            if value
        ]
        add_findings(contents, needs, "The share of the failure rate that a fix must remove")
        if self.alternatives:
            self.alternatives._add_to(contents)
        contents.notes += self.notes
        return contents


def _sentence_on(modes: str, needed: Needed) -> str:
    plain, sure = needed.values()
    if sure == 0:
        return "The requirement is met without any fix."
    if plain is None:
        return f"No fix to {modes} is enough."
    # Rounded up, so that the figure shown is itself enough.
    shares = [f"{math.ceil(1e4 * (share or 0)) / 100:g}%" for share in (plain, sure)]
    first = f"a fix to {modes} must remove {shares[0]} of the failure rate to meet the requirement"
    if plain == 0:
        first = "the requirement is met without any fix"
    subject = "it" if plain else f"a fix to {modes}"
    shown = (
        "No fix can show it with confidence"
        if sure is None
        else f"To show it with confidence, {subject} must remove {shares[1]}"
    )
    return f"At the estimate, {first}. {shown}."
