"""The repairs of many systems."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pywb import _core
from pywb._columns import Floats, as_column, causes, events, numbers, read_only
from pywb._errors import DataError
from pywb._pickles import check_version, versioned
from pywb._text import counted, joined_key


def coded(name: str, labels: Any, rows: int) -> tuple[list[str], NDArray[np.intp]]:
    """The distinct labels as text, in order of first appearance, and each row's place among them."""
    column = as_column(name, labels, rows)
    if column.dtype.kind not in "iufU":
        column = np.array(causes(column.tolist(), rows))
    distinct, first, codes = np.unique(column, return_index=True, return_inverse=True)
    names = causes(distinct.tolist(), len(distinct))
    if "" in names:
        raise DataError._at(int(first[names.index("")]), f"{name} is empty. Fill it in.")
    order = np.argsort(first)
    return [names[k] for k in order], np.argsort(order)[codes]


class Histories:
    """A log of the repairs of many systems, with a row for each repair and one for the end of each watch.

    Parameters
    ----------
    system : array_like
        The label of each row's system.
    time : array_like
        The system's age. The rows may come in any order.
    event : array_like of bool
        True for a repair, and false for the age at which the system was last seen. A system with no such row
        is taken to have been watched until its last repair.
    count : array_like of int, optional
        The number of repairs on each row.
    cost : array_like, optional
        The whole cost of each row's repairs.
    start : array_like, optional
        The age at which the watch on each row's system began. By default it is 0. A system that was
        watched in several windows has a start and an end for each.
    covariates : mapping of str to array_like, optional
        Further columns, by which systems can be grouped.

    Examples
    --------
    >>> import pywb
    >>> pywb.repairable.Histories(["a", "a", "a", "b"], [120, 340, 600, 600], [1, 1, 0, 0])
    <Histories: 2 systems, 2 repairs>
    """

    __slots__ = (
        "__weakref__",
        "_codes",
        "_columns",
        "_core",
        "_covariates",
        "_source",
        "_systems",
        "_time_name",
    )
    _source: str | None
    _time_name: str | None

    def __init__(
        self,
        system: Iterable[Any],
        time: ArrayLike,
        event: ArrayLike,
        *,
        count: ArrayLike | None = None,
        cost: ArrayLike | None = None,
        start: ArrayLike | None = None,
        covariates: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        times = numbers("time", time)
        rows = len(times)
        self._systems, self._codes = coded("system", system, rows)
        optional = {"count": count, "cost": cost, "start": start}
        given = {name: numbers(name, column, rows) for name, column in optional.items() if column is not None}
        columns: dict[str, NDArray[Any]] = {"time": times, "event": events(event, rows), **given}
        self._columns = {name: read_only(column.copy()) for name, column in columns.items()}
        self._covariates = {
            name: read_only(as_column(f"covariate {name!r}", column, rows).copy())
            for name, column in (covariates or {}).items()
        }
        self._source = self._time_name = None
        filled = [
            given.get(name, np.full(rows, usual))
            for name, usual in (("count", 1.0), ("cost", 0.0), ("start", 0.0))
        ]
        self._core = _core.Histories(self._codes, times, columns["event"], *filled)

    @property
    def systems(self) -> tuple[str, ...]:
        """The labels of the systems, in order of first appearance."""
        return tuple(self._systems)

    @property
    def n_repairs(self) -> int:
        """The number of repairs of all the systems."""
        return int(self._core.repairs)

    @property
    def time(self) -> Floats:
        """The age on each row."""
        return self._columns["time"]

    @property
    def event(self) -> NDArray[np.bool_]:
        """Whether each row is a repair."""
        return self._columns["event"]

    @property
    def covariates(self) -> Mapping[str, NDArray[Any]]:
        """The further columns, by name."""
        return MappingProxyType(self._covariates)

    @property
    def source(self) -> str | None:
        """For a log from `read`: which columns were used and how."""
        return self._source

    @property
    def notes(self) -> list[str]:
        """What was assumed about the log."""
        if not (unended := self._core.unended):
            return []
        return [
            f"the log does not say when observation ended for {counted(unended, 'system')}, so it is taken "
            "to end at the last repair. If they ran on without repairs, the rates here are too high."
        ]

    def _covariate(self, name: str) -> NDArray[Any]:
        if name not in self._covariates:
            known = ", ".join(map(repr, self._covariates)) or "none"
            raise DataError(f"there is no column {name!r} among the log's covariates, which are: {known}.")
        return self._covariates[name]

    def _coded_by(self, by: str | Sequence[str]) -> tuple[list[str], NDArray[np.intp]]:
        each = [
            coded(name, self._covariate(name), len(self)) for name in ([by] if isinstance(by, str) else by)
        ]
        if len(each) == 1:
            return each[0]
        keys, groups = np.unique([codes for _, codes in each], axis=1, return_inverse=True)
        labels = [joined_key(names[k] for (names, _), k in zip(each, key, strict=True)) for key in keys.T]
        return labels, groups.ravel()

    def split(self, by: str | Sequence[str]) -> dict[str, "Histories"]:
        """The log of each group of systems, by covariates that are the same on all of a system's rows."""
        names, groups = self._coded_by(by)
        by = by if isinstance(by, str) else " or ".join(by)
        first = np.unique(self._codes, return_index=True)[1]
        for row in np.flatnonzero(groups != groups[first][self._codes])[:1]:
            raise DataError._at(int(row), f"{by} differs from that on an earlier row of the same system.")
        rows = np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])
        return {
            name: self._take(own)
            for name, own in sorted(zip(names, rows, strict=True), key=lambda pair: pair[0])
        }

    def _take(self, rows: NDArray[np.intp]) -> "Histories":
        columns = {name: column[rows] for name, column in self._columns.items()}
        covariates = {name: column[rows] for name, column in self._covariates.items()}
        systems = [self._systems[code] for code in self._codes[rows].tolist()]
        part = Histories(np.array(systems), **columns, covariates=covariates)
        part._time_name = self._time_name
        return part

    def __len__(self) -> int:
        return len(self._codes)

    def __repr__(self) -> str:
        return f"<Histories: {counted(len(self._systems), 'system')}, {counted(self.n_repairs, 'repair')}>"

    def __getstate__(self) -> dict[str, Any]:
        columns = {
            "system": np.array(self._systems)[self._codes],
            **self._columns,
            "covariates": self._covariates,
        }
        return versioned(columns=columns, source=self._source, time_name=self._time_name)

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        Histories.__init__(self, **state["columns"])
        self._source, self._time_name = state["source"], state["time_name"]


def joined(parts: Sequence[Histories]) -> tuple[Histories, list[int]]:
    """Return one log of the systems of several, and the part that each of its systems is from."""
    sizes = [len(part._systems) for part in parts]
    systems = np.concatenate(
        [part._codes + first for part, first in zip(parts, np.cumsum([0, *sizes]), strict=False)]
    )
    columns = {name: np.concatenate([part._columns[name] for part in parts]) for name in parts[0]._columns}
    return Histories(systems, **columns), np.repeat(np.arange(len(parts)), sizes).tolist()  # type: ignore[arg-type]


def checked_histories(histories: Any) -> Histories:
    if not isinstance(histories, Histories):
        raise TypeError(
            f"histories has the type {type(histories).__name__}, but it must come from "
            "pywb.repairable.Histories or pywb.repairable.read."
        )
    return histories
