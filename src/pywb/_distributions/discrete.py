"""The three discrete Weibulls, and what they share."""

import math
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pywb._arguments import Values, of_age, points
from pywb._distributions.identity import Structure
from pywb._distributions.univariate import Univariate


class Discrete(Univariate):
    """The base of the discrete distributions.

    ``sf(t)`` is P(X > t). Quantiles and samples are floats with whole values, since they may be huge or
    infinite.

    Examples
    --------
    >>> import pywb
    >>> life = pywb.discrete.WeibullII(alpha=0.2, beta=1)
    >>> life.pmf([1, 2]).round(4).tolist(), float(life.ppf(0.5)), round(life.mean(), 9)
    ([0.2, 0.16], 4.0, 5.0)
    """

    def _at_counts(self, function: str, t: ArrayLike) -> Values:
        counts = points(t)
        for count in counts[counts > np.floor(counts)][:1]:
            raise ValueError(f"{self._family}: t is {count}, but a count of cycles is a whole number.")
        return self._evaluate(function, counts)

    @of_age
    def pmf(self, t: ArrayLike) -> Values:
        """The probability of failure at the count `t`."""
        return self._at_counts("pdf", t)

    @of_age
    def logpmf(self, t: ArrayLike) -> Values:
        """The logarithm of `pmf`."""
        return self._at_counts("logpdf", t)

    @of_age
    def hazard(self, t: ArrayLike) -> Values:
        """The probability of failure at the count `t`, for a unit that has reached it."""
        return self._at_counts("hazard", t)

    def moment(self, k: float) -> float:
        """The expectation of ``X**k``, for real `k`. Where it diverges it is ``inf``."""
        return self._model.moment(k)


class WeibullI(Discrete):
    """``P(X >= k) = q**(k**beta)`` for k = 0, 1, ... (Nakagawa and Osaki 1975): the floor of a Weibull life.

    Give `q` or `scale`, where ``q = exp(-scale**-beta)``. It is held, and fitted, as `scale`, since long
    lives make `q` round to 1.

    Examples
    --------
    >>> import pywb
    >>> round(float(pywb.discrete.WeibullI(q=0.9, beta=1.5).pmf(0)), 12)
    0.1
    >>> float(pywb.discrete.WeibullI(scale=5e6, beta=3).ppf(0.1))
    2361543.0
    """

    scale: float
    beta: float

    def __init__(
        self, q: float | None = None, beta: float | None = None, *, scale: float | None = None
    ) -> None:
        if (q is None) == (scale is None) or beta is None:
            raise TypeError("WeibullI takes beta, and either q or scale.")
        vars(self).update(scale=1 if scale is None else scale, beta=beta)
        self.__post_init__()
        if q is None:
            return
        if not 0 < (chance := self._number("q", q)) < 1:
            advice = " For a long life, give scale instead." if chance == 1 else ""
            raise ValueError(f"WeibullI: q is {q}, but it must be in (0, 1).{advice}")
        with np.errstate(over="ignore"):
            vars(self)["scale"] = float(np.power(-math.log(chance), -1 / self.beta))
        if not 0 < self.scale < math.inf:
            raise ValueError(
                f"WeibullI: q is {q} and beta is {beta}, whose scale is beyond the range of floating point."
            )
        self._make_model()

    @property
    def q(self) -> float:
        """The probability of surviving the count 0."""
        return float(self.sf(0))

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        return cls._restored(*values)

    @classmethod
    def _restored(cls, *arguments: Any) -> Self:
        return cls(scale=arguments[0], beta=arguments[1])


class WeibullII(Discrete):
    """The hazard ``min(1, alpha * k**(beta - 1))`` for k = 1, 2, ... (Stein and Dattero 1984).

    With `beta` above 1 there is a last count.

    Examples
    --------
    >>> import pywb
    >>> pywb.discrete.WeibullII(alpha=0.1, beta=2).support()
    (1.0, 10.0)
    """

    alpha: float
    beta: float


class WeibullIII(Discrete):
    """The hazard ``1 - exp(-d * (k + 1)**beta)`` for k = 0, 1, ... (Padgett and Spurrier 1985).

    `beta` is at least -1.

    Examples
    --------
    >>> import pywb
    >>> pywb.discrete.WeibullIII(d=0.1, beta=1).cumhazard([0, 1, 2]).round(9).tolist()
    [0.1, 0.3, 0.6]
    """

    d: float
    beta: float
