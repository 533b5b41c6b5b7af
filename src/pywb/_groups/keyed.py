"""What the results for many groups share: their keys and their rows."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats
from pywb._data import LifeData
from pywb._fitting.request import Request
from pywb._groups.partition import Partition
from pywb._summary.result import LifeResult
from pywb._summary.tabular import Tabular


class Keyed(LifeResult, Tabular):
    """The base of a result that has a life for each group."""

    keys: NDArray[Any]
    _request: Request
    _data: LifeData
    _groups: Partition
    _by: dict[str, NDArray[Any]] | None = None  # The columns that gave the keys, if they have names.
    _population: Sequence[float] = ()  # As the core holds it, if the groups are pooled.
    _most_shown = 200

    @cached_property
    def _places(self) -> dict[Any, int]:
        return {key: g for g, key in enumerate(self)}

    def _place(self, key: Any) -> int:
        if key not in self._places:
            raise KeyError(f"there is no group {key!r}.")
        return self._places[key]

    def _data_of(self, place: int) -> LifeData:
        return self._data._take(
            self._groups.order[self._groups.starts[place] : self._groups.starts[place + 1]]
        )

    def _totals(self, by_row: Floats) -> NDArray[np.int64]:
        return np.add.reduceat(by_row[self._groups.order], self._groups.starts[:-1]).astype(np.int64)

    @property
    def units(self) -> NDArray[np.int64]:
        """The number of units in each group."""
        return self._totals(self._data.count)

    @property
    def failures(self) -> NDArray[np.int64]:
        """The number of them that failed."""
        return self._totals(self._data.count * (self._data.upper < np.inf))

    def _counts(self) -> dict[str, Any]:
        return {"units": self.units, "failures": self.failures}

    def _lives(self, share: float) -> Floats:
        """Return a quantile of each group's life, which is NaN if it has none."""
        raise NotImplementedError

    def _worst_first(self, share: float = 0.1) -> list[int]:
        """Return the places of the groups that have a life, in order of this quantile."""
        lives = self._lives(share)
        order = np.argsort(lives, kind="stable")
        return list(order[~np.isnan(lives[order])].tolist())

    def __len__(self) -> int:
        return len(self.keys)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.keys if self.keys.dtype.kind in "mM" else self.keys.tolist())

    def __contains__(self, key: object) -> bool:
        return key in self._places
