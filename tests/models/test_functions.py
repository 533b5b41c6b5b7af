"""Densities, tails and hazards against mpmath, from one far tail to the other."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracles.battery import FUNCTIONS_OF_TIME, Case, every_case
from oracles.life import mp
from scipy import stats

import pywb

pytestmark = pytest.mark.simd

RTOL = 1e-12
# The answer may be that of an input this far away, which is what "allowing for the condition" means.
INPUT_ERROR = 4 * mp.mpf(2) ** -52
# Subnormal results have fewer digits than RTOL asks for.
SUBNORMAL_ERROR = RTOL * np.finfo(float).smallest_normal
# Values of log H from where F underflows to where S does.
LEVELS = (-900, -720, -300, -37, -12, -1, -0.36, 0.5, 3.6, 6.5, 6.6, 40)
inf, nan = np.inf, np.nan


def assert_accurate(case, times):
    dist, oracle = case.dist, case.oracle
    for name in FUNCTIONS_OF_TIME:
        exact = getattr(oracle, name)
        for t, got in zip(times, getattr(dist, name)(times), strict=True):
            want = exact(t)
            if got == float(want):
                continue
            # The log density passes through zero, where only an absolute error has meaning.
            allowed = RTOL * max(abs(want), name == "logpdf") + SUBNORMAL_ERROR
            allowed += abs(exact(t + INPUT_ERROR * abs(t)) - want)
            assert abs(mp.mpf(got) - want) <= allowed, (
                f"{dist!r}.{name}({t!r}) is {got!r}, not {float(want)!r}"
            )


@every_case
def test_both_tails(case):
    oracle = case.oracle
    times = [float(oracle.start + mp.exp(oracle.log_age_at(level, bisections=32))) for level in LEVELS]
    assert_accurate(case, [t for t in (*times, 5e-324, 1e-300, 1e300, 1.7e308) if oracle.start < t < inf])


@pytest.mark.parametrize("seed", range(8))
def test_random_poly_weibulls_in_any_unit(seed):
    rng = np.random.default_rng(seed)
    unit, modes = 10 ** rng.uniform(-200, 200), 1 + seed % 4
    parameters = {"shape": 10 ** rng.uniform(-1, 2.5, modes), "scale": unit * 10 ** rng.uniform(0, 1, modes)}
    times = parameters["scale"].min() * np.exp(rng.normal(0, 3, 6) / parameters["shape"].max())
    assert_accurate(Case("PolyWeibull", parameters), times.tolist())


@pytest.mark.parametrize(
    ("shape", "scale", "t"), [(0.01, 1e-300, 1e300), (0.01, 1e300, 1e-300), (0.5, 1e-310, 3e-310)]
)
def test_a_ratio_of_time_to_scale_beyond_the_doubles(shape, scale, t):
    assert_accurate(Case("Weibull", {"shape": shape, "scale": scale}), [t])
    assert_accurate(Case("PolyWeibull", {"shape": [shape, 2 * shape], "scale": [scale, scale]}), [t])


@pytest.mark.parametrize("name", ["pdf", "logpdf", "cdf", "logcdf", "sf", "logsf"])
def test_the_conventions_are_scipys(name):
    t = np.linspace(2.1, 20, 30)
    want = getattr(stats.weibull_min(1.7, loc=2, scale=6), name)(t)
    assert_allclose(getattr(pywb.Weibull(1.7, 6, 2), name)(t), want, rtol=RTOL)
    assert_allclose(getattr(pywb.Exponential(6), name)(t), getattr(stats.expon(scale=6), name)(t), rtol=RTOL)


@every_case
def test_before_the_support_nothing_fails(case):
    start = case.oracle.start
    assert case.dist.support() == (start, inf)
    want = {
        "pdf": 0,
        "logpdf": -inf,
        "cdf": 0,
        "logcdf": -inf,
        "sf": 1,
        "logsf": 0,
        "hazard": 0,
        "cumhazard": 0,
    }
    for name, value in want.items():
        assert_array_equal(
            getattr(case.dist, name)([-inf, start - 1, np.nextafter(start, -inf)]), value, name
        )
        if name not in ("pdf", "logpdf", "hazard"):
            assert getattr(case.dist, name)(start) == value, name


@every_case
def test_by_infinity_everything_has_failed(case):
    want = {"pdf": 0, "logpdf": -inf, "cdf": 1, "logcdf": 0, "sf": 0, "logsf": -inf, "cumhazard": inf}
    assert {name: getattr(case.dist, name)(inf) for name in want} == want


@pytest.mark.parametrize(
    ("dist", "first", "last"),
    [
        (pywb.Weibull(0.5, 4), inf, 0),
        (pywb.Weibull(1, 4), 0.25, 0.25),
        (pywb.Weibull(2, 4), 0, inf),
        (pywb.Weibull(1, 4, loc=3), 0.25, 0.25),
        (pywb.Exponential(4), 0.25, 0.25),
        (pywb.PolyWeibull([0.5, 3], [4, 4]), inf, inf),
        (pywb.PolyWeibull([1, 3], [4, 4]), 0.25, inf),
        (pywb.PolyWeibull([0.5, 1], [4, 4]), inf, 0.25),
        (pywb.PolyWeibull([1, 1], [4, 2]), 0.75, 0.75),
        (pywb.PolyWeibull([2, 3], [4, 4]), 0, inf),
    ],
    ids=repr,
)
def test_the_hazard_takes_its_limits_at_the_ends(dist, first, last):
    start = dist.support()[0]
    assert_allclose(dist.hazard([start, inf]), [first, last], rtol=RTOL)
    assert_allclose([dist.pdf(start), np.exp(dist.logpdf(start))], first, rtol=RTOL)


@every_case
def test_nan_stays_in_its_place(case):
    t = np.full(11, case.dist.median())
    t[4] = nan
    for name in FUNCTIONS_OF_TIME:
        function = getattr(case.dist, name)
        assert_array_equal(function(t), np.where(np.isnan(t), nan, function(t[0])), name)
