import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb
from pywb import growth

# Freels (2013): the life at 180 C.
AT_USE = pywb.Weibull(6, 4.055e-3 * np.exp(6640.1 / 453.15))
MODES = pywb.PolyWeibull([0.7, 3, 9], [900, 300, 200])
AGES = np.array([5.0, 90, 260])


@pytest.mark.parametrize(
    ("share", "scale", "median", "gain"),
    [
        (0.85, 12855.95, 12094.14, 143.28),
        (0.70, 11453.35, 10774.65, 90.93),
        (0.55, 10704.93, 10070.59, 60.31),
    ],
)
def test_published_projections(share, scale, median, gain):
    after = growth.project(AT_USE, share)
    close(
        [after.scale, after.median(), growth.arrhenius_gain(share, 6, 180)], [scale, median, gain], rtol=1e-4
    )


@pytest.mark.parametrize(
    "life",
    [
        pywb.Weibull(2, 99, 3),
        pywb.Exponential(80),
        MODES,
        pywb.Lognormal(4, 1),
        pywb.ProportionalHazards(pywb.Gamma(2, 50), 3),
        pywb.Series([pywb.Gamma(2, 50), MODES]),
        pywb.PolyWeibull([1e-4, 2, 3], [1e300, 50, 60]),
    ],
    ids=repr,
)
def test_fixes_multiply_the_hazard(life):
    close(growth.project(life, [0.5, 0.7, 0, 0]).hazard(AGES), 0.15 * life.hazard(AGES), rtol=1e-10)
    needed = growth.required_effectiveness(life, 400, 0.1)
    close(growth.project(life, needed).cdf(400), 0.1, rtol=1e-9)
    assert growth.required_effectiveness(life, 1e-3, 0.9) == 0


def test_single_modes():
    hazards = [pywb.Weibull(*mode).cumhazard(AGES) for mode in zip(MODES.shape, MODES.scale, strict=True)]
    close(growth.project(MODES, {0: 0.5, (0, 2): [0.2, 0.5]}).cumhazard(AGES), np.dot([0.2, 1, 0.4], hazards))
    close(growth.project(MODES, {2: growth.required_effectiveness(MODES, 190, mode=2)}).median(), 190)
    with pytest.raises(ValueError, match="other modes alone"):
        growth.required_effectiveness(MODES, 400, mode=2)


@pytest.mark.parametrize("method", ["wald", "profile"])
def test_confidence_for_an_exponential_has_a_closed_form(method):
    fit = pywb.fit(pywb.datasets.load("device_g"), "exponential")
    # The logarithm of the estimate over the scale that just meets the target.
    x = np.log(fit.dist.median() / 0.3 / 400)
    z = np.sqrt(22) * x if method == "wald" else np.sqrt(2 * 22 * (np.exp(x) - 1 - x))
    verdict = growth.assess(fit, 0.7, 400, method=method)
    close(verdict.confidence, stats.norm.cdf(z), rtol=1e-6)
    assert verdict.met == (verdict.confidence >= 0.95)


def lives():
    rng = np.random.default_rng(5)
    volts = np.repeat([4.0, 8], 40)
    draws = np.array([400 * rng.weibull(1, 80), 900 / volts * rng.weibull(3, 80)])
    data = pywb.LifeData(
        draws.min(axis=0), mode=np.array(["dust", "wear"])[draws.argmin(axis=0)], covariates={"v": volts}
    )
    yield pywb.fit(data, "competing-risks"), "wear", 170
    yield pywb.accelerated.fit(data, {"v": "power"}, "competing-risks").at(v=6), "wear", 150
    yield pywb.accelerated.fit(data, {"v": "power"}, "lognormal").at(v=3), None, 400
    yield pywb.fit(data, "gamma"), None, 400


@pytest.mark.parametrize("method", ["wald", "profile"])
@pytest.mark.parametrize(("life", "mode", "target"), list(lives()))
def test_the_effectiveness_required_gives_the_confidence_asked(life, mode, target, method):
    needed = growth.required_effectiveness(life, target, mode=mode, level=0.8, method=method)
    assert needed > growth.required_effectiveness(life, target, mode=mode)
    verdict = growth.assess(life, {mode: needed} if mode else needed, target, level=0.8, method=method)
    close([verdict.confidence, verdict.life.lower], [0.8, target], rtol=1e-5)
    assert verdict.met
    as_it_is = growth.assess(life, 0, target, method=method)
    close(as_it_is.life.lower, life.quantile(0.5, method=method, side="lower").lower, rtol=1e-6)
    assert as_it_is.confidence < 0.5


def test_one_fix_to_all_modes_moves_the_limits_of_reliability():
    life, _, _ = next(lives())
    lower = growth.assess(life, 0.6, 100, 0.3).life.lower
    close(life.reliability(lower, method="profile", side="lower").lower ** 0.4, 0.7, rtol=1e-5)


def test_small_formulas():
    close(growth.system_effectiveness([0.8, 0.2], [3, 1]), 0.65)
    close(growth.discount([-5, 0, 25, 50, 100, 200], 0, 100), [1, 1, 1 - 1 / (1 + np.exp(2.5)), 0.5, 0, 0])
    close(growth.discount(-25, 0, -100, steepness=4), 1 - 1 / (1 + np.e))
    close(growth.corcoran(50, [5, 10], [0.6, 0]), 0.7 + 0.06)
    close(growth.arrhenius_gain(0.5, 2, 400, temperature="kelvin"), 200 * np.log(2))


@pytest.mark.parametrize("bad", [1, -0.1, 70, np.nan])
@pytest.mark.parametrize(
    "use",
    [
        lambda bad: growth.project(AT_USE, bad),
        lambda bad: growth.project(MODES, {1: [0.5, bad]}),
        lambda bad: growth.system_effectiveness([0.5, bad]),
        lambda bad: growth.arrhenius_gain(bad, 2, 20),
        lambda bad: growth.corcoran(9, [1], [bad]),
    ],
)
def test_an_effectiveness_out_of_range(use, bad):
    with pytest.raises(ValueError, match=r"effectiveness.* must be in \[0, 1\)"):
        use(bad)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: growth.project(MODES, [0.5, 0.5, 0]), "a fix to each or fixes in turn"),
        (lambda: growth.project(MODES, {3: 0.5}), "numbered from 0 to 2"),
        (lambda: growth.assess(MODES, 0.5, 10), "no uncertainty"),
        (lambda: growth.required_effectiveness(MODES, 10, 50), "quantile is 50"),
        (lambda: growth.required_effectiveness(MODES, 1e9), "no effectiveness below 1"),
        (lambda: growth.corcoran(3, [2, 2], [0.5, 0.5]), "only 3 trials"),
    ],
)
def test_other_refusals(ask, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ask()
