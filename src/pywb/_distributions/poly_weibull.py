"""The poly-Weibull."""

import math
import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import points
from pywb._columns import Floats, read_only
from pywb._distributions.base import Distribution
from pywb._distributions.identity import Structure


@dataclass(frozen=True, eq=False)
class MomentSeries:
    """A moment summed by its series.

    Attributes
    ----------
    value : float
    error : float
        A bound on the truncation and rounding errors together.
    terms : int
        The number of terms summed.
    partial_sums : ndarray
        The sum after each total degree of the nested series. The last is `value`.
    """

    value: float
    error: float
    terms: int
    partial_sums: Floats


class PolyWeibull(Distribution):
    """The least of independent Weibull lives, one for each failure mode.

    ``H = sum((t / scale[j])**shape[j])``. The hazard is a bathtub if one shape is below 1 and another above.
    Probabilities by mode have the modes on their last axis, in the order given.

    Parameters
    ----------
    shape, scale : array_like
        One value of each for every mode.

    Examples
    --------
    >>> import pywb
    >>> life = pywb.PolyWeibull(shape=[0.7, 82.3], scale=[61.7, 84.9])
    >>> life.crude_probability().round(3)
    array([0.712, 0.288])
    """

    shape: Floats
    scale: Floats

    def __init__(self, shape: ArrayLike, scale: ArrayLike) -> None:
        shapes, scales = self._vector("shape", shape), self._vector("scale", scale)
        if len(shapes) != len(scales):
            raise ValueError(
                f"PolyWeibull: shape has {len(shapes)} values and scale has {len(scales)}, "
                "but each mode needs one of each."
            )
        vars(self).update(shape=shapes, scale=scales)
        self._make_model()

    def _structure(self) -> Structure:
        return "PolyWeibull", len(self.shape), ()

    def _values(self) -> list[float]:
        return [*self.shape.tolist(), *self.scale.tolist()]

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        return cls(values[: len(values) // 2], values[len(values) // 2 :])

    def _as_modes(self) -> _core.Model:
        return self._model

    def series(self, k: float, tol: float = _core.series_tolerance) -> MomentSeries:
        """Sum the nested Taylor series for the moment of order `k`, to the relative error `tol`.

        Raises
        ------
        ConvergenceError
            If the terms cancel, or converge too slowly.

        Examples
        --------
        >>> import pywb
        >>> mean = pywb.PolyWeibull([0.524, 4.215, 98.152], [122.478, 92.299, 85.091]).series(1)
        >>> round(mean.value, 7), mean.error < 1e-10
        (45.7969028, True)
        """
        value, error, terms, partial_sums = _core.moment_series(self._model, k, tol)
        return MomentSeries(value, error, terms, read_only(np.array(partial_sums)))

    def crude_probability(self, start: ArrayLike = 0, end: ArrayLike = math.inf) -> Floats:
        """The chance that a unit alive at `start` fails by `end` from each mode, with all modes acting."""
        return _core.crude_probability(self._model, *np.broadcast_arrays(points(start), points(end)))

    def net_probability(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The chance that a unit alive at `start` would fail by `end` if each mode acted alone."""
        return _core.net_probability(self._model, *np.broadcast_arrays(points(start), points(end)))

    def mode_probability(self, t: ArrayLike) -> Floats:
        """The chance that a failure at age `t` is due to each mode."""
        return _core.mode_probability(self._model, points(t))

    def without(self, mode: int | Iterable[int]) -> "PolyWeibull":
        """The life that is left once the mode with this index, or each of several, is removed.

        Its crude probabilities are the partial crude probabilities.

        Examples
        --------
        >>> import pywb
        >>> pywb.PolyWeibull([0.5, 4], [120, 90]).without(0)
        PolyWeibull(shape=[4.0], scale=[90.0])
        """
        count = len(self.shape)
        kept = np.ones(count, dtype=bool)
        for index in map(operator.index, mode if isinstance(mode, Iterable) else [mode]):
            if not -count <= index < count:
                raise IndexError(f"mode is {index}, but the modes are numbered from 0 to {count - 1}.")
            kept[index] = False
        if not kept.any():
            raise ValueError("no mode would be left, and a life needs at least one.")
        return PolyWeibull(self.shape[kept], self.scale[kept])
