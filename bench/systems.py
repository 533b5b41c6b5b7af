"""Limits on a system of fitted parts, beside RePyability's, and their time as the diagram grows."""

from collections.abc import Iterator

import numpy as np
import surpyval
from numpy.testing import assert_allclose
from repyability import NonRepairableRBD

import pywb
from bench.page import header, ratio, row
from bench.timing import best_time, best_times, duration

TRUTHS = {"a": (1.5, 3000), "b": (3, 900), "c": (0.9, 20_000), "d": (2, 800), "e": (2, 1000)}
EDGES = [("in", "a"), ("a", "b"), ("b", "c"), ("c", "d"), ("c", "e"), ("d", "out"), ("e", "out")]


def _in_pairs(count, rng):
    parts = {f"p{k}": pywb.fit(1e4 * rng.weibull(2, 30), "weibull") for k in range(count)}
    names = list(parts)
    text = " and ".join(f"({' or '.join(names[k : k + 2])})" for k in range(0, count, 2))

    def job():
        system = pywb.System(text, parts)
        return system.reliability(1000, method="wald"), system.quantile(0.1, method="wald")

    return job


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    rng = np.random.default_rng(1)
    lives = {name: scale * rng.weibull(shape, 20) for name, (shape, scale) in TRUTHS.items()}
    ours = pywb.System(
        "a and b and c and (d or e)", {name: pywb.fit(t, "weibull") for name, t in lives.items()}
    )
    theirs = NonRepairableRBD(EDGES, {name: surpyval.Weibull.fit(t) for name, t in lives.items()})
    assert_allclose(theirs.sf(200), ours.dist.sf(200), rtol=1e-4)
    yield header("job", "pywb", "RePyability, 1,000 draws", "ratio")
    for name, *jobs in [
        (
            "limits on the reliability of 5 parts",
            lambda: ours.reliability(200),
            lambda: theirs.sf_uncertainty(200, seed=1),
        ),
        (
            "limits on their B10 life",
            lambda: ours.quantile(0.1),
            lambda: theirs.bx_life_uncertainty(10, seed=1),
        ),
    ]:
        own, peer = best_times(*jobs)
        yield row(name, duration(own), duration(peer), ratio(peer / own))
    for count in (5, 500):
        yield row(
            f"both by Wald, from the text, {count} parts", duration(best_time(_in_pairs(count, rng))), "", ""
        )
