"""What every distribution can do."""

import math
import warnings
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._columns import Floats
from pywb._data import DataLike, as_life_data
from pywb._distributions.identity import Identity

if TYPE_CHECKING:
    from scipy import LowLevelCallable

# In the order of the core's Function.
FUNCTIONS = ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "hazard", "cumhazard", "ppf", "isf")

# A float for a scalar argument, and otherwise an array of the argument's shape.
Values: TypeAlias = Any
Seed: TypeAlias = "np.random.Generator | np.random.SeedSequence | int | None"


def points(values: ArrayLike) -> Floats:
    """The argument of a function, with masked values as NaN."""
    array = np.asanyarray(values)
    if array.dtype.kind in "cmMSU":
        raise TypeError(f"the argument must be real numbers, but it has the type {array.dtype}.")
    array = array.astype(np.float64, copy=False)
    return np.asarray(array.filled(np.nan) if isinstance(array, np.ma.MaskedArray) else array)


class Distribution(Identity):
    """The base of every distribution: immutable, hashable and picklable.

    Functions take a scalar or an array of any shape. NaN gives NaN, as does a probability outside [0, 1].

    Examples
    --------
    >>> import pywb
    >>> life = pywb.Weibull(shape=2, scale=100)
    >>> life.sf([50, 100]).round(4)
    array([0.7788, 0.3679])
    >>> round(life.mean(), 3)
    88.623
    """

    def _evaluate(self, function: str, x: ArrayLike) -> Values:
        return self._model.evaluate(FUNCTIONS.index(function), points(x))[()]

    def pdf(self, t: ArrayLike) -> Values:
        """The density."""
        return self._evaluate("pdf", t)

    def logpdf(self, t: ArrayLike) -> Values:
        """The logarithm of the density."""
        return self._evaluate("logpdf", t)

    def cdf(self, t: ArrayLike) -> Values:
        """The probability of failure by age `t`."""
        return self._evaluate("cdf", t)

    def logcdf(self, t: ArrayLike) -> Values:
        """The logarithm of `cdf`."""
        return self._evaluate("logcdf", t)

    def sf(self, t: ArrayLike) -> Values:
        """The reliability: the probability of surviving beyond age `t`."""
        return self._evaluate("sf", t)

    def logsf(self, t: ArrayLike) -> Values:
        """The logarithm of `sf`."""
        return self._evaluate("logsf", t)

    def hazard(self, t: ArrayLike) -> Values:
        """The failure rate of the units that have survived to age `t`."""
        return self._evaluate("hazard", t)

    def cumhazard(self, t: ArrayLike) -> Values:
        """The integral of the hazard up to age `t`."""
        return self._evaluate("cumhazard", t)

    def ppf(self, p: ArrayLike) -> Values:
        """The age by which the share `p` has failed. ``ppf(0.1)`` is the B10 life."""
        return self._evaluate("ppf", p)

    def isf(self, p: ArrayLike) -> Values:
        """The age that the share `p` survives."""
        return self._evaluate("isf", p)

    def rvs(self, size: int | tuple[int, ...] | None = None, rng: Seed = None) -> Values:
        """Draw lives, using a `numpy.random.Generator` or a seed for one."""
        draws = np.asarray(np.random.default_rng(rng).standard_exponential(size))
        self._model.sample(draws)
        return draws[()]

    def support(self) -> tuple[float, float]:
        """The least and the greatest possible age."""
        return self._model.support()

    def mean(self) -> float:
        """The mean life."""
        return self._model.moment(1)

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
        """The third standardised moment."""
        return self._model.skewness()

    def kurtosis(self) -> float:
        """The fourth standardised moment: 3 for a normal distribution."""
        return self._model.kurtosis()

    def moment(self, k: float, method: Literal["auto", "series", "quadrature"] = "auto") -> float:
        """The expectation of ``T**k``, for real `k`; ``inf`` where it does not exist.

        Parameters
        ----------
        k : float
            The order.
        method : {"auto", "series", "quadrature"}
            ``"auto"`` uses a closed form or a series where one is accurate and quick, and otherwise
            quadrature. ``"series"`` is for the Weibull and the poly-Weibull.

        Raises
        ------
        ConvergenceError
            If the method cannot reach its accuracy.
        """
        if method == "auto":
            return self._model.moment(k)
        if method == "quadrature":
            return self._model.moment_by_quadrature(k)
        if method != "series":
            raise ValueError(f'method is {method!r}, but it must be "auto", "series" or "quadrature".')
        return _core.moment_series(self._as_modes(), k, _core.series_tolerance)[0]

    def _as_modes(self) -> _core.Model:
        """The same distribution as a poly-Weibull."""
        raise ValueError(f'{self!r} has no moment series. Use method="auto".')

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
            cause = "the likelihood is 0" if math.isinf(loglik) else "they are beyond the range of a double"
            warnings.warn(
                f"some derivatives are NaN, because {cause} for {self!r}.", RuntimeWarning, stacklevel=2
            )
        return loglik, score, information

    def low_level(self, function: str) -> "LowLevelCallable[Any, Any]":
        """One of the functions from `pdf` to `isf` as a `scipy.LowLevelCallable` that keeps this alive.

        Examples
        --------
        >>> import pywb
        >>> from scipy.integrate import quad
        >>> round(quad(pywb.Exponential(5).low_level("sf"), 0, float("inf"))[0], 9)
        5.0
        """
        if function not in FUNCTIONS:
            raise ValueError(f"function is {function!r}, but it must be one of {', '.join(FUNCTIONS)}.")
        from scipy import LowLevelCallable

        from pywb import capi

        return LowLevelCallable.from_cython(capi, function, capi._capsule(self))
