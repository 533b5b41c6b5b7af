"""Fixes between stages, a profile of steps for each unit, and modes whose causes were not recorded."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import optimize

import pywb

LOAD, FIX = np.tile([1.0, 2, 3], 100), np.repeat([0, 0.5, 0.8], 100)
LAWS = {"load": "linear", "fix": "effectiveness"}


def holds_the_maximum(fit, loglik):
    """The value, a gradient of 0 and the curvature, against a likelihood written out here."""
    values = np.array([fit._record["values"]]).ravel()
    close(loglik(values), fit.loglik, rtol=1e-10)
    root = np.linalg.cholesky(fit.cov)
    for step in np.r_[root.T, [root.sum(1) / np.sqrt(len(root))]] * 0.003:
        up, down = loglik(values + step) - fit.loglik, loglik(values - step) - fit.loglik
        close([(up - down) / 0.006, (up + down) / 0.003**2], [0, -1], atol=2e-3)
    for saved in pywb.from_json(fit.to_json()), pickle.loads(pickle.dumps(fit)):
        close(saved.residuals(), fit.residuals())


def test_a_fix_multiplies_the_hazard():
    lives = np.random.default_rng(1).weibull(2, 300) * np.exp(-LOAD) / np.sqrt(1 - FIX)
    data = pywb.LifeData(np.minimum(lives, 0.5), lives < 0.5, covariates={"load": LOAD, "fix": FIX})
    fit = pywb.accelerated.fit(data, LAWS)

    def loglik(x):
        reached = (1 - FIX) * (data.lower / np.exp(x[1] + x[2] * LOAD)) ** x[0]
        return np.log(x[0] * reached / data.lower)[lives < 0.5].sum() - reached.sum()

    holds_the_maximum(fit, loglik)
    close(fit.residuals().sum(), data.n_failures)
    fixed, before = fit.at(load=0, fix=0.8), fit.at(load=0, fix=0)
    close(fixed.dist.hazard(1), 0.2 * before.dist.hazard(1))
    close(
        fixed.quantile(0.1, method="profile", side="lower").lower,
        pywb.growth.assess(before, 0.8, 1, 0.1).life.lower,
        rtol=1e-6,
    )
    posterior = pywb.bayes.fit(data, "weibull", laws=LAWS, rng=1).at(load=0, fix=0.8)
    close(posterior.quantile(0.1).value, fixed.dist.ppf(0.1), rtol=0.03)
    assert not fit.notes and "pooled limits" in pywb.accelerated.fit(data, {"load": "linear"}).notes[0]
    with pytest.raises(ValueError, match="needs the model weibull"):
        pywb.accelerated.fit(data, LAWS, "lognormal")
    with pytest.raises(pywb.DataError, match="row 100: fix is 50"):
        pywb.accelerated.fit(pywb.LifeData(lives, covariates={"load": LOAD, "fix": 100 * FIX}), LAWS)


def two_modes(seed):
    rng = np.random.default_rng(seed)
    early = rng.weibull(0.8, 300) * np.exp(2 - 0.3 * LOAD) / (1 - FIX) ** (1 / 0.8)
    late = rng.weibull(5, 300) * np.exp(3 - LOAD) / (1 - FIX) ** (1 / 5)
    return np.minimum(early, late), np.where(early < late, "early", "late")


@pytest.mark.parametrize("seed", range(4))
def test_modes_without_their_causes(seed):
    lives, _ = two_modes(seed)
    fit = pywb.accelerated.fit(
        pywb.LifeData(lives, covariates={"load": LOAD, "fix": FIX}), LAWS, "poly-weibull"
    )

    def loglik(x):
        reached = (1 - FIX) * (lives / np.exp(x[2:4, None] + x[4:, None] * LOAD)) ** x[:2, None]
        return np.log(x[:2] @ reached / lives).sum() - reached.sum()

    holds_the_maximum(fit, loglik)
    from_truth = optimize.minimize(
        lambda x: -loglik(x), [0.8, 5, 2, 3, -0.3, -1], method="Nelder-Mead", options={"maxfev": 4000}
    )
    assert fit.loglik > -from_truth.fun - 1e-6 and fit.params["shape"][0] < fit.params["shape"][1]
    limits = fit.at(load=0, fix=0).quantile(0.1, method="calibrated")
    assert limits.lower < limits.value < limits.upper


def test_a_fix_with_recorded_causes():
    lives, causes = two_modes(1)
    covariates = {"load": LOAD, "fix": FIX}
    fit = pywb.accelerated.fit(
        pywb.LifeData(lives, mode=causes, covariates=covariates), LAWS, "competing-risks"
    )
    alone = [
        pywb.accelerated.fit(pywb.LifeData(lives, causes == cause, covariates=covariates), LAWS)
        for cause in fit.labels
    ]
    close(fit.loglik, sum(one.loglik for one in alone))
    close(
        fit.at(load=1, fix=0.5).dist.sf(3),
        np.prod([one.at(load=1, fix=0.5).dist.sf(3) for one in alone]),
        rtol=1e-6,
    )
    close(fit.residuals(), sum(one.residuals() for one in alone), rtol=1e-6)


def test_too_few_failures_for_two_modes():
    data = pywb.LifeData([3, 5, 6, 1, 2, 2.5], covariates={"load": [1, 1, 1, 2, 2, 2]})
    with pytest.raises(pywb.NoMaximumError, match="do not show 2 modes"):
        pywb.accelerated.fit(data, {"load": "linear"}, "poly-weibull")


STEPS = {"plan": list("abacbb"), "start": [0, 0, 2, 0, 1, 1.5], "volts": [1, 1, 3, 2, 2, 3]}


def test_a_profile_for_each_unit():
    rng = np.random.default_rng(3)
    plan, lives = rng.choice(list("abc"), 90), rng.uniform(0.2, 3, 90)
    data = pywb.LifeData(lives, lives < 2.7, covariates={"plan": plan})
    fit = pywb.accelerated.fit(data, {"volts": "power"}, steps=STEPS, profile="plan")

    def loglik(x):
        total = 0
        for own, t in zip(plan, lives, strict=True):
            starts, volts = (
                np.array(STEPS[name])[np.array(STEPS["plan"]) == own] for name in ("start", "volts")
            )
            rates = np.exp(-x[1]) * volts ** -x[2]
            exposure = np.diff(np.minimum([*starts, np.inf], t)) @ rates
            total += (t < 2.7) * np.log(
                x[0] * exposure ** (x[0] - 1) * rates[starts < t][-1]
            ) - exposure ** x[0]
        return total

    holds_the_maximum(fit, loglik)
    close(fit.residuals().sum(), data.n_failures)
    life = fit.at(volts=1)
    close(
        life.quantile(0.5, method="calibrated").lower, life.quantile(0.5, method="profile").lower, rtol=0.05
    )
    assert 0 < fit.gof(1, replicates=20).ad.pvalue <= 1
    with pytest.raises(pywb.DataError, match="row 1: plan is d, but steps has no profile"):
        pywb.accelerated.fit(
            pywb.LifeData([1, 2], covariates={"plan": ["a", "d"]}),
            {"volts": "power"},
            steps=STEPS,
            profile="plan",
        )
    with pytest.raises(pywb.DataError, match="the steps of plan c start at"):
        pywb.accelerated.fit(
            data, {"volts": "power"}, steps=STEPS | {"start": [0, 0, 2, 1, 1, 1.5]}, profile="plan"
        )


def test_replicates_in_which_a_rare_cause_never_fails():
    lives = np.random.default_rng(5).weibull(2, 30)
    data = pywb.LifeData(lives, mode=["rare"] * 3 + ["usual"] * 27, covariates={"load": LOAD[:30]})
    fit = pywb.accelerated.fit(data, {"load": "linear"}, "competing-risks", fixed={"shape": 2})
    assert fit.tests()["load"].outcomes["failed"] > 0


def test_labels_that_name_no_single_failure():
    rng = np.random.default_rng(6)
    heat = rng.permutation(LOAD)
    lives = np.minimum(rng.weibull(5, 300) * np.exp(-LOAD), rng.weibull(2, 300) * np.exp(-heat))
    data = pywb.LifeData(lives, mode=["a+b"] * 300, covariates={"load": LOAD, "heat": heat})
    with pytest.raises(pywb.NoMaximumError, match="nothing tells the causes apart"):
        pywb.accelerated.fit(data, {"load": "linear"}, "competing-risks")
    # Their own laws do tell them apart.
    fit = pywb.accelerated.fit(data, {"a": {"load": "linear"}, "b": {"heat": "linear"}})
    close(fit.params["shape"], [5, 2], rtol=0.2)


def staged_test():
    celsius, fix = np.repeat([220.0, 240, 260], 10), np.repeat([0, 0.7, 0.91], 10)
    left = (1 - fix) ** (453.15 / (celsius + 273.15))
    lives = pywb.Weibull(6, 1).rvs(30, rng=1) * np.exp(-5.5 + 6640 / (celsius + 273.15)) / left ** (1 / 6)
    data = pywb.LifeData(lives, covariates={"c": celsius, "fix": fix})
    return pywb.accelerated.fit(data, {"c": "arrhenius", "fix": "effectiveness"}, fixes_rated_at={"c": 180})


def test_fixes_that_raise_the_activation_energy():
    fit = staged_test()
    kelvin, fix, t = fit.data.covariates["c"] + 273.15, fit.data.covariates["fix"], fit.data.lower

    def cumulative(values, t, kelvin, fix):
        shape, intercept, slope = values
        return (t / np.exp(intercept + slope / kelvin)) ** shape * (1 - fix) ** (453.15 / kelvin)

    def loglik(values):
        reached = cumulative(values, t, kelvin, fix)
        return np.sum(np.log(values[0] * reached / t) - reached)

    holds_the_maximum(fit, loglik)
    close(fit.at(c=200, fix=0.5).dist.cumhazard(900), cumulative(list(fit.params.values()), 900, 473.15, 0.5))
    for again in (pywb.from_json(fit.to_json()), pickle.loads(pickle.dumps(fit))):
        assert again.at(c=200, fix=0.5).dist == fit.at(c=200, fix=0.5).dist
    assert '"version": 2' in fit.to_json()


@pytest.mark.parametrize(
    ("laws", "rated", "cause"),
    [
        ({"c": "arrhenius"}, {"c": 180}, "no column has the law"),
        ({"c": "linear", "fix": "effectiveness"}, {"c": 180}, "must be a temperature"),
        ({"c": "arrhenius", "fix": "effectiveness"}, 180, "one temperature"),
        ({"c": "arrhenius", "fix": "effectiveness"}, {"c": -300}, "absolute zero"),
    ],
)
def test_a_rating_needs_a_temperature_and_a_fix(laws, rated, cause):
    with pytest.raises(ValueError, match=cause):
        pywb.accelerated.fit(staged_test().data, laws, fixes_rated_at=rated)
