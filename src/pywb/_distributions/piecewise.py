"""A life whose hazard changes its law at given ages."""

import math
from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._distributions.composition import OfParts, checked_parts, split
from pywb._distributions.identity import Structure
from pywb._distributions.weibull import Weibull


class Piecewise(OfParts):
    """After one knot and up to the next, the hazard is that of one part, at the unit's own age.

    The distribution function is always continuous. A fit takes the knots as known.

    Examples
    --------
    >>> import pywb
    >>> life = pywb.Piecewise([pywb.Exponential(10), pywb.Weibull(2, 20)], knots=[5])
    >>> life.hazard([1, 10]).round(4).tolist(), round(float(life.cumhazard(10)), 4)
    ([0.1, 0.05], 0.6875)
    """

    parts: Sequence[Distribution]
    knots: Floats

    def __init__(self, parts: Sequence[Distribution], knots: ArrayLike) -> None:
        vars(self).update(parts=checked_parts("Piecewise", parts), knots=self._vector("knots", knots))
        if self.parts:
            _check_lengths("parts", len(self.parts), len(self.knots))
        self._make_model()

    def _values(self) -> list[float]:
        return [*super()._values(), *self.knots.tolist()]

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        return cls(*split(structure, values))

    @classmethod
    def join_cdf(cls, shape: ArrayLike, scale: ArrayLike, knots: ArrayLike) -> Self:
        """Weibull pieces whose own distribution functions meet at the knots.

        Given a scale for each piece, it solves for each later `loc`. Given only the first scale, it solves
        for the later scales, which makes straight lines that meet on Weibull paper.

        Examples
        --------
        >>> import pywb
        >>> pywb.Piecewise.join_cdf(shape=[0.5, 2], scale=[4, 10], knots=[4]).parts[1]
        Weibull(shape=2.0, scale=10.0, loc=-6.0)
        >>> pywb.Piecewise.join_cdf(shape=[0.5, 2], scale=4, knots=[4]).parts[1]
        Weibull(shape=2.0, scale=4.0, loc=0.0)
        """
        return cls._joined(shape, scale, knots, smooth=False)

    @classmethod
    def join_pdf(cls, shape: ArrayLike, scale: float, knots: ArrayLike) -> Self:
        """Weibull pieces that meet in distribution function and density, so the hazard has no jumps.

        `scale` is that of the first piece. Each later scale and `loc` is solved for.

        Examples
        --------
        >>> import pywb
        >>> pywb.Piecewise.join_pdf(shape=[1, 2], scale=4, knots=[4]).parts[1]
        Weibull(shape=2.0, scale=8.0, loc=-4.0)
        """
        if np.size(scale) != 1:
            raise ValueError(
                "Piecewise: scale must be one number, that of the first piece. The rest are solved for."
            )
        return cls._joined(shape, scale, knots, smooth=True)

    @classmethod
    def _joined(cls, shape: ArrayLike, scale: ArrayLike, knots: ArrayLike, smooth: bool) -> Self:
        given = {"shape": shape, "scale": scale, "knots": knots}
        shapes, scales, ages = (
            cls.__new__(cls)._vector(name, values).tolist() for name, values in given.items()
        )
        _check_lengths("shape", len(shapes), len(ages))
        if len(scales) not in (1, len(shapes)):
            raise ValueError(f"Piecewise: scale has {len(scales)} values, but it needs 1 or {len(shapes)}.")
        # Checks every value, before any is used.
        plain = cls([Weibull(power, scales[i % len(scales)]) for i, power in enumerate(shapes)], ages)
        parts = [Weibull(shapes[0], scales[0])]
        for i, knot in enumerate(plain.knots.tolist(), 1):
            last = parts[-1]
            with np.errstate(over="ignore"):
                reduced = float(np.power((knot - last.loc) / last.scale, last.shape / shapes[i]))
            if not 0 < reduced < math.inf:
                raise ValueError(
                    f"Piecewise: knots[{i - 1}] is {knot}, which is too far into a tail to join pieces."
                )
            if smooth:
                age = (knot - last.loc) * shapes[i] / last.shape
            else:
                age = knot if len(scales) == 1 else scales[i] * reduced
            parts.append(Weibull(shapes[i], age / reduced if len(scales) == 1 else scales[i], knot - age))
        return cls(parts, ages)


def _check_lengths(name: str, pieces: int, knots: int) -> None:
    if knots != pieces - 1:
        raise ValueError(
            f"Piecewise: {name} has {pieces} items and knots has {knots}, but there must be one knot between "
            "each two pieces."
        )
