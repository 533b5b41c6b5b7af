"""Random lives follow the distribution and the caller's generator."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracles.battery import TIMME, every_case
from oracles.samples import lives
from scipy import stats

import pywb

DIST = pywb.PolyWeibull(**TIMME)
# The seeds are fixed, so this is the chance that a correct change of algorithm needs a new one.
SIGNIFICANCE = 1e-4


@every_case
def test_samples_follow_the_cdf(case):
    dist, life = case.dist, case.oracle
    sample, (start, end) = dist.rvs(20_000, rng=11), dist.support()
    assert np.all((start <= sample) & (sample <= end))
    # Spreading each draw over the step that F takes there makes even those at 0 or inf uniform.
    before = dist.cdf(np.nextafter(sample, -np.inf))
    after = np.where(sample == np.inf, 1, dist.cdf(sample))
    assert (
        stats.kstest(np.random.default_rng(0).uniform(np.minimum(before, after), after), "uniform").pvalue
        > SIGNIFICANCE
    )
    assert np.any(sample == np.inf) == (life.ceiling < 1)


def test_samples_look_like_the_least_of_independent_lives():
    assert stats.ks_2samp(DIST.rvs(30_000, rng=1), lives(**TIMME, n=30_000, seed=2)).pvalue > SIGNIFICANCE


def test_successive_draws_are_unrelated():
    sample = DIST.rvs(30_000, rng=5)
    assert len(np.unique(sample)) == len(sample)
    assert stats.spearmanr(sample[:-1], sample[1:]).pvalue > SIGNIFICANCE


@pytest.mark.parametrize(("size", "shape"), [(5, (5,)), ((2, 3), (2, 3)), (0, (0,)), (1, (1,))])
def test_size_gives_the_shape(size, shape):
    assert DIST.rvs(size, rng=0).shape == shape


def test_no_size_gives_a_float():
    assert isinstance(DIST.rvs(rng=0), float)


def test_a_negative_size_is_refused():
    with pytest.raises(ValueError, match=r"negative|size"):
        DIST.rvs(-1, rng=0)


def test_a_seed_stands_for_its_generator():
    rng = np.random.default_rng(7)
    first, second = DIST.rvs(9, rng=rng), DIST.rvs(9, rng=rng)
    assert_array_equal(first, DIST.rvs(9, rng=7))
    assert not np.isin(second, first).any()


def test_there_is_no_global_state(run_python):
    code = """
        import numpy as np, pywb
        np.random.seed(0)
        print(pywb.Weibull(2, 1).rvs(), np.random.random() == np.random.RandomState(0).random())
    """
    (first, untouched), (second, _) = run_python(code).stdout.split(), run_python(code).stdout.split()
    assert untouched == "True"
    assert first != second
