"""A fit as a report to read, and as plain values to store."""

import itertools
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._data import LifeData
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._errors import ConvergenceError
from pywb._fitting import causes
from pywb._fitting.estimates import Estimates
from pywb._strict import FORMAT, plain
from pywb._tables import Sections, Table
from pywb._text import counted, figure, printable

if TYPE_CHECKING:
    from pywb._fitting.result import Fit

LIFE_NAMES = {"mean": "mean life", "median": "median", "b10": "B10 life"}
# A life is far beyond the data once it is this many times the greatest age that any unit was seen to reach.
FAR_BEYOND = 3


def _if_computable(compute: Callable[[], Any]) -> Any:
    """A summary that cannot be computed must not hide the estimate."""
    try:
        return compute()
    except ConvergenceError:
        return math.nan


def _lives(fit: "Fit") -> dict[str, float]:
    return {
        "mean": _if_computable(fit.dist.mean),
        "median": fit.dist.median(),
        "b10": float(fit.dist.ppf(0.1)),
    }


def _modes(fit: "Fit", labels: tuple[str, ...] | None) -> list[dict[str, Any]]:
    if not isinstance(fit.dist, PolyWeibull):
        return []
    failures = fit._record["mode_failures"]
    lifetime = np.broadcast_to(_if_computable(fit.dist.crude_probability), len(failures))
    return [
        {
            "label": label,
            "failures": count,
            "share_of_failures": count / max(fit._data.n_failures, 1),
            "crude_probability": share,
        }
        for label, count, share in zip(
            labels or [None] * len(failures), failures, lifetime.tolist(), strict=True
        )
    ]


def _trials(fit: "Fit") -> list[dict[str, float]]:
    """Each number of modes, with its gain over the highest maximum that has fewer."""
    trials, best = [], math.nan
    for modes, loglik, fewest in fit._record["trials"]:
        trials.append({"modes": modes, "loglik": loglik, "gain": loglik - best, "fewest_failures": fewest})
        best = float(np.fmax(best, loglik))
    return trials


def summary(fit: Estimates[Any]) -> dict[str, Any]:
    """The keys that every kind of fit has."""
    names = ("model", "status", "notes", "params", "se", "names", "cov", "loglik", "n_params")
    return {
        "format": FORMAT,
        **{name: getattr(fit, name) for name in (*names, "aic", "aicc", "bic", "hqic")},
        "source": getattr(fit._data, "source", None),
        "n": fit._data.n,
        "n_failures": fit._data.n_failures,
    }


def as_dict(fit: "Fit") -> dict[str, Any]:
    labels = causes.labels(fit._request, fit._data)
    values = {
        **summary(fit),
        **_lives(fit),
        "labels": None if labels is None else list(labels),
        "modes": _modes(fit, labels),
        "trials": _trials(fit),
    }
    return {key: plain(value) for key, value in values.items()}


def standard_error(fit: Estimates[Any], index: int) -> str:
    error = fit._record["se"][index]
    return figure(error) if error or index in fit._record["free"] else "fixed"


def parameter_table(fit: Estimates[Any]) -> Table:
    names, values = fit._record["names"], fit._record["values"]
    rows = [[printable(name), figure(values[i]), standard_error(fit, i)] for i, name in enumerate(names)]
    return Table([["", "estimate", "std. error"], *rows])


def _hazard_word(shape: float) -> str:
    return "falling" if shape < 1 else "rising" if shape > 1 else "constant"


def _estimates(fit: "Fit") -> Table:
    values, modes = fit._record["values"], _modes(fit, causes.labels(fit._request, fit._data))
    if not modes:
        return parameter_table(fit)
    first = "cause" if fit._request.by_causes else "mode"
    rows = [
        [first, "hazard", "shape", "std. error", "scale", "std. error", "failures seen", "in the long run"]
    ]
    for j, mode in enumerate(modes):
        k = len(modes) + j
        shape, scale = (
            [figure(values[j]), standard_error(fit, j)],
            [figure(values[k]), standard_error(fit, k)],
        )
        seen = f"{mode['failures']:.1f} ({mode['share_of_failures']:.1%})"
        rows.append(
            [
                printable(mode["label"] or str(j)),
                _hazard_word(values[j]),
                *shape,
                *scale,
                seen,
                f"{mode['crude_probability']:.1%}",
            ]
        )
    return Table(rows, text_columns=(0, 1))


def _choice(fit: "Fit") -> list[str | Table]:
    trials = _trials(fit)
    if len(trials) < 2:
        return []
    rows = [["modes", "log-likelihood", "gain", ""]]
    for trial in trials:
        if trial["modes"] == len(fit._record["mode_failures"]):
            remark = "chosen"
        elif math.isnan(trial["loglik"]):
            remark = "no regular maximum"
        else:
            remark = f"weakest mode has {trial['fewest_failures']:.1f} failures" if trial["modes"] > 1 else ""
        numbers = ["" if math.isnan(trial[key]) else f"{trial[key]:.3f}" for key in ("loglik", "gain")]
        rows.append([str(trial["modes"]), *numbers, remark])
    needed = fit._record["needed_gain"]
    rule = (
        []
        if fit._request.modes
        else [f"A further mode must gain more than {needed:g}, with 3 failures in every mode."]
    )
    return [Table(rows, text_columns=(0, 3)), *rule]


def units(data: LifeData) -> str:
    return (
        f"{counted(data.n, 'unit')} ({data.n_failures:,} failed, {data.n - data.n_failures:,} still running)"
    )


def criteria(fit: Estimates[Any]) -> str:
    return f"log-likelihood {fit.loglik:.3f}, AIC {fit.aic:.2f}, AICc {fit.aicc:.2f}, BIC {fit.bic:.2f}"


def _extrapolation(data: LifeData, lives: dict[str, float]) -> list[str]:
    oldest = float(np.where(data.upper < np.inf, data.upper, data.lower)[data.count > 0].max())
    far = [LIFE_NAMES[name] for name, life in lives.items() if 0 < FAR_BEYOND * oldest < life < math.inf]
    if not far:
        return []
    subject = f"{', the '.join(far[:-1])} and the {far[-1]} lie" if len(far) > 1 else f"{far[0]} lies"
    return [
        f"the {subject} far beyond the oldest unit, whose age is {figure(oldest)}. Out there a figure rests "
        "on the form of the model alone, and another model that fits as well could give a very different one."
    ]


def _ignored_causes(fit: "Fit") -> list[str]:
    data = fit._data
    if data.mode is None or fit._request.by_causes or fit._request.discrete:
        return []
    failed = ((data.upper < np.inf) & (data.count > 0)).tobytes()
    if len(set(map(str.strip, set(itertools.compress(data.mode, failed)))) - {""}) < 2:
        return []
    return [
        "the data record the causes of the failures, which this fit ignores. The model "
        '"competing-risks" fits a Weibull to each cause.'
    ]


def sections(fit: "Fit") -> Sections:
    data, lives, modes = fit._data, _lives(fit), len(fit._record["mode_failures"])
    title = f"{fit.model} with {counted(modes, 'mode')}" if modes else fit.model
    return [
        [f"{title}, fitted to {units(data)}: {fit.status}"],
        [printable(data.source)] if data.source else [],
        [_estimates(fit)],
        [
            "mean life {}, median {}, B10 life {}".format(*map(figure, lives.values())),
            criteria(fit),
        ],
        _choice(fit),
        [
            f"Note: {printable(note)}"
            for note in (*fit.notes, *_extrapolation(data, lives), *_ignored_causes(fit))
        ],
    ]
