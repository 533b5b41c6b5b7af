"""Sharp parts, thresholds at low shapes and cusps, on which a search can stop far below the best."""

from pathlib import Path

import numpy as np
import pytest
from oracles import family_sweep
from oracles.samples import lives

import pywb


@pytest.mark.parametrize(
    ("n", "share", "shape", "scale"),
    [(3000, 0.02, 200, 80), (20_000, 0.02, 50, 80), (20_000, 0.005, 300, 30)],
)
def test_a_mixture_finds_a_small_sharp_part(n, share, shape, scale):
    truth = pywb.Mixture([pywb.Weibull(2, 100), pywb.Weibull(shape, scale)], [1 - share, share])
    time = truth.rvs(n, rng=1)
    fit = pywb.fit(time, "weibull-mixture")
    assert fit.loglik >= truth.loglik(time)
    assert fit.params["parts[1].scale"] == pytest.approx(scale, rel=0.01)


def test_a_part_too_sharp_for_the_search_gets_a_note_whose_advice_works():
    truth = pywb.Mixture([pywb.Weibull(2, 100), pywb.Weibull(2000, 80)], [0.98, 0.02])
    time = truth.rvs(2000, rng=1)
    assert "give a large max_shape" in pywb.fit(time, "weibull-mixture").notes[-1]
    assert pywb.fit(time, "weibull-mixture", max_shape=1e4).loglik >= truth.loglik(time)


@pytest.mark.parametrize(("modes", "cluster"), [(2, [250, 252, 255]), (None, [250, 251, 252, 255])])
def test_a_part_on_three_or_four_failures_gets_a_note(modes, cluster):
    time = np.r_[pywb.Weibull(3, 100).ppf((np.arange(25) + 0.5) / 25), cluster]
    fit = pywb.fit(time, "weibull-mixture", modes=modes)
    assert fit.params["weights"][1] * time.size == pytest.approx(len(cluster), abs=0.01)
    assert [note for note in fit.notes if note.startswith("parts[1] rests on only")]


@pytest.mark.parametrize("shape", [0.05, 0.12, 0.3, 0.5])
@pytest.mark.parametrize("n", [10, 2000])
@pytest.mark.parametrize("model", ["weibull-3p", "kies", "phani"])
def test_a_threshold_never_fits_worse_than_none(shape, n, model, fit_quietly):
    time = lives(shape, 100, n, 2)
    assert fit_quietly(time, model).loglik >= pywb.fit(time, "weibull").loglik - 1e-4


def test_a_true_threshold_is_in_reach_at_a_low_shape(fit_quietly):
    time = 1e-3 + lives(0.3, 100, 500, 2)
    assert fit_quietly(time, "weibull-3p").loglik >= pywb.Weibull(0.3, 100, 1e-3).loglik(time)


def test_a_reported_sample_with_a_low_shape():
    data = pywb.read(Path(__file__).parent / "reports" / "three_parameter_low_shape.csv")
    with pytest.warns(pywb.FitWarning, match="no regular maximum"):
        fit = pywb.fit(data, "weibull-3p")
    assert fit.loglik > pywb.fit(data, "weibull").loglik and fit.dist.ppf(0.1) > 0


def test_a_negative_threshold_is_noted_only_for_positive_times():
    time = lives(12, 100, 60, 3)
    fit = pywb.fit(time, "weibull-3p")
    (note,) = fit.notes
    assert fit.params["loc"] < 0 and "loc is negative" in note and f"{fit.dist.cdf(0):.2g}" in note
    assert pywb.fit(time - 90, "weibull-3p").notes == []
    assert pywb.fit(time, "weibull-3p", fixed={"loc": -5}).notes == []


@pytest.mark.parametrize(
    ("shape", "n", "status"),
    [(0.5, 100, "bounded"), (0.8, 3000, "bounded"), (1.3, 20_000, "converged"), (2, 100, "converged")],
)
def test_a_double_weibull_reaches_its_own_parameters(shape, n, status, fit_quietly):
    truth = pywb.DoubleWeibull(shape, 2, 5)
    for seed in range(4):
        time = truth.rvs(n, rng=seed)
        fit = fit_quietly(time, "double-weibull")
        assert fit.status == status and fit.loglik >= truth.loglik(time)


def test_a_poor_maximum_in_a_far_gap_is_not_an_estimate(fit_quietly):
    """With few failures among many survivors, the best fits have the cusp beyond all the ages."""
    running = np.arange(50, 2100, 100)
    time, count = (
        np.r_[230, 330, 420, 990, 1010, 1510, running],
        np.r_[np.ones(6), 300 * 0.8 ** np.arange(21) // 1],
    )
    data = pywb.LifeData(time, np.arange(time.size) < 6, count=count)
    assert fit_quietly(data, "double-weibull").loglik > pywb.fit(data, "weibull").loglik - 2


# Samples on which the best maximum is hard to reach, and then every family on one more.
@pytest.mark.parametrize(
    ("family", "seed"),
    [
        *(("double-weibull", seed) for seed in (77, 119, 136, 137, 146, 309, 329)),
        *(("exponential-weibull", seed) for seed in (16, 164, 194)),
        *(("noncentral-generalized-gamma", seed) for seed in (36, 51, 1032, 1053)),
        ("generalized-weibull", 111),
        *((family, 2) for family in family_sweep.FAMILIES),
    ],
)
def test_random_starts_find_nothing_higher(family, seed):
    assert family_sweep.shortfall(family_sweep.sample(seed), family, 50, seed) < family_sweep.SAME_MAXIMUM
