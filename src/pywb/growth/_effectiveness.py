"""The effectiveness of fixes: the share of a hazard that they remove."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Values, points, positive, real_number
from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb.accelerated._laws import CODES, Temperature, thermometer

# One fix, or several in turn.
Fixes: TypeAlias = float | Distribution | Iterable[float | Distribution]


def is_list(value: Any) -> bool:
    dimensions: Any = getattr(value, "ndim", 1)
    return dimensions != 0 and isinstance(value, Iterable) and not isinstance(value, str)


def each(effectiveness: Any, name: str = "effectiveness") -> list[float]:
    """One value or several, checked."""
    if isinstance(effectiveness, Mapping):
        raise ValueError(f"{name} is a mapping, but here it must be a number or a list of them.")
    several = is_list(effectiveness)
    values = [real_number(name, value) for value in (effectiveness if several else [effectiveness])]
    for i, value in enumerate(values):
        if not 0 <= value < 1:
            advice = (
                " A fix that is perfect removes the mode: use `without`."
                if value == 1
                else (f" If it is a percentage, give {value / 100:g}." if 1 < value < 100 else "")
            )
            raise ValueError(
                f"{name}{f'[{i}]' * bool(several)} is {value:g}, but it must be in [0, 1): it is the share "
                f"of the hazard that a fix removes.{advice}"
            )
    return values


def remaining(effectiveness: Fixes, name: str = "effectiveness") -> float:
    """The share of the hazard that is left."""
    left = math.prod(1 - value for value in each(effectiveness, name))
    if left == 0:
        raise ValueError(f"{name} leaves less of the hazard than floating point can hold.")
    return float(left)


def _counts(name: str, values: ArrayLike, size: int) -> Floats:
    counts = np.atleast_1d(points(values))
    if counts.shape != (size,):
        raise ValueError(
            f"{name} has {counts.size} values and effectiveness has {size}, but each mode needs one of each."
        )
    for i in np.flatnonzero(~((counts >= 0) & (counts < np.inf)))[:1]:
        raise ValueError(f"{name}[{i}] is {counts[i]:g}, but it must be finite and not negative.")
    return counts


def system_effectiveness(effectiveness: Iterable[float], weights: ArrayLike | None = None) -> float:
    """The share of a system's hazard that is removed by a fix to each of its modes.

    Parameters
    ----------
    effectiveness : sequence of float
        One for each mode, with 0 for a mode that is not fixed.
    weights : array_like, optional
        The modes' shares of the hazard, or their failures. By default the modes cannot be told apart.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.growth.system_effectiveness([0.85, 0.55, 0]), 4)
    0.4667
    """
    values = each(effectiveness)
    shares = np.ones(len(values)) if weights is None else _counts("weights", weights, len(values))
    if not shares.sum():
        raise ValueError("there must be at least one mode, with a weight above 0.")
    return float(np.average(values, weights=shares))


def discount(stress: ArrayLike, use: float, limit: float, steepness: float = 10) -> Values:
    """What to multiply an effectiveness by, for a mode that was found at this stress (Freels 2013).

    It is 1 up to the stress in use and 0 from the limit stress, with a logistic curve between them. The limit
    may be below `use`, as for cold.

    Examples
    --------
    >>> import pywb
    >>> pywb.growth.discount([180, 220, 240, 300], use=180, limit=300).round(3).tolist()
    [1.0, 0.841, 0.5, 0.0]
    """
    use, limit, steepness = (
        real_number("use", use),
        real_number("limit", limit),
        positive("steepness", steepness),
    )
    if use == limit or not math.isfinite(limit - use):
        raise ValueError(f"use is {use} and limit is {limit}, but they must be finite and different.")
    way = (points(stress) - use) / (limit - use)
    with np.errstate(over="ignore"):
        curve = 1 / (1 + np.exp(steepness * (way - 0.5)))
    return np.where(way <= 0, 1.0, np.where(way >= 1, 0.0, curve))[()]


def arrhenius_gain(
    effectiveness: Fixes, shape: float, use: float, *, temperature: Temperature = "celsius"
) -> float:
    """The rise in a Weibull's Arrhenius coefficient that matches the fixes at the temperature in use.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.growth.arrhenius_gain(0.85, shape=6, use=180), 2)
    143.28
    """
    reciprocal = _core.Stress("use", CODES["arrhenius"], *thermometer(temperature)).coded(
        real_number("use", use)
    )
    return abs(math.log(remaining(effectiveness))) / (positive("shape", shape) * reciprocal)


def corcoran(trials: int, failures: ArrayLike, effectiveness: Iterable[float]) -> float:
    """The chance that a one-shot device works after fixes (Corcoran, Weingarten and Zehna 1964).

    Parameters
    ----------
    trials : int
    failures, effectiveness : sequence
        For each mode seen, the trials that it ended and the effectiveness of its fix. All other trials
        succeeded.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.growth.corcoran(20, failures=[3, 2], effectiveness=[0.8, 0.5]), 3)
    0.92
    """
    values, total = each(effectiveness), positive("trials", trials)
    counts = _counts("failures", failures, len(values))
    if total % 1 or (counts % 1).any():
        raise ValueError("trials and failures are counts, so they must be whole numbers.")
    if counts.sum() > total:
        raise ValueError(f"there are {counts.sum():g} failures, but only {total:g} trials.")
    return float(1 - np.dot(counts, 1 - np.array(values)) / total)
