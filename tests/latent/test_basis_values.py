"""Basis values, against tolerance factors, SciPy's diagnostics and simulated pivots."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb

BATCH = np.repeat(np.arange(3), 6)


def factor(n, share):
    return stats.nct.ppf(0.95, n - 1, stats.norm.ppf(share) * np.sqrt(n)) / np.sqrt(n)


def test_one_batch_has_the_usual_tolerance_limit():
    x = np.random.default_rng(1).normal(100, 4, 25)
    found = pywb.allowables(x, model="normal")
    exact = [x.mean() - factor(25, share) * x.std(ddof=1) for share in (0.99, 0.9)]
    close([found.a_basis, found.b_basis], exact, rtol=1e-5)
    close([found.handbook_a, found.handbook_b], exact, rtol=1e-5)
    assert pywb.allowables(x, batch=np.arange(25), model="normal").b_basis == found.b_basis


def test_batches_that_differ():
    rng = np.random.default_rng(2)
    x = 100 + np.array([-6, 1, 5])[BATCH] + rng.normal(0, 2, 18)
    found, means = pywb.allowables(x, batch=BATCH, model="normal"), x.reshape(3, 6).mean(1)
    between, within = 6 * ((means - x.mean()) ** 2).sum(), ((x - means[BATCH]) ** 2).sum()
    u, v = between / rng.chisquare(2, 10**6), within / rng.chisquare(15, 10**6)
    pivots = (
        x.mean() - rng.normal(size=10**6) * np.sqrt(u / 18) - stats.norm.ppf(0.9) * np.sqrt((u + 5 * v) / 6)
    )
    close(x.mean() - found.b_basis, x.mean() - np.quantile(pivots, 0.05), rtol=0.02)
    # The ANOVA method of CMH-17, which is Vangel's.
    ratio, spread = between / 2 / (within / 15), np.sqrt(between / 12 + 5 / 6 * within / 15)
    k0, k1 = factor(18, 0.9), factor(3, 0.9)
    k = (k0 - k1 / np.sqrt(6) + (k1 - k0) * np.sqrt(ratio / (ratio + 5))) / (1 - 1 / np.sqrt(6))
    close(found.handbook_b, x.mean() - k * spread, rtol=1e-5)
    assert "ANOVA" in str(found)


def test_an_outlier_is_named_and_kept_and_conditions_stay_apart():
    x = np.random.default_rng(3).normal(100, 2, 36)
    x[4] = 81.5
    found = pywb.allowables(x, batch=np.tile(BATCH, 2), condition=np.repeat(["dry", "wet"], 18))
    assert list(found.outliers) == [4] and "81.5" in str(found)
    assert found.b_basis[1] == pywb.allowables(x[18:], batch=BATCH).b_basis > found.b_basis[0]


def test_censored_or_constant_strengths_are_refused():
    with pytest.raises(pywb.DataError):
        pywb.allowables(pywb.LifeData([5, 6, 7, 8], [1, 1, 1, 0]))
    with pytest.raises(pywb.NoMaximumError, match="not all the same"):
        pywb.allowables([5, 5, 5, 5])
