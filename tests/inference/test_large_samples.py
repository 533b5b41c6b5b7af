"""The test of fit of very many rows, whose simulated samples are smaller."""

import numpy as np
import pytest

import pywb


@pytest.mark.parametrize("end", [np.inf, 1.0])
def test_smaller_samples_give_the_same_p_values(end):
    lives = np.random.default_rng(5).weibull(2, 30_000)
    data = pywb.LifeData(np.minimum(lives, end), lives < end)
    fit = pywb.fit(data, "weibull")
    tests = fit.gof(1, replicates=400)
    assert "statistics are those of all the data" in tests.notes[0]
    # The same statistics from samples of the full size, drawn here.
    samples = (fit.dist.rvs(30_000, rng=seed) for seed in range(100))
    null = [
        pywb.fit(pywb.LifeData(np.minimum(x, end), x < end), "weibull").gof(1, replicates=1) for x in samples
    ]
    for name in ("ks", "ad", "cvm"):
        share = np.mean([getattr(one, name).statistic >= getattr(tests, name).statistic for one in null])
        assert abs(getattr(tests, name).pvalue - share) < 0.17  # Three standard errors, at the worst.


def test_few_failures_keep_every_row():
    lives = np.random.default_rng(5).weibull(2, 30_000)
    assert (
        pywb.fit(pywb.LifeData(np.minimum(lives, 0.1), lives < 0.1), "weibull").gof(1, replicates=9).notes
        == []
    )
