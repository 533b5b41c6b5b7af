"""Regressions of a form that has been fitted before.

Checking and arranging the laws takes several times as long as a small fit does. For the usual form, with
measured stresses and nothing held, the outcome does not depend on the data, so it is kept for the next call.
"""

from typing import Any, NamedTuple

from pywb import _core
from pywb._columns import DOUBLE
from pywb._data import LifeData
from pywb.accelerated._experiment import Experiment
from pywb.accelerated._temperature import NOT_GIVEN, may_be_kelvin

MOST_KEPT = 128


class Template(NamedTuple):
    attributes: dict[str, Any]  # Those of the experiment that do not come from the data.
    problem: _core.Problem
    stresses: list[str]  # The one behind each of the core's columns.
    notes: list[str]


_KEPT: dict[Any, Template] = {}


def key_of(data: LifeData, laws: Any, model: Any, temperature: Any) -> Any:
    """None if the call is not of the usual kind. A unit in the file can change the unit of temperature."""
    if type(laws) is not dict or type(model) is not str or data._units:
        return None
    for stress, law in laws.items() if temperature is NOT_GIVEN else ():
        if law in ("arrhenius", "eyring") and may_be_kelvin(stress, data):
            return None
    return (model, None if temperature is NOT_GIVEN else temperature, *laws.items())


def keep(key: Any, test: Experiment, notes: list[str]) -> None:
    if key is None or test.labels or test.levels:
        return
    if len(_KEPT) >= MOST_KEPT:
        _KEPT.clear()
    attributes = {**vars(test), "data": None, "columns": None, "problem": None}
    _KEPT[key] = Template(
        attributes, _core.without_rows(test.problem), [term.covariates[0] for term in test.terms], notes
    )


def solve(key: Any, data: LifeData, workers: int) -> tuple[Experiment, _core.Fitted, list[str]] | None:
    """None if there is no template, or if anything is amiss. The general way then says what."""
    try:
        attributes, problem, stresses, notes = _KEPT[key]
        columns = [data._covariates[name] for name in stresses]
        for column in columns:
            if column.dtype is not DOUBLE:
                return None
        found = _core.solve_alike(problem, data._rows, columns, workers)
    except (KeyError, TypeError, ValueError):
        return None
    test = Experiment.__new__(Experiment)
    test.__dict__ = {
        **attributes,
        "data": data,
        "columns": dict(zip(stresses, columns, strict=True)),
        "problem": found.problem(),
    }
    return test, found, notes
