"""Properties against exact results, in the tails and on the boundaries where quadrature cannot follow."""

from math import inf, nan

import numpy as np
import pytest
from oracles.life import mp
from scipy import stats

import pywb
from pywb import Exponential, Gamma, LimitedFailure, Mixture, Series, Truncated, Weibull, ZeroInflated

RTOL = 1e-11
W = Weibull(1.7, 12)


def close_to(want):
    return pytest.approx(float(want), rel=RTOL, abs=0)


def disguises(shape, scale):
    """One Weibull: by its closed forms, by quadrature over offsets, and by quadrature over plain ages."""
    plain = Weibull(shape, scale)
    return plain, pywb.ExponentiatedWeibull(shape, scale, 1), Truncated(plain, 0, inf)


@pytest.mark.parametrize("shape", [0.3, 1, 2.5, 400])
def test_weibull_residual_life_and_partial_moments(shape):
    for cumulative in (1e-40, 0.01, 1, 30, 700, 1e5, 1e9, 1e17, 1e40):
        t = 7 * cumulative ** (1 / shape)
        z, order = (mp.mpf(t) / 7) ** shape, 1 / mp.mpf(shape)
        left = 7 * order * mp.hyperu(1 - order, 1 - order, z)
        for dist in disguises(shape, 7):
            assert dist.mean_residual_life(t) == close_to(left), (dist, t)
            for k in (-0.2, 1, 2.5):
                want = mp.mpf(7) ** k * mp.gammainc(1 + k * order, 0, min(z, 1e4))
                assert dist.partial_moment(k, t) == close_to(want), (dist, k, t)


def test_residual_life_at_and_beyond_the_ends():
    assert W.mean_residual_life([-3, 0]) == pytest.approx([W.mean() + 3, W.mean()], rel=RTOL)
    assert ZeroInflated(W, 0.25).mean_residual_life([-1, 0]) == pytest.approx([0.75 * W.mean() + 1, W.mean()])
    assert [d.mean_residual_life(inf) for d in (W, Weibull(0.5, 1), pywb.Lognormal(0, 1))] == [0, inf, inf]
    assert Gamma(3, 2).mean_residual_life(inf) == close_to(2)
    assert pywb.Kies(1, 2, 3, 4).mean_residual_life([4, 5]).tolist() == [0, 0]
    assert pywb.Gumbel(1, 3).mean_residual_life([-1e9, 1e9]) == pytest.approx(
        [1e9 + 1 + 3 * np.euler_gamma, 3]
    )


def test_residual_life_of_power_tails():
    for t in (1.0, 1e9, 1e250):
        assert pywb.BurrXII(1, 2, 1.5).mean_residual_life(t) == close_to(2 * (2 + t))
    for left in (0.5, 2.0**-10, 2.0**-30):  # S = (1 - t)^(1/2)
        found = pywb.GeneralizedWeibull(1, 2, 2).mean_residual_life(1 - left)
        assert found == pytest.approx(left / 1.5, rel=RTOL, abs=2e-15)


def test_residual_life_counts_a_gap():
    near, far = Weibull(2, 1, loc=1e4), Weibull(2, 1, loc=1e4 + 20)
    both, t = Mixture([near, far], [0.9, 0.1]), 1e4 + 0.25
    want = (0.9 * near.sf(t) * near.mean_residual_life(t) + 0.1 * far.mean_residual_life(t)) / both.sf(t)
    assert both.mean_residual_life(t) == close_to(want)


def test_partial_moments_leave_out_the_units_that_never_fail():
    limited = LimitedFailure(W, 0.3)
    for dist in (limited, Series([limited])):
        for t in (5, 40, 1e9, inf):
            assert dist.partial_moment(2, t) == close_to(0.3 * W.partial_moment(2, t))
    heavy = Series([LimitedFailure(pywb.InverseWeibull(1.5, 1), 0.5)])
    assert heavy.partial_moment(1, inf) == close_to(mp.gamma(mp.mpf(1) / 3) / 2)
    assert heavy.partial_moment(2, inf) == inf


def test_partial_moments_that_diverge():
    assert Gamma(2, 1).partial_moment(-2, [-1, 0, 1e-9]).tolist() == [0, 0, inf]
    assert ZeroInflated(W, 0.1).partial_moment(-0.1, [-1, 0, 1]).tolist() == [0, inf, inf]
    assert pywb.FreimerWeibull(-3).partial_moment(3, 0) == -inf
    assert pywb.LogLogistic(1, 1).partial_moment(1, [1e100, inf]) == pytest.approx([np.log(1e100) - 1, inf])


