"""The units that were sold and their first claims."""

from __future__ import annotations

import math
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats
from pywb._data import LifeData, as_life_data
from pywb._pickles import check_version, versioned
from pywb._service import Service, within_warranty
from pywb._text import counted

# Each has a value for every row, and NaN where it is not known. `now` is the time since the sale.
DETAILS = ("now", "delay", "usage", "cost")


class Records:
    """Sales and their first claims, from `pywb.warranty.read`.

    Attributes
    ----------
    data : LifeData
        The claims at their ages, and the other units at their ages now. It knows of no delay and no limit.
    source : str or None
        How the lists were read, and any doubts.
    """

    __slots__ = ("__weakref__", "_as_of", "_details", "_usage_name", "data")
    data: LifeData
    _details: dict[str, Floats]
    _as_of: str | None  # The date of lists. A chart has none, and its ages are in periods.
    _usage_name: str | None

    def __init__(self) -> None:
        raise TypeError("Records come from pywb.warranty.read.")

    @classmethod
    def _of(
        cls,
        data: LifeData,
        details: dict[str, Floats],
        as_of: str | None = None,
        usage_name: str | None = None,
    ) -> Self:
        records = cls.__new__(cls)
        records.data, records._as_of, records._usage_name = data, as_of, usage_name
        records._details = {name: details.get(name, np.full(len(data), np.nan)) for name in DETAILS}
        return records

    @property
    def source(self) -> str | None:
        return self.data.source

    def _has(self, detail: str) -> bool:
        return not np.isnan(self._details[detail]).all()

    def _with_rows(self, lower: Floats, upper: Floats, now: Floats, kept: Any = slice(None)) -> Records:
        """Return some of the same rows with other ages. One that is no longer a claim loses its details."""
        data, is_claim = self.data, upper < math.inf
        modes = (
            None if data.mode is None else np.where(is_claim, np.array(data.mode, object), "")[kept].tolist()
        )
        extras = {name: getattr(data, name)[kept] for name in ("count", "entry", "cutoff")}
        rows = LifeData.from_intervals(lower[kept], upper[kept], mode=modes, **extras)
        rows._source, rows._time_name = data._source, data._time_name
        rows._service = Service(
            np.where(is_claim | ~self._is_watched(), np.nan, now)[kept], shipments=data._service.shipments
        )
        details = {name: np.where(is_claim, own, np.nan)[kept] for name, own in self._details.items()}
        return Records._of(rows, details | {"now": now[kept]}, self._as_of, self._usage_name)

    def _is_watched(self) -> NDArray[np.bool_]:
        """A part that was removed can have no claim to come."""
        watched: NDArray[np.bool_] = self.data.in_service | (self.data.upper < math.inf)
        return watched

    def _within(self, warranty: float, usage_limit: float) -> Records:
        """Return the records in which a claim beyond the terms counts as none."""
        now, data = self._details["now"], self.data
        lower, upper = within_warranty(data.lower, data.upper, warranty)
        is_none = (upper == math.inf) | (self._details["usage"] > usage_limit)
        ages = np.where(np.isnan(now), data.lower, now)
        return self._with_rows(
            np.where(is_none, ages, lower), np.where(is_none, math.inf, upper), np.where(is_none, ages, now)
        )

    def _earlier(self, time: float) -> tuple[Records, float]:
        """Return the records as they stood that long ago, and the claims that their units have had since."""
        data, then = self.data, self._details["now"] - time
        is_later = ~(data.upper + np.nan_to_num(self._details["delay"]) <= then)
        since = data.count[is_later & (data.upper < math.inf) & (then >= 0)].sum()
        lower, upper = np.where(is_later, then, data.lower), np.where(is_later, math.inf, data.upper)
        return self._with_rows(lower, upper, then, then >= 0), float(since)

    def _periods(self) -> tuple[list[str], NDArray[np.intp]]:
        """Return the periods of sale from the first, and the place of each row's."""
        now = self._details["now"]
        if self._as_of is None:
            ages, places = np.unique(-now, return_inverse=True)
            labels = dict(self.data._service.shipments)
            return [labels.get(-age, f"aged {-age:g}") for age in ages.tolist()], places
        days = np.datetime64(self._as_of) - now.astype(np.int64).astype("timedelta64[D]")
        months, places = np.unique(days.astype("datetime64[M]"), return_inverse=True)
        return months.astype(str).tolist(), places

    def __repr__(self) -> str:
        return f"<Records: {counted(self.data.n, 'unit')}, {counted(self.data.n_failures, 'claim')}>"

    def __getstate__(self) -> dict[str, Any]:
        return versioned(
            data=self.data, details=self._details, as_of=self._as_of, usage_name=self._usage_name
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self.data, self._details = state["data"], state["details"]
        self._as_of, self._usage_name = state["as_of"], state["usage_name"]


def as_records(given: Any) -> Records:
    """A chart has a row for each of its cells, since a delay hides more of a young shipment's failures."""
    if isinstance(given, Records):
        return given
    data = as_life_data(given)
    if (cells := data._service.cells) is None:
        return Records._of(
            data, {"now": np.where(data.upper < math.inf, np.nan, np.fmax(data._present(), data.lower))}
        )
    now, lower, upper, count = cells[cells[:, 3] > 0].T
    rows = LifeData.from_intervals(lower, upper, count=count)
    rows._source, rows._time_name = data._source, data._time_name
    rows._service = Service(shipments=data._service.shipments)
    return Records._of(rows, {"now": now})
