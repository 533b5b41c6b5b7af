"""`to_scipy` against SciPy's own distributions, through SciPy's own tools."""

import pickle

import numpy as np
import pytest
from scipy import stats

import pywb

PAIRS = [
    (pywb.Weibull(1.7, 12, loc=2), stats.weibull_min(1.7, 2, 12)),
    (pywb.Gumbel(1, 3), stats.gumbel_r(1, 3)),
    (pywb.Truncated(pywb.Exponential(1), 0, 2), stats.truncexpon(2)),
]
every_pair = pytest.mark.parametrize(("dist", "same"), PAIRS, ids=["weibull", "gumbel", "truncated"])


@every_pair
def test_it_answers_as_scipys_own(dist, same):
    frozen = pickle.loads(pickle.dumps(dist.to_scipy()))
    assert isinstance(frozen.dist, stats.rv_continuous) and frozen.support() == same.support()
    x, p = np.array([[-1, 0.5], [3, np.nan]]), [0, 0.1, 0.9, 1, 2]
    for name in ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "ppf", "isf"):
        at = p if name in ("ppf", "isf") else x
        np.testing.assert_allclose(getattr(frozen, name)(at), getattr(same, name)(at), rtol=1e-12)
    for ask in (
        lambda d: d.stats("mvsk"),
        lambda d: (d.mean(), d.std(), d.median(), d.entropy(), *d.interval(0.9)),
        lambda d: [d.moment(k) for k in range(5)],
    ):
        np.testing.assert_allclose(ask(frozen), ask(same), rtol=1e-8)
    assert frozen.expect(np.square) == pytest.approx(same.moment(2), rel=1e-7)


@every_pair
def test_scipys_tools_take_it(dist, same):
    frozen = dist.to_scipy()
    sample = frozen.rvs(size=500, random_state=4)
    np.testing.assert_array_equal(sample, frozen.rvs(size=500, random_state=4))
    assert frozen.rvs(size=(2, 3), random_state=np.random.default_rng(1)).shape == (2, 3)
    assert np.ndim(frozen.rvs(random_state=1)) == 0
    found = stats.kstest(sample, frozen.cdf).pvalue
    assert found > 0.01 and found == pytest.approx(stats.kstest(sample, same.cdf).pvalue)
    np.testing.assert_allclose(stats.probplot(sample, dist=frozen)[0], stats.probplot(sample, dist=same)[0])


def test_atoms_and_infinite_moments_come_through():
    assert pywb.ZeroInflated(pywb.Exponential(1), 0.25).to_scipy().cdf([-1e-300, 0]).tolist() == [0, 0.25]
    heavy = pywb.InverseWeibull(1.5, 1).to_scipy()
    assert heavy.var() == heavy.moment(3) == np.inf


def test_units_that_never_fail_are_still_there_at_an_infinite_age():
    view = pywb.LimitedFailure(pywb.Weibull(2, 10), 0.3).to_scipy()
    assert view.cdf([0, np.inf]) == pytest.approx([0, 0.3])
    assert [view.sf(np.inf), view.logsf(np.inf), view.logcdf(np.inf)] == pytest.approx(
        [0.7, np.log(0.7), np.log(0.3)]
    )


def test_scipy_can_fit_the_scale_of_a_view():
    sample = pywb.Weibull(2, 30).rvs(200, rng=1)
    found = stats.fit(pywb.Weibull(2, 10).to_scipy().dist, sample, {"scale": (1, 9)})
    assert 10 * found.params.scale == pytest.approx(np.mean(sample**2) ** 0.5, rel=1e-3)


@pytest.mark.skipif(not hasattr(stats, "make_distribution"), reason="it came with SciPy 1.15")
def test_scipy_can_make_a_random_variable_of_a_view():
    life = pywb.PolyWeibull([0.7, 5], [60, 80])
    made = stats.make_distribution(life.to_scipy().dist)()
    assert [made.cdf(30), made.icdf(0.1), made.mean(), made.variance()] == pytest.approx(
        [life.cdf(30), life.ppf(0.1), life.mean(), life.var()]
    )
    assert made.sample(5, rng=1).shape == (5,)
