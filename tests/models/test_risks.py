"""Which mode causes a failure: net, crude and instantaneous probabilities."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from oracles import families
from oracles.battery import TIMME
from oracles.life import failure, mp
from scipy import integrate

import pywb

inf = np.inf
DIST = pywb.PolyWeibull(**TIMME)
SHAPE, SCALE = np.array(TIMME["shape"]), np.array(TIMME["scale"])
MODES = [families.Weibull(shape, scale) for shape, scale in zip(*TIMME.values(), strict=True)]
WINDOWS = [(0, inf), (0, 1e-6), (0, 50), (20, 84), (80, inf), (86, 87), (40, 40 + 1e-9)]


@pytest.mark.parametrize(("start", "end"), WINDOWS)
def test_net_probability_is_each_mode_alone(start, end):
    want = [float(failure(mode.cumhazard(end) - mode.cumhazard(start))) for mode in MODES]
    assert_allclose(DIST.net_probability(start, end), want, rtol=1e-12)


@pytest.mark.parametrize(("start", "end"), WINDOWS[:-1])
def test_crude_probability_against_quadrature(start, end):
    def density(x, mode):
        each = np.exp(SHAPE * (x - np.log(SCALE)))
        return SHAPE[mode] * each[mode] * np.exp(((start / SCALE) ** SHAPE).sum() - each.sum())

    low, high = np.log(start or 1e-60), np.log(min(end, 100))
    knots = [x for x in high - np.array([30, 3, 1, 0.3, 0.15, 0.05]) if x > low] or None
    options = {"points": knots, "epsabs": 0, "epsrel": 1e-12, "limit": 200}
    want = [integrate.quad(density, low, high, args=(mode,), **options)[0] for mode in range(3)]
    assert_allclose(DIST.crude_probability(start, end), want, rtol=1e-10, atol=1e-300)


@pytest.mark.parametrize(("start", "end"), [*WINDOWS, (95, inf), (200, 201)])
def test_crude_probabilities_add_up_and_stay_below_net(start, end):
    whole = families.PolyWeibull(**TIMME)
    crude = DIST.crude_probability(start, end)
    want = float(failure(whole.cumhazard(end) - whole.cumhazard(start)))
    assert crude.sum() == pytest.approx(want, rel=1e-11, abs=0)
    assert np.all(crude <= DIST.net_probability(start, end) * (1 + 1e-11))


@pytest.mark.parametrize("shape", [0.05, 1, 400])
def test_equal_shapes_share_failures_by_their_rates(shape):
    rates = np.array([1, 5, 1e-4])
    dist = pywb.PolyWeibull([shape] * 3, rates ** (-1 / shape))
    assert_allclose(dist.crude_probability(), rates / rates.sum(), rtol=1e-11)
    assert_allclose(dist.mode_probability([0, 0.7, inf]), [rates / rates.sum()] * 3, rtol=1e-11)


def test_an_empty_window_holds_no_risk():
    assert DIST.crude_probability(30, 30).tolist() == DIST.net_probability(30, 30).tolist() == [0, 0, 0]


@pytest.mark.parametrize("name", ["crude_probability", "net_probability"])
def test_a_reversed_window_is_refused(name):
    with pytest.raises(ValueError, match=r"start|end"):
        getattr(DIST, name)(50, 20)


@pytest.mark.simd
@pytest.mark.parametrize("t", [1e-300, 1e-3, 40, 85, 300, 1e300])
def test_mode_probability_is_the_share_of_the_hazard(t):
    hazards = [mode.hazard(t) for mode in MODES]
    want = [float(hazard / mp.fsum(hazards)) for hazard in hazards]
    assert_allclose(DIST.mode_probability(t), want, rtol=1e-12, atol=1e-300)


def test_the_shallowest_mode_comes_first_and_the_steepest_last():
    assert DIST.mode_probability([0, inf]).tolist() == [[1, 0, 0], [0, 0, 1]]


def test_modes_are_on_the_last_axis():
    t = np.array([[10.0, 20], [70, 85]])
    assert DIST.mode_probability(t).shape == (2, 2, 3)
    assert_allclose(DIST.mode_probability(t)[1, 0], DIST.mode_probability(70), rtol=1e-14)
    for function in (DIST.net_probability, DIST.crude_probability):
        assert function(5, t).shape == (2, 2, 3)
        assert_allclose(function(5, t)[1, 0], function(5, 70), rtol=1e-14)


def test_probabilities_keep_the_order_of_the_modes():
    order = [2, 0, 1]
    shuffled = pywb.PolyWeibull(SHAPE[order], SCALE[order])
    assert_allclose(shuffled.crude_probability(), DIST.crude_probability()[order], rtol=1e-11)
    assert_allclose(shuffled.net_probability(5, 80), DIST.net_probability(5, 80)[order], rtol=1e-13)
    assert_allclose(shuffled.mode_probability(80), DIST.mode_probability(80)[order], rtol=1e-13)


def test_removing_a_mode_leaves_its_failures_to_the_others():
    rest = DIST.without(1)
    assert rest == pywb.PolyWeibull(SHAPE[[0, 2]], SCALE[[0, 2]])
    assert np.all(rest.crude_probability() > DIST.crude_probability()[[0, 2]])


def test_only_an_existing_mode_can_be_removed_and_not_the_last():
    with pytest.raises((IndexError, ValueError), match="mode"):
        DIST.without(3)
    with pytest.raises(ValueError, match="mode"):
        pywb.PolyWeibull([2], [1]).without(0)
