"""The short cuts for one Weibull give what the general methods do."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb

pytestmark = pytest.mark.filterwarnings("ignore::pywb.FitWarning")


def field_data(seed):
    rng = np.random.default_rng(seed)
    age = rng.integers(30, 1500, int(rng.lognormal(4.5, 0.8)) + 30)
    life = np.ceil(2500 * rng.weibull(rng.uniform(0.7, 2.5), len(age)))
    life[:3] = age[:3] // 2
    return np.minimum(age, life), life <= age


@pytest.mark.parametrize("seed", range(12))
def test_calibrated_limits(seed):
    """A cutoff that no unit could reach changes nothing, but rules out the short cut."""
    ages, failed = field_data(seed)
    quick, general = (
        pywb.fit(pywb.LifeData(ages, failed, cutoff=end), "weibull")
        for end in (None, np.full(len(ages), 1e250))
    )
    found = [
        [fit.quantile([0.01, 0.1], 0.9, "calibrated"), fit.reliability([200, 1200], 0.99, "calibrated")]
        for fit in (quick, general)
    ]
    close(*([(one.lower, one.upper) for one in own] for own in found), rtol=1e-3)


@pytest.mark.parametrize(("seed", "ahead"), [(1, 30), (2, 365), (3, 365), (4, 4000)])
def test_a_forecast_against_simulation(seed, ahead):
    ages, failed = field_data(seed)
    rng, r, running = np.random.default_rng(0), failed.sum(), ages[~failed] / 1500
    date, shapes = 1 - r / len(ages), np.geomspace(0.05, 12, 3000)
    exposure = ((ages[:, None] / 1500) ** shapes).sum(0)
    density = (
        (r - 1 + date) * np.log(shapes) + shapes * np.log(ages[failed] / 1500).sum() - r * np.log(exposure)
    )
    picked = rng.choice(3000, 40_000, p=(weights := np.exp(density - density.max())) / weights.sum())
    level, shape = (
        stats.gamma.rvs(r + date / 2, size=40_000, random_state=rng) / exposure[picked],
        shapes[picked][:, None],
    )
    chances = -np.expm1(level[:, None] * (running**shape - (running + ahead / 1500) ** shape))
    counts = (rng.random(chances.shape) < chances).sum(1)
    found = pywb.forecast(pywb.fit(pywb.LifeData(ages, failed), "weibull"), [ahead])
    assert np.mean(counts > found.upper[0]) < 0.028 and np.mean(counts >= found.upper[0]) > 0.022
    assert np.mean(counts <= found.lower[0]) < 0.028 or found.lower[0] == 0
    assert np.mean(counts <= found.lower[0] + 1) > 0.022
