"""The CDF, quantiles and moments of three modes, beside what one would write with NumPy and SciPy."""

from collections.abc import Iterator

import numpy as np
from numpy.testing import assert_allclose
from scipy import integrate
from scipy.optimize import elementwise

import pywb
from bench import reference
from bench.timing import Race, best_times

# Plain floats, because NumPy's scalars would slow the integrand of `quad`.
SHAPE, SCALE = (part.tolist() for part in reference.THREE_MODES)
ORDERS = (1, 2, 3, 4)
# Each side is asked for 1e-12 or better.
TOLERANCE = 2e-12
# Survival underflows before this time.
LAST_TIME = 100
# The log times that hold every quantile asked for.
BRACKET = (-80.0, 4.6)


def races() -> Iterator[Race]:
    """Yield each function against its yardstick."""
    dist, times = pywb.PolyWeibull(SHAPE, SCALE), reference.sample(SHAPE, SCALE, 1_000_000)
    shares = np.random.default_rng(reference.SEED).uniform(size=10_000)
    jobs = (
        (
            "three-mode CDF, 1,000,000 points",
            "NumPy",
            lambda: dist.cdf(times),
            lambda: _cdf(times),
            (10**6, 4 * 10**6),
        ),
        (
            "three-mode quantiles, 10,000 points",
            "SciPy's `find_root`",
            lambda: dist.ppf(shares),
            lambda: _quantiles(shares),
            None,
        ),
        ("four moments to 1e-12", "SciPy's `quad`", _our_moments, lambda: [_moment(k) for k in ORDERS], None),
    )
    for job, peer, ours, theirs, terms in jobs:
        assert_allclose(ours(), theirs(), rtol=TOLERANCE, err_msg=job)
        yield Race(job, peer, *best_times(ours, theirs), terms)


def _cumulative(t):
    return sum((t / scale) ** shape for shape, scale in zip(SHAPE, SCALE, strict=True))


def _cdf(t):
    return -np.expm1(-_cumulative(t))


def _quantiles(shares):
    levels = np.log(-np.log1p(-shares))
    return np.exp(
        elementwise.find_root(lambda u, y: np.log(_cumulative(np.exp(u))) - y, BRACKET, args=(levels,)).x
    )


def _our_moments():
    # A new distribution each time, so that nothing is remembered from the last run.
    dist = pywb.PolyWeibull(SHAPE, SCALE)
    return [dist.moment(k) for k in ORDERS]


def _moment(k):
    def integrand(t):
        return k * t ** (k - 1) * np.exp(-_cumulative(t))

    return integrate.quad(integrand, 0, LAST_TIME, epsrel=1e-12, epsabs=0, limit=200)[0]
