"""The growth that a programme of tests must achieve, phase by phase."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Values, of_age, points, positive, real_number
from pywb._columns import Floats
from pywb._origins import noted
from pywb._summary.tabular import Tabular
from pywb._text import figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class PlanningCurve(Tabular):
    """An idealised growth curve, from `planning_curve`.

    Attributes
    ----------
    initial_mtbf, initial_time, growth_rate : float
    phases : ndarray
        The total time on test at the end of each phase.
    """

    initial_mtbf: float
    initial_time: float
    growth_rate: float
    phases: Floats
    _heading, _at_column = "Plan of reliability growth", "end"
    _captions = "Each phase of testing", "The planned mean time between failures."
    _quantities = (("failures", "failures"), ("average MTBF", "average MTBF"), ("MTBF", "MTBF at the end"))

    def _core(self) -> _core.GrowthPlan:
        return _core.GrowthPlan(self.initial_mtbf, self.initial_time, self.growth_rate)

    @of_age
    def mtbf_at(self, t: ArrayLike) -> Values:
        """The planned mean time between failures after this much time on test."""
        return self._core().mtbf_at(points(t))

    @property
    def final_mtbf(self) -> float:
        """The MTBF at the end of the last phase."""
        return float(self.mtbf_at(self.phases[-1]))

    @property
    def failures(self) -> Floats:
        """The failures expected in each phase."""
        return np.diff(self._core().failures_by(self.phases), prepend=0)

    @property
    def mtbf(self) -> Floats:
        """The average MTBF over each phase, which is the figure that its test should show."""
        return np.diff(self.phases, prepend=0) / self.failures

    def plot(self) -> Figure:
        """The curve, with the average of each phase. It needs Matplotlib."""
        from pywb.growth._plots import planning_figure

        return planning_figure(self)

    def _title(self) -> str:
        return (
            f"At a growth rate of {self.growth_rate:g}, the MTBF rises from {figure(self.initial_mtbf)} to "
            f"{figure(self.final_mtbf)} in {figure(self.phases[-1], 6)} of testing."
        )

    def _columns(self) -> dict[str, Any]:
        return {
            "phase": np.arange(1, len(self.phases) + 1),
            "end": self.phases,
            "failures": self.failures,
            "average MTBF": self.mtbf,
            "MTBF at the end": self.mtbf_at(self.phases),
        }


@noted("pywb.growth.planning_curve")
def planning_curve(
    initial_mtbf: float, initial_time: float, growth_rate: float, phases: ArrayLike
) -> PlanningCurve:
    """Plan reliability growth by the idealised curve of MIL-HDBK-189.

    Parameters
    ----------
    initial_mtbf, initial_time : float
        The MTBF over the first phase, and the time on test at which that ends.
    growth_rate : float
        From 0 to below 1. It is 1 less the shape of Crow's model.
    phases : array_like
        The total time on test at the end of each phase, in rising order.

    Examples
    --------
    >>> import pywb
    >>> plan = pywb.growth.planning_curve(50, 1000, 0.23, [1000, 2500, 5000, 7000, 10_000])
    >>> round(plan.final_mtbf), plan.mtbf.round().tolist()
    (110, [50.0, 73.0, 88.0, 98.0, 106.0])
    """
    if not 0 <= (rate := real_number("growth_rate", growth_rate)) < 1:
        raise ValueError(f"growth_rate is {growth_rate!r}, but it must be from 0 to below 1, such as 0.3.")
    ends = np.array(points(phases)).ravel()
    if not len(ends) or not (np.diff(ends, prepend=0) > 0).all() or not np.isfinite(ends[-1]):
        raise ValueError(
            f"phases is {phases!r}, but it must rise, since each is the total time on test at the end of a "
            "phase. If these are the lengths of the phases, add them up."
        )
    return PlanningCurve(
        positive("initial_mtbf", initial_mtbf), positive("initial_time", initial_time), rate, ends
    )
