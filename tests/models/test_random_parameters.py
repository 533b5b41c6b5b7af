"""Every family and composition, at random and extreme parameters, still behaves as a distribution."""

import zlib
from contextlib import suppress

import numpy as np
import pytest
from oracles.battery import FUNCTIONS_OF_TIME, ORDINARY
from oracles.ranges import ends, range_of

import pywb

pytestmark = pytest.mark.simd

DRAWS = 25
# The accuracy of the functions, and so the most by which they may seem to go the wrong way.
RTOL = 1e-12
# Powers of ten for the parameters that carry the unit of time, and for the others.
REACHES = {"wide": (150, 3), "extreme": (300, 300)}
WITH_A_UNIT = {"scale", "loc", "lower", "upper", "onset", "factor"}
MAGNITUDES = np.array([5e-324, *10.0 ** np.arange(-320, 301, 20), 1e-5, 0.1, 0.5, 2, 10, 1e5, 1.7e308])
PROBABILITIES = np.array([0, 5e-324, 1e-100, 1e-10, 0.01, 0.3, 0.6, 0.9, 1 - 1e-10, 1 - 2**-53, 1])
SCALAR_FAMILIES = [
    name for name, case in ORDINARY.items() if not case.is_composition and name != "PolyWeibull"
]
COMPOSITIONS = [name for name, case in ORDINARY.items() if case.is_composition]


def random_value(rng, interval, reach):
    closed = [end for end, allowed in ends(interval) if allowed]
    if closed and rng.random() < 0.2:
        return rng.choice(closed)
    (low, _), (high, _) = ends(interval)
    size = 10 ** (reach * rng.uniform(-1, 1) ** 3)
    if high < np.inf:
        return np.clip(
            low + (high - low) * size / (1 + size), np.nextafter(low, high), np.nextafter(high, low)
        )
    return size if low == 0 else size * rng.choice([-1, 1])


def random_distribution(rng, family, reaches, depth=0):
    def part():
        nested = depth == 0 and rng.random() < 0.3
        return random_distribution(
            rng, rng.choice(COMPOSITIONS if nested else SCALAR_FAMILIES), reaches, depth + 1
        )

    def argument(name):
        if name in ("base", "parts"):
            return part() if name == "base" else [part() for _ in range(count)]
        if name == "weights":
            weights = 10 ** rng.uniform(-reaches[1], 0, count)
            return weights / weights.sum()
        if name == "knots":
            return np.sort(10 ** (reaches[0] * rng.uniform(-1, 1, count - 1) ** 3))
        if family == "KOutOfN":
            return int(rng.integers(1, count + 1))
        return float(random_value(rng, range_of(family, name), reaches[name not in WITH_A_UNIT]))

    count = int(rng.integers(1, 4))
    arguments = {name: argument(name) for name in ORDINARY[family].parameters}
    if "lower" in arguments:
        arguments["lower"], arguments["upper"] = sorted([arguments["lower"], arguments["upper"]])
    try:
        return getattr(pywb, family)(**arguments)
    except ValueError:
        # A window may hold no failures, a base may reach below an atom at 0, and a piece may end too soon.
        if family not in ("Truncated", "ZeroInflated", "Piecewise"):
            raise
        return random_distribution(rng, family, reaches, depth)


def rises(values):
    with np.errstate(invalid="ignore", over="ignore"):
        slack = RTOL * np.abs(values[:-1]) + np.finfo(float).smallest_normal
        return np.all((values[1:] >= values[:-1]) | (values[1:] >= values[:-1] - slack))


def broken_rules(dist):
    quantiles, (start, end) = dist.ppf(PROBABILITIES), dist.support()
    times = np.unique([-np.inf, 0, np.inf, *MAGNITUDES, *-MAGNITUDES, *quantiles[~np.isnan(quantiles)]])
    values = {name: getattr(dist, name)(times) for name in FUNCTIONS_OF_TIME}
    for name, value in values.items():
        if np.isnan(value).any():
            yield f"{name}({times[np.isnan(value)][0]}) is NaN"
    inside = times[(times > start) & (times < end)]
    with np.errstate(over="ignore"):
        rules = {
            "cdf + sf is 1": np.all(np.abs(values["cdf"] + values["sf"] - 1) < 1e-15),
            "none is negative": all(
                not np.any(values[name] < 0) for name in ("pdf", "cdf", "sf", "hazard", "cumhazard")
            ),
            "logcdf is at most 0": values["logcdf"].max() <= 0,
            "cdf rises": rises(values["cdf"]),
            "ppf rises": rises(quantiles),
            "isf falls": rises(-dist.isf(PROBABILITIES)),
            "draws are in the support": all(start <= t <= end for t in dist.rvs(10, rng=0)),
        }
    yield from (f"not true that {rule}" for rule, holds in rules.items() if not holds)
    if len(inside) > 1:
        data = pywb.LifeData.from_intervals(
            inside[[0, len(inside) // 2 - 1, -1]], inside[[0, len(inside) // 2, -1]]
        )
        with suppress(pywb.ConvergenceError):
            if np.isnan(dist.loglik(data)):
                yield "loglik is NaN"


@pytest.mark.parametrize("reach", REACHES)
@pytest.mark.parametrize("family", SCALAR_FAMILIES + COMPOSITIONS)
def test_it_is_still_a_distribution(family, reach):
    rng = np.random.default_rng(zlib.crc32(f"{family} {reach}".encode()))
    drawn = [random_distribution(rng, family, REACHES[reach]) for _ in range(DRAWS)]
    faults = [f"{dist!r}: {rule}" for dist in drawn for rule in broken_rules(dist)]
    assert not faults, f"{len(faults)} faults, of which the shortest is {min(faults, key=len)}"
