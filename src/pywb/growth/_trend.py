"""The failures of one repairable system under development: Crow's model and Duane's."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, ClassVar, cast

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Seed, Side, Values, checked_level, of_age, points, real_number, whole_number
from pywb._batches import seed_of
from pywb._columns import Floats
from pywb._data import DataLike
from pywb._inference.intervals import Estimate, ParameterLimits
from pywb._inference.replication import DEFAULT_REPLICATES, replicate_count
from pywb._inference.significance import Significance, significance_of
from pywb._origins import noted
from pywb._pickles import check_version, versioned
from pywb._strict import FORMAT, plain
from pywb._summary.contents import Contents
from pywb._summary.request import SummaryRequest
from pywb._summary.result import ParameterResult
from pywb._summary.tabular import Tabular
from pywb._text import counted, figure
from pywb.growth._summary import add_test_of_growth, trend_contents
from pywb.growth._test_log import read_log

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Trend(ParameterResult, Tabular):
    """A power law for the number of failures by each time on test."""

    _note_code = "falling_reliability"
    _kind: ClassVar[str]
    _name: ClassVar[str]
    _shown_names: ClassVar[tuple[str, ...]]

    _core: _core.GrowthTest | _core.CountedGrowth

    def __init__(self, times: DataLike, end: float | None = None, *, counts: ArrayLike | None = None) -> None:
        given = None if end is None else real_number("end", end)
        self._times, self._end, self._counts = read_log(times, given, counts)
        if self._counts is None:
            self._core = _core.GrowthTest(self._times, math.nan if self._end is None else self._end)
        else:
            self._core = _core.CountedGrowth(self._times.tolist(), self._counts.tolist())

    @property
    def times(self) -> Floats:
        """The time on test at each failure, or at the end of each period if there are `counts`."""
        return self._times

    @property
    def counts(self) -> Floats | None:
        """The failures in each period, if they were only counted."""
        return self._counts

    def _failures(self) -> int:
        return len(self._times) if self._counts is None else int(self._counts.sum())

    @property
    def end(self) -> float:
        """The total time on test."""
        return self._core.end

    def _law(self) -> tuple[float, float]:
        """The exponent, and the failures expected by the end."""
        raise NotImplementedError

    @property
    def notes(self) -> list[str]:
        """Whatever a user of this fit should know, as sentences."""
        return (
            ["at the estimate, the failures are coming faster as testing goes on."]
            if self._law()[0] > 1
            else []
        )

    @of_age
    def expected_failures(self, t: ArrayLike) -> Values:
        """The number of failures expected by the time `t`."""
        shape, by_end = self._law()
        return (by_end * (_times(t) / self.end) ** shape)[()]

    @of_age
    def mtbf_at(self, t: ArrayLike) -> Values:
        """The mean time between failures if development stops at the time `t`: one over the intensity."""
        shape, by_end = self._law()
        with np.errstate(divide="ignore"):
            return (self.end / (by_end * shape) * (_times(t) / self.end) ** (1 - shape))[()]

    def plot(self) -> Figure:
        """The growth curve, as `pywb.plot.growth` draws it."""
        from pywb import plot

        return cast("Figure", plot.growth(self).figure)

    def to_dict(self) -> dict[str, Any]:
        """The fit as values that strict JSON can hold."""
        return {
            "format": FORMAT,
            "model": self._kind,
            "params": {name: plain(getattr(self, name)) for name in self._shown_names},
            "n_failures": self._failures(),
            "end": self.end,
            "ended_by": "failure" if self._end is None and self._counts is None else "time",
            "notes": self.notes,
        }

    def to_json(self) -> str:
        """The fit, with its data, as strict JSON that `pywb.from_json` reads back exactly."""
        from pywb._saving import document

        record = {name: plain(value) for name, value in self._saved().items()}
        body = {"model": self._kind, "params": self.to_dict()["params"], **record}
        return document.dump("growth", body)

    def _saved(self) -> dict[str, Any]:
        """Periods have keys of their own, so that a pywb that lacks them cannot take them for failures."""
        if self._counts is None:
            return {"times": self._times, "end": self._end}
        return {"period_ends": self._times, "counts": self._counts}

    def __getstate__(self) -> dict[str, Any]:
        return versioned(**self._saved())

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        if "counts" in state:
            type(self).__init__(self, state["period_ends"], counts=state["counts"])
        else:
            type(self).__init__(self, state["times"], state["end"])

    def _limits(self, request: SummaryRequest) -> Estimate | None:
        return None

    def _contents(self, request: SummaryRequest) -> Contents:
        return trend_contents(self, request)

    def _title(self) -> str:
        ending = "the last failure" if self._end is None else "a set time"
        failures = counted(self._failures(), "failure")
        if self._counts is not None:
            periods = counted(len(self._times), "period")
            return (
                f"{self._name} growth model, fitted to {failures} counted in {periods}, the last of which "
                f"ended at {figure(self.end, 6)}"
            )
        return (
            f"{self._name} growth model, fitted to {failures} in a test that ended at {ending}, after "
            f"{figure(self.end, 6)} on test"
        )

    def _columns(self) -> dict[str, Any]:
        return {
            "quantity": list(self._shown_names),
            "estimate": [getattr(self, name) for name in self._shown_names],
        }


class CrowAMSAA(Trend):
    """Crow's power-law process, from `crow_amsaa`. The intensity is ``rate * shape * t**(shape - 1)``."""

    _name = "Crow-AMSAA"
    _kind, _shown_names = "crow-amsaa", ("shape", "unbiased_shape", "rate", "mtbf")

    def _law(self) -> tuple[float, float]:
        return self.shape, self._failures()

    @property
    def shape(self) -> float:
        """The maximum-likelihood estimate. Below 1, reliability is growing."""
        return self._core.shape

    @property
    def unbiased_shape(self) -> float:
        """The shape without its bias: NaN unless the times of two failures before the end are known."""
        return self._core.unbiased_shape if isinstance(self._core, _core.GrowthTest) else math.nan

    @property
    def rate(self) -> float:
        """The number of failures expected by the time 1."""
        return self._core.rate

    @property
    def mtbf(self) -> float:
        """The mean time between failures at the end of the test."""
        return self._core.mtbf

    @property
    def loglik(self) -> float:
        """The log-likelihood at the estimate."""
        return self._core.loglik

    def ci(self, level: float = 0.95, *, side: Side = "both") -> ParameterLimits:
        """Crow's exact limits for ``shape`` and ``mtbf``.

        Those of the MTBF are cautious if time ended the test. For failures that were counted by period,
        both are profile-likelihood limits.
        """
        level = checked_level(level, "wald", side)
        tail = (1 - level) / (2 if side == "both" else 1)
        lower, upper = (
            np.array([self._core.shape_limit(p), self._core.mtbf_limit(p)])
            for p in (0 if side == "upper" else tail, 1 if side == "lower" else 1 - tail)
        )
        names, values = ["shape", "mtbf"], np.array([self.shape, self.mtbf])
        flat = Estimate(
            values,
            lower,
            upper,
            level,
            "exact" if self._counts is None else "profile",
            side,
            [],
            {},
            "estimate",
            {"parameter": names},
        )
        return ParameterLimits._of(flat, lambda limits: dict(zip(names, limits, strict=True)))

    def _limits(self, request: SummaryRequest) -> Estimate:
        side: Any = request.side
        return request.once(
            self, ("limits", request.level, side), lambda: self.ci(request.level, side=side)._flat
        )

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = trend_contents(self, request)
        add_test_of_growth(contents, self, request)
        return contents

    def gof(
        self, rng: Seed = None, *, replicates: int = DEFAULT_REPLICATES, workers: int | None = None
    ) -> Significance:
        """The Cramer-von Mises test of the power law, with a p-value by simulation.

        For failures that were counted by period, it is Pearson's chi-squared test.
        """
        if isinstance(self._core, _core.CountedGrowth):
            return significance_of(self._core.test_of_fit())
        count = replicate_count(replicates)
        larger = self._core.exceedances(count, seed_of(rng), whole_number("workers", workers))
        return Significance(
            "Cramer-von Mises", self._core.discrepancy(), (larger + 1) / (count + 1), "bootstrap", [], {}
        )


