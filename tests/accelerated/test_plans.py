import numpy as np
import pytest
from numpy.testing import assert_allclose as close

import pywb

GUESS = {"shape": 2, "intercept": 9, "coefficient": -2}


def test_the_closed_forms():
    """With xi = 2, two thirds go to the low level, and the variance is 9 sigma^2 / n."""
    plans = pywb.accelerated.plan(30, "power", use=1, low=2, high=4, **GUESS)
    assert plans.units.tolist() == [[20, 0, 10], [15, 0, 15], [10, 10, 10]]
    close([plans.share, plans.levels[1]], [2 / 3, 8**0.5])
    close(plans.variance, np.array([9, 10, 14.5]) * np.pi**2 / 24 / 30)


@pytest.mark.parametrize("law", ["arrhenius", "eyring", "power", "linear"])
def test_variances_and_times_by_simulation(law):
    from oracles.stress import log_scale

    guess = {**GUESS, "coefficient": 3000 if law in ("arrhenius", "eyring") else -0.02}
    plans, rng = pywb.accelerated.plan(17, law, use=40, low=80, high=150, **guess), np.random.default_rng(1)
    close(plans.simulate(40_000, rng), plans.variance, rtol=0.04)
    assert plans.variance[0] <= plans.variance[1] < plans.variance[2]
    scales = np.exp(log_scale({"intercept": 9, "s": guess["coefficient"]}, {"s": law}, {"s": plans.levels}))
    for units, total, duration in zip(plans.units, plans.time_on_test, plans.duration, strict=True):
        lives = np.repeat(scales, units) * rng.weibull(2, (20_000, 17))
        close([total, duration], [lives.sum(axis=1).mean(), lives.max(axis=1).mean()], rtol=0.01)


def test_cold_can_be_the_stress():
    assert pywb.accelerated.plan(30, "linear", use=0, low=-1, high=-2, **GUESS).units[0].tolist() == [
        20,
        0,
        10,
    ]


@pytest.mark.parametrize(
    ("units", "low", "words"), [(2, 2, "at least 3"), (9, 5, "low must lie between"), (9, -1, "low is -1")]
)
def test_refusals(units, low, words):
    with pytest.raises(ValueError, match=words):
        pywb.accelerated.plan(units, "power", use=1, low=low, high=4, **GUESS)
