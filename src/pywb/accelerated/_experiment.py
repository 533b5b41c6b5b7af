"""An accelerated test as the core takes it: the data, the family, and each mode's columns of stress."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._arguments import real_number
from pywb._columns import Floats, numbers
from pywb._data import LifeData
from pywb._dialect import in_dialect
from pywb._errors import DataError
from pywb._fitting import causes
from pywb._fitting.batches import batched
from pywb._fitting.request import Request
from pywb._fitting.stand_in import Facts, StandIn, facts_of, rounded_out
from pywb.accelerated._laws import Term, law_code, level_name, level_names, levels_of, thermometer
from pywb.accelerated._steps import read_profiles

BATCH_SD = "batch_sd"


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
    labels: tuple[str, ...] | None

    def __init__(self, setup: Setup, data: LifeData, like: "Experiment | None" = None) -> None:
        """With `like`, the data are coded as those of that experiment were, so that its parameters apply."""
        self.setup, self.data = setup, data
        request, steps = setup.request, setup.steps
        if request.modes > 1:
            rows = _core.with_unknown_causes(data._rows, request.modes)
        else:
            rows = (
                causes.numbered_like(data, like.labels)
                if like and like.labels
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
        modes = [self._read_all(laws.items()) for laws in self.laws]
        on_shape, names = self._read_all(setup.shape), list(self.columns)
        if like:
            self._take_levels(like)
        for name in self.steps:
            if name != "start" and name not in self.columns:
                raise ValueError(f"steps has {name!r}, but no law is given for it.")
        self.coding = _core.CovariateCoding(
            [(name, name in steps, self.levels.get(name, [])) for name in names],
            modes,
            [list(map(names.index, crossed)) for crossed in setup.interactions],
            on_shape,
            *thermometer(setup.temperature),
            next(((names.index(name), value) for name, value in setup.fixes_rated_at), None),
            setup.is_regression,
        )
        # Of two values for one coefficient the first holds, so it is set last.
        others = [pair for pair in reversed(request.fixed) if not self.coding.hold(*pair)]
        self._unclaimed = dict(reversed(others))
        self.terms = list(map(Term._make, self.coding.terms()))
        life = request
        if labels or request.fixed or request.by_modes:
            start = () if labels else request.start
            life = Request(
                request.name, self.structure, fixed=self._fixed_in_life(), start=start, by_causes=bool(labels)
            )
        self.problem = self.coding.problem(
            life.fitter(), rows, self.values(), self.steps.get("start", ()), profiles
        )
        if like or isinstance(data, StandIn):
            self.problem = _core.with_centres(
                self.problem, _core.centres_of(like.problem) if like else self.facts().centres
            )
        self.parameters = _core.regression_parameters(self.problem)
        self.first_term = self.parameters.size - len(self.terms)
        if request.batch is not None:
            if request.batch in self.columns:
                raise ValueError(
                    f"{request.batch} is the batch, so it cannot be one of the {self.nouns} too."
                )
            self.problem = batched(self.problem, request, data)
            self.parameters = self.problem.parameters()
            self.structure = "RandomEffect", 0, (self.structure,)
        self._name_parameters()

    @property
    def nouns(self) -> str:
        return "covariates" if self.setup.is_regression else "stresses"

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and the greatest value of each covariate that is no factor."""
        measured = (name for name in self.columns if name not in self.levels)
        return {name: (float(self.columns[name].min()), float(self.columns[name].max())) for name in measured}

    def facts(self) -> Facts:
        """Return what must be kept of the data for the model to be set up without them."""
        if isinstance(self.data, StandIn):
            return self.data.facts
        setup = self.setup
        columns: dict[str, Any] = {name: self._rounded_range(name) for name in self.ranges} | self.levels
        columns = {name: own for name, own in columns.items() if name not in setup.steps}
        if setup.profile is not None:
            columns[setup.profile] = list(dict.fromkeys(map(level_name, setup.steps[setup.profile])))
        labels = self.labels if setup.request.by_causes else None
        return facts_of(self.data, labels, setup.request.batch, columns, _core.centres_of(self.problem))

    def _rounded_range(self, name: str) -> list[float]:
        """It stays where every law is defined: a positive value is never taken to 0, nor a share to 1."""
        (least, most), (low, high) = self.ranges[name], rounded_out(*self.ranges[name])
        if least >= 0 >= low:
            low = rounded_out(0, least)[1] / 2 if least else 0.0
        return [low, (1 + round(most, 2)) / 2 - 0.001 if most < 1 <= high else high]

    def _take_levels(self, like: "Experiment") -> None:
        for name, levels in like.levels.items():
            if (unseen := np.flatnonzero(~np.isin(self.columns[name], levels))).size:
                cause = (
                    f"{name} is {str(self.columns[name][unseen[0]])!r}, but the fit's levels are "
                    f"{', '.join(levels)}."
                )
                raise DataError._at(int(unseen[0]), cause)
        self.levels = like.levels

    def _read_all(self, laws: Iterable[tuple[str, str]]) -> list[tuple[int, int]]:
        """Read the column of each law, and return its place with the law's code."""
        pairs = []
        for name, law in laws:
            code = law_code(name, law)
            self._read(name, law == "categorical")
            pairs.append((list(self.columns).index(name), code))
        return pairs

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
            noun = "column" if self.setup.is_regression else "stress"
            raise DataError(f"there is no {noun} {stress!r} among the data's covariates, which are: {known}.")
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

    def values(self) -> list[Floats]:
        """Return each column as the core takes it. That of a factor has the places of its levels."""
        columns = dict(self.columns)
        for name, levels in self.levels.items():
            distinct, codes = np.unique(columns[name], return_inverse=True)
            columns[name] = np.array(list(map(levels.index, distinct.tolist())), np.float64)[codes]
        return list(columns.values())

    def _name_parameters(self) -> None:
        """An offset is a coefficient to the core alone, so `places` has where the others are."""
        if self.labels:
            keys = [(name, j) for name in ("shape", "intercept") for j in range(len(self.labels))]
        else:
            keys = [(name, 0) for name in self.parameters.names[: self.first_term]]
        self.places, self.size = list(range(len(keys))), len(keys)
        for term in self.terms:
            if not term.is_offset:
                if (term.name, term.mode) in keys:
                    raise ValueError(f"{term.name!r} is the name of another parameter. Rename the column.")
                keys.append((term.name, term.mode))
                self.places.append(self.size)
            self.size += 1
        self.names = [f"{name}[{j}]" if self.labels else name for name, j in keys]
        if self.setup.request.batch is not None:  # All the causes share it.
            keys.append((BATCH_SD, len(self.laws) - 1))
            self.names.append(BATCH_SD)
            self.places.append(self.size)
            self.size += 1
        self.keys = keys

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
            if name == BATCH_SD:
                gathered[name] = value
            else:
                gathered.setdefault(name, np.zeros(len(self.labels)))[mode] = value
        return gathered

    def spread_out(self, values: list[float], are_errors: bool = False) -> list[float]:
        """The parameters or their standard errors in the core's order, which includes the offsets."""
        offsets = [0 if are_errors else term.fixed for term in self.terms]
        whole = [0.0] * self.size
        whole[self.first_term : self.first_term + len(offsets)] = offsets
        for place, value in zip(self.places, values, strict=True):
            whole[place] = value
        return whole

    def stresses(self, given: Mapping[str, Any]) -> list[float]:
        """One setting of the stresses, in the order of the core's coefficients."""
        if not isinstance(given, Mapping) or given.keys() != self.columns.keys():
            names = ", ".join(f'"{name}"' for name in self.columns)
            example = ", ".join(f'"{name}": ...' for name in self.columns)
            advice = in_dialect(f" Give them as {{{example}}}.", "")
            raise ValueError(
                f"each of the {self.nouns} needs one value, and no others are allowed: {names}.{advice}"
            )
        for stress, levels in self.levels.items():
            if level_name(given[stress]) not in levels:
                raise ValueError(f"{stress} is {given[stress]!r}, but its levels are {', '.join(levels)}.")
        at = [
            self.levels[name].index(level_name(given[name]))
            if name in self.levels
            else real_number(name, given[name])
            for name in self.columns
        ]
        return self.coding.stresses(at)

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


def setting_text(stress: Mapping[str, Any], data: LifeData | None = None) -> str:
    """With the `data`, each value has any unit that their file gave it."""
    values = {
        name: f"{value:g}" if isinstance(value, float) else str(value) for name, value in stress.items()
    }
    units = {} if data is None else data._units
    return ", ".join(f"{name} = {value} {units.get(name, '')}".rstrip() for name, value in values.items())
