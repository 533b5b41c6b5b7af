"""Log-likelihood, score and observed information against mpmath, for every kind of row."""

from math import inf, nextafter

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracles import likelihood
from oracles.battery import TIMME, Case, every_case
from oracles.likelihood import Row, life_data

import pywb

LOGLIK_RTOL = 1e-12
DERIVATIVE_RTOL = 1e-10

# Each kind of row, from an early, a middle and a late time.
KINDS = {
    "exact": lambda a, b, c: [Row(a, a), Row(b, b), Row(c, c)],
    "right": lambda a, b, c: [Row(a, inf), Row(c, inf)],
    "left": lambda a, b, c: [Row(-inf, a), Row(-inf, c)],
    "interval": lambda a, b, c: [Row(a, b), Row(b, c)],
    "narrow": lambda a, b, c: [
        Row(a, a + 1e-6 * abs(a)),
        Row(b, b + 1e-11 * abs(b)),
        Row(c, nextafter(c, inf)),
    ],
    "counts": lambda a, b, c: [Row(a, a, 7), Row(c, c, 1000), Row(b, inf, 40), Row(a, c, 3)],
    "entry": lambda a, b, c: [Row(b, b, 2, entry=a), Row(c, inf, entry=b), Row(b, c, entry=a)],
    "cutoff": lambda a, b, c: [Row(a, a, 2, cutoff=b), Row(a, b, cutoff=c), Row(-inf, a, cutoff=c)],
    "window": lambda a, b, c: [Row(b, b, 3, entry=a, cutoff=c), Row(a, b, entry=a, cutoff=c)],
    "open-ended": lambda a, b, c: [Row(-inf, c, entry=a), Row(b, inf, 2, cutoff=c)],
}
SHAPES, SCALES = [0.6, 9.0, 2.2, 1.0, 31.0, 4.5], [400.0, 80.0, 130.0, 700.0, 88.0, 105.0]


def first_modes(modes):
    return Case("PolyWeibull", {"shape": SHAPES[:modes], "scale": SCALES[:modes]})


def assert_derivatives(got, want):
    assert got[0] == pytest.approx(want[0], rel=LOGLIK_RTOL, abs=LOGLIK_RTOL)
    # Entries are sums of either sign, so each is also allowed an error in its parameters' own units.
    unit = np.sqrt(np.abs(np.diag(want[2])))
    for found, exact, size in zip(got[1:], want[1:], (unit, np.outer(unit, unit)), strict=True):
        assert found.shape == exact.shape
        assert np.all(np.abs(found - exact) <= DERIVATIVE_RTOL * (np.abs(exact) + size)), (found, exact)


def assert_matches_the_oracle(case, rows):
    data, want = life_data(rows), likelihood.derivatives(case.oracle, rows)
    got = case.dist.derivatives(data)
    assert_derivatives(got, want)
    assert_allclose(got[2], got[2].T, rtol=1e-14)
    assert case.dist.loglik(data) == pytest.approx(want[0], rel=LOGLIK_RTOL, abs=LOGLIK_RTOL)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("modes", range(1, 7))
def test_each_kind_of_row(modes, kind):
    assert_matches_the_oracle(first_modes(modes), KINDS[kind](3.0, 61.0, 90.0))


@pytest.mark.simd
@every_case
def test_all_kinds_together(case):
    times = case.dist.ppf([0.05, 0.5, 0.97]).tolist()
    assert_matches_the_oracle(case, [row for kind in KINDS.values() for row in kind(*times)])


def test_more_modes_than_a_fit_takes():
    case = Case("PolyWeibull", {"shape": np.linspace(0.5, 9, 9), "scale": np.linspace(300, 90, 9)})
    assert_matches_the_oracle(case, [Row(40, 40, 2), Row(60, 80, entry=40)])


FAR_ROWS = {
    "early-failure": [Row(1e-200, 1e-200), Row(80, 80)],
    "late-failure": [Row(150, 150)],
    "early-interval": [Row(1e-200, 3e-200), Row(0, 1e-250), Row(80, 80)],
    "late-interval": [Row(95, 96), Row(120, 130)],
    "interval-to-overflow": [Row(50, 1e200), Row(80, 80)],
    "interval-over-all-scales": [Row(1e-300, 80), Row(80, 80)],
    "early-cutoff": [Row(1e-100, 1e-100, cutoff=1e-99), Row(80, 80)],
    "cutoff-at-overflow": [Row(80, 80, cutoff=1e200)],
    "late-entry": [Row(90.01, 90.01, entry=90)],
    "huge-count": [Row(50, 50, 10**15), Row(84, inf, 10**14)],
}


@pytest.mark.simd
@pytest.mark.parametrize("rows", FAR_ROWS.values(), ids=FAR_ROWS.keys())
@pytest.mark.parametrize(
    "case",
    [Case("PolyWeibull", TIMME), Case("Weibull", {"shape": 98.0, "scale": 85.0})],
    ids=["poly", "weibull"],
)
def test_rows_whose_terms_underflow_or_overflow(case, rows):
    assert_matches_the_oracle(case, rows)


@pytest.mark.simd
@pytest.mark.parametrize("copies", [*range(1, 18), 31, 33, 255, 257, 1025, 70_001])
def test_repeated_rows_add_up_at_every_length(copies):
    dist, rows = first_modes(3).dist, [Row(3, 3), Row(61, inf), Row(0, 20), Row(20, 90, entry=3, cutoff=95)]
    once = dist.derivatives(life_data(rows))
    repeated = pywb.LifeData.from_intervals(
        **dict(zip(Row._fields, np.tile(np.array(rows).T, copies), strict=True))
    )
    assert_derivatives(dist.derivatives(repeated), [copies * part for part in once])


@pytest.mark.simd
@pytest.mark.parametrize("spread", [1, 150])
def test_a_long_sum_keeps_its_digits(spread):
    time = 80 * 10 ** -np.random.default_rng(0).uniform(0, spread, 100_000)
    shape, scale = (np.array(values, dtype=np.longdouble) for values in TIMME.values())
    each = np.exp(shape * np.log(time[:, None] / scale))
    want = np.sum(np.log(each @ shape / time) - each.sum(axis=1))
    assert pywb.PolyWeibull(**TIMME).loglik(time) == pytest.approx(float(want), rel=1e-13)


@pytest.mark.simd
def test_survivors_at_the_start_have_no_derivatives():
    loglik, score, information = first_modes(2).dist.derivatives(pywb.LifeData([0, 0], [False, False]))
    assert loglik == 0
    assert_array_equal(score, np.zeros(4))
    assert_array_equal(information, np.zeros((4, 4)))
