"""Kaplan-Meier and Nelson-Aalen."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import points
from pywb._columns import Floats
from pywb._data import DataLike, as_life_data
from pywb._origins import noted
from pywb.nonparametric._results import RiskTable, plain, standard_errors, steps

# A step that is within rounding of p reaches it: the median of ten failures is the fifth.
REACHED = 1 - 8 * np.finfo(np.float64).eps


@dataclass(frozen=True, eq=False, repr=False)
class KaplanMeier(RiskTable):
    """The result of `kaplan_meier`.

    Attributes
    ----------
    time, at_risk, failures : ndarray
        The distinct failure times, the units at risk just before each, and those that failed at it.
    survival, lower, upper : ndarray
        The estimate from each time on, and its pointwise limits. They are NaN where survival is 0.
    level : float
    last_time : float
        The greatest age observed. Beyond it `sf` keeps its last value, which is only an upper bound.
    notes : list of str
    """

    survival: Floats
    _failed: Floats
    _quantities = (("reliability", "survival", "lower", "upper"),)

    def sf(self, t: ArrayLike) -> Any:
        """The probability of surviving beyond `t`."""
        return steps(self.time, self.survival, 1.0, t)

    def cdf(self, t: ArrayLike) -> Any:
        """The probability of failing by `t`."""
        return steps(self.time, self._failed, 0.0, t)

    def ppf(self, p: ArrayLike) -> Any:
        """The first failure time at which `cdf` reaches `p`. NaN if it never does, or for a negative `p`."""
        share = points(p)
        first = np.searchsorted(self._failed, share * REACHED)
        return plain(np.where((share >= 0) & (share <= 1), np.append(self.time, np.nan)[first], np.nan))

    def _title(self) -> str:
        return f"Kaplan-Meier survival, with {100 * self.level:g}% limits"

    def _columns(self) -> dict[str, Any]:
        return self._named("time", "at_risk", "failures", "survival", "lower", "upper")


@dataclass(frozen=True, eq=False, repr=False)
class NelsonAalen(RiskTable):
    """The result of `nelson_aalen`.

    Attributes
    ----------
    time, at_risk, failures : ndarray
        The distinct failure times, the units at risk just before each, and those that failed at it.
    cumulative, lower, upper : ndarray
        The cumulative hazard from each time on, and its pointwise limits.
    level : float
    last_time : float
        The greatest age observed. Beyond it `cumhazard` keeps its last value, which is only a lower bound.
    notes : list of str
    """

    cumulative: Floats
    _quantities = (("cumulative hazard", "cumulative", "lower", "upper"),)

    def cumhazard(self, t: ArrayLike) -> Any:
        """The cumulative hazard up to and including `t`."""
        return steps(self.time, self.cumulative, 0.0, t)

    def sf(self, t: ArrayLike) -> Any:
        """The probability of surviving beyond `t`, as ``exp(-cumhazard(t))``."""
        return plain(np.exp(-self.cumhazard(t)))

    def _title(self) -> str:
        return f"Nelson-Aalen cumulative hazard, with {100 * self.level:g}% limits"

    def _columns(self) -> dict[str, Any]:
        return self._named("time", "at_risk", "failures", "cumulative", "lower", "upper")


@noted("pywb.nonparametric.kaplan_meier")
def kaplan_meier(data: DataLike, level: float = 0.95) -> KaplanMeier:
    """The product-limit estimate of survival.

    Parameters
    ----------
    data : LifeData or array_like
        Failures and survivors, with any counts and late entry. A unit is at risk after its entry, up to and
        including its time.
    level : float
        Of the two-sided limits, which use Greenwood's variance on the log-log scale.

    Raises
    ------
    DataError
        For an interval or a cutoff, which need `turnbull`.

    Examples
    --------
    >>> import pywb
    >>> curve = pywb.nonparametric.kaplan_meier(pywb.LifeData([3, 5, 8, 9], [1, 0, 1, 0]))
    >>> curve.sf([2, 3, 8]).round(3).tolist(), curve.ppf(0.5)
    ([1.0, 0.75, 0.375], 8.0)
    """
    arrays, notes, last_time = _core.kaplan_meier(as_life_data(data)._rows, standard_errors(level))
    return KaplanMeier(float(level), last_time, notes, **arrays)


@noted("pywb.nonparametric.nelson_aalen")
def nelson_aalen(data: DataLike, level: float = 0.95) -> NelsonAalen:
    """The cumulative hazard, as the sum of failures over units at risk.

    Parameters
    ----------
    data : LifeData or array_like
        As for `kaplan_meier`.
    level : float
        Of the two-sided limits, which use Aalen's variance on the log scale.

    Raises
    ------
    DataError
        For an interval or a cutoff, which need `turnbull`.

    Examples
    --------
    >>> import pywb
    >>> pywb.nonparametric.nelson_aalen(pywb.LifeData([3, 5, 8, 9], [1, 0, 1, 0])).cumhazard(8)
    0.75
    """
    arrays, notes, last_time = _core.nelson_aalen(as_life_data(data)._rows, standard_errors(level))
    return NelsonAalen(float(level), last_time, notes, **arrays)
