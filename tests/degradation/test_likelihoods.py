"""Each model's maximum, against likelihoods that are written out again with SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from oracles.paths import CURVES, THRESHOLDS, simulated
from scipy import optimize, special, stats

import pywb
from pywb.degradation import Paths, destructive, fit


def assert_is_maximum(loglik, found, tolerance=1e-6):
    """The value agrees, and no parameter's slope would raise it."""
    params = found.params
    assert found.status == "converged"
    assert loglik(params) == pytest.approx(found.loglik, abs=tolerance)
    for name, error in found.se.items():
        up, down = (loglik({**params, name: params[name] + step * error}) for step in (0.01, -0.01))
        assert abs(up - down) / 0.02 < 2e-3 + 10 * tolerance, name


def covariance(first, second, correlation):
    return np.array([[first**2, correlation * first * second], [correlation * first * second, second**2]])


def units_of(paths):
    return [(paths.time[paths.unit == unit], paths.value[paths.unit == unit], unit) for unit in paths.units]


@pytest.mark.parametrize("sign", [1, -1])
def test_straight_paths_with_unequal_readings_and_a_stress(sign):
    rng = np.random.default_rng(1)
    unit = np.repeat(np.arange(14), [1, 2, *rng.integers(3, 8, 12)])
    load, time = np.resize([1.0, 2, 4], 14), rng.uniform(0, 50, len(unit))
    value = sign * (
        rng.normal(1, 0.3, 14)[unit]
        + (rng.normal(0.05, 0.01, 14) * load)[unit] * time
        + rng.normal(0, 0.1, len(unit))
    )
    paths = Paths(unit, time, value, covariates={"load": load[unit]})

    def loglik(p):
        total = 0
        for t, y, k in units_of(paths):
            x = np.c_[np.ones(len(t)), t * np.exp(-p["load"] * (np.log(load[k]) - np.log(load).mean()))]
            spread = x @ covariance(p["start_sd"], p["rate_sd"], p["correlation"]) @ x.T + p[
                "error_sd"
            ] ** 2 * np.eye(len(t))
            total += stats.multivariate_normal(x @ [p["start"], p["rate"]], spread).logpdf(y)
        return total

    found = fit(paths, sign * 20, laws={"load": "power"})
    assert_is_maximum(loglik, found)
    p = found.params
    t = 300 * np.exp(p["load"] * np.log(load).mean())
    spread = np.sqrt([1, t] @ covariance(p["start_sd"], p["rate_sd"], p["correlation"]) @ [1, t])
    assert_allclose(
        found.at(load=1).dist.cdf(300),
        stats.norm.sf(20, sign * (p["start"] + p["rate"] * t), spread),
        rtol=1e-8,
    )


@pytest.mark.parametrize("model", CURVES)
def test_curved_paths_against_a_dense_grid_and_their_life_against_simulation(model):
    paths = simulated(model, 10, np.random.default_rng(5))
    found, z = fit(paths, THRESHOLDS[model], model), np.linspace(-5.5, 5.5, 221)
    grid = np.array(np.meshgrid(z, z)).reshape(2, -1)
    log_weights = stats.norm.logpdf(grid).sum(axis=0) + 2 * np.log(z[1] - z[0])

    def curves(p, deviates, t):
        first, first_sd, second, second_sd, correlation = list(p.values())[:5]
        own = np.linalg.cholesky(covariance(first_sd, second_sd, correlation)) @ deviates
        origin = paths.value[paths.time == 0].mean() if model == "asymptotic" else 0
        return origin + CURVES[model](
            t, first + own[0][:, None], second + own[1][:, None], p.get("power"), paths.time.max()
        )

    def loglik(p):
        first, total = int(model == "paris"), 0
        heights = curves(p, grid, units_of(paths)[0][0][first:])
        for _, y, _ in units_of(paths):
            own = np.log(y[1:]) if first else y
            squares = ((heights - own) ** 2).sum(axis=1) / p["error_sd"] ** 2
            total += special.logsumexp(log_weights - squares / 2) - len(own) * np.log(
                p["error_sd"] * np.sqrt(2 * np.pi)
            )
            total -= first * own.sum()
        return total

    assert_is_maximum(loglik, found, 2e-3)
    ages = found.dist.ppf([0.05, 0.5, 0.8])
    heights = curves(found.params, np.random.default_rng(1).normal(size=(2, 400_000)), ages)
    limit = np.log(THRESHOLDS[model]) if model == "paris" else THRESHOLDS[model]
    assert_allclose((heights > limit).mean(axis=0), [0.05, 0.5, 0.8], atol=2.5e-3)


@pytest.mark.parametrize("model", ["power", "paris"])
def test_a_mean_that_exists_is_the_integral_of_the_reliability(model):
    life = fit(simulated(model, 10, np.random.default_rng(5)), THRESHOLDS[model], model).dist
    ages = np.linspace(0, life.isf(1e-10), 2001)
    assert life.mean() == pytest.approx(np.sum(life.sf((ages[1:] + ages[:-1]) / 2)) * ages[1], rel=1e-5)


