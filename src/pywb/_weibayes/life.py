"""The life that a Weibayes gives, and its summary."""

from __future__ import annotations

import dataclasses
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb._distributions.weibull import Weibull
from pywb._errors import FitWarning
from pywb._fitting.request import read_request
from pywb._fitting.result import Fit
from pywb._inference import summary as shared
from pywb._inference.life import Life
from pywb._summary import wording
from pywb._summary.contents import Contents, Note
from pywb._warnings import warn

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pywb._arguments import Seed
    from pywb._columns import Floats
    from pywb._inference.intervals import Estimate
    from pywb._summary.request import SummaryRequest
    from pywb._weibayes.result import Weibayes

# With no failures there is no estimate, so the lower limit at this level stands for the life.
STAND_IN_LEVEL = 0.95


class WeibayesLife(Life):
    is_known = False

    def __init__(self, result: Weibayes) -> None:
        super().__init__(result, result, "weibull", result.data)
        self.has_estimate = result.data.n_failures > 0

    @property
    def name(self) -> str:
        return "Weibayes"

    @cached_property
    def _fit(self) -> Fit:
        return Fit._fit(read_request("weibull", None, {"shape": self.source.shape}, None), self.source.data)

    def _at_limit(self, level: float) -> Weibull:
        return Weibull(*self.source._limits.lower_life(level).values)

    @property
    def dist(self) -> Any:
        if self.has_estimate:
            return self._fit.dist
        text = f"no unit failed, so the life is taken at its lower {STAND_IN_LEVEL:.0%} confidence limit."
        warn(text, FitWarning, stacklevel=1)
        return self._at_limit(STAND_IN_LEVEL)

    @property
    def description(self) -> str:
        return f"Weibayes, shape {self.source.shape:g}"

    def _core_source(self) -> _core.Source:
        return _core.Source(self._fit._core_fit() if self.has_estimate else self.source._limits)

    def _structure(self) -> object:
        return "Weibull"

    def curve(self, level: float) -> Any:
        return self.dist if self.has_estimate else self._at_limit(level)

    def mean(self) -> float | None:
        return super().mean() if self.has_estimate else None

    def as_fit(self) -> Fit:
        return self._fit

    def mode_count(self) -> int:
        return 1

    def remarks(self) -> list[Note]:
        return list(self.source._notes())

    def method(self, request: SummaryRequest, quantity: str) -> str:
        return "Weibayes"

    def estimate(self, quantity: str, at: ArrayLike, request: SummaryRequest) -> Estimate:
        if request.given is not None:
            raise ValueError("a Weibayes has limits only for new units. Leave out given.")
        found: Estimate = getattr(self.source, quantity)(at, request.level)
        return found

    def surviving(self, ages: Floats, ahead: float, request: SummaryRequest) -> Estimate:
        """With a known shape, the life at the lower limit gives the limit on every such chance."""
        value, lower = (
            1 - _core.risks_under(self._at_limit(level)._model, ages, ahead) for level in (0.5, request.level)
        )
        like = self.estimate("reliability", ages, request)
        return dataclasses.replace(like, value=value if self.has_estimate else np.nan * value, lower=lower)

    def _uncertain(self, rng: Seed) -> _core.UncertainLife:
        return (
            self._fit._as_life()._uncertain(rng)
            if self.has_estimate
            else _core.UncertainLife(self.source._limits)
        )

    def assess(
        self, shares: Floats, target: float, quantile: float, request: SummaryRequest
    ) -> _core.Intervals:
        found: _core.Intervals = self.source._limits.assess(shares.item(), target, quantile, request.level)
        return found

    def required(
        self, modes: list[int], target: float, quantile: float, request: SummaryRequest | None
    ) -> float:
        dist = self.dist if request is None else self._at_limit(request.level)
        return _core.required_effectiveness(dist._model, modes, target, quantile)

    def contents(self, request: SummaryRequest) -> Contents:
        contents, request = Contents("Weibayes analysis", data=self.data), request._replace(side="lower")
        contents.notes += self.remarks()
        shared.add_life(contents, self, request)
        contents.of_rows -= set(self.remarks())
        contents.conclusion.append(
            f"The Weibull shape was assumed to be {self.source.shape:g}, and the limits come by Weibayes "
            "from "
            f"{wording.units_text(self.source.data)}."
        )
        caption = "The share of units that have failed by each age, for the shape that was assumed."
        contents.figures.append(shared.paper_figure(self.result, request, caption))
        return contents
