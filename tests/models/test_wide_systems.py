"""Systems of many parts, against the binomial distribution."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

import pywb


def log_at_most(most, chances):
    """The logarithm of the chance that no more than so many of some independent events happen."""
    states = [mpmath.mpf(1)]
    for happens, does_not in chances:
        states = [a * does_not + b * happens for a, b in zip([*states, 0], [0, *states], strict=True)][
            : most + 1
        ]
    return mpmath.log(sum(states))


@pytest.mark.parametrize("needed", [1, 2, 30, 60])
@pytest.mark.parametrize("age", [0.01, 40, 95, 3000])
def test_different_parts(needed, age):
    shapes, scales = np.linspace(0.7, 3, 60), np.linspace(130, 70, 60)
    system = pywb.KOutOfN(needed, list(map(pywb.Weibull, shapes, scales)))
    with mpmath.workdps(50):

        def chances(t):
            levels = [(t / scale) ** shape for shape, scale in zip(shapes, scales, strict=True)]
            return [(-mpmath.expm1(-h), mpmath.exp(-h)) for h in levels]

        tails = {
            "logsf": lambda t: log_at_most(60 - needed, chances(t)),
            "logcdf": lambda t: log_at_most(needed - 1, [pair[::-1] for pair in chances(t)]),
        }
        name = min(tails, key=lambda name: tails[name](mpmath.mpf(age)))
        tail, slope = tails[name](mpmath.mpf(age)), mpmath.diff(tails[name], age)
        expected = [float(tail), float(tail + mpmath.log(abs(slope)))]
    assert_allclose([getattr(system, name)(age), system.logpdf(age)], expected, rtol=1e-11)


@pytest.mark.parametrize(
    "part", [pywb.Weibull(2, 100), pywb.Normal(-3, 2), pywb.Weibull(1.5, 10, loc=4)], ids=repr
)
def test_like_parts_give_an_order_statistic(part):
    system, expected = pywb.KOutOfN(150, [part] * 400), part.order_statistic(251, 400)
    ages = np.r_[-np.inf, part.ppf([0, 1e-9, 0.3, 0.6, 0.9]), np.inf, np.nan]
    for name in ("logsf", "logcdf", "logpdf"):
        assert_allclose(getattr(system, name)(ages), getattr(expected, name)(ages), rtol=1e-9)
    assert system.ppf(0.1) == pytest.approx(expected.ppf(0.1), rel=1e-10)


def test_the_limits_are_stated():
    with pytest.raises(ValueError, match="2,001 parts, but it can have 2,000"):
        pywb.KOutOfN(3, [pywb.Exponential(1)] * 2001)
    with pytest.raises(ValueError, match="200,001 modes, but it can have 200,000"):
        pywb.PolyWeibull(np.ones(200_001), np.ones(200_001))