def test_the_wiener_process_has_closed_forms():
    paths = simulated("wiener", 6, np.random.default_rng(2))
    steps, found = np.diff(paths.value.reshape(6, -1)), fit(paths, 10, "wiener")
    rate, diffusion = steps.mean() / 0.4, steps.std() / np.sqrt(0.4)
    assert_allclose(list(found.params.values()), [rate, diffusion], rtol=1e-7)
    shape = (10 / diffusion) ** 2
    assert_allclose(
        found.dist.cdf([3, 5, 9]), stats.invgauss(10 / rate / shape, scale=shape).cdf([3, 5, 9]), rtol=1e-5
    )
    # The calibrated limits of the rate approximate Student's.
    half = stats.t.ppf(0.975, steps.size - 1) * stats.sem(steps.ravel()) / 0.4
    assert_allclose(found.ci()["rate"], [rate - half, rate + half], atol=half / 200)


def test_the_gamma_process_is_a_gamma_fit_of_its_steps():
    paths = simulated("gamma", 6, np.random.default_rng(2))
    shape, _, scale = stats.gamma.fit(np.diff(paths.value.reshape(6, -1)).ravel(), floc=0)
    found = fit(paths, 10, "gamma")
    assert_allclose(list(found.params.values()), [shape * scale / 0.4, shape / 0.4], rtol=1e-6)
    assert_allclose(
        found.dist.cdf([3, 5, 9]),
        stats.gamma.sf(10, shape / 0.4 * np.array([3, 5, 9]), scale=scale),
        rtol=1e-4,
    )


@pytest.mark.parametrize(
    ("model", "error"), [("normal", stats.norm), ("lognormal", stats.norm), ("weibull", stats.gumbel_l)]
)
def test_a_destructive_test_with_censored_readings(model, error):
    rng = np.random.default_rng(5)
    time, celsius = np.tile([0.0, 2, 6, 12], 12), np.repeat([50.0, 60, 70], 16)
    x = 1 / (celsius + 273.15) - np.mean(1 / (celsius + 273.15))
    value = np.exp(4.5 - 0.15 * np.sqrt(time) * np.exp(-6000 * x) + rng.normal(0, 0.1, 48))
    censored, value = (value > 95) * 1 - (value < 40), np.clip(value, 40, 95)
    paths = Paths(None, time, value, covariates={"celsius": celsius}, censored=censored)
    found, scaled = (
        destructive(paths, 45, model, time_power=0.5, laws={"celsius": "arrhenius"}),
        (lambda y: y) if model == "normal" else np.log,
    )

    def loglik(p):
        start, rate, sigma, slope = p.values()
        own, y = error(start + rate * np.sqrt(time) * np.exp(-slope * x), sigma), scaled(value)
        density = own.logpdf(y) - (0 if model == "normal" else y)
        return np.select([censored > 0, censored < 0], [own.logsf(y), own.logcdf(y)], density).sum()

    assert_is_maximum(loglik, found)
    start, rate, sigma, slope = found.params.values()
    root = (scaled(45) - start - sigma * error.ppf(0.1)) / (rate * np.exp(-slope * x[0]))
    assert_allclose(found.at(celsius=50).quantile(0.1).value, root**2, rtol=1e-7)
    assert_allclose(found.activation_energy().value, slope * 8.617333e-5, rtol=1e-6)


@pytest.mark.parametrize(("model", "error"), [("lognormal", stats.norm), ("weibull", stats.gumbel_l)])
def test_a_random_fatigue_limit_against_quadrature(model, error):
    data = simulated("fatigue", 60, np.random.default_rng(1))
    found, stress, failed = (
        pywb.accelerated.fit(data, {"stress": "fatigue-limit"}, model),
        data.covariates["stress"],
        data.upper < np.inf,
    )
    z = np.linspace(-7, 7, 4001)
    weights = stats.norm.pdf(z) * (z[1] - z[0])

    def at(p, stress, age):
        excess = np.reshape(stress, (-1, 1)) - np.exp(p["limit_mu"] + p["limit_sigma"] * z)
        own = error(p["intercept"] + p["slope"] * np.log(np.maximum(excess, 1e-100)), p["sigma"])
        x = np.log(np.reshape(age, (-1, 1)))
        return own.cdf(x) @ weights, own.pdf(x) @ weights / age

    def loglik(p):
        share, density = at(p, stress, data.lower)
        return np.log(np.where(failed, density, 1 - share)).sum()

    assert loglik(found.params) == pytest.approx(found.loglik, abs=1e-5)
    shift = found.cov @ np.ones(5) / np.sqrt(found.cov.sum()) * 0.003
    up, down = (
        loglik(dict(zip(found.params, np.add([*found.params.values()], s), strict=True)))
        for s in (shift, -shift)
    )
    assert abs(up - down) < 1e-5
    strength = optimize.brentq(lambda s: at(found.params, s, 1e6)[0][0] - 0.05, 150, 400)
    limit = stats.lognorm(found.params["limit_sigma"], scale=np.exp(found.params["limit_mu"])).ppf(0.05)
    assert_allclose(found.strength([1e6, np.inf], 0.05, method="wald").value, [strength, limit], rtol=1e-6)
