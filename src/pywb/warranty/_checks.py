"""A warranty fit against its own records: by month of sale, and as a forecast made earlier."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb._arguments import positive
from pywb._columns import Floats
from pywb._errors import FitWarning
from pywb._prediction.forecast import forecast
from pywb._summary.tabular import Tabular
from pywb._summary.wording import with_unit
from pywb._text import grouped, listed_words
from pywb._warnings import silenced

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pywb.warranty._fit import WarrantyFit

# The chance that any of the periods stands out when all are alike.
SIGNIFICANT = 0.01
MOST_NAMED = 4


@dataclass(frozen=True, repr=False, eq=False)
class SalesCheck(Tabular):
    """The claims so far from each period of sale, from `WarrantyFit.by_sale`.

    Attributes
    ----------
    period : list of str
    sold, claims : ndarray
    expected, lower, upper : ndarray
        The claims under the fit, with the range that holds 95% of periods.
    pvalue : ndarray
        It allows for the number of periods.
    """

    period: list[str]
    sold: Floats
    claims: Floats
    expected: Floats
    lower: Floats
    upper: Floats
    pvalue: Floats
    _heading, _method = "Claims by period of sale", "prediction"
    _quantities, _group_columns = (("claims", "expected", "lower", "upper"),), ("period",)
    _captions = (
        "The claims so far from each period of sale, against the fit",
        "The claims so far from each period of sale. A point outside its bar had more or fewer than the "
        "fit expects.",
    )

    def plot(self) -> Figure:
        """The claims of each period, for each thousand units, against the fit. It needs Matplotlib."""
        from pywb.warranty._plots import sales_figure

        return sales_figure(self)

    def _unusual(self) -> list[int]:
        """Return the periods that stand out, the most extreme first."""
        places = np.flatnonzero(self.pvalue < SIGNIFICANT)
        excess = np.abs(self.claims - self.expected)[places] / np.sqrt(self.expected[places] + 1)
        return list(places[np.argsort(-excess)].tolist())

    def _title(self) -> str:
        if not (unusual := self._unusual()):
            return "No period of sale has had more or fewer claims than chance explains."
        named = [
            f"{self.period[k]} has had {self.claims[k]:,.0f} claims where {grouped(self.expected[k], 3)} "
            "were expected"
            for k in unusual[:MOST_NAMED]
        ]
        more = [f"{len(unusual) - MOST_NAMED} more periods stand out"] if len(unusual) > MOST_NAMED else []
        return (
            f"The periods of sale differ by more than chance: {listed_words(named + more)}. The fit and the "
            "forecast take them all as alike."
        )

    def _columns(self) -> dict[str, Any]:
        return {
            name: getattr(self, name)
            for name in ("period", "sold", "claims", "expected", "lower", "upper", "pvalue")
        }


@dataclass(frozen=True, repr=False, eq=False)
class BackTest(Tabular):
    """What the same forecast would have said some time ago, from `WarrantyFit.back_test`.

    Attributes
    ----------
    ago : float
    expected, lower, upper : float
        The claims that it expected by now from the units sold until then, with its prediction limits.
    actual : float
        The claims that those units have had since.
    level : float
    """

    ago: float
    expected: float
    lower: float
    upper: float
    actual: float
    level: float
    _time_name: str | None = None
    _heading, _method, _at_column = "Back-test of the forecast", "prediction", "ago"
    _quantities = (("claims forecast", "expected", "lower", "upper"), ("claims reported", "actual"))

    @property
    def held(self) -> bool:
        """Whether the claims came within the limits."""
        return self.lower <= self.actual <= self.upper

    def _title(self) -> str:
        verdict = (
            "within those limits"
            if self.held
            else "outside those limits, so the forecast may be wrong now too"
        )
        return (
            f"Back-test: {with_unit(self.ago, self._time_name)} ago, the same forecast would have expected "
            f"{grouped(self.expected)} claims by now, from {self.lower:,.0f} to {self.upper:,.0f}. "
            f"There have been {self.actual:,.0f}, which is {verdict}."
        )

    def _columns(self) -> dict[str, Any]:
        return {name: [getattr(self, name)] for name in ("ago", "expected", "lower", "upper", "actual")}


def _require_sales(fit: WarrantyFit) -> None:
    if np.isnan(fit._covered._details["now"]).any():
        raise ValueError(
            "the data do not say when the units that failed were sold, as a chart or two lists do."
        )


def by_sale(fit: WarrantyFit) -> SalesCheck:
    _require_sales(fit)
    data, now = fit._covered.data, fit._covered._details["now"]
    periods, places = fit._covered._periods()
    ages, first, same = np.unique(now, return_index=True, return_inverse=True)
    sold, claims = (
        np.bincount(places, units).astype(float)
        for units in (data.count, data.count * (data.upper < math.inf))
    )
    found = _core.check_sales(
        fit._core_fit(),
        fit.warranty,
        ages.tolist(),
        np.bincount(same, data.count).tolist(),
        places[first].tolist(),
        claims.tolist(),
    )
    return SalesCheck(periods, sold, claims, *found)


def back_test(fit: WarrantyFit, ago: float | None, level: float) -> BackTest:
    _require_sales(fit)
    records, oldest = fit._covered, fit._covered._details["now"].max()
    if fit.delay is not None and not records._has("delay"):
        raise ValueError("the records do not say when each claim was reported.")
    time = max(round(oldest / 4), 1) if ago is None else positive("ago", ago)
    if time >= oldest or time % 1:
        raise ValueError(
            f"ago is {time:g}, but it must be a whole number below the age of the first sale, {oldest:g}."
        )
    earlier, actual = records._earlier(time)
    with silenced(FitWarning):
        then = forecast(type(fit)._solve(fit._request, earlier, fit._terms), [time], level=level, cost=1)
    expected, lower, upper = (float(column[0]) for column in (then.expected, then.lower, then.upper))
    return BackTest(time, expected, lower, upper, actual, level, records.data.time_name)
