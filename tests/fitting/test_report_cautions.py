"""What a report says about figures that the data do not support."""

import numpy as np
import pytest

import pywb


def test_a_life_far_beyond_the_data_is_named():
    def report(survivors):
        data = pywb.LifeData([20, 60, 90, 100], [True, True, True, False], count=[1, 1, 1, survivors])
        return str(pywb.fit(data, "exponential"))

    # The mean is the total time over 3. The median is 0.69 of that, and the B10 life 0.105.
    assert "far beyond" not in report(7)
    assert "the mean life lies far beyond the oldest unit, whose age is 100." in report(8)
    assert "the B50 life and the mean life lie far" in report(30)
    assert "the B10 life, the B50 life and the mean life lie far" in report(1000)


def test_causes_that_the_fit_ignores_are_pointed_out():
    def report(mode, model="weibull"):
        return str(pywb.fit(pywb.LifeData([3, 4, 6, 8, 9, 12], [1, 1, 1, 1, 1, 0], mode=mode), model))

    assert "this fit ignores" in report(["a", "b", "a", "b", "", ""])
    assert "this fit ignores" not in report(["a", "b", "a", "b", "", ""], "competing-risks")
    assert "this fit ignores" not in report(["a", "a ", "a", "a", "", "running"])


def test_the_report_shows_calibrated_limits():
    fit = pywb.fit(pywb.datasets.load("device_g"), "weibull")
    rows = {line.split("  ")[0]: line.split() for line in str(fit).splitlines()}
    lives = fit.quantile([0.1, 0.5], method="calibrated")
    shown = [rows[name][-2:] for name in ("B10 life", "B50 life (median)", "shape (beta)")]
    wanted = [*zip(lives.lower, lives.upper, strict=True), fit.ci(method="calibrated")["shape"]]
    np.testing.assert_allclose(np.array(shown, float), wanted, rtol=1e-3)


@pytest.mark.parametrize("units", [300, 30_000])
@pytest.mark.parametrize(
    ("truth", "end", "named"),
    [
        (pywb.Lognormal(3, 1), np.inf, '"lognormal"'),
        (pywb.LimitedFailure(pywb.Weibull(1.5, 10), 0.2), 100, '"limited-failure-weibull"'),
        (pywb.PolyWeibull([0.6, 6], [200, 100]), np.inf, '"poly-weibull"'),
    ],
)
def test_a_better_family_is_named(truth, end, named, units):
    lives = truth.rvs(units, rng=1)
    fit = pywb.fit(pywb.LifeData(np.minimum(lives, end), lives <= end), "weibull")
    assert named in fit.doubts()[0] and f"Caution: {fit.doubts()[0]}" in str(fit)


def test_a_misfit_that_no_rival_mends_is_still_named():
    lives = pywb.Mixture([pywb.Weibull(9, 30), pywb.Weibull(9, 100)], [0.5, 0.5]).rvs(200, rng=1)
    causes = ["a", "b"] * 100
    assert "depart clearly" in pywb.fit(pywb.LifeData(lives, mode=causes), "competing-risks").doubts()[0]


@pytest.mark.parametrize("units", [10, 100, 20_000])
def test_a_true_model_is_seldom_doubted(units):
    rng, doubted = np.random.default_rng(5), 0
    for _ in range(100):
        lives = pywb.Weibull(2, 100).rvs(units, rng)
        doubted += bool(pywb.fit(pywb.LifeData(np.minimum(lives, 150), lives <= 150), "weibull").doubts())
    assert doubted <= 5


def test_a_weak_tenth_is_doubted_far_more_often_than_a_plain_sample():
    rng = np.random.default_rng(1)

    def doubted(weak_scale):
        samples = rng.weibull(2, (300, 50)) * np.r_[[100] * 45, [weak_scale] * 5]
        return np.mean([bool(pywb.fit(lives, "weibull").doubts()) for lives in samples])

    assert doubted(100) < 0.06 and doubted(5) > 0.7


def test_rounding_is_named_once_it_moves_the_fit():
    lives = pywb.Weibull(2, 6).rvs(2000, rng=1)
    assert "multiples of 0.5" in pywb.fit(np.ceil(2 * lives) / 2, "weibull").doubts()[0]
    assert not pywb.fit(np.ceil(100 * lives) / 100, "weibull").doubts()


def test_a_regression_has_doubts():
    load, rng = np.repeat([1.0, 2, 3], 100), np.random.default_rng(1)

    def doubts(lives):
        return " ".join(pywb.regress(pywb.LifeData(lives, covariates={"load": load}), ["load"]).doubts())

    assert doubts(rng.weibull(2, 300) / np.exp(load)) == ""
    assert '"lognormal" fits these data clearly better' in doubts(rng.lognormal(-load, 0.5))
    assert "do not fit the assumed form" in doubts(rng.weibull(2, 300) * np.where(load == 2, 3, 1))
    assert "do not fit one shape" in doubts(rng.weibull(load**2))
