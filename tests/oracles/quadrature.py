"""Integrals of a distribution's own functions by the tanh-sinh rule, in doubles.

The functions are held against mpmath elsewhere. mpmath's own quadrature is too slow for the whole battery.
"""

from itertools import pairwise

import numpy as np

TRUSTED_ERROR = 2e-12
# Panels end at these shares of the failures, counted from each side, so that no steep part is stepped over.
SHARES = np.array([1e-200, 1e-100, 1e-50, 1e-25, 1e-12, 1e-6, 1e-3, 0.01, 0.05, 0.15, 0.3, 0.4, 0.5])
# An infinite end is put here, and an end at 0 at the reciprocal.
REACH = 1e300

_STEP = 1 / 96
_X = np.arange(-312, 313) * _STEP
_FRACTIONS = 1 / (1 + np.exp(-np.pi * np.sinh(_X)))
_WEIGHTS = _STEP * np.pi / 4 * np.cosh(_X) / np.cosh(np.pi / 2 * np.sinh(_X)) ** 2


def knots(case):
    dist, life = case.dist, case.oracle
    spread = life.ceiling - life.atom
    inner = [
        *dist.ppf(life.among_failures(SHARES)),
        *dist.isf(1 - life.ceiling + spread * SHARES),
        *life.kinks,
    ]
    start, end = max(life.start, -REACH) or 1 / REACH, min(life.end, REACH) or -1 / REACH
    return np.unique(np.clip([start, *inner, end], start, end))


def _nodes(a, b):
    """Times and the logarithms of their weights. A panel on one side of 0 is spaced in log t."""
    if np.sign(a) * np.sign(b) <= 0 or 0.5 < abs(a) / max(abs(b), abs(a) / 4) < 2:
        return a + (b - a) * _FRACTIONS, np.log(_WEIGHTS) + np.log(b - a)
    first, last = np.log(np.abs([a, b]))
    root = np.exp((last - first) * _FRACTIONS / 4)
    t = np.clip(a * root * root * root * root, a, b)
    return t, np.log(_WEIGHTS * abs(last - first)) + np.log(np.abs(t))


def integral(signed_log, panels):
    """The integral over the (a, b) panels of a function that returns its sign and its logarithm."""
    t, log_weights = map(np.array, zip(*(_nodes(a, b) for a, b in panels), strict=True))
    sign, log_size = signed_log(t)
    terms = sign * np.exp(log_size + log_weights)
    fine, coarse = terms.sum(), 2 * terms[:, ::2].sum()
    assert abs(fine - coarse) <= TRUSTED_ERROR * np.abs(terms).sum(), "the test's quadrature did not converge"
    return fine


def moment(case, k, about=0.0, unit=1.0):
    """E[((T - about)/unit)^k], integrated by parts outwards from the median failure."""
    dist, points = case.dist, knots(case)
    pivot = dist.ppf(case.oracle.among_failures(0.5))

    def slope_times_tail(t):
        sign = np.where(t < pivot, -1, 1) * np.sign(k) * np.where(t < about, (-1) ** (round(k) - 1), 1)
        distance = np.log(np.maximum(np.abs(t - about), 1 / REACH)) - np.log(unit)
        tail = np.where(t < pivot, dist.logcdf(t), dist.logsf(t))
        return sign, np.log(abs(k) / unit) + (k - 1) * distance + tail

    def side(chosen, sign):
        # At the pivot itself, each side keeps to its own tail.
        inside = np.nextafter(pivot, sign * np.inf)
        bound = np.maximum if sign > 0 else np.minimum
        return integral(lambda t: slope_times_tail(bound(t, inside)), pairwise(chosen))

    return (
        ((pivot - about) / unit) ** k + side(points[points >= pivot], 1) + side(points[points <= pivot], -1)
    )


def summary(case, orders):
    """The first so many of the mean, variance, skewness and kurtosis, by the names of pywb's methods."""
    found = {"mean": moment(case, 1)} if orders else {}
    if orders > 1:
        found["var"] = moment(case, 2, found["mean"])
    for k, name in zip(range(3, orders + 1), ("skewness", "kurtosis"), strict=False):
        found[name] = moment(case, k, found["mean"], np.sqrt(found["var"]))
    return found
