"""Fits of compositions, against the same likelihood reached another way."""

import math
import pickle

import numpy as np
import pytest

import pywb

W = pywb.Weibull(1.7, 12)
AARSET = pywb.datasets.load("aarset")
TWO_KINDS = pywb.Mixture([pywb.Weibull(1.2, 10), pywb.Weibull(6, 100)], [0.3, 0.7])


def test_a_series_of_weibulls_is_the_poly_weibull():
    fit, modes = pywb.fit(AARSET, pywb.Series([W] * 3)), pywb.fit(AARSET, "tri-weibull")
    assert fit.loglik == pytest.approx(modes.loglik, abs=1e-8)
    assert sorted(part.shape for part in fit.dist.parts) == pytest.approx(modes.params["shape"], rel=1e-6)


def test_a_truncated_family_is_the_family_on_truncated_rows():
    lives = pywb.Truncated(W, 4, 25).rvs(300, rng=1)
    fit = pywb.fit(lives, pywb.Truncated(W, 4, 25))
    rows = pywb.fit(pywb.LifeData(lives, entry=[4] * 300, cutoff=[25] * 300), "weibull")
    assert fit.names == ["base.shape", "base.scale"] and (fit.dist.lower, fit.dist.upper) == (4, 25)
    assert fit.loglik == pytest.approx(rows.loglik, abs=1e-8)
    np.testing.assert_allclose(fit.cov, rows.cov, rtol=1e-6)


def test_zero_inflation_separates_into_a_binomial_and_the_rest():
    lives = pywb.ZeroInflated(W, 0.2).rvs(200, rng=2)
    fit, share = pywb.fit(lives, pywb.ZeroInflated(W, 0.5)), np.mean(lives == 0)
    assert fit.params["fraction"] == pytest.approx(share, rel=1e-9)
    assert fit.se["fraction"] == pytest.approx(math.sqrt(share * (1 - share) / 200), rel=1e-7)
    assert fit.params["base.shape"] == pytest.approx(
        pywb.fit(lives[lives > 0], "weibull").params["shape"], rel=1e-9
    )


def test_limited_failure_on_its_edge():
    with pytest.warns(pywb.FitWarning, match="fraction = 1"):
        assert pywb.fit(W.rvs(50, rng=3), pywb.LimitedFailure(W, 0.5)).status == "reduced"


@pytest.mark.parametrize(
    ("model", "held"),
    [
        (pywb.ProportionalHazards(W, 2), "ratio"),
        (pywb.Scaled(W, 24), "factor"),
        (pywb.Exponentiated(pywb.Exponentiated(W, 2), 3), "power"),
        (pywb.Shifted(pywb.Gumbel(0, 1), 4), "loc"),
        (pywb.MarshallOlkin(pywb.LogLogistic(2, 5), 3), "tilt"),
    ],
)
def test_a_parameter_that_repeats_another_is_held(model, held):
    fit = pywb.fit(W.rvs(200, rng=4), model)
    assert held not in fit.names and fit.params[held] == getattr(model, held)
    assert fit.n_params == len(fit.params) - 1 and "separate" in fit.notes[0]


def test_a_parameter_is_free_once_the_one_it_repeats_is_fixed():
    lives = W.rvs(200, rng=4)
    fit = pywb.fit(lives, pywb.Scaled(W, 24), fixed={"base.scale": 2})
    assert 2 * fit.params["factor"] == pytest.approx(pywb.fit(lives, "weibull").params["scale"], rel=1e-8)


def test_a_mixture_satisfies_its_em_equations():
    lives = TWO_KINDS.rvs(400, rng=5)
    fit = pywb.fit(lives, "weibull-mixture")
    shares = fit.dist.membership(lives)
    assert len(fit.dist.parts) == 2 and fit.n_params == 5
    np.testing.assert_allclose(shares.mean(axis=0), fit.params["weights"], rtol=1e-8)
    for part, weights in zip(fit.dist.parts, shares.T, strict=True):
        assert np.average((lives / part.scale) ** part.shape, weights=weights) == pytest.approx(1, rel=1e-8)
    assert fit.se["weights"][0] == pytest.approx(fit.se["weights"][1])
    assert pickle.loads(pickle.dumps(fit)).dist == fit.dist


def test_fixed_weights():
    lives = TWO_KINDS.rvs(400, rng=5)
    free = pywb.fit(lives, TWO_KINDS)
    fit = pywb.fit(lives, "weibull-mixture", fixed={"weights": [free.params["weights"][0], None]})
    assert fit.n_params == 4 and fit.loglik == pytest.approx(free.loglik, abs=1e-7)
    with pytest.raises(ValueError, match=r"sum to 1\.2"):
        pywb.fit(lives, TWO_KINDS, fixed={"weights": [0.6, 0.6]})


def test_a_mixture_seldom_invents_a_part():
    parts = [len(pywb.fit(W.rvs(40, rng=seed), "weibull-mixture").dist.parts) for seed in range(40)]
    assert sum(count > 1 for count in parts) <= 4


def test_a_class_that_needs_parts_says_so():
    with pytest.raises(ValueError, match="instance"):
        pywb.fit(AARSET, pywb.Exponentiated)


@pytest.mark.parametrize(
    ("wrap", "depth"),
    [
        (lambda d: pywb.Truncated(d, 0, 500), 8),
        (lambda d: pywb.Scaled(d, 1.01), 32),
        (lambda d: pywb.Odd(d, 1.01), 32),
    ],
)
def test_deep_nesting_can_be_fitted(wrap, depth, fit_quietly):
    model = W
    for _ in range(depth):
        model = wrap(model)
    lives = W.rvs(30, rng=6)
    assert fit_quietly(lives, model).loglik >= model.loglik(lives)


def test_two_compositions_have_names_of_their_own():
    lives = W.rvs(300, rng=4)
    end = np.quantile(lives, 0.98)
    never = pywb.LifeData(
        np.r_[np.minimum(lives, end), end], np.r_[lives < end, False], count=[1] * 300 + [700]
    )
    for name, instance, data in (
        ("zero-inflated-weibull", pywb.ZeroInflated(W, 0.5), np.r_[lives, np.zeros(100)]),
        ("limited-failure-weibull", pywb.LimitedFailure(W, 0.5), never),
    ):
        fit = pywb.fit(data, name)
        assert fit.model == name and fit.loglik == pytest.approx(pywb.fit(data, instance).loglik)
        assert fit.params["fraction"] == pytest.approx(0.25 if "zero" in name else 0.3, abs=0.01)
        assert pywb.from_json(fit.to_json()).quantile(0.28).lower == fit.quantile(0.28).lower
