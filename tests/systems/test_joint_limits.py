"""Limits on what depends on several fits."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import pywb

NEVER = pywb.Weibull(1, 1e30)


def fit(shape, scale, units, seed, model="weibull"):
    return pywb.fit(pywb.Weibull(shape, scale).rvs(units, rng=seed), model)


def passed(units, hours, shape=2):
    return pywb.weibayes(pywb.LifeData([hours], [False], count=[units]), shape)


def ends(found):
    return np.array([found.lower, found.value, found.upper])


def fluid():
    return pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"})


def in_batches():
    rng, batch = np.random.default_rng(1), np.repeat(np.arange(8), 5)
    return pywb.fit(100 * rng.weibull(3, 40) * rng.lognormal(0, 0.3, 8)[batch], "weibull", batch=batch)


LIVES = {
    "censored": lambda: pywb.fit(pywb.datasets.load("device_g"), "weibull"),
    "gamma": lambda: fit(2, 100, 12, 1, "gamma"),
    "regression": lambda: fluid().at(kv=25),
    "batches": in_batches,
}


@pytest.mark.parametrize("method", ["calibrated", "profile", "wald"])
@pytest.mark.parametrize("kind", LIVES)
def test_a_part_that_never_fails_changes_nothing(kind, method):
    """One fit's limits are found by other code."""
    life = LIVES[kind]()
    system, age = pywb.System("a and b", {"a": life, "b": NEVER}), float(life.dist.ppf(0.3))
    for name, at, given in [
        ("quantile", [0.1], None),
        ("reliability", [age], age / 2),
        ("quantile", [0.2], age),
        ("mean", [], None),
    ]:
        found, own = (getattr(one, name)(*at, method=method, given=given) for one in (system, life))
        assert_allclose(ends(found), ends(own), rtol=5e-3 if name == "mean" or kind == "censored" else 2e-4)


def test_copies_share_their_error_and_separate_fits_do_not():
    one, other = fit(2, 600, 12, 1), fit(2, 600, 12, 2)
    own = ends(one.reliability(200, method="calibrated"))
    copies = pywb.System("a and b", {"a": one, "b": pickle.loads(pickle.dumps(one))}).reliability(200)
    assert_allclose(ends(copies), own**2, rtol=1e-12)
    separate = pywb.System("a and b", {"a": one, "b": other}).reliability(200)
    assert separate.lower > 1.02 * own[0] * other.reliability(200, method="calibrated").lower
    voted = pywb.System("2 of 3 a", {"a": one})
    assert voted.reliability(voted.quantile(0.1).lower).lower == pytest.approx(0.9, rel=1e-5)


def test_exponentials_in_series_against_the_exact_limit():
    """With equal total times on k tests, the exact conditional limit (Lentner and Buehler 1963) is a gamma's.

    Its shape is the number of failures, less k - 1.
    """
    lives = [pywb.fit(np.full(n, 1000 / n) * np.linspace(0.5, 1.5, n), "exponential") for n in (3, 5, 8)]
    found = pywb.System("a and b and c", dict(zip("abc", lives, strict=True))).reliability(10)
    assert_allclose(-np.log([found.lower, found.upper]), stats.gamma.ppf([0.975, 0.025], 14) / 100, rtol=0.02)


@pytest.mark.parametrize("seed", range(4))
def test_the_profile_is_the_best_over_every_part_that_could_take_the_blame(seed):
    samples = [
        pywb.Weibull(b, s).rvs(5, rng=10 * seed + k)
        for k, (b, s) in enumerate([(1, 9000), (3, 900), (2, 2000)])
    ]
    fits = [pywb.fit(t, "weibull") for t in samples]
    limit = (
        pywb.System("a and b and c", dict(zip("abc", fits, strict=True)))
        .reliability(100, method="profile")
        .lower
    )

    def fall(x):
        """The parameters are the logarithms of the shapes, and of the parts' shares of the hazard."""
        levels = np.log(-np.log(limit)) + np.r_[0, x[3:]] - np.logaddexp.reduce(np.r_[0, x[3:]])
        z = [level + np.exp(b) * np.log(t / 100) for t, b, level in zip(samples, x, levels, strict=False)]
        return sum(
            one.loglik - np.sum(b + w - np.log(t) - np.exp(w))
            for one, b, w, t in zip(fits, x, z, samples, strict=False)
        )

    shapes = np.log([one.params["shape"] for one in fits])
    starts = [
        np.r_[shapes - 0.7 * (np.arange(3) == k), shares]
        for k, shares in enumerate([(-4, -4), (4, 0), (0, 4)])
    ]
    with np.errstate(all="ignore"):
        least = min(optimize.minimize(fall, start).fun for start in starts)
    assert 2 * least == pytest.approx(stats.chi2.ppf(0.95, 1), abs=2e-3)


@pytest.mark.parametrize(("structure", "sharp"), [("a and b and c and d", 0.09), ("a or b or c or d", 0.6)])
@pytest.mark.parametrize("is_rounded", [False, True])
def test_coverage(structure, sharp, is_rounded):
    truths = dict(zip("abcd", map(pywb.Weibull, [1.5, 3, 1, 2], [700, 400, 900, 500]), strict=True))
    rng, truth, found = np.random.default_rng(2), pywb.System(structure, truths).dist.ppf(0.1), []
    for _ in range(400):
        lives = {name: part.rvs(10, rng=rng) for name, part in truths.items()}
        ages = {name: np.maximum(np.round(t, -1), 5) if is_rounded else t for name, t in lives.items()}
        parts = {
            name: pywb.fit(pywb.LifeData(np.minimum(t, 1200), t < 1200), "weibull")
            for name, t in ages.items()
        }
        found.append(ends(pywb.System(structure, parts).quantile(0.1)) / truth)
    lower, _, upper = np.transpose(found)
    assert np.mean(~(lower <= 1)) <= 0.05 and np.mean(~(upper >= 1)) <= 0.05
    assert np.median(lower) > sharp


