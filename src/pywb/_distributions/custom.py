"""A life from a cumulative hazard that the user writes."""

import functools
import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._distributions.identity import Structure

AgeFunction: TypeAlias = Callable[..., ArrayLike]
# The two functions, each parameter's name and bounds, and a serial number. A function may read variables that
# have changed since its last use, so the number keeps what was computed for one Custom from serving another.
Recipe: TypeAlias = tuple[AgeFunction, AgeFunction | None, tuple[tuple[str, float, float], ...], int]

_serial = itertools.count()


class Custom(Distribution):
    """A life with any cumulative hazard. All else is derived from that, to about 1e-9.

    Parameters
    ----------
    cumhazard : callable
        ``cumhazard(t, **params)`` takes an array of ages, and rises from 0 to infinity. It is also asked
        about extreme ages, where it may overflow. Whatever it raises reaches the caller unchanged.
    hazard : callable, optional
        Its derivative, called alike. Without it, differences are taken.
    bounds : mapping, optional
        ``(low, high)`` for each parameter that is not simply positive. The ends are excluded.
    **params : float
        The parameters, which `pywb.fit` can estimate.

    Examples
    --------
    >>> import pywb
    >>> life = pywb.Custom(lambda t, c, b: (t / b) ** c, c=2, b=100)
    >>> round(life.mean(), 4), round(float(life.hazard(50)), 8)
    (88.6227, 0.01)
    >>> round(pywb.fit(pywb.datasets.load("aarset"), life).params["c"], 3)
    0.949
    """

    def __init__(
        self,
        cumhazard: AgeFunction,
        *,
        hazard: AgeFunction | None = None,
        bounds: Mapping[str, tuple[float, float]] | None = None,
        **params: float,
    ) -> None:
        values = [self._number(name, value) for name, value in params.items()]
        if not isinstance(bounds := {} if bounds is None else bounds, Mapping):
            raise TypeError(f"Custom: bounds is {bounds!r}, but it must map names to (low, high).")
        for name in bounds.keys() - params.keys():
            raise ValueError(f"Custom: bounds has {name!r}, which is not among the parameters given.")
        for name, value in zip(params, values, strict=True):
            if name not in bounds and value <= 0:
                raise ValueError(
                    f"Custom: {name} is {value}, but a parameter is positive unless it has bounds, as in "
                    f"bounds={{{name!r}: (-math.inf, math.inf)}}."
                )
        ranges = tuple((name, *self._range(name, bounds.get(name, (0, math.inf)))) for name in params)
        derivative = None if hazard is None else _hashable("hazard", hazard)
        self._set((_hashable("cumhazard", cumhazard), derivative, ranges, next(_serial)), values)

    def _range(self, name: str, given: Any) -> tuple[float, float]:
        ends = self._vector(f"bounds[{name!r}]", given).tolist()
        if len(ends) != 2 or not ends[0] < ends[1]:
            raise ValueError(
                f"Custom: bounds[{name!r}] is {given!r}, but it must be (low, high), in that order."
            )
        return ends[0], ends[1]

    def _set(self, recipe: Recipe, values: Sequence[float]) -> None:
        params = {name: value for (name, _, _), value in zip(recipe[2], values, strict=True)}
        vars(self).update({name: value for name, value in params.items() if not hasattr(self, name)})
        vars(self).update(_recipe=recipe, _params=params)
        self._make_model()

    @property
    def params(self) -> dict[str, float]:
        """The parameters by name. Each is an attribute too, unless a method has its name."""
        return dict(vars(self)["_params"])

    def _structure(self) -> Structure:
        return self._family, vars(self)["_recipe"], ()

    def _values(self) -> list[float]:
        return list(self.params.values())

    def _arguments(self) -> dict[str, Any]:
        cumhazard, hazard, ranges, _ = vars(self)["_recipe"]
        bounds = {name: (low, high) for name, low, high in ranges if (low, high) != (0, math.inf)}
        options = {"hazard": hazard, "bounds": bounds or None}
        return {"cumhazard": cumhazard, **{k: v for k, v in options.items() if v is not None}, **self.params}

    def _key(self) -> tuple[Any, ...]:
        return vars(self)["_recipe"][:3], tuple(self._values())

    def _pickled(self) -> tuple[Any, ...]:
        return vars(self)["_recipe"], self._values()

    @classmethod
    def _restored(cls, *arguments: Any) -> Self:
        life = cls.__new__(cls)
        life._set(*arguments)
        return life

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        return cls._restored(structure[1], values)

    @staticmethod
    def _core_family(recipe: Recipe) -> _core.Family:
        cumhazard, hazard, ranges, _ = recipe
        names = [name for name, _, _ in ranges]
        return _core.custom_family(
            functools.partial(_call, "cumhazard", cumhazard, names),
            None if hazard is None else functools.partial(_call, "hazard", hazard, names),
            ranges,
            recipe,
        )


def _hashable(name: str, function: Any) -> AgeFunction:
    if not callable(function):
        raise TypeError(f"Custom: {name} is {function!r}, but it must be a function of an array of ages.")
    kept: AgeFunction = function
    try:
        hash(kept)
    except TypeError:
        return functools.partial(kept)
    return kept


def _call(name: str, function: AgeFunction, names: list[str], t: Floats, values: list[float]) -> Floats:
    # As NumPy's floats, the parameters overflow to infinity where Python's would raise.
    params = dict(zip(names, map(np.float64, values), strict=True))
    with np.errstate(all="ignore"):
        found = np.asarray(function(t, **params))
    if found.dtype.kind not in "fiu":
        raise TypeError(
            f"Custom: {name} returned values of the type {found.dtype}, but they must be real numbers."
        )
    if found.shape not in (t.shape, ()):
        raise ValueError(
            f"Custom: {name} was given {len(t)} ages, but returned an array of the shape {found.shape}."
        )
    return found if found.ndim else np.full(len(t), found)
