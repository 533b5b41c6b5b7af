"""The fused likelihood kernel beside the exponentials that it cannot avoid."""

from collections.abc import Iterator

import numpy as np
from numpy.testing import assert_allclose

import pywb
from bench import reference
from bench.timing import best_times, duration

ROWS = 1_000_000
# The three modes of Aarset's devices: early failures, wear, and a sharp end of life.
SHAPE = np.array([0.524, 4.217, 98.15])
SCALE = np.array([122.4, 92.29, 85.09])
# NumPy's sums of a million terms of either sign are good to about this.
TOLERANCE = 1e-8


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    times = reference.sample(SHAPE, SCALE, ROWS)
    dist, data = pywb.PolyWeibull(shape=SHAPE, scale=SCALE), pywb.LifeData(times)

    loglik, score, information = dist.derivatives(data)
    assert_allclose(loglik, reference.loglik(times, SHAPE, SCALE), rtol=TOLERANCE)
    assert_allclose(score, reference.score(times, SHAPE, SCALE), rtol=TOLERANCE)
    assert_allclose(information, reference.information(times, SHAPE, SCALE), rtol=TOLERANCE)

    # np.exp at its best: nothing to allocate, and no result near underflow.
    exponents, out = np.linspace(-30, 2, ROWS), np.empty(ROWS)
    ours, theirs = best_times(
        lambda: dist.derivatives(data), lambda: [np.exp(exponents, out=out) for _ in SHAPE]
    )

    yield f"{'Likelihood, score and information':<36}{'pywb':>10}{'3 np.exp':>13}{'time ratio':>14}"
    name = f"three modes, {ROWS:,} rows"
    yield f"{name:<36}{duration(ours):>10}{duration(theirs):>13}{ours / theirs:>14.2f}"
