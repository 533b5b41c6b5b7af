"""Replacement, renewals and spares against series, closed forms and brute force."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, optimize, stats

import pywb
from pywb.maintenance import renewals, replacement, spares


def weibull_renewals(shape, t):
    """Smith and Leadbetter's series."""
    with mpmath.workdps(60):
        moments = [mpmath.gamma(k * mpmath.mpf(shape) + 1) / mpmath.factorial(k) for k in range(160)]
        terms = [0]
        for k in range(1, 160):
            terms.append(moments[k] - sum(moments[j] * terms[k - j] for j in range(1, k)))
        power = mpmath.mpf(t) ** shape
        return float(
            sum(
                (-1) ** (k - 1) * terms[k] * power**k / (moments[k] * mpmath.factorial(k))
                for k in range(1, 160)
            )
        )


@pytest.mark.parametrize(("shape", "rtol"), [(0.3, 2e-5), (0.5, 1e-6), (0.8, 1e-6), (1.3, 1e-7), (3, 1e-7)])
@pytest.mark.parametrize("t", [0.05, 1, 2.5])
def test_the_renewal_function_of_a_weibull(shape, t, rtol):
    close(renewals(pywb.Weibull(shape, 40), 40 * t), weibull_renewals(shape, t), rtol=rtol)


def test_the_renewal_function_in_closed_form():
    t = np.array([0, 0.3, 7, 500, 1e7])
    close(renewals(pywb.Gamma(2, 1), t), t / 2 + np.expm1(-2 * t) / 4, rtol=1e-7)
    close(renewals(pywb.ZeroInflated(pywb.Exponential(1), 0.2), t[:4]), (t[:4] + 0.2) / 0.8, rtol=1e-6)
    close(renewals(pywb.LimitedFailure(pywb.Exponential(1), 0.5), t[:3]), -np.expm1(-t[:3] / 2), rtol=1e-7)
    sums = sum(stats.gamma.cdf(4.2 - k, k) for k in range(1, 5))
    close(renewals(pywb.Shifted(pywb.Exponential(1), 1), 4.2), sums, rtol=1e-4)


@pytest.mark.parametrize(("t", "units"), [(0.5, 1), (3, 7), (20, 400), (3, 10**7), (900, 1), (900, 50)])
def test_spares_for_an_exponential_are_poisson(t, units):
    wanted = stats.poisson.ppf(0.9, t * units)
    assert spares(pywb.Exponential(1), t, units=units, level=0.9) == pytest.approx(
        wanted, abs=int(t > 100 or units > 10**6)
    )


def test_spares_for_a_life_that_wears():
    at_most = 1 - stats.gamma.cdf(10, 4 * np.arange(1, 12))
    one = np.diff(at_most, prepend=0)
    total = np.convolve(np.convolve(one, one), one).cumsum()
    assert [spares(pywb.Gamma(4, 1), 10, units=3, level=level) for level in (0.5, 0.99)] == np.searchsorted(
        total, [0.5, 0.99]
    ).tolist()


def brute_rate(life, policy, age, planned=1, failure=6):
    if policy == "age":
        return (planned * life.sf(age) + failure * life.cdf(age)) / integrate.quad(
            life.sf, 0, age, points=[age / 100], limit=200
        )[0]
    return (
        planned + failure * (life.cumhazard(age) if policy == "minimal-repair" else renewals(life, age))
    ) / age


LIVES = [
    pywb.Weibull(2.5, 100),
    pywb.PolyWeibull([0.6, 12], [3000, 100]),
    pywb.Lognormal(4, 0.4),
    pywb.Weibull(1.5, 60, loc=40),
    pywb.Mixture([pywb.Weibull(9, 25), pywb.Weibull(9, 120)], [0.1, 0.9]),
    pywb.Mixture([pywb.Weibull(9, 45), pywb.Weibull(9, 120)], [0.6, 0.4]),
]


@pytest.mark.parametrize("life", LIVES, ids=repr)
@pytest.mark.parametrize("policy", ["age", "block", "minimal-repair"])
def test_no_age_beats_the_best(life, policy):
    best = replacement(life, 1, 6, policy)
    rates = [brute_rate(life, policy, age) for age in np.linspace(2, 200, 100)]
    assert best.cost_rate <= min(rates) * (1 + 1e-6)
    if best.age < np.inf:
        close([best.cost_rate, best.cost_rate_at(best.age)], brute_rate(life, policy, best.age), rtol=1e-7)
        assert best.cost_rate > min(rates) * 0.99


@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
@pytest.mark.parametrize("ratio", [1.5, 20, 1e7])
def test_the_best_age_solves_its_equation(unit, ratio):
    life = pywb.Weibull(2, 1)
    age = optimize.brentq(
        lambda t: 2 * t * integrate.quad(life.sf, 0, t)[0] - life.cdf(t) - 1 / (ratio - 1),
        1e-6,
        9,
        xtol=1e-14,
    )
    close(replacement(pywb.Weibull(2, unit), 1, ratio).age, age * unit, rtol=2e-6)
    close(
        replacement(pywb.Weibull(2, unit), 1, ratio, "minimal-repair").age, unit / np.sqrt(ratio), rtol=1e-7
    )


@pytest.mark.parametrize(
    "life",
    [
        pywb.Exponential(5),
        pywb.Weibull(0.7, 5),
        pywb.Lognormal(1, 1.5),
        pywb.LimitedFailure(pywb.Weibull(3, 5), 0.3),
    ],
    ids=repr,
)
@pytest.mark.parametrize("policy", ["age", "block", "minimal-repair"])
def test_running_to_failure_is_named_when_it_is_best(life, policy):
    best = replacement(life, 1, 4, policy)
    assert (best.age, best.saving, best.cost_rate) == (np.inf, 0, best.run_to_failure)
    assert "Running to failure is best" in str(best) and best.to_dict()["runs_to_failure"]


