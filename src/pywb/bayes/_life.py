"""What a posterior says about one life."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Side, checked_level
from pywb._distributions.base import Distribution
from pywb._inference.intervals import Estimate, estimate_of, warn_of
from pywb._inference.life import CREDIBLE
from pywb._inference.limits import life_request
from pywb._inference.replicate_tasks import LimitRequest
from pywb._summary.contents import Contents
from pywb._summary.request import SummaryRequest
from pywb._summary.result import LifeResult
from pywb.accelerated._experiment import setting_text
from pywb.bayes._predictive import predictive
from pywb.bayes._sampled import SampledLife
from pywb.bayes._summary import posterior_contents

if TYPE_CHECKING:
    from pywb.bayes._posterior import Posterior


def credible(
    found: _core.Intervals, request: LimitRequest, name: str, labels: dict[str, Any], shape: tuple[int, ...]
) -> Estimate:
    """The warning points at the caller of the public method, which must be two calls above this."""
    warn_of(found, stacklevel=4)
    return estimate_of(found, (request.level, CREDIBLE, request.side), name, labels, shape)


class PosteriorLife(LifeResult):
    """One life that rests on a posterior. Each value is a posterior median, between equal-tailed limits."""

    __slots__ = ()

    def _basis(self) -> tuple[Posterior, Sequence[float]]:
        """The posterior, and the stresses if it is that of a regression."""
        raise NotImplementedError

    def _as_life(self) -> SampledLife:
        return SampledLife(self)

    def _limits(
        self, name: str, at: ArrayLike, level: float, side: Side, given: ArrayLike | None = None
    ) -> Estimate:
        posterior, stresses = self._basis()
        level = checked_level(level, "wald", side)
        request, heading, labels, shape = life_request(name, at, (level, "wald", side), stresses, given)
        return credible(
            posterior._core_posterior().intervals(request.for_core()), request, heading, labels, shape
        )

    def quantile(
        self, p: ArrayLike, level: float = 0.95, *, side: Side = "both", given: float | None = None
    ) -> Estimate:
        """The age by which the share `p` has failed, or the remaining life of units aged `given`."""
        return self._limits("quantile", p, level, side, given)

    def reliability(
        self, t: ArrayLike, level: float = 0.95, *, side: Side = "both", given: ArrayLike | None = None
    ) -> Estimate:
        """The chance of surviving beyond age `t`, for a new unit or for one aged `given`."""
        return self._limits("reliability", t, level, side, given)

    def hazard(self, t: ArrayLike, level: float = 0.95, *, side: Side = "both") -> Estimate:
        """The failure rate at age `t`."""
        return self._limits("hazard", t, level, side)

    def mean(self, level: float = 0.95, *, side: Side = "both", given: float | None = None) -> Estimate:
        """The mean life, or the mean remaining life of a unit aged `given`."""
        return self._limits("mean", 0, level, side, given)

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The cause that each mode stands for, under ``"competing-risks"``."""
        return self._basis()[0]._problem.labels

    @property
    def dist(self) -> Distribution:
        """The predictive distribution: the life of a new unit, with the uncertainty of the fit included.

        Its reliability is the mean of those of the draws. It is a `pywb.Custom`, and a quantile or a
        mean of it can take a second.
        """
        return predictive(*self._basis(), ())

    def _of_each_draw(self, share: float) -> Any:
        """A quantile of the life under each draw."""
        posterior, stresses = self._basis()
        request = LimitRequest("quantile", np.array([share]), 0.5, "wald", "both", tuple(stresses))
        return posterior._core_posterior().values(request.for_core())


class PosteriorAtStress(PosteriorLife):
    """The life at one setting of the stresses, from `Posterior.at`.

    Examples
    --------
    >>> import pywb
    >>> post = pywb.bayes.fit(pywb.datasets.load("insulating_fluid"), laws={"kv": "power"}, rng=1)
    >>> 20 < post.at(kv=20).quantile(0.01, side="lower").lower < 100
    True
    """

    __slots__ = ("_coded", "_posterior", "_stress")
    _coded: list[float]
    _posterior: Posterior
    _stress: dict[str, Any]

    def __init__(self) -> None:
        raise TypeError("a PosteriorAtStress comes from Posterior.at.")

    @classmethod
    def _of(cls, posterior: Posterior, stress: dict[str, Any], coded: list[float]) -> Self:
        life = cls.__new__(cls)
        life._posterior, life._stress, life._coded = posterior, stress, coded
        return life

    @property
    def stress(self) -> dict[str, Any]:
        """The stresses."""
        return dict(self._stress)

    def _basis(self) -> tuple[Posterior, Sequence[float]]:
        return self._posterior, self._coded

    def _contents(self, request: SummaryRequest) -> Contents:
        return posterior_contents(self._posterior, request, self)

    def __repr__(self) -> str:
        return f"<PosteriorAtStress: {self._posterior.model} at {setting_text(self._stress)}>"
