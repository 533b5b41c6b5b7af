"""A fitted model of degradation."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from pywb import _core
from pywb._arguments import checked_level
from pywb._data import LifeData
from pywb._errors import DataError
from pywb._inference.intervals import Estimate, estimate_of
from pywb._pickles import check_version, versioned
from pywb._summary.contents import Contents, Note, aside, caution, texts_of
from pywb.accelerated._experiment import Experiment
from pywb.accelerated._fit import read_setup
from pywb.accelerated._laws import level_name
from pywb.accelerated._ratios import BOLTZMANN
from pywb.accelerated._shown import BestLimits, ShownFit, ShownLifeAtStress, distribution_of
from pywb.accelerated._temperature import NOT_GIVEN
from pywb.degradation._paths import Paths
from pywb.degradation._remaining import RemainingLife

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from pywb._arguments import Method, Side
    from pywb._columns import Floats
    from pywb._distributions.base import Distribution
    from pywb._summary.call import Script
    from pywb._summary.request import SummaryRequest
    from pywb.accelerated._result import LifeAtStress

PATHS = ("linear", "exponential", "power", "asymptotic", "paris")
PROCESSES = ("wiener", "gamma")
LOSSES = ("lognormal", "normal", "weibull")


class Study(NamedTuple):
    """All that was asked for."""

    model: str
    threshold: float
    laws: dict[str, Any]
    temperature: str | None
    time_power: float = 1.0


def _coding(paths: Paths, study: Study) -> tuple[Experiment, list[str]]:
    """The laws are coded as those of an accelerated test are, with a row for each unit."""
    columns = {name: paths._of_each_unit(name) for name in study.laws}
    units, temperature = (
        LifeData(np.ones(len(paths.units)), covariates=columns),
        study.temperature or NOT_GIVEN,
    )
    setup, notes = read_setup(units, study.laws, "weibull", None, None, temperature)  # type: ignore[arg-type]
    try:
        return Experiment(setup, units), notes
    except DataError as error:
        if error._row is None:
            raise
        raise DataError._at(int(np.argmax(paths._codes == error._row)), error._cause) from None


class DegradationFit(BestLimits, ShownFit[Paths]):
    """A model of degradation, from `fit` or `destructive`. ``print(fit)`` gives a report.

    Without laws it is a life, with a `dist` and limits that are calibrated by default. With them, `at` gives
    one. Its rates are those at the mean of the stresses that were tested.

    Attributes
    ----------
    model : str
    threshold : float

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.degradation.fit(pywb.degradation.read("examples/pads.csv"), 3)
    >>> list(fit.params)
    ['start', 'start_sd', 'rate', 'rate_sd', 'correlation', 'error_sd']
    """

    __slots__ = ("_study", "_test", "_time_name", "_unit_notes", "model", "threshold")
    threshold: float
    _study: Study
    _test: Experiment | None
    _unit_notes: list[str]

    def __init__(self) -> None:
        raise TypeError("a DegradationFit comes from pywb.degradation.fit or pywb.degradation.destructive.")

    @classmethod
    def _of(cls, paths: Paths, study: Study) -> Self:
        return cls.__new__(cls)._set(paths, study, None)

    def _set(self, paths: Paths, study: Study, saved: dict[str, Any] | None) -> Self:
        self._study, self.model, self.threshold, self._time_name = (
            study,
            study.model,
            study.threshold,
            paths._time_name,
        )
        self._test, self._unit_notes = _coding(paths, study) if study.laws else (None, [])
        coding = (self._test.coding, self._test.values()) if self._test else (None, [])
        form = getattr(_core.PathForm, study.model)
        self._settle(paths, paths._core.problem(form, study.threshold, study.time_power, *coding), saved)
        return self

    def _remarks(self) -> list[Note]:
        return [*super()._remarks(), *(caution("temperature_unit", text) for text in self._unit_notes)]

    @property
    def laws(self) -> dict[str, Any]:
        """The laws, as they were given."""
        return dict(self._study.laws)

    def _basis(self) -> tuple[Self, Sequence[float]]:
        if self._test:
            raise TypeError(
                "this fit has several lives, one at each stress: give fit.at(...), with the stresses in use."
            )
        return self, ()

    @property
    def dist(self) -> Distribution:
        """The distribution of life."""
        return distribution_of(self._core_fit().life(list(self._basis()[1])))

    def _coded(self, stress: Mapping[str, Any]) -> list[float]:
        if not self._test:
            raise ValueError("this fit has no laws of stress, so it is itself the life.")
        return self._test.stresses(stress)

    def at(self, stress: Mapping[str, Any] | None = None, /, **stresses: Any) -> LifeAtStress:
        """The life at constant stress, such as ``fit.at(temp_c=40)``, with calibrated limits by default."""
        return ShownLifeAtStress._of(self, {**(stress or {}), **stresses})

    def _thermal(self) -> list[int]:
        laws = self._study.laws
        return [
            k for k, name in enumerate(self._record["names"]) if laws.get(name) in ("arrhenius", "eyring")
        ]

    def activation_energy(
        self, level: float = 0.95, method: Method | None = None, side: Side = "both"
    ) -> Estimate:
        """In electronvolts, with its limits. An array if several stresses have one."""
        if not (places := self._thermal()):
            raise ValueError(
                'no stress has the law "arrhenius" or "eyring", so there is no activation energy.'
            )
        how, is_one = (level, self._best(method), side), len(places) == 1
        labels = {} if is_one else {"stress": [self._record["names"][k] for k in places]}
        found, shape = self._shown_limits(places, how, None), () if is_one else (len(places),)
        return estimate_of(found, how, "activation energy", labels, shape, lambda slope: BOLTZMANN * slope)

    def _place(self, unit: Any) -> int:
        units = self.data.units
        names = units if unit in units else list(map(level_name, units))
        if (label := unit if unit in units else level_name(unit)) not in names:
            raise ValueError(
                f"there is no unit {unit!r}. The first few are {', '.join(map(repr, units[:5]))}."
            )
        return names.index(label)

    def remaining(self, unit: Any, level: float = 0.95, side: Side = "both") -> RemainingLife:
        """The time that this unit has left after its last reading, if it stays at its own stress.

        Its own readings tell its path, and the other units say what they leave open.
        """
        return self._remaining(self._place(unit), level, side)

    def _remaining(self, place: int, level: float, side: Side) -> RemainingLife:
        level = checked_level(level, "wald", side)
        model = _core.remaining_life(self._core_fit(), place)
        dist, tail = (
            None if model is None else distribution_of(model),
            (1 - level) / (2 if side == "both" else 1),
        )
        median, lower, upper = dist.ppf([0.5, tail, 1 - tail]).tolist() if dist else (0.0, 0.0, 0.0)
        limits = 0.0 if side == "upper" else lower, math.inf if side == "lower" and dist else upper
        notes = [] if dist else [aside("reached", "this unit has reached the threshold.")]
        return RemainingLife(
            median,
            *limits,
            level,
            "prediction",
            side,
            texts_of(notes),
            {},
            "remaining life",
            {},
            "",
            notes,
            dist,
        )

    def residuals(self) -> Floats:
        """For each reading, a deviate that is about standard normal if the model is right.

        Under a process it is that of the step to the reading. It is NaN for one that is censored, or is a
        start.
        """
        return _core.path_residuals(self._core_fit())

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the readings and the fitted paths against the threshold. It needs Matplotlib."""
        from pywb.degradation._plots import draw_paths

        return draw_paths(self, ax)

    def _cautions(self, request: SummaryRequest, life: Any) -> list[Note]:
        from pywb.degradation._summary import doubts

        return doubts(self, request, life)

    def _contents(self, request: SummaryRequest) -> Contents:
        return self._contents_at(request, None if self._test else self)

    def _contents_at(self, request: SummaryRequest, life: Any) -> Contents:
        from pywb.degradation._summary import degradation_contents

        return degradation_contents(self, request, life)

    def _call(self, script: Script) -> str:
        study = self._study
        more = {
            "time_power": study.time_power != 1 and study.time_power,
            "laws": study.laws,
            "temperature": study.temperature,
        }
        function = "pywb.degradation.destructive" if study.model in LOSSES else "pywb.degradation.fit"
        return script.call(
            function, self.data, study.threshold, study.model, **{k: v for k, v in more.items() if v}
        )

    def __repr__(self) -> str:
        return (
            f"<DegradationFit: {self.model}, threshold {self.threshold:g}, loglik {self.loglik:.7g}, "
            f"{self.status}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        return versioned(data=self._data, study=tuple(self._study), record=self._saved())

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._set(state["data"], Study(*state["study"]), state["record"])
