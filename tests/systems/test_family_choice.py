"""Limits that allow for the choice of family, and the family that joins the Weibull to the lognormal."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import pywb

THREE = ["weibull", "lognormal", "log-logistic"]


def test_the_limits_are_the_widest_among_the_supported():
    ranked = pywb.compare(pywb.Weibull(2, 100).rvs(20, rng=3), [*THREE, "exponential", "weibull-3p"])
    close = [fit for fit in ranked.fits if fit.n_params == 2 and fit.loglik > ranked.best.loglik - 2.5]
    assert len(close) > 1
    for name, at in [("quantile", [0.01, 0.9]), ("reliability", [10, 200])]:
        found, own = getattr(ranked, name)(at), [getattr(fit, name)(at, method="calibrated") for fit in close]
        assert_allclose(found.value, own[0].value)
        assert_allclose(
            [found.lower, found.upper], [np.min([x.lower for x in own], 0), np.max([x.upper for x in own], 0)]
        )
    row, b1 = ranked.summary(b_life=1).rows[0], ranked.quantile(0.01)
    assert (row.lower, row.upper) == (b1.lower, b1.upper)


@pytest.mark.parametrize("truth", [pywb.Weibull(2, 100), pywb.Lognormal(4, 0.6)])
def test_coverage(truth):
    lower = [pywb.compare(truth.rvs(25, rng=k), THREE).quantile(0.01, side="lower").lower for k in range(400)]
    assert np.mean(~(np.array(lower) <= truth.ppf(0.01))) <= 0.075


def test_a_report_names_a_rival_outside_its_limits():
    ages = pywb.Weibull(2, 100).rvs(20, rng=3)
    fit, rival = pywb.fit(ages, "lognormal"), pywb.fit(ages, "weibull").dist.ppf(1e-4)
    notes = [note for note in fit.summary(b_life=0.01).notes if note.code == "rival_outside_limits"]
    assert rival < fit.quantile(1e-4, method="calibrated").lower
    assert len(notes) == 1 and notes[0].is_caution and f"{rival:.4g}" in notes[0].text
    assert all(note.code != "rival_outside_limits" for note in fit.summary(b_life=50).notes)


@pytest.mark.parametrize("q", [-0.11, -0.099, -0.02, 0.004, 0.099, 0.101])
def test_the_extended_gamma_near_the_lognormal(q):
    life, k = pywb.ExtendedGeneralizedGamma(0, 1, q), 1 / mpmath.mpf(q) ** 2
    with mpmath.workdps(60):
        for w in (-12, -6.1, -5.9, -1, 0, 1e-3, 2, 5.9, 6.1, 12):
            x = k * mpmath.exp(q * mpmath.mpf(w))
            density = mpmath.log(abs(q)) + k * mpmath.log(x) - x - mpmath.loggamma(k)
            ratio = lambda v: mpmath.exp(k * q * v - x * mpmath.expm1(q * v))  # noqa: B023, E731
            tail = density + mpmath.log(
                mpmath.quad(ratio, np.sort(np.array([0, 0.3, 1, 3, 9, 40]) * (1 if w >= 0 else -1)).tolist())
            )
            found = (life.logsf if w >= 0 else life.logcdf)(np.exp(w)), life.logpdf(np.exp(w)) + w
            assert_allclose(found, [float(tail), float(density)], rtol=1e-12)


@pytest.mark.parametrize("q", [0, 1e-300, -1e-13, 1e-13])
def test_at_zero_it_is_the_lognormal(q):
    ages = np.exp(np.linspace(-8, 8, 9))
    for name in ("logsf", "logcdf", "logpdf"):
        assert_allclose(
            getattr(pywb.ExtendedGeneralizedGamma(0, 1, q), name)(ages),
            getattr(pywb.Lognormal(0, 1), name)(ages),
            rtol=1e-10,
        )


def test_in_a_regression():
    rng, x = np.random.default_rng(1), np.tile([0.0, 1, 2], 100)
    t = pywb.ExtendedGeneralizedGamma(3, 0.5, -0.5).rvs(300, rng=rng) * np.exp(-0.4 * x)
    fit = pywb.accelerated.fit(
        pywb.LifeData(t, covariates={"x": x}), {"x": "linear"}, "extended-generalized-gamma"
    )

    def fall(p):
        k, c = p[3] ** -2, p[3] / p[2]
        return -stats.gengamma.logpdf(t, k, c, scale=np.exp(p[0] + p[1] * x) * k ** (-1 / c)).sum()

    best = optimize.minimize(
        fall, [3, -0.4, 0.5, -0.5], method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-9}
    )
    assert_allclose([fit.loglik, fit.params["q"]], [-best.fun, best.x[3]], atol=1e-5)
