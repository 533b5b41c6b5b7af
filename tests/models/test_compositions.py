"""What compositions promise beyond the battery: their structure, their refusals and their identities."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracles.battery import BATTERY, FUNCTIONS
from oracles.likelihood import Row, life_data

import pywb

RTOL = 1e-12
MAX_DEPTH = 32
WEAR, RANDOM = pywb.Weibull(3.5, 9), pywb.Exponential(14)
inf, nan = np.inf, np.nan

SAME = {
    "series": (pywb.Series([WEAR, RANDOM]), pywb.PolyWeibull([3.5, 1], [9, 14])),
    "all-of-two": (pywb.KOutOfN(2, [WEAR, RANDOM]), pywb.PolyWeibull([3.5, 1], [9, 14])),
    "one-of-two": (pywb.KOutOfN(1, [WEAR, RANDOM]), pywb.Parallel([WEAR, RANDOM])),
    "equal-parallel": (pywb.Parallel([WEAR] * 5), pywb.ExponentiatedWeibull(3.5, 9, 5)),
    "equal-k-of-n": (pywb.KOutOfN(8, [WEAR] * 20), pywb.BetaWeibull(3.5, 9, 13, 8)),
    "lone-series": (pywb.Series([WEAR]), WEAR),
    "lone-parallel": (pywb.Parallel([WEAR]), WEAR),
    "lone-mixture": (pywb.Mixture([WEAR], [1]), WEAR),
    "rounded-weights": (pywb.Mixture([WEAR] * 3, [0.3333333] * 3), WEAR),
    "hazards": (pywb.ProportionalHazards(RANDOM, 7), pywb.Exponential(2)),
    "no-window": (pywb.Truncated(WEAR), WEAR),
    "no-memory": (pywb.Shifted(pywb.Truncated(RANDOM, 2**-20), -(2**-20)), RANDOM),
    "scaled": (pywb.Scaled(WEAR, 0.5), pywb.Weibull(3.5, 4.5)),
}


@pytest.mark.parametrize(("composed", "plain"), SAME.values(), ids=SAME.keys())
def test_a_composition_that_is_a_known_distribution(composed, plain):
    p = np.array([1e-4, 0.1, 0.5, 0.9, 0.9999])
    for name in FUNCTIONS:
        x = p if name in ("ppf", "isf") else plain.ppf(p)
        assert_allclose(getattr(composed, name)(x), getattr(plain, name)(x), rtol=RTOL, err_msg=name)
    assert composed.mean() == pytest.approx(plain.mean(), rel=1e-11)


def test_parameters_are_named_by_their_path():
    dist = pywb.Truncated(pywb.Mixture([pywb.Shifted(RANDOM, 2), WEAR], [0.3, 0.7]), 1, 40)
    assert list(dist._model.names) == [
        *("base.parts[0].base.scale", "base.parts[0].loc", "base.parts[1].shape", "base.parts[1].scale"),
        *("base.weights[0]", "base.weights[1]", "lower", "upper"),
    ]


def test_the_callers_lists_are_not_shared():
    parts, weights = [WEAR, RANDOM], np.array([0.25, 0.75])
    dist = pywb.Mixture(parts, weights)
    parts[0], weights[0] = RANDOM, 0.5
    assert dist == pywb.Mixture((WEAR, RANDOM), (0.25, 0.75))
    with pytest.raises((ValueError, TypeError)):
        dist.weights[0] = 0.5


def test_the_kind_of_composition_and_of_part_matters():
    parts = [WEAR, RANDOM]
    different = [pywb.Series(parts), pywb.Parallel(parts), pywb.KOutOfN(1, parts), pywb.KOutOfN(2, parts)]
    different += [pywb.Odd(base, 2) for base in (WEAR, pywb.Gamma(3.5, 9), pywb.LogLogistic(3.5, 9))]
    assert len(set(different)) == len(different)


WRAPPERS = {
    "scaled": (lambda dist: pywb.Scaled(dist, 2), pywb.Weibull(3.5, 9 * 2.0**MAX_DEPTH)),
    "exponentiated": (lambda dist: pywb.Exponentiated(dist, 1.25), pywb.Exponentiated(WEAR, 1.25**MAX_DEPTH)),
    "series": (lambda dist: pywb.Series([dist, RANDOM]), pywb.PolyWeibull([3.5, 1], [9, 14 / MAX_DEPTH])),
}


@pytest.mark.parametrize(("wrap", "flat"), WRAPPERS.values(), ids=WRAPPERS.keys())
def test_nesting_goes_to_its_limit_and_no_further(wrap, flat):
    dist, p = WEAR, [0.1, 0.5, 0.9]
    for _ in range(MAX_DEPTH):
        dist = wrap(dist)
    t = flat.ppf(p)
    assert_allclose([dist.cdf(t), dist.pdf(t), dist.ppf(p)], [p, flat.pdf(t), t], rtol=RTOL)
    with pytest.raises(ValueError, match=str(MAX_DEPTH)):
        wrap(dist)


REFUSED = {
    "no-parts": (lambda: pywb.Series([]), "part"),
    "not-a-list": (lambda: pywb.Parallel(WEAR), "parts"),
    "not-a-part": (lambda: pywb.Series([WEAR, 3.0]), r"parts\[1\]"),
    "a-class": (lambda: pywb.Odd(pywb.Weibull, 2), "base"),
    "k-zero": (lambda: pywb.KOutOfN(0, [WEAR, RANDOM]), "k is 0"),
    "k-above-n": (lambda: pywb.KOutOfN(3, [WEAR, RANDOM]), "k is 3.*2"),
    "k-not-whole": (lambda: pywb.KOutOfN(1.5, [WEAR, RANDOM]), r"k is 1\.5"),
    "too-few-weights": (lambda: pywb.Mixture([WEAR, RANDOM], [1]), "weight"),
    "weights-sum": (lambda: pywb.Mixture([WEAR, RANDOM], [0.5, 0.50001]), "weights.*1"),
    "zero-weight": (lambda: pywb.Mixture([WEAR, RANDOM], [1, 0]), r"weights\[1\] is 0"),
    "negative-weight": (lambda: pywb.Mixture([WEAR] * 3, [0.75, 0.75, -0.5]), r"weights\[2\] is -0\.5"),
    "nan-weight": (lambda: pywb.Mixture([WEAR, RANDOM], [nan, 1]), r"weights\[0\] is nan"),
    "swapped-window": (lambda: pywb.Truncated(WEAR, 5, 3), "lower|upper"),
    "point-window": (lambda: pywb.Truncated(WEAR, 3, 3), "lower|upper"),
    "window-before": (lambda: pywb.Truncated(WEAR, -5, -1), "lower|upper"),
    "window-after": (lambda: pywb.Truncated(pywb.Kies(1, 2, 0, 3), 4, 5), "lower|upper"),
    "window-in-a-gap": (lambda: pywb.Truncated(BATTERY["mixture-gap"].dist, 12, 19), "lower|upper"),
}


@pytest.mark.parametrize(("build", "message"), REFUSED.values(), ids=REFUSED.keys())
def test_a_bad_structure_is_refused(build, message):
    with pytest.raises((TypeError, ValueError), match=message):
        build()


@pytest.mark.parametrize("name", ["mixture", "mixture-supports", "mixture-rare"])
def test_membership_is_bayes_rule(name):
    case = BATTERY[name]
    parts, weights = case.arguments("oracle").values()
    rows = [Row(0.5, 0.5), Row(6, 6, 4), Row(900, 900), Row(7, inf), Row(-inf, 3), Row(4, 8)]
    rows += [Row(6, 6, entry=5, cutoff=9), Row(7, inf, cutoff=9)]

    def chance(life, row):
        if row.lower == row.upper:
            return life.pdf(row.lower)
        return life.sf(row.lower) - life.sf(min(row.upper, row.cutoff))

    joint = [[w * chance(part, row) for part, w in zip(parts, weights, strict=True)] for row in rows]
    want = np.array([[float(each / sum(row)) for each in row] for row in joint])
    assert_allclose(case.dist.membership(life_data(rows)), want, rtol=RTOL)
    assert_allclose(case.dist.membership([0.5, 6, 900]), want[:3], rtol=RTOL)


def test_the_atom_holds_the_lowest_quantiles():
    dist = pywb.ZeroInflated(WEAR, 0.15)
    assert_array_equal(dist.ppf([1e-300, 0.1, 0.1499]), 0)
    assert dist.loglik([0, 0]) == pytest.approx(2 * np.log(0.15), rel=RTOL)
    assert pywb.ZeroInflated(WEAR, 0).loglik([0, 5]) == -inf


def test_those_that_never_fail_hold_the_highest_quantiles():
    dist = pywb.LimitedFailure(WEAR, 0.3)
    assert_array_equal([*dist.ppf([0.3001, 0.9]), dist.isf(0.6999), dist.median(), dist.mean()], inf)
    assert dist.loglik(pywb.LifeData([1e200], [False])) == pytest.approx(np.log(0.7), rel=RTOL)
