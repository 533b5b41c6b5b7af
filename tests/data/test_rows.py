"""How `LifeData` records each kind of row."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import stats

import pywb
from pywb import LifeData

inf = np.inf
DIST = pywb.Weibull(shape=1.7, scale=6.0)


def test_times_alone_are_failures():
    data = LifeData([3, 1, 2])
    assert_array_equal(data.lower, [3, 1, 2])
    assert_array_equal(data.upper, [3, 1, 2])
    assert_array_equal(data.count, [1, 1, 1])
    assert (len(data), data.n, data.n_failures) == (3, 3, 3)


@pytest.mark.parametrize(
    "event", [[True, False, True], [1, 0, 1], np.array([1.0, 0.0, 1.0]), np.int8([1, 0, 1])]
)
def test_a_survivor_has_no_upper_end(event):
    data = LifeData([3, 1, 2], event)
    assert_array_equal(data.lower, [3, 1, 2])
    assert_array_equal(data.upper, [3, inf, 2])
    assert (data.n, data.n_failures) == (3, 2)


def test_every_row_with_an_upper_end_is_a_failure():
    data = LifeData.from_intervals([2, 3, 0, -inf, 4], [2, inf, 5, 6, 7], count=[1, 10, 100, 1000, 10_000])
    assert (len(data), data.n, data.n_failures) == (5, 11_111, 11_101)


def test_counts_are_never_expanded():
    data = LifeData([1, 2], [True, False], count=[10**12, 10**14])
    assert (len(data), data.n, data.n_failures) == (2, 10**14 + 10**12, 10**12)
    assert isinstance(data.n, int)


def test_a_count_of_zero_adds_nothing():
    data = LifeData([1, 1e300, 4], count=[2, 0, 1])
    assert data.n == 3
    assert DIST.loglik(data) == pytest.approx(DIST.loglik([1, 1, 4]), rel=1e-14)


def test_a_survivor_at_the_start_is_a_unit_that_adds_nothing():
    data = LifeData([0, 2, 5], [False, True, True])
    assert data.n == 3
    assert DIST.loglik(data) == DIST.loglik([2, 5])


def test_left_censoring_can_start_at_zero_or_minus_infinity():
    for lower in (0, -inf):
        got = DIST.loglik(LifeData.from_intervals([lower], [4]))
        assert got == pytest.approx(stats.weibull_min.logcdf(4, 1.7, scale=6), rel=1e-14)


def test_truncation_is_kept_by_row():
    data = LifeData([3, 5], entry=[1, 0], cutoff=[inf, 9])
    assert_array_equal(data.entry, [1, 0])
    assert_array_equal(data.cutoff, [inf, 9])


def test_truncation_that_excludes_nothing_changes_nothing():
    assert DIST.loglik(LifeData([3, 5], entry=[0, 0], cutoff=[inf, inf])) == DIST.loglik([3, 5])


def test_labels_and_covariates_are_kept_and_do_not_change_the_likelihood():
    data = LifeData([3, 5], mode=["seal", "bearing"], covariates={"volts": [110, 230]})
    assert len(data.mode) == 2
    assert_array_equal(data.covariates["volts"], [110, 230])
    assert DIST.loglik(data) == DIST.loglik([3, 5])


@pytest.mark.parametrize(
    "time",
    [
        (1, 2, 3),
        range(1, 4),
        np.float32([1, 2, 3]),
        np.uint8([1, 2, 3]),
        np.array([1, 2, 3], dtype=">f8"),
        np.array([1, 2, 3], dtype=object),
        np.array([3.0, 9, 2, 9, 1])[::-2],
    ],
    ids=["tuple", "range", "float32", "uint8", "big-endian", "object", "strided"],
)
def test_any_sequence_of_numbers_is_data(time):
    assert_array_equal(LifeData(time).lower, [1, 2, 3])
    assert DIST.loglik(time) == DIST.loglik(LifeData([1.0, 2.0, 3.0]))


def test_scipy_censored_data_is_data():
    data = stats.CensoredData(uncensored=[3, 5], left=[2], right=[9, 14], interval=[[1, 4]])
    frozen = stats.weibull_min(1.7, scale=6)
    want = frozen.logpdf([3, 5]).sum() + frozen.logcdf(2) + frozen.logsf([9, 14]).sum()
    want += np.log(frozen.cdf(4) - frozen.cdf(1))
    assert DIST.loglik(data) == pytest.approx(want, rel=1e-13)
    assert DIST.derivatives(data)[0] == pytest.approx(want, rel=1e-13)
