"""Joint models in which one shock can end several lives at once."""

import itertools
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._distributions.identity import Structure
from pywb._distributions.piecewise import Piecewise
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.systems import Mixture, Parallel, Series
from pywb._distributions.weibull import Exponential, Weibull
from pywb.multivariate._joint import Joint
from pywb.multivariate._lives import Lives

# The core's limit, which keeps a set within a word.
MAX_COMPONENTS = 16


class MarshallOlkin(Joint):
    """``S = exp(-sum over shocks of rate * max(y[i]**shape[i] for i in the shock's set))``.

    After Marshall and Olkin (1967).

    Parameters
    ----------
    shape : float or array_like
        One for all the components, as a fit has, or one for each.
    rates : mapping or array_like
        A rate for each set of components, as in ``{0: 0.1, 1: 0.2, (0, 1): 0.05}``, or one for each of
        `shocks`.
    shocks : sequence, optional
        The sets, if `rates` is a list. By default it has all of them: the single components, then the pairs,
        and so on. A fit of the class has the single components, the whole, and every set that is seen to fail
        while others last.

    Examples
    --------
    >>> import pywb
    >>> pair = pywb.multivariate.MarshallOlkin(shape=2, rates={0: 0.1, 1: 0.2, (0, 1): 0.1})
    >>> pair.shocks, round(pair.singular_mass(), 12)
    (((0,), (1,), (0, 1)), 0.25)
    """

    shape: Any
    rates: Floats
    shocks: tuple[tuple[int, ...], ...]

    def __init__(
        self,
        shape: ArrayLike,
        rates: Mapping[Any, float] | ArrayLike,
        shocks: Iterable[int | Iterable[int]] | None = None,
    ) -> None:
        if isinstance(rates, Mapping):
            if shocks is not None:
                raise TypeError(f"{self._family}: rates is a mapping, so its keys are the shocks.")
            shocks, rates = list(rates), list(rates.values())
        vars(self)["rates"] = self._vector("rates", rates)
        sets = tuple(self._all_sets() if shocks is None else map(self._shock, shocks))
        if not sets or len(sets) != len(self.rates) or len(set(sets)) < len(sets):
            raise ValueError(
                f"{self._family}: there are {len(self.rates)} rates for the shocks {list(sets)}, but each "
                "shock must come once, with one rate."
            )
        vars(self)["shocks"] = sets
        self._set({"shape": shape}) if np.ndim(shape) else self._set({}, shape=shape)

    def _all_sets(self) -> list[tuple[int, ...]]:
        d = len(self.rates).bit_length()
        if len(self.rates) != 2**d - 1:
            raise ValueError(
                f"{self._family}: rates has {len(self.rates)} values, which is not one for every set of "
                "components. Map each set to its rate, as in {0: 0.1, 1: 0.2, (0, 1): 0.05}."
            )
        return [group for size in range(1, d + 1) for group in itertools.combinations(range(d), size)]

    def _shock(self, given: Any) -> tuple[int, ...]:
        members = list(given) if isinstance(given, Iterable) else [given]
        if not members or not all(
            isinstance(i, numbers.Integral) and 0 <= int(i) < MAX_COMPONENTS for i in members
        ):
            raise ValueError(
                f"{self._family}: a shock is {given!r}, but it must be one or more components, numbered from "
                f"0 to {MAX_COMPONENTS - 1}."
            )
        return tuple(sorted(set(map(int, members))))

    def _layout(self) -> tuple[int, ...]:
        return (
            1 + max(map(max, self.shocks)),
            np.size(self.shape),
            *(sum(1 << i for i in s) for s in self.shocks),
        )

    @classmethod
    def _layout_for(cls, lives: Lives) -> tuple[int, ...]:
        d = lives.time.shape[1]
        if d > MAX_COMPONENTS:
            raise ValueError(f"{cls._family} has from 2 to {MAX_COMPONENTS} components, not {d}.")
        bits, seen = 1 << np.arange(d), {2**d - 1}
        for i in range(d):
            together = lives.event & lives.event[:, [i]] & (lives.time == lives.time[:, [i]])
            # The shock to the whole explains any tie that nothing outlasts.
            outlasted = ((lives.time >= lives.time[:, [i]]) & ~together).any(axis=1)
            seen |= {1 << i, *np.unique(together[outlasted] @ bits).tolist()}
        return d, 1, *sorted(seen - {0}, key=lambda group: (group.bit_count(), _members(group)))

    def _start(self) -> tuple[tuple[int, ...], list[float]]:
        d, _, *sets = self._layout()
        return (d, 1, *sets), [float(np.mean(self.shape)), *self.rates]

    def _values(self) -> list[float]:
        return [*np.ravel(self.shape), *self.rates]

    @classmethod
    def _named(cls, layout: tuple[int, ...], values: Sequence[float]) -> dict[str, Any]:
        shape = values[0] if layout[1] == 1 else np.array(values[: layout[1]])
        return {"shape": shape, "rates": np.array(values[layout[1] :])}

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        return cls(**cls._named(structure[1], values), shocks=map(_members, structure[1][2:]))

    def _shapes(self) -> list[float]:
        return list(np.broadcast_to(self.shape, self.dimension).tolist())

    def _marginal(self, i: int) -> Distribution:
        return _least(
            [(self._shapes()[i], rate) for rate, s in zip(self.rates, self.shocks, strict=True) if i in s]
        )

    def series(self) -> Distribution:
        """The age at the first failure."""
        shapes = self._shapes()
        # The greatest power of an age below 1 is that with the least shape.
        early, late = (
            _least(
                [(pick(shapes[i] for i in s), rate) for rate, s in zip(self.rates, self.shocks, strict=True)]
            )
            for pick in (min, max)
        )
        return early if early == late else Piecewise([early, late], [1])


