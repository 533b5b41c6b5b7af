"""Turnbull's estimate."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from pywb import _core
from pywb._columns import Floats
from pywb._data import DataLike, as_life_data
from pywb._origins import noted
from pywb.nonparametric._results import Arrays, steps


@dataclass(frozen=True, eq=False, repr=False)
class Turnbull(Arrays):
    """The result of `turnbull`.

    The data do not say where in an interval its mass lies. `sf` and `cdf` put it at the end, so inside an
    interval `sf` is the highest value that the estimate allows, and the interval's `survival` the lowest.

    Attributes
    ----------
    start, end : ndarray
        The intervals (start, end] that carry mass. Equal ends are a point. The last may end at ``inf``.
    mass, survival : ndarray
        The probability of each interval, and of surviving beyond it.
    notes : list of str
    """

    notes: list[str]
    start: Floats
    end: Floats
    mass: Floats
    survival: Floats
    _failed: Floats
    _quantities, _at_column = (("reliability", "survival"),), "end"

    def sf(self, t: ArrayLike) -> Any:
        """The mass of the intervals that end after `t`."""
        return steps(self.end, self.survival, 1.0, t)

    def cdf(self, t: ArrayLike) -> Any:
        """The mass of the intervals that end by `t`."""
        return steps(self.end, self._failed, 0.0, t)

    def _title(self) -> str:
        return "Turnbull's estimate"

    def _columns(self) -> dict[str, Any]:
        return self._named("start", "end", "mass", "survival")


@noted("pywb.nonparametric.turnbull")
def turnbull(data: DataLike) -> Turnbull:
    """The nonparametric maximum-likelihood estimate, for any censoring and truncation.

    Parameters
    ----------
    data : LifeData or array_like
        Rows of every kind, with any counts, entries and cutoffs.

    Raises
    ------
    NoMaximumError
        If truncation on both sides cuts some ages off from the rest.
    ConvergenceError
        If the Karush-Kuhn-Tucker conditions cannot be met.

    Examples
    --------
    >>> import pywb
    >>> estimate = pywb.nonparametric.turnbull(pywb.LifeData.from_intervals([0, 1, 4, 5], [2, 3, 7, 6]))
    >>> estimate.start.tolist(), estimate.end.tolist(), estimate.mass.round(3).tolist()
    ([1.0, 5.0], [2.0, 6.0], [0.5, 0.5])
    """
    arrays, notes = _core.turnbull(as_life_data(data)._rows)
    return Turnbull(notes, **arrays)
