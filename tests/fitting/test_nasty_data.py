"""Valid but awkward data give an honest fit or `NoMaximumError`: never a crash, a hang or a silent NaN."""

import json

import numpy as np
import pytest

import pywb

TIMES = {
    "ordinary": lambda rng, n: rng.weibull(1.5, n),
    "few-values": lambda rng, n: rng.integers(1, 4, n).astype(float),
    "nearly-tied": lambda rng, n: 1 + rng.integers(0, 5, n) * 10.0 ** -rng.integers(6, 16),
    "every-magnitude": lambda rng, n: 10 ** rng.uniform(-300, 300, n),
    "tiny": lambda rng, n: rng.uniform(1, 100, n) * 1e-310,
    "huge": lambda rng, n: rng.uniform(1, 4, n) * 1e307,
    "outlier": lambda rng, n: np.r_[rng.uniform(1, 2, n - 1), 10.0 ** rng.choice([-40, 40])],
    "two-clusters": lambda rng, n: rng.choice([1, 1e6], n) * rng.normal(1, 1e-4, n),
}
REQUESTS = [
    {"model": "exponential"},
    {"model": "weibull"},
    {},
    {"modes": 3},
    {"modes": 2, "max_shape": 40},
    {"modes": 2, "fixed": {"shape[0]": 1}},
]


def awkward_columns(kind, seed):
    rng = np.random.default_rng(seed)
    n = rng.choice([2, 3, 5, 12, 30])
    time = TIMES[kind](rng, n)

    def some():
        return rng.random(n) < rng.choice([0, 0, 0.3, 0.9])

    lower = np.where(some(), time * rng.choice([0, 0.5, 1 - 1e-13], n), time)
    running = some()
    return {
        "lower": lower,
        "upper": np.where(running, np.inf, time),
        "count": np.where(some(), rng.choice([0, 2, 1000, 10**12], n), 1),
        "entry": np.where(some(), lower * rng.choice([0.1, 0.999], n), 0),
        "cutoff": np.where(some() & ~running, time * rng.choice([1.001, 3], n), np.inf),
    }


def assert_honest(fit, data):
    assert np.isfinite(fit.loglik)
    assert fit.dist.loglik(data) == pytest.approx(fit.loglik, rel=1e-6, abs=1e-6)
    errors = np.hstack(list(fit.se.values()))
    assert not (errors < 0).any()
    if np.isnan(errors).any() or np.isnan(fit.cov).any():
        assert fit.notes
    assert json.loads(json.dumps(fit.to_dict(), allow_nan=False))["status"] in str(fit)


@pytest.mark.parametrize("kind", TIMES)
def test_awkward_data(kind, fit_quietly):
    fitted = 0
    for seed in range(48):
        data = pywb.LifeData.from_intervals(**awkward_columns(kind, seed))
        request = REQUESTS[seed % len(REQUESTS)]
        try:
            fit = fit_quietly(data, **request)
        except pywb.NoMaximumError:
            continue
        assert_honest(fit, data)
        fitted += 1
    assert fitted >= 12
