"""What every continuous distribution can do."""

import math
import numbers
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Values, of_age, of_share, points
from pywb._columns import Floats
from pywb._distributions.identity import class_of
from pywb._distributions.univariate import FUNCTIONS, Univariate

if TYPE_CHECKING:
    from scipy import LowLevelCallable

HazardShape: TypeAlias = Literal["constant", "increasing", "decreasing", "bathtub", "unimodal", "other"]


class Distribution(Univariate):
    """The base of every continuous distribution: immutable, hashable and picklable.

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

    @of_age
    def pdf(self, t: ArrayLike) -> Values:
        """The density."""
        return self._evaluate("pdf", t)

    @of_age
    def logpdf(self, t: ArrayLike) -> Values:
        """The logarithm of the density."""
        return self._evaluate("logpdf", t)

    @of_age
    def hazard(self, t: ArrayLike) -> Values:
        """The failure rate of the units that have survived to age `t`."""
        return self._evaluate("hazard", t)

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

    @of_age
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

    def mode(self) -> float:
        """The age at which the density is highest, or the earliest if several are equally high.

        If the density is infinite anywhere, as at the start of a Weibull with a shape below 1, that is the
        mode. So is an age that has a probability of its own, as 0 has in `ZeroInflated`.

        Examples
        --------
        >>> import pywb
        >>> round(pywb.Weibull(2, 100).mode(), 2)
        70.71
        """
        return self._model.mode()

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

    @of_share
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
        ordered: Distribution = class_of("BetaGenerated")(self, k, int(n) - int(k) + 1)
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

    def hazard_turns(self) -> Floats:
        """The ages at which the hazard stops falling and rises, or the reverse. A bathtub has one.

        Where the hazard is level at its lowest or highest, it gives one age of that stretch.

        Examples
        --------
        >>> import pywb
        >>> pywb.PolyWeibull([0.5, 2], [1, 1]).hazard_turns().round(4).tolist()
        [0.25]
        """
        return np.array(self._model.hazard_turns())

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
