"""The life after corrective actions."""

import math
import numbers
from collections.abc import Iterable, Mapping, Sized
from typing import Any, TypeAlias

import numpy as np

from pywb._distributions.base import Distribution
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.systems import Series
from pywb._distributions.transforms import ProportionalHazards
from pywb._distributions.weibull import Exponential, Weibull
from pywb._fitting import causes
from pywb._fitting.result import Fit
from pywb.accelerated._result import AcceleratedFit, LifeAtStress
from pywb.bayes._life import PosteriorLife
from pywb.growth import _posterior_fixes
from pywb.growth._effectiveness import Fixes, is_list, remaining

Life: TypeAlias = Distribution | Fit | LifeAtStress
Effectiveness: TypeAlias = Fixes | Mapping[Any, Fixes]


def dist_of(life: Any) -> Distribution:
    if isinstance(life, AcceleratedFit):
        raise TypeError(
            "an accelerated fit has a life at each stress: give fit.at(...), with the stresses in use."
        )
    dist = life.dist if isinstance(life, Fit | LifeAtStress) else life
    if not isinstance(dist, Distribution):
        raise TypeError(
            f"life has the type {type(life).__name__}, but it must be a continuous distribution or its fit."
        )
    return dist


def modes_of(dist: Distribution) -> list[Distribution]:
    if isinstance(dist, PolyWeibull):
        return list(map(Weibull, dist.shape.tolist(), dist.scale.tolist()))
    return list(dist.parts) if isinstance(dist, Series) else [dist]


def places(life: Life, mode: str | int | Iterable[str | int]) -> list[int]:
    count, found = len(modes_of(dist_of(life))), causes.indices(mode, getattr(life, "labels", None))
    for j in found:
        if isinstance(j, bool) or not isinstance(j, numbers.Integral) or not 0 <= j < count:
            raise ValueError(f"mode is {j!r}, but the modes of this life are numbered from 0 to {count - 1}.")
    return found


def shares_left(life: Life, effectiveness: Effectiveness) -> tuple[float, ...]:
    """The share of the hazard that is left: one for the whole life, or one for each of its modes."""
    count = len(modes_of(dist_of(life)))
    if isinstance(effectiveness, Mapping):
        shares = [1.0] * count
        for mode, fixes in effectiveness.items():
            for j in places(life, mode):
                shares[j] *= remaining(fixes, f"the effectiveness for mode {mode!r}")
        return tuple(shares)
    if is_list(effectiveness) and isinstance(effectiveness, Sized) and len(effectiveness) == count > 1:
        raise ValueError(
            f"effectiveness has {count} values and the life has {count} modes, so it could mean a fix to "
            "each or fixes in turn. Give a mapping: {0: 0.7, 1: 0.5} for the first, or {(0, 1): [0.7, 0.5]} "
            "for the second."
        )
    return (remaining(effectiveness),)


def improved(dist: Distribution, shares: tuple[float, ...]) -> Distribution:
    """In the same family, wherever that is closed under a fix."""
    if isinstance(dist, PolyWeibull | Series):
        modes = modes_of(dist)
        parts = [improved(mode, (shares[j % len(shares)],)) for j, mode in enumerate(modes)]
        scales = [part.scale for part in parts if isinstance(part, Weibull)]
        return (
            PolyWeibull(dist.shape, scales)
            if isinstance(dist, PolyWeibull) and len(scales) == len(parts)
            else Series(parts)
        )
    (share,) = shares
    if share == 1:
        return dist
    if isinstance(dist, Weibull | Exponential):
        with np.errstate(over="ignore"):
            scale = float(dist.scale * np.power(share, -1 / getattr(dist, "shape", 1)))
        if scale < math.inf:
            return Weibull(dist.shape, scale, dist.loc) if isinstance(dist, Weibull) else Exponential(scale)
    if isinstance(dist, ProportionalHazards):
        return ProportionalHazards(dist.base, dist.ratio * share)
    return ProportionalHazards(dist, share)


def project(life: Life | PosteriorLife, effectiveness: Effectiveness) -> Distribution:
    """The distribution of life after fixes, each of which multiplies the hazard by ``1 - effectiveness``.

    Parameters
    ----------
    life : distribution, Fit, LifeAtStress or posterior
        For limits as well, use `assess`. A posterior gives the predictive distribution, and its
        effectiveness may be a distribution too.
    effectiveness : float, sequence or mapping
        A number in [0, 1), or several for fixes made in turn. To fix single modes of a poly-Weibull or parts
        of a `Series`, map their indices or labels to those.

    Examples
    --------
    >>> import pywb
    >>> pywb.growth.project(pywb.Weibull(shape=2, scale=100), 0.75)
    Weibull(shape=2.0, scale=200.0, loc=0.0)
    >>> pywb.growth.project(pywb.PolyWeibull(shape=[1, 2], scale=[50, 100]), {0: [0.5, 0.5]})
    PolyWeibull(shape=[1.0, 2.0], scale=[200.0, 100.0])
    """
    if isinstance(life, PosteriorLife):
        return _posterior_fixes.predictive_after(life, _posterior_fixes.shares_by_draw(life, effectiveness))
    return improved(dist_of(life), shares_left(life, effectiveness))
