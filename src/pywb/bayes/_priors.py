"""The priors that a user gives, in the core's terms."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from pywb import _core
from pywb._arguments import positive
from pywb._distributions.base import Distribution
from pywb._distributions.gamma import Lognormal
from pywb.bayes._scipy import from_scipy, is_from_scipy

# SciPy's distributions have no public base class.
Priors: TypeAlias = Mapping[str, Distribution | Sequence[Distribution | None] | Any]
B_LIFE = re.compile(r"B(\d+\.?\d*|\.\d+)")


class PriorInUse(NamedTuple):
    """`quantiles` are at evenly spaced normal deviates. A prior that is flat or joint has none."""

    name: str
    text: str
    is_default: bool
    quantiles: list[float]


def between(low: float, high: float) -> Lognormal:
    """The lognormal prior under which a value lies between `low` and `high` with a probability of 99%.

    Examples
    --------
    >>> import pywb
    >>> pywb.bayes.between(1.5, 3).cdf([1.5, 3]).round(3).tolist()
    [0.005, 0.995]
    """
    first, last = math.log(positive("low", low)), math.log(positive("high", high))
    if not first < last:
        raise ValueError(f"low is {low!r} and high is {high!r}, but low must be the smaller.")
    return Lognormal((first + last) / 2, (last - first) / (2 * _core.normal_deviate(0.005)))


def life_share(name: str) -> float | None:
    """The share of the units that has failed by a B-life such as "B10". None for any other name."""
    if not (match := B_LIFE.fullmatch(name)):
        return None
    if not 0 < (percent := float(match[1])) < 100:
        raise ValueError(f"there is a prior for {name}, but a B-life is a percentage between 0 and 100.")
    return percent / 100


def _model(name: str, prior: Any) -> _core.Model:
    if is_from_scipy(prior):
        return from_scipy(name, prior)._model
    if not isinstance(prior, Distribution):
        raise TypeError(
            f"the prior for {name} is {prior!r}, but it must be a continuous pywb or SciPy distribution, "
            "such as "
            "pywb.bayes.between(1.5, 3). To hold a parameter at one value, use fixed=."
        )
    return prior._model


def read_priors(
    priors: Priors | None,
) -> tuple[list[tuple[str, _core.Model]], tuple[float, _core.Model] | None]:
    """Those on parameters by their flat names, and that on a B-life."""
    if not isinstance(priors := {} if priors is None else priors, Mapping):
        raise TypeError(f"priors is {priors!r}, but it must map names to distributions.")
    of_parameters: list[tuple[str, _core.Model]] = []
    of_lives: dict[str, tuple[float, _core.Model]] = {}
    for name, prior in priors.items():
        if (share := life_share(str(name))) is not None:
            of_lives[name] = share, _model(name, prior)
        elif isinstance(prior, list | tuple):
            named = ((f"{name}[{j}]", one) for j, one in enumerate(prior) if one is not None)
            of_parameters += [(flat, _model(flat, one)) for flat, one in named]
        else:
            of_parameters.append((str(name), _model(name, prior)))
    if len(of_lives) > 1:
        raise ValueError(f"there are priors for {' and '.join(of_lives)}, but only one B-life can have one.")
    return of_parameters, next(iter(of_lives.values()), None)
