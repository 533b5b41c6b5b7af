"""What every distribution can do."""

import math
import numbers
import warnings
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._columns import Floats, has_masked
from pywb._data import DataLike, as_life_data
from pywb._distributions.identity import CLASSES, Identity

if TYPE_CHECKING:
    from scipy import LowLevelCallable

# In the order of the core's Function.
FUNCTIONS = ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "hazard", "cumhazard", "ppf", "isf")

# A float for a scalar argument, and otherwise an array of the argument's shape.
Values: TypeAlias = Any
Seed: TypeAlias = "np.random.Generator | np.random.SeedSequence | int | None"
HazardShape: TypeAlias = Literal["constant", "increasing", "decreasing", "bathtub", "unimodal", "other"]

OPPOSITE_TAILS = "its two tails diverge with opposite signs"


def points(values: ArrayLike) -> Floats:
    """The argument of a function, with masked values as NaN."""
    array = np.asanyarray(values)
    if array.dtype.kind in "cmMSU":
        raise TypeError(f"the argument must be real numbers, but it has the type {array.dtype}.")
    array = array.astype(np.float64, copy=False)
    return np.asarray(np.ma.filled(array, np.nan) if has_masked(array) else array)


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

    def _explained(self, value: float, name: str, standardised: bool = False) -> float:
        """The value, with a warning that says why if it is NaN."""
        if math.isnan(value):
            cause = "its variance is infinite" if standardised and self.var() == math.inf else OPPOSITE_TAILS
            warnings.warn(f"{name} of {self!r} is undefined: {cause}.", RuntimeWarning, stacklevel=3)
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

    def moment(self, k: float, method: Literal["auto", "series", "quadrature"] = "auto") -> float:
        """The expectation of ``T**k``, for real `k`.

        Where it diverges it is ``inf``, or ``-inf`` for an odd order and a heavy lower tail. If two tails
        diverge with opposite signs it is NaN, with a `RuntimeWarning`.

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
            return self._explained(self._model.moment(k), f"moment {k}")
        if method == "quadrature":
            return self._explained(self._model.moment_by_quadrature(k), f"moment {k}")
        if method != "series":
            raise ValueError(f'method is {method!r}, but it must be "auto", "series" or "quadrature".')
        return _core.moment_series(self._as_modes(), k, _core.series_tolerance)[0]

    def _as_modes(self) -> _core.Model:
        """The same distribution as a poly-Weibull."""
        raise ValueError(f'{self!r} has no moment series. Use method="auto".')

    def partial_moment(self, k: float, t: ArrayLike) -> Values:
        """``E[T**k; T <= t]``: the part of moment `k` that is due to the failures by age `t`.

        Units that never fail do not count, even at ``t = inf``.

        Examples
        --------
        >>> import pywb
        >>> pywb.Weibull(2, 100).partial_moment(1, [100, float("inf")]).round(3)
        array([37.894, 88.623])
        """
        ages = points(t)
        values = self._model.partial_moment(self._number("k", k), ages)
        if np.isnan(values[ages == math.inf]).any():
            self._explained(math.nan, f"moment {k}")
        return values[()]

    def mean_residual_life(self, t: ArrayLike) -> Values:
        """``E[T - t | T > t]``: the mean life left to a unit that has survived to age `t`.

        From the end of the support on, it is its limit there.

        Examples
        --------
        >>> import pywb
        >>> pywb.Weibull(2, 100).mean_residual_life([0, 100, 1e4]).round(3)
        array([88.623, 37.894,  0.5  ])
        """
        return self._model.mean_residual_life(points(t))[()]

    def mgf(self, s: ArrayLike) -> Values:
        """The moment generating function ``E[exp(s T)]``; ``inf`` where it diverges.

        Examples
        --------
        >>> import pywb
        >>> pywb.Exponential(2).mgf([-0.5, 0.25, 0.5])
        array([0.5, 2. , inf])
        """
        return self._model.mgf(points(s))[()]

    def entropy(self, order: float = 1) -> float:
        """Renyi's entropy in nats, ``log(integral of pdf**order) / (1 - order)``; Shannon's at order 1.

        Where the integral diverges, it is ``inf`` below order 1 and ``-inf`` above.

        Raises
        ------
        ValueError
            If `order` is not positive and finite, or if some units never fail or fail at one exact age.

        Examples
        --------
        >>> import pywb
        >>> pywb.Exponential(1).entropy(), round(pywb.Exponential(1).entropy(2), 4)
        (1.0, 0.6931)
        """
        return self._model.entropy(self._number("order", order))

    def ttt(self, p: ArrayLike) -> Values:
        """The scaled total time on test: the integral of `sf` from 0 to ``ppf(p)``, over the mean.

        It is concave for a rising hazard, and convex for a falling one.

        Raises
        ------
        ValueError
            If the support reaches below 0, or the mean is infinite.

        Examples
        --------
        >>> import pywb
        >>> pywb.Weibull(2, 100).ttt([0, 0.5, 1]).round(3)
        array([0.   , 0.761, 1.   ])
        """
        return self._model.total_time_on_test(points(p))[()]

    def order_statistic(self, k: int, n: int) -> "Distribution":
        """The distribution of the `k`-th smallest of `n` independent lives, counting from 1.

        Examples
        --------
        >>> import pywb
        >>> round(pywb.Exponential(6).order_statistic(2, 3).mean(), 9)
        5.0
        """
        for name, value in (("k", k), ("n", n)):
            if isinstance(value, bool) or not isinstance(value, numbers.Integral):
                raise TypeError(f"order_statistic: {name} is {value!r}, but it must be an integer.")
        if not 1 <= k <= n:
            raise ValueError(f"order_statistic: k is {k} and n is {n}, but they must have 1 <= k <= n.")
        ordered: Distribution = CLASSES["BetaGenerated"](self, k, int(n) - int(k) + 1)
        return ordered

    def hazard_shape(self) -> HazardShape:
        """How the hazard runs inside the support, however far out in a tail it turns.

        Returns
        -------
        {"constant", "increasing", "decreasing", "bathtub", "unimodal", "other"}
            A bathtub falls and then rises, a unimodal hazard does the reverse, and any other turns more than
            once. Flat stretches do not count.

        Examples
        --------
        >>> import pywb
        >>> pywb.PolyWeibull([0.99, 1.01], [1, 1]).hazard_shape(), pywb.Lognormal(0, 1).hazard_shape()
        ('bathtub', 'unimodal')
        """
        return self._model.hazard_shape()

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

    def to_scipy(self) -> Any:
        """The same distribution as a frozen `scipy.stats.rv_continuous`.

        Examples
        --------
        >>> import pywb
        >>> from scipy import stats
        >>> life = pywb.PolyWeibull([0.7, 4], [60, 90])
        >>> bool(stats.kstest(life.rvs(200, rng=1), life.to_scipy().cdf).pvalue > 0.01)
        True
        """
        from pywb._distributions.scipy_view import frozen

        return frozen(self)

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
