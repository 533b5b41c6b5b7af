"""What a `Fit` holds and prints."""

import json
import pickle
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracles.samples import study

import pywb

AARSET = pywb.datasets.load("aarset")


@pytest.fixture(scope="module")
def fit():
    return pywb.fit(AARSET)


def test_vector_parameters_are_flattened_shapes_first(fit):
    assert list(fit.names) == [f"{name}[{mode}]" for name in ("shape", "scale") for mode in range(3)]
    assert fit.dist == pywb.PolyWeibull(**fit.params)
    assert_allclose(fit.cov, fit.cov.T, rtol=1e-12)


def test_scalar_parameters_are_floats():
    fit = pywb.fit(AARSET, "weibull")
    assert fit.dist == pywb.Weibull(**fit.params)
    assert all(isinstance(value, float) for value in (*fit.params.values(), *fit.se.values(), fit.loglik))


@pytest.mark.parametrize(("model", "k"), [("exponential", 1), ("weibull", 2), ("bi-weibull", 4)])
def test_criteria_count_units_not_rows_or_failures(model, k):
    data = study("mixed")
    fit, n = pywb.fit(data, model), data.count.sum()
    deviance = -2 * fit.loglik
    assert fit.n_params == k
    assert_allclose(
        [fit.aic, fit.aicc, fit.bic, fit.hqic],
        deviance + np.array([2 * k, 2 * k * n / (n - k - 1), k * np.log(n), 2 * k * np.log(np.log(n))]),
        rtol=1e-14,
    )


@pytest.mark.parametrize(("time", "finite"), [([1, 2], False), ([1, 2, 4], False), ([1, 2, 4, 5], True)])
def test_aicc_needs_two_more_units_than_parameters(time, finite):
    aicc = pywb.fit(time, "weibull").aicc
    assert np.isfinite(aicc) if finite else aicc == np.inf


def test_no_criterion_is_nan_for_one_unit():
    fit = pywb.fit([5], "exponential")
    assert not np.isnan([fit.aic, fit.aicc, fit.bic, fit.hqic]).any()


def test_the_report_holds_what_an_engineer_asks_for(fit):
    report = str(fit)
    printed = np.array(re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", report), dtype=float)
    dist = fit.dist
    for value in np.r_[dist.shape, dist.scale, dist.mean(), dist.median(), dist.ppf(0.1)]:
        assert np.isclose(printed, value, rtol=1e-3).any(), value
    for value in np.r_[fit.se["shape"], fit.se["scale"]]:
        assert np.isclose(printed, value, rtol=5e-3).any(), value
    for share in dist.crude_probability():
        assert np.isclose(printed, 100 * share, atol=0.5).any(), share
    for word in ("-202.506", "converged", "b10", "mean", "median"):
        assert word in report.lower()


def test_the_report_shows_each_count_of_modes_tried(fit):
    assert "-241.00" in str(fit)
    assert "-206.09" in str(fit)


def test_the_report_includes_the_notes(fit_quietly):
    fit = fit_quietly(pywb.datasets.load("device_g"), modes=3)
    for note in fit.notes:
        assert " ".join(note.split()) in " ".join(str(fit).split())
    assert "reduced" in str(fit)


def test_to_dict_keeps_every_digit(fit):
    record = json.loads(json.dumps(fit.to_dict(), allow_nan=False))
    assert record == fit.to_dict()
    assert (record["model"], record["status"], record["loglik"]) == ("poly-weibull", "converged", fit.loglik)
    assert record["notes"] == list(fit.notes)
    for name in ("shape", "scale"):
        assert record["params"][name] == fit.params[name].tolist()
        assert record["se"][name] == fit.se[name].tolist()


def test_to_dict_writes_none_for_what_is_not_finite(fit_quietly):
    record = fit_quietly([1, 1.1], "weibull", max_shape=2).to_dict()
    assert json.loads(json.dumps(record, allow_nan=False)) == record
    assert record["se"]["shape"] is None
    assert record["aicc"] is None


def test_a_fit_can_be_pickled(fit):
    twin = pickle.loads(pickle.dumps(fit))
    assert (twin.dist, twin.to_dict(), str(twin)) == (fit.dist, fit.to_dict(), str(fit))
    assert_array_equal(twin.cov, fit.cov)
