"""Fits whose answer is a formula, or that SciPy can also make."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from oracles.samples import lives
from scipy import optimize, stats

import pywb

RTOL = 1e-8
TIME = lives(1.6, 40, 60, seed=1)
EVENT = np.arange(60) % 4 > 0
COUNT = 1 + np.arange(60) % 3
ENTRY = TIME * (np.arange(60) % 5) / 8
DATA = pywb.LifeData(TIME, EVENT, count=COUNT, entry=ENTRY)
FAILURES = COUNT[EVENT].sum()


def test_the_exponential_scale_is_time_on_test_per_failure():
    fit, scale = pywb.fit(DATA, "exponential"), COUNT @ (TIME - ENTRY) / FAILURES
    assert isinstance(fit.dist, pywb.Exponential)
    assert (fit.status, list(fit.names), fit.n_params) == ("converged", ["scale"], 1)
    assert_allclose([fit.params["scale"], fit.se["scale"]], [scale, scale / np.sqrt(FAILURES)], rtol=RTOL)
    assert fit.loglik == pytest.approx(-FAILURES * (np.log(scale) + 1), rel=1e-13)


@pytest.mark.parametrize("time", [[7.0], [7.0, 7.0, 7.0]])
def test_one_time_is_enough_for_a_known_shape(time):
    assert pywb.fit(time, "exponential").params["scale"] == pytest.approx(7, rel=RTOL)
    assert pywb.fit(time, "rayleigh").params["scale"] == pytest.approx(7, rel=RTOL)


def test_one_inspection_gives_the_exponential_scale():
    data = pywb.LifeData.from_intervals([0, 10], [10, np.inf], count=[3, 17])
    assert pywb.fit(data, "exponential").params["scale"] == pytest.approx(-10 / np.log(0.85), rel=RTOL)


def test_two_inspections_are_fitted_exactly():
    data = pywb.LifeData.from_intervals([0, 10, 30], [10, 30, np.inf], count=[2, 9, 9])
    assert_allclose(pywb.fit(data, "weibull").dist.cdf([10, 30]), [0.1, 0.55], rtol=RTOL)


@pytest.mark.parametrize(
    ("shape", "request_"),
    [(2, {"model": "rayleigh"})]
    + [(b, {"model": "weibull", "fixed": {"shape": b}}) for b in (0.2, 1, 3.5, 60)],
)
def test_a_known_shape_gives_the_scale(shape, request_):
    fit, scale = pywb.fit(DATA, **request_), (COUNT @ (TIME**shape - ENTRY**shape) / FAILURES) ** (1 / shape)
    assert (fit.dist.shape, list(fit.names), fit.n_params) == (shape, ["scale"], 1)
    assert_allclose([fit.params["scale"], fit.se["scale"]], [scale, scale / shape / FAILURES**0.5], rtol=RTOL)


@pytest.mark.simd
@pytest.mark.parametrize("shape", [0.05, 0.7, 4, 300, 1e5])
@pytest.mark.parametrize("n", [2, 10, 5000])
def test_the_weibull_shape_solves_the_profile_equation(shape, n):
    time = lives(shape, 12, n, seed=n)
    x = np.log(time / time.max())
    root = optimize.brentq(
        lambda b: np.average(x, weights=np.exp(b * x)) - 1 / b - x.mean(), 1e-3, 1e9, xtol=1e-15
    )
    fit = pywb.fit(time, "weibull")
    assert fit.params["shape"] == pytest.approx(root, rel=RTOL)
    assert fit.params["scale"] == pytest.approx(
        time.max() * np.mean(np.exp(root * x)) ** (1 / root), rel=RTOL / shape**0.5
    )


def test_scipy_finds_the_same_censored_fit():
    data = stats.CensoredData(uncensored=[3, 5, 8, 13], left=[2.5], right=[9, 14], interval=[[1, 4], [6, 11]])

    def polished(function, start, args=(), disp=0):
        return optimize.fmin(function, start, args, xtol=1e-9, ftol=1e-13, disp=disp)

    shape, _, scale = stats.weibull_min.fit(data, floc=0, optimizer=polished)
    fit = pywb.fit(data, "weibull")
    assert_allclose([fit.params["shape"], fit.params["scale"]], [shape, scale], rtol=1e-6)
