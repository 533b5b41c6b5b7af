"""Log-likelihood, score and observed information against mpmath, for every kind of row."""

import warnings
from math import inf, nextafter

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracles import families, likelihood
from oracles.battery import BATTERY, TIMME, Case, every_case
from oracles.likelihood import Row, life_data

import pywb

LOGLIK_RTOL = 1e-12
DERIVATIVE_RTOL = 1e-10
CLEAR_OF_A_BOUND = 1e-3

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


def assert_derivatives(got, want, cancelled=0):
    assert got[0] == pytest.approx(want[0], rel=LOGLIK_RTOL, abs=LOGLIK_RTOL)
    # Entries are sums of either sign, so each is also allowed an error in its parameters' own units.
    diagonal = np.abs(np.diag(want[2]))
    unit = np.sqrt(np.where(diagonal < inf, diagonal, 0))
    floor = np.broadcast_to(cancelled / DERIVATIVE_RTOL, unit.shape)
    sizes = unit + floor, np.outer(unit, unit) + 2 * np.minimum.outer(floor, floor)
    for found, exact, size in zip(got[1:], want[1:], sizes, strict=True):
        assert found.shape == exact.shape
        # A coefficient such as 1e-174 has an information beyond the doubles.
        held = np.isfinite(exact)
        assert not np.isfinite(found[~held]).any()
        wrong = ~(np.abs(found - np.where(held, exact, 0)) <= DERIVATIVE_RTOL * (np.abs(exact) + size)) & held
        assert not wrong.any(), (
            f"at {np.argwhere(wrong).tolist()}: {found[wrong].tolist()}, not {exact[wrong].tolist()}"
        )


def assert_matches_the_oracle(case, rows):
    dist, data = case.dist, life_data(rows)
    want = likelihood.derivatives(case.oracle, rows, on_an_edge=case.on_an_edge)
    assert np.isfinite(want[0])
    assert dist.loglik(data) == pytest.approx(want[0], rel=LOGLIK_RTOL, abs=LOGLIK_RTOL)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        got = dist.derivatives(data)
    # Each unit adds to a weight's score its share over that weight, less 1, and the two can cancel.
    # The information has their squares.
    is_weight = np.array(["weights" in name for name in dist._model.names])
    assert_derivatives(got, want, cancelled=is_weight * 2 * data.n * np.finfo(float).eps)
    assert bool(caught) == np.isnan(got[2]).any()
    assert_allclose(got[2], got[2].T, rtol=1e-14)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("modes", range(1, 7))
def test_each_kind_of_row(modes, kind):
    assert_matches_the_oracle(first_modes(modes), KINDS[kind](3.0, 61.0, 90.0))


@pytest.mark.simd
@every_case
def test_all_kinds_together(case):
    times = case.dist.ppf(case.oracle.among_failures([0.05, 0.55, 0.97])).tolist()
    assert_matches_the_oracle(case, [row for kind in KINDS.values() for row in kind(*times)])


@every_case
def test_rows_in_both_far_tails(case):
    dist, life = case.dist, case.oracle
    a, b = dist.ppf(life.among_failures([1e-40, 1e-30])).tolist()
    c, d = dist.isf([1e-30, 1e-40]).tolist()
    rows, edges = [], [t for t in (life.start, life.end) if 0 < abs(t) < inf]
    for first, second in ((a, b), (c, d)):
        # Next to a bound other than 0, the doubles are too coarse to hold a far tail.
        clear = all(abs(t - edge) > CLEAR_OF_A_BOUND * abs(edge) for t in (first, second) for edge in edges)
        if clear and life.start < first < second < life.end:
            rows += [Row(first, first), Row(first, second), Row(-inf, first), Row(second, inf)]
            rows += [
                Row(first, first, 2, cutoff=second) if first == a else Row(second, second, 2, entry=first)
            ]
    middle = float(dist.ppf(life.among_failures(0.3)))
    assert_matches_the_oracle(case, [*rows, Row(middle, middle)])


def cases_where(condition):
    chosen = {name: case for name, case in BATTERY.items() if condition(case.oracle)}
    return pytest.mark.parametrize("case", chosen.values(), ids=chosen.keys())


@cases_where(lambda life: life.start > 0 or life.end < inf)
def test_rows_that_reach_past_the_support(case):
    life, middle = case.oracle, float(case.dist.ppf(case.oracle.among_failures(0.3)))
    rows = [Row(middle, middle)]
    if life.start > 0:
        early = life.start / 2
        rows += [Row(early, inf), Row(early, middle), Row(middle, middle, entry=early)]
    if life.end < inf:
        late = life.end + 1
        rows += [Row(-inf, late), Row(middle, late), Row(middle, middle, cutoff=late)]
    assert_matches_the_oracle(case, rows)


@cases_where(
    lambda life: (
        (life.start != 0 and life.start > -inf and life.formula is not families.weibull) or life.end < inf
    )
)
def test_a_row_outside_the_support_is_impossible(case):
    dist, life, rows = case.dist, case.oracle, []
    if life.start != 0 and life.start > -inf:
        early = life.start - abs(life.start) / 2
        rows += [Row(early, early), Row(-inf, early), Row(early, life.start)]
    if life.end < inf:
        late = life.end + 1
        rows += [Row(late, late), Row(late, inf), Row(late, late + 1)]
    middle = float(dist.ppf(life.among_failures(0.3)))
    for row in rows:
        assert dist.loglik(life_data([Row(middle, middle), row])) == -inf, row
    with pytest.warns(RuntimeWarning, match="likelihood is 0"):
        assert np.isnan(dist.derivatives(life_data(rows))[1]).all()


@pytest.mark.parametrize(
    "name", ["modified", "gen-gamma", "lognormal", "inverse", "exponentiated", "mixture"]
)
def test_a_negative_life_is_refused(name):
    with pytest.raises(pywb.DataError, match=r"row \d.*-3"):
        BATTERY[name].dist.loglik([2.0, -3.0])


@cases_where(lambda life: life.start == 0 and life.atom > 0)
def test_rows_that_meet_the_atom(case):
    t = float(case.dist.ppf(case.oracle.among_failures(0.4)))
    assert_matches_the_oracle(case, [Row(0, 0, 3), Row(0, t, 2), Row(t, t), Row(0, 0, cutoff=t)])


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
