"""What the distribution of any one life can do, whether it is measured or counted."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Seed, Values, generator_of, of_age, of_share, points
from pywb._columns import Floats
from pywb._data import DataLike, as_life_data
from pywb._distributions.identity import Identity
from pywb._warnings import warn

# In the order of the core's Function.
FUNCTIONS = ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "hazard", "cumhazard", "ppf", "isf")

OPPOSITE_TAILS = "its two tails diverge with opposite signs"


class Univariate(Identity):
    """The base of `Distribution` and of `pywb.discrete.Discrete`."""

    def _evaluate(self, function: str, x: ArrayLike) -> Values:
        return self._model.evaluate(FUNCTIONS.index(function), points(x))[()]

    @of_age
    def cdf(self, t: ArrayLike) -> Values:
        """The probability of failure by age `t`."""
        return self._evaluate("cdf", t)

    @of_age
    def logcdf(self, t: ArrayLike) -> Values:
        """The logarithm of `cdf`."""
        return self._evaluate("logcdf", t)

    @of_age
    def sf(self, t: ArrayLike) -> Values:
        """The reliability: the probability of surviving beyond age `t`."""
        return self._evaluate("sf", t)

    @of_age
    def logsf(self, t: ArrayLike) -> Values:
        """The logarithm of `sf`."""
        return self._evaluate("logsf", t)

    @of_age
    def cumhazard(self, t: ArrayLike) -> Values:
        """The integral of the hazard up to age `t`."""
        return self._evaluate("cumhazard", t)

    @of_share
    def ppf(self, p: ArrayLike) -> Values:
        """The age by which the share `p` has failed. ``ppf(0.1)`` is the B10 life."""
        return self._evaluate("ppf", p)

    @of_share
    def isf(self, p: ArrayLike) -> Values:
        """The age that the share `p` survives."""
        return self._evaluate("isf", p)

    def rvs(self, size: int | tuple[int, ...] | None = None, rng: Seed = None) -> Values:
        """Draw lives, using a `numpy.random.Generator` or a seed for one."""
        draws = np.asarray(generator_of(rng).standard_exponential(size))
        self._model.sample(draws)
        return draws[()]

    def support(self) -> tuple[float, float]:
        """The least and the greatest possible age."""
        return self._model.support()

    def _explained(self, value: float, name: str, standardised: bool = False) -> float:
        """The value, with a warning that says why if it is NaN."""
        if math.isnan(value):
            variance = self.var() if standardised else 1
            cause = {math.inf: "its variance is infinite", 0: "its variance is 0"}.get(
                variance, OPPOSITE_TAILS
            )
            warn(f"{name} of {self!r} is undefined: {cause}.", RuntimeWarning, stacklevel=3)
        return value

    def mean(self) -> float:
        """The mean life."""
        return self._explained(self._model.moment(1), "the mean")

    def median(self) -> float:
        """The age by which half have failed."""
        return float(self.ppf(0.5))

    def var(self) -> float:
        """The variance."""
        return self._model.variance()

    def std(self) -> float:
        """The standard deviation."""
        return self._model.standard_deviation()

    def skewness(self) -> float:
        """The third standardised moment. It is NaN, with a warning, if the variance is infinite."""
        return self._explained(self._model.skewness(), "the skewness", standardised=True)

    def kurtosis(self) -> float:
        """The fourth standardised moment: 3 for a normal distribution."""
        return self._explained(self._model.kurtosis(), "the kurtosis", standardised=True)

    def loglik(self, data: DataLike) -> float:
        """The log-likelihood of the data."""
        return _core.loglik(self._model, as_life_data(data)._rows)

    def derivatives(self, data: DataLike) -> tuple[float, Floats, Floats]:
        """The log-likelihood, its gradient and the observed information, exactly and in one pass.

        The parameters are the constructor's, in its order, with vectors flattened. Derivatives that do not
        exist or are out of range are NaN, with a `RuntimeWarning`.
        """
        loglik, score, information = _core.derivatives(self._model, as_life_data(data)._rows)
        if np.isnan(score).any() or np.isnan(information).any():
            cause = (
                "the likelihood is 0" if math.isinf(loglik) else "they are beyond the range of floating point"
            )
            warn(f"some derivatives are NaN, because {cause} for {self!r}.", RuntimeWarning, stacklevel=2)
        return loglik, score, information
