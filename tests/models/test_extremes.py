"""No valid parameter crashes, hangs or gives a silent NaN."""

from contextlib import suppress

import numpy as np
import pytest
from oracles.battery import FUNCTIONS_OF_TIME

import pywb

EXTREMES = [5e-324, 1e-300, 1e-20, 1e-3, 1.0, 1e3, 1e20, 1e300, 1.7e308]
TIMES = np.array([-np.inf, -1, 0, *EXTREMES, np.inf])
PROBABILITIES = np.array([0, 5e-324, 1e-100, 1e-10, 0.3, 0.9, 1 - 2**-53, 1])


def poly_weibulls():
    rng = np.random.default_rng(0)
    for modes in (1, 2, 3, 5) * 10:
        yield pywb.PolyWeibull(rng.choice(EXTREMES, modes), rng.choice(EXTREMES, modes))
        yield pywb.PolyWeibull(10 ** rng.uniform(-4, 6, modes), 10 ** rng.uniform(-300, 300, modes))


GROUPS = {
    "exponential": [pywb.Exponential(scale) for scale in EXTREMES],
    "weibull": [pywb.Weibull(shape, scale) for shape in EXTREMES for scale in EXTREMES],
    "shifted": [
        pywb.Weibull(shape, 2, loc) for shape in (1e-3, 1, 1e20) for loc in (-1.7e308, -1, 1e-300, 1e300)
    ],
    "poly-weibull": list(poly_weibulls()),
}
every_group = pytest.mark.parametrize("group", GROUPS.values(), ids=GROUPS.keys())


def rises(values):
    return np.all(values[1:] >= values[:-1])


@pytest.mark.simd
@every_group
def test_functions_stay_in_range(group):
    for dist in group:
        values = {name: getattr(dist, name)(TIMES) for name in FUNCTIONS_OF_TIME}
        assert [name for name, value in values.items() if np.isnan(value).any()] == [], dist
        assert np.all(np.abs(values["cdf"] + values["sf"] - 1) < 1e-15), dist
        assert min(values[name].min() for name in ("pdf", "cdf", "sf", "hazard", "cumhazard")) >= 0, dist
        assert rises(values["cumhazard"]), dist


@pytest.mark.simd
@every_group
def test_quantiles_stay_in_order(group):
    for dist in group:
        assert rises(dist.ppf(PROBABILITIES)), dist
        assert rises(-dist.isf(PROBABILITIES)), dist
        assert np.all(dist.rvs(20, rng=0) >= dist.support()[0]), dist


@every_group
def test_moments_are_numbers_or_refused(group):
    for dist in group:
        for name in ("mean", "var", "std", "skewness", "kurtosis"):
            with suppress(pywb.ConvergenceError):
                value = getattr(dist, name)()
                assert value >= {"var": 0, "std": 0, "kurtosis": 1}.get(name, -np.inf), (dist, name)


def test_every_method_for_a_moment_gives_a_number_or_refuses():
    for dist in GROUPS["poly-weibull"]:
        for method in ("series", "quadrature"):
            for k in (-0.5, 1, 300):
                with suppress(pywb.ConvergenceError):
                    assert dist.moment(k, method=method) >= 0, (dist, k, method)


def test_risks_are_probabilities_or_refused():
    for dist in GROUPS["poly-weibull"]:
        assert np.all(np.abs(dist.mode_probability(TIMES[2:]).sum(axis=-1) - 1) < 1e-12), dist
        net = dist.net_probability(0.5, 1e10)
        assert np.all((net >= 0) & (net <= 1)), dist
        with suppress(pywb.ConvergenceError):
            crude = dist.crude_probability()
            assert crude.min() >= 0, dist
            assert abs(crude.sum() - 1) < 1e-9, dist


@pytest.mark.simd
@pytest.mark.parametrize("group", ["exponential", "weibull", "poly-weibull"])
def test_the_log_likelihood_is_never_nan(group):
    samples = [
        pywb.LifeData([1e-200, 0.5, 2, 1e200], [1, 1, 0, 1]),
        pywb.LifeData.from_intervals([0, 1, 3], [0.5, 2, np.inf]),
        pywb.LifeData([2, 3], entry=[1, 0], cutoff=[np.inf, 4]),
    ]
    for dist in GROUPS[group]:
        for index, data in enumerate(samples):
            with suppress(pywb.ConvergenceError):
                assert not np.isnan(dist.loglik(data)), (dist, index)
