"""Alternative fixes, side by side."""

from collections.abc import Mapping
from typing import Any, Literal

from pywb._origins import noted
from pywb._tables import Tabular
from pywb._text import figure, listed_words
from pywb.bayes._life import PosteriorLife
from pywb.growth._projection import Effectiveness, Life
from pywb.growth._requirement import Verdict, assess, life_name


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
            f"{figure(first.target, 5)} {outcome}."
        )

    def _columns(self) -> dict[str, Any]:
        rows = [verdict._columns() for verdict in self.values()]
        names = ("life", "lower", "confidence", "met")
        return {"alternative": list(self), **{name: [row[name][0] for row in rows] for name in names}}

    def _notes(self) -> list[str]:
        return list(dict.fromkeys(note for verdict in self.values() for note in verdict.notes))


@noted("pywb.growth.compare_fixes")
def compare_fixes(
    life: Life | PosteriorLife,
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
    found = Alternatives()
    for name, effectiveness in alternatives.items():
        found[str(name)] = assess(life, effectiveness, target, quantile, level=level, method=method)
    return found
