"""Checks of the arguments that many functions share."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, Literal, Protocol, TypeAlias, cast, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pywb._columns import Floats, has_masked

# A float for a scalar argument, and otherwise an array of the argument's shape.
Values: TypeAlias = float | Floats
Several: TypeAlias = Sequence[Any] | NDArray[Any]
Method: TypeAlias = Literal["wald", "profile", "bootstrap", "calibrated"]
Side: TypeAlias = Literal["both", "lower", "upper"]
Seed: TypeAlias = "np.random.Generator | np.random.SeedSequence | int | None"


class OfAge(Protocol):
    @overload
    def __call__(self, t: float) -> float: ...
    @overload
    def __call__(self, t: Several) -> Floats: ...
    @overload
    def __call__(self, t: ArrayLike) -> Values: ...


class OfShare(Protocol):
    @overload
    def __call__(self, p: float) -> float: ...
    @overload
    def __call__(self, p: Several) -> Floats: ...
    @overload
    def __call__(self, p: ArrayLike) -> Values: ...


def of_age(method: Callable[[Any, ArrayLike], Values]) -> OfAge:
    """Tell a type checker that the method gives a float for one age, and an array for several."""
    return cast(OfAge, method)


def of_share(method: Callable[[Any, ArrayLike], Values]) -> OfShare:
    """Tell a type checker the same of a method that takes probabilities."""
    return cast(OfShare, method)


def points(values: ArrayLike) -> Floats:
    """The argument of a function, with masked values as NaN."""
    array = np.asanyarray(values)
    if array.dtype.kind in "cmMSU":
        raise TypeError(f"the argument must be real numbers, but it has the type {array.dtype}.")
    array = array.astype(np.float64, copy=False)
    return np.asarray(np.ma.filled(array, np.nan) if has_masked(array) else array)


def whole_number(name: str, value: Any) -> int:
    """An optional positive count, as 0 if it is absent."""
    if value is None:
        return 0
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < 1:
        raise ValueError(f"{name} is {value!r}, but it must be a whole number, at least 1, or None.")
    if value >= 2**31:
        raise ValueError(f"{name} is {value:,}, which is too many. The most is {2**31 - 1:,}.")
    return operator.index(value)


def generator_of(rng: Seed) -> "np.random.Generator":
    if isinstance(rng, int | np.integer) and rng < 0:
        raise ValueError(f"rng is {rng}, but a seed must be a whole number, 0 or more.")
    return np.random.default_rng(rng)


def real_number(name: str, value: Any) -> float:
    try:
        if not isinstance(value, str | bytes):
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f"{name} is {value!r}, but it must be a number.")


def positive(name: str, value: Any) -> float:
    if not 0 < (number := real_number(name, value)) < math.inf:
        raise ValueError(f"{name} is {value!r}, but it must be positive and finite.")
    return number


def confidence_level(level: Any) -> float:
    if not 0 < (number := real_number("level", level)) < 1:
        raise ValueError(f"level is {level!r}, but it must be between 0 and 1, such as 0.95.")
    return number


def checked_level(level: float, method: str, side: str) -> float:
    """Check the three arguments that every request for limits has, and return the level."""
    confidence_level(level := real_number("level", level))
    if method not in ("wald", "profile", "bootstrap", "calibrated"):
        raise ValueError(
            f'method is {method!r}, but it must be "calibrated", "wald", "profile" or "bootstrap".'
        )
    if side not in ("both", "lower", "upper"):
        raise ValueError(f'side is {side!r}, but it must be "both", "lower" or "upper".')
    return level


def share(name: str, value: Any) -> float:
    if not 0 < (number := real_number(name, value)) < 1:
        raise ValueError(f"{name} is {value!r}, but it must be a share between 0 and 1.")
    return number
