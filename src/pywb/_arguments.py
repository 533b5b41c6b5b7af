"""Checks of the arguments that many functions share."""

import math
import operator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pywb._columns import Floats, has_masked

# A float for a scalar argument, and otherwise an array of the argument's shape.
Values: TypeAlias = Any
Seed: TypeAlias = "np.random.Generator | np.random.SeedSequence | int | None"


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


def share(name: str, value: Any) -> float:
    if not 0 < (number := real_number(name, value)) < 1:
        raise ValueError(f"{name} is {value!r}, but it must be a share between 0 and 1.")
    return number
