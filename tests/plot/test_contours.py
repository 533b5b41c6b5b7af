"""A contour lies where SciPy's log-likelihood has fallen by half the chi-squared quantile."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import pywb

TIMES, COUNTS = np.array([230, 334, 423, 990, 1009, 1510, 700, 2000]), np.array([1] * 6 + [1600, 90])
FAILED = np.arange(8) < 6
FAMILIES = {
    "weibull": lambda scale, shape: stats.weibull_min(shape, scale=scale),
    "poly-weibull": lambda scale, shape: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "gamma": lambda scale, shape: stats.gamma(shape, scale=scale),
}


def edges(ax):
    return [line.get_xydata() for line in ax.lines if line.get_gid() == "model"]


@pytest.mark.parametrize("level", [0.5, 0.95])
@pytest.mark.parametrize("model", FAMILIES)
def test_a_bent_region(model, level):
    fit = pywb.fit(pywb.LifeData(TIMES, FAILED, count=COUNTS), model)
    (edge,) = edges(pywb.plot.contours(fit, level=level))
    lives = FAMILIES[model](edge[:, :1], edge[:, 1:])
    logliks = np.where(FAILED, lives.logpdf(TIMES), lives.logsf(TIMES)) @ COUNTS
    assert_allclose(2 * (fit.loglik - logliks), stats.chi2.ppf(level, 2), atol=1e-4)
    # Its tips are the shape's profile limits at the level with the same quantile.
    tips = fit.ci(stats.chi2.cdf(stats.chi2.ppf(level, 2), 1), "profile")
    assert_allclose(
        [edge[:, 1].min(), edge[:, 1].max()], np.ravel(tips.get("shape") or tips["sigma"]), rtol=1e-5
    )


def test_the_other_modes_are_profiled_out():
    fit = pywb.fit(pywb.PolyWeibull([0.7, 6], [300, 100]).rvs(200, rng=1), modes=2)
    times, shapes, scales = fit.data.lower, fit.params["shape"], fit.params["scale"]
    for scale, shape in edges(pywb.plot.contours(fit))[1][::20]:

        def minus_loglik(logs, shape=shape, scale=scale):
            k, s = np.c_[np.exp(logs), [shape, scale]][:, :, None]
            return ((times / s) ** k).sum() - np.log((k / s * (times / s) ** (k - 1)).sum(axis=0)).sum()

        best = optimize.minimize(minus_loglik, np.log([shapes[0], scales[0]]))
        assert 2 * (fit.loglik + best.fun) == pytest.approx(stats.chi2.ppf(0.9, 2), abs=1e-4)


def test_a_region_that_never_closes_says_so():
    fit = pywb.fit(pywb.LifeData.from_intervals([0, 5, 10, 20], [5, np.inf, 20, np.inf]), "weibull")
    assert "does not close" in pywb.plot.contours(fit, level=0.999).get_legend().get_title().get_text()


def test_what_has_no_contour():
    with pytest.raises(ValueError, match="two free parameters"):
        pywb.plot.contours(pywb.fit(TIMES, "exponential"))
    with pytest.raises(ValueError, match="different parameters"):
        pywb.plot.contours([pywb.fit(TIMES, "weibull"), pywb.fit(TIMES, "lognormal")])
    with pytest.raises(TypeError, match="for fits"):
        pywb.plot.contours(pywb.Weibull(1, 2))
