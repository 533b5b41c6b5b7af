"""The life by the best of several models, with limits that allow for having chosen it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pywb import _core
from pywb._fitting.life import FittedLife
from pywb._inference.intervals import Estimate, estimate_of, warn_of
from pywb._inference.limits import core_limits, life_request

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pywb._comparison.result import Comparison
    from pywb._summary.request import SummaryRequest


class ChosenLife(FittedLife):
    def __init__(self, ranked: Comparison) -> None:
        super().__init__(ranked.best)
        places = _core.supported_fits([fit._core_fit() for fit in ranked.fits])
        self.supported = [ranked.fits[k] for k in places]

    def estimate(self, quantity: str, at: ArrayLike, request: SummaryRequest) -> Estimate:
        how: Any = request.level, self.method(request, quantity), request.side
        wanted, name, labels, shape = life_request(quantity, at, how, (), request.given)
        own = [
            core_limits(
                fit._for(request),
                wanted._replace(method=fit._method(request, quantity)),
                {"rng": request.rng, "workers": request.workers},
            )
            for fit in self.supported
        ]
        found = _core.widest_intervals(own, [fit.model for fit in self.supported])
        warn_of(found, stacklevel=3)
        return estimate_of(found, how, name, labels, shape)

    def key(self, quantity: str, at: tuple[float, ...], request: SummaryRequest) -> tuple[Any, ...]:
        own = super().key(quantity, at, request)
        return own if len(self.supported) == 1 else ("any model", *own)

    def with_modes_as_found(self, request: SummaryRequest) -> None:
        return None
