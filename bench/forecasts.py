"""How often a forecast's prediction limits hold, and its time beside surpyval's."""

import multiprocessing
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import pywb
from bench.page import header, row
from bench.timing import best_time, duration

TRIALS = 1000
# surpyval convolves the counts exactly, which takes minutes for much larger fleets.
MOST_FOR_THE_PEER = 50_000
WEIBULL, BATHTUB = pywb.Weibull(2, 100), pywb.PolyWeibull([0.7, 4], [3000, 100])
MONTHS = np.arange(1.0, 13)


class Fleet(NamedTuple):
    """So many units have each age. With `rounded`, a failure's age is rounded up to a whole number."""

    name: str
    life: Any
    model: str
    units: int
    ages: Any
    ahead: float
    rounded: bool = False


FLEETS = (
    Fleet("one mode", WEIBULL, "weibull", 500, [10], 10),
    Fleet("one mode", WEIBULL, "weibull", 2000, [10], 10),
    Fleet("one mode", WEIBULL, "weibull", 500, [45], 10),
    Fleet("one mode, 12 cohorts", pywb.Weibull(1.5, 1100), "weibull", 800, MONTHS, 12),
    Fleet("one mode, 12 cohorts", pywb.Weibull(1.5, 180), "weibull", 1000, MONTHS, 24),
    Fleet("one mode, ages rounded up", pywb.Weibull(2, 60), "poly-weibull", 200, [12], 3, True),
    Fleet("one mode, 12 cohorts, ages rounded up", pywb.Weibull(2, 60), "poly-weibull", 100, MONTHS, 3, True),
    Fleet("lognormal, 12 cohorts", pywb.Lognormal(5.3, 1.1), "lognormal", 400, MONTHS, 12),
    Fleet("one mode, not known to be one", WEIBULL, "poly-weibull", 500, [20], 10),
    Fleet("two modes, wear-out just begun", BATHTUB, "poly-weibull", 500, [40], 10),
    Fleet("two modes", BATHTUB, "poly-weibull", 500, [60], 10),
    Fleet(
        "hidden wear-out, 12 cohorts", pywb.PolyWeibull([1.5, 4], [180, 50]), "poly-weibull", 1000, MONTHS, 24
    ),
)


def misses(place: int) -> str:
    """The table's row for one fleet: the chances that the count is below and above the limits."""
    warnings.simplefilter("ignore", pywb.FitWarning)
    fleet, rng, failures, found = FLEETS[place], np.random.default_rng(place), [], []
    life, ages = fleet.life, np.array(fleet.ages, float)
    for _ in range(TRIALS):
        failed = rng.binomial(fleet.units, life.cdf(ages))
        lives = life.ppf(rng.random(failed.sum()) * np.repeat(life.cdf(ages), failed))
        left = fleet.units - failed
        data = pywb.LifeData(
            np.r_[np.ceil(lives) if fleet.rounded else lives, ages],
            np.arange(len(lives) + len(ages)) < len(lives),
            count=np.r_[np.ones(len(lives)), left],
        )
        try:
            fit = pywb.fit(data, fleet.model)
        except pywb.NoMaximumError:
            continue
        counts = rng.binomial(left, 1 - life.sf(ages + fleet.ahead) / life.sf(ages), (500, len(ages))).sum(
            axis=1
        )
        known, fitted = (pywb.forecast(what, [fleet.ahead], fleet=data) for what in (fit.dist, fit))
        scenario = (
            np.nan if fitted.upper_if_wear_out is None else np.mean(counts > fitted.upper_if_wear_out[0])
        )
        beyond = [
            np.mean(side)
            for one in (known, fitted)
            for side in (counts < one.lower[0], counts > one.upper[0])
        ]
        found.append([*beyond, scenario])
        failures.append(len(lives))
    *sides, scenario = 100 * np.mean(found, axis=0)
    cells = [f"{below:.1f} / {above:.1f}" for below, above in (sides[:2], sides[2:])]
    units = f"{fleet.units * len(ages):,}"
    return row(
        fleet.name, units, f"{np.mean(failures):.0f}", *cells, "" if np.isnan(scenario) else f"{scenario:.1f}"
    )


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
    yield header(
        "population", "units", "failures so far", "life taken as known", "pywb", "above the wear-out scenario"
    )
    with multiprocessing.get_context("spawn").Pool() as pool:
        yield from pool.imap(misses, range(len(FLEETS)))
    yield ""
    yield header("36 months ahead", "pywb", "pywb, life taken as known", "surpyval, life taken as known")
    for monthly in (100, 1000, 100_000):
        yield times(f"36 shipments of {monthly:,}", chart(monthly), "weibull")
    yield times("36 shipments of 1,000, choosing the modes", chart(1000), "poly-weibull")
    rng = np.random.default_rng(2)
    ages, lives = rng.uniform(0, 36, 1_000_000), pywb.Weibull(1.4, 3000).rvs(1_000_000, rng)
    yield times("1,000,000 distinct ages", pywb.LifeData(np.minimum(ages, lives), lives < ages), "weibull")
