"""A model of repairs as the core fits it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from pywb import _core
from pywb._data import LifeData
from pywb._errors import DataError, NoMaximumError
from pywb._fitting.estimates import Estimates
from pywb.accelerated._experiment import Experiment
from pywb.accelerated._fit import read_setup
from pywb.accelerated._temperature import NOT_GIVEN
from pywb.repairable._histories import Histories

REPAIRS = {
    "minimal": _core.Repair.minimal,
    "kijima-1": _core.Repair.kijima_1,
    "kijima-2": _core.Repair.kijima_2,
}


class RepairModel(NamedTuple):
    repair: str = "minimal"
    laws: tuple[tuple[str, str], ...] = ()  # Each covariate with its law.
    frailty: bool = False


def gaps_of(histories: Histories) -> LifeData:
    """Return the rows on which a Weibull has the likelihood of the power law."""
    gaps = LifeData.__new__(LifeData)
    gaps._rows = histories._core.gaps()
    gaps._label(len(gaps), None, None)
    return gaps


def systems_of(histories: Histories, names: list[str]) -> LifeData:
    """Return a row for each system, with these covariates. It counts as failed if it was ever repaired."""
    codes, first = histories._codes, np.unique(histories._codes, return_index=True)[1]
    columns = {name: histories._covariate(name) for name in names}
    for name, column in columns.items():
        for row in np.flatnonzero((column != column[first][codes]) & (column == column))[:1]:
            raise DataError._at(int(row), f"{name} differs from that on an earlier row of the same system.")
    was_repaired = np.bincount(codes, histories.event) > 0
    return LifeData(
        np.ones(len(first)), was_repaired, covariates={k: own[first] for k, own in columns.items()}
    )


def _coding(histories: Histories, laws: dict[str, str]) -> Experiment:
    systems = systems_of(histories, list(laws))
    try:
        test = Experiment(
            read_setup(systems, laws, "weibull", None, None, NOT_GIVEN)[0]._replace(is_regression=True),
            systems,
        )
    except DataError as error:
        if error._row is None:
            raise
        raise DataError._at(int(np.argmax(histories._codes == error._row)), error._cause) from None
    if any(term.is_offset for term in test.terms):
        raise ValueError('the laws "eyring" and "effectiveness" are not for repairs.')
    for name, levels in test.levels.items():
        for level in levels:
            if not (systems.upper[test.columns[name] == level] < np.inf).any():
                raise NoMaximumError(
                    f"no system whose {name} is {level} was repaired, so its effect has no estimate."
                )
    return test


class Process(Estimates[Histories]):
    __slots__ = ("coding",)

    def __init__(self, histories: Histories, model: RepairModel) -> None:
        self.coding = test = _coding(histories, dict(model.laws)) if model.laws else None
        columns = (test.coding, test.values()) if test else (None, [])
        problem = histories._core.problem(
            gaps_of(histories)._rows, REPAIRS[model.repair], model.frailty, *columns
        )
        self._keep(histories, None, problem.solve(0))

    def stresses(self, at: Mapping[str, Any] | None) -> list[float]:
        if self.coding:
            return self.coding.stresses(at or {})
        if at:
            raise ValueError("at is for a fit with terms, and this has none.")
        return []