class Duane(Trend):
    """Duane's line, from `duane`: ``log(t / failures by t) = intercept + slope * log(t)``."""

    _name = "Duane"
    _kind, _shown_names = "duane", ("slope", "intercept", "r_squared", "mtbf")

    def __init__(self, times: DataLike, end: float | None = None, *, counts: ArrayLike | None = None) -> None:
        super().__init__(times, end, counts=counts)
        self._line = self._core.duane()

    def _law(self) -> tuple[float, float]:
        return 1 - self.slope, math.exp((1 - self.slope) * math.log(self.end) - self.intercept)

    @property
    def slope(self) -> float:
        """The growth rate. Above 0, reliability is growing."""
        return self._line[0]

    @property
    def intercept(self) -> float:
        """The logarithm of the cumulative MTBF at the time 1."""
        return self._line[1]

    @property
    def r_squared(self) -> float:
        """The share of the variance that the line explains.

        The points are not independent, so it flatters.
        """
        return self._line[2]

    @property
    def mtbf(self) -> float:
        """The mean time between failures at the end of the test."""
        return float(self.mtbf_at(self.end))


def _times(t: ArrayLike) -> Floats:
    if ((times := points(t)) < 0).any():
        raise ValueError(f"t is {times[times < 0][0]:g}, but a time on test is not negative.")
    return times


@noted("pywb.growth.crow_amsaa")
def crow_amsaa(times: DataLike, end: float | None = None, *, counts: ArrayLike | None = None) -> CrowAMSAA:
    """Fit Crow's power-law process to the failures of one system that is improved as it is tested.

    Parameters
    ----------
    times : array_like or LifeData
        The total time on test at each failure, in order. In life data, a last row that is no failure is the
        end.
    end : float, optional
        The time at which the test ended. By default it ended at its last failure.
    counts : array_like, optional
        The failures in each period, if they were only counted. The `times` are then the ends of the periods.
        Life data are read in this way if their rows are intervals, or if most have a count other than 1.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.growth.crow_amsaa(pywb.datasets.load("growth_mil189"))
    >>> round(fit.shape, 3), round(fit.mtbf, 1), [round(limit, 1) for limit in fit.ci(0.9)["mtbf"]]
    (0.716, 15.5, [9.9, 26.1])
    """
    return CrowAMSAA(times, end, counts=counts)


@noted("pywb.growth.duane")
def duane(times: DataLike, end: float | None = None, *, counts: ArrayLike | None = None) -> Duane:
    """Fit Duane's line by least squares. It has no limits; `crow_amsaa` has, and takes the same arguments.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.growth.duane([1, 4, 9, 16]).slope, 6)
    0.5
    """
    return Duane(times, end, counts=counts)
