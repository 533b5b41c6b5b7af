"""Quantiles, judged by mpmath's cumulative hazard on either side of them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracles.battery import Case, every_case
from oracles.life import mp

import pywb

pytestmark = pytest.mark.simd

RTOL = 1e-12
PROBABILITIES = [5e-324, 1e-300, 1e-100, 1e-17, 1e-6, 0.1, 0.5, 0.9, 1 - 1e-9, 1 - 2**-53]


def assert_brackets_the_root(case):
    dist, oracle = case.dist, case.oracle
    for name, level in (("ppf", lambda p: -mp.log1p(-p)), ("isf", lambda p: -mp.log(p))):
        for p, t in zip(PROBABILITIES, getattr(dist, name)(PROBABILITIES).tolist(), strict=True):
            margin = mp.mpf(RTOL) * (abs(t) + abs(oracle.start) + np.finfo(float).smallest_normal)
            below, above = oracle.cumhazard(t - margin), oracle.cumhazard(t + margin)
            assert below <= level(mp.mpf(p)) <= above, f"{dist!r}.{name}({p!r}) is {t!r}"


@every_case
def test_both_tails(case):
    assert_brackets_the_root(case)


@pytest.mark.parametrize("seed", range(16))
def test_random_poly_weibulls(seed):
    rng, modes = np.random.default_rng(seed), 2 + seed % 8
    shape, scale = 10 ** rng.uniform(-0.7, 3, modes), 10 ** (rng.uniform(-50, 50) + rng.uniform(-3, 3, modes))
    assert_brackets_the_root(Case("PolyWeibull", {"shape": shape, "scale": scale}))


@every_case
def test_round_trips(case):
    dist, p = case.dist, np.linspace(0.001, 0.999, 999)
    t = dist.ppf(p)
    assert np.all(np.diff(t) > 0)
    assert_allclose(dist.cdf(t), p, rtol=RTOL)
    assert_allclose(dist.sf(dist.isf(p)), p, rtol=RTOL)
    assert dist.median() == pytest.approx(t[499], rel=1e-14, abs=0)


@every_case
def test_the_ends_and_beyond(case):
    start, nan, inf = case.oracle.start, np.nan, np.inf
    p = [0, 1, nan, -0.1, 1.1, inf, -inf]
    assert_array_equal(case.dist.ppf(p), [start, inf, nan, nan, nan, nan, nan])
    assert_array_equal(case.dist.isf(p), [inf, start, nan, nan, nan, nan, nan])


def test_many_equal_modes_are_one_weibull():
    modes, p = 300, np.array([1e-9, 0.1, 0.5, 0.99])
    dist = pywb.PolyWeibull(shape=np.full(modes, 2.5), scale=np.full(modes, 7.0))
    assert_allclose(dist.ppf(p), 7 * (-np.log1p(-p) / modes) ** (1 / 2.5), rtol=RTOL)
