"""The life that a maximum likelihood fit gives."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from pywb import _core
from pywb._batches import seed_of
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._fitting.request import named_requests
from pywb._inference.life import Life
from pywb._inference.limits import find_limits, life_request
from pywb._inference.replicate_tasks import HeldFit

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pywb._arguments import Seed
    from pywb._columns import Floats
    from pywb._data import LifeData
    from pywb._distributions.univariate import Univariate
    from pywb._inference.intervals import Estimate
    from pywb._inference.replication import Resampling
    from pywb._summary.contents import Contents, Note
    from pywb._summary.request import SummaryRequest

# A model with more parameters cannot be refitted some hundreds of times while the reader waits.
MOST_QUICK_PARAMETERS = 3


class FittedLife(Life):
    """That of a fit, or of a regression at some stresses."""

    is_known = False

    def __init__(self, result: Any) -> None:
        fit, self.stresses = result._basis()
        super().__init__(result, fit, fit.model, fit.data if fit._has_data else None)
        self.stress, self.labels = getattr(result, "stress", None), result.labels
        is_simple = fit.n_params <= MOST_QUICK_PARAMETERS and fit.model in named_requests()
        self.is_quick = is_simple or self.stress is not None or isinstance(self.dist, PolyWeibull)
        self.is_quick &= fit._asked().batch is None

    @property
    def name(self) -> str:
        return self.model if self.source.status == "converged" else f"{self.model} ({self.source.status})"

    @property
    def time_name(self) -> str | None:
        name: str | None = self.source._data.time_name
        return name

    @property
    def dist(self) -> Univariate:
        found: Univariate = self.result.dist
        return found

    def contents(self, request: SummaryRequest) -> Contents:
        found: Contents = self.result._contents(request)
        return found

    @property
    def fleet(self) -> LifeData | None:
        """With batches, its own units share those that were seen, so they lack the life of a new one."""
        return self.own_data if self.source._asked().batch is None else None

    def cautions(self, request: SummaryRequest) -> list[Note]:
        from pywb._fitting.summary import doubts

        notes = [
            *self.source._notes(),
            *(doubts(self.source, request) if self.stress is None and self.data else ()),
        ]
        return [note for note in notes if note.is_caution]

    def method(self, request: SummaryRequest, quantity: str) -> str:
        return str(self.source._method(request, quantity))

    def _fit(self, request: SummaryRequest) -> Any:
        return self.source._for(request)

    def estimate(self, quantity: str, at: ArrayLike, request: SummaryRequest) -> Estimate:
        how: Any = request.level, self.method(request, quantity), request.side
        wanted, name, labels, shape = life_request(quantity, at, how, self.stresses, request.given)
        options: Resampling = {"rng": request.rng, "workers": request.workers}
        return find_limits(self._fit(request), wanted, options, name, labels, shape)

    def evidence(self) -> Hashable:
        """A copy of a fit, or a group's fit that was asked for twice, is still the same fit."""
        return self.model, self.source.loglik, tuple(self.source._record["values"])

    def _core_source(self) -> _core.Source:
        return _core.Source(self.source._core_estimates())

    def with_modes_as_found(self, request: SummaryRequest) -> Life | None:
        if self.method(request, "quantile") != "calibrated":
            return None
        fitted = _core.with_modes_as_found(self.source._core_fit())
        return None if fitted is None else ModesAsFound(self.result, HeldFit(fitted))

    def _uncertain(self, rng: Seed) -> _core.UncertainLife:
        seed = seed_of(0 if rng is None else rng)
        return _core.UncertainLife(self.source._core_fit(), list(self.stresses), seed)

    def _for_forecast(self, rng: Seed) -> _core.UncertainLife:
        seed = seed_of(0 if rng is None else rng)
        return _core.life_for_forecast(self.source._core_fit(), list(self.stresses), seed)

    def _how(self, request: SummaryRequest) -> tuple[float, _core.LimitMethod]:
        return request.level, getattr(_core.LimitMethod, self.method(request, "quantile"))

    def assess(
        self, shares: Floats, target: float, quantile: float, request: SummaryRequest
    ) -> _core.Intervals:
        fitted = self._fit(request)._core_fit()
        return _core.assess(fitted, self.stresses, shares[0].tolist(), target, quantile, *self._how(request))

    def required(
        self, modes: list[int], target: float, quantile: float, request: SummaryRequest | None
    ) -> float:
        if request is None:
            return super().required(modes, target, quantile, None)
        fitted = self._fit(request)._core_fit()
        return _core.required_with_confidence(
            fitted, self.stresses, modes, target, quantile, *self._how(request)
        )


class ModesAsFound(FittedLife):
    """The same life, as if the number of its modes had been given."""

    def __init__(self, result: Any, fit: HeldFit) -> None:
        super().__init__(result)
        self._held = fit

    def _fit(self, request: SummaryRequest) -> Any:
        return self._held

    def key(self, quantity: str, at: tuple[float, ...], request: SummaryRequest) -> tuple[Any, ...]:
        return "modes as found", *super().key(quantity, at, request)
