"""Readings of degradation."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pywb import _core
from pywb._columns import Floats, as_column, numbers, read_only
from pywb._errors import DataError
from pywb._pickles import check_version, versioned
from pywb._text import counted
from pywb.accelerated._laws import level_name


class Paths:
    """Measurements of units at known ages. They may be unequal in number and spacing, and in any order.

    Parameters
    ----------
    unit : array_like or None
        The label of the unit that each reading is of. None if each reading destroyed its unit.
    time, value : array_like
        The age at which it was taken, and what was measured.
    covariates : mapping, optional
        Further columns, such as the stress that each unit was under.
    censored : array_like, optional
        For a destructive test: True or 1 where the true value is above the reading, and -1 where it is below.

    Attributes
    ----------
    unit : ndarray or None
    time, value, censored : ndarray
    covariates : dict
    units : list
        The distinct labels, in the order of their first readings.
    source : str or None
        How a file was read.

    Examples
    --------
    >>> import pywb
    >>> pywb.degradation.Paths(["a", "a", "b", "b"], [0, 10, 0, 12], [5.0, 4.1, 5.1, 3.8])
    <Paths: 2 units, 4 readings>
    """

    unit: NDArray[Any] | None
    time: Floats
    value: Floats
    censored: Floats
    covariates: dict[str, NDArray[Any]]
    units: list[Any]
    source: str | None = None
    _time_name: str | None = None
    _value_name: str | None = None

    def __init__(
        self,
        unit: ArrayLike | None,
        time: ArrayLike,
        value: ArrayLike,
        *,
        covariates: Mapping[str, ArrayLike] | None = None,
        censored: ArrayLike | None = None,
    ) -> None:
        self.time = read_only(numbers("time", time).copy())
        rows = len(self.time)
        self.value = read_only(numbers("value", value, rows).copy())
        self.censored = read_only(
            np.array(as_column("censored", 0 if censored is None else censored, rows), float)
        )
        for row in np.flatnonzero(~np.isin(self.censored, (-1, 0, 1)))[:1]:
            raise DataError._at(int(row), f"censored is {self.censored[row]:g}, but it must be 1, 0 or -1.")
        self.covariates = {
            name: read_only(as_column(f"covariate {name!r}", column, rows).copy())
            for name, column in (covariates or {}).items()
        }
        self.unit = None if unit is None else read_only(as_column("unit", unit, rows).copy())
        labels = range(rows) if self.unit is None else self.unit.tolist()
        places = {label: place for place, label in enumerate(dict.fromkeys(labels))}
        self.units, self._codes = list(places), np.fromiter(map(places.__getitem__, labels), np.uintp, rows)
        for place in [place for label, place in places.items() if not level_name(label)][:1]:
            raise DataError._at(
                int(np.argmax(self._codes == place)), "the unit is missing, but each reading needs one."
            )
        self._core = _core.Readings(self._codes, self.time, self.value, self.censored)

    def _of_each_unit(self, name: str) -> NDArray[Any]:
        if name not in self.covariates:
            known = ", ".join(map(repr, self.covariates)) or "none"
            raise DataError(f"there is no stress {name!r} among the covariates, which are: {known}.")
        column, first = self.covariates[name], np.unique(self._codes, return_index=True)[1]
        for row in np.flatnonzero((column != column[first][self._codes]) & (column == column))[:1]:
            cause = (
                f"{name} differs from that on an earlier row of the same unit, but a unit's stress must "
                "be constant."
            )
            raise DataError._at(int(row), cause)
        own: NDArray[Any] = column[first]
        return own

    def __len__(self) -> int:
        return len(self.time)

    def __repr__(self) -> str:
        return f"<Paths: {counted(len(self.units), 'unit')}, {counted(len(self), 'reading')}>"

    def __getstate__(self) -> dict[str, Any]:
        columns = {name: getattr(self, name) for name in ("unit", "time", "value", "covariates", "censored")}
        return versioned(columns=columns, names=(self.source, self._time_name, self._value_name))

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        Paths.__init__(self, **state["columns"])
        self.source, self._time_name, self._value_name = state["names"]
