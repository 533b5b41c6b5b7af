"""Whatever takes data takes SciPy's CensoredData, and reads it as SciPy's docs define it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pywb

EXACT, RIGHT = [3.0, 5, 8, 13, 4, 21, 6], [9.0, 14]
ALL_KINDS = stats.CensoredData(
    EXACT, left=[2.0], right=RIGHT, interval=[[1, 4], [-np.inf, 7], [6, np.inf], [10, 10]]
)
CENSORED = stats.CensoredData(EXACT, right=RIGHT)
SAME = pywb.LifeData(EXACT + RIGHT, [1] * 7 + [0] * 2)
LIFE = pywb.Weibull(1.4, 9)
USES = {
    "fit": lambda data: pywb.fit(data, "weibull").loglik,
    "loglik": LIFE.loglik,
    "derivatives": lambda data: LIFE.derivatives(data)[2],
    "compare": lambda data: pywb.compare(data, ["weibull", "gamma"]).best.loglik,
    "fit_groups": lambda data: pywb.fit_groups(data, [0, 1] * 4 + [0], "exponential").loglik,
    "kaplan_meier": lambda data: pywb.nonparametric.kaplan_meier(data).sf(10),
    "nelson_aalen": lambda data: pywb.nonparametric.nelson_aalen(data).sf(10),
    "turnbull": lambda data: pywb.nonparametric.turnbull(data).sf(10),
    "ranks": lambda data: pywb.nonparametric.ranks(data).time,
    "ttt": lambda data: pywb.nonparametric.ttt(data).value,
}


@pytest.mark.parametrize("use", USES.values(), ids=USES.keys())
def test_it_is_the_same_as_life_data(use):
    assert_allclose(use(CENSORED), use(SAME), rtol=1e-14)


def test_every_kind_of_row_has_its_probability():
    d = stats.weibull_min(1.4, scale=9)
    want = d.logpdf([*EXACT, 10]).sum() + d.logcdf([2, 7]).sum() + d.logsf([*RIGHT, 6]).sum()
    assert LIFE.loglik(ALL_KINDS) == pytest.approx(want + np.log(d.cdf(4) - d.cdf(1)), rel=1e-13)


def test_the_product_limit_is_scipys():
    t = np.array([4.5, 10, 15])
    assert_allclose(pywb.nonparametric.kaplan_meier(CENSORED).sf(t), stats.ecdf(CENSORED).sf.evaluate(t))
