"""Whether fixes meet a required life, and how good they would have to be."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from pywb import _core
from pywb._arguments import positive, real_number
from pywb._distributions.base import Distribution
from pywb._errors import FitWarning
from pywb._fitting.result import Fit
from pywb._inference.intervals import METHODS, Estimate
from pywb._inference.limits import checked_level
from pywb._origins import noted
from pywb._strict import FORMAT, plain
from pywb._tables import Tabular
from pywb._text import figure
from pywb._warnings import warn
from pywb.accelerated._result import LifeAtStress
from pywb.bayes._life import CREDIBLE, PosteriorLife
from pywb.growth import _posterior_fixes
from pywb.growth._projection import Effectiveness, Life, dist_of, improved, modes_of, places, shares_left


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

    def to_dict(self) -> dict[str, Any]:
        """The verdict as values that strict JSON can hold."""
        columns = {name: column[0] for name, column in self._columns().items()}
        values = {**columns, "level": self.life.level, "method": self.life.method, "notes": self.notes}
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

    def _title(self) -> str:
        word = "is met" if self.met else "is not shown to be met"
        return (
            f"A {life_name(self.quantile)} of {figure(self.target, 5)} {word} with "
            f"{100 * self.life.level:g}% confidence ({METHODS.get(self.life.method, self.life.method)} limit)"
        )

    def _columns(self) -> dict[str, Any]:
        values = (self.quantile, self.target, self.life.value, self.life.lower, self.confidence, self.met)
        names = ("quantile", "target", "life", "lower", "confidence", "met")
        return {name: [value] for name, value in zip(names, values, strict=True)}


def _requirement(target: float, quantile: float) -> tuple[float, float]:
    if not 0 < (share := real_number("quantile", quantile)) < 1:
        raise ValueError(f"quantile is {quantile!r}, but it must be between 0 and 1. The B10 life is 0.1.")
    return positive("target", target), share


def _uncertainty(
    life: Life, level: float, method: str
) -> tuple[_core.Fitted, Sequence[float], float, _core.LimitMethod]:
    """The fit that a life rests on, its stresses, and the level and the method of its lower limit."""
    level = checked_level(level, method, "lower")
    if isinstance(life, Distribution):
        raise TypeError(
            "a distribution has no uncertainty, so it gives no confidence. Give the fit that it came from."
        )
    fit, stresses = life._basis()
    return fit._core_fit(), stresses, level, getattr(_core.LimitMethod, method)


@noted("pywb.growth.assess")
def assess(
    life: Life | PosteriorLife,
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
    life : Fit, LifeAtStress or posterior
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
    (target, quantile), remarks = _requirement(target, quantile), []
    if isinstance(life, Fit | LifeAtStress) and _posterior_fixes.is_uncertain(effectiveness):
        life = _posterior_fixes.posterior_of(life)
        remarks.append(
            "the effectiveness is uncertain, so this rests on the fit's posterior under the default priors."
        )
    named: str = method
    if isinstance(life, PosteriorLife):
        level, named = checked_level(level, method, "lower"), CREDIBLE
        by_draw = _posterior_fixes.shares_by_draw(life, effectiveness)
        found = _posterior_fixes.limits_after(life, by_draw, target, quantile, level)
        dist, value = _posterior_fixes.predictive_after(life, by_draw), found.value.item()
    else:
        shares = shares_left(life, effectiveness)
        fitted, stresses, level, how = _uncertainty(life, level, method)
        found = _core.assess(fitted, stresses, shares, target, quantile, level, how)
        dist = improved(dist_of(life), shares)
        value = float(dist.ppf(quantile))
    if found.warnings:
        warn(" ".join(found.warnings), FitWarning, stacklevel=2)
    lower, upper, notes = found.lower.item(), found.upper.item(), found.warnings + found.remarks + remarks
    after = Estimate(
        value, lower, upper, level, named, "lower", notes, {}, "quantile", {"p": quantile}, found.technique
    )
    return Verdict(lower >= target, found.confidence.item(), after, dist, target, quantile, notes)


def required_effectiveness(
    life: Life,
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
    life : distribution, Fit or LifeAtStress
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
    dist = dist_of(life)
    chosen = list(range(len(modes_of(dist)))) if mode is None else places(life, mode)
    if level is None:
        return _core.required_effectiveness(dist._model, chosen, target, quantile)
    fitted, stresses, level, how = _uncertainty(life, level, method)
    return _core.required_with_confidence(fitted, stresses, chosen, target, quantile, level, how)