def test_parts_without_failures_share_one_failure_in_series():
    own = passed(10, 1000).reliability(300).lower
    parts = {"weak": passed(10, 1000), **{name: passed(20, 1000) for name in "abc"}}
    found = pywb.System("a and b and weak and c", parts).reliability(300, side="lower")
    assert 1 - found.lower == pytest.approx(1 - own, rel=0.01) and found.lower < own
    assert "pessimistic" in found.notes[0]
    assert pywb.System("a or b", {"a": parts["a"], "b": fit(2, 500, 9, 1)}).quantile(0.1).upper == np.inf


def test_a_posterior_gives_credible_limits():
    posterior = pywb.bayes.fit(pywb.Weibull(2, 900).rvs(12, rng=1), "weibull", rng=1)
    found = pywb.System("a and b", {"a": posterior, "b": pywb.Exponential(2000)}).reliability(300)
    assert found.method == "credible"
    assert_allclose(ends(found), ends(posterior.reliability(300)) * np.exp(-0.15), rtol=0.02)


def test_a_system_within_a_system():
    a, b, c = (fit(2, 900, 10, k) for k in range(3))
    nested = pywb.System("1 of 2 line and c", {"line": pywb.System("a and b", {"a": a, "b": b}), "c": c})
    flat = pywb.System("(a and b or x and y) and c", {"a": a, "b": b, "x": a, "y": b, "c": c})
    assert_allclose(ends(nested.quantile(0.1)), ends(flat.quantile(0.1)), rtol=1e-5)
    assert_allclose(
        ends(pywb.from_json(nested.to_json()).quantile(0.1)), ends(nested.quantile(0.1)), rtol=1e-9
    )


def test_availability():
    a, b = fit(2, 900, 10, 1), pywb.Lognormal(6, 0.5)
    found = pywb.System("a and 1 of 2 b", {"a": a, "b": b}).availability({"a": 8, "b": 40}, method="profile")
    mean = ends(a.mean(method="profile"))
    assert_allclose(ends(found), mean / (mean + 8) * (1 - (40 / (40 + b.mean())) ** 2), rtol=1e-6)
    with pytest.raises(ValueError, match="none for 'b'"):
        pywb.System("a and b", {"a": a, "b": b}).availability({"a": 8})


def test_shares_of_the_variance():
    parts = {"a": fit(2, 900, 10, 1), "b": fit(1, 4000, 40, 2), "c": pywb.Weibull(2, 300)}
    ranked = pywb.System("a and b and c", parts).importance(200)
    spreads = {
        name: np.ptp(np.log(-np.log(ends(parts[name].reliability(200))))) * parts[name].dist.cumhazard(200)
        for name in "ab"
    }
    shares = dict(zip(ranked.part, ranked.variance_share, strict=True))
    assert ranked.part[0] == "c" and shares["c"] == 0
    assert shares["a"] == pytest.approx(spreads["a"] ** 2 / (spreads["a"] ** 2 + spreads["b"] ** 2), rel=1e-5)


def test_a_forecast_has_the_systems_own_limits():
    """Plain draws would put both ends too high, since the parts' biases add up."""
    system = pywb.System(
        " and ".join("abcdefgh"), {name: fit(2, 1500, 6, k) for k, name in enumerate("abcdefgh")}
    )
    age, units = float(system.dist.ppf(0.1)), 10**6
    found = pywb.forecast(system, age, fleet=pywb.LifeData([1e-9], [False], count=[units]), level=0.9)
    own = system.reliability(age, 0.9)
    assert_allclose(np.ravel([found.lower, found.upper]) / units, [1 - own.upper, 1 - own.lower], rtol=0.2)


def test_cautions_on_what_is_put_together():
    hours, miles = pywb.read("examples/pumps.csv"), pywb.LifeData([3.0, 5, 9])
    miles._time_name = "Miles"
    parts = {
        "a": pywb.fit(hours, "weibull"),
        "b": pywb.fit(hours, "lognormal"),
        "c": pywb.fit(miles, "weibull"),
    }
    codes = {note.code for note in pywb.System("a and b and c", parts).summary(age=500).notes}
    assert {"units_differ", "same_data", "extrapolation"} <= codes


def test_a_ratio_within_one_regression_is_its_acceleration_factor():
    test = fluid()
    factor = test.acceleration_factor({"kv": 30}, {"kv": 25}, method="calibrated")
    assert_allclose(ends(pywb.life_ratio(test.at(kv=25), test.at(kv=30))), ends(factor), rtol=1e-4)


def test_exponentials_against_the_f_distribution():
    a, b = (fit(1, scale, n, n, "exponential") for scale, n in [(300, 6), (100, 9)])
    ratio = a.dist.scale / b.dist.scale / np.r_[stats.f.ppf(0.975, 12, 18), 1, stats.f.ppf(0.025, 12, 18)]
    assert_allclose(ends(pywb.life_ratio(a, b)), ratio, rtol=2e-3)
    assert_allclose(ends(pywb.stress_strength(b, a)), ratio / (1 + ratio), rtol=2e-3)
    assert isinstance(pywb.stress_strength(b.dist, a.dist), float)


def test_a_new_design_with_no_failures():
    new, old = passed(10, 1000), pywb.Weibull(2, 500)
    found = pywb.life_ratio(new, old, side="lower")
    assert found.lower == pytest.approx(new.quantile(0.1).lower / old.ppf(0.1), rel=0.005)
    assert pywb.life_ratio(new, old).upper == np.inf and pywb.life_ratio(old, new).lower == 0
