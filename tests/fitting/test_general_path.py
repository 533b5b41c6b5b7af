"""The hand-derived kernel and the recorded formula share no arithmetic, so each checks the other."""

import numpy as np
import pytest

import pywb
from pywb import _core


def rows_of_every_kind(dist, rng, n):
    t = dist.rvs(n, rng=rng)
    kind = rng.integers(4, size=n)
    lower = np.select([kind == 2, kind == 3], [0, t * rng.uniform(0.5, 0.95, n)], t)
    upper = np.where(kind == 1, np.inf, t)
    entry = np.where(rng.random(n) < 0.3, lower * rng.uniform(0.1, 0.9, n), 0)
    cutoff = np.where(rng.random(n) < 0.3, t * rng.uniform(1.1, 3, n), np.inf)
    return pywb.LifeData.from_intervals(lower, upper, count=rng.integers(1, 5, n), entry=entry, cutoff=cutoff)


@pytest.mark.simd
@pytest.mark.parametrize("modes", [1, 2, 3, 4, 5, 6])
@pytest.mark.parametrize("rows", [1, 37, 9000])
def test_the_fused_kernel_agrees_with_the_general_path(modes, rows):
    rng = np.random.default_rng([modes, rows])
    dist = pywb.PolyWeibull(np.exp(rng.uniform(-1, 4.5, modes)), rng.uniform(80, 130, modes))
    data = rows_of_every_kind(dist, rng, rows)
    loglik, score, information = dist.derivatives(data)
    general = _core.general_derivatives(dist._model, data._rows)

    # In these units every entry is a sum of terms of order 1.
    unit = np.concatenate([dist.shape, dist.scale / dist.shape])
    close = {"rtol": 1e-10, "atol": 1e-11 * data.n}
    np.testing.assert_allclose(general[0], loglik, **close)
    np.testing.assert_allclose(general[1] * unit, score * unit, **close)
    np.testing.assert_allclose(general[2] * np.outer(unit, unit), information * np.outer(unit, unit), **close)
