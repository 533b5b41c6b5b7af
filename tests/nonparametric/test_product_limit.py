"""Kaplan-Meier, Nelson-Aalen, cumulative incidence and the total time on test."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import pywb
from pywb.nonparametric import cumulative_incidence, kaplan_meier, nelson_aalen, ttt

Z = stats.norm.ppf(0.975)


def sample(seed, n=200):
    """Times with ties, events and entries."""
    rng = np.random.default_rng(seed)
    time = np.ceil(30 * rng.weibull(1.5, n))
    event = (rng.random(n) < 0.7) & (time < time.max())
    return time, event, np.floor(time * rng.random(n)) * (rng.random(n) < 0.5)


@pytest.fixture(scope="module")
def lifelines():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return pytest.importorskip("lifelines")


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_kaplan_meier_matches_scipy(level):
    time, event, _ = sample(1)
    data = stats.CensoredData.right_censored(time, ~event)
    curve, expected = kaplan_meier(data, level), stats.ecdf(data).sf
    t = np.arange(0, 120, 0.5)
    assert_allclose(curve.sf(t), expected.evaluate(t), rtol=1e-13)
    assert_allclose(curve.cdf(t), 1 - expected.evaluate(t), rtol=1e-13)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        limits = expected.confidence_interval(level, method="log-log")
    assert_allclose(curve.lower, limits.low.evaluate(curve.time), rtol=1e-12)
    assert_allclose(curve.upper, limits.high.evaluate(curve.time), rtol=1e-12)


@pytest.mark.filterwarnings("ignore")
def test_late_entry_matches_lifelines(lifelines):
    time, event, entry = sample(2)
    data = pywb.LifeData(time, event, entry=entry)
    curve, expected = kaplan_meier(data), lifelines.KaplanMeierFitter().fit(time, event, entry=entry)
    assert_allclose(curve.survival, expected.predict(curve.time), rtol=1e-12)
    assert_allclose(
        np.c_[curve.lower, curve.upper], expected.confidence_interval_.loc[curve.time], rtol=1e-11
    )
    hazard = lifelines.NelsonAalenFitter(nelson_aalen_smoothing=False).fit(time, event, entry=entry)
    assert_allclose(nelson_aalen(data).cumulative, hazard.predict(curve.time), rtol=1e-12)


def test_nelson_aalen_in_closed_form():
    curve = nelson_aalen(pywb.LifeData([1, 1, 2, 3, 3], [1, 1, 0, 1, 0]))
    total, error = np.array([2 / 5, 2 / 5 + 1 / 2]), np.sqrt([2 / 25, 2 / 25 + 1 / 4])
    assert_array_equal(curve.at_risk, [5, 2])
    assert_allclose(curve.lower, total * np.exp(-Z * error / total))
    assert_allclose(curve.upper, total * np.exp(Z * error / total))
    assert_allclose(curve.sf([0, 1, 9, np.nan]), np.exp([0, -0.4, -0.9, np.nan]))


def test_steps_keep_the_shape_and_propagate_nan():
    curve = kaplan_meier([-1, 2])
    assert_array_equal(curve.sf([[-np.inf, -1], [np.nan, np.inf]]), [[1, 0.5], [np.nan, 0]])
    assert type(curve.cdf(0)) is float
    assert curve.sf([]).shape == (0,)
    assert np.isnan([curve.lower[-1], curve.upper[-1]]).all()
    assert "do not exist" in curve.notes[0]


@pytest.mark.parametrize("n", [10, 1000, 100_000])
def test_quantiles_of_complete_data_are_order_statistics(n):
    time = np.arange(1.0, n + 1)
    assert_array_equal(kaplan_meier(time).ppf(time / n), time)


def test_beyond_the_data():
    curve = kaplan_meier(pywb.LifeData([1, 5], [1, 0]))
    assert (curve.last_time, curve.sf(100)) == (5, 0.5)
    assert "end at 5" in curve.notes[0]
    assert_array_equal(curve.ppf([-0.1, 0, 0.5, 0.6, 2, np.nan]), [np.nan, 1, 1, np.nan, np.nan, np.nan])
    assert kaplan_meier(pywb.LifeData([1, 5], [0, 0])).sf(3) == 1


def test_a_tiny_probability_keeps_its_digits():
    curve = kaplan_meier(pywb.LifeData([1, 2], [1, 0], count=[1, 10**15 - 1]))
    assert_allclose(curve.cdf(1), 1e-15, rtol=1e-14)


def test_an_emptied_risk_set_is_noted():
    gap = kaplan_meier(pywb.LifeData([2, 7, 8], [0, 1, 0], entry=[1, 5, 5]))
    assert "before 1" in gap.notes[0]
    assert "between 2.0 and 5.0" in gap.notes[1]
    ended = kaplan_meier(pywb.LifeData([2, 7, 8], entry=[0, 2, 2]))
    assert ended.sf(2) == 0
    assert "Every unit at risk failed at 2" in ended.notes[0]


def test_an_entry_of_zero_admits_a_failure_at_zero():
    assert kaplan_meier(pywb.LifeData([0, 1, 2, 3], entry=0)).sf(0) == pytest.approx(0.75)


def test_incidence_matches_the_closed_form_of_its_variance():
    time, event, entry = sample(3)
    mode = np.random.default_rng(3).choice(["a", "b", "c"], len(time))
    curves = cumulative_incidence(pywb.LifeData(time, event, entry=entry, mode=mode))
    t = np.unique(time[event])[:, None]
    n, d = ((entry < t) & (t <= time)).sum(1), ((time == t) & event).sum(1)
    before = np.r_[1, np.cumprod(1 - d / n)[:-1]]
    for k, label in enumerate(curves.labels):
        own = ((time == t) & event & (mode == label)).sum(1)
        f = np.cumsum(before * own / n)
        rise = np.tril(f[:, None] - f)
        variance = rise**2 @ (d / (n * (n - d))) + np.cumsum(before**2 * own * (n - own) / n**3)
        variance -= 2 * rise @ (before * own / n**2)
        assert_allclose(curves.incidence[:, k], f, rtol=1e-12)
        some = f > 0
        power = np.exp(Z * np.sqrt(variance[some]) / (f[some] * -np.log(f[some])))
        assert_allclose(curves.lower[some, k], f[some] ** power, rtol=1e-11)
        assert_allclose(curves.upper[some, k], f[some] ** (1 / power), rtol=1e-11)
        assert not curves.upper[~some, k].any()


@pytest.mark.filterwarnings("ignore")
def test_incidence_matches_lifelines(lifelines):
    rng = np.random.default_rng(4)
    time, cause = rng.weibull(2, 60), rng.integers(0, 3, 60)
    curves = cumulative_incidence(pywb.LifeData(time, cause > 0, mode=cause))
    expected = lifelines.AalenJohansenFitter(calculate_variance=False).fit(time, cause, event_of_interest=2)
    assert curves.labels == ("1", "2")
    assert_allclose(curves.cdf(time)[:, 1], expected.cumulative_density_.loc[time].iloc[:, 0], rtol=1e-12)


def test_unknown_and_set_valued_causes_are_kept():
    curves = cumulative_incidence(pywb.LifeData([1, 2, 3, 4], mode=["a", "", "b+a", {"a", "b"}]))
    assert curves.labels == ("a", "a+b", "(unknown)")
    assert_allclose(curves.cdf([[0, 4, np.nan]]), [[[0, 0, 0], [0.25, 0.5, 0.25], [np.nan] * 3]])
    assert "a+b, (unknown)" in curves.notes[-1]


def test_incidence_of_one_cause_and_of_none():
    curves = cumulative_incidence(pywb.LifeData(np.arange(1, 8), mode="a"))
    assert curves.cdf(7).tolist() == [1]
    assert np.isnan(curves.lower[-1, 0])
    assert cumulative_incidence(pywb.LifeData([1], [0], mode="a")).cdf([1, 2]).shape == (2, 0)


def test_ttt_of_complete_data_is_the_classical_statistic():
    time = np.sort(np.random.default_rng(5).weibull(2, 40))
    i = np.arange(1, 41)
    curve = ttt(time)
    assert_allclose(curve.p, np.r_[0, i / 40], rtol=1e-13)
    assert_allclose(curve.value, np.r_[0, np.cumsum(time) + (40 - i) * time] / time.sum(), rtol=1e-13)
    assert curve.notes == []


def test_ttt_under_censoring():
    curve = ttt(pywb.LifeData([3, 5, 8, 9], [1, 0, 1, 0]))
    assert_allclose(curve.p, [0, 0.25, 0.625])
    assert_allclose(curve.value, np.array([0, 3, 6.75]) / 7.125)
    assert "stops at p = 0.625" in curve.notes[0]


@pytest.mark.parametrize("size", [1, 7, 300, 70_000])
@pytest.mark.parametrize("ages", ["distinct", "whole", "halves", "spread", "close"])
def test_every_way_of_sorting_the_ages_gives_the_curve_made_by_hand(ages, size):
    rng = np.random.default_rng(size)
    t, failed = 30 * rng.weibull(1.5, size), rng.random(size) < 0.7
    t = {"whole": np.floor(t), "halves": np.ceil(t) / 2, "spread": t**40, "close": 1 + t * 1e-13}.get(ages, t)
    failed[0] = True
    times, deaths = np.unique(t[failed], return_counts=True)
    at_risk = size - np.searchsorted(np.sort(t), times)
    curve = kaplan_meier(pywb.LifeData(t, failed))
    assert_array_equal([curve.time, curve.at_risk, curve.failures], [times, at_risk, deaths])
    assert_allclose(curve.survival, np.cumprod(1 - deaths / at_risk), rtol=1e-9)
