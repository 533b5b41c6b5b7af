"""The likelihoods and forecasts of claims, against SciPy's distributions and quadrature."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, stats
from warranty.simulated import DAY, NOW, chart, lists, records

import pywb

DELAY, RATE = (3.4, 0.7), (np.log(40), 0.5)
BOTH = {"units": 1500, "life": (2, 60_000), "rate": RATE, "delay": DELAY, "limit": 20_000, "warranty": 400}


def lognormal(mu, sigma):
    return stats.lognorm(sigma, scale=np.exp(mu))


def failed_within(t, life, rate, limit):
    """By parts: the usage at failure is m, and the unit must run faster than m / t."""
    m = np.geomspace(limit * 1e-7, limit, 2001)[:, None]
    return integrate.simpson(life.pdf(m) * m * rate.sf(m / t), x=np.log(m), axis=0)


def loglik_of_lists(values, sales, claims):
    life, rate, delay = (
        stats.weibull_min(values[0], scale=values[1]),
        lognormal(*values[2:4]),
        lognormal(*values[4:]),
    )
    age = (NOW - sales["Sale date"]).astype(float)
    t = (claims["Failure date"] - sales["Sale date"][claims["Serial"]]).astype(float)
    late, miles = (claims["Report date"] - claims["Failure date"]).astype(float), claims["Miles"]
    days = np.arange(1.0, 401)
    daily = np.diff(failed_within(days, life, rate, 20_000), prepend=0)
    claimed = delay.cdf(np.delete(age, claims["Serial"])[:, None] - days + 0.5) @ daily
    of_claims = (
        life.logpdf(miles) + rate.logpdf(miles / t) + np.log(delay.cdf(late + 0.5) - delay.cdf(late - 0.5))
    )
    return of_claims.sum() + np.log1p(-claimed).sum()


@pytest.fixture(scope="module")
def joint():
    sales, claims, _ = lists(2, **BOTH)
    fit = pywb.warranty.fit(pywb.warranty.read(sales, claims, as_of=NOW), warranty=400, usage_limit=20_000)
    return fit, sales, claims


def test_the_likelihood_with_a_delay_and_a_usage(joint):
    fit, sales, claims = joint
    assert fit.status == "converged" and isinstance(fit.delay, pywb.Lognormal)
    values, root = np.array(list(fit.params.values())), np.linalg.cholesky(fit.cov)
    peak = loglik_of_lists(values, sales, claims)
    close(fit.loglik, peak, atol=2e-3)
    # One step along each column of the root of the covariance has no slope, and a curvature of 1.
    for step in 0.02 * root.T:
        above, below = (loglik_of_lists(values + sign * step, sales, claims) - peak for sign in (1, -1))
        close([(above - below) / 0.04, (above + below) / 0.02**2], [0, -1], atol=5e-3)


def test_the_forecast_of_those_claims(joint):
    fit, sales, claims = joint
    values, days = list(fit.params.values()), np.arange(1.0, 401)
    daily = np.diff(
        failed_within(days, stats.weibull_min(values[0], scale=values[1]), lognormal(*values[2:4]), 20_000),
        prepend=0,
    )
    age = np.delete((NOW - sales["Sale date"]).astype(float), claims["Serial"])[:, None]
    now, later = (lognormal(*values[4:]).cdf(age + ahead - days + 0.5) @ daily for ahead in (0, 90))
    found = pywb.forecast(fit, [90])
    close(found.expected, np.sum((later - now) / (1 - now)), rtol=1e-4)
    close(found.unreported, np.sum(((age >= days) @ daily - now) / (1 - now)), rtol=1e-4)


@pytest.mark.parametrize("method", ["wald", "profile", "calibrated", "bootstrap"])
def test_every_method_of_limits(joint, method):
    options = {"replicates": 200, "rng": 1} if method == "bootstrap" else {}
    found, wald = (
        joint[0].quantile(0.05, method=one, **own) for one, own in ((method, options), ("wald", {}))
    )
    close([found.lower, found.upper], [wald.lower, wald.upper], rtol=0.12)
    assert found.lower < found.value < found.upper and not any("beyond" in note for note in found.notes)


def test_it_is_saved_whole(joint):
    fit = joint[0]
    for again in (pywb.from_json(fit.to_json()), pickle.loads(pickle.dumps(fit))):
        assert (again.dist, again.delay, again.usage_limit) == (fit.dist, fit.delay, 20_000)
        close(again.quantile(0.1).lower, fit.quantile(0.1).lower, rtol=1e-9)
        close(pywb.forecast(again, [90]).upper, pywb.forecast(fit, [90]).upper)


def test_a_chart_with_a_known_delay():
    shipped, returns, _ = chart(1, 8, 6, delay=1.5)
    fit = pywb.warranty.fit(
        pywb.LifeData.from_nevada(shipped, returns), warranty=6, delay=pywb.Exponential(1.5)
    )
    life, total = stats.weibull_min(fit.params["shape"], scale=fit.params["scale"]), 0
    for units, row in zip(shipped, returns, strict=True):
        cells = [
            integrate.quad(lambda t, now: -life.pdf(t) * np.expm1((t - now) / 1.5), k, k + 1, (len(row),))[0]
            for k in range(min(len(row), 6))
        ]
        total += np.dot(row[:6], np.log(cells)) + (units - sum(row)) * np.log1p(-sum(cells))
    close(fit.loglik, total, atol=2e-3)


def test_without_a_delay_or_a_usage_it_is_the_plain_fit():
    given = records(3, warranty=200)
    data = given.data
    plain = pywb.fit(
        pywb.LifeData(np.minimum(data.lower, 200), data.upper < np.inf, count=data.count), "weibull"
    )
    fit, prompt = (
        pywb.warranty.fit(given, warranty=200, delay=delay) for delay in (None, pywb.Exponential(1e-6))
    )
    # With a delay, the chance of a claim is interpolated between some of the days.
    for one, error in ((fit, 1e-9), (prompt, 1e-5)):
        close(list(one.params.values()), list(plain.params.values()), rtol=error)
        close(*(own.quantile(0.01, method="calibrated").lower for own in (one, plain)), rtol=1e-3)
    close(
        *(
            [own.expected, own.lower, own.upper]
            for own in (pywb.forecast(prompt, [90]), pywb.forecast(fit, [90]))
        ),
        atol=2,
    )


def test_a_known_rate_serves_claims_with_no_usage():
    sales, claims, to_come = lists(4, units=60_000, life=(2, 100_000), rate=RATE, limit=15_000)
    del claims["Miles"]
    given = pywb.warranty.read(sales, claims, as_of=NOW)
    fit = pywb.warranty.fit(given, warranty=730, usage_limit=15_000, usage_rate=pywb.Lognormal(*RATE))
    close([fit.params["shape"], fit.dist.ppf(0.01)], [2, 100_000 * 0.01005**0.5], rtol=0.1)
    found = pywb.forecast(fit, [200], level=0.999)
    assert found.lower[0] <= np.sum(to_come <= 200) <= found.upper[0] < 1.8 * found.lower[0]
    with pytest.raises(pywb.NoMaximumError, match="usage_rate="):
        pywb.warranty.fit(given, usage_limit=15_000)


def test_modes_and_their_costs():
    rng, n = np.random.default_rng(5), 40_000
    age, lives = rng.integers(1, 400, n), np.ceil(rng.weibull([0.8, 3], (n, 2)) * [80_000, 1200]).astype(int)
    t, mode = lives.min(1), lives.argmin(1)
    late, cost = t + rng.integers(0, 30, n) - age, np.array([50, 900])[mode] * rng.lognormal(0, 0.5, n)
    claims = {
        "Serial": np.arange(n),
        "Failed on": NOW + (t - age) * DAY,
        "Claim date": NOW + late * DAY,
        "Cost": cost,
    }
    claims["Cause"] = np.array(["early", "wear"])[mode]
    given = pywb.warranty.read(
        {"Serial": np.arange(n), "Sold": NOW - age * DAY},
        {k: v[late <= 0] for k, v in claims.items()},
        as_of=NOW,
    )
    found = pywb.forecast(pywb.warranty.fit(given, "competing-risks", warranty=730), [100], level=0.999)
    comes = (late > 0) & (late <= 100)
    close([found.by_mode["early"][0], found.by_mode["wear"][0]], np.bincount(mode[comes]), rtol=0.2)
    lower, upper = found.cost_limits
    assert lower[0] < cost[comes].sum() < upper[0] < 2 * lower[0]
    assert found.cost > 1.2 * cost[late <= 0].mean()  # The dear mode grows.


def test_the_spread_of_the_costs_widens_their_limits():
    sales, claims, _ = lists(6, units=10_000)
    rng = np.random.default_rng(1)
    claims["Cost"] = costs = rng.gamma(0.7, 100, len(claims["Serial"]))
    fit = pywb.warranty.fit(pywb.warranty.read(sales, claims, as_of=NOW), warranty=730)
    found = pywb.forecast(fit, [30])
    counts = np.round(
        rng.normal(found.expected[0], (found.upper[0] - found.lower[0] - 1) / 3.92, 20_000)
    ).astype(int)
    totals = [rng.choice(rng.choice(costs, len(costs)), count).sum() for count in counts]
    close(np.ravel(found.cost_limits), np.quantile(totals, [0.025, 0.975]), rtol=0.1)
