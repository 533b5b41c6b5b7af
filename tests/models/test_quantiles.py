"""Quantiles, judged by mpmath's cumulative hazard on either side of them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracles.battery import Case, every_case
from oracles.life import mp

import pywb

pytestmark = pytest.mark.simd

RTOL = 1e-12
# Where F is nearly flat, the rounding of the probability itself moves the quantile by more than RTOL.
INPUT_ERROR = 4 * 2.0**-52
LARGEST = np.finfo(float).max
PROBABILITIES = [5e-324, 1e-300, 1e-100, 1e-17, 1e-6, 0.1, 0.5, 0.9, 1 - 1e-9, 1 - 2**-53]


def spread_about_zero(case):
    """Where the support spans 0, a quantile passes through it, and only an absolute error has meaning."""
    life = case.oracle
    return np.ptp(case.dist.ppf(life.among_failures([0.25, 0.75]))) if life.start < 0 < life.end else 0


def assert_brackets_the_root(case):
    dist, oracle, faults = case.dist, case.oracle, []
    floor = spread_about_zero(case) + np.finfo(float).smallest_normal
    for name, level in (("ppf", lambda p: -mp.log1p(-p)), ("isf", lambda p: -mp.log(p))):
        for p, t in zip(PROBABILITIES, getattr(dist, name)(PROBABILITIES).tolist(), strict=True):
            want, finite = level(mp.mpf(p)), mp.mpf(np.clip(t, -LARGEST, LARGEST))
            margin = RTOL * (abs(finite) + floor)
            below = oracle.cumhazard(finite - margin) if t > -np.inf else 0
            above = oracle.cumhazard(finite + margin) if t < np.inf else np.inf
            if not (below <= want * (1 + INPUT_ERROR) and want * (1 - INPUT_ERROR) <= above):
                faults.append(f"{name}({p!r}) is {t!r}")
    assert not faults, f"{dist!r}: " + "; ".join(faults)


@every_case
def test_both_tails(case):
    assert_brackets_the_root(case)


@pytest.mark.parametrize("seed", range(16))
def test_random_poly_weibulls(seed):
    rng, modes = np.random.default_rng(seed), 2 + seed % 8
    shape, scale = 10 ** rng.uniform(-0.7, 3, modes), 10 ** (rng.uniform(-50, 50) + rng.uniform(-3, 3, modes))
    assert_brackets_the_root(Case("PolyWeibull", {"shape": shape, "scale": scale}))


def cancelled_by_truncation(case):
    """F is a ratio to the window's probability, taken as a difference of two logarithms of that size."""
    if case.family != "Truncated":
        return 0
    base, life = case.parameters["base"].oracle, case.oracle
    window = max(base.cdf(life.end) - base.cdf(life.start), base.sf(life.start) - base.sf(life.end))
    return 2 * np.finfo(float).eps * abs(float(mp.log(window)))


@every_case
def test_round_trips(case):
    dist, p = case.dist, case.oracle.among_failures(np.linspace(0.001, 0.999, 999))
    assert np.all(np.diff(dist.ppf(p)) > 0)
    for inverse, function, level in ((dist.ppf, dist.cdf, p), (dist.isf, dist.sf, 1 - p)):
        t = inverse(level)
        # Next to a bound other than 0, the nearest double to t may already miss by more than RTOL.
        rounding = INPUT_ERROR * np.abs(t)
        allowed = RTOL * level + cancelled_by_truncation(case)
        allowed += np.abs(function(t + rounding) - function(t - rounding)) / 2
        assert np.all(np.abs(function(t) - level) <= allowed), inverse.__name__
    assert dist.median() == pytest.approx(dist.ppf([0.1, 0.5])[1], rel=1e-14, abs=0)


@every_case
def test_the_ends_and_beyond(case):
    dist, nan, inf = case.dist, np.nan, np.inf
    (start, end), p = dist.support(), [0, 1, nan, -0.1, 1.1, inf, -inf]
    assert_array_equal(dist.ppf(p), [start, end, nan, nan, nan, nan, nan])
    assert_array_equal(dist.isf(p), [end, start, nan, nan, nan, nan, nan])


def test_many_equal_modes_are_one_weibull():
    modes, p = 300, np.array([1e-9, 0.1, 0.5, 0.99])
    dist = pywb.PolyWeibull(shape=np.full(modes, 2.5), scale=np.full(modes, 7.0))
    assert_allclose(dist.ppf(p), 7 * (-np.log1p(-p) / modes) ** (1 / 2.5), rtol=RTOL)
