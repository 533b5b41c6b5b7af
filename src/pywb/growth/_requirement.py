"""Whether fixes meet a required life, and how good they would have to be."""

import functools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from pywb._arguments import positive, real_number
from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._distributions.systems import Series
from pywb._errors import ConvergenceError, FitWarning
from pywb._inference.intervals import METHODS, Estimate
from pywb._inference.limits import (
    NOT_A_MAXIMUM,
    QUANTITIES,
    LimitRequest,
    caveat_notes,
    read_deviates,
    refuse_bootstrap,
)
from pywb._strict import FORMAT, plain
from pywb._tables import Tabular
from pywb._text import figure
from pywb._warnings import warn
from pywb.growth._projection import Effectiveness, Life, dist_of, improved, modes_of, places, shares_left

# The logarithm of the least share of a hazard that an effectiveness below 1 can leave.
LEAST_LEFT = math.log(2**-53)
# In that logarithm. Profile limits are no more exact than this.
TOLERANCE = 1e-8


@dataclass(frozen=True, repr=False, eq=False)
class Verdict(Tabular):
    """Whether a requirement is met after fixes, from `assess`.

    Attributes
    ----------
    met : bool
        Whether the lower limit of the life reaches the target.
    confidence : float
        The level at which it just does. It allows for the fit's uncertainty, and takes the effectiveness as
        known.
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

    def _title(self) -> str:
        word = "is met" if self.met else "is not shown to be met"
        return (
            f"A B{100 * self.quantile:g} life of {figure(self.target, 5)} {word} with "
            f"{100 * self.life.level:g}% confidence ({METHODS[self.life.method]} limit)"
        )

    def _columns(self) -> dict[str, Any]:
        values = (self.quantile, self.target, self.life.value, self.life.lower, self.confidence, self.met)
        names = ("quantile", "target", "life", "lower", "confidence", "met")
        return {name: [value] for name, value in zip(names, values, strict=True)}


def _requirement(target: float, quantile: float) -> tuple[float, float]:
    if not 0 < (share := real_number("quantile", quantile)) < 1:
        raise ValueError(f"quantile is {quantile!r}, but it must be between 0 and 1. The B10 life is 0.1.")
    return positive("target", target), share


def _limit(
    life: Life,
    shares: tuple[float, ...],
    quantile: float,
    level: float,
    method: str,
    target: float = math.nan,
) -> Floats:
    """The core's row for the lower limit of the quantile after the fixes."""
    refuse_bootstrap(method)
    deviates = read_deviates(real_number("level", level), method, "lower", {})
    if isinstance(life, Distribution):
        raise TypeError(
            "a distribution has no uncertainty, so it gives no confidence. Give the fit that it came from."
        )
    if isinstance(life.dist, Series) and len(set(shares)) > 1:
        raise ValueError("limits after fixes to single modes need a poly-Weibull or competing-risks fit.")
    if not life._is_maximum():
        return np.array([math.nan, math.nan, NOT_A_MAXIMUM, math.nan, math.nan])
    asked = LimitRequest(
        method == "profile", deviates, shares if len(set(shares)) > 1 else shares[:1], target
    )
    row: Floats = life._finder(list(QUANTITIES).index("quantile"), asked)(np.array([quantile]))[0]
    return row


def assess(
    life: Life,
    effectiveness: Effectiveness,
    target: float,
    quantile: float = 0.5,
    *,
    level: float = 0.95,
    method: Literal["wald", "profile"] = "profile",
) -> Verdict:
    """Find the confidence that, after fixes, no more than the share `quantile` fails by the age `target`.

    Parameters
    ----------
    life : Fit or LifeAtStress
    effectiveness : float, sequence or mapping
        As in `project`. With 0, the product is assessed as it is.
    target, quantile : float
    level : float, default 0.95
        The confidence that counts as meeting the requirement.
    method : {"profile", "wald"}

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.fit(pywb.datasets.load("device_g"), "weibull")
    >>> verdict = pywb.growth.assess(fit, 0.7, target=400)
    >>> verdict.met, round(verdict.confidence, 4)
    (False, 0.9499)
    """
    (target, quantile), shares = _requirement(target, quantile), shares_left(life, effectiveness)
    lower, upper, caveats, _, confidence = _limit(life, shares, quantile, level, method, target).tolist()
    if notes := caveat_notes(np.array([caveats]), lambda rows: "the life after the fixes"):
        warn(" ".join(notes), FitWarning, stacklevel=2)
    dist = improved(dist_of(life), shares)
    after = Estimate(
        float(dist.ppf(quantile)),
        lower,
        upper,
        level,
        method,
        "lower",
        notes,
        {},
        "quantile",
        {"p": quantile},
    )
    return Verdict(lower >= target, confidence, after, dist, target, quantile, notes)


def required_effectiveness(
    life: Life,
    target: float,
    quantile: float = 0.5,
    *,
    mode: str | int | Iterable[str | int] | None = None,
    level: float | None = None,
    method: Literal["wald", "profile"] = "profile",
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
    method : {"profile", "wald"}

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
    hazards = [float(part.cumhazard(target)) for part in modes_of(dist_of(life))]
    chosen = set(range(len(hazards)) if mode is None else places(life, mode))
    allowed = -math.log1p(-quantile) - sum(h for j, h in enumerate(hazards) if j not in chosen)
    fixable = sum(hazards[j] for j in chosen)
    if allowed <= 0:
        raise ValueError(
            f"no fix is enough: the other modes alone fail the share {quantile:g} before {target:g}."
        )
    left = 1.0 if fixable <= allowed else allowed / fixable
    if level is not None:
        left = _with_confidence(life, chosen, target, quantile, level, method)
    if 1 - left == 1:
        surely = "" if level is None else " with that confidence"
        raise ValueError(f"no effectiveness below 1 is enough to reach {target:g}{surely}.")
    return 1 - left


def _with_confidence(
    life: Life, chosen: set[int], target: float, quantile: float, level: float, method: str
) -> float:
    from scipy.optimize import brentq

    modes = range(len(modes_of(dist_of(life))))

    @functools.cache
    def margin(log_left: float) -> float:
        row = _limit(
            life, tuple(math.exp(log_left) if j in chosen else 1 for j in modes), quantile, level, method
        )
        if math.isnan(row[0]):
            raise ConvergenceError(" ".join(caveat_notes(row[2:3], lambda rows: "the life after the fixes")))
        # Like the logarithm of their ratio near the root, and finite at 0 and infinity.
        return 1 - 2 * target / (float(row[0]) + target)

    near = far = 0.0
    while margin(far) < 0:
        if far == LEAST_LEFT:
            return 0
        near, far = far, max(2 * far - 1, LEAST_LEFT)
    # The last step keeps the answer on the side that meets the requirement.
    return 1 if far == 0 else math.exp(brentq(margin, far, near, xtol=TOLERANCE) - 2 * TOLERANCE)
