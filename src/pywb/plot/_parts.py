"""The failure modes of a model, or the parts of a mixture or a system."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.systems import KOutOfN, Mixture, Parallel, Series
from pywb._distributions.weibull import Weibull


class Part(NamedTuple):
    label: str
    dist: Distribution
    # Its share of a mixture.
    weight: float | None = None
    cause: str | None = None  # The label that the data give it.
    scale: float | None = None  # That of a poly-Weibull's mode.

    def hazard_in(self, whole: Distribution, ages: Floats) -> Floats:
        """Its term in the hazard of the whole."""
        if self.weight is None:
            return np.asarray(self.dist.hazard(ages))
        return np.asarray(self.weight * np.exp(self.dist.logpdf(ages) - whole.logsf(ages)))


def hazards_add(dist: Distribution) -> bool:
    return not isinstance(dist, Parallel | KOutOfN)


def parts_of(dist: Distribution, labels: Sequence[str] | None) -> list[Part]:
    """The parts, if there are several, under the user's labels where there are any."""

    def named(noun: str, index: int, count: int) -> str:
        return str(labels[index]) if labels and len(labels) == count else f"{noun} {index}"

    parts = []
    if isinstance(dist, PolyWeibull):
        for i, (shape, scale) in enumerate(zip(dist.shape, dist.scale, strict=True)):
            name = named("mode", i, len(dist.shape))
            parts.append(
                Part(
                    f"{name}, shape {shape:.3g}", Weibull(shape, scale), None, name if labels else None, scale
                )
            )
    elif isinstance(dist, Mixture):
        for i, (part, weight) in enumerate(zip(dist.parts, dist.weights, strict=True)):
            parts.append(Part(f"{named('part', i, len(dist.parts))}, {100 * weight:.3g}%", part, weight))
    elif isinstance(dist, Series | Parallel | KOutOfN):
        parts = [Part(named("part", i, len(dist.parts)), part) for i, part in enumerate(dist.parts)]
    return parts if len(parts) > 1 else []
