"""What the studies share: a grid of scenarios, each with its own seed, and a table of results."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._arguments import Seed, whole_number
from pywb._batches import seed_of
from pywb._columns import read_only
from pywb._summary.tabular import Tabular


def counts(name: str, values: int | Iterable[int], least: int, most: int) -> list[int]:
    listed = list(values) if isinstance(values, Iterable) else [values]
    if not listed:
        raise ValueError(f"{name} is empty, but it needs at least one value.")
    for value in listed:
        if not least <= whole_number(name, value) <= most:
            raise ValueError(f"{name} has {value}, but each must be from {least} to {most:,}.")
    return list(dict.fromkeys(map(int, listed)))


def seeds(rng: Seed, scenarios: Iterable[Sequence[int]]) -> list[int]:
    root = seed_of(rng)
    return [
        int(np.random.SeedSequence([root, *scenario]).generate_state(1, np.uint64)[0])
        for scenario in scenarios
    ]


class Study(Tabular):
    """A table with a row for each scenario. ``study[name]`` is a column."""

    replicates: int
    _heading, _most_shown = "Simulation study", 1000

    def __init__(self, rows: Sequence[dict[str, Any]], replicates: int) -> None:
        self.replicates = replicates
        self._table = {name: read_only(np.array([row[name] for row in rows])) for name in rows[0]}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._table:
            raise KeyError(f"there is no column {name!r}. The columns are {', '.join(self._table)}.")
        return self._table[name]

    def _columns(self) -> dict[str, Any]:
        return self._table
