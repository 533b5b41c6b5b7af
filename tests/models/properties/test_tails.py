"""What follows from the ends of a support: limits of the density and hazard, and moments that diverge."""

from math import inf

import numpy as np
import pytest
from oracles.life import mp

import pywb
from pywb import Exponential, Kies, LimitedFailure, Mixture, Series, Truncated, Weibull, ZeroInflated

RTOL = 1e-11
W, G = Weibull(1.7, 12), pywb.Gumbel(1.5, 3)
HALVES = [0.5, 0.5]


@pytest.mark.parametrize(
    ("dist", "first", "last", "last_hazard"),
    [
        (Kies(2, 1, 1, 5), 0.5, 0, inf),
        (Kies(2, 0.99, 0, 5), inf, 0, inf),
        (Kies(2, 1.01, 100, 105), 0, 0, inf),
        (Truncated(W, 3, 9), *W.pdf([3, 9]) / (W.cdf(9) - W.cdf(3)), inf),
        (Truncated(G, 0, inf), G.pdf(0) / G.sf(0), 0, 1 / 3),
        (Truncated(G, -inf, 0), 0, G.pdf(0) / G.cdf(0), inf),
        *[(pywb.ReflectedWeibull(b, 4, 7), 0, last, inf) for b, last in [(0.5, inf), (1, 0.25), (2, 0)]],
        *[(pywb.GeneralizedWeibull(1, 4, lam), 0.25, f, inf) for lam, f in [(0.5, 0), (1, 0.25), (2, inf)]],
        (pywb.FreimerWeibull(1), 1, 0, 1),
        (G, 0, 0, 1 / 3),
        (pywb.LogWeibull(0, 1), 0, 0, inf),
        (pywb.DoubleWeibull(1, 4, 1), 0, 0, 0.25),
        (pywb.Exponentiated(Weibull(0.5, 4, loc=1), 2), 0.25, 0, 0),
        (Mixture([Weibull(1, 4, loc=1), Weibull(1.5, 1, loc=1)], HALVES), 0.125, 0, 0.25),
        (Mixture([pywb.GeneralizedWeibull(2, 1, 0.5), Exponential(4)], HALVES), 0.125, 0, 0.25),
        (pywb.Parallel([W, Exponential(4)]), 0, 0, 0.25),
        (ZeroInflated(Exponential(4), 0.5), 0.125, 0, 0.25),
        (pywb.Shifted(ZeroInflated(Exponential(4), 0.5), 0.1), 0.125, 0, 0.25),
        (LimitedFailure(Exponential(4), 0.5), 0.125, 0, 0),
    ],
    ids=repr,
)
def test_limits_at_the_ends(dist, first, last, last_hazard):
    lower, upper = dist.support()
    assert dist.pdf([lower, upper]) == pytest.approx([first, last], rel=RTOL, abs=0)
    assert dist.hazard([lower, upper]) == pytest.approx(
        [first / dist.sf(lower), last_hazard], rel=RTOL, abs=0
    )
    assert dist.pdf([lower - 1, upper + 1]).tolist() == [0, 0]
    assert dist.hazard([lower - 1, upper + 1]).tolist() == [0, dist.hazard(upper)]


def test_a_heavy_lower_tail_gives_the_sign():
    for dist in (pywb.FreimerWeibull(-2.5), Series([pywb.FreimerWeibull(-2.5)])):
        second = 2.5**2 * (mp.gamma(0.2) - 2 * mp.gamma(0.6) + 1)
        assert [dist.moment(k) for k in (2, 3, 4)] == pytest.approx([float(second), -inf, inf], rel=RTOL)
        assert (dist.skewness(), dist.kurtosis()) == (-inf, inf)
    assert pywb.FreimerWeibull(-1).mean() == -inf


def test_undefined_moments_say_why():
    both = Mixture([pywb.FreimerWeibull(-0.5), pywb.InverseWeibull(0.5, 1)], HALVES)
    for call in (both.mean, lambda: both.moment(3), lambda: both.partial_moment(1, inf)):
        with pytest.warns(RuntimeWarning, match="opposite signs"):
            assert np.isnan(call())
    assert both.var() == inf
    limited = LimitedFailure(W, 0.9)
    assert limited.mean() == limited.std() == inf
    with pytest.warns(RuntimeWarning, match="variance is infinite"):
        assert np.isnan(limited.skewness())


def test_the_index_of_a_tail_is_found_in_any_composition():
    base = pywb.InverseWeibull(3, 1e200)
    for dist in (Truncated(base, 0, inf), ZeroInflated(pywb.Shifted(base, 1), 0), Series([base])):
        assert dist.moment(1.5) == pytest.approx(1e300 * np.sqrt(np.pi), rel=RTOL)
        assert dist.skewness() == inf


def test_every_moment_of_a_lognormal_exists():
    for dist in (Series([pywb.Lognormal(0, 2)]), Truncated(pywb.Lognormal(0, 2), 0, inf)):
        for k in (-15, 15):
            assert dist.moment(k) == pytest.approx(np.exp(2.0 * k * k), rel=RTOL)


def test_units_that_never_fail_outlive_a_bounded_base():
    base = Kies(1, 2, 0, 1)
    assert LimitedFailure(base, 0.5).ppf([0.25, 0.6]) == pytest.approx([base.median(), inf], rel=RTOL)


def test_quantiles_keep_to_their_side_of_a_gap():
    early, late = Kies(1, 2, 0, 1), Weibull(1, 2, loc=20)
    dist = Mixture([early, late], HALVES)
    for step in (2.0**-20, 2.0**-32, 2.0**-40):
        assert dist.ppf([0.5 - step, 0.5 + step]) == pytest.approx(
            [early.isf(2 * step), late.ppf(2 * step)], 1e-5
        )
    assert dist.moment(1, "quadrature") == pytest.approx((early.mean() + 22) / 2, rel=RTOL)