def _members(bits: int) -> tuple[int, ...]:
    return tuple(i for i in range(MAX_COMPONENTS) if bits >> i & 1)


def _least(terms: list[tuple[float, float]]) -> Distribution:
    """The life whose cumulative hazard is the sum of ``rate * t**shape`` over these pairs."""
    shapes = sorted({shape for shape, rate in terms if rate})
    scales = [np.power(math.fsum(r for s, r in terms if s == shape), -1 / shape) for shape in shapes]
    return Weibull(shapes[0], scales[0]) if len(shapes) == 1 else PolyWeibull(shapes, scales)


class Lee(Joint):
    """``S = exp(-rates[0] * z[0] - rates[1] * z[1] - rates[2] * max(z))``, where ``z = (y / scale)**shape``.

    After Lee (1979), whose d is 1 / scale. It is not fitted, since the line on which its lives end together
    moves with the scales. Divide each component's times by its scale, and fit `MarshallOlkin`.

    Examples
    --------
    >>> import pywb
    >>> pair = pywb.multivariate.Lee(shape=2, scale=[0.5, 1], rates=[0.3, 0.4, 0.2])
    >>> round(float(pair.sf([0.6, 1.1])), 6)
    0.299992
    """

    shape: float
    scale: Floats
    rates: Floats

    def __init__(self, shape: float, scale: ArrayLike, rates: ArrayLike) -> None:
        vars(self)["rates"] = self._vector("rates", rates)
        if len(self.rates) != 3:
            raise ValueError(
                f"{self._family}: rates has {len(self.rates)} values, but it needs one for each component's "
                "own shock, and one for the shock to both."
            )
        self._set({"scale": scale}, shape=shape)

    def _layout(self) -> tuple[int, ...]:
        return (2,)

    @classmethod
    def _named(cls, layout: tuple[int, ...], values: Sequence[float]) -> dict[str, Any]:
        return {"shape": values[0], "scale": np.array(values[1:3]), "rates": np.array(values[3:])}

    def _marginal(self, i: int) -> Distribution:
        return Weibull(self.shape, self.scale[i] * (self.rates[i] + self.rates[2]) ** (-1 / self.shape))

    def series(self) -> Distribution:
        """The age at the first failure."""
        least = self.scale.min()
        rate = self.rates @ (least / np.r_[self.scale, least]) ** self.shape
        return Weibull(self.shape, least * rate ** (-1 / self.shape))


