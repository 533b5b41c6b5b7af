"""The kernels for mixtures and large regressions, against formulas and the general path."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import pywb


@pytest.mark.parametrize("kind", ["exact", "censored", "late entry"])
def test_a_mixture_against_its_formula(kind):
    rng = np.random.default_rng(3)
    t = np.r_[20 * rng.weibull(2, 60), 100 * rng.weibull(4, 140)]
    entry = t * rng.uniform(0, 0.5, 200) * (kind == "late entry")
    failed = t < (np.inf if kind == "exact" else 115)
    t = np.where(failed, t, 115)

    def loglik(p):
        parts, weights = (
            [stats.weibull_min(p[0], scale=p[1]), stats.weibull_min(p[2], scale=p[3])],
            [p[4], 1 - p[4]],
        )
        sf, pdf, entered = (
            sum(weight * getattr(part, name)(ages) for weight, part in zip(weights, parts, strict=True))
            for name, ages in [("sf", t), ("pdf", t), ("sf", entry)]
        )
        return np.log(np.where(failed, pdf, sf) / entered).sum()

    fit = pywb.fit(pywb.LifeData(t, failed, entry=entry), "weibull-mixture", modes=2)
    found = np.array(fit.dist._model.values[:5])
    assert fit.loglik == pytest.approx(loglik(found), rel=1e-12)
    assert_allclose(optimize.approx_fprime(found, loglik, 1e-7 * found) * found, 0, atol=2e-3)

    steps = np.diag(1e-4 * found)
    corner = [
        [[loglik(found + a * i + b * k) * a * b for a in (1, -1) for b in (1, -1)] for i in steps]
        for k in steps
    ]
    hessian = np.sum(corner, axis=2) / np.outer(2e-4 * found, 2e-4 * found)
    assert_allclose(fit._record["se"][:5], np.sqrt(np.diag(np.linalg.inv(-hessian))), rtol=1e-4)


def test_the_quantiles_of_a_mixture_in_both_tails():
    life = pywb.Mixture([pywb.Weibull(0.5, 1), pywb.Weibull(30, 1e4), pywb.Weibull(3, 50)], [0.01, 0.69, 0.3])
    shares = np.r_[10.0 ** -np.arange(1, 100, 7), np.linspace(0.005, 0.5, 40)]
    assert_allclose(life.cdf(life.ppf(shares)), shares, rtol=1e-11)
    assert_allclose(life.sf(life.isf(shares)), shares, rtol=1e-10)


@pytest.mark.parametrize("is_sorted", [False, True])
def test_a_regression_that_starts_on_some_of_its_rows(is_sorted):
    """Sorted, the rows that it starts on lack a rare level altogether."""
    rng = np.random.default_rng(4)
    x, rare = rng.normal(size=60_000), np.arange(60_000) % 500 == 7
    rare = np.roll(np.sort(rare), 1000) if is_sorted else rare
    t = np.exp(3 + 0.5 * x + rare) * rng.weibull(2, len(x))
    data = pywb.LifeData(np.minimum(t, 40), t < 40, covariates={"x": x, "rare": rare.astype(float)})
    fit = pywb.accelerated.fit(data, {"x": "linear", "rare": "linear"})
    shape, intercept, *slopes = fit._record["values"]
    z = shape * (np.log(data.lower) - intercept - slopes[0] * x - slopes[1] * rare)
    residual = (t < 40) - np.exp(z)
    assert_allclose(
        [residual.sum(), residual @ x, residual @ rare, residual @ z + (t < 40).sum()], 0, atol=1e-6
    )


def test_calibrated_limits_do_not_depend_on_how_many_levels_are_coded():
    """With thirty levels, the algebra goes a row at a time. Which level comes first must not matter."""
    rng, level = np.random.default_rng(5), np.repeat(np.arange(30), 6)
    t = 100 * rng.weibull(2, len(level)) * rng.lognormal(0, 0.3, 30)[level]
    found = []
    for names in (np.arange(30), np.arange(30)[::-1]):
        fit = pywb.regress(
            pywb.LifeData(t, covariates={"lot": [f"lot {names[k]:02}" for k in level]}), ["lot"]
        )
        limits = fit.at(lot=f"lot {names[0]:02}").quantile(0.1, method="calibrated")
        found.append([limits.lower, limits.value, limits.upper])
    assert_allclose(*found, rtol=1e-5)
