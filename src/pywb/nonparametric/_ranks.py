"""Plotting positions, and the Weibull line through them."""

from dataclasses import dataclass
from typing import Any, Literal

from pywb import _core
from pywb._arguments import positive
from pywb._columns import Floats
from pywb._data import DataLike, LifeData, as_life_data
from pywb._distributions.weibull import Weibull
from pywb._inference.life import Life
from pywb._origins import noted
from pywb._summary.contents import Contents
from pywb._summary.request import SummaryRequest
from pywb.nonparametric._results import Arrays


@dataclass(frozen=True, eq=False, repr=False)
class Ranks(Arrays):
    """The result of `ranks`: the failure rows, in order of time.

    Attributes
    ----------
    time, count : ndarray
        Each row's time and units.
    rank : ndarray
        Johnson's adjusted rank. For a row of several units, the mean of theirs.
    position : ndarray
        ``(rank - 0.3) / (n + 0.4)``, for n units in all.
    """

    time: Floats
    rank: Floats
    position: Floats
    count: Floats
    _quantities, _at_column = (("plotting position", "position"),), "time"

    def _title(self) -> str:
        return "Adjusted ranks"

    def _columns(self) -> dict[str, Any]:
        return self._named("time", "count", "rank", "position")


class LineLife(Life):
    @property
    def name(self) -> str:
        return "rank regression"


@dataclass(frozen=True, eq=False, repr=False)
class RankRegression(Arrays):
    """The result of `rank_regression`.

    Attributes
    ----------
    shape, scale : float
    r_squared : float
        The squared correlation of the points on Weibull paper. It is NaN if they have only one time.
    regress : str
    """

    shape: float
    scale: float
    r_squared: float
    regress: str
    # The points, for a plot.
    _data: LifeData | None = None
    _has_known_shape: bool = False

    @property
    def dist(self) -> Weibull:
        """The line as a distribution."""
        return Weibull(shape=self.shape, scale=self.scale)

    def _as_life(self) -> Life:
        return LineLife(self, self.dist, "", self._data)

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = self._as_life().contents(request)
        contents.title = "Rank regression"
        contents.tables += self._items(self._title())
        return contents

    def _title(self) -> str:
        if self._has_known_shape:
            return "Weibull rank regression, with the shape held"
        return f"Weibull rank regression, with the errors in {self.regress}"

    def _columns(self) -> dict[str, Any]:
        return {"shape": [self.shape], "scale": [self.scale], "r_squared": [self.r_squared]}


@noted("pywb.nonparametric.ranks")
def ranks(data: DataLike) -> Ranks:
    """Johnson's adjusted ranks of the failures, and their plotting positions.

    Parameters
    ----------
    data : LifeData or array_like
        Failures and survivors, with any counts. At equal times failures come first, in the order given.

    Raises
    ------
    DataError
        For late entry, which needs `kaplan_meier`, and an interval or a cutoff, which need `turnbull`.

    Examples
    --------
    >>> import pywb
    >>> pywb.nonparametric.ranks(pywb.LifeData([3, 5, 8, 9], [1, 0, 1, 0])).rank.round(3).tolist()
    [1.0, 2.333]
    """
    return Ranks(**_core.adjusted_ranks(as_life_data(data)._rows))


@noted("pywb.nonparametric.rank_regression")
def rank_regression(
    data: DataLike, regress: Literal["time", "probability"] = "time", *, shape: float | None = None
) -> RankRegression:
    """The least-squares line through the plotting positions on Weibull paper.

    Parameters
    ----------
    data : LifeData or array_like
        As for `ranks`. Every failed unit is a point at its own rank, so a count acts as repeated rows.
    regress : {"time", "probability"}
        The axis whose errors are minimised: log time (X on Y), or ``log(-log(1 - position))`` (Y on X).
    shape : float, optional
        A known shape to hold. One failure is then enough, and both kinds of regression give the same line.

    Raises
    ------
    DataError
        As for `ranks`, and for a time that is not a life.
    NoMaximumError
        Without failures at two different times.

    Examples
    --------
    >>> import pywb
    >>> line = pywb.nonparametric.rank_regression([16, 34, 53, 75, 93, 120])
    >>> round(line.shape, 2), round(line.scale, 1)
    (1.44, 76.1)
    """
    if regress not in ("time", "probability"):
        raise ValueError(f'regress is {regress!r}, but it must be "time" or "probability".')
    rows, known = as_life_data(data), None if shape is None else positive("shape", shape)
    line = _core.rank_regression(rows._rows, regress == "time", known)
    return RankRegression(*line, regress, rows, known is not None)