@pytest.mark.parametrize("shape", [0.4, 1, 6])
def test_the_mgf_of_a_gamma(shape):
    for dist in (Gamma(shape, 3), pywb.GeneralizedGamma(1, 3, shape), Truncated(Gamma(shape, 3), 0, inf)):
        for s in (-1e30, -2, 1e-9, 0.1, 0.33):
            assert dist.mgf(s) == close_to((1 - 3 * mp.mpf(s)) ** -shape), (dist, s)
        assert dist.mgf([1 / 3, 0.34, inf, 0, -inf]).tolist() == [inf, inf, inf, 1, 0]


def test_the_mgf_on_the_real_line():
    for dist in (pywb.Gumbel(1, 2), Series([pywb.Gumbel(1, 2)])):
        for s in (-9, 0.45):
            assert dist.mgf(s) == close_to(mp.exp(s) * mp.gamma(1 - 2 * mp.mpf(s)))
        assert dist.mgf(0.5) == inf
    laplace = pywb.DoubleWeibull(1, 2, 0)
    assert laplace.mgf([-0.5, -0.4, 0.4, 0.5]) == pytest.approx([inf, 1 / 0.36, 1 / 0.36, inf], rel=RTOL)
    assert Series([pywb.LogWeibull(0, 2)]).mgf(-0.5) == inf == pywb.FreimerWeibull(-9).mgf(-1e-9)


def test_the_mgf_of_heavy_and_light_tails():
    heavy = (Weibull(0.999, 1), pywb.Lognormal(0, 0.01), pywb.BurrXII(9, 1, 9), LimitedFailure(W, 0.999))
    assert [dist.mgf(1e-12) for dist in heavy] == [inf] * 4
    assert LimitedFailure(Exponential(1), 0.5).mgf(-1) == close_to(0.25)
    assert ZeroInflated(Exponential(1), 0.5).mgf([-inf, -1]) == pytest.approx([0.5, 0.75], rel=RTOL)
    assert pywb.Parallel([Exponential(1)] * 2).mgf([0.5, 1]) == pytest.approx([8 / 3, inf], rel=RTOL)
    for s in (-3, 1, 40):
        want = 1 + s * mp.sqrt(mp.pi) / 2 * mp.exp(mp.mpf(s) ** 2 / 4) * mp.erfc(-mp.mpf(s) / 2)
        assert Weibull(2, 1).mgf(s) == close_to(want)


def test_the_mgf_can_be_finite_on_its_boundary():
    """S = exp(-t) (1 + t)^-gamma."""
    assert pywb.WeibullGamma(1, 1, 1, 9).mgf(1) == close_to(1 + 1 / 8)
    assert pywb.WeibullGamma(1, 1, 1, 1).mgf(1) == inf


def weibull_entropy(shape, scale, order):
    shape, order = mp.mpf(shape), mp.mpf(order)
    if order == 1:
        return mp.euler * (1 - 1 / shape) + mp.log(scale / shape) + 1
    c = 1 + (order - 1) * (1 - 1 / shape)
    return mp.log(scale / shape) + (mp.loggamma(c) - c * mp.log(order)) / (1 - order) if c > 0 else -inf


@pytest.mark.parametrize("order", [0.02, 0.5, 0.9, 1 - 1e-13, 1, 1 + 1e-7, 1.02, 1.5, 2, 40])
@pytest.mark.parametrize("shape", [0.5, 1, 3, 200])
def test_the_entropy_of_a_weibull(shape, order):
    want = float(weibull_entropy(shape, 5, order))
    shifted = pywb.ProportionalHazards(Weibull(shape, 5, loc=3), 1)
    for dist in (*disguises(shape, 5), shifted, pywb.ReflectedWeibull(shape, 5, 1)):
        assert dist.entropy(order) == pytest.approx(want, rel=RTOL, abs=RTOL), dist


def test_entropy_against_scipy():
    pairs = [
        (Gamma(0.05, 1e-80), stats.gamma(0.05, scale=1e-80)),
        (pywb.Lognormal(2, 9), stats.lognorm(9, scale=np.exp(2))),
        (pywb.Gumbel(1e9, 3), stats.gumbel_r(1e9, 3)),
        (pywb.InverseWeibull(0.3, 2), stats.invweibull(0.3, scale=2)),
        (pywb.GeneralizedWeibull(1, 1, 4), stats.genpareto(-4)),
        (pywb.GeneralizedWeibull(1, 5, 1), stats.uniform(0, 5)),
        (Truncated(Exponential(1), 0, 2), stats.truncexpon(2)),
    ]
    for dist, same in pairs:
        assert dist.entropy() == close_to(same.entropy()), dist


def test_entropy_sees_a_rare_narrow_part():
    """With supports apart, the integrals of the parts add."""
    parts, weights = [pywb.Kies(1, 2, 0, 1), pywb.Kies(1, 3, 2, 2.01)], np.array([1 - 1e-6, 1e-6])
    blend = Mixture(parts, weights)
    assert blend.entropy() == close_to(weights @ ([part.entropy() for part in parts] - np.log(weights)))
    for order in (0.3, 4):
        total = weights**order @ np.exp([(1 - order) * part.entropy(order) for part in parts])
        assert blend.entropy(order) == close_to(np.log(total) / (1 - order))


