"""Densities, tails and hazards against mpmath, from one far tail to the other."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracles.battery import FUNCTIONS_OF_TIME, Case, every_case
from oracles.life import mp
from scipy import stats

import pywb

pytestmark = pytest.mark.simd

RTOL = 1e-12
EPSILON = mp.mpf(2) ** -52
# The answer may be that of an input this far away, which is what "allowing for the condition" means.
INPUT_ERROR = 4 * EPSILON
# The limit that docs/families.md states.
OVERFLOWS_IN_A_COMPOSITION = 1e304
# Subnormal results have fewer digits than RTOL asks for.
SUBNORMAL_ERROR = RTOL * np.finfo(float).smallest_normal
# Values of log H from where F underflows to where S does.
LEVELS = (-900, -720, -300, -37, -12, -1, -0.36, 0.5, 3.6, 6.5, 6.6, 40)
EXTREME_TIMES = (5e-324, 1e-300, 1e-20, 1e20, 1e300, 1.7e308)
# Relative distances from a kink or a bound.
BESIDE = (-1e-7, -1e-12, 1e-12, 1e-7)
RATES = ("pdf", "logpdf", "hazard")
inf, nan = np.inf, np.nan


def input_error(case, t):
    """A generalised Weibull's end is a power, which one rounding of the shape moves by eps log(t/scale)."""
    if case.family == "GeneralizedWeibull" and case.oracle.end < inf:
        return INPUT_ERROR + EPSILON * abs(mp.log(mp.mpf(t) / case.parameters["scale"]))
    return INPUT_ERROR


def is_accurate(case, name, t, got):
    oracle = case.oracle
    exact = getattr(oracle, name)
    want = exact(t)
    if got == float(want):
        return True
    if case.is_composition and abs(want) > OVERFLOWS_IN_A_COMPOSITION and got == inf * np.sign(float(want)):
        return True
    # The log density passes through zero, where only an absolute error has meaning.
    allowed = RTOL * max(abs(want), name == "logpdf") + SUBNORMAL_ERROR
    if abs(got - want) <= allowed < inf:
        return True
    nearby = [t + sign * input_error(case, t) * abs(t) for sign in (-1, 1)]
    values = [want, *map(exact, nearby)]
    # An end of the support lies within the input's error, and there a rate may be infinite.
    if name in RATES and not oracle.start < nearby[0] < nearby[1] < oracle.end:
        values.append(inf)
    low, high = min(values), max(values)
    allowed = allowed if allowed < inf else 0
    return float(low - allowed) <= got <= float(high + allowed)


def assert_accurate(case, times):
    dist, oracle, faults = case.dist, case.oracle, []
    for name in FUNCTIONS_OF_TIME:
        for t, got in zip(times, getattr(dist, name)(times).tolist(), strict=True):
            # The oracle has no slope for an H whose logarithm is out of its reach.
            if name == "hazard" and oracle.cumhazard(t) == inf:
                continue
            if not is_accurate(case, name, t, got):
                faults.append(f"{name}({t!r}) is {got!r}, not {float(getattr(oracle, name)(t))!r}")
    assert not faults, f"{dist!r}: " + "; ".join(faults)


@every_case
def test_both_tails(case):
    oracle = case.oracle
    times = {*map(oracle.time_near, LEVELS), *EXTREME_TIMES, *(-t for t in EXTREME_TIMES)}
    edges = [t for t in (oracle.start, oracle.end, *oracle.kinks) if abs(t) < inf]
    times |= {t + distance * (abs(t) or 1) for t in edges for distance in BESIDE}
    assert_accurate(case, sorted(t for t in times - {*oracle.kinks} if oracle.start < t < oracle.end))


@pytest.mark.parametrize("seed", range(8))
def test_random_poly_weibulls_in_any_unit(seed):
    rng = np.random.default_rng(seed)
    unit, modes = 10 ** rng.uniform(-200, 200), 1 + seed % 4
    parameters = {"shape": 10 ** rng.uniform(-1, 2.5, modes), "scale": unit * 10 ** rng.uniform(0, 1, modes)}
    times = parameters["scale"].min() * np.exp(rng.normal(0, 3, 6) / parameters["shape"].max())
    assert_accurate(Case("PolyWeibull", parameters), times.tolist())


