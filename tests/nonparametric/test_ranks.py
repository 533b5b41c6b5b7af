"""Adjusted ranks and rank regression."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pywb
from pywb.nonparametric import rank_regression, ranks


def johnson(time, event):
    """The failures' times and ranks, by the textbook recursion, one unit at a time."""
    n, rank, found = len(time), 0.0, []
    for place, i in enumerate(np.lexsort((~event, time))):
        if event[i]:
            rank += (n + 1 - rank) / (n + 1 - place)
            found.append((time[i], rank))
    return np.transpose(found)


def test_a_rank_is_the_mean_over_the_orders_that_the_suspensions_allow():
    # Units 0, 2 and 4 failed in turn. Unit 1 was suspended after the first, and unit 3 after the second.
    places = np.array(list(itertools.permutations(range(1, 6))))
    first, a, second, b, third = places.T
    allowed = places[(first < second) & (second < third) & (a > first) & (b > second)]
    found = ranks(pywb.LifeData([5100, 9500, 15000, 22000, 40000], [1, 0, 1, 0, 1]))
    assert_allclose(found.rank, allowed.mean(0)[::2])
    assert_allclose(found.position, (found.rank - 0.3) / 5.4)


@pytest.mark.parametrize("most", [1, 5, 3000])
def test_rows_with_counts_match_the_units_one_by_one(most):
    rng = np.random.default_rng(most)
    time, event, count = np.ceil(20 * rng.weibull(2, 30)), rng.random(30) < 0.7, rng.integers(1, most + 1, 30)
    data = pywb.LifeData(time, event, count=count)
    t, rank = johnson(time.repeat(count), event.repeat(count))
    found = ranks(data)
    starts = (np.cumsum(found.count) - found.count).astype(int)
    assert_allclose(found.time, t[starts])
    assert_allclose(found.rank, np.add.reduceat(rank, starts) / found.count, rtol=1e-11)

    x, y = np.log(t), np.log(-np.log1p(-(rank - 0.3) / (data.n + 0.4)))
    on_time, on_y = stats.linregress(y, x), stats.linregress(x, y)
    for regress, shape, log_scale in [
        ("time", 1 / on_time.slope, on_time.intercept),
        ("probability", on_y.slope, -on_y.intercept / on_y.slope),
    ]:
        line = rank_regression(data, regress)
        expected = [shape, np.exp(log_scale), on_y.rvalue**2]
        assert_allclose([line.shape, line.scale, line.r_squared], expected, rtol=1e-10)
        assert line.dist == pywb.Weibull(line.shape, line.scale)


def test_a_vast_count_reaches_the_continuous_limit():
    # The ordinates become a smallest-extreme-value sample, cut at its median.
    law = stats.gumbel_l
    line = rank_regression(pywb.LifeData([1, np.e], count=10**15), "probability")
    upper_mean = law.expect(lambda y: y, lb=law.median(), ub=5, conditional=True)
    assert_allclose(line.shape, 2 * (upper_mean - law.mean()), rtol=1e-9)