def test_entropies_that_diverge():
    assert pywb.LogLogistic(1, 1).entropy(0.5) == inf == pywb.FreimerWeibull(-1).entropy(0.5)
    spiked = [
        Gamma(0.5, 1),
        pywb.Kies(1, 0.5, 1, 3),
        pywb.GeneralizedWeibull(1, 1, 2),
        Mixture([W, Weibull(0.4, 1, loc=3)], [0.5, 0.5]),
    ]
    assert [dist.entropy(2) for dist in spiked] == [-inf] * 4


@pytest.mark.parametrize("ratio", [1e-100, 1e-3, 1, 50])
def test_stress_strength_when_tiny(ratio):
    for stress in disguises(2.5, 1):
        for strength in disguises(2.5, ratio):
            assert pywb.stress_strength(stress, strength) == close_to(1 / (1 + mp.mpf(ratio) ** -2.5))
    want = mp.ncdf(mp.log(ratio) / 10)
    assert pywb.stress_strength(pywb.Lognormal(0, 6), pywb.Lognormal(np.log(ratio), 8)) == close_to(want)


def test_stress_strength_with_shared_ends_and_ties():
    assert pywb.stress_strength(Weibull(0.1, 1, loc=5), Weibull(0.1, 1024, loc=5)) == close_to(2 / 3)
    assert pywb.stress_strength(ZeroInflated(W, 0.5), ZeroInflated(W, 0.5)) == close_to(0.375)
    assert pywb.stress_strength(LimitedFailure(W, 0.5), LimitedFailure(W, 0.5)) == close_to(0.375)
    low, high = pywb.Kies(1, 1, 0, 1), pywb.Kies(1, 1, 1, 2)
    assert [pywb.stress_strength(low, high), pywb.stress_strength(high, low)] == [close_to(1), 0]


def test_a_cusp_on_which_the_two_rules_agree_by_chance():
    cusp = pywb.NewModifiedWeibull(
        8.007173144113782, 0.8252637915848337, 0.9912780995459689, 0.24301748382007918, 2.481537141989996
    )
    other = pywb.Gumbel(cusp.median(), cusp.median())
    assert pywb.stress_strength(cusp, other) + pywb.stress_strength(other, cusp) == close_to(1)


def test_ages_too_coarse_for_the_spread_are_refused():
    point = Series([pywb.Gumbel(1e30, 1)])
    hidden = Mixture([pywb.Gumbel(0, 1), pywb.Gumbel(1, 1e-30)], [0.5, 0.5])
    for call in (point.var, point.entropy, hidden.entropy, lambda: pywb.stress_strength(point, point)):
        with pytest.raises(pywb.ConvergenceError):
            call()


def test_order_statistics():
    assert Exponential(1).order_statistic(3, 5).mean() == close_to(1 / 5 + 1 / 4 + 1 / 3)
    assert W.order_statistic(1, 10**6).mean() == close_to(W.mean() * 1e6 ** (-1 / 1.7))
    assert W.order_statistic(np.int8(2), np.int8(127)) == pywb.BetaGenerated(W, 2, 126)


@pytest.mark.parametrize("dist", [W, Gamma(2, 3), Mixture([W, Gamma(2, 3)], [0.5, 0.5])], ids=repr)
def test_arrays_keep_their_shape_and_nan(dist):
    x = np.array([[0.01, nan, 0.2], [0.25, 0.1, 0.05]]).T
    for function in (lambda t: dist.partial_moment(1, t), dist.mean_residual_life, dist.mgf, dist.ttt):
        found = function(x)
        np.testing.assert_array_equal(np.isnan(found), np.isnan(x))
        assert isinstance(function(0.2), float) and function(0.2) == found[2, 0]
        assert function([]).shape == (0,)
    np.testing.assert_array_equal(dist.ttt([-0.1, 0, 1, 1.1]), [nan, 0, 1, nan])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: W.entropy(0), ValueError, "order of the entropy is 0"),
        (lambda: W.entropy(inf), ValueError, "positive and finite"),
        (lambda: W.entropy([1, 2]), TypeError, "order"),
        (lambda: W.partial_moment(nan, 1), ValueError, "order k is nan"),
        (lambda: pywb.Gumbel(0, 1).partial_moment(0.5, 1), ValueError, "below 0"),
        (lambda: W.order_statistic(0, 3), ValueError, "k is 0"),
        (lambda: W.order_statistic(4, 3), ValueError, "k is 4 and n is 3"),
        (lambda: W.order_statistic(1.5, 3), TypeError, "k is 1.5"),
        (lambda: pywb.stress_strength(W, 3), TypeError, "strength is 3"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call()
