"""Fixes to a life that rests on a posterior, whose effectiveness may itself be uncertain."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pywb import _core
from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._fitting import causes
from pywb._fitting.result import Fit
from pywb.accelerated._result import LifeAtStress
from pywb.bayes._fit import sampled
from pywb.bayes._life import PosteriorAtStress, PosteriorLife
from pywb.bayes._predictive import predictive
from pywb.bayes._subject import Subject
from pywb.growth._effectiveness import is_list, remaining

# Enough for the confidence in a requirement to have a standard error of about 0.2% near 95%.
DRAWS_FOR_A_FIT = 20_000


def _fixes_in(given: Any) -> list[Any]:
    return list(given) if is_list(given) else [given]


def is_uncertain(effectiveness: Any) -> bool:
    """Whether any fix is given as a distribution."""
    groups = effectiveness.values() if isinstance(effectiveness, Mapping) else [effectiveness]
    return any(
        hasattr(fix, "ppf")
        for fixes in groups
        if isinstance(fixes, list | tuple) or hasattr(fixes, "ppf")
        for fix in _fixes_in(fixes)
    )


def posterior_of(life: Fit | LifeAtStress) -> PosteriorLife:
    """The same model and data under the default priors, from a fixed seed."""
    if isinstance(life, Fit):
        return sampled(Subject(life._request, life.data), None, [], DRAWS_FOR_A_FIT, 0, 0, False, [])
    test = life._fit._test
    posterior = sampled(Subject(test.setup, test.data), None, [], DRAWS_FOR_A_FIT, 0, 0, False, [])
    return PosteriorAtStress._of(posterior, life.stress, life._coded)


def _mode_count(life: PosteriorLife) -> int:
    """How many modes can be fixed one by one. It is 0 if their number varies."""
    posterior = life._basis()[0]
    if life.labels:
        return len(life.labels)
    request, counts = posterior._subject.request, posterior._counts()
    if request.structure[0] != "PolyWeibull":
        return 1
    return 0 if len(counts) > 1 else counts[0] if counts else request.modes


def _left(fixes: Any, name: str, size: int, random: np.random.Generator) -> Floats:
    """For each draw, the share of the hazard that these fixes leave."""
    listed = _fixes_in(fixes)
    left = np.full(
        size,
        remaining(
            [fix for fix in listed if not hasattr(fix, "ppf")] if is_uncertain(listed) else fixes, name
        ),
    )
    for fix in (fix for fix in listed if hasattr(fix, "ppf")):
        # Evenly spread quantiles in a random order have less error than random draws.
        shares = np.asarray(fix.ppf((random.permutation(size) + 0.5) / size), np.float64)
        if not (shares.min() >= 0 and shares.max() <= 1):
            raise ValueError(
                f"{name} is a distribution that reaches from {shares.min():.3g} to {shares.max():.3g}, but "
                "an effectiveness is between 0 and 1. Cut it to that range, as in pywb.Truncated(dist, 0, 1)."
            )
        left *= np.maximum(1 - shares, np.finfo(float).eps)
    return left


def shares_by_draw(life: PosteriorLife, effectiveness: Any) -> Floats:
    """The share of the hazard that is left: a row for each draw, with one column or one for each mode."""
    size, count, random = len(life._basis()[0]._table), _mode_count(life), np.random.default_rng(0)
    if not isinstance(effectiveness, Mapping):
        if isinstance(effectiveness, list | tuple) and len(effectiveness) == count > 1:
            raise ValueError(
                f"effectiveness has {count} values and the life has {count} modes, so it could mean a fix to "
                "each or fixes in turn. Give a mapping from the modes to their fixes."
            )
        return _left(effectiveness, "effectiveness", size, random)[:, None]
    if not count:
        raise ValueError("the number of modes varies here, so a fix cannot name one. Give modes= to the fit.")
    shares = np.ones((size, count))
    for mode, fixes in effectiveness.items():
        places = causes.indices(mode, life.labels)
        if not all(isinstance(j, int | np.integer) and 0 <= j < count for j in places):
            raise ValueError(
                f"mode is {mode!r}, but the modes of this life are numbered from 0 to {count - 1}."
            )
        shares[:, places] *= _left(fixes, f"the effectiveness for mode {mode!r}", size, random)[:, None]
    return shares


def predictive_after(life: PosteriorLife, shares: Floats) -> Distribution:
    return predictive(*life._basis(), shares.tolist())


def limits_after(
    life: PosteriorLife, shares: Floats, target: float, quantile: float, level: float
) -> _core.Intervals:
    posterior, stresses = life._basis()
    return posterior._core_posterior().assess(list(stresses), shares.tolist(), target, quantile, level)
