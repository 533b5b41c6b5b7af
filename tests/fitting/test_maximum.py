"""An estimate is a regular maximum, and its covariance is the inverse of the information there."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from oracles import families, likelihood
from oracles.likelihood import Row, life_data
from oracles.samples import BATHTUB, SCHEMES, lives, observe, study

import pywb

# The Newton step that remains, in standard errors.
REMAINING_STEP = 1e-5


def assert_regular(fit, loglik, score, information):
    assert fit.loglik == pytest.approx(loglik, rel=1e-11)
    unit = np.sqrt(np.diag(information))
    scaled = information / np.outer(unit, unit)
    assert np.linalg.eigvalsh(scaled).min() > 0
    inverse = np.linalg.inv(scaled)
    assert np.sqrt(score / unit @ inverse @ (score / unit)) < REMAINING_STEP
    assert_allclose(fit.cov * np.outer(unit, unit), inverse, rtol=0, atol=1e-6 * inverse.max())
    assert_allclose(np.r_[fit.se["shape"], fit.se["scale"]], np.sqrt(np.diag(fit.cov)), rtol=1e-12)


@pytest.mark.simd
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("modes", [1, 2, 3, None])
def test_zero_score_and_positive_information(scheme, modes, fit_quietly):
    for seed, n in enumerate((40, 80, 250)):
        data = study(scheme, n=n, seed=seed)
        fit = fit_quietly(data, modes=modes)
        assert fit.status in ("converged", "reduced")
        assert np.all(np.diff(fit.params["shape"]) > 0)
        assert_regular(fit, *fit.dist.derivatives(data))


def test_mpmath_agrees_that_it_is_a_maximum():
    columns = observe(lives(**BATHTUB, n=50, seed=3), "mixed")
    rows = [Row(*values) for values in zip(*(columns[name].tolist() for name in Row._fields), strict=True)]
    fit = pywb.fit(life_data(rows), modes=2)
    assert_regular(fit, *likelihood.derivatives(families.PolyWeibull(**fit.params), rows))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_truth_is_recovered(scheme):
    data = study(scheme, n=6000, seed=8)
    fit = pywb.fit(data, modes=2)
    assert fit.loglik >= pywb.PolyWeibull(**BATHTUB).loglik(data)
    for name, truth in BATHTUB.items():
        assert np.all(np.abs(fit.params[name] - truth) < 4 * fit.se[name])


def test_rare_modes_in_both_tails_of_large_data():
    truth = {"shape": [0.3, 2.5, 40], "scale": [1e10, 100, 205]}
    data = pywb.LifeData(lives(**truth, n=100_000, seed=1))
    fit = pywb.fit(data, modes=3)
    assert fit.loglik >= pywb.PolyWeibull(**truth).loglik(data)
    assert_regular(fit, *fit.dist.derivatives(data))


def test_four_distinct_modes_are_found():
    truth = {"shape": [0.4, 2, 10, 90], "scale": [2000, 120, 100, 104]}
    data = pywb.LifeData(lives(**truth, n=8000, seed=2))
    fit = pywb.fit(data)
    assert len(fit.params["shape"]) == 4
    assert fit.loglik >= pywb.PolyWeibull(**truth).loglik(data)


@pytest.mark.parametrize("seed", range(6))
def test_allowing_more_modes_never_lowers_the_likelihood(seed, fit_quietly):
    data = study("right", n=35, seed=seed)
    logliks = [fit_quietly(data, modes=modes).loglik for modes in (1, 2, 3, 4)]
    assert np.all(np.diff(logliks) > -1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_a_spike_on_the_last_failure_is_not_an_estimate(seed, fit_quietly):
    time = lives(2, 1, 20, seed)
    fit = fit_quietly(time, modes=2)
    assert fit.params["shape"].max() <= 250 * pywb.fit(time, "weibull").params["shape"]
    assert_regular(fit, *fit.dist.derivatives(time))