class CommonShock(Joint):
    """Each life is the lesser of its own Weibull life and one Weibull shock that all share (Lu 1989).

    Examples
    --------
    >>> import pywb
    >>> pair = pywb.multivariate.CommonShock([2, 3], [10, 20], shock_shape=1, shock_scale=50)
    >>> pair.marginal(0)
    PolyWeibull(shape=[2.0, 1.0], scale=[10.0, 50.0])
    """

    shape: Floats
    scale: Floats
    shock_shape: float
    shock_scale: float

    def __init__(self, shape: ArrayLike, scale: ArrayLike, shock_shape: float, shock_scale: float) -> None:
        self._set({"shape": shape, "scale": scale}, shock_shape=shock_shape, shock_scale=shock_scale)

    def _marginal(self, i: int) -> Distribution:
        return PolyWeibull([self.shape[i], self.shock_shape], [self.scale[i], self.shock_scale])

    def series(self) -> Distribution:
        """The age at the first failure."""
        return PolyWeibull([*self.shape, self.shock_shape], [*self.scale, self.shock_scale])

    def parallel(self) -> Distribution:
        """The age at the last failure."""
        own = Parallel(list(map(Weibull, self.shape.tolist(), self.scale.tolist())))
        return Series([own, Weibull(self.shock_shape, self.shock_scale)])


class PatraDey(Joint):
    """Each life is the lesser of its own mixture of Weibulls and one exponential shock (Patra and Dey 1999).

    `shape`, `scale` and `weights` have a list for each component, with a value for each part of its mixture.
    `rate` is the shock's. A fit of the class has two parts in each.

    Examples
    --------
    >>> import pywb
    >>> pair = pywb.multivariate.PatraDey([[1, 4], [2]], [[5, 50], [30]], [[0.2, 0.8], [1]], rate=0.01)
    >>> round(float(pair.sf([10, 10])), 4)
    0.6686
    """

    shape: tuple[Floats, ...]
    scale: tuple[Floats, ...]
    weights: tuple[Floats, ...]
    rate: float

    def __init__(
        self,
        shape: Iterable[ArrayLike],
        scale: Iterable[ArrayLike],
        weights: Iterable[ArrayLike],
        rate: float,
    ) -> None:
        for name, rows in (("shape", shape), ("scale", scale), ("weights", weights)):
            if not isinstance(rows, Iterable):
                raise TypeError(
                    f"{self._family}: {name} is {rows!r}, but it needs a list for each component."
                )
            vars(self)[name] = tuple(self._vector(f"{name}[{i}]", row) for i, row in enumerate(rows))
            lengths = tuple(map(len, vars(self)[name]))
            if lengths != self._layout()[1:] or 0 in lengths:
                raise ValueError(
                    f"{self._family}: the lists of {name} have the lengths {lengths}, but each component "
                    "needs a shape, a scale and a weight for each of one or more parts."
                )
        self._set({}, rate=rate)

    def _layout(self) -> tuple[int, ...]:
        return len(self.shape), *map(len, self.shape)

    @classmethod
    def _layout_for(cls, lives: Lives) -> tuple[int, ...]:
        return lives.time.shape[1], *[2] * lives.time.shape[1]

    def _values(self) -> list[float]:
        return [*itertools.chain(*self.shape, *self.scale, *self.weights), self.rate]

    @classmethod
    def _named(cls, layout: tuple[int, ...], values: Sequence[float]) -> dict[str, Any]:
        rows = (tuple(np.split(row, np.cumsum(layout[1:-1]))) for row in np.reshape(values[:-1], (3, -1)))
        return dict(zip(cls._fields, [*rows, values[-1]], strict=True))

    def _own(self) -> list[Distribution]:
        return [
            Mixture(list(map(Weibull, shape.tolist(), scale.tolist())), weights)
            for shape, scale, weights in zip(self.shape, self.scale, self.weights, strict=True)
        ]

    def _shocked(self, parts: list[Distribution]) -> Distribution:
        parts = [*parts, Exponential(1 / self.rate)] if self.rate else parts
        return parts[0] if len(parts) == 1 else Series(parts)

    def _marginal(self, i: int) -> Distribution:
        return self._shocked([self._own()[i]])

    def series(self) -> Distribution:
        """The age at the first failure."""
        return self._shocked(self._own())

    def parallel(self) -> Distribution:
        """The age at the last failure."""
        return self._shocked([Parallel(self._own())])
