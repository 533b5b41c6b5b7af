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


class PowerFreund(Joint):
    """Freund's exponential pair on the clocks ``y[i]**shape[i]``. The survivor keeps its age.

    Parameters
    ----------
    shape : float or array_like
        One for both components, as a fit has, or one for each.
    rates, rates_after : array_like
        Each component's rate of failure on its clock: while both work, and once the other has failed.

    Examples
    --------
    >>> import pywb
    >>> pair = pywb.multivariate.PowerFreund([1.5, 2], rates=[1, 0.5], rates_after=[2, 1.5])
    >>> round(float(pair.pdf([0.6, 1.1])), 6)
    0.624362
    """

    shape: Any
    rates: Floats
    rates_after: Floats

    def __init__(self, shape: ArrayLike, rates: ArrayLike, rates_after: ArrayLike) -> None:
        vectors = {"rates": rates, "rates_after": rates_after}
        self._set({"shape": shape, **vectors}) if np.ndim(shape) else self._set(vectors, shape=shape)

    def _layout(self) -> tuple[int, ...]:
        return 2, 1 + min(np.ndim(self.shape), 1)

    @classmethod
    def _layout_for(cls, lives: Lives) -> tuple[int, ...]:
        return 2, 1

    def _start(self) -> tuple[tuple[int, ...], list[float]]:
        return (2, 1), [float(np.mean(self.shape)), *self.rates, *self.rates_after]

    @classmethod
    def _named(cls, layout: tuple[int, ...], values: Sequence[float]) -> dict[str, Any]:
        shape = values[0] if layout[1] == 1 else np.array(values[:2])
        return {"shape": shape, "rates": np.array(values[-4:-2]), "rates_after": np.array(values[-2:])}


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
