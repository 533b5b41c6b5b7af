"""Posteriors against sums over a grid, with the densities from SciPy."""

import numpy as np
import pytest
from scipy import special, stats

import pywb
from pywb.bayes import between, fit

DRAWS = {"draws": 20_000, "rng": 1}
TAILS = np.array([0.025, 0.5, 0.975])
LIVES = pywb.Weibull(1.6, 100).rvs(12, rng=2)
STOPPED = pywb.LifeData(np.minimum(LIVES, 70), LIVES <= 70)
USUAL_SHAPE = stats.norm(np.log(2), np.log(100) / stats.norm.isf(0.005))


def axes(*ranges):
    return np.meshgrid(*(np.linspace(*one) for one in ranges), indexing="ij", sparse=True)


def loglik(life, data):
    """`life` is a frozen SciPy distribution whose parameters are arrays."""
    total = 0
    with np.errstate(all="ignore"):
        for lower, upper, entry in zip(
            data.lower,
            data.upper,
            np.broadcast_to(0 if data.entry is None else data.entry, data.lower.shape),
            strict=True,
        ):
            total = total + (
                life.logpdf(lower) if lower == upper else np.log(life.sf(lower) - life.sf(upper))
            )
            total = total - (life.logsf(entry) if entry > 0 else 0)
    return np.nan_to_num(total, nan=-np.inf, posinf=-np.inf)


def agree(found, values, log_density, tolerance=0.008):
    """The grid's probability below each limit, and below the median, is what it should be."""
    weights = special.softmax(log_density)
    values = np.broadcast_to(values, weights.shape).ravel()
    distinct, places = np.unique(values, return_inverse=True)
    masses = np.bincount(places, weights.ravel())
    below = np.interp(np.ravel(found), distinct, masses.cumsum() - masses / 2)
    assert np.all(np.abs(below - TAILS) < tolerance * np.array([1, 2.5, 1])), below


def three(estimate):
    return [estimate.lower, estimate.value, estimate.upper]


def limits_of(posterior, name, mode=()):
    return np.quantile(posterior.draws[name][:, *mode], TAILS)


@pytest.mark.parametrize("model", ["weibull", "log-logistic"])
def test_the_default_priors(model):
    b, a = axes((-3, 3, 300), (2, 14, 900))
    life = (stats.weibull_min if model == "weibull" else stats.fisk)(np.exp(b), scale=np.exp(a))

    def cumulative(t):
        level = np.exp(b) * (np.log(t) - a)
        return np.exp(level) if model == "weibull" else np.logaddexp(0, level)

    density, posterior = loglik(life, STOPPED) + USUAL_SHAPE.logpdf(b), fit(STOPPED, model, **DRAWS)
    agree(three(posterior.quantile(0.1)), life.ppf(0.1), density)
    agree(three(posterior.reliability(90, given=30)), np.exp(cumulative(30) - cumulative(90)), density)
    agree(limits_of(posterior, "shape"), np.exp(b), density)
    predicted = np.sum(special.softmax(density) * np.exp(-cumulative(50)))
    assert posterior.dist.sf(50) == pytest.approx(predicted, abs=0.004)


@pytest.mark.parametrize(("model", "modes"), [("weibull", None), ("poly-weibull", 1), ("weibull-mixture", 1)])
def test_priors_on_the_shape_and_a_b_life_with_intervals_and_late_entry(model, modes):
    data = pywb.LifeData.from_intervals([20, 40, 40, 90], [40, 60, 41, np.inf], entry=[0, 30, 10, 50])
    priors = {"shape": pywb.Gamma(4, 0.5), "B10": between(5, 80)}
    b, q = axes((-2, 2.5, 300), (0.5, 5.5, 400))
    life = stats.weibull_min(np.exp(b), scale=np.exp(q) / (-np.log(0.9)) ** np.exp(-b))
    density = loglik(life, data) + stats.gamma(4, scale=0.5).logpdf(np.exp(b)) + b
    density += stats.norm(np.log(20), np.log(4) / 2.5758293).logpdf(q)
    posterior = fit(data, model, modes=modes, priors=priors, **DRAWS)
    agree(three(posterior.quantile(0.5)), life.median(), density)
    agree(three(posterior.mean()), life.mean(), density)


