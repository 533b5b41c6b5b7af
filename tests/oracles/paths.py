"""Paths of degradation, written out in the parameters that a fit shows, and samples of them."""

import numpy as np

import pywb

AGES = np.linspace(0, 2.4, 7)


def _log_crack(t, exponent, log_rate, *_):
    left = 1 - (exponent - 1) * np.exp(log_rate) * t
    return -np.log(np.maximum(left, 1e-100)) / (exponent - 1)


CURVES = {
    "power": lambda t, start, log_change, power, last: start + np.exp(log_change) * (t / last) ** power,
    "asymptotic": lambda t, log_limit, log_rate, *_: -np.exp(log_limit) * np.expm1(-np.exp(log_rate) * t),
    "paris": _log_crack,
}
THRESHOLDS = {"power": 6, "asymptotic": 3, "paris": 2.5}


def simulated(model, units, rng):
    def normal(mean, sd, columns=1):
        return rng.normal(mean, sd, (units, columns))

    if model == "fatigue":
        stress = np.resize([225.0, 240, 270, 320, 400], units)
        excess = np.maximum(stress - rng.lognormal(5.4, 0.05, units), 1e-9)
        lives = np.exp(20 - 2 * np.log(excess) + rng.normal(0, 0.3, units))
        return pywb.LifeData(np.minimum(lives, 1e7), lives < 1e7, covariates={"stress": stress})
    value = {
        "linear": lambda: normal(0, 0.2) + normal(2, 0.4) * AGES + normal(0, 0.2, 7),
        "power": lambda: CURVES[model](AGES, normal(0, 0.3), normal(1.4, 0.2), 0.6, 2.4) + normal(0, 0.15, 7),
        "asymptotic": lambda: CURVES[model](AGES, normal(1.5, 0.15), normal(0, 0.3)) + normal(0, 0.12, 7),
        "paris": lambda: np.exp(
            _log_crack(AGES, normal(1.4, 0.45), normal(-1.6, 0.1)) + normal(0, 0.018, 7) * (AGES > 0)
        ),
        "wiener": lambda: np.cumsum(normal(0.8, 0.3, 7) * (AGES > 0), axis=1),
        "gamma": lambda: np.cumsum(rng.gamma(4, 0.2, (units, 7)) * (AGES > 0), axis=1),
    }[model]()
    return pywb.degradation.Paths(np.repeat(np.arange(units), 7), np.tile(AGES, units), value.ravel())
