"""Limits and posteriors on tied ages, and on samples that barely determine a Weibull."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close

import pywb

TIED = pywb.LifeData([3, 5, 8, 10, 12, 12], [1, 1, 1, 1, 1, 0], count=[1, 1, 2, 1, 3, 193])
SPREAD = pywb.LifeData.from_intervals(
    [3, 5, 8, 10, 10, 12], [3, 5, 8, 10, 12, np.inf], count=[1, 1, 2, 1, 3, 193]
)


@pytest.mark.parametrize("model", ["poly-weibull", "bi-weibull"])
def test_failures_tied_at_the_oldest_age_are_taken_as_rounded(model):
    tied, spread = (pywb.bayes.fit(data, model, rng=1) for data in (TIED, SPREAD))
    assert np.nanmax(tied.draws["shape"]) < 1e4 and "3 failures at the oldest age" in tied.notes[0]
    close(tied.quantile(0.1).upper, spread.quantile(0.1).upper, rtol=0.1)


@pytest.mark.parametrize("options", [{}, {"modes": 2}])
@pytest.mark.parametrize("error", [0, 1e-9])
def test_the_spike_does_not_move_to_the_tie_before_the_oldest(options, error):
    """Aarset's data end with five failures at 85 and two at 86."""
    ages = np.array(pywb.datasets.load("aarset").lower)
    rounded = pywb.LifeData.from_intervals(ages - (ages >= 85), ages)
    found, wanted = (
        pywb.bayes.fit(data, rng=1, **options) for data in (ages + error * np.arange(50), rounded)
    )
    steepest = [np.median(np.nanmax(own.draws["shape"], axis=1)) for own in (found, wanted)]
    close(*steepest, rtol=0.1)
    assert 60 < steepest[0] < 130 and "having come after 84" in " ".join(found.notes)
    close(found.quantile(0.5).value, wanted.quantile(0.5).value, rtol=0.05)


def test_an_interval_that_starts_at_a_tie_does_not_hide_it():
    ages = np.array(pywb.datasets.load("aarset").lower)
    found, wanted = (
        pywb.bayes.fit(pywb.LifeData.from_intervals(ages - (ages >= first), ages), modes=2, rng=1)
        for first in (86, 84)
    )
    close(found.params["shape"], wanted.params["shape"], rtol=0.1)
    assert found.params["shape"][1] < 130 and "5 failures" in found.notes[0]


def test_ages_that_differ_by_rounding_error_are_tied_too():
    ages = [3, 5, 8, 8, 10, 12 - 1e-9, 12, 12 + 1e-9, 12 + 2e-9]
    data = pywb.LifeData(ages, [1] * 8 + [0], count=[1] * 8 + [193])
    assert np.nanmax(pywb.bayes.fit(data, rng=1).draws["shape"]) < 1e4


def test_no_model_makes_a_spike_of_a_tie():
    only_ties = pywb.LifeData([12, 12], [1, 0], count=[9, 100])
    assert pywb.bayes.fit(only_ties, "weibull", rng=1).params["shape"] < 100
    rounded = np.ceil(pywb.Weibull(2, 6).rvs(300, rng=1))
    assert np.median(pywb.bayes.fit(rounded, "weibull-mixture", modes=2, rng=1).params["parts[0].shape"]) < 20
    causes = pywb.LifeData([3, 8, 12, 12], [1, 1, 1, 0], count=[2, 2, 8, 100], mode=["a", "a", "b", ""])
    assert pywb.bayes.fit(causes, "competing-risks", rng=1).params["shape"].max() < 100


def test_the_answers_on_tied_ages_are_near_those_of_one_weibull():
    chosen, single = pywb.fit(TIED), pywb.fit(TIED, "weibull")
    assert pywb.forecast(chosen, [1]).upper == pywb.forecast(single, [1]).upper == 6
    b10 = chosen.quantile(0.1, method="calibrated")
    assert 12 < b10.lower < single.quantile(0.1, method="calibrated").lower < b10.value < b10.upper
    plan = pywb.maintenance.replacement(chosen, 1, 5)
    assert plan.age_limits[0] < plan.age < plan.age_limits[1]
    assert plan.cost_rate_limits[0] < plan.cost_rate < plan.cost_rate_limits[1]


def test_a_tie_at_the_end_means_that_the_test_stopped_at_an_age():
    """So there are 2r + 2 degrees of freedom, as there are if the suspensions come a moment later."""
    later = pywb.LifeData([3, 5, 8, 10, 12, 12 + 1e-9], TIED.upper < np.inf, count=TIED.count)
    close(*(pywb.weibayes(data, 2).quantile(0.1).lower for data in (TIED, later)), rtol=1e-8)
    assert "corrected" in pywb.fit(TIED, "weibull").quantile(0.1, method="calibrated").technique


def test_limits_that_leave_out_their_estimate_say_so():
    fit = pywb.fit([40, 70, 95], "weibull")
    narrow = fit.ci(0.2, "calibrated")
    assert narrow["shape"][1] < fit.params["shape"] and "leave out the estimate" in " ".join(narrow.notes)
    assert "leave out" not in " ".join(fit.ci(0.95, "calibrated").notes)
    low = pywb.forecast(fit.dist, [50], fleet={0: 1000}, level=0.1, side="upper")
    assert low.upper < low.expected and "leave out the estimate" in " ".join(low.notes)


@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
@pytest.mark.parametrize("kind", ["once", "with an exact age"])
def test_limits_from_a_dozen_inspections_agree_with_each_other(kind):
    checked = 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        t, look = 90 * rng.weibull(1.2, 12), rng.uniform(5, 200, 12)
        lower, upper = np.where(t < look, 0, look), np.where(t < look, look, np.inf)
        if kind != "once":
            lower[0] = upper[0] = t[0]
        try:
            fit, in_hours = (
                pywb.fit(pywb.LifeData.from_intervals(unit * lower, unit * upper), "weibull")
                for unit in (1, 24)
            )
        except pywb.NoMaximumError:
            continue
        found = [fit.quantile(0.1, level, "calibrated") for level in (0.5, 0.7, 0.9, 0.95)]
        lowers, uppers = np.array([[one.lower, one.upper] for one in found]).T
        assert list(lowers) == sorted(lowers, reverse=True) and list(uppers) == sorted(uppers)
        other = in_hours.quantile(0.1, method="calibrated")
        close([other.lower / 24, other.upper / 24], [lowers[-1], uppers[-1]], rtol=1e-3, atol=1e-6)
        for side, age in (("lower", lowers[-1]), ("upper", uppers[-1])):
            if 1e-6 < age < np.inf:
                close(getattr(fit.reliability(age, method="calibrated"), side), 0.9, atol=1e-3)
                checked += 1
    assert checked > 50
