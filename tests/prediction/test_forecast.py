"""Forecasts against exact distributions of counts, and their simulated coverage."""

import functools
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, stats

import pywb

LIFE = pywb.Weibull(1.8, 100)


@pytest.mark.parametrize("scale", [1, 30, 3000])
def test_a_known_life_gives_the_quantiles_of_a_sum_of_binomials(scale):
    fleet, sales = {0: 5 * scale, 40: 8 * scale, 150: 2 * scale, 190: scale}, {10: 4 * scale, 50: 7}
    found = pywb.forecast(LIFE, [0, 5, 30], fleet=fleet, sales=sales, warranty=170, level=0.9)
    for k, ahead in enumerate(found.ahead):
        chances = [(n, 1 - LIFE.sf(min(a + ahead, 170)) / LIFE.sf(a)) for a, n in fleet.items() if a < 170]
        chances += [(n, LIFE.cdf(ahead - time)) for time, n in sales.items()]
        below = functools.reduce(
            np.convolve, (stats.binom.pmf(np.arange(n + 1), n, p) for n, p in chances)
        ).cumsum()
        close(found.expected[k], sum(n * p for n, p in chances), rtol=1e-12)
        assert [found.lower[k], found.upper[k]] == np.searchsorted(below, [0.05, 0.95]).tolist()
    assert f"{scale:,} unit" in found.notes[1] and found.units == 19 * scale + 7


def test_many_distinct_ages_are_counted_in_full():
    ages = np.random.default_rng(1).uniform(0, 200, 50_000)
    chances = 1 - LIFE.sf(ages + 3) / LIFE.sf(ages)
    found = pywb.forecast(LIFE, 3, fleet=ages)
    close(found.expected, chances.sum(), rtol=1e-12)
    normal = stats.norm(chances.sum(), np.sqrt(chances @ (1 - chances))).interval(0.95)
    close([found.lower[0], found.upper[0]], normal, atol=1.5)


def test_the_limits_of_an_exponential_fit_are_those_of_the_negative_binomial():
    """The rate's posterior is gamma, and so many survivors with a small chance are Poisson."""
    data = pywb.LifeData([0.5, 1], [True, False], count=[12, 10**6])
    found = pywb.forecast(pywb.fit(data, "exponential"), [5], level=0.8)
    assert [found.lower[0] + 1, found.upper[0]] == stats.nbinom(12.5, 1 / 6).ppf([0.1, 0.9]).tolist()
    posterior = pywb.bayes.fit(data, "exponential", rng=1)
    close(pywb.forecast(posterior, [5]).expected, 60, rtol=0.02)


def test_one_weibull_gives_a_mixture_of_negative_binomials_whatever_the_seed():
    failures, units = np.array([2.1, 4.5, 6.2, 8.8, 9.4, 11]), 10**6
    fit = pywb.fit(pywb.LifeData([*failures, 12], [1] * 6 + [0], count=[1] * 6 + [units]), "weibull")
    shapes = np.linspace(0.05, 12, 2000)
    density = shapes**5 * np.prod(failures / 12) ** shapes
    density *= stats.norm.pdf(np.log(shapes), np.log(fit.params["shape"]), 4)
    found = pywb.forecast(fit, [12], level=0.9, rng=1)
    beyond = stats.nbinom.sf(found.upper - [[0], [1]], 6.5, 2**-shapes) @ density / density.sum()
    assert beyond[0] < 0.051 and beyond[1] > 0.049
    assert pywb.forecast(fit, [12], level=0.9, rng=2).upper == found.upper


def stopped_at_20(life, units, rng):
    failed = life.ppf(life.cdf(20) * rng.random(rng.binomial(units, life.cdf(20))))
    count = np.r_[np.ones(len(failed)), units - len(failed)]
    return pywb.LifeData(np.r_[failed, 20], np.r_[failed > 0, False], count=count)


@pytest.mark.parametrize(("units", "trials"), [(100, 1500), (300, 1500), (50_000, 1500)])
def test_each_limit_holds(units, trials):
    """Each should be passed 10% of the time. Counts are whole, so a small one is passed less often."""
    rng, passed = np.random.default_rng(units), []
    for data in (stopped_at_20(LIFE, units, rng) for _ in range(trials)):
        if data.n_failures:
            found = pywb.forecast(pywb.fit(data, "weibull"), [15], level=0.8)
            count = stats.binom(units - data.n_failures, 1 - LIFE.sf(35) / LIFE.sf(20))
            passed.append([count.cdf(found.lower[0] - 1), count.sf(found.upper[0])])
    passed = np.mean(passed, axis=0)
    assert passed.max() < 0.115 and passed.min() > (0.085 if units > 1000 else 0.05), passed


def test_the_default_model_forecasts_from_the_modes_that_it_found():
    data = stopped_at_20(LIFE, 2000, np.random.default_rng(1))
    chosen, single = (pywb.forecast(pywb.fit(data, model), [10, 30]) for model in ("poly-weibull", "weibull"))
    assert chosen.upper.tolist() == single.upper.tolist() and single.upper_if_wear_out is None
    assert chosen.wear_out == 4 and (chosen.upper_if_wear_out > chosen.upper).all()
    assert f"{chosen.upper_if_wear_out[-1]:,.0f}" in str(chosen)


