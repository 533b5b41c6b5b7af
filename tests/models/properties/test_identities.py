"""At random parameters, the properties agree with one another, or are refused."""

import zlib
from contextlib import suppress

import numpy as np
import pytest
from oracles.battery import ORDINARY
from oracles.ranges import ends, range_of

import pywb

RTOL = 1e-11
FAMILIES = [name for name, case in ORDINARY.items() if not case.is_composition and name != "PolyWeibull"]
WRAPPERS = (
    lambda dist: dist,
    lambda dist: pywb.Exponentiated(dist, 1.5),
    lambda dist: pywb.Mixture([dist, pywb.Weibull(3, 2)], [0.7, 0.3]),
    lambda dist: pywb.Truncated(dist, *dist.ppf([0.1, 0.95])),
)


def draw(rng, family):
    def value(name):
        (low, _), (high, _) = ends(range_of(family, name))
        size = 10 ** rng.uniform(-0.3, 0.7)
        # Over the whole of a wide range, most lives would lie beyond floating point.
        return rng.uniform(low, high) if high < 100 else size * (1 if low == 0 else rng.choice([-1, 1]))

    values = {name: float(value(name)) for name in ORDINARY[family].parameters}
    if "lower" in values:
        values["lower"], values["upper"] = sorted([values["lower"], values["upper"]])
    return getattr(pywb, family)(**values)


def the_mean_splits_at_any_age(dist):
    mean, t = dist.mean(), dist.ppf([0.01, 0.5, 0.99])
    if np.isfinite(mean):
        before, after = dist.partial_moment(1, t), dist.sf(t) * (t + dist.mean_residual_life(t))
        assert before + after == pytest.approx(mean, rel=RTOL, abs=RTOL * np.abs(t).max()), dist


def entropy_falls_with_its_order(dist):
    low, shannon, near, high = (dist.entropy(order) for order in (0.7, 1, np.nextafter(1, 2), 2))
    assert low > shannon > high and near == pytest.approx(shannon, rel=RTOL, abs=RTOL), dist


def one_of_two_is_the_greater(dist):
    other = pywb.LogWeibull(dist.median(), 1)
    both = pywb.stress_strength(dist, other) + pywb.stress_strength(other, dist)
    assert both == pytest.approx(1, rel=RTOL), dist


def the_mgf_bounds_the_tails(dist):
    s, median = np.array([-0.3, 0.01]), dist.median()
    with np.errstate(over="ignore"):
        assert np.all(dist.mgf(s) >= np.exp(s * median) / 2), dist


def the_shape_holds_on_a_grid(dist):
    steps = np.diff(np.log(dist.hazard(dist.ppf(np.linspace(0.002, 0.998, 200)))))
    signs = np.sign(steps[np.abs(steps) > 1e-9])
    seen = "".join("+" if sign > 0 else "-" for sign in signs[np.diff(signs, prepend=0) != 0])
    runs = {"constant": "", "increasing": "+", "decreasing": "-", "bathtub": "-+", "unimodal": "+-"}
    assert seen in runs.get(dist.hazard_shape(), seen), dist


CHECKS = (
    the_mean_splits_at_any_age,
    entropy_falls_with_its_order,
    one_of_two_is_the_greater,
    the_mgf_bounds_the_tails,
    the_shape_holds_on_a_grid,
)


@pytest.mark.parametrize("family", FAMILIES)
def test_identities(family):
    rng, answered = np.random.default_rng(zlib.crc32(family.encode())), 0
    for wrap in WRAPPERS:
        dist = wrap(draw(rng, family))
        for check in CHECKS:
            with suppress(pywb.ConvergenceError):
                check(dist)
                answered += 1
    # Only the entropy of a spike away from 0 is likely to be refused.
    assert answered >= len(WRAPPERS) * (len(CHECKS) - 1)
