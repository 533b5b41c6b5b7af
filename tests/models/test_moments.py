"""Raw and central moments against quadrature and the gamma function."""

from itertools import pairwise

import numpy as np
import pytest
from oracles import families, moments, quadrature
from oracles.battery import BATTERY, TIMME, every_case, every_weibull
from oracles.life import mp

import pywb

RTOL = 1e-11
# The tests' quadrature stops at 1e300 or where a tail is 1e-300, so an order must stay this share short of
# the one at which the moment diverges.
SHORT_OF_DIVERGENCE = 0.9
# Nearer than this share to a bound or kink, t is too coarse to integrate a density that is infinite there.
GAP = 1e-6
METHODS = ("auto", "series", "quadrature")


def close_to(want):
    return pytest.approx(float(want), rel=RTOL, abs=0)


def weibull_summary(shape, scale):
    first, second, third, fourth = (mp.gamma(1 + k / mp.mpf(shape)) for k in (1, 2, 3, 4))
    var = second - first**2
    return {
        "mean": scale * first,
        "var": mp.mpf(scale) ** 2 * var,
        "skewness": (third - 3 * first * second + 2 * first**3) / var**1.5,
        "kurtosis": (fourth - 4 * first * third + 6 * first**2 * second - 3 * first**4) / var**2,
    }


def assert_summary(dist, want):
    for name, value in want.items():
        # Skewness passes through zero, and is measured in standard deviations.
        slack = RTOL if name == "skewness" else 0
        assert getattr(dist, name)() == pytest.approx(float(value), rel=RTOL, abs=slack), name
    if "var" in want:
        assert dist.std() == close_to(mp.sqrt(want["var"]))


@pytest.mark.parametrize("shape", [0.35, 1e9])
def test_the_oracle_agrees_with_the_gamma_function(shape):
    want = weibull_summary(shape, 3.0)
    for name, value in moments.summary(families.Weibull(shape, 3.0)).items():
        assert abs(value / want[name] - 1) < 1e-14, name


@every_weibull
def test_summary_against_mpmath(case):
    assert_summary(case.dist, moments.summary(case.oracle))


@every_case
def test_the_density_holds_all_the_mass(case):
    dist, life, points = case.dist, case.oracle, quadrature.knots(case)
    gaps = [
        (t - GAP * abs(t), t + GAP * abs(t))
        for t in (life.start, life.end, *life.kinks)
        if 0 < abs(t) < np.inf
    ]
    points = np.unique(np.clip([*points, *np.ravel(gaps)], points[0], points[-1]))
    panels = [(a, b) for a, b in pairwise(points) if not any(low <= a and b <= high for low, high in gaps)]
    want = mp.fsum(life.cdf(b) - life.cdf(a) for a, b in panels)
    assert want > 0.9 * (life.ceiling - life.atom)
    assert quadrature.integral(lambda t: (1, dist.logpdf(t)), panels) == close_to(want)


@every_case
def test_summary(case):
    dist, high = case.dist, case.oracle.moment_orders[1]
    assert_summary(dist, quadrature.summary(case, sum(k < SHORT_OF_DIVERGENCE * high for k in (1, 2, 3, 4))))
    for k, name in enumerate(("mean", "var", "skewness", "kurtosis"), start=1):
        if k > 2 >= high:
            with pytest.warns(RuntimeWarning, match="undefined"):
                assert np.isnan(getattr(dist, name)()), name
        elif k >= high:
            assert abs(getattr(dist, name)()) == np.inf, name


@every_case
def test_raw_moments(case):
    dist, life = case.dist, case.oracle
    low, high = life.moment_orders
    # A life that can be negative has only whole moments.
    for k in (1, 2, 3) if life.start < 0 else (-1, -0.2, 0.5, 1, 3):
        found = [dist.moment(k), dist.moment(k, method="quadrature")]
        if not low < k < high:
            assert [abs(value) if life.start < 0 else value for value in found] == [np.inf] * 2, k
        elif SHORT_OF_DIVERGENCE * low < k < SHORT_OF_DIVERGENCE * high:
            assert found == [close_to(quadrature.moment(case, k))] * 2, k


@pytest.mark.parametrize("name", ["weibull-early", "weibull-wall", "weibull-below-zero", "poly-timme"])
def test_the_two_quadratures_agree(name):
    assert quadrature.moment(BATTERY[name], 3) == close_to(moments.moment(BATTERY[name].oracle, 3))