def test_a_threshold_and_a_b_life():
    data = pywb.LifeData(LIVES + 50)
    priors = {"shape": between(1.2, 4), "B10": between(40, 150), "loc": pywb.Normal(40, 10)}
    b, q, loc = axes((0, 1.8, 50), (3.7, 5, 120), (0, data.lower.min(), 100))
    scale = np.where(np.exp(q) > loc, np.exp(q) - loc, np.nan) / (-np.log(0.9)) ** np.exp(-b)
    life = stats.weibull_min(np.exp(b), loc, scale)
    density = loglik(life, data) + priors["shape"].logpdf(np.exp(b)) + b + priors["B10"].logpdf(np.exp(q)) + q
    posterior = fit(data, "weibull-3p", priors=priors, **DRAWS)
    agree(limits_of(posterior, "loc"), loc, density + stats.norm(40, 10).logpdf(loc))


def test_a_fraction_and_a_normal():
    data = pywb.LifeData([3, 5, 9, 40], [1, 1, 1, 0], count=[1, 1, 1, 20])
    priors = {"scale": between(2, 50), "fraction": pywb.Truncated(pywb.Normal(0.2, 0.3), 0, 1)}
    a, share = axes((0, 5, 300), (0.001, 0.999, 500))
    life = stats.expon(scale=np.exp(a))
    density = (
        3 * np.log(share) + loglik(life, pywb.LifeData([3, 5, 9])) + 20 * np.log1p(-share * life.cdf(40))
    )
    density += priors["scale"].logpdf(np.exp(a)) + a + stats.norm(0.2, 0.3).logpdf(share)
    posterior = fit(data, pywb.LimitedFailure(pywb.Exponential(1), 0.5), priors=priors, **DRAWS)
    agree(limits_of(posterior, "fraction"), share, density)
    assert posterior.dist.sf(np.inf) == pytest.approx(1 - posterior.draws["fraction"].mean())
    x = np.array([9.0, 10, 12.5])
    known = fit(x, "normal", fixed={"sigma": 2}, **DRAWS)
    np.testing.assert_allclose(
        known.ci()["mu"], stats.norm(x.mean(), 2 / np.sqrt(3)).interval(0.95), atol=0.1
    )
    assert known.dist.cdf(7) == pytest.approx(stats.norm(x.mean(), np.sqrt(4 + 4 / 3)).cdf(7), abs=0.003)


def two_modes(shape, scale):
    """The two modes' shapes and scales on a grid, and the logarithm of each cell's prior probability."""
    grid = axes(*[(shape.mu - 4 * shape.sigma, shape.mu + 4 * shape.sigma, 28)] * 2, *[(2.5, 7.5, 60)] * 2)
    b, a = (np.exp(np.array(np.broadcast_arrays(*part)))[..., None] for part in (grid[:2], grid[2:]))
    prior = sum(
        stats.norm(p.mu, p.sigma).logpdf(x) + np.log(np.ptp(x) / (x.size - 1))
        for p, x in zip([shape] * 2 + [scale] * 2, grid, strict=True)
    )
    return b, a, prior


def test_the_number_of_modes_and_the_average_over_it():
    t, shape, scale = np.array([2, 9, 70, 85, 96, 100.0]), pywb.Lognormal(0.5, 0.7), pywb.Lognormal(5, 0.6)
    b, a, prior = two_modes(shape, scale)
    two = prior + (np.log((b / t * (t / a) ** b).sum(0)) - ((t / a) ** b).sum(0)).sum(-1)
    own = stats.weibull_min(b[0, :, :1, :, :1], scale=a[0, :, :1, :, :1])
    one = special.logsumexp(prior, axis=(1, 3), keepdims=True) + own.logpdf(t).sum(-1)
    posterior = fit(t, modes={1: 1, 2: 1}, priors={"shape": shape, "scale": scale}, **DRAWS)
    odds = special.logsumexp(two) - special.logsumexp(one)
    assert posterior.mode_probabilities[2] == pytest.approx(special.expit(odds), abs=0.01)
    assert np.mean(posterior.draws["modes"] == 2) == pytest.approx(special.expit(odds), abs=0.02)
    surviving = np.r_[own.sf(30).ravel(), np.exp(-((30 / a) ** b).sum(0)).ravel()]
    agree(three(posterior.reliability(30)), surviving, np.r_[one.ravel(), two.ravel()])
    assert not np.any(np.diff(posterior.draws["shape"]) < 0)


