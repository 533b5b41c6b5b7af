"""A fit as a report to read, and as plain values to store."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._distributions.poly_weibull import PolyWeibull
from pywb._errors import ConvergenceError
from pywb._text import counted, figure, table

if TYPE_CHECKING:
    from pywb._fitting.result import Fit

# Of the dict. It changes if a key is removed or changes its meaning, not if one is added.
FORMAT = 1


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


def _modes(fit: "Fit") -> list[dict[str, float]]:
    if not isinstance(fit.dist, PolyWeibull):
        return []
    failures = fit._record["mode_failures"]
    lifetime = np.broadcast_to(_if_computable(fit.dist.crude_probability), len(failures))
    return [
        {
            "failures": count,
            "share_of_failures": count / max(fit._data.n_failures, 1),
            "crude_probability": share,
        }
        for count, share in zip(failures, lifetime.tolist(), strict=True)
    ]


def _trials(fit: "Fit") -> list[dict[str, float]]:
    """Each number of modes, with its gain over the highest maximum that has fewer."""
    trials, best = [], math.nan
    for modes, loglik, fewest in fit._record["trials"]:
        trials.append({"modes": modes, "loglik": loglik, "gain": loglik - best, "fewest_failures": fewest})
        best = float(np.fmax(best, loglik))
    return trials


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def as_dict(fit: "Fit") -> dict[str, Any]:
    names = ("model", "status", "notes", "params", "se", "names", "cov", "loglik", "n_params")
    summary = {
        "format": FORMAT,
        **{name: getattr(fit, name) for name in (*names, "aic", "aicc", "bic", "hqic")},
        "n": fit._data.n,
        "n_failures": fit._data.n_failures,
        **_lives(fit),
        "modes": _modes(fit),
        "trials": _trials(fit),
    }
    return {key: _plain(value) for key, value in summary.items()}


def _error(fit: "Fit", index: int) -> str:
    error = fit._record["se"][index]
    return figure(error) if error or index in fit._record["free"] else "fixed"


def _hazard_word(shape: float) -> str:
    return "falling" if shape < 1 else "rising" if shape > 1 else "constant"


def _estimates(fit: "Fit") -> list[str]:
    values, modes = fit._record["values"], _modes(fit)
    if not modes:
        rows = [[name, figure(values[i]), _error(fit, i)] for i, name in enumerate(fit._record["names"])]
        return table([["", "estimate", "std. error"], *rows])
    rows = [
        ["mode", "hazard", "shape", "std. error", "scale", "std. error", "failures seen", "in the long run"]
    ]
    for j, mode in enumerate(modes):
        k = len(modes) + j
        shape, scale = [figure(values[j]), _error(fit, j)], [figure(values[k]), _error(fit, k)]
        seen = f"{mode['failures']:.1f} ({mode['share_of_failures']:.1%})"
        rows.append(
            [str(j), _hazard_word(values[j]), *shape, *scale, seen, f"{mode['crude_probability']:.1%}"]
        )
    return table(rows, text_columns=(0, 1))


def _choice(fit: "Fit") -> list[str]:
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
    return [*table(rows, text_columns=(0, 3)), *rule]


def as_text(fit: "Fit") -> str:
    data, lives, modes = fit._data, _lives(fit), len(fit._record["mode_failures"])
    units = (
        f"{counted(data.n, 'unit')} ({data.n_failures:,} failed, {data.n - data.n_failures:,} still running)"
    )
    title = f"{fit.model} with {counted(modes, 'mode')}" if modes else fit.model
    sections = [
        [f"{title}, fitted to {units}: {fit.status}"],
        _estimates(fit),
        [
            "mean life {}, median {}, B10 life {}".format(*map(figure, lives.values())),
            f"log-likelihood {fit.loglik:.3f}, AIC {fit.aic:.2f}, AICc {fit.aicc:.2f}, BIC {fit.bic:.2f}",
        ],
        _choice(fit),
        [f"Note: {note}" for note in fit.notes],
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)
