"""The predictive distribution of a posterior, as a pywb distribution."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._distributions.custom import Custom
from pywb._distributions.transforms import LimitedFailure, Shifted, ZeroInflated

if TYPE_CHECKING:
    from pywb.bayes._posterior import Posterior

# A share of failures at the very start that is smaller than this is only the end of a tail.
NEGLIGIBLE = 1e-12


class PredictiveHazard:
    """The cumulative hazard of those units that fail after `start`, at ages counted from there."""

    def __init__(
        self, posterior: Posterior, stresses: Sequence[float], remaining: Sequence[Sequence[float]]
    ) -> None:
        self.posterior, self.stresses, self.remaining = posterior, list(stresses), list(remaining)
        self.start = posterior._core_posterior().predictive_start(self.stresses)
        self.at_start, at_end = self.of_all_units(np.array([self.start, math.inf])).tolist()
        self.failing = -math.expm1(self.at_start - at_end)

    def of_all_units(self, ages: Floats) -> Floats:
        return self.posterior._core_posterior().predictive(self.stresses, self.remaining, ages)

    def __call__(self, t: Floats) -> Floats:
        cumulative = np.maximum(self.of_all_units(self.start + t) - self.at_start, 0)
        if self.failing == 1:
            return np.asarray(cumulative)
        return np.asarray(-np.log1p(np.maximum(np.expm1(-cumulative) / self.failing, -1)))

    def __repr__(self) -> str:
        return f"<the predictive cumulative hazard of {self.posterior.model}>"


def predictive(
    posterior: Posterior, stresses: Sequence[float], remaining: Sequence[Sequence[float]]
) -> Distribution:
    """`remaining` is empty, or has for each draw the shares of the hazard that fixes leave."""
    if posterior._problem.request.discrete:
        raise TypeError(
            "a discrete model has no predictive distribution here. Use `reliability` or `quantile`."
        )
    hazard = PredictiveHazard(posterior, stresses, remaining)
    life: Distribution = Custom(hazard)
    if hazard.failing < 1:
        life = LimitedFailure(life, hazard.failing)
    if hazard.at_start > NEGLIGIBLE:
        life = ZeroInflated(life, -math.expm1(-hazard.at_start))
    return Shifted(life, hazard.start) if hazard.start else life