@pytest.mark.parametrize("policy", ["age", "block", "minimal-repair"])
def test_a_fit_and_a_posterior_give_limits(policy):
    import matplotlib.pyplot as plt

    lives = pywb.Weibull(2.5, 100).rvs(60, rng=1)
    fit, posterior = pywb.fit(lives, "weibull"), pywb.bayes.fit(lives, "weibull", rng=1)
    first, second = replacement(fit, 1, 6, policy), replacement(posterior, 1, 6, policy)
    assert first.age == replacement(fit.dist, 1, 6, policy).age == pytest.approx(second.age, rel=0.05)
    assert first.age_limits[0] < first.age < first.age_limits[1]
    close(first.cost_rate_limits, second.cost_rate_limits, rtol=0.08)
    for plan in first, second:
        figure = plan.plot()
        assert "95% limits on the best" in figure.axes[0].get_legend_handles_labels()[1]
        plt.close(figure)


def test_the_renewals_and_spares_of_a_fit_include_its_error():
    fit = pywb.fit([30, 50, 80, 200], "exponential")
    found, exact = renewals(fit, 360, level=0.8), stats.gamma(4).interval(0.8)
    close([found.value, found.lower, found.upper], [4, *exact], rtol=0.12)
    assert spares(fit, 360, units=10, level=0.9) == pytest.approx(stats.nbinom(4, 1 / 11).ppf(0.9), rel=0.1)
    assert spares(fit.dist, 360, units=10, level=0.9) == 48


def test_what_cannot_be_maintained_is_refused():
    with pytest.raises(ValueError, match="cannot be negative"):
        renewals(pywb.Normal(1, 1), 3)
    with pytest.raises(ValueError, match="planned_cost is 0"):
        replacement(pywb.Weibull(2, 1), 0, 3)
    assert "should include the replacement" in replacement(pywb.Weibull(2, 1), 5, 3).notes[0]


@pytest.mark.parametrize("shape", [20, 300, 1e5])
@pytest.mark.parametrize("lives", [3, 40, 1000, 10**6])
def test_the_renewals_of_a_steep_life_follow_its_waves(shape, lives):
    """A sum of normal lives is normal."""
    life = pywb.Normal(1, 1 / shape)
    t = lives + min(np.sqrt(lives) / shape, 0.3)
    counts = np.arange(max(lives - 2000, 1), lives + 2000)
    wanted = counts[0] - 1 + stats.norm.cdf(t, counts, np.sqrt(counts) / shape).sum()
    close(renewals(life, t), wanted, atol=2e-6, rtol=1e-12)


def test_spares_for_a_steep_life_over_a_long_time():
    life, t = pywb.Weibull(100, 1), 500.4 * pywb.Weibull(100, 1).mean()
    counts = (life.rvs((20_000, 505), rng=1).cumsum(axis=1) <= t).sum(axis=1)
    close(renewals(life, t), counts.mean(), atol=0.01)
    totals = np.random.default_rng(1).choice(counts, (50_000, 40)).sum(axis=1)
    assert spares(life, t, units=40) == np.quantile(totals, 0.95)


def test_a_steep_mode_beside_early_failures_is_resolved():
    life = pywb.PolyWeibull([0.5, 98], [30, 1])
    counts = (life.rvs((100_000, 45), rng=1).cumsum(axis=1) <= 20).sum(axis=1)
    close(renewals(life, 20), counts.mean(), atol=0.015)


@pytest.mark.parametrize("policy", ["age", "block", "minimal-repair"])
@pytest.mark.parametrize("shape", [1e3, 1e5, 1e7])
def test_a_very_steep_life_is_replaced_just_before_it_fails(shape, policy):
    extra = 4 if policy == "age" else 5
    close(
        shape * np.log(replacement(pywb.Weibull(shape, 1), 1, 5, policy).age),
        -np.log(extra * shape),
        atol=0.02,
    )


@pytest.mark.parametrize("policy", ["age", "block", "minimal-repair"])
def test_with_huge_counts_the_limits_are_those_of_the_delta_method(policy):
    data = pywb.LifeData(
        [200, 400, 600, 900, 1000], [1, 1, 1, 1, 0], count=np.array([1, 3, 5, 8, 10]) * 10**7
    )
    fit = pywb.fit(data, "weibull")
    plan, values = replacement(fit, 1, 5, policy), np.array([fit.params["shape"], fit.params["scale"]])
    moved = [replacement(pywb.Weibull(*(values * (1 + step))), 1, 5, policy).age for step in 1e-3 * np.eye(2)]
    slopes = (np.array(moved) - plan.age) / (1e-3 * values)
    reach = 1.96 * np.sqrt(slopes @ fit.cov @ slopes)
    close(np.subtract(plan.age_limits, plan.age), [-reach, reach], rtol=0.02)
    assert plan.cost_rate_limits[0] < plan.cost_rate < plan.cost_rate_limits[1]


def test_the_limits_on_the_best_age_hold_on_each_side():
    """Each should miss 10% of the time."""
    rng, truth, missed = np.random.default_rng(5), 1000 * (1 / 5 / 1.5) ** (1 / 2.5), []
    for _ in range(1000):
        t, stop = 1000 * rng.weibull(2.5, 30), rng.uniform(200, 1500, 30)
        fit = pywb.fit(pywb.LifeData(np.minimum(t, stop), t < stop), "weibull")
        lower, upper = replacement(fit, 1, 5, "minimal-repair", level=0.8).age_limits
        missed.append([lower > truth, upper < truth])
    close(np.mean(missed, axis=0), 0.1, atol=0.025)
