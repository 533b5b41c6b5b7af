"""Seeded lifetimes, drawn with NumPy alone."""

import numpy as np

import pywb

BATHTUB = {"shape": [0.6, 6.0], "scale": [300.0, 100.0]}
SCHEMES = ("complete", "right", "inspected", "entry", "cutoff", "mixed")


def lives(shape, scale, n, seed):
    """The least of independent Weibull lives, one for each mode."""
    shape = np.atleast_1d(shape)
    return (np.asarray(scale) * np.random.default_rng(seed).weibull(shape, (n, len(shape)))).min(axis=1)


def observe(time, scheme, seed=0):
    """The columns of `LifeData.from_intervals` that a study of these lives would record."""
    rng, n = np.random.default_rng([seed, 1]), len(time)
    columns = {"lower": time.copy(), "upper": time.copy(), "count": np.ones(n)}
    columns |= {"entry": np.zeros(n), "cutoff": np.full(n, np.inf)}
    late = np.quantile(time, 0.9)
    treatment = rng.choice(SCHEMES[:-1], n) if scheme == "mixed" else np.full(n, scheme)

    end = late * rng.uniform(0.5, 2, n)
    running = (treatment == "right") & (time > end)
    columns["lower"][running], columns["upper"][running] = end[running], np.inf

    period, inspected = late / 12, treatment == "inspected"
    visits = np.floor(time[inspected] / period)
    columns["lower"][inspected], columns["upper"][inspected] = visits * period, (visits + 1) * period

    entry = late * rng.uniform(-0.3, 0.3, n).clip(0)
    columns["entry"] = np.where(treatment == "entry", entry, 0)
    columns["cutoff"] = np.where(treatment == "cutoff", late * rng.uniform(0.9, 2, n), np.inf)

    if scheme == "mixed":
        columns["count"] = rng.integers(1, 4, n).astype(float)
    seen = (columns["entry"] < time) & (time <= columns["cutoff"])
    return {name: column[seen] for name, column in columns.items()}


def study(scheme, *, n=200, seed=0, shape=BATHTUB["shape"], scale=BATHTUB["scale"]):
    return pywb.LifeData.from_intervals(**observe(lives(shape, scale, n, seed), scheme, seed))
