"""One life, whatever kind of result it came from. Whatever takes a life takes them all, through `life_of`."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias

from pywb import _core
from pywb._distributions.base import Distribution
from pywb._distributions.univariate import Univariate
from pywb._errors import FitWarning
from pywb._summary.contents import Contents, Note, notes_from, texts_of
from pywb._text import grouped, model_name
from pywb._warnings import warn

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pywb._arguments import Seed
    from pywb._columns import Floats
    from pywb._data import LifeData
    from pywb._inference.intervals import Estimate
    from pywb._summary.request import SummaryRequest

CREDIBLE = "credible"
MOST_DESCRIBED = 4
NO_UNCERTAINTY = (
    "a distribution has no uncertainty, so it gives no confidence. Give the fit that it came from."
)


class HasLife(Protocol):
    def _as_life(self) -> Life: ...


AnyLife: TypeAlias = Univariate | HasLife


class Cover(NamedTuple):
    """What a life knows of the units whose failures it is to forecast."""

    fleet: LifeData | None = None
    warranty: float = math.inf
    time_name: str | None = None
    is_of_claims: bool = False  # The life then applies the warranty itself, along with a delay or a usage.
    costs: Sequence[float] = ()  # Those of the failures so far.
    modes: Sequence[int] = ()  # The place of each one's mode, or the number of modes if that is not known.


class Life:
    """A life that is known exactly, and the base of those that were estimated from data."""

    is_known = True
    has_estimate = True
    is_quick = True  # Whether its best limits can be found at the many ages of a band while the reader waits.
    draws = 0  # Those of a posterior, each of which can have fixes of its own.
    stress: dict[str, Any] | None = None  # The setting of a regression's covariates, by name.
    stresses: Sequence[float] = ()  # The same, as the core takes it.
    labels: tuple[str, ...] | None = None

    def __init__(self, result: Any, source: Any, model: str, data: LifeData | None = None) -> None:
        """`result` is what the user gave, and `source` is the distribution, fit or posterior behind it."""
        self.result, self.source, self.model, self.data = result, source, model, data

    @property
    def name(self) -> str:
        """Its name in the legend of a plot."""
        return type(self.source).__name__

    @property
    def description(self) -> str:
        """Its model with the values, if they are few enough for a cell of a table."""
        model = self.dist._model
        if len(model.names) > MOST_DESCRIBED or any("." in name for name in model.names):
            return ""
        values = (
            f"{name} {grouped(value, 3)}" for name, value in zip(model.names, model.values, strict=True)
        )
        return f"{model_name(self.model)}, {', '.join(values)}"

    @property
    def dist(self) -> Univariate:
        """The one distribution that best stands for it."""
        found: Univariate = self.source
        return found

    @property
    def continuous(self) -> Distribution:
        if not isinstance(dist := self.dist, Distribution):
            raise TypeError(f"this needs a continuous life, but {dist!r} is discrete.")
        return dist

    @property
    def time_name(self) -> str | None:
        return None if self.data is None else self.data.time_name

    @property
    def own_data(self) -> LifeData | None:
        """The units that have this very life. Those of a regression have others."""
        return self.data if self.stress is None else None

    @property
    def fleet(self) -> LifeData | None:
        """Its own units, if their ages now are known in its unit of time."""
        return self.own_data

    def cover(self) -> Cover:
        data = self.own_data
        return Cover(self.fleet, math.inf if data is None else data._service.warranty, self.time_name)

    @property
    def holds_a_function(self) -> bool:
        """Whether it has a user's function in it, which may be impossible to save."""
        return "Custom" in str(self._structure())

    def _structure(self) -> object:
        return self.dist._structure()

    def curve(self, level: float) -> Any:
        """Return what a plot draws. It has the functions of a distribution."""
        return self.dist

    def mean(self) -> float | None:
        return self.dist._model.moment(1)

    def remarks(self) -> list[Note]:
        """Return what must be said of every answer that rests on it."""
        return []

    def cautions(self, request: SummaryRequest) -> list[Note]:
        """Return the reasons to doubt the model that are quick to find."""
        return []

    def contents(self, request: SummaryRequest) -> Contents:
        from pywb._inference.summary import known_contents

        return known_contents(self, request)

    def method(self, request: SummaryRequest, quantity: str) -> str:
        """Return the method of its limits."""
        return ""

    def estimate(self, quantity: str, at: ArrayLike, request: SummaryRequest) -> Estimate:
        """Find limits on its "quantile" or its "reliability"."""
        raise TypeError(NO_UNCERTAINTY)

    def limits(self, quantity: str, points: Sequence[float], request: SummaryRequest) -> list[Estimate]:
        """Return an estimate for each point. One that has been found before is not found again."""
        # A bootstrap serves all the points at once. The others find each by itself, with notes of its own.
        is_joint = self.method(request, quantity) in ("wald", "bootstrap")
        found = (
            request.once(
                self.source, self.key(quantity, at, request), partial(self.estimate, quantity, at, request)
            )
            for at in ([tuple(points)] if is_joint and points else [(point,) for point in points])
        )
        return [one for several in found for one in several._each()]

    def surviving(self, ages: Floats, ahead: float, request: SummaryRequest) -> Estimate:
        """Find limits on the chance that a unit of each age lasts for the time ahead."""
        each: Any = ages
        return self.estimate("reliability", ages + ahead, request._replace(given=each))

    def key(self, quantity: str, at: tuple[float, ...], request: SummaryRequest) -> tuple[Any, ...]:
        return quantity, at, tuple(self.stresses), request.level, request.method, request.side, request.given

    def as_fit(self) -> Any:
        """Return the maximum likelihood fit behind it."""
        return self.source

    def with_modes_as_found(self, request: SummaryRequest) -> Life | None:
        """Return the same life without the allowance for modes that went unseen, if it has one."""
        return None

    def evidence(self) -> Hashable:
        """Return what is the same for lives that share the error of one estimate."""
        return id(self.source)

    def _core_source(self) -> _core.Source:
        raise NotImplementedError

    def part(self, sources: dict[Hashable, _core.Source]) -> _core.Part:
        """Return it as one of several lives in an answer. `sources` has those of the others so far."""
        if self.is_known:
            return _core.Part(self.continuous._model)
        if (key := self.evidence()) not in sources:
            sources[key] = self._core_source()
        return _core.Part(sources[key], list(self.stresses))

    def _uncertain(self, rng: Seed) -> _core.UncertainLife:
        return _core.UncertainLife(self.dist._model)

    def _for_forecast(self, rng: Seed) -> _core.UncertainLife:
        return self._uncertain(rng)

    def uncertain(self, rng: Seed, missed_modes: bool = True) -> _core.UncertainLife:
        """Return it as the core predicts from it. The warning points at the caller's caller.

        A forecast leaves out the modes that could have been missed.
        """
        core = self._uncertain(rng).with_missed_modes() if missed_modes else self._for_forecast(rng)
        if core.warnings:
            warn(" ".join(texts_of(core.warnings)), FitWarning, stacklevel=3)
        return core

    def central(self) -> _core.Model:
        """Return one model of its own family, as a guess for a plan."""
        return self.dist._model

    def mode_count(self) -> int:
        """Return how many modes can be fixed one by one. It is 0 if their number varies."""
        from pywb._distributions.fixes import modes_of

        return len(modes_of(self.continuous))

    def after(self, shares: Floats) -> Distribution:
        """`shares` has those of the hazard that fixes leave, in a row for each draw."""
        from pywb._distributions.fixes import improved

        return improved(self.continuous, shares[0].tolist())

    def assess(
        self, shares: Floats, target: float, quantile: float, request: SummaryRequest
    ) -> _core.Intervals:
        """Find the lower limit on the quantile after fixes, and the confidence that it reaches the target."""
        raise TypeError(NO_UNCERTAINTY)

    def required(
        self, modes: list[int], target: float, quantile: float, request: SummaryRequest | None
    ) -> float:
        """Find the least effectiveness for these modes: with confidence if there is a request."""
        if request is not None:
            raise TypeError(NO_UNCERTAINTY)
        return _core.required_effectiveness(self.continuous._model, modes, target, quantile)


def life_of(given: Any) -> Life:
    """Raise `TypeError` if it is no life."""
    if isinstance(given, Univariate):
        return Life(given, given, _core.model_name(type(given).__name__))
    if not is_life(given):
        raise TypeError(
            f"life has the type {type(given).__name__}, but it must be a distribution, a fit, a posterior or "
            "a Weibayes."
        )
    life: Life = given._as_life()
    return life


def is_life(given: object) -> bool:
    return isinstance(given, Univariate) or hasattr(given, "_as_life")


def time_name_of(given: object) -> str | None:
    """Return the header of the ages behind a life.

    There may be no life, if its result was saved without it.
    """
    return None if given is None else life_of(given).time_name


def remarks_of(found: _core.Intervals | _core.UncertainLife | _core.Posterior) -> list[Note]:
    return notes_from(found.warnings + found.remarks)


def rest_on(contents: Contents, given: Any, request: SummaryRequest, level: float) -> None:
    """Add the summary of the life that an answer rests on. A result that an earlier pywb saved has none."""
    if given is not None:
        basis = life_of(given).contents(request.for_basis(level))
        del basis.figures[1:]
        contents.rest_on(basis)
