"""Crow's model for failures that were counted by period, and the planning curve."""

import io
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, optimize, stats

import pywb

ENDS, COUNTS = np.array([20, 45, 80, 100, 160, 200.0]), np.array([19, 12, 14, 0, 15, 7])


def loglik(shape, mtbf):
    return stats.poisson.logpmf(
        COUNTS, np.diff(200 / (mtbf * shape) * (ENDS / 200) ** shape, prepend=0)
    ).sum()


def test_the_estimate_and_its_profile_limits():
    fit = pywb.growth.crow_amsaa(ENDS, counts=COUNTS)
    best = optimize.minimize(lambda x: -loglik(*x), [0.7, 4], method="Nelder-Mead", tol=1e-12)
    close([fit.shape, fit.mtbf, fit.loglik], [*best.x, -best.fun], rtol=1e-6)
    limits = fit.ci(0.9)
    falls = [
        optimize.minimize_scalar(lambda b, m=m: -loglik(b, m), bounds=(0.1, 2)).fun for m in limits["mtbf"]
    ]
    falls += [
        optimize.minimize_scalar(lambda m, b=b: -loglik(b, m), bounds=(1, 20)).fun for b in limits["shape"]
    ]
    close(np.subtract(falls, best.fun), stats.chi2.ppf(0.9, 1) / 2, rtol=1e-6)
    assert fit.ci(side="lower")["mtbf"][1] == np.inf
    expected = np.diff(fit.expected_failures(ENDS), prepend=0)
    close(fit.gof().pvalue, stats.chisquare(COUNTS, expected, ddof=1).pvalue)
    for saved in pywb.from_json(fit.to_json()), pickle.loads(pickle.dumps(fit)):
        assert saved.to_dict() == fit.to_dict() and saved.counts.tolist() == COUNTS.tolist()


def test_a_file_of_counts_or_of_intervals_is_read_as_periods_and_a_few_ties_are_not():
    shape = pywb.growth.crow_amsaa(ENDS, counts=COUNTS).shape
    text = "time,count\n" + "".join(f"{end},{count}\n" for end, count in zip(ENDS, COUNTS, strict=True))
    assert pywb.growth.crow_amsaa(pywb.read(io.StringIO(text))).shape == shape
    assert (
        pywb.growth.crow_amsaa(pywb.LifeData.from_intervals(np.r_[0, ENDS[:-1]], ENDS, count=COUNTS)).shape
        == shape
    )
    tied = pywb.growth.crow_amsaa(pywb.LifeData([5, 9, 30, 70], count=[1, 2, 1, 1]))
    assert tied.counts is None and tied.times.tolist() == [5, 9, 9, 30, 70]
    assert pywb.growth.duane([1, 4, 9, 16], counts=[1, 1, 1, 1]).slope == pytest.approx(0.5)


def test_the_planning_curve_averages_its_own_rate():
    import matplotlib.pyplot as plt

    plan = pywb.growth.planning_curve(50, 1000, 0.3, [600, 2500, 8000])
    close(plan.final_mtbf, 50 * 8**0.3 / 0.7)
    spans = (0, 600), (600, 2500), (2500, 8000)
    close(
        plan.failures,
        [integrate.quad(lambda t: 1 / plan.mtbf_at(t), *span, points=[1000])[0] for span in spans],
    )
    figure = plan.plot()
    assert "average of each phase" in figure.axes[0].get_legend_handles_labels()[1]
    plt.close(figure)
    with pytest.raises(ValueError, match="add them up"):
        pywb.growth.planning_curve(50, 1000, 0.3, [1000, 1000, 500])
