"""What the estimates share: read-only columns, step functions and the confidence level."""

from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pywb._columns import Floats, read_only
from pywb._tables import Tabular

COUNTS = frozenset({"at_risk", "failures", "count"})


class Estimate(Tabular):
    """The base of frozen dataclasses of arrays."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                read_only(value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def _named(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names}

    def _cell(self, column: str, value: Any) -> str:
        return str(int(value)) if column in COUNTS else super()._cell(column, value)


def plain(values: Floats) -> Any:
    return float(values) if values.ndim == 0 else values


def steps(times: Floats, values: Floats, first: float, t: ArrayLike) -> Any:
    """The right-continuous function that starts at `first` and takes each row of `values` at its time."""
    at = np.asarray(t, dtype=np.float64)
    passed = np.searchsorted(times, at.ravel(), side="right")
    found = np.full((at.size, *values.shape[1:]), first)
    found[passed > 0] = values[passed[passed > 0] - 1]
    found[np.isnan(at.ravel())] = np.nan
    return plain(found.reshape(at.shape + values.shape[1:]))


def standard_errors(level: float) -> float:
    """The half-width of two-sided normal limits."""
    from statistics import NormalDist

    if not (isinstance(level, Real) and 0 < level < 1):
        raise ValueError(f"level is {level!r}, but it must be between 0 and 1, such as 0.95.")
    return -NormalDist().inv_cdf((1 - float(level)) / 2)
