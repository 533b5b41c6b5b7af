"""The scaled total-time-on-test transform."""

from dataclasses import dataclass
from typing import Any

from pywb import _core
from pywb._columns import Floats
from pywb._data import DataLike, as_life_data
from pywb._origins import noted
from pywb.nonparametric._results import Arrays


@dataclass(frozen=True, eq=False, repr=False)
class TotalTimeOnTest(Arrays):
    """The result of `ttt`: the point (0, 0), and then one for each distinct failure time.

    Attributes
    ----------
    p : ndarray
        The Kaplan-Meier probability of failing by that time.
    value : ndarray
        The area under the survival curve up to that time, as a share of the area up to the last observation.
    notes : list of str
    """

    notes: list[str]
    p: Floats
    value: Floats
    _quantities, _group_columns = (("scaled total time on test", "value"),), ("p",)

    def _title(self) -> str:
        return "Scaled total time on test"

    def _columns(self) -> dict[str, Any]:
        return self._named("p", "value")


@noted("pywb.nonparametric.ttt")
def ttt(data: DataLike) -> TotalTimeOnTest:
    """The scaled total-time-on-test transform: concave for a rising hazard, and convex for a falling one.

    Parameters
    ----------
    data : LifeData or array_like
        As for `kaplan_meier`. If units outlive the last failure, the curve stops short of ``p = 1``.

    Raises
    ------
    DataError
        For an interval, a cutoff or a negative time.
    NoMaximumError
        If there is no failure, or no time on test.

    Examples
    --------
    >>> import pywb
    >>> pywb.nonparametric.ttt([1, 2, 3, 4]).value.round(3).tolist()
    [0.0, 0.4, 0.7, 0.9, 1.0]
    """
    arrays, notes = _core.total_time_on_test(as_life_data(data)._rows)
    return TotalTimeOnTest(notes, **arrays)
