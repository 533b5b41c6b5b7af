"""Fits of published data, against R's survreg (one mode) and a brute-force search (several)."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pywb

HARD_SAMPLES = json.loads(Path(__file__).with_name("hard_samples.json").read_text())

# Data set, log-likelihood, shapes, scales, and the standard errors of both.
WEIBULL = [
    ("aarset", -241.0018186, 0.9490427638, 44.91250505, 0.1195618259, 6.945118405),
    ("device_g", -142.6210657, 0.9267892304, 242.5902847, 0.1766619041, 55.91934394),
    ("glass_fibre", -15.20684049, 5.780700994, 1.628113483, 0.5760936288, 0.03709438957),
]
POLY_WEIBULL = [
    (
        "aarset",
        -206.0962768,
        [0.70249317, 82.334999],
        [61.662739, 84.907766],
        [0.10503747, 22.827837],
        [14.583466, 0.33081665],
    ),
    (
        "aarset",
        -202.5061452,
        [0.52434899, 4.2169025, 98.146806],
        [122.36363, 92.285358, 85.091259],
        [0.11346774, 2.0411243, 30.254195],
        [69.500307, 10.035639, 0.32625709],
    ),
    (
        "device_g",
        -140.9495181,
        [0.74260585, 6.7953414],
        [346.71848, 338.68637],
        [0.19276284, 5.6415177],
        [157.52909, 39.738611],
    ),
    (
        "glass_fibre",
        -13.7329572,
        [2.7929439, 7.4721298],
        [2.6908196, 1.7143528],
        [1.3422675, 1.2283304],
        [1.3963185, 0.070950348],
    ),
    (
        "electronic_components",
        -31.3383166,
        [0.71008516, 2.473353],
        [4.9782558, 3.3282526],
        [0.34852103, 1.0604021],
        [6.6040269, 0.97264658],
    ),
]


def assert_figures(fit, loglik, shape, scale, se_shape, se_scale):
    assert fit.status == "converged"
    assert fit.loglik == pytest.approx(loglik, abs=1e-6)
    assert_allclose([fit.params["shape"], fit.params["scale"]], [shape, scale], rtol=1e-5)
    assert_allclose([fit.se["shape"], fit.se["scale"]], [se_shape, se_scale], rtol=1e-4)


@pytest.mark.simd
@pytest.mark.parametrize("row", WEIBULL, ids=lambda row: row[0])
def test_one_mode(row):
    assert_figures(pywb.fit(pywb.datasets.load(row[0]), "weibull"), *row[1:])


@pytest.mark.simd
@pytest.mark.parametrize("row", POLY_WEIBULL, ids=lambda row: f"{row[0]}-{len(row[2])}")
def test_several_modes(row):
    assert_figures(pywb.fit(pywb.datasets.load(row[0]), modes=len(row[2])), *row[1:])


def test_the_aarset_data_have_three_modes():
    assert_figures(pywb.fit(pywb.datasets.load("aarset")), *POLY_WEIBULL[1][1:])


@pytest.mark.parametrize(("modes", "loglik"), [(2, -155.653), (3, -154.652)])
def test_device_g_with_survivors_as_failures_under_freels_bound(modes, loglik):
    with pytest.warns(pywb.FitWarning):
        fit = pywb.fit(pywb.datasets.load("device_g").lower, modes=modes, max_shape=124)
    assert fit.status == "bounded"
    assert fit.params["shape"][-1] == 124
    assert fit.loglik == pytest.approx(loglik, abs=5e-4)


@pytest.mark.simd
@pytest.mark.parametrize("modes", [2, 3])
@pytest.mark.parametrize("sample", HARD_SAMPLES)
def test_maxima_that_few_random_starts_reach(sample, modes, fit_quietly):
    fit = fit_quietly(pywb.LifeData(sample["time"], np.array(sample["event"], dtype=bool)), modes=modes)
    assert fit.loglik == pytest.approx(sample["loglik"][str(modes)], abs=1e-5)
