"""How often a forecast's prediction limits hold, and its time beside surpyval's."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats

import pywb
from bench.page import header, row
from bench.timing import best_time, duration

TRIALS = 500
# surpyval convolves the counts exactly, which takes minutes for much larger fleets.
MOST_FOR_THE_PEER = 50_000
WEIBULL, BATHTUB = pywb.Weibull(2, 100), pywb.PolyWeibull([0.7, 4], [3000, 100])
# The population, the model that is fitted, the units, their age now and the time ahead.
FLEETS = (
    ("one mode", WEIBULL, "weibull", 500, 10, 10),
    ("one mode", WEIBULL, "weibull", 2000, 10, 10),
    ("one mode", WEIBULL, "weibull", 500, 45, 10),
    ("one mode, not known to be one", WEIBULL, "poly-weibull", 500, 20, 10),
    ("two modes, wear-out just begun", BATHTUB, "poly-weibull", 500, 40, 10),
    ("two modes", BATHTUB, "poly-weibull", 500, 60, 10),
)


def misses(life: Any, model: str, units: int, age: float, ahead: float) -> tuple[float, Any]:
    """The mean number of failures so far, and the chances that the count is below and above the limits."""
    rng, failures, found = np.random.default_rng(units + int(age)), [], []
    for _ in range(TRIALS):
        lives = life.rvs(units, rng)
        if (lives < age).sum() < 2:
            continue
        fit = pywb.fit(pywb.LifeData(np.minimum(lives, age), lives < age), model)
        left = int((lives >= age).sum())
        count = stats.binom(left, 1 - life.sf(age + ahead) / life.sf(age))
        both = [pywb.forecast(what, [ahead], fleet={age: left}, rng=rng) for what in (fit.dist, fit)]
        found.append([[count.cdf(one.lower[0] - 1), count.sf(one.upper[0])] for one in both])
        failures.append(units - left)
    return float(np.mean(failures)), np.mean(found, axis=0)


def chart(monthly: int) -> pywb.LifeData:
    rng, chances = np.random.default_rng(1), np.diff(pywb.Weibull(1.4, 300).cdf(np.arange(37.0)))
    returns = [rng.multinomial(monthly, [*chances[:k], 0])[:k].tolist() for k in range(36, 0, -1)]
    return pywb.LifeData.from_nevada([monthly] * 36, returns)


def times(name: str, data: pywb.LifeData, model: str) -> str:
    import surpyval

    months, running = np.arange(1.0, 37), data.upper == np.inf
    ages, units = data.lower[running], data.count[running].astype(int)
    fit, weibull = pywb.fit(data, model), pywb.fit(data, "weibull")
    ours = best_time(lambda: pywb.forecast(fit, months, rng=1))
    if model != "weibull":
        return row(name, duration(ours), "", "")
    known = best_time(lambda: pywb.forecast(fit.dist, months, fleet=data))
    if units.sum() > MOST_FOR_THE_PEER:
        return row(name, duration(ours), duration(known), "not run")
    peer = surpyval.Weibull.from_params([weibull.params["scale"], weibull.params["shape"]])
    answers = []
    theirs = best_time(lambda: answers.append(surpyval.forecast(peer, ages, months, n=units)))
    np.testing.assert_allclose(
        pywb.forecast(fit.dist, months, fleet=data).expected, answers[0].expected, 1e-5
    )
    return row(name, duration(ours), duration(known), duration(theirs))


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    yield header("population", "units", "failures so far", "life taken as known", "pywb")
    for name, life, model, units, age, ahead in FLEETS:
        failures, chances = misses(life, model, units, age, ahead)
        cells = (f"{100 * below:.1f} / {100 * above:.1f}" for below, above in chances)
        yield row(name, f"{units:,}", f"{failures:.0f}", *cells)
    yield ""
    yield header("36 months ahead", "pywb", "pywb, life taken as known", "surpyval, life taken as known")
    for monthly in (100, 1000, 100_000):
        yield times(f"36 shipments of {monthly:,}", chart(monthly), "weibull")
    yield times("36 shipments of 1,000, choosing the modes", chart(1000), "poly-weibull")
    rng = np.random.default_rng(2)
    ages, lives = rng.uniform(0, 36, 1_000_000), pywb.Weibull(1.4, 3000).rvs(1_000_000, rng)
    yield times("1,000,000 distinct ages", pywb.LifeData(np.minimum(ages, lives), lives < ages), "weibull")
