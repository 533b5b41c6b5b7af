"""Ranking models."""

import json
import math

import numpy as np
import pytest
from scipy import stats

import pywb

AARSET = pywb.datasets.load("aarset")


def test_the_table_agrees_with_single_fits():
    names = ["weibull", "gamma", "exponentiated-weibull", pywb.Lognormal, pywb.ModifiedWeibull(1, 1, 1)]
    ranked = pywb.compare(AARSET, names, "bic")
    assert [fit.model for fit in ranked.fits] == [
        "modified-weibull",
        "gamma",
        "weibull",
        "lognormal",
        "exponentiated-weibull",
    ]
    bic = np.array([pywb.fit(AARSET, fit.model).bic for fit in ranked.fits[:4]])
    assert ranked.differences[:4] == pytest.approx(bic - bic[0])
    assert ranked.weights[:4] == pytest.approx(np.exp(-bic / 2) / np.exp(-bic / 2).sum())
    assert math.isnan(ranked.weights[4]) and "exponentiated-weibull: the data give no maximum" in repr(ranked)


def test_a_model_that_fails_gets_its_reason():
    ranked = pywb.compare([-2, -0.5, 0.3, 1, 1.4], ["weibull", "log-weibull"])
    assert ranked.best.model == "log-weibull"
    last = ranked.to_frame().iloc[-1]
    assert (last.model, last.status) == ("weibull", "failed") and "row 0" in last.reason
    with pytest.raises(pywb.NoMaximumError, match="tied"):
        _ = pywb.compare([3, 3, 3], ["weibull"]).best


def test_all_models():
    ranked = pywb.compare(AARSET, "all", "aic")
    models = [fit.model for fit in ranked.fits]
    assert len(models) > 35 and not ranked.failed and "freimer-weibull" not in models
    assert models.index("exponentiated-weibull-extension") < models.index("tri-weibull")
    assert len(json.loads(json.dumps(ranked.to_dict(), allow_nan=False))["models"]) == len(models)


def test_ties_go_to_the_simpler_model():
    ranked = pywb.compare([3, 5], ["weibull", "exponential"])
    assert ranked.best.model == "exponential" and "too few units" in ranked.notes[0]


@pytest.mark.parametrize("arguments", [([],), (["weibul"],), (None, "r2"), (["competing-risks"],)])
def test_bad_arguments(arguments):
    with pytest.raises(ValueError, match=r"models is empty|no model|criterion|causes"):
        pywb.compare(AARSET, *arguments)


def test_the_kolmogorov_smirnov_column_comes_on_request():
    data = pywb.datasets.load("glass_fibre")
    ranked = pywb.from_json(pywb.compare(data, ["weibull", "gamma"], ks=True).to_json())
    want = [stats.kstest(data.lower, fit.dist.cdf).statistic for fit in ranked.fits]
    assert [row["ks"] for row in ranked.to_dict()["models"]] == pytest.approx(want, rel=1e-10)
    assert f"{want[1]:.3f}" in str(ranked)
    assert "ks" not in pywb.compare(data, ["weibull"]).to_dict()["models"][0]
