"""A large Weibull fit starts from a few of its rows, and must end at the maximum for all of them."""

import numpy as np
import pytest
from scipy import optimize

import pywb


@pytest.mark.parametrize("layout", ["random", "sorted", "outlier", "few failures"])
def test_large_fit_solves_the_profile_equation(layout):
    rng = np.random.default_rng(1)
    life = 100 * rng.weibull(1.7, 150_001)
    stop = rng.uniform(0, 1 if layout == "few failures" else 300, life.size)
    if layout == "sorted":
        life.sort()
    if layout == "outlier":
        life[0], stop[0] = np.inf, 1e200
    time, failed = np.minimum(life, stop), life < stop
    x = np.log(time / time.max())

    def score(shape):
        return 1 / shape + x[failed].mean() - np.average(x, weights=np.exp(shape * x))

    shape = optimize.brentq(score, 1e-3, 10, xtol=1e-16)
    one, two = (pywb.fit(pywb.LifeData(time, failed), "weibull", workers=n) for n in (1, 2))
    assert one.params["shape"] == pytest.approx(shape, rel=1e-11)
    assert (one.params, one.se, one.loglik) == (two.params, two.se, two.loglik)
