"""Alternative fixes, side by side."""

from collections.abc import Mapping
from typing import Any, Literal

from pywb._inference.life import AnyLife, life_of, rest_on, time_name_of
from pywb._origins import noted
from pywb._summary.contents import Contents, Note
from pywb._summary.findings import noted_row
from pywb._summary.request import SummaryRequest
from pywb._summary.tabular import Tabular
from pywb._summary.wording import with_unit
from pywb._text import listed_words
from pywb.growth._projection import Effectiveness
from pywb.growth._requirement import Verdict, assessed, life_name, lower_request


class Alternatives(Tabular, dict[str, Verdict]):
    """The verdict on each alternative, by its name, from `compare_fixes`."""

    def _title(self) -> str:
        first = next(iter(self.values()))
        met = [name for name, verdict in self.items() if verdict.met]
        outcome = (
            f"is met by {listed_words(met)}" if met else "is not shown to be met by any of the alternatives"
        )
        return (
            f"With {100 * first.life.level:g}% confidence, a {life_name(first.quantile)} of "
            f"{with_unit(first.target, time_name_of(first._life), 6)} {outcome}."
        )

    def _columns(self) -> dict[str, Any]:
        rows = [verdict._columns() for verdict in self.values()]
        names = ("life", "lower", "confidence", "met")
        return {"alternative": list(self), **{name: [row[name][0] for row in rows] for name in names}}

    def _notes(self) -> list[Note]:
        return list(dict.fromkeys(note for verdict in self.values() for note in verdict._notes()))

    def _settings(self) -> dict[str, Any]:
        life = next(iter(self.values())).life
        return {"level": life.level, "method": life.method, "side": life.side}

    def _add_to(self, contents: Contents) -> None:
        contents.conclusion.append(self._title())
        contents.tables += self._items(
            "The life after each fix, and the confidence that it meets the requirement"
        )
        contents.rows += (
            noted_row(one._finding().assuming(f"the alternative {name}")) for name, one in self.items()
        )
        contents.notes += self._notes()
        contents.of_rows.update(self._notes())

    def _contents(self, request: SummaryRequest) -> Contents:
        contents, first = Contents("Comparison of fixes"), next(iter(self.values()))
        self._add_to(contents)
        rest_on(contents, first._life, request, first.life.level)
        return contents


@noted("pywb.growth.compare_fixes")
def compare_fixes(
    life: AnyLife,
    alternatives: Mapping[str, Effectiveness],
    target: float,
    quantile: float = 0.5,
    *,
    level: float = 0.95,
    method: Literal["wald", "profile", "calibrated"] = "profile",
) -> Alternatives:
    """Assess several fixes against one requirement. The arguments are those of `assess`.

    `alternatives` gives each one's effectiveness, by its name.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.fit(pywb.datasets.load("device_g"), "weibull")
    >>> found = pywb.growth.compare_fixes(fit, {"coating": 0.5, "new seal": 0.8}, target=400)
    >>> found["coating"].met, found["new seal"].met
    (False, True)
    """
    if not isinstance(alternatives, Mapping) or not alternatives:
        raise ValueError(
            f'alternatives is {alternatives!r}, but it must name each fix, as in {{"coating": 0.5}}.'
        )
    found, own, request = Alternatives(), life_of(life), lower_request(level, method)
    for name, effectiveness in alternatives.items():
        found[str(name)] = assessed(own, effectiveness, target, quantile, request)
    return found
