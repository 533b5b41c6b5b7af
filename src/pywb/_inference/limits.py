"""Confidence limits by each method."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pywb import _core
from pywb._arguments import confidence_level, points, real_number
from pywb._batches import in_batches
from pywb._columns import Floats
from pywb._errors import FitWarning
from pywb._fitting.estimates import Uncertain
from pywb._fitting.result import Fit
from pywb._inference import replicate_tasks
from pywb._inference.intervals import METHODS, Estimate
from pywb._inference.replication import Resampling, check_keywords, replicate
from pywb._warnings import warn

Method: TypeAlias = Literal["wald", "profile", "bootstrap"]
Side: TypeAlias = Literal["both", "lower", "upper"]

# In the order of the core's Quantity, each with the name of its argument and its function.
QUANTITIES = {
    "estimate": ("parameter", ""),
    "quantile": ("p", "ppf"),
    "reliability": ("t", "sf"),
    "hazard": ("t", "hazard"),
    "mean": ("", ""),
}

# The bits of the core's Caveat.
CAVEATS = [1 << i for i in range(7)]
NOT_A_MAXIMUM = CAVEATS[-1]


# From points to a row for each: the lower limit, the upper, the caveats, a contrast and a confidence.
Finder: TypeAlias = Callable[[Floats], Floats]


class LimitRequest(NamedTuple):
    """What is wanted of the likelihood, as in the core's LimitOptions."""

    profile: bool
    deviates: tuple[float, float]
    remaining: tuple[float, ...] = ()
    required: float = math.nan

    def options(self, max_shape: float = math.inf, by_causes: bool = False) -> _core.LimitOptions:
        return _core.LimitOptions(
            self.profile, *self.deviates, max_shape, by_causes, self.remaining, self.required
        )


def find_limits(
    fit: Any, name: str, at: ArrayLike, level: float, method: Method, side: Side, options: Resampling
) -> Estimate:
    """`fit` is `Uncertain`, and has a `dist` unless the limits are for its estimates."""
    level = real_number("level", level)
    deviates = read_deviates(level, method, side, options)
    if not isinstance(fit, Fit):
        refuse_bootstrap(method)
    argument, function = QUANTITIES[name]
    given = points(at)
    if name == "quantile" and ((given < 0) | (given > 1)).any():
        raise ValueError(
            f"p is {given[(given < 0) | (given > 1)][0]}, but it must be in [0, 1]. The B10 life is p = 0.1."
        )
    flat = np.array(given, order="C").ravel()
    value = (
        getattr(fit.dist, function)(flat)
        if function
        else np.array(fit._record["values"] if argument else [fit.dist.mean()])
    )
    outcomes: dict[str, int] = {}
    notes: list[str]
    if not fit._is_maximum():
        found, notes = np.tile([math.nan, math.nan, NOT_A_MAXIMUM], (len(flat), 1)), []
    elif method == "bootstrap":
        found, notes, outcomes = _by_bootstrap(fit, name, flat, value, deviates, options)
    else:
        found, notes = (
            _by_likelihood(fit, name, flat, deviates, method == "profile", options.get("progress")),
            [],
        )
    lower, upper = found[:, 0].copy(), found[:, 1].copy()
    notes += caveat_notes(found[:, 2], lambda rows: _described(fit, name, flat[rows]))
    if notes:
        warn(" ".join(notes), FitWarning, stacklevel=4)
    if (
        method == "wald"
        and name != "estimate"
        and not notes
        and any(math.isnan(error) for error in fit._record["se"])
    ):
        notes = [
            'these limits take the parameters that are held at an edge as known. method="profile" does not.'
        ]
    labels = {argument: fit._record["names"] if name == "estimate" else given.copy()} if argument else {}
    shaped = [
        column.reshape(given.shape) if given.ndim else column.item() for column in (value, lower, upper)
    ]
    return Estimate(shaped[0], shaped[1], shaped[2], level, method, side, notes, outcomes, name, labels)


def caveat_notes(caveats: Floats, subject: Callable[[NDArray[np.bool_]], str]) -> list[str]:
    """A sentence for each kind of caveat. `subject` names the rows that have it."""
    bits = caveats.astype(int)
    return [_core.caveat_note(bit, subject(bits & bit > 0)) for bit in CAVEATS if (bits & bit).any()]


def read_deviates(level: float, method: str, side: str, options: Resampling) -> tuple[float, float]:
    """The normal deviate of each side: infinite for one that is not asked for."""
    check_keywords(options)
    confidence_level(level)
    if method not in METHODS:
        raise ValueError(f'method is {method!r}, but it must be "wald", "profile" or "bootstrap".')
    if side not in ("both", "lower", "upper"):
        raise ValueError(f'side is {side!r}, but it must be "both", "lower" or "upper".')
    z = _core.normal_deviate((1 - level) / (2 if side == "both" else 1))
    return math.inf if side == "upper" else z, math.inf if side == "lower" else z


def refuse_bootstrap(method: str) -> None:
    if method == "bootstrap":
        raise ValueError('method is "bootstrap", but here it must be "wald" or "profile".')


def _described(fit: Uncertain, name: str, at: Floats) -> str:
    if name == "estimate":
        return ", ".join(fit._record["names"][int(i)] for i in at)
    more = f" and {len(at) - 1:,} more" if len(at) > 1 else ""
    return "the mean" if name == "mean" else f"the {name} at {at[0]:g}{more}"


def _by_likelihood(
    fit: Uncertain, name: str, at: Floats, deviates: tuple[float, float], profile: bool, progress: bool | None
) -> Floats:
    find = fit._finder(list(QUANTITIES).index(name), LimitRequest(profile, deviates))

    def job(first: int, count: int) -> Floats:
        return find(at[first : first + count])

    if profile and len(at):
        return np.concatenate(in_batches(job, len(at), "limits", progress))
    return job(0, len(at))


def _by_bootstrap(
    fit: Fit, name: str, at: Floats, value: Floats, deviates: tuple[float, float], options: Resampling
) -> tuple[Floats, list[str], dict[str, int]]:
    model, quantity = fit.dist._model, list(QUANTITIES).index(name)
    done = replicate(partial(replicate_tasks.bootstrap, fit, quantity, at), options)
    found = [
        _core.percentile_limits(model, quantity, at[i], column, value[i], *deviates)
        for i, column in enumerate(done.values.T)
    ]
    return np.reshape(found, (-1, 3)), done.notes(of_parameters=name == "estimate"), done.outcomes
