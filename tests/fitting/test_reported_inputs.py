"""Inputs on which users of other libraries reported errors or wrong answers."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pywb

# The Weibull shape and scale, and the highest regular log-likelihood with up to two modes.
ANSWERS = {
    "ties_and_survivors": (1.8093643, 40.072452, -128.274236),
    "five_failures": (1.2155449, 71.832225, -28.970338),
    "far_extrapolation": (1.9427109, 1351.6941, -54.056679),
    "four_points": (6.6844853, 697.45504, -24.537659),
    "rounded_times": (3.2962332, 7.2127071, -180.425072),
}


def load(name):
    table = np.genfromtxt(
        Path(__file__).with_name("reports") / f"{name}.csv", delimiter=",", names=True, ndmin=1
    )
    columns = {column: table[column] for column in table.dtype.names}
    return pywb.LifeData.from_intervals(**columns) if "lower" in columns else pywb.LifeData(**columns)


@pytest.mark.parametrize("name", ANSWERS)
def test_the_right_answer(name, fit_quietly):
    shape, scale, two_modes = ANSWERS[name]
    fit = pywb.fit(load(name), "weibull")
    assert_allclose([fit.params["shape"], fit.params["scale"]], [shape, scale], rtol=2e-5)
    assert fit_quietly(load(name), modes=2).loglik == pytest.approx(two_modes, abs=1e-5)


def test_intervals_a_decade_wide():
    fit = pywb.fit(load("wide_intervals"), "weibull")
    assert_allclose([fit.params["shape"], fit.params["scale"]], [0.65306, 73.3931], rtol=2e-5)


@pytest.mark.parametrize(
    ("name", "error"),
    [
        ("one_failure_last", pywb.NoMaximumError),
        ("all_tied", pywb.NoMaximumError),
        ("negative_time", pywb.DataError),
    ],
)
def test_the_right_refusal(name, error):
    with pytest.raises(error):
        pywb.fit(load(name), "weibull")
