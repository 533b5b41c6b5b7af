"""What all the estimates promise: counts, tables, pickles and refusals."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pywb
from pywb import nonparametric
from pywb.nonparametric import cumulative_incidence, kaplan_meier, nelson_aalen, rank_regression, ranks, ttt

NEED_TIMES = [kaplan_meier, nelson_aalen, cumulative_incidence, ttt, ranks, rank_regression]
ALL = [*NEED_TIMES, nonparametric.turnbull]


@pytest.mark.parametrize("estimator", [f for f in ALL if f is not ranks])
def test_counts_are_repeated_rows_in_any_order(estimator):
    rng = np.random.default_rng(1)
    time, event, mode = np.ceil(9 * rng.weibull(2, 50)), rng.random(50) < 0.7, rng.choice(["a", "b"], 50)
    count = rng.integers(0, 5, 50)
    each = rng.permutation(np.arange(50).repeat(count))
    counted = estimator(pywb.LifeData(time, event, count=count, mode=mode)).to_frame()
    repeated = estimator(pywb.LifeData(time[each], event[each], mode=mode[each])).to_frame()
    assert_allclose(counted, repeated, rtol=1e-12)


@pytest.mark.parametrize("estimator", ALL)
def test_results_print_and_pickle(estimator):
    result = estimator(pywb.LifeData([1, 2, 3], [1, 1, 0], count=[1, 10**12, 3], mode="<b>"))
    copy = pickle.loads(pickle.dumps(result))
    assert repr(copy) == repr(result)
    assert copy.to_frame().equals(result.to_frame())
    assert "<b>" not in copy._repr_html_()
    assert not any(v.flags.writeable for v in vars(copy).values() if isinstance(v, np.ndarray))


@pytest.mark.parametrize("estimator", NEED_TIMES)
def test_intervals_and_cutoffs_are_sent_to_turnbull(estimator):
    with pytest.raises(pywb.DataError, match=r"row 1: .*between 0\.0 and 3\.0.*turnbull"):
        estimator(pywb.LifeData.from_intervals([1, 0], [1, 3], mode="a"))
    with pytest.raises(pywb.DataError, match=r"row 1: cutoff is 5\.0.*turnbull"):
        estimator(pywb.LifeData([1, 2], cutoff=[np.inf, 5], mode="a"))


@pytest.mark.parametrize(
    ("estimator", "data", "error", "words"),
    [
        (ranks, pywb.LifeData([1, 2], entry=[0, 1]), pywb.DataError, "row 1.*kaplan_meier"),
        (kaplan_meier, pywb.LifeData([1, 2], entry=[0, 2]), pywb.DataError, "row 1.*never at risk"),
        (kaplan_meier, pywb.LifeData([1, 2], count=0), pywb.DataError, "no units"),
        (kaplan_meier, pywb.LifeData([1, 2], count=2**53), pywb.DataError, "counted exactly"),
        (cumulative_incidence, [1, 2], pywb.DataError, "mode column"),
        (cumulative_incidence, pywb.LifeData(range(300), mode=range(300)), pywb.DataError, "300 different"),
        (ttt, [1, -2], pywb.DataError, "row 1.*from 0"),
        (ttt, [0, 0], pywb.NoMaximumError, "no time on test"),
        (ttt, pywb.LifeData([1], [0]), pywb.NoMaximumError, "needs a failure"),
        (rank_regression, [1, 0], pywb.DataError, "row 1.*positive"),
        (rank_regression, [2, 2], pywb.NoMaximumError, "two different"),
    ],
)
def test_refusals(estimator, data, error, words):
    with pytest.raises(error, match=words):
        estimator(data)


def test_bad_options():
    for level in (0, 1, 95, np.nan, "0.9"):
        with pytest.raises(ValueError, match="level is"):
            kaplan_meier([1, 2], level)
    with pytest.raises(ValueError, match="regress is"):
        rank_regression([1, 2], "x")
