"""What the general search says when the answer is not a plain maximum."""

import math

import numpy as np
import pytest
from scipy import stats

import pywb

AARSET = pywb.datasets.load("aarset")
FIBRE = pywb.datasets.load("glass_fibre")


@pytest.mark.parametrize(
    ("name", "loglik"),
    [
        ("exponentiated-weibull-extension", -203.697),
        ("new-modified-weibull", -203.581),
        ("flexible-weibull", -204.723),
        ("modified-weibull", -227.155),
    ],
)
def test_the_maxima_on_the_aarset_data(name, loglik):
    assert pywb.fit(AARSET, name).loglik == pytest.approx(loglik, abs=6e-4)


def test_closed_forms_and_scipy_agree():
    lives = pywb.Gamma(3, 20).rvs(200, rng=1)
    fit = pywb.fit(lives, "lognormal")
    assert [fit.params["mu"], fit.params["sigma"]] == pytest.approx(
        [np.log(lives).mean(), np.log(lives).std()], rel=1e-11
    )
    assert fit.se["mu"] == pytest.approx(np.log(lives).std() / math.sqrt(200), rel=1e-8)
    shape, _, scale = stats.gamma.fit(lives, floc=0)
    assert list(pywb.fit(lives, "gamma").params.values()) == pytest.approx([shape, scale], rel=1e-9)
    assert list(pywb.fit(-lives, "gumbel").params.values()) == pytest.approx(
        stats.gumbel_r.fit(-lives), rel=1e-7
    )


def test_a_family_that_runs_off_names_the_limit():
    with pytest.warns(pywb.FitWarning, match="no regular maximum.*shape = 237"):
        fit = pywb.fit(AARSET, "exponentiated-weibull")
    assert fit.status == "bounded" and math.isnan(fit.se["shape"])
    assert fit.params["shape"] == pytest.approx(250 * pywb.fit(AARSET, "weibull").params["shape"])


def test_a_family_that_tends_to_a_simpler_one_names_it():
    with pytest.warns(pywb.FitWarning, match="Weibull fits as well"):
        fit = pywb.fit(AARSET, "burr-xii")
    assert fit.loglik == pytest.approx(pywb.fit(AARSET, "weibull").loglik, abs=1e-7)


def test_a_maximum_on_a_closed_edge_is_reduced():
    lives = pywb.Lognormal(2, 1).rvs(100, rng=2)
    with pytest.warns(pywb.FitWarning, match="lam = 0"):
        fit = pywb.fit(lives, "modified-weibull")
    plain = pywb.fit(lives, "weibull")
    assert fit.status == "reduced" and fit.params["lam"] == 0 and math.isnan(fit.se["lam"])
    assert [fit.params["b"], fit.se["b"]] == pytest.approx(
        [plain.params["shape"], plain.se["shape"]], rel=1e-7
    )


def test_max_shape_is_a_constraint():
    with pytest.warns(pywb.FitWarning, match="max_shape"):
        fit = pywb.fit(AARSET, "exponentiated-weibull", max_shape=5)
    assert fit.params["shape"] == 5
    assert fit.loglik == pytest.approx(
        pywb.fit(AARSET, "exponentiated-weibull", fixed={"shape": 5}).loglik, abs=1e-8
    )


def test_a_coefficient_out_of_range_comes_inside_scaled():
    hours = pywb.fit(AARSET, "new-modified-weibull")
    seconds = pywb.LifeData(3600 * AARSET._rows.lower())
    fit = pywb.fit(seconds, "new-modified-weibull")
    assert isinstance(fit.dist, pywb.Scaled) and "Scaled" in fit.notes[0] and fit.n_params == 5
    assert fit.loglik == pytest.approx(hours.loglik - 50 * math.log(3600), abs=1e-7)
    assert fit.se["base.theta"] == pytest.approx(hours.se["theta"], rel=1e-6)
    assert pywb.fit(seconds, fit.dist).loglik == pytest.approx(fit.loglik, abs=1e-7)


def test_the_weighted_families_count_what_can_be_identified():
    fit = pywb.fit(FIBRE, "exponentiated-generalized-weighted-weibull")
    assert fit.names == ["alpha", "gamma", "b"] and fit.params["lam"] == fit.params["a"] == 1
    assert "separate" in fit.notes[0]
    other = pywb.fit(FIBRE, "exponentiated-generalized-weighted-weibull", fixed={"lam": 2.5, "a": 0.3})
    assert [other.loglik, fit.loglik] == pytest.approx(
        [pywb.fit(FIBRE, "exponentiated-weibull").loglik] * 2, abs=1e-8
    )


def test_a_family_without_a_scale_says_so():
    assert "no scale" in pywb.fit(FIBRE, "freimer-weibull").notes[-1]


def test_the_threshold_of_a_three_parameter_weibull():
    lives = pywb.Weibull(2.5, 10, loc=1000).rvs(400, rng=3)
    fit = pywb.fit(lives, "weibull-3p")
    assert fit.names == ["shape", "scale", "loc"]
    assert (
        fit.loglik
        >= stats.weibull_min.logpdf(lives, *stats.weibull_min.fit(lives, 2.5, loc=1000, scale=10)).sum()
        - 1e-9
    )
    assert abs(fit.params["loc"] - 1000) < 3 * fit.se["loc"]
    assert pywb.fit(lives, pywb.Weibull(1, 1, loc=5)).loglik == pytest.approx(fit.loglik)


def test_a_row_beyond_a_fixed_bound_is_named():
    with pytest.raises(pywb.DataError, match=r"row 2: time is 9.*ends at 8"):
        pywb.fit([1, 2, 9, 4], "kies", fixed={"lower": 0, "upper": 8})
    with pytest.raises(pywb.DataError, match=r"row 0: time is 1.*starts at 1\.5"):
        pywb.fit([1, 2, 9, 4], pywb.Truncated(pywb.Weibull(1, 1), 1.5))


def test_data_that_determine_nothing():
    for data in ([3, 3, 3], pywb.LifeData([1, 2], [0, 0])):
        with pytest.raises(pywb.NoMaximumError):
            pywb.fit(data, "generalized-gamma")