def test_known_and_masked_causes():
    t, shape, scale = np.array([10, 30, 70, 85, 96.0]), pywb.Lognormal(0.5, 0.5), pywb.Lognormal(5, 0.6)
    allowed = np.array([[1, 1, 0, 1, 0], [0, 1, 1, 1, 1]]).reshape(2, 1, 1, 1, 1, 5)
    b, a, prior = two_modes(shape, scale)
    density = prior + (np.log((allowed * b / t * (t / a) ** b).sum(0)) - ((t / a) ** b).sum(0)).sum(-1)
    data = pywb.LifeData(t, mode=["a", "", "b", "", "b"])
    posterior = fit(data, "competing-risks", priors={"shape": shape, "scale": scale}, **DRAWS)
    agree(limits_of(posterior, "scale", [0]), a[0, ..., 0], density)
    agree(three(posterior.reliability(50)), np.exp(-((50 / a) ** b).sum(0))[..., 0], density)


def test_a_mixture_by_either_route():
    """Priors that name single parts take the general route, and those for all parts the ordered one."""
    t, shape, scale = np.array([8, 11, 12, 60, 85, 96, 110.0]), between(2, 6), between(5, 300)
    ordered = fit(t, "weibull-mixture", modes=2, priors={"shape": shape, "scale": scale}, **DRAWS)
    named = {"shape": shape, "parts[0].scale": scale, "parts[1].scale": scale}
    general = fit(t, "weibull-mixture", modes=2, priors=named, **DRAWS)
    np.testing.assert_allclose(three(ordered.reliability(40)), three(general.reliability(40)), atol=0.015)


def test_a_regression_with_priors_on_its_intercept_and_slope():
    x, t = np.array([1, 1, 2, 2, 3, 3.0]), np.array([90, 140, 50, 30, 12, 25.0])
    priors = {"shape": between(1, 5), "intercept": pywb.Normal(5, 1), "x": pywb.Normal(-0.5, 0.4)}
    posterior = fit(pywb.LifeData(t, covariates={"x": x}), laws={"x": "linear"}, priors=priors, **DRAWS)
    b, a, slope = axes((-0.5, 2.2, 50), (3, 8, 150), (-2, 0.5, 150))
    density = sum(
        stats.weibull_min.logpdf(one, np.exp(b), scale=np.exp(a + slope * at))
        for one, at in zip(t, x, strict=True)
    )
    density += (
        priors["shape"].logpdf(np.exp(b))
        + b
        + stats.norm(5, 1).logpdf(a)
        + stats.norm(-0.5, 0.4).logpdf(slope)
    )
    agree(limits_of(posterior, "x"), slope, density)
    agree(
        three(posterior.at(x=0.5).quantile(0.1)),
        np.exp(a + slope / 2) * (-np.log(0.9)) ** np.exp(-b),
        density,
    )


def test_many_rows_for_which_a_series_stands_in():
    logs = np.random.default_rng(3).normal(4, 0.5, 20_000)
    posterior, n = fit(np.exp(logs), "lognormal", **DRAWS), len(logs)
    # The priors are flat on this scale, so the posteriors of the two parameters are Student's and chi-
    # squared.
    mu = stats.t(n - 1, logs.mean(), logs.std(ddof=1) / np.sqrt(n))
    sigma_squared = stats.invgamma((n - 1) / 2, scale=n * logs.var() / 2)
    for below in (
        mu.cdf(np.log(three(posterior.quantile(0.5)))),
        sigma_squared.cdf(limits_of(posterior, "sigma") ** 2),
    ):
        assert np.all(np.abs(below - TAILS) < 0.008 * np.array([1, 2.5, 1])), below
