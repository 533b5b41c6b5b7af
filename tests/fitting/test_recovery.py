"""Every family and composition finds its way back from a sample of its own."""

import numpy as np
import pytest
from oracles.battery import every_family
from oracles.case import Case

import pywb

UNITS = 600
# The sample's own step function strays this far from the truth once in 1,000 samples, and a fit strays less.
KOLMOGOROV_LIMIT = 1.95 / np.sqrt(UNITS)
LOGLIK_RTOL = 1e-10
# An instance is one more start, so it is given these parameters wrong.
SPOILED, SPOILING = ("shape", "scale", "sigma", "power", "ratio", "tilt", "a", "b", "factor", "fraction"), 0.6


def spoiled(item, name=None):
    if isinstance(item, Case):
        return Case(item.family, {name: spoiled(value, name) for name, value in item.parameters.items()})
    if name == "parts":
        return [spoiled(part) for part in item]
    return item * SPOILING if name in SPOILED else item


@every_family
def test_a_fit_recovers_the_distribution(case, fit_quietly):
    truth = case.dist
    lives = truth.rvs(UNITS, rng=3)
    failed = lives < np.inf
    data = pywb.LifeData(np.where(failed, lives, 2 * lives[failed].max()), failed)

    fit = fit_quietly(data, spoiled(case).dist if case.is_composition else type(truth))

    assert type(fit.dist) is type(truth)
    assert fit.loglik == pytest.approx(fit.dist.loglik(data), rel=LOGLIK_RTOL)
    assert fit.loglik >= truth.loglik(data) - LOGLIK_RTOL * abs(fit.loglik), (fit.status, fit.dist)
    t = truth.ppf(case.oracle.among_failures(np.linspace(0.005, 0.995, 199)))
    assert np.abs(fit.dist.cdf(t) - truth.cdf(t)).max() < KOLMOGOROV_LIMIT, fit.dist
