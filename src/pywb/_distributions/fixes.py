"""A distribution after fixes, each of which multiplies a hazard by the share that it leaves."""

import sys
from collections.abc import Sequence

from pywb import _core
from pywb._distributions.base import Distribution
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.systems import Series
from pywb._distributions.transforms import ProportionalHazards
from pywb._distributions.weibull import Exponential, Weibull


def modes_of(dist: Distribution) -> list[Distribution]:
    if isinstance(dist, PolyWeibull):
        return list(map(Weibull, dist.shape.tolist(), dist.scale.tolist()))
    return list(dist.parts) if isinstance(dist, Series) else [dist]


def improved(dist: Distribution, shares: Sequence[float]) -> Distribution:
    """There is one share, or one for each mode. The family is kept wherever it is closed under a fix."""
    if isinstance(dist, PolyWeibull | Series):
        parts = [improved(mode, [shares[j % len(shares)]]) for j, mode in enumerate(modes_of(dist))]
        scales = [part.scale for part in parts if isinstance(part, Weibull)]
        if isinstance(dist, PolyWeibull) and len(scales) == len(parts):
            return PolyWeibull(dist.shape, scales)
        return Series(parts)
    (share,) = shares
    if share == 1:
        return dist
    if isinstance(dist, Weibull | Exponential):
        mode = PolyWeibull([getattr(dist, "shape", 1)], [dist.scale])
        if (scale := _core.after_fixes(mode._model, shares).values[1]) < sys.float_info.max:
            return Weibull(dist.shape, scale, dist.loc) if isinstance(dist, Weibull) else Exponential(scale)
    if isinstance(dist, ProportionalHazards):
        return ProportionalHazards(dist.base, dist.ratio * share)
    return ProportionalHazards(dist, share)
