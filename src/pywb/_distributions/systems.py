"""Compositions of several distributions: systems and mixtures."""

import operator
from collections.abc import Sequence

from numpy.typing import ArrayLike

from pywb import _core
from pywb._columns import Floats
from pywb._data import DataLike, as_life_data
from pywb._distributions.base import Distribution
from pywb._distributions.composition import OfParts, checked_parts
from pywb._distributions.identity import Structure


class Series(OfParts):
    """A system that works while all of its independent parts do.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Series([pywb.Exponential(30), pywb.Exponential(60)]).mean(), 9)
    20.0
    """

    parts: Sequence[Distribution]


class Parallel(OfParts):
    """A system that works while any of its independent parts does.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Parallel([pywb.Exponential(30), pywb.Exponential(60)]).mean(), 9)
    70.0
    """

    parts: Sequence[Distribution]


class Sum(OfParts):
    """The sum of independent lives, as when spares wait in cold standby. It is accurate to 1e-8.

    The convolution is tabulated as it is needed, so the first call is the slowest.

    Examples
    --------
    >>> import pywb
    >>> spares = pywb.Sum([pywb.Weibull(0.7, 100)] * 3)
    >>> round(float(spares.sf(100)), 6), round(spares.mean(), 2)
    (0.864708, 379.75)
    """

    parts: Sequence[Distribution]


class KOutOfN(OfParts):
    """A system that works while at least `k` of its independent parts do.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.KOutOfN(2, [pywb.Exponential(60)] * 3).mean(), 9)
    50.0
    """

    k: int
    parts: Sequence[Distribution]

    def __post_init__(self) -> None:
        parts = checked_parts("KOutOfN", self.parts)
        if isinstance(self.k, bool) or not hasattr(self.k, "__index__") or not 1 <= self.k <= len(parts):
            raise ValueError(
                f"KOutOfN: k is {self.k!r}, but it must be a whole number in [1, {len(parts)}], "
                "the number of parts."
            )
        vars(self).update(k=operator.index(self.k), parts=parts)
        self._make_model()


def diagram_of(structure: str) -> _core.Diagram:
    if not isinstance(structure, str):
        raise TypeError(
            f'structure has the type {type(structure).__name__}, but it must be text, such as "a and b".'
        )
    return _core.Diagram(structure.encode(errors="replace").decode())


class BlockDiagram(OfParts):
    """The life of a `pywb.System`. It has a part for each name in the structure, in their order."""

    structure: str
    parts: Sequence[Distribution]

    def _structure(self) -> Structure:
        return self._family, str(self.structure), tuple(part._structure() for part in self.parts)


class Mixture(OfParts):
    """A population of several kinds of unit: ``S = sum(weights[i] * parts[i].sf)``.

    Parameters
    ----------
    parts : list of distributions
    weights : array_like
        Positive, one for each part, and summing to 1.

    Examples
    --------
    >>> import pywb
    >>> lives = pywb.Mixture([pywb.Weibull(1, 10), pywb.Weibull(4, 100)], [0.2, 0.8])
    >>> lives.membership([5, 40]).round(3).tolist()
    [[1.0, 0.0], [0.155, 0.845]]
    """

    parts: Sequence[Distribution]
    weights: Floats

    def __init__(self, parts: Sequence[Distribution], weights: ArrayLike) -> None:
        vars(self).update(parts=checked_parts("Mixture", parts), weights=self._vector("weights", weights))
        if len(self.parts) != len(self.weights):
            raise ValueError(
                f"Mixture: parts has {len(self.parts)} items and weights has {len(self.weights)}, "
                "but each part needs one weight."
            )
        self._make_model()

    def _values(self) -> list[float]:
        return [*super()._values(), *self.weights.tolist()]

    def membership(self, data: DataLike) -> Floats:
        """For each row of the data, the probability that its units belong to each part.

        Raises
        ------
        DataError
            If no part can have produced a row.
        """
        return _core.membership(self._model, as_life_data(data)._rows)
