"""Lower limits on life when the Weibull shape is known."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import confidence_level, points, positive
from pywb._data import DataLike, LifeData, as_life_data
from pywb._inference.intervals import Estimate
from pywb._origins import noted
from pywb._pickles import check_version, versioned
from pywb._tables import Tabular
from pywb._text import counted

# The B-lives that the report shows, in percent, and the confidence of their limits.
B_LIVES = (1.0, 10.0, 50.0)
LEVEL = 0.95


class Weibayes(Tabular):
    """Lower confidence limits on life for a known shape, from `pywb.weibayes`. Print it for a report.

    Attributes
    ----------
    shape : float
    data : LifeData
    notes : list of str
        What the limits assume.

    Examples
    --------
    >>> import pywb
    >>> passed = pywb.weibayes(pywb.LifeData([1000], [False], count=[29]), shape=2)
    >>> round(passed.reliability(1000).lower, 4)
    0.9019
    """

    shape: float
    data: LifeData
    notes: list[str]
    _limits: _core.Weibayes
    _limit_keywords = ("level",)

    def __init__(self) -> None:
        raise TypeError("a Weibayes comes from pywb.weibayes.")

    def _set(self, data: LifeData, shape: float) -> Self:
        self.data, self.shape = data, shape
        self._limits = _core.Weibayes(data._rows, shape)
        self.notes = self._limits.notes()
        return self

    def quantile(self, p: ArrayLike, level: float = 0.95) -> Estimate:
        """The age by which the share `p` has failed, with its lower limit. The B10 life is ``p=0.1``."""
        return self._estimate("quantile", "p", p, level)

    def reliability(self, t: ArrayLike, level: float = 0.95) -> Estimate:
        """The chance of surviving beyond age `t`, with its one-sided lower limit."""
        return self._estimate("reliability", "t", t, level)

    def _estimate(self, name: str, argument: str, at: ArrayLike, level: float) -> Estimate:
        given, level = points(at), confidence_level(level)
        found = self._limits.lower_limits(getattr(_core.Quantity, name), np.ravel(given), level)
        value, lower, upper = (
            column.reshape(given.shape) if given.ndim else column.item()
            for column in (found.value, found.lower, found.upper)
        )
        return Estimate(
            value, lower, upper, level, "Weibayes", "lower", found.remarks, {}, name, {argument: given.copy()}
        )

    def _heading(self, level: float) -> str:
        units, failures = counted(self.data.n, "unit"), counted(self.data.n_failures, "failure")
        basis = f"{units} with {failures} and the shape {self.shape:g}"
        return f"Lower {100 * level:g}% confidence limits by Weibayes, from {basis}"

    def _title(self) -> str:
        return self._heading(LEVEL)

    def _columns(self) -> dict[str, Any]:
        lives = self.quantile(np.divide(B_LIVES, 100), LEVEL)
        return {"quantity": [f"B{p:g} life" for p in B_LIVES], "estimate": lives.value, "lower": lives.lower}

    def to_dict(self) -> dict[str, Any]:
        """The report as values that strict JSON can hold. A number that is not finite becomes None."""
        return {**super().to_dict(), "shape": self.shape, "level": LEVEL}

    def __getstate__(self) -> dict[str, Any]:
        return versioned(data=self.data, shape=self.shape)

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._set(state["data"], state["shape"])


@noted("pywb.weibayes")
def weibayes(data: DataLike, shape: float) -> Weibayes:
    """Find lower confidence limits on life from a known Weibull shape, with few failures or none.

    Parameters
    ----------
    data : LifeData, array_like or scipy.stats.CensoredData
        Failures at exact ages, and suspensions. Counts and late entry are allowed.
    shape : float
        The Weibull shape (beta), from experience of the same failure mode.

    Raises
    ------
    DataError
        If a failure is known only to an interval, or the data are truncated on the right.

    Examples
    --------
    >>> import pywb
    >>> data = pywb.LifeData([500, 800], [False, False], count=[3, 5])
    >>> round(pywb.weibayes(data, shape=2).quantile(0.1).lower, 1)
    372.7
    """
    return Weibayes.__new__(Weibayes)._set(as_life_data(data), positive("shape", shape))
