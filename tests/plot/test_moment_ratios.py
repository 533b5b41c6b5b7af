import numpy as np
import pytest
from scipy import stats

import pywb


def line(ax, label):
    return next(line for line in ax.lines if line.get_label().startswith(label)).get_xydata().T


def test_the_curves_pass_through_their_families():
    ax = pywb.plot.moment_ratios()
    for label, member in [
        ("Weibull", stats.weibull_min(1.1)),
        ("gamma", stats.gamma(2)),
        ("lognormal", stats.lognorm(0.4)),
        ("Pearson", stats.invgamma(12)),
    ]:
        skewness, excess = member.stats("sk")
        x, y = line(ax, label)
        order = np.argsort(y)
        assert np.interp(excess + 3, y[order], x[order]) == pytest.approx(skewness**2, rel=2e-3)
    x, y = line(ax, "Weibull")
    assert y[np.argmin(x)] == pytest.approx(2.717, abs=0.01)
    region = next(shape for shape in ax.collections if shape.get_gid() == "burr").get_paths()[0]
    for c, k in [(10, 1), (4, 3), (30, 0.5), (50, 4)]:
        skewness, excess = stats.burr12(c, k).stats("sk")
        assert region.contains_point((skewness**2, excess + 3))
    assert not region.contains_point((1, 3.5)) and not region.contains_point((0.2, 8))


def test_a_sample_and_its_fit():
    data = pywb.LifeData([1, 2, 4, 9, 30], count=[3, 5, 2, 1, 1])
    lives, fit = np.repeat(data.lower, data.count.astype(int)), pywb.fit(data, "gamma")
    ax = pywb.plot.moment_ratios(fit)
    assert line(ax, "sample").ravel() == pytest.approx([stats.skew(lives) ** 2, stats.kurtosis(lives) + 3])
    assert ax.lines[-2].get_xydata()[0] == pytest.approx([4 / fit.dist.shape, 3 + 6 / fit.dist.shape])


def test_what_has_no_point():
    device = pywb.datasets.load("device_g")
    with pytest.raises(pywb.DataError, match="Fit a model"):
        pywb.plot.moment_ratios(device)
    notes = pywb.plot.moment_ratios(pywb.fit(device, "log-logistic")).get_legend().get_title().get_text()
    assert "no finite kurtosis" in notes and "incomplete" in notes


def test_a_discrete_fit():
    fit = pywb.fit(pywb.discrete.WeibullI(q=0.9, beta=1.5).rvs(200, rng=1), "weibull-i")
    assert len(fit.plot().axes) == 3 and line(pywb.plot.moment_ratios(fit), "weibull-i").size == 2
    with pytest.raises(TypeError, match="needs a continuous model"):
        pywb.plot.density(fit)
