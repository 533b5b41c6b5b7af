"""Two components, of which the survivor carries more once the other has failed."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.weibull import Weibull
from pywb.multivariate._joint import Joint
from pywb.multivariate._lives import Lives


class _Pair(Joint):
    def _layout(self) -> tuple[int, ...]:
        return (2,)

    @classmethod
    def _layout_for(cls, lives: Lives) -> tuple[int, ...]:
        return (2,)


class Freund(_Pair):
    """Two Weibull lives. When one ends, the other starts afresh with its `shape_after` and `scale_after`.

    After Freund (1961).

    Examples
    --------
    >>> import pywb
    >>> pair = pywb.multivariate.Freund([1, 1], [10, 10], shape_after=[1, 1], scale_after=[4, 4])
    >>> round(pair.parallel().mean(), 6)
    9.0
    """

    shape: Floats
    scale: Floats
    shape_after: Floats
    scale_after: Floats

    def __init__(
        self, shape: ArrayLike, scale: ArrayLike, shape_after: ArrayLike, scale_after: ArrayLike
    ) -> None:
        self._set({"shape": shape, "scale": scale, "shape_after": shape_after, "scale_after": scale_after})

    @classmethod
    def _named(cls, layout: tuple[int, ...], values: Sequence[float]) -> dict[str, Any]:
        return dict(zip(cls._fields, np.reshape(values, (4, 2)), strict=True))

    def series(self) -> Distribution:
        """The age at the first failure."""
        return PolyWeibull(self.shape, self.scale)


class SpurrierWeier(_Pair):
    """Two equal Weibull lives. When one ends, the other keeps its age and ages `theta` times as fast.

    After Spurrier and Weier (1981).

    Examples
    --------
    >>> import pywb
    >>> pywb.multivariate.SpurrierWeier(shape=1, scale=10, theta=3).series()
    Weibull(shape=1.0, scale=5.0, loc=0.0)
    """

    shape: float
    scale: float
    theta: float

    @classmethod
    def _named(cls, layout: tuple[int, ...], values: Sequence[float]) -> dict[str, Any]:
        return dict(zip(cls._fields, values, strict=True))

    def series(self) -> Distribution:
        """The age at the first failure."""
        return Weibull(self.shape, self.scale * 2 ** (-1 / self.shape))
