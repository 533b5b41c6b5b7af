"""An accelerated test as the core takes it: the data, the family, and each mode's columns of stress."""

import functools
import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._arguments import real_number
from pywb._columns import Floats, numbers
from pywb._data import LifeData
from pywb._errors import DataError
from pywb._fitting import causes
from pywb._fitting.request import Request
from pywb.accelerated._laws import (
    CODES,
    LOG_KELVIN,
    ON_HAZARD,
    ON_SHAPE,
    Term,
    law_code,
    level_name,
    level_names,
    levels_of,
    thermometer,
)
from pywb.accelerated._steps import read_profiles


class Setup(NamedTuple):
    """All that was asked for. The request's `fixed` holds coefficients too."""

    request: Request
    laws: dict[str, Any]
    steps: dict[str, list[Any]]
    temperature: str
    interactions: tuple[tuple[str, ...], ...] = ()
    shape: tuple[tuple[str, str], ...] = ()  # The terms of the log shape, each with its law.
    profile: str | None = None  # The column that says which steps each unit had.
    is_regression: bool = False  # The report then speaks of covariates, and not of stresses.
    fixes_rated_at: tuple[tuple[str, float], ...] = ()  # Empty, or a temperature's name and its value.


class Experiment:
    def __init__(self, setup: Setup, data: LifeData) -> None:
        self.setup, self.data = setup, data
        request, steps = setup.request, setup.steps
        rows = (
            _core.with_unknown_causes(data._rows, request.modes)
            if request.modes > 1
            else causes.core_rows(request, data)
        )
        self.labels = labels = (
            tuple(_core.labels_of(rows)) if request.by_causes or request.modes > 1 else None
        )
        self.steps, profiles = read_profiles(steps, setup.profile, data)
        self.structure = ("PolyWeibull", len(labels), ()) if labels else request.structure
        self.laws = _by_cause(setup.laws, labels) if labels else [setup.laws]
        self.columns: dict[str, NDArray[Any]] = {}
        self.levels: dict[str, list[str]] = {}
        self._unclaimed = dict(request.fixed)
        self.terms = [self._terms(j, laws) for j, laws in enumerate(self.laws)]
        for name in self.steps:
            if name != "start" and name not in self.columns:
                raise ValueError(f"steps has {name!r}, but no law is given for it.")
        zero, degree = thermometer(setup.temperature)
        modes = [
            [
                (t.name, t.code, zero, degree, t.stress in steps, t.fixed, t.target, self._column(t))
                for t in terms
            ]
            for terms in self.terms
        ]
        life = request
        if labels or request.fixed or request.by_modes:
            start = () if labels else request.start
            life = Request(
                request.name, self.structure, fixed=self._fixed_in_life(), start=start, by_causes=bool(labels)
            )
        self.problem = _core.regression_problem(
            life.fitter(), rows, modes, self.steps.get("start", ()), profiles
        )
        self.parameters = _core.regression_parameters(self.problem)
        self._name_parameters()

    @property
    def nouns(self) -> str:
        return "covariates" if self.setup.is_regression else "stresses"

    def _terms(self, mode: int, laws: dict[str, str]) -> list[Term]:
        terms: list[Term] = []
        for stress, law in laws.items():
            terms += self._coefficients(stress, law)
            if law == "eyring":
                terms.append(Term(stress, stress, LOG_KELVIN, -1.0))
        for crossed in self.setup.interactions:
            for parts in itertools.product(*(self._coefficients(name, laws[name]) for name in crossed)):
                code = CODES["linear" if any(part.level is None for part in parts) else "categorical"]
                terms.append(
                    Term(":".join(part.name for part in parts), ":".join(crossed), code, parts=parts)
                )
        for stress, law in self.setup.shape:
            terms += [
                t._replace(name=f"shape:{t.name}", target=ON_SHAPE) for t in self._coefficients(stress, law)
            ]
        if self.setup.request.fixed:
            terms = [t if t.is_offset else t._replace(fixed=self._held(t.name, mode)) for t in terms]
        # This is the order that the core wants.
        return sorted(terms, key=lambda term: (term.stress in self.steps, term.target))

    def _coefficients(self, stress: str, law: str) -> list[Term]:
        code = law_code(stress, law)
        self._read(stress, law == "categorical")
        if law == "categorical":
            return [Term(f"{stress}={level}", stress, code, level=level) for level in self.levels[stress][1:]]
        if law != "effectiveness":
            return [Term(stress, stress, code)]
        if stress in self.steps:
            raise ValueError(f"{stress} is an effectiveness, which belongs to a unit and cannot be stepped.")
        fix = Term(stress, stress, code, 1.0, target=ON_HAZARD)
        if not self.setup.fixes_rated_at:
            return [fix]
        # The hazard is multiplied by (1 - effectiveness) to the power of the rated over the actual temperature.
        ((name, rated),) = self.setup.fixes_rated_at
        self._read(name, False)
        cold = Term(name, name, CODES["arrhenius"])
        return [fix._replace(code=CODES["linear"], fixed=1 / self.coded(cold, rated), parts=(fix, cold))]

    def _read(self, stress: str, factor: bool) -> None:
        if stress in self.columns:
            if factor != (stress in self.levels):
                raise ValueError(
                    f"{stress} must be categorical for all the causes that it affects, or for none."
                )
            return
        stepped = stress in self.steps and stress != "start"
        if not stepped and stress not in self.data._covariates:
            known = ", ".join(map(repr, self.data._covariates)) or "none"
            raise DataError(f"there is no stress {stress!r} among the data's covariates, which are: {known}.")
        column = np.array(self.steps[stress], object) if stepped else self.data._covariates[stress]
        try:
            self.columns[stress] = (
                level_names(stress, column) if factor else numbers(stress, column, len(column))
            )
        except DataError as error:
            advice = "" if factor else ' If it names a kind of unit, give it the law "categorical".'
            if stepped:
                raise DataError(f"step {error._row}: {error._cause}{advice}") from None
            raise DataError._at(error._row, error._cause + advice) from None
        if factor:
            self.levels[stress] = levels_of(stress, self.columns[stress])

    def _held(self, name: str, mode: int) -> float:
        """A coefficient's fixed value, or NaN."""
        for key, value in self.setup.request.fixed:
            if key == name or (self.labels and key == f"{name}[{mode}]"):
                if not math.isfinite(value):
                    raise ValueError(f"the fixed {key} is {value}, but it must be finite.")
                self._unclaimed.pop(key, None)
                return value
        return math.nan

    def _column(self, term: Term) -> Floats:
        if term.parts:
            return functools.reduce(np.multiply, map(self._coded_column, term.parts))
        column = self.columns[term.stress]
        return column if term.level is None else (column == term.level).astype(np.float64)

    def coded(self, term: Term, value: float) -> float:
        """The function of the term's law."""
        return _core.Stress(term.name, term.code, *thermometer(self.setup.temperature)).coded(value)

    def _coded_column(self, term: Term) -> Floats:
        column = self._column(term)
        if term.code in (CODES["linear"], CODES["categorical"]):
            return column
        values, rows, places = np.unique(column, return_index=True, return_inverse=True)
        for k, value in enumerate(values.tolist()):
            try:
                values[k] = self.coded(term, value)
            except ValueError as error:
                raise DataError._at(int(rows[k]), str(error)) from None
        return values[places]

    def _name_parameters(self) -> None:
        """An offset is a coefficient to the core alone, so `places` has where the others are."""
        if self.labels:
            keys = [(name, j) for name in ("shape", "intercept") for j in range(len(self.labels))]
        else:
            keys = [(name, 0) for name in self.parameters.names[: -len(self.terms[0]) or None]]
        self.places, self.size = list(range(len(keys))), len(keys)
        for j, terms in enumerate(self.terms):
            for term in terms:
                if not term.is_offset:
                    if (term.name, j) in keys:
                        raise ValueError(
                            f"{term.name!r} is the name of another parameter. Rename the stress."
                        )
                    keys.append((term.name, j))
                    self.places.append(self.size)
                self.size += 1
        self.keys = keys
        self.names = [f"{name}[{j}]" if self.labels else name for name, j in keys]

    def _fixed_in_life(self) -> tuple[tuple[str, float], ...]:
        """The family's own parameters that are held. With causes, a bare "shape" holds that of each."""
        pairs: list[tuple[str, float]] = []
        for name, value in self._unclaimed.items():
            if self.labels and name == "shape":
                pairs += [(f"shape[{j}]", value) for j in range(len(self.labels))]
            else:
                pairs.append((name, value))
        return tuple(pairs)

    def check_fixed(self) -> None:
        for name, _ in self._fixed_in_life():
            if name not in self.names or name.startswith("intercept"):
                others = ", ".join(other for other in self.names if not other.startswith("intercept"))
                raise ValueError(f"fixed has {name!r}, but the parameters that can be held are: {others}.")

    def by_name(self, values: Sequence[float]) -> dict[str, Any]:
        if not self.labels:
            return dict(zip(self.names, values, strict=True))
        gathered: dict[str, Any] = {}
        for (name, mode), value in zip(self.keys, values, strict=True):
            gathered.setdefault(name, np.zeros(len(self.labels)))[mode] = value
        return gathered

    def spread_out(self, values: list[float], are_errors: bool = False) -> list[float]:
        """The parameters or their standard errors in the core's order, which includes the offsets."""
        offsets = [0 if are_errors else term.fixed for terms in self.terms for term in terms]
        whole = [0.0] * (self.size - len(offsets)) + offsets
        for place, value in zip(self.places, values, strict=True):
            whole[place] = value
        return whole

    def stresses(self, given: Mapping[str, Any]) -> list[float]:
        """One setting of the stresses, in the order of the core's coefficients."""
        if not isinstance(given, Mapping) or given.keys() != self.columns.keys():
            names = ", ".join(f'"{name}"' for name in self.columns)
            example = ", ".join(f'"{name}": ...' for name in self.columns)
            raise ValueError(
                f"each of the {self.nouns} needs one value, and no others are allowed: {names}. In Python, "
                f"give them as {{{example}}}."
            )
        for stress, levels in self.levels.items():
            if level_name(given[stress]) not in levels:
                raise ValueError(f"{stress} is {given[stress]!r}, but its levels are {', '.join(levels)}.")
        return [self._value(term, given) for terms in self.terms for term in terms]

    def _value(self, term: Term, given: Mapping[str, Any]) -> float:
        if term.parts:
            return math.prod(self.coded(part, self._value(part, given)) for part in term.parts)
        value = given[term.stress]
        return (
            real_number(term.stress, value) if term.level is None else float(level_name(value) == term.level)
        )

    def has_few_cells(self, most: int) -> bool:
        """A column with many values settles it, without a list of the cells."""
        is_possible = all(len(np.unique(column)) <= most for column in self.columns.values())
        return is_possible and len(self.cells()) <= most

    def cells(self) -> list[tuple[dict[str, Any], NDArray[np.intp]]]:
        """Each setting of the stresses that was tested, with its rows. There must be no steps."""
        coded = [np.unique(column, return_inverse=True)[1] for column in self.columns.values()]
        order = np.lexsort(coded[::-1])
        edges = np.flatnonzero((np.diff(np.array(coded)[:, order]) != 0).any(axis=0)) + 1
        return [
            ({name: column[rows[0]].item() for name, column in self.columns.items()}, rows)
            for rows in np.split(order, edges)
        ]


def _by_cause(laws: dict[str, Any], labels: tuple[str, ...]) -> list[dict[str, str]]:
    if not any(isinstance(law, dict) for law in laws.values()):
        return [laws] * len(labels)
    if set(laws) != set(labels) or not all(isinstance(law, dict) for law in laws.values()):
        raise ValueError(
            f"laws has {', '.join(map(repr, laws))}, but it needs a mapping of stresses to laws for each of "
            f"the causes {', '.join(map(repr, labels))}. A cause that no stress affects takes an empty one."
        )
    return [laws[label] for label in labels]


def setting_text(stress: Mapping[str, Any]) -> str:
    return ", ".join(
        f"{name} = {value:g}" if isinstance(value, float) else f"{name} = {value}"
        for name, value in stress.items()
    )
