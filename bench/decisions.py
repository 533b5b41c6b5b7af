"""How often the limits on a plan of replacement miss, and how often a sample size keeps its promise."""

import multiprocessing
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

import pywb
from bench.coverage import stopped_at
from bench.page import header, row
from bench.timing import best_time, duration

SAMPLES = 1000
WEIBULL = pywb.Weibull(2.5, 1000)
# The population, the model, the units, the policy, and the step to which the ages are rounded up.
PLANS = (
    ("Weibull, shape 2.5", WEIBULL, "weibull", 30, "age", 0),
    ("Weibull, shape 2.5", WEIBULL, "weibull", 12, "age", 0),
    ("Weibull, shape 2.5", WEIBULL, "weibull", 200, "age", 0),
    ("Weibull, shape 2.5, ages rounded up to 50", WEIBULL, "weibull", 30, "age", 50),
    ("Weibull, shape 1.5", pywb.Weibull(1.5, 1000), "weibull", 30, "age", 0),
    ("Weibull, shape 2.5", WEIBULL, "weibull", 30, "block", 0),
    ("Weibull, shape 2.5", WEIBULL, "weibull", 30, "minimal-repair", 0),
    ("lognormal", pywb.Lognormal(6.7, 0.4), "lognormal", 30, "age", 0),
    ("Weibull, shape 2.5, modes chosen", WEIBULL, "poly-weibull", 30, "age", 0),
    ("bathtub, modes chosen", pywb.PolyWeibull([0.8, 5], [8000, 1000]), "poly-weibull", 60, "age", 0),
)
# The life, the model, the end of the test, the share failed at the B-life, the factor and the side.
SIZES: tuple[tuple[str, Any, str, float, float, float, Any], ...] = (
    ("Weibull(2, 1000)", pywb.Weibull(2, 1000), "weibull", 500, 0.1, 1.5, "both"),
    ("Weibull(2, 1000)", pywb.Weibull(2, 1000), "weibull", np.inf, 0.1, 2, "lower"),
    ("Weibull(1, 1000)", pywb.Weibull(1, 1000), "weibull", 100, 0.01, 2, "both"),
    ("Lognormal(7, 0.8)", pywb.Lognormal(7, 0.8), "lognormal", 1000, 0.1, 1.5, "lower"),
)


def plan_misses(place: int) -> str:
    warnings.simplefilter("ignore", pywb.FitWarning)
    name, life, model, units, policy, step = PLANS[place]
    rng, found, how = np.random.default_rng(place), [], (1, 5, policy)
    truth: Any = pywb.maintenance.replacement(life, *how)
    for _ in range(SAMPLES if model != "poly-weibull" else SAMPLES // 2):
        ages = np.array([life.rvs(units, rng), rng.uniform(200, 1500, units)])
        try:
            fit = pywb.fit(stopped_at(*(step * np.ceil(ages / step) if step else ages)), model)
        except pywb.NoMaximumError:
            continue
        plan: Any = pywb.maintenance.replacement(fit, *how)
        pairs = ((plan.age_limits, truth.age), (plan.cost_rate_limits, truth.cost_rate_at(plan.age)))
        found.append([[not lower <= true, not upper >= true] for (lower, upper), true in pairs])
    cells = (f"{high:.1f} / {low:.1f}" for high, low in 100 * np.mean(found, axis=0))
    return row(name, units, policy, *cells)


def promise_kept(place: int) -> str:
    """The tests are simulated here, apart from the planner's own."""
    warnings.simplefilter("ignore", pywb.FitWarning)
    name, life, model, end, quantile, factor, side = SIZES[place]
    rng, cells = np.random.default_rng(place), []
    asked: dict[str, Any] = {"end": end, "quantile": quantile, "factor": factor, "side": side}
    for method in ("wald", "calibrated"):
        units, kept = pywb.planning.sample_size(life, method=method, **asked), 0
        for _ in range(SAMPLES):
            try:
                fit = pywb.fit(stopped_at(life.rvs(units, rng), end), model)
            except pywb.NoMaximumError:
                continue
            found = fit.quantile(quantile, method="calibrated", side=side)
            kept += found.value <= factor * found.lower and (
                side == "lower" or found.upper <= factor * found.value
            )
        cells += [f"{units:,}", f"{kept / SAMPLES:.0%}"]
    spent = best_time(lambda: pywb.planning.sample_size(life, method="calibrated", **asked))
    stop = "all fail" if end == np.inf else f"stopped at {end:,}"
    limits = "both limits" if side == "both" else "the lower limit"
    return row(f"{name}, {stop}", f"{limits} on B{100 * quantile:g} within {factor}", *cells, duration(spent))


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    yield header("population", "units", "policy", "best age", "cost rate")
    with multiprocessing.get_context("spawn").Pool() as pool:
        yield from pool.imap(plan_misses, range(len(PLANS)))
    yield ""
    yield header("test", "precision", "units by the formula", "met", "units, calibrated", "met", "time")
    yield from map(promise_kept, range(len(SIZES)))
