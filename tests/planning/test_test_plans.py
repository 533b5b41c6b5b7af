"""Demonstration tests, sample sizes and accelerated plans that stop at a set time."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb
from pywb.planning import accelerated_test, demonstration, sample_size

GUESS = {"use": 50, "high": 120, "end": 183, "shape": 1.667, "intercept": -16.72, "coefficient": 8425}


@pytest.mark.parametrize("seed", range(12))
def test_a_demonstration_against_the_binomial(seed):
    rng = np.random.default_rng(seed)
    reliability, shape, level, failures = (
        1 - 10 ** rng.uniform(-4, -0.5),
        rng.uniform(0.5, 4),
        rng.uniform(0.5, 0.99),
        seed % 4 * seed,
    )
    length = rng.uniform(30, 200)
    chance = 1 - reliability ** ((length / 100) ** shape)
    plan = demonstration(reliability, 100, shape, level=level, failures=failures, duration=length)
    assert (
        stats.binom.cdf(failures, plan.units, chance)
        <= 1 - level
        < stats.binom.cdf(failures, plan.units - 1, chance)
    )
    exact = demonstration(reliability, 100, shape, level=level, failures=failures, units=plan.units)
    close(
        stats.binom.cdf(failures, plan.units, 1 - reliability ** ((exact.duration / 100) ** shape)),
        1 - level,
        rtol=1e-7,
    )
    life = pywb.Lognormal(7, 1)
    close(
        plan.pass_probability(life),
        stats.binom.cdf(failures, plan.units, life.cdf(length)),
        rtol=1e-8,
        atol=1e-300,
    )


def test_the_success_run_and_its_report():
    plan = demonstration(0.9, 100, 2, level=0.9)
    assert plan.units == 22 and "Test 22 units for 100 each. If none fails" in str(plan)
    close(plan.to_frame()["confidence of this plan"], 1 - 0.9**22)
    close(plan.pass_probability(pywb.Weibull(2, plan._just_failing(2).scale * plan._margin(0.9))), 0.9)


def test_sample_sizes_with_closed_forms():
    z = stats.norm.ppf(0.975) / np.log(1.01)
    asked = {"quantile": 0.1, "factor": 1.01}
    w, u = np.log(-np.log(0.9)), stats.norm.ppf(0.1)
    weibull = (1 + 6 / np.pi**2 * (w - 1 + np.euler_gamma) ** 2) / 4
    assert sample_size(pywb.Weibull(2, 9), end=np.inf, **asked) == np.ceil(z**2 * weibull)
    assert sample_size(pywb.Lognormal(1, 2), end=np.inf, **asked) == np.ceil(z**2 * 4 * (1 + u**2 / 2))
    assert sample_size(pywb.Exponential(10), end=3, **asked) == np.ceil(z**2 / -np.expm1(-0.3))


@pytest.mark.parametrize(
    ("life", "model"),
    [
        (pywb.Weibull(2, 9), "weibull"),
        (pywb.Lognormal(2, 1), "lognormal"),
        (pywb.LogLogistic(3, 8), "log-logistic"),
    ],
)
def test_a_test_of_that_size_has_that_precision(life, model):
    units = sample_size(life, end=6, quantile=0.05, factor=1.03)
    lives = life.ppf((np.arange(units) + 0.5) / units)
    found = pywb.fit(pywb.LifeData(np.minimum(lives, 6), lives < 6), model).quantile(0.05)
    close(np.log(found.upper / found.value), np.log(1.03), rtol=0.01)


@pytest.mark.parametrize(
    ("law", "guess"),
    [
        ("arrhenius", GUESS),
        ("eyring", GUESS | {"intercept": -11}),
        ("power", {"use": 10, "high": 40, "end": 500, "shape": 2, "intercept": 20, "coefficient": -4}),
        ("linear", {"use": 5, "high": -5, "end": 3, "shape": 1, "intercept": 2, "coefficient": 0.4}),
    ],
)
def test_a_large_plan_does_what_it_promises(law, guess):
    plans = accelerated_test(2000, law, **guess)
    tried = plans.simulate(1500, rng=1)
    close(tried.se, tried.planned_se, rtol=0.06)
    assert plans.optimal.se < plans.compromise.se and plans.compromise.units[1] == 400
    assert plans.optimal.units.sum() == plans.compromise.units.sum() == 2000


def test_a_small_plan_warns_of_its_risk():
    plans = accelerated_test(6, "arrhenius", **GUESS)
    assert "nothing fails at its lowest level" in str(plans)
    assert plans.simulate(2000, rng=1).no_estimate[0] >= plans.optimal.chance_of_none[0] - 0.03


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        (lambda: demonstration(0.9, 100, 2, units=3, failures=3), "passed by any product"),
        (lambda: demonstration(0.9, 100, 9, duration=1), "Test for longer"),
        (lambda: demonstration(0.9, 100, 2, units=3, duration=3), "not both"),
        (lambda: demonstration(90, 100, 2), "between 0 and 1"),
        (lambda: sample_size(pywb.Weibull(9, 1e4), end=1, quantile=0.1, factor=2), "Test for longer"),
        (lambda: sample_size(pywb.Gamma(2, 1), end=1, quantile=0.1, factor=2), "must be a Weibull"),
        (lambda: sample_size(pywb.Weibull(2, 1, 0.5), end=1, quantile=0.1, factor=2), "two parameters"),
        (lambda: sample_size(pywb.Weibull(2, 1), end=1, quantile=0.1, factor=1), "above 1"),
        (lambda: accelerated_test(30, "arrhenius", **GUESS | {"end": 1}), "failures are expected"),
        (lambda: accelerated_test(30, "arrhenius", **GUESS | {"coefficient": -8425}), "not accelerated"),
    ],
)
def test_a_plan_that_cannot_be_met(plan, cause):
    with pytest.raises(ValueError, match=cause):
        plan()


@pytest.mark.parametrize(("side", "chance"), [("both", 0.5), ("lower", 0.8)])
def test_a_calibrated_sample_size_keeps_its_promise(side, chance):
    life, rng, kept = pywb.Weibull(2, 1000), np.random.default_rng(1), []
    asked = {"end": 500, "quantile": 0.1, "factor": 1.5, "side": side}
    units = sample_size(life, method="calibrated", chance=chance, **asked)
    for lives in life.rvs((1000, units), rng):
        fit = pywb.fit(pywb.LifeData(np.minimum(lives, 500), lives < 500), "weibull")
        found = fit.quantile(0.1, method="calibrated", side=side)
        kept.append(found.value < 1.5 * found.lower and (side == "lower" or found.upper < 1.5 * found.value))
    assert np.mean(kept) == pytest.approx(chance, abs=0.045)


def test_with_many_failures_the_two_sample_sizes_agree():
    asked = {"end": 500, "quantile": 0.1, "factor": 1.01}
    life = pywb.Weibull(2, 1000)
    close(sample_size(life, method="calibrated", **asked), sample_size(life, **asked), rtol=0.07)
    with pytest.raises(ValueError, match="calibrated"):
        sample_size(life, chance=0.9, **asked)


def test_requests_that_are_too_large_are_refused_with_their_limit():
    with pytest.raises(ValueError, match="at most 1,000,000"):
        accelerated_test(10**8, "arrhenius", **GUESS)
    with pytest.raises(ValueError, match="replicates is 1,000,000,000, but the most is 100,000,000"):
        pywb.fit([3, 5, 9], "weibull").gof(replicates=10**9)


@pytest.mark.parametrize("given", [{}, {"units": 10}, {"units": 1000}, {"duration": 300}])
def test_a_shape_whose_plan_overflows_is_named(given):
    with pytest.raises(ValueError, match=r"shape is 0\.001, which is so small"):
        str(demonstration(0.9, 100, 0.001, **given))
