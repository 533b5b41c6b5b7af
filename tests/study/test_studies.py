"""The studies, against their definitions and published figures."""

import numpy as np
import pytest
from matplotlib import pyplot
from scipy import special, stats

import pywb
from pywb import _core


def test_systems_are_drawn_as_defined():
    shape, scale = np.split(np.array(_core.draw_system(1000, 2.5, 1)), 2)
    mean = special.gamma(1 + 1 / shape)
    r = (np.sqrt(special.gamma(1 + 2 / shape) / mean**2 - 1) - 0.05) / 5.45
    assert stats.kstest(r, stats.beta(1.25, 2.5).cdf).pvalue > 0.01
    assert (
        stats.kstest(stats.beta.cdf(scale * mean / 3000, (2 - r) ** 2, (1 + r) ** 2), "uniform").pvalue > 0.01
    )


def test_a_system_of_one_mode_is_kept_at_the_nominal_level():
    study = pywb.study.adequacy(1, 30, "middle", 3000, rng=1)
    assert study["kept"][0] == pytest.approx(0.95, abs=0.015) and study["failed"][0] == 0
    assert sum(study[f"best_{j}"][0] for j in (1, 2, 3)) == pytest.approx(1)


@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
def test_the_study_agrees_with_fits_made_one_at_a_time():
    relative = []
    for seed in range(500):
        lives = pywb.PolyWeibull(*np.split(np.array(_core.draw_system(5, 10, seed)), 2)).rvs(60, rng=seed)
        aicc = np.array([4 * j * 60 / (59 - 2 * j) - 2 * pywb.fit(lives, modes=j).loglik for j in (1, 2, 3)])
        relative.append(np.exp((aicc.min() - aicc) / 2))
    study = pywb.study.adequacy(5, 60, "high", 2000, rng=2)
    assert [study[f"relative_{j}"][0] for j in (1, 2, 3)] == pytest.approx(
        np.mean(relative, axis=0), abs=0.06
    )


def test_a_scenario_does_not_depend_on_the_grid():
    alone, among = (
        pywb.study.adequacy(5, 10, "low", 50, rng=3),
        pywb.study.adequacy([9, 5], 10, ["high", "low"], 50, rng=3),
    )
    assert alone["relative_1"][0] == among["relative_1"][3] and "relative_1" in repr(among)
    assert len(among.plot().axes) == 4
    pyplot.close("all")


def test_the_estimator_of_the_exponential():
    study = pywb.study.estimator(pywb.Exponential(10), [5, 50], 4000, rng=4)
    np.testing.assert_allclose(study["rmse"], 10 / np.sqrt([5, 50]), rtol=0.05)
    assert (np.abs(study["bias"]) < 4 * study["rmse"] / np.sqrt(4000)).all()
    exact = [
        np.diff(stats.gamma.cdf(n * np.exp(np.array([-1.96, 1.96]) / np.sqrt(n)), n))[0] for n in (5, 50)
    ]
    np.testing.assert_allclose(study["coverage"], exact, atol=0.015)
    assert len(study.plot().axes) == 3
    pyplot.close("all")


def test_replicates_that_do_not_converge_are_shown():
    study = pywb.study.estimator(pywb.Exponential(10), 10, 1000, end=1, rng=5)
    assert study["failed"][0] == pytest.approx(1000 / np.e, abs=50) and "that converged" in repr(study)


def test_modes_are_matched_and_held_parameters_left_out():
    study = pywb.study.estimator(pywb.PolyWeibull([8, 0.7], [85, 120]), 400, 40, rng=6)
    assert study["truth"].tolist() == [0.7, 8, 120, 85] and (study["coverage"] > 0.75).all()
    weighted = pywb.study.estimator(pywb.WeightedWeibull(0.1, 1.5, 2), 200, 40, rng=7)
    assert weighted["parameter"].tolist() == ["alpha", "gamma"] and (weighted["coverage"] > 0.75).all()


@pytest.mark.parametrize(
    "keywords", [{"modes": 0}, {"sizes": [3]}, {"quality": "fine"}, {"replicates": 0}, {"sizes": []}]
)
def test_bad_arguments(keywords):
    with pytest.raises(ValueError, match=next(iter(keywords))):
        pywb.study.adequacy(**keywords)


@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
def test_estimates_on_an_edge_count_towards_the_bias():
    truth = pywb.ModifiedWeibull(0.1, 0.8, 0.005)
    study = pywb.study.estimator(truth, 40, 1500, rng=1)
    assert study["reduced"][0] > 150
    own = [pywb.fit(lives, "modified-weibull").params["lam"] for lives in truth.rvs((1500, 40), rng=2)]
    bias = study["bias"][list(study["parameter"]).index("lam")]
    assert bias == pytest.approx(np.mean(own) - 0.005, abs=4 * np.std(own) / np.sqrt(750))
