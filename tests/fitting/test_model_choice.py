"""Naming a model, and choosing the number of modes."""

import numpy as np
import pytest
from oracles.samples import BATHTUB, lives

import pywb

AARSET = pywb.datasets.load("aarset")


@pytest.mark.parametrize(
    ("model", "family", "n_params"),
    [
        ("weibull", pywb.Weibull, 2),
        ("exponential", pywb.Exponential, 1),
        ("rayleigh", pywb.Weibull, 1),
        ("poly-weibull", pywb.PolyWeibull, 6),
        ("bi-weibull", pywb.PolyWeibull, 4),
        ("tri-weibull", pywb.PolyWeibull, 6),
        (pywb.Weibull, pywb.Weibull, 2),
        (pywb.Exponential, pywb.Exponential, 1),
        (pywb.PolyWeibull, pywb.PolyWeibull, 6),
        (pywb.Weibull(5, 1), pywb.Weibull, 2),
        (pywb.PolyWeibull([1, 2], [3, 4]), pywb.PolyWeibull, 4),
    ],
    ids=str,
)
def test_a_model_is_a_name_a_class_or_an_instance(model, family, n_params):
    fit = pywb.fit(AARSET, model)
    assert (type(fit.dist), fit.n_params, fit.status) == (family, n_params, "converged")


def test_a_poor_start_does_no_harm():
    start = pywb.PolyWeibull([1e-3, 1e5], [1e-200, 1e200])
    assert pywb.fit(AARSET, start).loglik == pytest.approx(-206.0962768, abs=1e-6)


def test_an_unknown_model_is_told_the_known_ones():
    with pytest.raises(ValueError, match=r"wiebull.*weibull") as error:
        pywb.fit(AARSET, "wiebull")
    assert type(error.value) is ValueError


@pytest.mark.parametrize(
    ("model", "modes"),
    [("poly-weibull", modes) for modes in (0, -1, 9, 2.5, 10**30)] + [("weibull", 2), ("bi-weibull", 3)],
)
def test_a_bad_number_of_modes_is_refused(model, modes):
    with pytest.raises(ValueError, match="mode") as error:
        pywb.fit(AARSET, model, modes=modes)
    assert type(error.value) is ValueError


@pytest.mark.parametrize(("n", "censored"), [(10, 0), (30, 0.3), (100, 0)])
def test_a_false_mode_is_rare(n, censored):
    samples, false = 300, 0
    end = np.sqrt(-np.log(censored)) if censored else np.inf
    for seed in range(samples):
        time = lives(2, 1, n, seed)
        false += len(pywb.fit(pywb.LifeData(np.minimum(time, end), time < end)).params["shape"]) > 1
    # A true rate of 5%, plus 2.4 standard errors of this many samples.
    assert false / samples <= 0.08


def test_a_true_mode_is_found():
    counts = [len(pywb.fit(lives(**BATHTUB, n=150, seed=seed)).params["shape"]) for seed in range(30)]
    assert min(counts) == 2
    assert counts.count(2) >= 26


@pytest.mark.parametrize("seed", range(25))
def test_the_choice_follows_the_stated_rule(seed, fit_quietly):
    time = lives([0.8, 4], [200, 100], 30, seed)
    chosen, one, two = pywb.fit(time), pywb.fit(time, modes=1), fit_quietly(time, modes=2)

    def earns_its_modes(fit):
        added = len(fit.params["shape"]) - 1
        enough = fit.dist.mode_probability(time).sum(axis=0).min() >= 3
        return added > 0 and enough and 2 * (fit.loglik - one.loglik) > 7 * added

    if len(chosen.params["shape"]) > 1:
        assert earns_its_modes(chosen)
    else:
        assert not earns_its_modes(two)


def test_four_failures_are_one_mode():
    assert len(pywb.fit([10, 20, 95, 100]).params["shape"]) == 1
