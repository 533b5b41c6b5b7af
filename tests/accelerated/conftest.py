import numpy as np
import pytest

import pywb


@pytest.fixture(scope="session")
def fluid():
    return pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"})


@pytest.fixture(scope="session")
def two_causes():
    """Wear depends on the temperature, and surges on the voltage."""

    def make(masked=False, n=120):
        rng = np.random.default_rng(3)
        temp, volts = rng.choice([80.0, 110, 140], n), rng.choice([5.0, 10], n)
        wear = np.exp(-6 + 4200 / (temp + 273.15)) * rng.weibull(3, n)
        surge = np.exp(8 - 1.3 * np.log(volts)) * rng.weibull(0.9, n)
        lower = np.minimum(np.minimum(wear, surge), 260)
        upper = np.where(lower < 260, lower, np.inf)
        mode = np.where(lower == 260, "", np.where(wear < surge, "wear", "surge")).astype(object)
        if masked:
            mode[::7] = ""
            lower[1::11] *= np.where(upper[1::11] < np.inf, 0.7, 1)
        return pywb.LifeData.from_intervals(
            lower, upper, mode=mode, covariates={"temp": temp, "volts": volts}
        )

    return make
