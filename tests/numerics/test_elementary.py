"""The vector exp, log, expm1 and log1p stay within 2 ulp everywhere."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracles.life import mp

from pywb._core import elementary

pytestmark = pytest.mark.simd
every_function = pytest.mark.parametrize("name", ["exp", "log", "expm1", "log1p"])

MAX_ULP = 2
TINY, NORMAL, HUGE = 5e-324, np.finfo(float).smallest_normal, np.finfo(float).max
LARGEST_EXPONENT = 709.782712893384
inf, nan = np.inf, np.nan


def neighbours(points):
    points = np.asarray(points, dtype=float)
    return np.concatenate([points, np.nextafter(points, 0), np.nextafter(points, inf)])


def arguments(name, n):
    """Random points in every regime, and the seams of the usual argument reductions."""
    rng = np.random.default_rng(1)
    small = np.exp2(rng.uniform(-60, 0, n)) * rng.choice([-1, 1], n)
    any_size = np.exp2(rng.uniform(-1074, 1023.99, n))
    subnormal = rng.integers(1, 2**52, n) * TINY
    powers = np.exp2(rng.integers(-1022, 1023, n // 8))
    if name in ("exp", "expm1"):
        seams = neighbours(np.log(2) / 2 * np.r_[-8:9, rng.integers(-2150, 2047, n // 8)])
        wide = [
            rng.uniform(*ends, n)
            for ends in [(-746, 709.78), (-746, -707), (708, 709.78), (-40, 40), (-2, 2)]
        ]
        return np.concatenate([*wide, small, subnormal, -any_size, seams, [LARGEST_EXPONENT, TINY, -TINY]])
    seams = neighbours(np.r_[powers, powers * np.sqrt(2), 0.5, 0.75, 1, 1.5, 2, np.sqrt(0.5), np.sqrt(2)])
    positive = np.concatenate([any_size, subnormal, rng.uniform(0.25, 4, n), 1 + small, seams, [TINY, HUGE]])
    if name == "log":
        return positive
    points = np.concatenate([positive, positive - 1, small, -subnormal])
    return points[points > -1]


def ulp(values):
    return np.ldexp(1.0, np.frexp(np.maximum(np.abs(values), NORMAL))[1] - 53)


@every_function
def test_error_against_mpmath(name):
    x = arguments(name, 120)
    x = x[x > -1e4]
    got, want = elementary(name, x), [getattr(mp, name)(mp.mpf(value)) for value in x]
    units = ulp(np.array(want, dtype=float))
    errors = np.array([float(abs(mp.mpf(g) - w) / u) for g, w, u in zip(got, want, units, strict=True)])
    assert errors.max() <= MAX_ULP, f"at {x[errors.argmax()]!r}"


@every_function
@pytest.mark.skipif(np.finfo(np.longdouble).nmant < 63, reason="long double is no wider than double")
def test_error_against_long_double(name):
    x = arguments(name, 40_000)
    with np.errstate(under="ignore"):
        want = getattr(np, name)(x.astype(np.longdouble))
        errors = np.abs(elementary(name, x) - want) / ulp(want.astype(float))
    assert errors.max() <= MAX_ULP, f"at {x[errors.argmax()]!r}"


SPECIAL = {
    "exp": [(0.0, 1.0), (-0.0, 1.0), (inf, inf), (-inf, 0.0), (709.79, inf), (HUGE, inf), (-HUGE, 0.0)],
    "expm1": [(0.0, 0.0), (-0.0, -0.0), (inf, inf), (-inf, -1.0), (709.79, inf), (HUGE, inf), (-HUGE, -1.0)],
    "log": [(1.0, 0.0), (0.0, -inf), (-0.0, -inf), (inf, inf), (-inf, nan), (-1.0, nan), (-TINY, nan)],
    "log1p": [(0.0, 0.0), (-0.0, -0.0), (-1.0, -inf), (inf, inf), (-inf, nan), (-1.0000000000000002, nan)],
}


@every_function
def test_special_values(name):
    x, want = np.array([*SPECIAL[name], (nan, nan), (-nan, nan)]).T
    got = elementary(name, x.copy())
    assert_array_equal(got, want)
    assert_array_equal(np.signbit(got[want == 0]), np.signbit(want[want == 0]))


@every_function
def test_every_length_and_alignment_gives_the_same_bits(name):
    x = np.random.default_rng(2).uniform(0.01, 30, 80)
    whole = elementary(name, x)
    for start in range(9):
        for length in range(70):
            assert_array_equal(elementary(name, x[start : start + length]), whole[start : start + length])


@every_function
@pytest.mark.parametrize("special", [nan, inf, -inf, 0.0, TINY, -800.0])
def test_a_special_value_leaves_other_lanes_alone(name, special):
    x = np.linspace(0.1, 5, 19)
    plain, alone = elementary(name, x), elementary(name, np.array([special]))
    for lane in np.eye(len(x), dtype=bool):
        assert_array_equal(elementary(name, np.where(lane, special, x)), np.where(lane, alone, plain))
