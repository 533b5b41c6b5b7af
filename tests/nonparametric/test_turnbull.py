"""Turnbull's estimate, against closed forms and the conditions for a maximum."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pywb
from pywb.nonparametric import kaplan_meier, turnbull

intervals = pywb.LifeData.from_intervals


def sample(seed, n, width=5.0, exact=0.3, late=False, cut=False):
    rng = np.random.default_rng(seed)
    t, kind = 10 * rng.weibull(1.5, n), rng.random(n)
    lower = np.where(kind < exact, t, np.maximum(t - rng.exponential(width, n), 0))
    upper = np.where(kind < exact, t, np.where(kind > 0.9, np.inf, t + rng.exponential(width, n)))
    # Entries stop early, so that no unit enters after the rest have failed: its window would have no mass.
    entry = np.where(late & (rng.random(n) < 0.5), np.minimum(lower, 10) * rng.random(n), 0)
    cutoff = np.where(cut & (rng.random(n) < 0.5), upper + rng.exponential(5, n), np.inf)
    return intervals(lower, upper, entry=entry, cutoff=cutoff, count=rng.integers(1, 9, n))


def score_ratio(data, estimate, at):
    """The two sides of the derivative of the log-likelihood by mass put at each of `at`, as a ratio."""

    def holds(t):
        t = np.minimum(t, 1e300)[:, None]
        seen = (data.entry < t) & (t <= data.cutoff)
        return seen & (t <= data.upper) & ((data.lower < t) | (data.upper == t)), seen

    gain, loss = (
        new @ (data.count / (estimate.mass @ old))
        for new, old in zip(holds(at), holds(estimate.end), strict=True)
    )
    return gain / loss


def assert_maximum(data):
    estimate = turnbull(data)
    edges = np.unique([data.lower, data.upper, data.entry, data.cutoff])
    everywhere = np.r_[edges[edges > 0], (edges[1:] + edges[:-1]) / 2]
    assert score_ratio(data, estimate, everywhere).max() < 1 + 1e-8
    assert np.abs(estimate.mass * (score_ratio(data, estimate, estimate.end) - 1)).max() < 1e-9
    assert_allclose(estimate.survival, 1 - np.cumsum(estimate.mass), atol=1e-14)
    assert estimate.survival[-1] == 0


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize(("width", "exact"), [(5, 0), (5, 0.3), (0.2, 0), (5, 0.9)])
def test_no_mass_anywhere_raises_the_likelihood(width, exact, late, cut):
    assert_maximum(sample(1, 300, width, exact, late, cut))


@pytest.mark.parametrize("seed", range(40))
def test_small_samples_of_current_status_truncated_on_both_sides(seed):
    """Their last cells are often empty, which hides them from the score by hazard."""
    rng = np.random.default_rng(seed)
    t, seen = 10 * rng.weibull(1.5, 100), rng.uniform(0, 25, 100)
    lower, upper = np.where(t <= seen, 0, seen), np.where(t <= seen, seen, np.inf)
    cutoff = np.where(rng.random(100) < 0.7, upper + rng.exponential(5, 100), np.inf)
    count = np.floor(10 ** rng.uniform(0, 3, 100))
    assert_maximum(intervals(lower, upper, entry=lower * (seen < 10) / 9, cutoff=cutoff, count=count))


@pytest.mark.parametrize("seed", range(30))
def test_it_is_kaplan_meier_on_right_censored_data(seed):
    rng = np.random.default_rng(seed)
    n = 3 + seed**2 // 4
    time = np.ceil(10 * rng.weibull(1.5, n))
    data = pywb.LifeData(time, rng.random(n) < 0.6, entry=np.floor(time * rng.random(n)) * (seed % 2))
    t = np.arange(0, 40, 0.5)
    assert_allclose(turnbull(data).sf(t), kaplan_meier(data).sf(t), rtol=1e-9)


def test_right_truncation_is_the_lynden_bell_estimate():
    rng = np.random.default_rng(2)
    time = np.sort(rng.weibull(2, 80))
    cutoff = time + rng.exponential(1, 80)
    at_risk = ((time <= time[:, None]) & (time[:, None] <= cutoff)).sum(1)
    expected = np.r_[np.cumprod(1 - 1 / at_risk[:0:-1])[::-1], 1]
    estimate = turnbull(pywb.LifeData(time, cutoff=cutoff))
    assert_allclose(estimate.cdf(time), expected, rtol=1e-9)
    assert "fail by that age" in estimate.notes[0]


def test_current_status_is_isotonic_regression_on_many_rows():
    rng = np.random.default_rng(3)
    seen = np.sort(rng.uniform(0, 2, 100_000))
    failed = rng.weibull(1.5, len(seen)) <= seen
    blocks = []
    for total in failed.tolist():
        size = 1
        while blocks and blocks[-1][0] * size >= total * blocks[-1][1]:
            more, units = blocks.pop()
            total, size = total + more, size + units
        blocks.append((total, size))
    totals, sizes = np.transpose(blocks)
    estimate = turnbull(intervals(np.where(failed, 0, seen), np.where(failed, seen, np.inf)))
    assert_allclose(estimate.cdf(seen), np.repeat(totals / sizes, sizes), atol=1e-9)


def test_mass_lies_at_the_end_of_its_interval():
    estimate = turnbull(intervals([0, 6, 12], [6, 12, np.inf], count=[1, 2, 7]))
    assert_array_equal([estimate.start, estimate.end], [[0, 6, 12], [6, 12, np.inf]])
    assert_allclose(estimate.sf([5.9, 6, 11, 12, 99, np.inf, np.nan]), [1, 0.9, 0.9, 0.7, 0.7, 0, np.nan])


def test_a_self_consistent_point_that_is_no_maximum_is_left():
    # Masses of 1/2, 0 and 1/2 are self-consistent too.
    estimate = turnbull(intervals([0, 1, 1, 0, 0, 2], [1, 3, 3, 2, 2, 3]))
    assert_allclose(estimate.mass, [1 / 3] * 3, rtol=1e-9)


def test_windows_that_do_not_link_have_no_estimate():
    with pytest.raises(pywb.NoMaximumError, match=r"from 5\.0 to 6\.0"):
        turnbull(pywb.LifeData([1, 2, 5, 6], entry=[0, 0, 4, 4], cutoff=[3, 3, 7, 7]))


def test_what_truncation_leaves_open_is_noted():
    assert "row 1" in turnbull(pywb.LifeData([2, 7, 8], entry=[0, 3, 3])).notes[0]
    assert "between 2.0 and 5.0" in turnbull(pywb.LifeData([2, 7, 8], [0, 1, 1], entry=[0, 5, 5])).notes[0]
