"""The life that a posterior gives."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from pywb import _core
from pywb._errors import FitWarning
from pywb._inference.life import CREDIBLE, Life
from pywb._text import model_name
from pywb._warnings import silenced
from pywb.bayes._predictive import predictive

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pywb._arguments import Seed
    from pywb._columns import Floats
    from pywb._data import LifeData
    from pywb._distributions.base import Distribution
    from pywb._inference.intervals import Estimate
    from pywb._summary.contents import Contents
    from pywb._summary.request import SummaryRequest


class MedianCurve:
    """A posterior's median reliability at each age, which is what its tables give."""

    def __init__(self, result: Any) -> None:
        self._result = result

    def sf(self, ages: Any) -> Any:
        with silenced(FitWarning):
            return self._result.reliability(ages, 0.5).value

    def cdf(self, ages: Any) -> Any:
        return 1 - self.sf(ages)

    def ppf(self, shares: Any) -> Any:
        with silenced(FitWarning):
            return self._result.quantile(shares, 0.5).value

    def support(self) -> tuple[float, float]:
        return (0.0 if self.sf(0.0) == 1 else -math.inf), math.inf


class SampledLife(Life):
    is_known = False

    def __init__(self, result: Any) -> None:
        posterior, self.stresses = result._basis()
        super().__init__(result, posterior, posterior.model, posterior.data)
        self.stress, self.labels, self.draws = (
            getattr(result, "stress", None),
            result.labels,
            len(posterior._table),
        )

    @property
    def name(self) -> str:
        return "posterior median"

    @property
    def dist(self) -> Distribution:
        return predictive(self.source, self.stresses, ())

    @property
    def description(self) -> str:
        return f"posterior of the {model_name(self.model)}"

    def _core_source(self) -> _core.Source:
        return _core.Source(self.source._core_posterior())

    def _structure(self) -> object:
        return self.source._problem.request.structure

    @property
    def fleet(self) -> LifeData | None:
        return self.own_data if self.source._problem.request.batch is None else None

    def curve(self, level: float) -> MedianCurve:
        return MedianCurve(self.result)

    def mean(self) -> None:
        return None

    def contents(self, request: SummaryRequest) -> Contents:
        found: Contents = self.result._contents(request)
        return found

    def method(self, request: SummaryRequest, quantity: str) -> str:
        return CREDIBLE

    def key(self, quantity: str, at: tuple[float, ...], request: SummaryRequest) -> tuple[Any, ...]:
        return super().key(quantity, at, request._replace(method=None))

    def estimate(self, quantity: str, at: ArrayLike, request: SummaryRequest) -> Estimate:
        found: Estimate = self.result._limits(quantity, at, request.level, request.side, request.given)
        return found

    def _uncertain(self, rng: Seed) -> _core.UncertainLife:
        return _core.UncertainLife(self.source._core_posterior(), list(self.stresses))

    def central(self) -> _core.Model:
        return self._uncertain(None).central()

    def mode_count(self) -> int:
        request, counts = self.source._problem.request, self.source._counts()
        if self.labels or request.structure[0] != "PolyWeibull":
            return len(self.labels or [0])
        return 0 if len(counts) > 1 else int(counts[0] if counts else request.modes)

    def after(self, shares: Floats) -> Distribution:
        return predictive(self.source, self.stresses, shares.tolist())

    def assess(
        self, shares: Floats, target: float, quantile: float, request: SummaryRequest
    ) -> _core.Intervals:
        posterior: _core.Posterior = self.source._core_posterior()
        return posterior.assess(list(self.stresses), shares.tolist(), target, quantile, request.level)

    def required(
        self, modes: list[int], target: float, quantile: float, request: SummaryRequest | None
    ) -> float:
        """Without a request it is the posterior median."""
        return self._uncertain(None).required_effectiveness(
            modes, target, quantile, request.level if request else 0.5
        )
