"""Simulation-based calibration: a truth from the prior has a rank among the draws that is uniform."""

import numpy as np
import pytest
from scipy import stats

import pywb

SHAPE, SCALE = pywb.Lognormal(0.5, 0.8), pywb.Lognormal(4.5, 0.5)


def simulated(modes, trials, units=25):
    rng = np.random.default_rng(1)
    for _ in range(trials):
        count = rng.choice(list(modes)) if isinstance(modes, dict) else modes
        truth = pywb.PolyWeibull(np.sort(SHAPE.rvs(count, rng)), SCALE.rvs(count, rng))
        lives = truth.rvs(units, rng)
        data = pywb.LifeData(np.minimum(lives, 110), lives <= 110)
        yield (
            truth,
            pywb.bayes.fit(data, modes=modes, priors={"shape": SHAPE, "scale": SCALE}, draws=400, rng=rng),
        )


def rank_of_reliability(truth, posterior):
    draws = posterior.draws
    return np.mean(np.nansum((40 / draws["scale"]) ** draws["shape"], axis=1) < truth.cumhazard(40))


@pytest.mark.parametrize("modes", [1, 2])
def test_each_parameter_and_the_reliability(modes):
    ranks = [
        [
            *np.mean(posterior.draws["shape"] < truth.shape, axis=0),
            *np.mean(posterior.draws["scale"] < truth.scale, axis=0),
            rank_of_reliability(truth, posterior),
        ]
        for truth, posterior in simulated(modes, 400)
    ]
    assert min(stats.kstest(column, "uniform").pvalue for column in np.transpose(ranks)) > 0.005


def test_the_choice_between_one_mode_and_two():
    found = [
        (len(truth.shape) == 2, posterior.mode_probabilities[2], rank_of_reliability(truth, posterior))
        for truth, posterior in simulated({1: 1, 2: 1}, 600)
    ]
    has_two, chance, ranks = np.transpose(found)
    assert stats.kstest(ranks, "uniform").pvalue > 0.005
    for group in np.array_split(np.argsort(chance), 4):
        error = np.sqrt(np.sum(chance[group] * (1 - chance[group])))
        assert abs(np.sum(has_two[group] - chance[group])) < 3 * error
    assert np.ptp(np.quantile(chance, [0.125, 0.875])) > 0.6
