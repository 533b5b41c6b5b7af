"""The nested Taylor series for poly-Weibull moments, and its error bound."""

import numpy as np
import pytest
from oracles import families, moments
from oracles.battery import TIMME
from oracles.life import mp

import pywb

# The quadrature oracle's own relative error.
ORACLE_ERROR = 2e-15


def test_the_partial_sums_lead_to_the_value():
    series = pywb.PolyWeibull(**TIMME).series(1)
    assert series.value == pytest.approx(45.796902803717266, rel=1e-11)
    assert 0 < series.error <= 1e-11 * series.value
    assert 1 < len(series.partial_sums) <= series.terms
    assert series.partial_sums[-1] == pytest.approx(series.value, rel=1e-14)


def test_the_first_term_is_the_steepest_mode_alone():
    first = pywb.PolyWeibull(**TIMME).series(2).partial_sums[0]
    assert first == pytest.approx(float(85.091**2 * mp.gamma(1 + 2 / 98.152)), rel=1e-13)


def test_a_looser_tolerance_takes_fewer_terms():
    dist = pywb.PolyWeibull(**TIMME)
    assert dist.series(1, tol=1e-3).terms < dist.series(1, tol=1e-11).terms


def test_the_order_of_modes_does_not_matter():
    backwards = pywb.PolyWeibull(TIMME["shape"][::-1], TIMME["scale"][::-1])
    assert backwards.series(2).value == pytest.approx(pywb.PolyWeibull(**TIMME).series(2).value, rel=1e-13)


@pytest.mark.parametrize("seed", range(6))
def test_the_error_is_a_true_bound(seed):
    rng, others = np.random.default_rng(seed), 1 + seed % 4
    steepest = 10 ** rng.uniform(0, 1.5)
    shape = steepest * np.r_[1, rng.uniform(0.1, 0.7, others)]
    scale = 50 * np.r_[1, rng.uniform(0.05, 1.2 / others, others) ** (-1 / shape[1:])]
    dist, oracle = pywb.PolyWeibull(shape, scale), families.PolyWeibull(shape, scale)
    for k in (0.5, 2):
        want = moments.moment(oracle, k)
        for tol in (1e-2, 1e-5, 1e-8, 1e-11):
            series = dist.series(k, tol=tol)
            assert abs(series.value - want) <= series.error + ORACLE_ERROR * want, (k, tol)
            assert series.error <= tol * series.value


def test_cancellation_is_either_bounded_or_refused():
    outcomes = set()
    for rate in np.geomspace(0.1, 30, 40).tolist():
        scale = 1 / rate
        half = 1 / (2 * mp.mpf(scale))
        want = mp.sqrt(mp.pi) / 2 * mp.exp(half**2) * mp.erfc(half)
        for tol in (1e-3, 1e-7, 1e-11):
            try:
                series = pywb.PolyWeibull([1, 2], [scale, 1]).series(1, tol=tol)
            except pywb.ConvergenceError:
                outcomes.add("refused")
                continue
            outcomes.add("bounded")
            assert abs(series.value - want) <= series.error <= tol * series.value, (rate, tol)
    assert outcomes == {"bounded", "refused"}


@pytest.mark.parametrize(
    ("shape", "scale"), [([0.8, 2], [3, 900]), ([1.999, 2], [0.9, 1])], ids=["cancelling", "nearly-tied"]
)
def test_auto_succeeds_where_the_series_is_refused(shape, scale):
    dist = pywb.PolyWeibull(shape, scale)
    with pytest.raises(pywb.ConvergenceError, match="quadrature"):
        dist.moment(1, method="series")
    want = moments.moment(families.PolyWeibull(shape, scale), 1)
    assert dist.moment(1) == pytest.approx(float(want), rel=1e-11)


def test_many_modes_do_not_exhaust_the_series():
    dist = pywb.PolyWeibull(shape=np.linspace(0.5, 12, 50), scale=np.linspace(900, 10, 50))
    assert dist.mean() == pytest.approx(dist.moment(1, method="quadrature"), rel=1e-11)


@pytest.mark.parametrize("tol", [-1e-6, np.nan])
def test_the_tolerance_must_be_positive(tol):
    with pytest.raises(ValueError, match="tol"):
        pywb.PolyWeibull(**TIMME).series(1, tol=tol)
