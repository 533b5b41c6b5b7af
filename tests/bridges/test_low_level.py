"""SciPy's quadrature, calling the core directly, confirms the mass, the tails and the moments."""

import gc
from itertools import pairwise

import numpy as np
import pytest
from oracles.battery import FUNCTIONS, TIMME, every_case, every_weibull
from scipy import LowLevelCallable, integrate

import pywb

RTOL = 1e-9
# Panels end at these probabilities, so that the quadrature cannot step over a steep mode.
# The first panel is wide, because QUADPACK handles a singular end but not one just outside a panel.
KNOTS = [0.003, 0.01, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 1 - 1e-4, 1 - 1e-8]


def area(function, ends, **options):
    size = abs(integrate.quad(function, *ends[len(ends) // 2 - 1 :][:2], epsabs=0, epsrel=1e-3, **options)[0])
    tolerances = {"epsabs": 1e-13 * size, "epsrel": 1e-11, "limit": 200}
    return sum(integrate.quad(function, a, b, **tolerances, **options)[0] for a, b in pairwise(ends))


def panels(dist, end=None):
    end = dist.isf(1e-60) if end is None else end
    return [dist.support()[0], *(t for t in dist.ppf(KNOTS) if t < end), end]


@every_weibull
def test_the_total_mass_is_one(case):
    assert area(case.dist.low_level("pdf"), panels(case.dist)) == pytest.approx(1, rel=RTOL)


@every_weibull
@pytest.mark.parametrize("p", [0.02, 0.6, 0.995])
def test_the_density_and_hazard_integrate_to_the_tails(case, p):
    dist = case.dist
    t = dist.ppf(p)
    assert area(dist.low_level("pdf"), panels(dist, t)) == pytest.approx(dist.cdf(t), rel=RTOL)
    assert area(dist.low_level("hazard"), panels(dist, t)) == pytest.approx(dist.cumhazard(t), rel=RTOL)


@every_weibull
def test_survival_integrates_to_the_mean(case):
    dist = case.dist
    want = dist.mean() - dist.support()[0]
    assert area(dist.low_level("sf"), panels(dist)) == pytest.approx(want, rel=RTOL, abs=0)


@pytest.mark.parametrize("k", [0.5, 2, 3, 4])
def test_weighted_survival_integrates_to_the_moments(k):
    dist = pywb.PolyWeibull(**TIMME)
    options = {"weight": "alg", "wvar": (k - 1, 0), "epsabs": 0, "epsrel": 1e-11, "limit": 200}
    assert k * integrate.quad(dist.low_level("sf"), 0, 100, **options)[0] == pytest.approx(
        dist.moment(k), rel=RTOL
    )


@every_case
def test_each_callable_is_its_method(case):
    dist, shares = case.dist, case.oracle.among_failures([0.2, 0.21])
    for name in FUNCTIONS:
        function = dist.low_level(name)
        ends = {"ppf": shares, "isf": 1 - shares}.get(name, dist.ppf(shares))
        assert isinstance(function, LowLevelCallable)
        want = integrate.quad(getattr(dist, name), *ends)[0]
        assert integrate.quad(function, *ends)[0] == pytest.approx(want, rel=1e-12, abs=0), name


def test_the_callable_keeps_its_distribution_alive():
    sf = pywb.PolyWeibull([1, 1], [4, 4]).low_level("sf")
    gc.collect()
    # Had the model been freed, one of these would now be in its memory.
    others = [pywb.PolyWeibull([3, 5], [70, 90]) for _ in range(200)]
    assert integrate.quad(sf, 0, np.inf)[0] == pytest.approx(2, rel=RTOL)
    del others


def test_an_unknown_function_is_told_the_known_ones():
    with pytest.raises(ValueError, match=r"density.*pdf"):
        pywb.Weibull(2, 3).low_level("density")
