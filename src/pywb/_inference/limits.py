"""Confidence limits by each method."""

import math
import warnings
from functools import partial
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._batches import in_batches
from pywb._columns import Floats
from pywb._distributions.base import points
from pywb._errors import FitWarning
from pywb._fitting.causes import core_rows
from pywb._fitting.request import real_number
from pywb._inference import jobs
from pywb._inference.intervals import METHODS, Estimate
from pywb._inference.replication import Resampling, check_keywords, replicate

if TYPE_CHECKING:
    from pywb._fitting.result import Fit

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

# By the bits of the core's Caveat.
CAVEATS = {
    1: "there are no limits for {}: the estimate is infinite, on an edge, or at an end of the support.",
    2: "the likelihood never falls far enough below {}, so the lower limit is the end of the range.",
    4: "the likelihood never falls far enough above {}, so the upper limit is the end of the range.",
    8: "a limit for {} is where another parameter has run to a limit of the search, and may be too tight.",
    16: (
        "the profile likelihood of {} could not be followed to its end, so that limit is "
        "NaN. Try the bootstrap."
    ),
}


def find_limits(
    fit: "Fit", name: str, at: ArrayLike, level: float, method: Method, side: Side, options: Resampling
) -> Estimate:
    level = real_number("level", level)
    tails = _tails(level, method, side, options)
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
    if not _is_maximum(fit):
        lower, upper = np.full((2, len(flat)), math.nan)
        notes = [
            "this fit is not a maximum of the likelihood, so it has no confidence limits. Fix a "
            "parameter, or fit another model."
        ]
    elif method == "bootstrap":
        lower, upper, notes, outcomes = _by_bootstrap(fit, name, flat, value, tails, options)
    else:
        lower, upper, notes = _by_likelihood(
            fit, name, flat, tails, method == "profile", options.get("progress")
        )
    if notes:
        warnings.warn(" ".join(notes), FitWarning, stacklevel=4)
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


def _tails(level: float, method: str, side: str, options: Resampling) -> tuple[float, float]:
    """The chance of missing below and above."""
    check_keywords(options)
    if not 0 < level < 1:
        raise ValueError(f"level is {level}, but it must be between 0 and 1, such as 0.95.")
    if method not in METHODS:
        raise ValueError(f'method is {method!r}, but it must be "wald", "profile" or "bootstrap".')
    if side not in ("both", "lower", "upper"):
        raise ValueError(f'side is {side!r}, but it must be "both", "lower" or "upper".')
    miss = 1 - level
    return (miss / 2, miss / 2) if side == "both" else (miss, 0) if side == "lower" else (0, miss)


def _is_maximum(fit: "Fit") -> bool:
    """A fit that is held only by the user's own `max_shape` is one."""
    record = fit._record
    on_limits = [record["values"][i] for i in record["free"] if math.isnan(record["se"][i])]
    ceiling = fit._request.max_shape
    return fit.status != "bounded" or (ceiling in on_limits and set(on_limits) <= {ceiling, 0, 1, -1})


def deviate(tail: float) -> float:
    from statistics import NormalDist

    return -NormalDist().inv_cdf(tail) if tail else math.inf


def _described(fit: "Fit", name: str, at: Floats) -> str:
    if name == "estimate":
        return ", ".join(fit._record["names"][int(i)] for i in at)
    more = f" and {len(at) - 1:,} more" if len(at) > 1 else ""
    return "the mean" if name == "mean" else f"the {name} at {at[0]:g}{more}"


def _by_likelihood(
    fit: "Fit", name: str, at: Floats, tails: tuple[float, float], profile: bool, progress: bool | None
) -> tuple[Floats, Floats, list[str]]:
    request, record = fit._request, fit._record
    rows, quantity = core_rows(request, fit._data), list(QUANTITIES).index(name)

    def job(first: int, count: int) -> Floats:
        return _core.limits(
            fit.dist._model, record["free"], record["se"], rows, quantity, at[first : first + count],
            profile, deviate(tails[0]), deviate(tails[1]), request.max_shape, request.by_causes,
        )  # fmt: skip

    found = (
        np.concatenate(in_batches(job, len(at), "limits", progress))
        if profile and len(at)
        else job(0, len(at))
    )
    caveats = found[:, 2].astype(int)
    notes = [
        text.format(_described(fit, name, at[caveats & bit > 0]))
        for bit, text in CAVEATS.items()
        if (caveats & bit).any()
    ]
    return found[:, 0].copy(), found[:, 1].copy(), notes


def _by_bootstrap(
    fit: "Fit", name: str, at: Floats, value: Floats, tails: tuple[float, float], options: Resampling
) -> tuple[Floats, Floats, list[str], dict[str, int]]:
    """Bias-corrected percentiles."""
    from statistics import NormalDist

    model, quantity = fit.dist._model, list(QUANTITIES).index(name)
    done = replicate(partial(jobs.bootstrap, fit, quantity, at), options)
    notes, limits, thin = done.notes(), np.full((2, len(at)), math.nan), False
    other = int(np.isnan(done.values).all(axis=1).sum()) - done.outcomes["failed"]
    if other and name == "estimate":
        notes.append(
            f"{other:,} of {len(done.values):,} replicates had fewer modes or another form, and "
            "the limits rest on the rest."
        )
    for i, column in enumerate(np.sort(done.values, axis=0).T):
        column = column[~np.isnan(column)]
        if not len(column):
            continue
        below = ((column < value[i]).sum() + (column == value[i]).sum() / 2 + 0.5) / (len(column) + 1)
        for k, sign in enumerate((-1, 1)):
            place = (len(column) + 1) * NormalDist().cdf(sign * deviate(tails[k]) - 2 * deviate(below))
            thin = thin or (tails[k] > 0 and not 1 <= place <= len(column))
            rank = min(max(math.floor(place) if sign < 0 else math.ceil(place), 1), len(column))
            limits[k, i] = column[rank - 1] if tails[k] else _core.range_of(model, quantity, at[i])[k]
    if thin:
        notes.append("a limit is the most extreme replicate, so it may be too tight. Raise `replicates`.")
    return limits[0], limits[1], notes, done.outcomes
