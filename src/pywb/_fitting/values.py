"""A fit as the plain values of `to_dict`."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._distributions.poly_weibull import PolyWeibull
from pywb._errors import ConvergenceError
from pywb._fitting.estimates import Estimates
from pywb._strict import FORMAT, plain

if TYPE_CHECKING:
    from pywb._fitting.result import Fit


def _if_computable(compute: Callable[[], Any]) -> Any:
    """A figure that cannot be computed must not hide the estimate."""
    try:
        return compute()
    except ConvergenceError:
        return math.nan


def modes_of(fit: "Fit") -> list[dict[str, Any]]:
    if not isinstance(fit.dist, PolyWeibull):
        return []
    failures = fit._record["mode_failures"]
    lifetime = np.broadcast_to(_if_computable(fit.dist.crude_probability), len(failures)).tolist()
    return [
        {
            "label": label,
            "failures": count,
            "share_of_failures": count / max(fit._data.n_failures, 1),
            "crude_probability": share,
        }
        for label, count, share in zip(fit.labels or [None] * len(failures), failures, lifetime, strict=True)
    ]


def trials_of(fit: "Fit") -> list[dict[str, float]]:
    """Return each number of modes, with its gain over the highest maximum that has fewer."""
    trials, best = [], math.nan
    for modes, loglik, fewest in fit._record["trials"]:
        trials.append({"modes": modes, "loglik": loglik, "gain": loglik - best, "fewest_failures": fewest})
        best = float(np.fmax(best, loglik))
    return trials


def shared_values(fit: Estimates[Any]) -> dict[str, Any]:
    """Return the keys that every kind of fit has."""
    names = ("model", "status", "notes", "params", "se", "names", "cov", "loglik", "n_params")
    return {
        "format": FORMAT,
        **{name: plain(getattr(fit, name)) for name in (*names, "aic", "aicc", "bic", "hqic")},
        "source": getattr(fit._data, "source", None),
        "n": fit._data.n,
        "n_failures": fit._data.n_failures,
    }


def as_dict(fit: "Fit") -> dict[str, Any]:
    own = {
        "mean": _if_computable(fit.dist.mean),
        "median": fit.dist.median(),
        "b10": fit.dist.ppf(0.1),
        "labels": fit.labels,
        "modes": modes_of(fit),
        "trials": trials_of(fit),
    }
    return {**shared_values(fit), **plain(own)}