@pytest.mark.parametrize(
    ("shape", "scale", "t"), [(0.01, 1e-300, 1e300), (0.01, 1e300, 1e-300), (0.5, 1e-310, 3e-310)]
)
def test_a_ratio_of_time_to_scale_beyond_the_doubles(shape, scale, t):
    assert_accurate(Case("Weibull", {"shape": shape, "scale": scale}), [t])
    assert_accurate(Case("PolyWeibull", {"shape": [shape, 2 * shape], "scale": [scale, scale]}), [t])


@pytest.mark.parametrize("name", ["pdf", "logpdf", "cdf", "logcdf", "sf", "logsf"])
def test_the_conventions_are_scipys(name):
    t = np.linspace(2.1, 20, 30)
    want = getattr(stats.weibull_min(1.7, loc=2, scale=6), name)(t)
    assert_allclose(getattr(pywb.Weibull(1.7, 6, 2), name)(t), want, rtol=RTOL)
    assert_allclose(getattr(pywb.Exponential(6), name)(t), getattr(stats.expon(scale=6), name)(t), rtol=RTOL)


def tails_at(cumhazard):
    """The functions that depend on H alone."""
    with np.errstate(divide="ignore"):
        cdf = -np.expm1(-cumhazard)
        return {"cdf": cdf, "logcdf": np.log(cdf), "sf": np.exp(-cumhazard), "logsf": -cumhazard}


def assert_values(dist, times, cumhazard, **others):
    for name, value in (tails_at(float(cumhazard)) | {"cumhazard": float(cumhazard)} | others).items():
        exact = value in (0, 1)
        assert_allclose(getattr(dist, name)(times), value, rtol=0 if exact else RTOL, err_msg=name)


@every_case
def test_the_support(case):
    assert_allclose(case.dist.support(), (case.oracle.start, case.oracle.end), rtol=1e-14)


@every_case
def test_before_the_support_nothing_fails(case):
    dist, start = case.dist, case.oracle.start
    assert_values(dist, [-inf, start - 1, np.nextafter(start, -inf)], 0, pdf=0, logpdf=-inf, hazard=0)
    assert_values(dist, start, case.oracle.cumhazard(start))


@every_case
def test_after_the_support_nothing_fails(case):
    dist = case.dist
    end, cumhazard = dist.support()[1], case.oracle.cumhazard(inf)
    assert_values(dist, [np.nextafter(end, inf), end + 1, inf], cumhazard, pdf=0, logpdf=-inf)
    assert_values(dist, end, cumhazard)


@every_case
def test_the_ends_and_kinks_give_numbers(case):
    dist = case.dist
    times = [*dist.support(), 0.0, -0.0, *case.oracle.kinks]
    assert [name for name in FUNCTIONS_OF_TIME if np.isnan(getattr(dist, name)(times)).any()] == []
    for t in case.oracle.kinks:
        assert all(is_accurate(case, name, t, getattr(dist, name)(t)) for name in ("cdf", "sf")), t


@pytest.mark.parametrize(
    ("dist", "first", "last"),
    [
        (pywb.Weibull(0.5, 4), inf, 0),
        (pywb.Weibull(1, 4), 0.25, 0.25),
        (pywb.Weibull(2, 4), 0, inf),
        (pywb.Weibull(1, 4, loc=3), 0.25, 0.25),
        (pywb.Exponential(4), 0.25, 0.25),
        (pywb.PolyWeibull([0.5, 3], [4, 4]), inf, inf),
        (pywb.PolyWeibull([1, 3], [4, 4]), 0.25, inf),
        (pywb.PolyWeibull([0.5, 1], [4, 4]), inf, 0.25),
        (pywb.PolyWeibull([1, 1], [4, 2]), 0.75, 0.75),
        (pywb.PolyWeibull([2, 3], [4, 4]), 0, inf),
    ],
    ids=repr,
)
def test_the_hazard_takes_its_limits_at_the_ends(dist, first, last):
    start = dist.support()[0]
    assert_allclose(dist.hazard([start, inf]), [first, last], rtol=RTOL)
    assert_allclose([dist.pdf(start), np.exp(dist.logpdf(start))], first, rtol=RTOL)


@every_case
def test_nan_stays_in_its_place(case):
    dist = case.dist
    t = np.full(11, dist.ppf(case.oracle.among_failures(0.4)))
    t[4] = nan
    for name in FUNCTIONS_OF_TIME:
        function = getattr(dist, name)
        assert_array_equal(function(t), np.where(np.isnan(t), nan, function(t[0])), name)
