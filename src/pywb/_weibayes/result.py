"""Lower limits on life when the Weibull shape is known."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import confidence_level, points, positive
from pywb._data import DataLike, LifeData, as_life_data
from pywb._inference.intervals import Estimate, estimate_of
from pywb._inference.life import Life
from pywb._origins import noted
from pywb._pickles import check_version, versioned
from pywb._summary.contents import Contents, Note, notes_from, texts_of
from pywb._summary.request import SummaryRequest
from pywb._summary.result import LifeResult
from pywb._summary.tabular import Tabular
from pywb._text import counted
from pywb._weibayes.life import WeibayesLife

# The B-lives in its table, in percent, and the confidence of their limits.
B_LIVES = (1.0, 10.0, 50.0)
LEVEL = 0.95


class Weibayes(LifeResult, Tabular):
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
    _coded: list[Note]

    def __init__(self) -> None:
        raise TypeError("a Weibayes comes from pywb.weibayes.")

    def _set(self, data: LifeData, shape: float) -> Self:
        self.data, self.shape = data, shape
        self._limits = _core.Weibayes(data._rows, shape)
        self._coded = notes_from(self._limits.notes())
        self.notes = texts_of(self._coded)
        return self

    def quantile(self, p: ArrayLike, level: float = 0.95) -> Estimate:
        """The age by which the share `p` has failed, with its lower limit. The B10 life is ``p=0.1``."""
        return self._estimate("quantile", "p", p, level)

    def reliability(self, t: ArrayLike, level: float = 0.95) -> Estimate:
        """The chance of surviving beyond age `t`, with its one-sided lower limit."""
        return self._estimate("reliability", "t", t, level)

    def _estimate(self, name: str, argument: str, at: ArrayLike, level: float) -> Estimate:
        given, level = points(at), confidence_level(level)
        found = self._limits.lower_limits(_core.Quantity(name), np.ravel(given), level)
        return estimate_of(found, (level, "Weibayes", "lower"), name, {argument: given.copy()}, given.shape)

    def _as_life(self) -> Life:
        return WeibayesLife(self)

    def _contents(self, request: SummaryRequest) -> Contents:
        return self._as_life().contents(request)

    def _title(self) -> str:
        units, failures = counted(self.data.n, "unit"), counted(self.data.n_failures, "failure")
        return (
            f"Lower {LEVEL:.0%} confidence limits by Weibayes, from {units} with {failures} and the shape "
            f"{self.shape:g}"
        )

    def _columns(self) -> dict[str, Any]:
        lives = self.quantile(np.divide(B_LIVES, 100), LEVEL)
        return {"quantity": [f"B{p:g} life" for p in B_LIVES], "estimate": lives.value, "lower": lives.lower}

    def to_dict(self) -> dict[str, Any]:
        """The report as values that strict JSON can hold. A number that is not finite becomes None."""
        return {
            **super().to_dict(),
            "shape": self.shape,
            "level": LEVEL,
            "method": "Weibayes",
            "side": "lower",
        }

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
    return Weibayes.__new__(Weibayes)._set(as_life_data(data)._within_first_day(), positive("shape", shape))
