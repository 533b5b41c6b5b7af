"""Limits for a unit that has already reached some age."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate

import pywb

LIVES = pywb.Weibull(2.5, 100).rvs(60, rng=1)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal", "gamma", "weibull-3p"])
def test_values_and_wald_limits_by_differences(model):
    fit = pywb.fit(LIVES, model)

    def on_their_scales(values):
        life = type(fit.dist)(**dict(zip(fit.names, values, strict=True)))
        mean = integrate.quad(life.sf, 70, np.inf, epsabs=0, epsrel=1e-12)[0] / life.sf(70)
        return np.log([life.isf(0.9 * life.sf(70)) - 70, mean, life.cumhazard(90) - life.cumhazard(70)])

    best = np.array([fit.params[name] for name in fit.names])
    steps = 1e-3 * np.linalg.cholesky(fit.cov).T
    error = (
        np.linalg.norm([on_their_scales(best + d) - on_their_scales(best - d) for d in steps], axis=0) / 2e-3
    )
    found = fit.quantile(0.1, given=70), fit.mean(given=70), fit.reliability(90, given=70)
    wanted = np.exp(on_their_scales(best) + np.outer([0, -1.959964, 1.959964], error))
    wanted[:, 2] = np.exp(-wanted[[0, 2, 1], 2])
    close([[one.value, one.lower, one.upper] for one in found], wanted.T, rtol=1e-5)


@pytest.mark.parametrize("method", ["profile", "calibrated"])
@pytest.mark.parametrize("model", ["weibull", "log-logistic", "poly-weibull"])
def test_the_remaining_life_and_the_reliability_have_the_same_limit(model, method):
    fit = pywb.fit(LIVES, model)
    left = fit.quantile(0.2, method=method, given=70).lower
    close(fit.reliability(70 + left, method=method, given=70).lower, 0.8, rtol=1e-5)


@pytest.mark.parametrize("method", ["wald", "profile", "calibrated", "bootstrap"])
def test_an_exponential_life_does_not_age(method):
    fit = pywb.fit(LIVES, "exponential")
    new, old = (fit.quantile(0.1, method=method, given=age, rng=1) for age in (None, 500))
    close([old.value, old.lower, old.upper], [new.value, new.lower, new.upper], rtol=1e-6)


def test_a_new_unit_is_one_that_has_reached_age_zero():
    fit = pywb.fit(LIVES, "weibull")
    close(fit.reliability(50, given=0).lower, fit.reliability(50).lower, rtol=1e-12)
    close(fit.mean(given=0).lower, fit.mean().lower, rtol=1e-7)


def test_under_stress_and_in_cycles():
    life = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"}).at(kv=30)
    found = life.reliability(100, given=40, method="calibrated")
    assert (
        found.lower < found.value == pytest.approx(life.dist.sf(100) / life.dist.sf(40))
        and found.value < found.upper
    )
    counts = pywb.fit(np.ceil(LIVES / 10), pywb.discrete.WeibullI)
    left = counts.quantile(0.5, given=6)
    assert left.lower <= left.value == counts.dist.isf(counts.dist.sf(6) / 2) - 6 <= left.upper
    close(counts.mean(given=6).value, counts.dist.sf(np.arange(6, 100)).sum() / counts.dist.sf(6))
    long = pywb.fit(np.ceil(LIVES * 50), pywb.discrete.WeibullI)
    close(long.mean(given=60).value, long.dist.sf(np.arange(60, 10**5)).sum() / long.dist.sf(60), rtol=1e-9)


def test_an_age_before_the_one_given_is_pointed_out():
    with pytest.warns(pywb.FitWarning, match="for 10 more, ask for 50"):
        assert pywb.fit(LIVES, "weibull").reliability(10, given=40).lower == 1


@pytest.mark.parametrize(
    ("given", "cause"), [(-1, "has reached"), (np.nan, "given"), (1e6, "no unit survives")]
)
def test_an_impossible_age_is_refused(given, cause):
    with pytest.raises(ValueError, match=cause):
        pywb.fit(LIVES, "weibull").mean(given=given)
