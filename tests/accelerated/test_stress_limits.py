"""What a fitted test says at any stress."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from oracles import stress as oracle
from scipy import special, stats

import pywb

LAW, Z = {"kv": "power"}, stats.norm.ppf(0.975)
CAUSES = {"wear": {"temp": "eyring"}, "surge": {"volts": "power"}}
B10 = np.log(-np.log(0.9))
# How to ask for each quantity at 20 kV, and the intercept that gives it a value, from the shape and the
# slope.
QUANTITIES = {
    "quantile": (lambda life, **how: life.quantile(0.1, **how), lambda v, b: np.log(v) - B10 / b),
    "reliability": (
        lambda life, **how: life.reliability(5e3, **how),
        lambda v, b: np.log(5e3) - np.log(-np.log(v)) / b,
    ),
    "mean": (lambda life, **how: life.mean(**how), lambda v, b: np.log(v) - special.gammaln(1 + 1 / b)),
    "hazard": (
        lambda life, **how: life.hazard(5e3, **how),
        lambda v, b: np.log(5e3) - np.log(v * 5e3 / b) / b,
    ),
}


@pytest.mark.parametrize("name", QUANTITIES)
def test_profile_limits_are_where_the_likelihood_falls_by_chi_squared(fluid, name):
    ask, log_scale = QUANTITIES[name]
    found = ask(fluid.at(kv=20), method="profile")
    for value, fall in ((found.lower, Z**2), (found.value, 0), (found.upper, Z**2)):

        def loglik(x, value=value):
            intercept = log_scale(value, x[0]) - x[1] * np.log(20)
            return oracle.loglik({"shape": x[0], "kv": x[1], "intercept": intercept}, fluid.data, LAW)

        best = oracle.highest(loglik, [fluid.params["shape"], fluid.params["kv"]], fluid.cov[::2, ::2] / 4)
        close(2 * (fluid.loglik - best), fall, atol=1e-4)


def test_profile_limits_of_a_coefficient_match_fits_that_hold_it(fluid):
    for limit in fluid.ci(method="profile")["kv"]:
        close(
            2 * (fluid.loglik - pywb.accelerated.fit(fluid.data, LAW, fixed={"kv": limit}).loglik),
            Z**2,
            rtol=1e-5,
        )


def test_wald_limits_are_the_delta_method(fluid):
    shape, _, slope = fluid.params.values()
    step = np.log(20 / 30)
    for found, log_value, gradient in (
        (
            fluid.at(kv=20).quantile(0.1),
            np.log(fluid.at(kv=20).dist.ppf(0.1)),
            [-B10 / shape**2, 1, np.log(20)],
        ),
        (fluid.acceleration_factor({"kv": 30}, {"kv": 20}), slope * step, [0, 0, step]),
        (fluid.hazard_ratio({"kv": 30}, {"kv": 20}), shape * slope * step, [slope * step, 0, shape * step]),
    ):
        error = Z * np.sqrt(gradient @ fluid.cov @ gradient)
        close(
            np.log([found.lower, found.value, found.upper]),
            log_value + np.array([-error, 0, error]),
            rtol=1e-7,
        )
    close(
        fluid.ci()["intercept"],
        fluid.params["intercept"] + Z * fluid.se["intercept"] * np.array([-1, 1]),
        rtol=1e-8,
    )


def test_ratios_for_each_cause(two_causes):
    fit = pywb.accelerated.fit(two_causes(), CAUSES)
    high, use = {"temp": 140, "volts": 10}, {"temp": 40, "volts": 3}
    hot, cool = fit.at(high).dist, fit.at(**use).dist
    close(fit.acceleration_factor(high, use, method="profile").value, cool.scale / hot.scale, rtol=1e-10)
    close(fit.hazard_ratio(high, use).value, (cool.scale / hot.scale) ** hot.shape, rtol=1e-10)
    energy = fit.activation_energy()
    close(
        [energy.value, energy.upper],
        np.array([[fit.params["temp"][1]], [fit.ci()["temp"][1][1]]]) / 11604.518,
        rtol=1e-7,
    )
    assert "wear: temp" in str(fit)


def test_the_same_stress_accelerates_nothing(fluid):
    for method in ("wald", "profile"):
        found = fluid.acceleration_factor({"kv": 30}, {"kv": 30}, method=method)
        assert (found.lower, found.value, found.upper) == (1, 1, 1)


def test_common_shape_against_scipy(fluid):
    kv, t = fluid.data.covariates["kv"], fluid.data.lower
    groups = [t[kv == level] for level in np.unique(kv)]

    def loglik(group, shape):
        return stats.weibull_min(shape, scale=np.mean(group**shape) ** (1 / shape)).logpdf(group).sum()

    alone = sum(oracle.highest(lambda x, g=g: loglik(g, np.exp(x[0])), [0], [[0.1]]) for g in groups)
    common = oracle.highest(lambda x: sum(loglik(g, np.exp(x[0])) for g in groups), [0], [[0.1]])
    test = fluid.common_shape()
    close(
        [test.statistic, test.pvalue],
        [2 * (alone - common), stats.chi2(6).sf(2 * (alone - common))],
        rtol=1e-6,
    )


def test_common_shape_sees_a_change_of_mechanism(two_causes):
    rng, volts = np.random.default_rng(1), np.repeat([2, 4, 8, 9], [40, 40, 40, 1])
    data = pywb.LifeData(rng.weibull(np.where(volts == 8, 1, 3)) / volts, covariates={"v": volts})
    test = pywb.accelerated.fit(data, {"v": "power"}).common_shape()
    assert test.pvalue < 1e-6
    assert "leaves out the level with v = 9" in test.notes[0]
    assert pywb.accelerated.fit(two_causes(n=600), CAUSES).common_shape().pvalue > 0.01


def test_saving(fluid, two_causes):
    steps = {"start": [0, 5, 40], "phase": ["dry", "wet", "dry"]}
    stepped = pywb.accelerated.fit(
        fluid.data, {"phase": "categorical", "kv": "power"}, "lognormal", steps, fixed={"sigma": 1.5}
    )
    settings = ({"kv": 20}, {"temp": 40, "volts": 3}, {"kv": 20, "phase": "wet"})
    for fit, use in zip((fluid, pywb.accelerated.fit(two_causes(), CAUSES), stepped), settings, strict=True):
        for copy in (pywb.from_json(fit.to_json()), pickle.loads(pickle.dumps(fit))):
            assert (copy.to_dict(), str(copy), copy.to_json()) == (fit.to_dict(), str(fit), fit.to_json())
            assert copy.at(use).mean().lower == fit.at(use).mean().lower
    with pytest.raises(pywb.DataError, match="changed since"):
        pywb.from_json(fluid.to_json().replace("power", "linear"))


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda fit: fit.at(volts=3), "needs one value.*kv"),
        (lambda fit: fit.at(kv=-3), "positive value"),
        (lambda fit: fit.at(kv=1e-40), "beyond the range of floating point"),
        (lambda fit: fit.at(kv=20).quantile(0.1, method="exact"), '"wald", "profile" or "bootstrap"'),
        (lambda fit: fit.activation_energy(), "no activation energy"),
        (
            lambda fit: pywb.accelerated.fit(fit.data, LAW, "lognormal").hazard_ratio({"kv": 2}, {"kv": 1}),
            "changes with age",
        ),
    ],
)
def test_refusals(fluid, ask, words):
    with pytest.raises(ValueError, match=words):
        ask(fluid)
