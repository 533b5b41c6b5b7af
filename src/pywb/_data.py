"""Lifetime data."""

import copy
import math
import os
import sys
from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pywb import _core
from pywb._arguments import real_number
from pywb._columns import (
    LONG_COLUMN,
    Floats,
    as_column,
    causes,
    events,
    long_copies,
    numbers,
    read_only,
    rows_at,
)
from pywb._errors import DataError
from pywb._pickles import check_version, versioned
from pywb._service import NO_SERVICE, Service, within_warranty
from pywb._text import account_of, with_cautions

if TYPE_CHECKING:
    from scipy.stats import CensoredData

    from pywb._reading.options import ColumnOptions

DataLike: TypeAlias = "LifeData | ArrayLike | CensoredData[Any, Any, Any]"
NO_EXTRAS = (None, None, None)
DEFAULTS = {"count": 1, "entry": -math.inf, "cutoff": math.inf}

_NONE: frozenset[str] = frozenset()
SAME_DAY = "a failure on the day of the start came within that day, for a model that cannot have one at age 0"


class LifeData:
    """Failure times and running times. Immutable: the arrays given are copied.

    Parameters
    ----------
    time : array_like
        The age of each row's units.
    event : array_like of bool, optional
        True if they failed at that age, and false if they were still running. By default all failed.
    count : array_like of int, optional
        The number of units on each row.
    entry, cutoff : array_like, optional
        Left and right truncation: a unit is in the data only because it failed after `entry`, and no later
        than `cutoff`.
    mode : sequence, optional
        The cause of each failure: a label, ``"a+b"`` or a set for one of several, and empty if unknown.
    covariates : mapping of str to array_like, optional
        Further columns.
    in_service : array_like of bool, optional
        Which suspensions are still installed. The others were removed, so forecasts and spares leave them
        out.

    Raises
    ------
    DataError
        For an impossible value. Whether a time may be negative is for the model to say, when it is used.

    Examples
    --------
    >>> import pywb
    >>> data = pywb.LifeData([12, 30, 45], [True, True, False], count=[1, 2, 7])
    >>> data.n, data.n_failures
    (10, 3)
    """

    __slots__ = (
        "__weakref__",
        "_categories",
        "_covariates",
        "_mode",
        "_rows",
        "_service",
        "_source",
        "_time_name",
        "_units",
    )
    _rows: _core.LifeData
    _mode: tuple[str, ...] | None
    _service: Service
    _source: str | None
    _time_name: str | None
    _covariates: dict[str, NDArray[Any]]
    _categories: frozenset[str]  # The covariates that a frame declared as categories.
    _units: dict[str, str]  # Of the covariates, where a file gave them in a row of their own.

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        cutoff: ArrayLike | None = None,
        mode: Iterable[Any] | None = None,
        covariates: Mapping[str, ArrayLike] | None = None,
        in_service: ArrayLike | None = None,
    ) -> None:
        times = numbers("time", time)
        rows = len(times)
        failed = None if event is None else events(event, rows)
        extras = NO_EXTRAS if count is entry is cutoff is None else _extras(rows, count, entry, cutoff)
        self._rows = _core.from_times(times, failed, *extras)
        self._label(rows, mode, covariates)
        if in_service is not None:
            self._mark_in_service(in_service)

    @classmethod
    def from_intervals(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        cutoff: ArrayLike | None = None,
        mode: Iterable[Any] | None = None,
        covariates: Mapping[str, ArrayLike] | None = None,
        in_service: ArrayLike | None = None,
    ) -> Self:
        """Rows whose units failed after `lower` and no later than `upper`.

        Equal bounds are an exact time. An `upper` of ``inf`` is a unit still running. A `lower` of ``-inf``,
        or of 0 for a life, is a unit that had failed when first seen. The keywords are those of `LifeData`.

        Examples
        --------
        >>> import pywb
        >>> pywb.LifeData.from_intervals([0, 6, 12], [6, 12, float("inf")], count=[5, 16, 73])
        <LifeData: 94 units, 21 failures, 3 rows>
        """
        starts = numbers("lower", lower)
        rows = len(starts)
        data = cls.__new__(cls)
        data._rows = _core.from_intervals(
            starts, numbers("upper", upper, rows), *_extras(rows, count, entry, cutoff)
        )
        data._label(rows, mode, covariates)
        if in_service is not None:
            data._mark_in_service(in_service)
        return data

    @classmethod
    def from_nevada(
        cls,
        shipped: ArrayLike,
        returns: Iterable[Iterable[Any]],
        *,
        exact: bool = False,
        warranty: float | None = None,
    ) -> Self:
        """Data from a Nevada chart of shipments and returns. The ages are in periods.

        Parameters
        ----------
        shipped : array_like
            The units in each shipment, in order.
        returns : list of lists
            ``returns[shipment][period]``, with None or NaN in the periods before the shipment.
        exact : bool, default False
            A return in a shipment's k-th period failed between the ages k - 1 and k. With `exact`, it is
            taken to have failed at k, as some other tools do.
        warranty : float, optional
            Its length in periods. A unit leaves observation when it ends, and forecasts keep to it.

        Examples
        --------
        >>> import pywb
        >>> pywb.LifeData.from_nevada([100, 140, 150], [[3, 3, 5], [None, 2, 4], [None, None, 4]])
        <LifeData: 390 units, 21 failures, 6 rows>
        """
        from pywb._nevada import typed_rows

        rows, cells = typed_rows(shipped, returns, exact)
        data = cls.from_intervals(rows["lower"], rows["upper"], count=rows["count"])
        data._service = Service(cells=cells)
        return data if warranty is None else data._under_warranty(warranty)

    @staticmethod
    def from_frame(frame: Any, **options: Unpack["ColumnOptions"]) -> "LifeData":
        """Data from a data frame, lazy or not, an Arrow stream or a dict of columns, as in `pywb.read`.

        Examples
        --------
        >>> import pywb
        >>> pywb.LifeData.from_frame({"Hours": [12, 30, 45], "State": ["F", "F", "S"]})
        <LifeData: 3 units, 2 failures, 3 rows>
        """
        from pywb._reading.assembly import draft
        from pywb._reading.frames import frame_table
        from pywb._reading.options import ColumnOptions, checked

        given = checked(options, ColumnOptions)
        table = frame_table(frame, given.get("skip", 0))
        return draft(lambda _: table, given).reading().data

    @property
    def source(self) -> str | None:
        """For data from `pywb.read` or `from_frame`: which columns were used and how, and any doubts."""
        return self._source

    @property
    def time_name(self) -> str | None:
        """For data from `pywb.read` or `from_frame`: the header of the ages, such as ``"Hours"``."""
        return self._time_name

    def _label(
        self, rows: int, mode: Iterable[Any] | None, covariates: Mapping[str, ArrayLike] | None
    ) -> None:
        self._mode = None if mode is None else causes(mode, rows)
        self._covariates, self._units, self._categories = {}, {}, _NONE
        self._source = self._time_name = None
        self._service = NO_SERVICE
        if covariates is None:
            return
        if not hasattr(covariates, "items"):
            raise DataError(f"covariates must map names to columns, but it is a {type(covariates).__name__}.")
        for name, column in covariates.items():
            is_ready = type(column) is np.ndarray and column.shape == (rows,)
            ready: Any = column if is_ready else as_column(f"covariate {name!r}", column, rows)
            self._covariates[name] = ready if rows > LONG_COLUMN else read_only(ready.copy())
        if rows > LONG_COLUMN:
            self._covariates = long_copies(self._covariates)

    @property
    def n(self) -> int:
        """The number of units."""
        return int(self._rows.units)

    @property
    def n_failures(self) -> int:
        """The number of units that failed."""
        return int(self._rows.failures)

    @property
    def lower(self) -> Floats:
        """The age that each row's units are known to have reached."""
        return read_only(self._rows.lower())

    @property
    def upper(self) -> Floats:
        """The age by which they had failed: ``inf`` if they were still running."""
        return read_only(self._rows.upper())

    @property
    def count(self) -> Floats:
        """The number of units on each row."""
        return read_only(self._rows.count())

    @property
    def entry(self) -> Floats:
        """Each row's left truncation: ``-inf`` if none was given."""
        return read_only(self._rows.entry())

    @property
    def cutoff(self) -> Floats:
        """Each row's right truncation: ``inf`` if none was given."""
        return read_only(self._rows.cutoff())

    @property
    def mode(self) -> tuple[str, ...] | None:
        """Each row's cause label, ``""`` where unknown; or None if no labels were given."""
        return self._mode

    @property
    def covariates(self) -> Mapping[str, NDArray[Any]]:
        """The further columns, by name."""
        return MappingProxyType(self._covariates)

    @property
    def in_service(self) -> NDArray[np.bool_]:
        """Whether each row's units are still installed: they have neither failed nor been removed."""
        return read_only(~np.isnan(self._present()))

    def _present(self) -> Floats:
        """The age now of each row's units, or NaN if they are not in service."""
        present = self._service.present
        return np.where(self.upper == np.inf, self.lower, np.nan) if present is None else present

    def _fleet(self) -> tuple[Floats, Floats]:
        """The ages now of the rows that are in service, and their units."""
        is_kept = ~np.isnan(present := self._present())
        return present[is_kept], self.count[is_kept]

    def _n_removed(self) -> int:
        return (
            0 if self._service.present is None else self.n - self.n_failures - round(self._fleet()[1].sum())
        )

    def _mark_in_service(self, flags: ArrayLike) -> None:
        is_installed = events(
            flags, len(self), "in_service", "a unit that is still installed", "one that is not"
        )
        self._service = self._service._replace(present=np.where(is_installed, self._present(), np.nan))

    def _under_warranty(self, warranty: Any) -> Self:
        """The same units, whose observation ends at that age. They keep their ages now."""
        if not (length := real_number("warranty", warranty)) > 0:
            raise ValueError(f"warranty is {length:g}, but it must be a positive age.")
        if length >= self._service.warranty:
            return self
        data, (lower, upper) = copy.copy(self), within_warranty(self.lower, self.upper, length)
        extras: dict[str, Any] = {
            "count": self.count,
            "entry": np.minimum(self.entry, length),
            "cutoff": self.cutoff,
        }
        data._rows = self.from_intervals(
            lower, upper, **{k: v for k, v in extras.items() if is_given(k, v)}
        )._rows
        data._service = self._service._replace(present=self._present(), warranty=length)
        if (
            self._mode is not None
            and (later := np.flatnonzero((upper == np.inf) & (self.upper < np.inf))).size
        ):
            modes = np.array(self._mode, object)
            modes[later] = ""
            data._mode = tuple(modes.tolist())
        return data

    def _take(self, rows: NDArray[np.intp]) -> "LifeData":
        """These rows, of which there must be at least one."""
        data = LifeData.__new__(LifeData)
        data._rows, data._source = _core.subset(self._rows, rows), None
        data._time_name, data._units, data._categories = self._time_name, self._units, self._categories
        data._service = self._service.of_rows(rows)
        data._mode = None if self._mode is None else tuple(map(self._mode.__getitem__, rows.tolist()))
        data._covariates = {name: read_only(column[rows]) for name, column in self._covariates.items()}
        return data

    def _within_first_day(self) -> "LifeData":
        """The same data, but a failure whose two dates were the same lies between the ages 0 and 1."""
        if not self._source or SAME_DAY not in self._source:
            return self
        data = copy.copy(self)
        extras = {name: getattr(self, name) for name in ("count", "entry", "cutoff")}
        data._rows = self.from_intervals(self.lower, np.where(self.upper == 0, 1, self.upper), **extras)._rows
        return data

    def _with_covariates(self, changed: Mapping[str, NDArray[Any]]) -> "LifeData":
        """The same rows, with these columns in place of those of the same names."""
        data = self._take(np.arange(len(self)))
        data._covariates.update({name: read_only(column) for name, column in changed.items()})
        return data

    def __getitem__(self, key: int | slice | ArrayLike) -> "LifeData":
        """Some of the rows, with their causes and covariates: by a slice, a mask, or their numbers.

        Examples
        --------
        >>> import pywb
        >>> data = pywb.LifeData([12, 30, 45], [True, True, False])
        >>> data[data.lower > 20]
        <LifeData: 2 units, 1 failures, 2 rows>
        """
        data = self._take(rows_at(key, len(self)))
        if self._source is not None:
            account, cautions = account_of(self)
            data._source = with_cautions(f"{account} Then {len(data):,} of its rows were chosen.", cautions)
        return data

    # These two keep Python and NumPy from taking the data for a sequence of data.
    __iter__ = None

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        holder = np.empty((), object)
        holder[()] = self
        return holder

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"<LifeData: {self.n} units, {self.n_failures} failures, {len(self)} rows>"

    def __getstate__(self) -> dict[str, Any]:
        state: dict[str, Any] = {"lower": self.lower, "upper": self.upper}
        for name in DEFAULTS:
            state[name] = column if is_given(name, column := getattr(self, name)) else None
        return versioned(
            service=tuple(self._service),
            source=self._source,
            time_name=self._time_name,
            units=self._units,
            categories=sorted(self._categories),
            columns={**state, "mode": self._mode, "covariates": self._covariates},
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        data, self._source = self.from_intervals(**state["columns"]), state.get("source")
        self._rows, self._mode, self._covariates = data._rows, data._mode, data._covariates
        self._time_name, self._units = state.get("time_name"), state.get("units", {})
        self._categories = frozenset(state.get("categories", ()))
        self._service = Service(*state.get("service", ()))


def is_given(name: str, column: Floats) -> bool:
    return bool((column != DEFAULTS[name]).any())


def _extras(
    rows: int, count: Any, entry: Any, cutoff: Any
) -> tuple[Floats | None, Floats | None, Floats | None]:
    return (
        None if count is None else numbers("count", count, rows),
        None if entry is None else numbers("entry", entry, rows),
        None if cutoff is None else numbers("cutoff", cutoff, rows),
    )


def _refuse_tables(data: Any) -> None:
    """Reading a table makes choices that its user should see, so it is never done in passing."""
    if isinstance(data, str | os.PathLike):
        raise DataError(f"data is {data!r}, but it must be life data. To load a file, use pywb.read.")
    if isinstance(data, Mapping) or hasattr(data, "columns"):
        raise DataError(
            f"data is a {type(data).__name__}, but it must be life data. Use pywb.LifeData.from_frame."
        )


def as_life_data(data: DataLike) -> LifeData:
    if isinstance(data, LifeData):
        return data
    if type(data) is not np.ndarray:
        _refuse_tables(data)
    # If SciPy is not imported, these are not its data.
    stats = sys.modules.get("scipy.stats")
    given: Any = data
    if stats is None or not isinstance(given, stats.CensoredData):
        return LifeData(given)
    # CensoredData has no public accessors.
    exact, left, right, between = given._uncensored, given._left, given._right, given._interval
    return LifeData.from_intervals(
        np.concatenate([exact, np.full(len(left), -np.inf), right, between[:, 0]]),
        np.concatenate([exact, left, np.full(len(right), np.inf), between[:, 1]]),
    )
