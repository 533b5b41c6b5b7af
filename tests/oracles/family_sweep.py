"""Samples of many forms, and the fit of a named family when random starts are added to its own."""

import warnings

import numpy as np

import pywb
from pywb._fitting.request import named_requests

# Every continuous family that is searched from its own starts.
FAMILIES = sorted(
    name
    for name, request in named_requests().items()
    if not (request.by_modes or request.discrete or name in ("weibull", "exponential", "rayleigh"))
    and not request.structure[2]
)
SIZES = (15, 30, 60, 150, 500)
# Maxima that differ by less than this are as good as each other.
SAME_MAXIMUM = 1e-3


def sample(seed):
    """Lives of one of nine forms and five sizes. A quarter are censored, and an eighth inspected."""
    rng = np.random.default_rng([seed, 7])
    n, shape = SIZES[seed % len(SIZES)], np.exp(rng.uniform(-0.5, 1.8))
    forms = (
        lambda: rng.weibull(shape, n),
        lambda: rng.lognormal(0, 1 / shape, n),
        lambda: rng.gamma(shape, 1, n),
        lambda: np.minimum(3 * rng.weibull(0.6, n), rng.weibull(3 + 4 * shape, n)),
        lambda: np.where(rng.random(n) < 0.35, 0.3, 1) * rng.weibull(2 + shape, n),
        lambda: 1 + rng.weibull(shape, n),
        lambda: rng.beta(shape, rng.uniform(0.7, 4), n),
        lambda: np.exp(rng.logistic(0, 0.5 / shape, n)),
        lambda: 8 + rng.choice([-1, 1], n) * rng.weibull(0.9 + shape / 2, n),
    )
    life = np.abs(forms[seed % len(forms)]())
    life /= life.max()
    scheme = rng.random()
    if scheme < 1 / 4:
        end = np.quantile(life, rng.uniform(0.6, 0.95)) * rng.uniform(1, 1.3, n)
        return pywb.LifeData(np.minimum(life, end), life <= end)
    if scheme < 3 / 8:
        period = np.subtract(*np.quantile(life, [0.9, 0.1])) / 12
        return pywb.LifeData.from_intervals(
            period * np.floor(life / period), period * np.floor(life / period + 1)
        )
    return pywb.LifeData(life)


def shortfall(data, family, starts, seed):
    """How far a regular maximum that random starts reach lies above the fit, or 0.

    A fit that has no regular maximum is short by infinity if they reach one.
    """
    with warnings.catch_warnings(action="ignore"):
        try:
            fit = pywb.fit(data, family)
        except pywb.NoMaximumError:
            return 0.0
    request = named_requests()[family]
    points = _random_starts(fit, data, starts, np.random.default_rng(seed))
    wider = request._replace(start=tuple(points.ravel())).fitter().solve(data._rows, 1).record()
    if wider["status"] == "bounded" or not _is_isolated(wider):
        return 0.0
    return np.inf if fit.status == "bounded" else max(wider["loglik"] - fit.loglik, 0.0)


def _is_isolated(record):
    """A point on a level ridge, as where two terms have the same shape, is no regular maximum."""
    return not (np.array(record["se"]) > 100 * np.maximum(np.abs(record["values"]), 0.01)).any()


def _random_starts(fit, data, starts, rng):
    """Half lie around the fit, and half around 1, which suits ages that are at most about 1."""
    names = [name.removeprefix("base.") for name in fit.params if name != "factor"]
    values = np.array(list(fit.params.values()), dtype=float)[: len(names)]
    centre = np.where(rng.random((starts, 1)) < 0.5, values, np.where(values < 0, -1, 1))
    points = np.where(centre == 0, 1, centre) * np.exp(rng.normal(0, 1.3, centre.shape))
    ages = data._rows.lower()
    for j, name in enumerate(names):
        distance = np.exp(rng.uniform(-6, 2, starts))
        if name == "onset" or (name == "loc" and fit.model in ("double-weibull", "gumbel", "log-weibull")):
            points[:, j] = rng.choice(ages, starts) + rng.normal(0, 0.01, starts)
        elif name == "upper" or (name == "loc" and fit.model == "reflected-weibull"):
            points[:, j] = ages.max() + distance
        elif name in ("lower", "loc"):
            points[:, j] = ages.min() - distance
        elif fit.model in ("transmuted-weibull", "geometric-weighted-weibull") and j == len(names) - 1:
            points[:, j] = rng.uniform(-1 if name == "lam" else 0, 1, starts)
        elif fit.model in (
            "generalized-weibull",
            "mudholkar-kollia",
            "freimer-weibull",
            "slymen-lachenbruch",
        ):
            points[:, j] *= rng.choice([-1, 1], starts) if name in ("lam", "c", "d", "alpha") else 1
    return points
