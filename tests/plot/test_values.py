"""What is drawn agrees with closed forms, NumPy and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pywb
from pywb import plot

AARSET = pywb.datasets.load("aarset")
DEVICE = pywb.datasets.load("device_g")
INSPECTED = pywb.LifeData.from_intervals([0, 6, 12, 24], [6, 12, 24, np.inf], count=[10, 20, 30, 40])


def lines(ax, kind):
    return [line.get_xydata().T for line in ax.lines if line.get_gid() == kind]


def bars(ax):
    heights, edges, _ = ax.patches[0].get_data()
    return heights, edges


def test_a_weibull_is_straight_on_the_paper():
    ax = plot.probability(pywb.Weibull(2.5, 40))
    x, y = ax.transScale.transform(lines(ax, "model")[0].T).T
    assert_allclose(y, 2.5 * (x * np.log(10) - np.log(40)), atol=1e-8)


def test_points_are_median_ranks():
    x, y = lines(plot.probability([30, 10, 20]), "data")[0]
    assert_allclose(x, [10, 20, 30])
    assert_allclose(y, (np.arange(1, 4) - 0.3) / 3.4)


@pytest.mark.parametrize("draw", [plot.probability, plot.survival])
def test_the_band_is_the_fits_limits(draw):
    fit = pywb.fit(DEVICE, "weibull")
    x, y = draw(fit, level=0.8).collections[0].get_paths()[0].vertices.T
    limits = fit.reliability(x, level=0.8)
    y = 1 - y if draw is plot.probability else y
    assert np.minimum(abs(y - limits.lower), abs(y - limits.upper)).max() < 1e-12
    assert not draw(fit, level=None).collections


def test_complete_data_give_the_ordinary_histogram():
    times = np.random.default_rng(1).normal(size=200)
    heights, edges = bars(plot.density(times))
    assert_allclose(heights, np.histogram(times, edges, density=True)[0], atol=1e-12)


def test_censored_bars_are_the_falls_of_kaplan_meier():
    life, removal = np.random.default_rng(2).exponential(size=(2, 300))
    times, failed = np.minimum(life, removal), life < removal
    heights, edges = bars(plot.density(pywb.LifeData(times, failed)))
    left = stats.ecdf(stats.CensoredData.right_censored(times, ~failed)).sf.evaluate(edges)
    assert_allclose(heights * np.diff(edges), -np.diff(left), atol=1e-12)


def test_no_bar_divides_an_interval():
    heights, edges = bars(plot.density(INSPECTED))
    assert_allclose(edges, [0, 6, 12, 24])
    assert_allclose(heights, [0.1 / 6, 0.2 / 6, 0.3 / 12], rtol=1e-6)


def test_hazard_bars_are_failures_over_exposure():
    heights, edges = bars(plot.hazard(AARSET))
    times = AARSET.lower
    exposure = (np.clip(times[:, None], edges[:-1], edges[1:]) - edges[:-1]).sum(axis=0)
    assert_allclose(heights, np.histogram(times, edges)[0] / exposure)


@pytest.mark.parametrize("draw", [plot.density, plot.hazard])
@pytest.mark.parametrize(
    "dist",
    [
        pywb.PolyWeibull([1, 4], [120, 90]),
        pywb.Mixture([pywb.Weibull(2, 30), pywb.Lognormal(4, 0.2)], [0.3, 0.7]),
        pywb.Series([pywb.Exponential(50), pywb.Lognormal(4, 0.5)]),
    ],
)
def test_the_terms_of_the_modes_add_up(draw, dist):
    ax = draw(dist)
    assert_allclose(sum(y for _, y in lines(ax, "part")), lines(ax, "model")[0][1], rtol=1e-9)


def test_total_time_on_test_of_complete_data():
    x, y = lines(plot.ttt([1, 3, 8]), "data")[0]
    assert_allclose(x, [1 / 3, 2 / 3, 1])
    assert_allclose(y, [3 / 12, 7 / 12, 1])


def test_a_constant_hazard_is_the_diagonal_under_censoring():
    x, y = lines(plot.ttt(pywb.fit(DEVICE, "exponential")), "model")[0]
    assert_allclose(y, x, atol=1e-5)


@pytest.mark.parametrize("window", [{"entry": 60}, {"cutoff": 120}])
def test_truncated_data_lie_on_the_true_curve(window):
    truth = pywb.Weibull(2, 100)
    times = truth.ppf((np.arange(500) + 0.5) / 500)
    times = times[(times > window.get("entry", 0)) & (times < window.get("cutoff", np.inf))]
    data = pywb.LifeData(times, **{name: np.full(len(times), age) for name, age in window.items()})
    x, y = lines(plot.probability(pywb.fit(data, "weibull")), "data")[0]
    assert_allclose(y, truth.cdf(x), atol=0.01)


def test_an_atom_is_in_no_bar():
    times = np.append(np.zeros(20), pywb.Weibull(2, 10).rvs(80, rng=3))
    ax = plot.density(pywb.fit(times, pywb.ZeroInflated(pywb.Weibull(2, 10), 0.5)))
    heights, edges = bars(ax)
    assert heights @ np.diff(edges) == pytest.approx(0.8)
    assert ax.get_legend().get_title().get_text() == "20% fail at age 0"


def test_thinning_keeps_both_tails():
    times = np.sort(pywb.Weibull(2, 100).rvs(200_000, rng=4))
    x, _ = lines(plot.probability(times), "data")[0]
    assert len(x) < 1000
    assert_allclose(x[:10], times[:10])
    assert x[-1] == times[-1]


def test_the_series_converges():
    _, errors = lines(plot.series_convergence(pywb.PolyWeibull([0.7, 4], [60, 90]), k=2), "model")[0]
    assert errors[0] > 0.01
    assert errors[-1] < 1e-10
