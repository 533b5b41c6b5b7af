"""Whether fixes meet a required life, and how good they would have to be."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from pywb._arguments import checked_level, positive, real_number
from pywb._distributions.base import Distribution
from pywb._errors import FitWarning
from pywb._inference.intervals import Estimate, warn_of
from pywb._inference.life import AnyLife, Life, life_of, remarks_of, rest_on, time_name_of
from pywb._origins import noted
from pywb._strict import FORMAT, plain
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, Picture, caution, texts_of
from pywb._summary.findings import Finding, add_findings, bare_finding, finding
from pywb._summary.request import SummaryRequest
from pywb._summary.tabular import Tabular
from pywb._warnings import silenced
from pywb.bayes._fit import sampled
from pywb.bayes._life import PosteriorAtStress
from pywb.bayes._problem import BayesProblem
from pywb.growth._projection import Effectiveness, is_uncertain, places, shares_left

# Enough for the confidence in a requirement to have a standard error of about 0.2% near 95%.
DRAWS_FOR_A_FIT = 20_000
FIXES_CAPTION = (
    "The share surviving before and after the fixes. A curve above the mark meets the requirement."
)


def life_name(quantile: float) -> str:
    return "median (B50) life" if quantile == 0.5 else f"B{100 * quantile:g} life"


@dataclass(frozen=True, repr=False, eq=False)
class Verdict(Tabular):
    """Whether a requirement is met after fixes, from `assess`.

    Attributes
    ----------
    met : bool
        Whether the lower limit of the life reaches the target.
    confidence : float
        The level at which it just does. It allows for the fit's uncertainty, and takes the effectiveness as
        known unless it was given as a distribution.
    life : Estimate
        The quantile after the fixes, with its lower limit.
    dist : distribution
        The life after the fixes.
    target, quantile : float
    notes : list of str
    """

    met: bool
    confidence: float
    life: Estimate
    dist: Distribution
    target: float
    quantile: float
    notes: list[str]
    _life: Any = None
    _has_fixes: bool = True

    def _notes(self) -> list[Note]:
        return self.life._notes()

    def to_dict(self) -> dict[str, Any]:
        """The verdict as values that strict JSON can hold."""
        columns = {name: column[0] for name, column in self._columns().items()}
        values = {
            **columns,
            "level": self.life.level,
            "method": self.life.method,
            "side": "lower",
            "notes": self.notes,
        }
        return {"format": FORMAT, **plain(values)}

    def _confidence_text(self) -> str:
        """Rounding must not turn a high confidence into certainty, or one that falls short into the level."""
        percent = 100 * self.confidence
        if percent > 99.9 and self.met:
            return "over 99.9%"
        texts = (f"{percent:.{digits}f}" for digits in range(1, 7))
        level = 100 * self.life.level
        return next(
            (f"{text}%" for text in texts if self.met or float(text) < level), f"just under {level:g}%"
        )

    def _title(self, where: str = "") -> str:
        word = "is met" if self.met else "is not shown to be met"
        target = wording.with_unit(self.target, time_name_of(self._life), 6)
        return (
            f"A {life_name(self.quantile)} of {target}{where} {word} with {100 * self.life.level:g}% "
            "confidence "
            f"({wording.METHOD_NAMES.get(self.life.method, self.life.method)} limit)."
        )

    def _finding(self) -> Finding:
        return finding(f"B{100 * self.quantile:g} life{' after fixes' if self._has_fixes else ''}", self.life)

    def _add_to(self, contents: Contents, where: str = "", with_row: bool = True) -> None:
        found, unit = self._finding(), time_name_of(self._life)
        state = "After the fixes" if self._has_fixes else "As built"
        contents.conclusion += [
            self._title(where),
            f"{state}, the lower limit on that life is {wording.with_unit(found.row.lower or 0, unit)}, and "
            "the "
            f"confidence that the requirement is met is {self._confidence_text()}.",
        ]
        confidence = bare_finding(
            "confidence", self.confidence, SummaryRequest(self.life.level, side="lower")
        )
        contents.rows.append(confidence.row)
        add_findings(
            contents, [found] if with_row else [], wording.in_unit(f"The life{where} that is judged", unit)
        )

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = Contents("Assessment of a requirement")
        self._add_to(contents)
        if self._life is not None and not life_of(self._life).draws:
            arguments = self._life, self.dist, self.target, self.quantile
            contents.figures.append(Picture("pywb.growth._plots.draw_fixes", arguments, FIXES_CAPTION))
        rest_on(contents, self._life, request, self.life.level)
        return contents

    def _columns(self) -> dict[str, Any]:
        values = (self.quantile, self.target, self.life.value, self.life.lower, self.confidence, self.met)
        names = ("quantile", "target", "life", "lower", "confidence", "met")
        return {name: [value] for name, value in zip(names, values, strict=True)}


def _requirement(target: float, quantile: float) -> tuple[float, float]:
    if not 0 < (share := real_number("quantile", quantile)) < 1:
        raise ValueError(f"quantile is {quantile!r}, but it must be between 0 and 1. The B10 life is 0.1.")
    return positive("target", target), share


def _posterior_of(life: Life) -> Life:
    """Return the life under the same model and data with the default priors, from a fixed seed."""
    fit = life.as_fit()
    posed = BayesProblem(fit._request if life.stress is None else fit._test.setup, fit.data)
    posterior = sampled(posed, None, [], DRAWS_FOR_A_FIT, 0, 0, False, [])
    return life_of(
        posterior
        if life.stress is None
        else PosteriorAtStress._of(posterior, life.stress, list(life.stresses))
    )


def assessed(
    life: Life, effectiveness: Effectiveness, target: float, quantile: float, request: SummaryRequest
) -> Verdict:
    """The warning points at the caller of the function that calls this."""
    (target, quantile), remarks, given = _requirement(target, quantile), [], life.result
    if is_uncertain(effectiveness) and not (life.is_known or life.draws):
        life = _posterior_of(life)
        text = (
            "the effectiveness is uncertain, so this rests on the fit's posterior under the default priors."
        )
        remarks.append(caution("default_priors", text))
    shares = shares_left(life, effectiveness)
    found = life.assess(shares, target, quantile, request)
    warn_of(found, stacklevel=3)
    with silenced(FitWarning):  # A life with no failures warns that its distribution is a limit.
        dist = life.after(shares)
    notes = list(dict.fromkeys([*remarks_of(found), *remarks]))
    value = found.value.item() if life.draws or not life.has_estimate else dist.ppf(quantile)
    lower, how = found.lower.item(), (request.level, life.method(request, "quantile"), "lower")
    after = Estimate(
        value,
        lower,
        found.upper.item(),
        *how,
        texts_of(notes),
        {},
        "quantile",
        {"p": quantile},
        found.technique,
        notes,
    )
    return Verdict(
        lower >= target,
        found.confidence.item(),
        after,
        dist,
        target,
        quantile,
        after.notes,
        given,
        bool((shares < 1).any()),
    )


def lower_request(level: float, method: str) -> SummaryRequest:
    return SummaryRequest(checked_level(level, method, "lower"), method, "lower")


@noted("pywb.growth.assess")
def assess(
    life: AnyLife,
    effectiveness: Effectiveness,
    target: float,
    quantile: float = 0.5,
    *,
    level: float = 0.95,
    method: Literal["wald", "profile", "calibrated"] = "profile",
) -> Verdict:
    """Find the confidence that, after fixes, no more than the share `quantile` fails by the age `target`.

    Parameters
    ----------
    life : Fit, LifeAtStress, Weibayes or posterior
    effectiveness : float, distribution, sequence or mapping
        As in `project`. With 0, the product is assessed as it is. An uncertain one is a distribution on
        [0, 1], and then a fit is assessed by its posterior under the default priors.
    target, quantile : float
    level : float, default 0.95
        The confidence that counts as meeting the requirement.
    method : {"profile", "calibrated", "wald"}

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.fit(pywb.datasets.load("device_g"), "weibull")
    >>> verdict = pywb.growth.assess(fit, 0.7, target=400)
    >>> verdict.met, round(verdict.confidence, 4)
    (False, 0.9499)
    """
    return assessed(life_of(life), effectiveness, target, quantile, lower_request(level, method))


def required_effectiveness(
    life: AnyLife,
    target: float,
    quantile: float = 0.5,
    *,
    mode: str | int | Iterable[str | int] | None = None,
    level: float | None = None,
    method: Literal["wald", "profile", "calibrated"] = "profile",
) -> float:
    """The least effectiveness with which no more than the share `quantile` fails by the age `target`.

    It is 0 if the requirement is met already.

    Parameters
    ----------
    life : distribution, Fit, LifeAtStress, Weibayes or posterior
    target, quantile : float
    mode : label, index or several, optional
        The modes that are fixed. By default, all.
    level : float, optional
        Meet the requirement with this confidence, as `assess` judges it, and not only at the estimate.
    method : {"profile", "calibrated", "wald"}

    Raises
    ------
    ValueError
        If no effectiveness below 1 is enough.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.growth.required_effectiveness(pywb.Weibull(shape=6, scale=9371), 20_000), 4)
    0.9927
    """
    target, quantile = _requirement(target, quantile)
    own = life_of(life)
    chosen = list(range(own.mode_count())) if mode is None else places(own, mode)
    return own.required(chosen, target, quantile, None if level is None else lower_request(level, method))
