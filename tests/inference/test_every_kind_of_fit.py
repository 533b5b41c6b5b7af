"""The contract of a fit: whatever one kind can do, every kind can, before and after it is saved."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pywb

UNITS = 600
RANDOM = np.random.default_rng(11)
FIRST, SECOND = 10 * RANDOM.weibull(2, UNITS), 12 * RANDOM.weibull(2, UNITS)
LEAST, CAUSE = np.minimum(FIRST, SECOND), np.where(FIRST < SECOND, "seal", "wear").tolist()
LOGISTIC = 10 * np.exp(RANDOM.logistic(size=UNITS) / 2)
VOLTS = np.resize([1.0, 2.0, 4.0], UNITS)
STEPS = {"start": [0, 4, 8], "volts": [1, 1.5, 2]}
PAIRS = pywb.multivariate.Hougaard([2, 2], [10, 12], nu=0.6).rvs(UNITS, rng=3)


def stopped(lives, at, **columns):
    return pywb.LifeData(np.minimum(lives, at), lives < at, **columns)


def stepped_lives():
    """By cumulative exposure, for a life that goes as 1 / volts."""
    return np.interp(FIRST, [0, 4, 10, 1010], [0, 4, 8, 508])


# For each kind: how to fit it, and the true values of some parameters, to hold.
KINDS = {
    "family": (lambda **o: pywb.fit(stopped(FIRST, 12), "weibull", **o), {"shape": 2}),
    "general": (lambda **o: pywb.fit(stopped(LOGISTIC, 20), "log-logistic", **o), {"shape": 2}),
    "general under stress": (
        lambda **o: pywb.accelerated.fit(
            stopped(LOGISTIC / VOLTS, 15, covariates={"volts": VOLTS}),
            {"volts": "power"},
            "log-logistic",
            **o,
        ),
        {"shape": 2},
    ),
    "causes": (lambda **o: pywb.fit(stopped(LEAST, 12, mode=CAUSE), "competing-risks", **o), {"shape": 2}),
    "stress": (
        lambda **o: pywb.accelerated.fit(
            stopped(FIRST / VOLTS, 12 / VOLTS, covariates={"volts": VOLTS}), {"volts": "power"}, **o
        ),
        {"volts": -1},
    ),
    "stressed causes": (
        lambda **o: pywb.accelerated.fit(
            stopped(LEAST / VOLTS, 8, mode=CAUSE, covariates={"volts": VOLTS}),
            {"volts": "power"},
            "competing-risks",
            **o,
        ),
        {"shape": 2},
    ),
    "steps": (
        lambda **o: pywb.accelerated.fit(stopped(stepped_lives(), 11), {"volts": "power"}, steps=STEPS, **o),
        {"shape": 2},
    ),
    "joint": (
        lambda **o: pywb.multivariate.fit(PAIRS.clip(max=15), "hougaard", event=PAIRS < 15, **o),
        {"nu": 0.6},
    ),
}
every_kind = pytest.mark.parametrize("kind", KINDS)
QUICK = {"rng": 1, "replicates": 200}


def flat(limits):
    return np.array([np.concatenate([np.ravel(pair[side]) for pair in limits.values()]) for side in (0, 1)])


@every_kind
def test_the_methods_agree_on_a_large_sample(kind):
    fit = KINDS[kind][0]()
    assert fit.status == "converged"
    wald = flat(fit.ci(0.8))
    width = wald[1] - wald[0]
    assert np.abs((flat(fit.ci(0.8, "profile")) - wald) / width).max() < 0.15
    calibrated = fit.ci(0.8, "calibrated")
    assert calibrated.technique == "corrected profile likelihood"
    assert 0 < np.abs((flat(calibrated) - flat(fit.ci(0.8, "profile"))) / width).max() < 0.06
    assert np.abs((flat(fit.ci(0.8, "bootstrap", rng=1, replicates=600)) - wald) / width).max() < 0.25


@every_kind
@pytest.mark.parametrize("method", ["wald", "profile", "bootstrap", "calibrated"])
def test_a_saved_fit_gives_the_same_limits(kind, method):
    fit = KINDS[kind][0](fixed=KINDS[kind][1])
    options = {"rng": 1, "replicates": 60, "level": 0.5}
    for saved in (pywb.from_json(fit.to_json()), pickle.loads(pickle.dumps(fit))):
        assert np.array_equal(
            flat(saved.ci(method=method, **options)), flat(fit.ci(method=method, **options))
        )


@every_kind
def test_the_simulated_likelihood_ratio_follows_chi_squared(kind):
    make, held = KINDS[kind]
    simpler, fuller = pickle.loads(pickle.dumps((make(fixed=held), make())))
    statistic = 2 * (fuller.loglik - simpler.loglik)
    expected = stats.chi2.sf(statistic, fuller.n_params - simpler.n_params)
    simulated = pywb.likelihood_ratio(simpler, fuller, "bootstrap", rng=1, replicates=400)
    assert simulated.statistic == pytest.approx(statistic, rel=1e-12)
    assert simulated.pvalue == pytest.approx(expected, abs=0.1)
    with pytest.raises(ValueError, match="not known to be a special case"):
        pywb.likelihood_ratio(fuller, simpler)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "joint"])
def test_a_true_model_passes_its_test_of_fit_and_a_wrong_shape_fails(kind):
    make = KINDS[kind][0]
    assert make().gof(**QUICK).ad.pvalue > 0.02
    assert make(fixed={"shape": 1}).gof(**QUICK).ad.pvalue < 0.01


def test_a_test_of_fit_under_stress_is_that_of_the_residuals():
    data = pywb.datasets.load("insulating_fluid")
    fit = pywb.accelerated.fit(data, {"kv": "power"})
    shares = [fit.at(kv=kv).dist.cdf(t) for kv, t in zip(data.covariates["kv"], data.lower, strict=True)]
    tests = fit.gof(rng=1, replicates=10)
    assert tests.ks.statistic == pytest.approx(stats.kstest(shares, "uniform").statistic, rel=1e-9)
    assert tests.cvm.statistic == pytest.approx(stats.cramervonmises(shares, "uniform").statistic, rel=1e-9)


def test_a_test_of_fit_under_stress_holds_its_level():
    """Each level is stopped at a time of its own, which the simulated samples must copy."""
    random, volts = np.random.default_rng(2), np.resize([1.0, 2.0, 4.0], 45)
    stops = np.resize([7.0, 6.0, 2.0], 45)
    pvalues = [
        pywb.accelerated.fit(
            stopped(10 * random.weibull(2, 45) / volts, stops, covariates={"volts": volts}),
            {"volts": "power"},
        )
        .gof(rng=k, replicates=99)
        .ad.pvalue
        for k in range(200)
    ]
    assert 0.11 < np.mean(np.less_equal(pvalues, 0.2)) < 0.29


def test_the_bootstrap_reaches_the_life_in_use_and_the_acceleration():
    fit = KINDS["stressed causes"][0]()
    for ask in (
        lambda **o: fit.at(volts=0.5).quantile(0.1, 0.8, **o),
        lambda **o: fit.acceleration_factor({"volts": 4}, {"volts": 1}, 0.8, **o),
        lambda **o: fit.hazard_ratio({"volts": 4}, {"volts": 1}, 0.8, **o),
    ):
        wald, drawn = ask(), ask(method="bootstrap", rng=1, replicates=600)
        assert_allclose(drawn.value, wald.value, rtol=1e-14)
        assert np.all(
            np.abs(np.subtract([drawn.lower, drawn.upper], [wald.lower, wald.upper]))
            < 0.25 * (wald.upper - wald.lower)
        )


def test_regressions_nest_by_what_their_stresses_can_express():
    data = pywb.datasets.load("insulating_fluid")
    power, linear, levels = (
        pywb.accelerated.fit(data, {"kv": law}) for law in ("power", "linear", "categorical")
    )
    lack_of_fit = pywb.likelihood_ratio(power, levels)
    assert lack_of_fit.method == "chi-squared"
    assert lack_of_fit.pvalue == pytest.approx(
        stats.chi2.sf(2 * (levels.loglik - power.loglik), 5), rel=1e-12
    )
    plain = pywb.fit(data, "weibull")
    assert pywb.likelihood_ratio(plain, power).name == "weibull with kv against weibull"
    assert pywb.likelihood_ratio(plain, power, "bootstrap", **QUICK).pvalue == 1 / 201
    held = pywb.accelerated.fit(data, {"kv": "power"}, fixed={"kv": -17, "shape": 1})
    exponential = pywb.accelerated.fit(data, {"kv": "power"}, "exponential")
    assert (
        pywb.likelihood_ratio(held, power).method
        == pywb.likelihood_ratio(exponential, power).method
        == "chi-squared"
    )
    sloped = pywb.accelerated.fit(data, {"kv": "power"}, fixed={"kv": -17})
    for simpler, fuller in (
        (exponential, linear),
        (held, linear),
        (held, plain),
        (pywb.fit(data, "exponential"), sloped),
    ):
        with pytest.raises(ValueError, match="not known to be a special case"):
            pywb.likelihood_ratio(simpler, fuller)


def test_independence_is_on_an_edge_and_so_is_simulated():
    make = KINDS["joint"][0]
    test = pywb.likelihood_ratio(make(fixed={"nu": 1}), make(), rng=1, replicates=49)
    assert (test.method, test.pvalue) == ("bootstrap", 1 / 50)


def test_what_cannot_be_compared_is_refused():
    with pytest.raises(ValueError, match="different data"):
        pywb.likelihood_ratio(KINDS["family"][0](), KINDS["joint"][0]())
    with pytest.raises(TypeError, match="simpler has the type Weibull"):
        pywb.likelihood_ratio(pywb.Weibull(2, 10), KINDS["family"][0]())


def test_other_processes_give_the_same_replicates():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for kind in ("stress", "joint"):
            fit = KINDS[kind][0]()
            options = {"level": 0.5, "method": "bootstrap", "rng": 1, "replicates": 60}
            assert np.array_equal(flat(fit.ci(executor=pool, **options)), flat(fit.ci(**options)))


def test_each_distinct_model_is_weighed_once():
    lives = stats.weibull_min.ppf((np.arange(30) + 0.5) / 30, 2)
    ranked = pywb.compare(lives, ["bi-weibull", "poly-weibull", "weibull", "gamma"], "aic")
    weights = dict(zip((fit.model for fit in ranked.fits), ranked.weights, strict=True))
    odds = np.exp(pywb.fit(lives, "gamma").loglik - pywb.fit(lives, "weibull").loglik)
    assert weights["bi-weibull"] == 0 and sum(weights.values()) == pytest.approx(1)
    assert weights["gamma"] == pytest.approx(odds / (1 + odds), rel=1e-9)
    assert sum("gets no weight of its own" in note for note in ranked.notes) == 2


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
def test_many_slopes_have_the_information_of_the_likelihood(model):
    """With more than two slopes the information is formed as X'WX. Here it is found by differences."""
    random = np.random.default_rng(4)
    x = random.normal(size=(5, UNITS))
    lives = FIRST * np.exp(x.T @ [0.3, -0.2, 0.1, 0, 0.5])
    kind = np.arange(UNITS) % 4
    lower = np.choose(kind, [lives, 0.8 * lives, 0.9 * lives, 0])
    upper = np.choose(kind, [lives, np.inf, 1.2 * lives, 1.5 * lives])
    count, entry = 1 + np.arange(UNITS) % 3, np.where(np.arange(UNITS) % 5 == 0, lower / 2, 0)
    columns = {f"x{k}": column for k, column in enumerate(x)}
    data = pywb.LifeData.from_intervals(lower, upper, count=count, entry=entry, covariates=columns)
    fit = pywb.accelerated.fit(data, dict.fromkeys(columns, "linear"), model)

    def loglik(values):
        p = dict(zip(fit.names, values, strict=True))
        scale = np.exp(p["intercept"] + x.T @ [p[name] for name in columns])
        life = (
            stats.weibull_min(p["shape"], scale=scale)
            if model == "weibull"
            else stats.lognorm(p["sigma"], scale=scale)
        )
        return count @ np.log(
            np.where(kind == 0, life.pdf(lives), life.sf(lower) - life.sf(upper)) / life.sf(entry)
        )

    best, steps = np.array([fit.params[name] for name in fit.names]), 0.01 * np.linalg.cholesky(fit.cov).T
    assert loglik(best) == pytest.approx(fit.loglik, rel=1e-12)
    assert max(abs(loglik(best + a) - loglik(best - a)) for a in steps) < 1e-6
    curvature = [
        [
            loglik(best + a + b) - loglik(best + a - b) - loglik(best - a + b) + loglik(best - a - b)
            for a in steps
        ]
        for b in steps
    ]
    assert_allclose(np.divide(curvature, -4e-4), np.eye(7), atol=1e-4)
