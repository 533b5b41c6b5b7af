"""Calibrated limits where an exact method exists, against integrals and published distributions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, special, stats

import pywb

CALIBRATED = {"method": "calibrated"}


def lawless(times, failed):
    """For a Weibull, the confidence that the shape is below b, and that the p quantile is below x."""
    unit, r = times.max(), failed.sum()
    t = times / unit

    def density(log_b):
        b = np.exp(log_b)
        return np.exp((r - 1) * log_b + b * np.log(t[failed]).sum() - r * np.log(np.mean(t**b)))

    def integral(f, top=5):
        return integrate.quad(f, -30, top, points=[-3, -1, 0], epsabs=0, epsrel=1e-11, limit=400)[0]

    def of_quantile(p, x):
        def beyond(log_b):
            with np.errstate(over="ignore"):
                return special.gammaincc(r, -np.log1p(-p) * np.sum((times / x) ** np.exp(log_b)))

        return integral(lambda u: density(u) * beyond(u)) / integral(density)

    return lambda b: integral(density, np.log(b)) / integral(density), of_quantile


@pytest.mark.parametrize(("units", "failures"), [(2, 2), (3, 3), (12, 12), (20, 5), (300, 3), (150, 150)])
def test_the_weibull_follows_lawless(units, failures):
    lives = np.sort(pywb.Weibull(1.7, 100).rvs(units, rng=units))
    times, failed = np.minimum(lives, lives[failures - 1]), np.arange(units) < failures
    fit, (of_shape, of_quantile) = pywb.fit(pywb.LifeData(times, failed), "weibull"), lawless(times, failed)
    for p in (1e-4, 0.1, 0.9):
        found = fit.quantile(p, 0.9, **CALIBRATED)
        assert found.technique == "exact conditional method"
        close([of_quantile(p, found.lower), of_quantile(p, found.upper)], [0.05, 0.95], atol=2e-6)
        close(fit.reliability(found.lower, 0.9, **CALIBRATED).lower, 1 - p, atol=1e-5 * p)
    limits = fit.ci(0.9, **CALIBRATED)
    close([of_shape(b) for b in limits["shape"]], [0.05, 0.95], atol=1e-5)
    close([of_quantile(1 - np.exp(-1), x) for x in limits["scale"]], [0.05, 0.95], atol=2e-6)


def test_units_that_were_withdrawn_at_failures_keep_the_method_exact():
    times, failed = np.array([10, 10, 25, 40, 40, 40, 70.0]), np.array([1, 0, 1, 1, 0, 0, 1], bool)
    found = pywb.fit(pywb.LifeData(times, failed), "weibull").quantile(0.1, side="lower", **CALIBRATED)
    close(lawless(times, failed)[1](0.1, found.lower), 0.05, atol=2e-6)


@pytest.mark.filterwarnings("ignore:divide by zero encountered in _nct_ppf")  # From SciPy 1.11.
@pytest.mark.parametrize("units", [2, 5, 40])
@pytest.mark.parametrize(("model", "to_age"), [("normal", np.positive), ("lognormal", np.exp)])
def test_the_normal_follows_student(model, to_age, units):
    x = np.random.default_rng(units).normal(3, 0.5, units)
    fit, mean, error = pywb.fit(to_age(x), model), x.mean(), stats.sem(x)
    tails = np.array([0.025, 0.975])
    for p in (0.01, 0.5):
        found = fit.quantile(p, **CALIBRATED)
        factors = stats.nct.ppf(tails, units - 1, stats.norm.ppf(p) * np.sqrt(units))
        close([found.lower, found.upper], to_age(mean + error * factors), rtol=2e-4 if units == 2 else 1e-5)
    close(
        fit.ci(**CALIBRATED)["sigma"], np.sqrt(units * x.var() / stats.chi2.isf(tails, units - 1)), rtol=1e-5
    )


def test_the_b_basis_factor_of_ten_normal_values():
    """The one-sided tolerance factor for 90% of the population with 95% confidence is 2.355 (Owen 1963)."""
    x = np.random.default_rng(1).normal(100, 5, 10)
    basis = pywb.fit(x, "normal").quantile(0.1, side="lower", **CALIBRATED).lower
    assert (x.mean() - basis) / x.std(ddof=1) == pytest.approx(2.355, abs=5e-4)


def test_the_logistic_follows_a_double_integral():
    x = np.array([8.0, 9.5, 10, 13])
    found = pywb.fit(np.exp(x), "log-logistic").quantile(0.1, side="lower", **CALIBRATED)
    scale = np.exp(np.linspace(-4, 7, 500))[:, None]

    def mass(sign):
        away = np.linspace(0, 40, 4001)
        centre = np.log(found.lower) + scale * (np.log(9) + sign * away)
        density = np.prod([stats.logistic.pdf(value, centre, scale) for value in x], axis=0)
        return np.sum(scale[:, 0] * integrate.simpson(density, x=away))

    close(mass(-1) / (mass(-1) + mass(1)), 0.05, atol=1e-5)


@pytest.mark.parametrize(("end", "extra"), [(60, 0), (75, 2)])
def test_a_known_shape_follows_chi_squared(end, extra):
    times = np.array([20, 45, 60, end, end])
    fit = pywb.fit(pywb.LifeData(times, [1, 1, 1, 0, 0]), "weibull", fixed={"shape": 2})
    scales = np.sqrt(
        2 * np.sum(times**2) / np.array([stats.chi2.isf(0.025, 6 + extra), stats.chi2.ppf(0.025, 6)])
    )
    close(fit.ci(**CALIBRATED)["scale"], scales, rtol=1e-10)
    assert fit.ci(side="lower", **CALIBRATED)["shape"] == (2, 2)
    mean, hazard = fit.mean(**CALIBRATED), fit.hazard(30, **CALIBRATED)
    close([mean.lower, mean.upper], scales * special.gamma(1.5), rtol=1e-10)
    close([hazard.upper, hazard.lower], 60 / scales**2, rtol=1e-10)
    assert mean.technique == "exact, for a known shape"


def test_the_corrected_profile_takes_over_without_a_step():
    """Above 500 failures the exact method is not used, since the two agree."""
    lives = pywb.Weibull(2, 100).rvs(501, rng=1)
    found = pywb.fit(lives, "weibull").quantile(0.1, **CALIBRATED)
    assert found.technique == "corrected profile likelihood"
    grid = np.linspace(1.5, 2.7, 400)
    sums = np.array([np.sum((lives / 100) ** b) for b in grid])
    log_weight = 499 * np.log(grid) + grid * np.log(lives / 100).sum() - 501 * np.log(sums)
    beyond = special.gammaincc(501, -np.log(0.9) * sums * (100 / found.lower) ** grid)
    close(special.softmax(log_weight) @ beyond, 0.025, atol=2e-5)
