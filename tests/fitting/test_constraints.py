"""`fixed` and `max_shape`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from oracles.samples import lives, study
from scipy import optimize, stats

import pywb

TIME = lives(2.4, 30, 40, seed=3)
BATHTUB_DATA = study("right", n=300, seed=1)


def assert_maximum_over(fit, data, free):
    """The score vanishes in the free parameters, and `cov` inverts their block of the information."""
    _, score, information = fit.dist.derivatives(data)
    cov = np.linalg.inv(information[np.ix_(free, free)])
    assert np.sqrt(score[free] @ cov @ score[free]) < 1e-5
    assert_allclose(fit.cov, cov, rtol=1e-6)


def test_a_fixed_scale_leaves_the_shape():
    fit = pywb.fit(TIME, "weibull", fixed={"scale": 25})
    best = optimize.minimize_scalar(lambda b: -stats.weibull_min.logpdf(TIME, b, scale=25).sum(), (1, 3))
    assert (fit.params["scale"], fit.se["scale"], list(fit.names), fit.n_params) == (25, 0, ["shape"], 1)
    assert fit.params["shape"] == pytest.approx(best.x, rel=1e-6)
    assert_maximum_over(fit, TIME, [0])


@pytest.mark.parametrize("loc", [5, -100])
def test_a_fixed_loc_shifts_the_data(loc):
    got, want = pywb.fit(TIME + loc, "weibull", fixed={"loc": loc}), pywb.fit(TIME, "weibull")
    assert (got.dist.loc, list(got.names), got.n_params) == (loc, ["shape", "scale"], 2)
    assert_allclose([got.dist.shape, got.dist.scale], [want.dist.shape, want.dist.scale], rtol=1e-8)
    assert_allclose(got.cov, want.cov, rtol=1e-7)
    assert got.loglik == pytest.approx(want.loglik, rel=1e-12)


def test_with_everything_fixed_only_the_likelihood_is_left():
    fit = pywb.fit(TIME, "weibull", fixed={"shape": 2, "scale": 25})
    assert (fit.dist, list(fit.names), fit.n_params, fit.cov.shape) == (pywb.Weibull(2, 25), [], 0, (0, 0))
    assert fit.loglik == pytest.approx(stats.weibull_min.logpdf(TIME, 2, scale=25).sum(), rel=1e-13)


@pytest.mark.parametrize("fixed", [{"shape": [1, None]}, {"shape[0]": 1}], ids=["vector", "element"])
def test_one_mode_of_two_can_be_exponential(fixed):
    fit = pywb.fit(BATHTUB_DATA, modes=2, fixed=fixed)
    assert (fit.params["shape"][0], fit.se["shape"][0], fit.n_params) == (1, 0, 3)
    assert list(fit.names) == ["shape[1]", "scale[0]", "scale[1]"]
    assert fit.loglik < pywb.fit(BATHTUB_DATA, modes=2).loglik
    assert_maximum_over(fit, BATHTUB_DATA, [1, 2, 3])


def test_both_shapes_can_be_fixed():
    fit = pywb.fit(BATHTUB_DATA, modes=2, fixed={"shape": [0.6, 6]})
    assert (fit.params["shape"].tolist(), list(fit.names)) == ([0.6, 6], ["scale[0]", "scale[1]"])
    assert_maximum_over(fit, BATHTUB_DATA, [2, 3])


@pytest.mark.parametrize("index", [0, 1])
@pytest.mark.parametrize("name", ["shape", "scale"])
def test_fixing_a_parameter_at_its_estimate_changes_nothing(name, index):
    free = pywb.fit(BATHTUB_DATA, modes=2)
    held = pywb.fit(BATHTUB_DATA, modes=2, fixed={f"{name}[{index}]": free.params[name][index]})
    assert held.params[name][index] == free.params[name][index]
    for parameter in ("shape", "scale"):
        assert_allclose(held.params[parameter], free.params[parameter], rtol=1e-6)


@pytest.mark.parametrize(
    ("model", "fixed", "word"),
    [
        ("weibull", {"slope": 2}, "slope"),
        ("weibull", {"shape": -1}, "shape"),
        ("weibull", {"scale": np.inf}, "scale"),
        ("weibull", {"shape": np.nan}, "shape"),
        ("exponential", {"shape": 2}, "shape"),
        ("rayleigh", {"shape": 3}, "shape"),
        ("bi-weibull", {"shape": [1, None, 3]}, "shape|mode"),
        ("bi-weibull", {"shape[2]": 1}, "shape|mode"),
    ],
)
def test_a_bad_constraint_is_named(model, fixed, word):
    with pytest.raises(ValueError, match=word):
        pywb.fit(TIME, model, fixed=fixed)


def test_a_bound_that_binds():
    with pytest.warns(pywb.FitWarning, match="max_shape"):
        fit = pywb.fit(TIME, "weibull", max_shape=1.5)
    assert (fit.status, fit.params["shape"]) == ("bounded", 1.5)
    assert fit.params["scale"] == pytest.approx(np.mean(TIME**1.5) ** (1 / 1.5), rel=1e-8)
    assert np.isnan(fit.se["shape"])
    assert fit.se["scale"] > 0
    assert any("standard error" in note for note in fit.notes)


def test_a_bound_that_does_not_bind():
    fit = pywb.fit(TIME, "weibull", max_shape=50)
    assert fit.status == "converged"
    assert fit.params["shape"] == pytest.approx(pywb.fit(TIME, "weibull").params["shape"], rel=1e-8)


def test_a_mode_on_the_bound_is_that_mode_fixed_there():
    data = pywb.datasets.load("aarset")
    with pytest.warns(pywb.FitWarning):
        bounded = pywb.fit(data, modes=2, max_shape=30)
    held = pywb.fit(data, modes=2, fixed={"shape[1]": 30})
    assert bounded.status == "bounded"
    assert bounded.loglik == pytest.approx(held.loglik, abs=1e-8)
    assert np.isnan(bounded.se["shape"]).tolist() == [False, True]
    assert bounded.dist.derivatives(data)[1][1] > 0


def test_a_bound_gives_tied_times_an_estimate():
    with pytest.warns(pywb.FitWarning):
        fit = pywb.fit([10, 10, 10], "weibull", max_shape=20)
    assert (fit.status, fit.params["shape"]) == ("bounded", 20)
    assert fit.params["scale"] == pytest.approx(10, rel=1e-8)


@pytest.mark.parametrize("max_shape", [0, -1, np.nan])
def test_the_bound_must_be_positive(max_shape):
    with pytest.raises(ValueError, match="max_shape"):
        pywb.fit(TIME, "weibull", max_shape=max_shape)