@pytest.mark.parametrize("kind", ["fit", "posterior"])
def test_the_wear_out_scenario_against_a_grid(kind):
    """The life is exponential, so there are only its expected failures L and the share of the wear-out."""
    failures = np.linspace(0.3, 11.5, 40)
    data = pywb.LifeData([*failures, 12], [1] * 40 + [0], count=[1] * 40 + [10**7])
    life = pywb.fit(data, "exponential") if kind == "fit" else pywb.bayes.fit(data, "exponential", rng=1)
    found = pywb.forecast(life, [12], wear_out=5, side="upper", level=0.9).upper_if_wear_out[0]
    share = 0.5 * np.linspace(0.0005, 0.9995, 1000)[:, None] ** 2
    weights = np.prod(1 - share + 5 * share * (failures / 12) ** 4, axis=1)
    growth = (1 - share + share * (2**5 - 1)).ravel()
    assert stats.nbinom.sf(found, 40, 1 / (1 + growth)) @ weights / weights.sum() == pytest.approx(
        0.1, abs=0.01
    )


def test_a_scenario_needs_data_and_a_rising_hazard():
    with pytest.raises(ValueError, match="estimated from units of one kind"):
        pywb.forecast(LIFE, [1], fleet=[0], wear_out=4)
    with pytest.raises(ValueError, match="above 1"):
        pywb.forecast(pywb.fit([1, 2, 4], "weibull"), [1], fleet=[0], wear_out=0.5)


def test_a_forecast_beyond_the_oldest_unit_says_so():
    fit = pywb.fit(stopped_at_20(LIFE, 2000, np.random.default_rng(1)), "weibull")
    assert "to the age 34.5, beyond the oldest unit, whose age is 20" in pywb.forecast(fit, [14.5]).notes[0]
    assert pywb.forecast(fit, [2]).notes == pywb.forecast(fit, [14.5], fleet={0: 100}).notes == []


@pytest.mark.parametrize("kind", ["modes", "mixture"])
def test_the_failures_are_shared_among_the_modes(kind):
    parts = [pywb.Weibull(0.6, 900), pywb.Weibull(4, 100)]
    life = pywb.PolyWeibull([0.6, 4], [900, 100]) if kind == "modes" else pywb.Mixture(parts, [0.3, 0.7])
    found = pywb.forecast(life, [20, 60], fleet={0: 10, 50: 30})
    for j, part in enumerate(parts):
        density = (
            (lambda t, p=part: p.hazard(t) * life.sf(t))
            if kind == "modes"
            else (lambda t, p=part, w=[0.3, 0.7][j]: w * p.pdf(t))
        )
        wanted = sum(n * integrate.quad(density, a, a + 60)[0] / life.sf(a) for a, n in ((0, 10), (50, 30)))
        close(found.by_mode[j][1], wanted, rtol=1e-7)


def test_causes_name_the_columns_and_the_plot_draws_them():
    import matplotlib.pyplot as plt

    data = pywb.LifeData(
        [10, 30, 45, 70, 85, 96, 60], [1] * 6 + [0], count=[1] * 6 + [20], mode=[*"aababb", ""]
    )
    found = pywb.forecast(pywb.fit(data, "competing-risks"), [10, 20], cost=50, rng=1)
    close(found.by_mode["a"] + found.by_mode["b"], found.expected)
    close(found.to_frame()["upper cost"], 50 * found.upper)
    json.dumps(found.to_dict(), allow_nan=False)
    figure = found.plot()
    assert "by a" in figure.axes[0].get_legend_handles_labels()[1]
    plt.close(figure)


def test_a_fit_under_right_truncation_or_stress_has_limits_too():
    lives = LIFE.rvs(200, rng=1)
    truncated = pywb.forecast(
        pywb.fit(pywb.LifeData(lives[lives < 200], cutoff=200), "weibull"), 50, fleet={0: 1000}, rng=1
    )
    assert truncated.lower < 1000 * LIFE.cdf(50) < truncated.upper
    life = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"}).at(kv=25)
    fitted, known = (pywb.forecast(one, 100, fleet={0: 1000}, rng=1) for one in (life, life.dist))
    assert fitted.expected == known.expected and fitted.upper - fitted.lower > 2 * (known.upper - known.lower)


@pytest.mark.parametrize(
    ("ahead", "options", "cause"),
    [
        ([2, 1], {"fleet": [0]}, "must rise"),
        ([-1], {"fleet": [0]}, "ahead has -1"),
        ([1], {}, "give fleet="),
        ([1], {"fleet": 100}, "{0: 100}"),
        ([1], {"fleet": {5: -2}, "sales": {0: 9}}, "fleet has -2"),
        ([1], {"sales": {-1: 5}}, "sales has -1"),
        ([1], {"fleet": [0], "warranty": 0}, "warranty is 0"),
    ],
)
def test_bad_requests_are_named(ahead, options, cause):
    with pytest.raises(ValueError, match=cause.replace("{", r"\{")):
        pywb.forecast(LIFE, ahead, **options)


def test_an_exponential_from_inspections_against_its_gamma_posterior():
    """The intervals are so short that the ages are as good as known, but the forecast goes by draws."""
    lower = np.array([2, 10, 5, 20, 6, 30, 7.0])
    fit = pywb.fit(pywb.LifeData.from_intervals(lower, [*lower[:5] + 1e-3, np.inf, np.inf]), "exponential")
    found = pywb.forecast(fit, 4, fleet={30: 100, 7: 100})
    chances = -np.expm1(-4 * stats.gamma(5, scale=1 / 80).ppf((np.arange(2000) + 0.5) / 2000))
    below = stats.binom.cdf(np.arange(200)[:, None], 200, chances).mean(axis=1)
    close([found.lower[0], found.upper[0]], np.searchsorted(below, [0.025, 0.975]), atol=3)
