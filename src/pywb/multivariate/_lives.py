"""The lives of several components of each unit, checked."""

from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._columns import Floats, events, numbers, read_only
from pywb._errors import DataError


class Lives(NamedTuple):
    """A row for each unit and a column for each component. `event` is false where one was still working."""

    time: Floats
    event: NDArray[np.bool_]

    @classmethod
    def _read(cls, time: Any, event: Any, dimension: int | None) -> Self:
        table = _table("time", time)
        if table.ndim != 2 or not len(table) or table.shape[1] < 2 or dimension not in (None, table.shape[1]):
            wanted = (
                "each of at least 2 components" if dimension is None else f"each of {dimension} components"
            )
            raise DataError(
                f"the times have the shape {table.shape}, but they need a row for each unit and a column for "
                f"{wanted}."
            )
        flags = np.ones(table.shape, bool) if event is None else _table("event", event)
        if flags.shape != table.shape:
            raise DataError(f"event has the shape {flags.shape}, but the times have {table.shape}.")
        columns = range(table.shape[1])
        return cls(
            read_only(np.column_stack([numbers(f"component {i}", table[:, i]) for i in columns])),
            read_only(np.column_stack([events(flags[:, i], len(table)) for i in columns])),
        )

    def _rows(self) -> _core.Lives:
        return _core.Lives(self.time.shape[1], self.time, self.event)

    @property
    def n(self) -> int:
        """The number of units."""
        return len(self.time)

    @property
    def n_failures(self) -> int:
        """The number of components that failed."""
        return int(self.event.sum())


def _table(name: str, values: Any) -> NDArray[Any]:
    try:
        return values if isinstance(values, np.ma.MaskedArray) else np.asarray(values)
    except ValueError:
        raise DataError(
            f"the rows of {name} differ in length, but each needs a value for every component."
        ) from None
