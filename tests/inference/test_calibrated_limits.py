"""Calibrated limits where no exact method exists: the corrected profile, and the average over modes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, optimize, special, stats

import pywb

CALIBRATED = {"method": "calibrated"}
BATHTUB = pywb.PolyWeibull([0.7, 5], [1000, 100])
pytestmark = pytest.mark.filterwarnings("ignore::pywb.FitWarning")


def stopped(lives, end, **columns):
    return pywb.LifeData(np.minimum(lives, end), lives <= end, **columns)


def test_skovgaard_root_by_quadrature():
    """In the coordinates (log B10, log shape), for a test that stopped at an age."""
    lives, end = pywb.Weibull(2, 100).rvs(15, rng=3), 70
    y, failed = np.log(np.minimum(lives, end)), lives <= end
    fit = pywb.fit(stopped(lives, end), "weibull")
    limit = np.log(fit.quantile(0.1, **CALIBRATED).lower)

    def terms(theta, y, failed):
        """The log-likelihood of each row, and its score."""
        rise = np.exp(theta[1]) * (y - theta[0])
        h = -np.log(0.9) * np.exp(rise)
        return np.array(
            [
                failed * (theta[1] + np.log(h)) - h,
                (h - failed) * np.exp(theta[1]),
                failed + (failed - h) * rise,
            ]
        )

    def information(theta):
        return [
            (terms(theta - d, y, failed) - terms(theta + d, y, failed))[1:].sum(1) / 2e-5
            for d in 1e-5 * np.eye(2)
        ]

    best = np.log([fit.dist.ppf(0.1), fit.params["shape"]])
    held = np.array([limit, optimize.brentq(lambda s: terms([limit, s], y, failed)[2].sum(), -3, 3)])

    def products(y, failed):
        here, there = terms(best, y, failed), terms(held, y, failed)
        return np.outer(here[1:], [here[0] - there[0], there[2], *here[1:]])

    moments = integrate.quad_vec(
        lambda u: products(u, 1) * fit.dist.pdf(np.exp(u)) * np.exp(u), -20, np.log(end)
    )[0]
    moments += products(np.log(end), 0) * fit.dist.sf(end)
    u = np.linalg.det(moments[:, :2]) / np.linalg.det(moments[:, 2:])
    u *= np.sqrt(np.linalg.det(information(best)) / information(held)[1][1])
    root = np.sqrt(2 * (terms(best, y, failed)[0] - terms(held, y, failed)[0]).sum())
    assert root + np.log(u / root) / root == pytest.approx(stats.norm.isf(0.025), abs=2e-3)
    assert abs(root - 1.96) > 0.1


def test_a_lognormal_regression_comes_close_to_student():
    rng = np.random.default_rng(1)
    x = rng.normal(size=(3, 20))
    y = 1 + x.T @ [0.5, -0.3, 0] + rng.normal(size=20)
    columns = {f"x{k}": column for k, column in enumerate(x)}
    fit = pywb.accelerated.fit(
        pywb.LifeData(np.exp(y), covariates=columns), dict.fromkeys(columns, "linear"), "lognormal"
    )
    design = np.c_[np.ones(20), x.T]
    slopes, [squares], *_ = np.linalg.lstsq(design, y, rcond=None)
    error = np.sqrt(squares / 16 * np.linalg.inv(design.T @ design)[1, 1])

    def tails(method):
        limits = fit.ci(method=method)
        return [
            *stats.t.cdf((np.array(limits["x0"]) - slopes[1]) / error, 16),
            *stats.chi2.sf(squares / np.square(limits["sigma"]), 16),
        ]

    close(tails("calibrated"), [0.025, 0.975] * 2, atol=0.004)
    assert np.abs(np.subtract(tails("profile"), [0.025, 0.975] * 2)).max() > 0.1


@pytest.mark.parametrize("kind", ["stopped", "inspected", "causes"])
def test_each_side_misses_as_it_should(kind):
    rng, truth, missed = np.random.default_rng(8), pywb.Weibull(2, 100), []
    for _ in range(1500):
        lives = truth.rvs(14, rng)
        if kind == "stopped":
            fit = pywb.fit(stopped(lives, 110), "weibull")
        elif kind == "inspected":
            fit = pywb.fit(pywb.LifeData.from_intervals(lives // 20 * 20, lives // 20 * 20 + 20), "weibull")
        else:
            causes = rng.permutation(["a", "b"] * 7).tolist()
            fit = pywb.fit(pywb.LifeData(lives, mode=causes), "competing-risks")
        found = fit.quantile(0.1, 0.8, **CALIBRATED)
        missed.append([found.lower > truth.ppf(0.1), found.upper < truth.ppf(0.1)])
    close(np.mean(missed, axis=0), 0.1, atol=0.025)


def test_the_average_over_modes_against_plain_sampling_of_the_prior():
    """Given the shapes and shares, the expected number of failures is gamma, apart from its weak prior."""
    rng, t = np.random.default_rng(1), BATHTUB.rvs(10, rng=4) / 100
    fit, centre = pywb.fit(t), np.log(pywb.fit(t, "weibull").params["shape"])
    log_weights, cumulative, draws = [], [], 200_000
    for modes, prior in (1, 0.01), (2, 0.33), (3, 1):
        shape = np.exp(rng.normal(centre - 0.7, 1.9, (draws, modes, 1)))
        share, failures = rng.dirichlet(np.ones(modes), draws)[..., None], rng.gamma(10, size=draws)
        exposure = special.logsumexp(shape * np.log(t), axis=2, keepdims=True)
        rates = special.logsumexp(np.log(share * shape) + shape * np.log(t) - exposure, axis=1)
        log_weights.append(np.log(prior) + rates.sum(1) - np.log(failures / 10) ** 2 / 50)
        cumulative.append(failures * np.sum(share * np.exp(shape * np.log(0.05) - exposure), axis=(1, 2)))
    weights = special.softmax(np.concatenate(log_weights))
    found = fit.reliability(0.05, 0.9, side="lower", **CALIBRATED)
    assert found.technique == "averaged over 1 to 3 modes"
    assert weights[np.concatenate(cumulative) > -np.log(found.lower)].sum() == pytest.approx(0.1, abs=0.015)


def test_an_early_mode_that_was_not_chosen_is_allowed_for():
    rng, too_high = np.random.default_rng(3), []
    for _ in range(700):
        fit = pywb.fit(BATHTUB.rvs(50, rng))
        too_high.append(
            [fit.quantile(0.1, method=m).lower > BATHTUB.ppf(0.1) for m in ("profile", "calibrated")]
        )
    by_profile, calibrated = np.mean(too_high, axis=0)
    assert calibrated <= 0.045 and by_profile > 0.075


@pytest.mark.parametrize("model", ["poly-weibull", "weibull-mixture"])
@pytest.mark.parametrize("kind", ["entry", "intervals", "cutoff"])
def test_a_large_posterior_agrees_with_the_profile_on_every_kind_of_row(model, kind):
    mixture = pywb.Mixture([pywb.Weibull(2, 30), pywb.Weibull(5, 100)], [0.3, 0.7])
    rng = np.random.default_rng(2)
    t, other = (
        (BATHTUB if model == "poly-weibull" else mixture).rvs(20_000, rng),
        rng.uniform(-50, 100, 20_000),
    )
    data = {
        "entry": lambda: stopped(t[t > other], 110, entry=other[t > other].clip(0)),
        "intervals": lambda: pywb.LifeData.from_intervals(t // 10 * 10, t // 10 * 10 + 10),
        "cutoff": lambda: pywb.LifeData(t[t < other + 120], cutoff=other[t < other + 120] + 120),
    }[kind]()
    fit = pywb.fit(data, model, modes=2)
    for ask in (
        lambda **o: fit.quantile([0.1, 0.5], **o),
        lambda **o: fit.mean(given=20, **o),
        lambda **o: fit.ci(**o)._flat,
    ):
        drawn, profile = ask(**CALIBRATED), ask(method="profile")
        assert drawn.technique == "posterior for 2 modes"
        shift = np.subtract([drawn.lower, drawn.upper], [profile.lower, profile.upper])
        assert np.abs(shift / (profile.upper - profile.lower)).max() < 0.08


TWO_OF_THREE = pywb.KOutOfN(2, [pywb.Weibull(1, 100), pywb.Weibull(2, 100), pywb.Weibull(3, 100)])


@pytest.mark.parametrize(
    "model", ["weibull", "poly-weibull", "burr-xii", "limited-failure-weibull", TWO_OF_THREE], ids=str
)
@pytest.mark.parametrize("seed", range(4))
def test_limits_fall_with_age_whatever_the_order_of_the_rows(model, seed):
    rng, ages = np.random.default_rng(seed), np.geomspace(1, 300, 12)
    lives, ends = TWO_OF_THREE.rvs(40, rng), rng.uniform(50, 250, 40)
    first, second = (
        pywb.fit(stopped(lives[k], ends[k]), model) for k in (np.arange(40), rng.permutation(40))
    )
    for method in "profile", "calibrated":
        one, other = first.reliability(ages, method=method), second.reliability(ages, method=method)
        close([one.lower, one.upper], [other.lower, other.upper], rtol=1e-6)
    assert not np.any(np.diff([one.lower, one.upper]) > 0)
    assert one.notes or not np.isnan([one.lower, one.upper]).any()


@pytest.mark.parametrize("model", ["weibull", "lognormal", "poly-weibull"])
@pytest.mark.parametrize("end", [np.inf, 90])
def test_the_unit_of_time_does_not_matter(model, end):
    lives = BATHTUB.rvs(30, rng=1)
    small, large = (
        pywb.fit(stopped(lives * unit, end * unit), model).quantile(0.1, **CALIBRATED) for unit in (1, 3.7e9)
    )
    close([large.lower, large.upper], [3.7e9 * small.lower, 3.7e9 * small.upper], rtol=1e-4)


def test_merging_many_suspensions_changes_no_limit():
    """A fit with a stress that is held at no effect is the same model, and is never merged."""
    rng = np.random.default_rng(1)
    data = stopped(
        pywb.Weibull(2, 100).rvs(40_000, rng), rng.uniform(0, 3, 40_000), covariates={"x": rng.random(40_000)}
    )
    merged = pywb.fit(data, "weibull").quantile(0.001, **CALIBRATED)
    whole = (
        pywb.accelerated.fit(data, {"x": "linear"}, fixed={"x": 0}).at(x=0.5).quantile(0.001, **CALIBRATED)
    )
    close([merged.lower, merged.upper], [whole.lower, whole.upper], rtol=3e-3)


@pytest.mark.parametrize(
    ("model", "end"), [("weibull", np.inf), ("weibull", 90), ("exponential", 90), ("poly-weibull", 90)]
)
def test_the_confidence_in_a_requirement_is_that_of_its_limit(model, end):
    fit = pywb.fit(stopped(BATHTUB.rvs(20, rng=2), end), model)
    lower = pywb.growth.assess(fit, 0.6, 100, level=0.9, **CALIBRATED).life.lower
    close(lower, fit.quantile(1 - 0.5**2.5, 0.9, side="lower", **CALIBRATED).lower, rtol=1e-4)
    assert pywb.growth.assess(fit, 0.6, lower, **CALIBRATED).confidence == pytest.approx(0.9, abs=2e-3)
    needed = pywb.growth.required_effectiveness(fit, lower, level=0.9, **CALIBRATED)
    assert needed == pytest.approx(0.6, abs=1e-3)


def test_discrete_lives_and_atoms_are_corrected_too():
    counts = pywb.fit(np.ceil(pywb.Weibull(2, 8).rvs(20, rng=1)), pywb.discrete.WeibullI)
    t = counts.data.lower
    intervals = pywb.fit(pywb.LifeData.from_intervals(t, t + 1), "weibull")
    close(counts.reliability(3, **CALIBRATED).lower, intervals.reliability(4, **CALIBRATED).lower, rtol=2e-3)
    lives = np.r_[0, 0, 0, pywb.Weibull(2, 8).rvs(12, rng=1)]
    inflated = pywb.fit(lives, "zero-inflated-weibull").ci(**CALIBRATED)
    close(inflated["base.shape"], pywb.fit(lives[3:], "weibull").ci(**CALIBRATED)["shape"], rtol=0.01)


def test_notes_say_when_to_doubt_a_limit():
    few, many = (pywb.fit(pywb.Weibull(2, 100).rvs(units, rng=1), "weibull") for units in (8, 400))
    assert "calibrated" in few.quantile(0.1).notes[0] and "calibrated" in few.ci().notes[0]
    assert many.quantile(0.1).notes == many.quantile(0.1, **CALIBRATED).notes == []
    assert "chosen from the data" in pywb.fit(many.data).quantile(0.1).notes[0]
    assert "are extrapolated" in many.quantile(0.001, **CALIBRATED).notes[0]
    assert "far beyond the oldest unit" in many.reliability(2000).notes[0]


@pytest.mark.parametrize("seed", range(8))
def test_allowing_for_more_modes_never_tightens_the_limits_of_one(seed):
    lives = pywb.Weibull(2, 100).rvs(60, rng=seed)
    data = pywb.LifeData(np.minimum(lives, 30), lives < 30)
    chosen, one = pywb.fit(data), pywb.fit(data, "weibull")
    assert len(chosen.params["shape"]) == 1
    wide, narrow = (fit.quantile([0.05, 0.1], method="calibrated") for fit in (chosen, one))
    assert (wide.lower <= narrow.lower * (1 + 1e-4)).all() and (wide.upper >= narrow.upper * (1 - 1e-4)).all()
