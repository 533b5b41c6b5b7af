"""Whether groups differ."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close

import pywb


@pytest.mark.parametrize(("each", "trials"), [(10, 400), (60, 1000)])
def test_p_values_are_uniform_under_the_null(each, trials):
    rng, found = np.random.default_rng(each), []
    for _ in range(trials):
        tests = pywb.fit_groups(rng.weibull(2, 2 * each), np.repeat([0, 1], each), "weibull").test(
            replicates=39, rng=rng
        )
        found.append([tests.same_life.pvalue, tests.same_shape.pvalue, tests.log_rank.pvalue])
    assert tests.same_life.method == ("bootstrap" if each == 10 else "chi-squared")
    for level in (0.05, 0.25, 0.5):
        close(
            np.mean(np.array(found) <= level, axis=0), level, atol=3 * np.sqrt(level * (1 - level) / trials)
        )


def test_log_rank_with_ties_counts_and_three_groups():
    multivariate_logrank_test = pytest.importorskip("lifelines.statistics").multivariate_logrank_test

    rng = np.random.default_rng(1)
    t, failed, count, group = (
        rng.integers(1, 12, 60),
        rng.random(60) < 0.7,
        rng.integers(1, 4, 60),
        np.arange(60) % 3,
    )
    fits = pywb.fit_groups(pywb.LifeData(t, failed, count=count), group, "weibull")
    peer = multivariate_logrank_test(*(np.repeat(column, count) for column in (t, group, failed)))
    close([fits.test().log_rank.statistic, fits.test().log_rank.pvalue], [peer.test_statistic, peer.p_value])
    assert fits.units.tolist() == np.bincount(group, count).tolist()
    assert fits.failures.tolist() == np.bincount(group, count * failed).tolist()


def test_log_rank_is_the_same_when_each_life_is_split_at_an_age():
    t, group = np.random.default_rng(2).uniform(1, 10, 40), np.arange(40) % 2
    late = t > 4
    split = pywb.LifeData(
        np.r_[t, np.full(late.sum(), 4)],
        np.r_[t > 0, np.zeros(late.sum(), bool)],
        entry=np.r_[4.0 * late, np.zeros(late.sum())],
    )
    found = [
        pywb.fit_groups(data, by, "weibull").test(replicates=5).log_rank.statistic
        for data, by in ((t, group), (split, np.r_[group, group[late]]))
    ]
    close(*found)


@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
def test_a_group_with_no_failures_still_counts():
    t = np.r_[np.random.default_rng(3).weibull(2, 15), np.full(15, 3)]
    tests = pywb.fit_groups(pywb.LifeData(t, t < 3), np.repeat(["a", "b"], 15)).test()
    assert tests.same_life.pvalue < 0.01 and tests.same_shape is None
    assert "The groups differ in life" in str(tests) and "a group has no failures" in str(tests)


def test_what_cannot_be_tested_is_said():
    lower = np.random.default_rng(4).integers(0, 6, 80)
    tests = pywb.fit_groups(
        pywb.LifeData.from_intervals(lower, lower + 1), np.arange(80) % 2, "exponential"
    ).test()
    assert tests.log_rank is None and tests.same_shape is None and tests.same_life.pvalue > 0.01
    assert "no free shape" in tests.notes[0] and "exact age" in tests.notes[1]
    with pytest.raises(ValueError, match="only one group"):
        pywb.fit_groups([1, 2, 3], [1, 1, 1], "weibull").test()


def test_groups_with_several_modes():
    lives = pywb.PolyWeibull([0.6, 8], [200, 100]).rvs(160, rng=1) * np.repeat([1, 1.5], 80)
    tests = pywb.fit_groups(lives, np.repeat([0, 1], 80)).test(replicates=39)
    assert tests.same_life.pvalue == 0.025 and tests.same_shape is None
