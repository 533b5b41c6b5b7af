"""Tests of fit and of nested models."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import pywb

FIBRE = pywb.datasets.load("glass_fibre")
AARSET = pywb.datasets.load("aarset")
TRUTH = pywb.Weibull(1.8, 10)


def test_the_statistics_of_complete_data():
    fit = pywb.fit(FIBRE, "weibull")
    tests, u = fit.gof(rng=1, replicates=9), fit.dist.cdf(np.sort(FIBRE.lower))
    darling = -len(u) - np.mean((2 * np.arange(len(u)) + 1) * (np.log(u) + np.log1p(-u[::-1])))
    expected = [stats.kstest(u, "uniform").statistic, darling, stats.cramervonmises(u, "uniform").statistic]
    assert [tests.ks.statistic, tests.ad.statistic, tests.cvm.statistic] == pytest.approx(expected, rel=1e-10)


def test_the_statistics_of_other_rows_by_quadrature():
    lower, upper, entry = np.array(
        [[0, 2, 3, 5, 6, 9.0], [4, 7, 3, math.inf, 8, math.inf], [0, 1, 0, 2, 0, 0]]
    )
    fit = pywb.fit(pywb.LifeData.from_intervals(lower, upper, entry=entry), "weibull")
    a, b = (1 - fit.dist.sf(t) / fit.dist.sf(entry) for t in (lower, upper))

    def gap(u):
        return np.mean(np.clip((u - a) / np.maximum(b - a, 1e-300), 0, 1)) - u

    tests, breaks = fit.gof(rng=1, replicates=1, workers=1), sorted({*a, *b} - {0, 1})
    assert tests.cvm.statistic == pytest.approx(
        6 * integrate.quad(lambda u: gap(u) ** 2, 0, 1, points=breaks)[0]
    )
    assert tests.ad.statistic == pytest.approx(
        6 * integrate.quad(lambda u: gap(u) ** 2 / (u - u * u), 0, 1, points=breaks)[0]
    )


def test_p_values_match_the_table_of_stephens():
    table = {0.474: 0.25, 0.637: 0.10, 0.757: 0.05, 0.877: 0.025, 1.038: 0.01}
    compared = 0
    for seed in range(25):
        fit = pywb.fit(TRUTH.rvs(40, rng=seed), "weibull")
        modified = fit.gof(rng=0, replicates=1).ad.statistic * (1 + 0.2 / math.sqrt(40))
        if 0.474 < modified < 1.038:
            expected = math.exp(np.interp(modified, list(table), np.log(list(table.values()))))
            assert fit.gof(rng=0, replicates=2000).ad.pvalue == pytest.approx(
                expected, abs=4 * math.sqrt(expected / 2000)
            )
            compared += 1
    assert compared >= 3


def observe(scheme, lives, rng):
    stops = rng.uniform(2, 25, len(lives))
    if scheme == "random stops":
        return pywb.LifeData(np.minimum(lives, stops), lives < stops)
    if scheme == "inspections":
        lower = np.minimum(3 * np.floor(lives / 3), 15)
        return pywb.LifeData.from_intervals(lower, np.where(lower < 15, lower + 3, math.inf))
    if scheme == "own schedules":
        period = stops / 4
        return pywb.LifeData.from_intervals(
            period * np.floor(lives / period), period * np.ceil(lives / period)
        )
    if scheme == "one look":
        return pywb.LifeData.from_intervals(
            np.where(lives < stops, 0, stops), np.where(lives < stops, stops, math.inf)
        )
    seen = lives > stops / 3
    return pywb.LifeData(lives[seen], entry=stops[seen] / 3)


SCHEMES = ["random stops", "inspections", "own schedules", "one look", "late entry"]


@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
@pytest.mark.parametrize("scheme", SCHEMES)
def test_p_values_are_uniform_when_the_model_is_true(scheme):
    rng = np.random.default_rng(4)
    found = [
        pywb.fit(observe(scheme, TRUTH.rvs(60, rng), rng), "weibull").gof(rng, replicates=99).ad.pvalue
        for _ in range(100)
    ]
    assert stats.kstest(found, "uniform").pvalue > 0.002


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_wrong_model_is_rejected(scheme):
    rng = np.random.default_rng(5)
    lives = pywb.Mixture([pywb.Weibull(3, 3), pywb.Weibull(8, 16)], [0.4, 0.6]).rvs(600, rng)
    assert pywb.fit(observe(scheme, lives, rng), "weibull").gof(rng, replicates=99).ad.pvalue <= 0.02


def test_survivors_are_never_expanded():
    data = pywb.LifeData([*TRUTH.rvs(30, rng=1), 30], [1] * 30 + [0], count=[1] * 30 + [1e12])
    assert sum(pywb.fit(data, "weibull").gof(rng=1, replicates=50).outcomes.values()) == 50


def test_replicates_that_fail_are_reported():
    data = pywb.LifeData([5, 8, 10], [1, 1, 0], count=[1, 1, 50])
    with pytest.warns(pywb.FitWarning, match="replicates had no estimate"):
        tests = pywb.fit(data, "weibull").gof(rng=1, replicates=200)
    # No failure at all has the chance e^-2.
    assert 12 < tests.outcomes["failed"] < 45 and "no estimate" in repr(tests)


def test_nested_models_use_chi_squared():
    simpler, fuller = pywb.fit(FIBRE, "weibull"), pywb.fit(FIBRE, "marshall-olkin-weibull")
    test = pywb.likelihood_ratio(simpler, fuller)
    assert test.method == "chi-squared"
    assert test.pvalue == pytest.approx(stats.chi2.sf(2 * (fuller.loglik - simpler.loglik), 1))
    for name in ("exponential", "rayleigh"):
        assert pywb.likelihood_ratio(pywb.fit(FIBRE, name), simpler).method == "chi-squared"


def test_a_further_mode_is_simulated():
    one, two = pywb.fit(FIBRE, "weibull"), pywb.fit(FIBRE, "bi-weibull")
    test = pywb.likelihood_ratio(one, two, replicates=300, rng=1)
    assert test.method == "bootstrap" and test.pvalue == one.another_mode(1, replicates=300).pvalue
    assert 0.05 < test.pvalue < 0.5
    assert pywb.fit(AARSET, "weibull").another_mode(1, replicates=199).pvalue == 1 / 200


def test_what_cannot_be_tested_is_refused():
    weibull = pywb.fit(FIBRE, "weibull")
    with pytest.raises(ValueError, match="special case"):
        pywb.likelihood_ratio(pywb.fit(FIBRE, "lognormal"), pywb.fit(FIBRE, "exponentiated-weibull"))
    with pytest.raises(ValueError, match="special case"):
        pywb.likelihood_ratio(pywb.fit(FIBRE, "exponentiated-weibull"), weibull)
    with pytest.raises(ValueError, match="different data"):
        pywb.likelihood_ratio(weibull, pywb.fit(AARSET, "modified-weibull"))
    with pytest.raises(ValueError, match="likelihood_ratio"):
        pywb.fit(FIBRE, "gamma").another_mode()


def test_chen_and_balakrishnans_statistics_with_counts_and_with_censoring():
    ages, counts = np.array([3.0, 5, 6, 9, 14, 15, 22]), [1, 3, 1, 2, 1, 1, 2]
    fit, n = pywb.fit(pywb.LifeData(ages, count=counts), "weibull"), sum(counts)
    scores = stats.norm.ppf(fit.dist.cdf(np.repeat(ages, counts)))
    u, odd = stats.norm.cdf(stats.zscore(scores, ddof=1)), 2 * np.arange(n) + 1
    w, a = stats.cramervonmises(u, "uniform").statistic, -n - odd @ np.log(u * (1 - u[::-1])) / n
    found = fit.gof(1, replicates=9)
    want = [w * (1 + 0.5 / n), a * (1 + 0.75 / n + 2.25 / n**2)]
    assert [found.w_star, found.to_dict()["a_star"]] == pytest.approx(want, rel=1e-11)
    assert f"W* is {want[0]:.4f}" in str(found)
    assert np.isnan(pywb.fit(pywb.LifeData(ages, ages < 20), "weibull").gof(1, replicates=9).w_star)