@pytest.mark.simd
@pytest.mark.parametrize("method", METHODS)
def test_timmes_tri_weibull(method):
    want = [45.796902803717266, 3144.310563092644, 235784.19594515636, 18370188.30229893]
    dist = pywb.PolyWeibull(**TIMME)
    assert [dist.moment(k, method=method) for k in (1, 2, 3, 4)] == pytest.approx(want, rel=RTOL)


@pytest.mark.simd
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [0.08, 0.5, 1, 3.6, 150, 1e5])
def test_weibull_moments_are_gamma_functions(shape, method):
    # Equal shapes merge: four modes of scale a are one of scale a / 4^(1/shape).
    merged = pywb.PolyWeibull([shape] * 4, [1.0] * 4)
    for k in (-0.9 * min(shape, 3), -0.01, 1e-9, 0.3, 1, 2.5, 6):
        gamma = mp.gamma(1 + mp.mpf(k) / shape)
        assert pywb.Weibull(shape, 2.5).moment(k, method=method) == close_to(mp.mpf(2.5) ** k * gamma), k
        assert merged.moment(k, method=method) == close_to(gamma / 4 ** (mp.mpf(k) / shape)), k


@pytest.mark.simd
@pytest.mark.parametrize("ratio", [1e-6, 0.01, 0.5, 3, 40, 1e6])
def test_the_mean_of_a_linear_hazard_is_an_error_function(ratio):
    half = 1 / (2 * mp.mpf(ratio))
    want = mp.sqrt(mp.pi) / 2 * mp.exp(half**2) * mp.erfc(half)
    dist = pywb.PolyWeibull(shape=[1, 2], scale=[ratio, 1])
    assert dist.mean() == close_to(want)
    assert dist.moment(1, method="quadrature") == close_to(want)


@every_case
def test_the_moment_of_order_zero_is_one(case):
    assert case.dist.moment(0) == 1


@pytest.mark.parametrize("method", METHODS)
def test_a_divergent_moment_is_infinite(method):
    assert pywb.Exponential(3).moment(-1, method=method) == np.inf
    assert pywb.Weibull(2, 3).moment(-2.5, method=method) == np.inf
    for k in (-0.524, -1, -200):
        assert pywb.PolyWeibull(**TIMME).moment(k, method=method) == np.inf


def test_a_shift_makes_every_negative_moment_finite():
    case = BATTERY["weibull-shifted"]
    assert case.dist.moment(-4) == close_to(moments.moment(case.oracle, -4))


def test_a_moment_beyond_the_doubles_overflows_or_underflows():
    assert pywb.PolyWeibull([1, 2], [1e200, 1e200]).moment(2) == np.inf
    assert pywb.PolyWeibull([1, 2], [1e-200, 1e-200]).moment(2) == 0


@pytest.mark.parametrize("shape", [0.05, 1, 3.60235, 30, 1e3, 1e6, 1e10])
def test_central_moments_do_not_cancel(shape):
    want = weibull_summary(shape, 7.0)
    assert_summary(pywb.Weibull(shape, 7.0), want)
    assert_summary(pywb.PolyWeibull([shape], [7.0]), want)


@pytest.mark.parametrize(
    ("shape", "scale"),
    [([1e7, 3e7], [5.0, 5.0]), ([0.5, 1e5], [1e20, 5.0])],
    ids=["two-walls", "rare-early-mode"],
)
def test_central_moments_of_nearly_fixed_lives(shape, scale):
    assert_summary(pywb.PolyWeibull(shape, scale), moments.summary(families.PolyWeibull(shape, scale)))


def test_a_distant_loc_moves_only_the_mean():
    want = weibull_summary(2.0, 1.0)
    assert_summary(pywb.Weibull(2, 1, loc=1e12), want | {"mean": want["mean"] + 10**12})


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_spread_survives_a_variance_beyond_the_doubles(unit):
    plain, scaled = pywb.PolyWeibull([0.8, 3], [2, 1]), pywb.PolyWeibull([0.8, 3], [2 * unit, unit])
    assert scaled.std() == close_to(plain.std() * unit)
    assert scaled.skewness() == close_to(plain.skewness())
    assert scaled.kurtosis() == close_to(plain.kurtosis())


def test_bad_requests_are_refused():
    with pytest.raises(ValueError, match="guess"):
        pywb.Weibull(2, 3).moment(1, method="guess")
    with pytest.raises(ValueError, match="nan"):
        pywb.Weibull(2, 3).moment(np.nan)
    with pytest.raises(ValueError, match=r"0\.5"):
        pywb.Weibull(2, 3, loc=-1).moment(0.5)
