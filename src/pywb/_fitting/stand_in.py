"""What a fit keeps of its data when it is saved without them."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from pywb._data import LifeData
from pywb._pickles import check_version, versioned

WITHOUT_DATA = (
    "this fit was saved without its data, so it gives only estimates, Wald limits, predictions and risks. "
    "For anything "
    "else, open a copy that was saved with them."
)
OPENED = "pywb.from_json(...)  # It was saved without its data."
# Wald limits are remarked on only with fewer batches than this.
MOST_BATCHES = 50


class Facts(NamedTuple):
    """None of these is the label or the value of a unit. Ranges are rounded outwards."""

    units: int
    failures: int
    oldest: float
    time_name: str | None
    causes: Sequence[str]
    columns: Mapping[str, Sequence[Any]]  # The levels of a factor, or the two ends of a range.
    column_units: Mapping[str, str]
    centres: Sequence[float]


def rounded_out(least: float, most: float) -> list[float]:
    """Return a range that is strictly wider, with ends that are whole tenths of about its width."""
    digits = 1 - math.floor(math.log10(most - least or abs(most) or 1))
    step = 10.0**-digits
    low, high = (
        round(step * whole, digits)
        for whole in (math.ceil(least / step - 1.001), math.floor(most / step + 1.001))
    )
    return [low, high]


class StandIn(LifeData):
    """A few made-up rows, from which a fit's model can be set up again. Nothing may be computed from them."""

    __slots__ = ("facts",)
    facts: Facts

    @classmethod
    def of(cls, facts: Facts) -> Self:
        data = cls.__new__(cls)
        data._fill(facts)
        return data

    def _fill(self, facts: Facts) -> None:
        size = max(2, len(facts.causes), *map(len, facts.columns.values()))
        # The rows of failures share their number, and the last row has all the others.
        counts = [*np.diff(np.linspace(0, facts.failures, size + 1).round()), facts.units - facts.failures]
        covariates = {name: np.resize(np.array(values), size + 1) for name, values in facts.columns.items()}
        causes = [*np.resize(facts.causes, size).tolist(), ""] if facts.causes else None
        LifeData.__init__(
            self,
            [facts.oldest] * (size + 1),
            [True] * size + [False],
            count=counts,
            mode=causes,
            covariates=covariates,
        )
        self.facts, self._time_name, self._units = facts, facts.time_name, dict(facts.column_units)

    def __getstate__(self) -> dict[str, Any]:
        return versioned(facts=tuple(self.facts))

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._fill(Facts(*state["facts"]))


def facts_of(
    data: LifeData,
    causes: Sequence[str] | None,
    batch: str | None,
    columns: Mapping[str, Sequence[Any]],
    centres: Sequence[float],
) -> Facts:
    if isinstance(data, StandIn):
        return data.facts
    oldest = float(np.where(data.upper < np.inf, data.upper, data.lower).max())
    batches = (
        {}
        if batch is None
        else {batch: list(range(min(len(set(data._covariates[batch].tolist())), MOST_BATCHES)))}
    )
    units = {name: unit for name, unit in data._units.items() if name in columns}
    return Facts(
        data.n,
        data.n_failures,
        rounded_out(0, max(oldest, 0))[1],
        data.time_name,
        list(causes or ()),
        {**columns, **batches},
        units,
        list(centres),
    )
