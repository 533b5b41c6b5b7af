"""Properties of the whole battery, against integrals of each distribution's own functions over its ages."""

from itertools import pairwise

import numpy as np
import pytest
from oracles import quadrature
from oracles.battery import BATTERY, ORDINARY

import pywb

RTOL = 1e-11
HARD = (
    *("poly-timme", "exp-weibull-flat", "inverse-heavy", "kies-bathtub", "gen-weibull-bounded"),
    *("kollia-negative-bounded", "series-supports", "mixture-supports", "mixture-gap", "mixture-rare"),
    *("truncated-above", "nested-chain", "nested-mixture", "nested-over-atom", "nested-over-limit"),
)
CASES = ORDINARY | {name: BATTERY[name] for name in HARD}
every_case = pytest.mark.parametrize("case", CASES.values(), ids=CASES.keys())


def integral(log_function, case, start=-np.inf, end=np.inf):
    points = quadrature.knots(case)
    points = np.unique(np.clip(points, max(start, points[0]), min(end, points[-1])))
    return quadrature.integral(lambda t: (1, log_function(t)), pairwise(points)) if len(points) > 1 else 0


def ages(case):
    return case.dist.ppf(case.oracle.among_failures(np.array([1e-3, 0.3, 0.97])))


@every_case
def test_mean_residual_life(case):
    dist = case.dist
    for t in ages(case):
        if dist.mean() == np.inf:
            assert dist.mean_residual_life(t) == np.inf
        else:
            want = integral(dist.logsf, case, start=t) / dist.sf(t)
            assert dist.mean_residual_life(t) == pytest.approx(want, rel=RTOL, abs=0)


@every_case
def test_partial_mean(case):
    """E[T; T <= t] = t F(t) - the integral of F, whose terms set the size of the error."""
    dist = case.dist
    for t in ages(case):
        area = integral(dist.logcdf, case, end=t)
        assert dist.partial_moment(1, t) == pytest.approx(t * dist.cdf(t) - area, rel=RTOL, abs=RTOL * area)
        assert dist.partial_moment(0, t) == dist.cdf(t)


@every_case
def test_total_time_on_test(case):
    dist, shares = case.dist, [0.02, 0.5, 0.99]
    if case.oracle.start < 0 or dist.mean() == np.inf:
        with pytest.raises(ValueError, match="total time on test"):
            dist.ttt(shares)
        return
    areas = [integral(dist.logsf, case, end=t) + case.oracle.start for t in dist.ppf(shares)]
    assert dist.ttt(shares) == pytest.approx(np.array(areas) / dist.mean(), rel=RTOL, abs=1e-299)


@every_case
def test_mgf_below_zero(case):
    """E[exp(s T)] is the integral of -s exp(s t) F(t)."""
    dist = case.dist
    s = -0.5 / np.ptp(ages(case))
    if case.oracle.start == -np.inf and case.oracle.moment_orders[1] < np.inf:
        assert dist.mgf(s) == np.inf
        return
    end = min(case.oracle.end, ages(case)[-1] - 50 / s)
    want = -s * integral(lambda t: s * t + dist.logcdf(t), case, end=end) + np.exp(s * end) * dist.cdf(end)
    assert dist.mgf(s) == pytest.approx(want, rel=RTOL, abs=0)


@every_case
@pytest.mark.parametrize("order", [0.8, 1, 1.03])
def test_entropy(case, order):
    dist = case.dist
    if case.oracle.atom > 0 or case.oracle.ceiling < 1:
        with pytest.raises(ValueError, match="density"):
            dist.entropy(order)
        return

    def shannon(t):
        log_pdf = np.maximum(dist.logpdf(t), -1e4)
        return -np.sign(log_pdf), log_pdf + np.log(np.abs(log_pdf) + 1e-300)

    if order == 1:
        want = quadrature.integral(shannon, pairwise(quadrature.knots(case)))
    else:
        want = np.log(integral(lambda t: order * np.maximum(dist.logpdf(t), -1e4), case)) / (1 - order)
    assert dist.entropy(order) == pytest.approx(want, rel=RTOL, abs=RTOL)


@every_case
def test_stress_strength(case):
    """Against a smooth strength, it is the integral of the strength's density times the stress's F."""
    dist, (low, middle, high) = case.dist, ages(case)
    other = pywb.Gumbel(middle, (high - low) / 3)
    points = np.unique([*other.ppf([1e-200, 1e-20, 0.1, 0.9]), other.isf(1e-20)])
    points = np.unique(np.clip([*points, *quadrature.knots(case)], points[0], points[-1]))
    want = quadrature.integral(lambda t: (1, other.logpdf(t) + dist.logcdf(t)), pairwise(points))
    assert pywb.stress_strength(dist, other) == pytest.approx(want, rel=RTOL)
    assert pywb.stress_strength(other, dist) == pytest.approx(1 - want, rel=RTOL)
