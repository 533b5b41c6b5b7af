"""The age at which the density is highest."""

import math

import numpy as np
import pytest
from oracles.battery import COMPOSED, NAMED, WEIBULLS

import pywb
from pywb import Weibull

CASES = {**WEIBULLS, **NAMED, **COMPOSED}


@pytest.mark.parametrize(
    ("dist", "mode"),
    [
        (Weibull(2, 10), 10 / math.sqrt(2)),
        (Weibull(0.5, 10, 3), 3),
        (pywb.Exponential(4), 0),
        (pywb.PolyWeibull([2, 2], [10, 10]), 5),
        (pywb.PolyWeibull([0.9, 8], [1e6, 10]), 0),
        (pywb.Gamma(3.5, 2e-40), 5e-40),
        (pywb.Gamma(1, 2), 0),
        (pywb.Gamma(1.001, 1), 1.001 - 1),
        (pywb.Lognormal(1, 0.5), math.exp(0.75)),
        (pywb.Lognormal(1, 6), math.exp(-35)),
        (pywb.LogLogistic(3, 5), 5 * 0.5 ** (1 / 3)),
        (pywb.InverseWeibull(2, 7), 7 * math.sqrt(2 / 3)),
        (pywb.Gumbel(1e9, 3), 1e9),
        (pywb.Normal(-4, 3), -4),
        (pywb.Normal(0, 1e60), 0),
        (pywb.Logistic(7, 2), 7),
        (pywb.ReflectedWeibull(0.7, 2, 9), 9),
        (pywb.DoubleWeibull(0.6, 2, 9), 9),
        (pywb.DoubleWeibull(2, 2, 9), 9 - math.sqrt(2)),
        (pywb.Truncated(Weibull(2, 10), 1, 3), 3),
        (pywb.Truncated(Weibull(2, 10), 9, 30), 9),
        (pywb.ZeroInflated(Weibull(2, 10), 0.01), 0),
        (pywb.LimitedFailure(Weibull(2, 10), 0.01), 10 / math.sqrt(2)),
        (pywb.Mixture([pywb.Normal(0, 1), pywb.Normal(50, 1e-4)], [0.999, 0.001]), 50),
        (pywb.Piecewise([pywb.Exponential(100), pywb.Exponential(1)], [3]), 3),
    ],
    ids=str,
)
def test_closed_forms(dist, mode):
    assert dist.mode() == pytest.approx(mode, rel=1e-11, abs=0)


@pytest.mark.parametrize("name", CASES)
def test_no_quantile_has_a_higher_density(name):
    dist = CASES[name].dist
    mode, ages = dist.mode(), dist.ppf(np.linspace(0.0005, 0.9995, 1999) * dist.cdf(1e308))
    beside = np.nextafter(mode, [-np.inf, mode, np.inf])
    if dist.cdf(mode) - dist.cdf(beside[0]) < 1e-6:
        assert dist.logpdf(beside).max() >= dist.logpdf(ages).max() - 1e-8
    else:
        assert mode == dist.support()[0] == 0
