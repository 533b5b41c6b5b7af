"""How often forecasts of warranty claims hold, and the time of a million sales."""

import multiprocessing
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import pywb
from bench.page import header, row
from bench.timing import best_time, duration

TRIALS, AHEAD = 400, 365
NOW = np.datetime64("2025-12-31")
DELAY, RATE = (3.6, 0.7), (np.log(40), 0.5)


class Design(NamedTuple):
    name: str
    units: int
    scale: float
    warranty: float
    has_delay: bool = False
    usage_limit: float | None = None


DESIGNS = (
    Design("ended warranty", 1500, 3000, 365),
    Design("ended warranty", 20_000, 3000, 365),
    Design("delay", 600, 3000, 730, True),
    Design("delay", 8000, 3000, 730, True),
    Design("usage limit", 1500, 150_000, 1095, False, 36_000),
    Design("usage limit", 15_000, 150_000, 1095, False, 36_000),
    Design("all three", 6000, 150_000, 540, True, 24_000),
)


def simulated(design: Design, rng: np.random.Generator) -> tuple[Any, Any, int]:
    """Return the sales, the claims so far, and the number that will be reported in the time ahead."""
    units = design.units
    age, used = rng.integers(1, 900, units), design.scale * rng.weibull(1.8, units)
    t = np.ceil(used / (rng.lognormal(*RATE, units) if design.usage_limit else 1)).astype(int)
    late = t - age + (np.round(rng.lognormal(*DELAY, units)).astype(int) if design.has_delay else 0)
    is_covered = (t <= design.warranty) & (used <= (design.usage_limit or np.inf))
    sales = {"Serial": np.arange(units), "Sale date": NOW - age}
    claims = {"Serial": sales["Serial"], "Failure date": NOW - age + t, "Report date": NOW + late}
    claims |= {"Miles": used} if design.usage_limit else {}
    so_far = {name: column[is_covered & (late <= 0)] for name, column in claims.items()}
    return sales, so_far, int(np.sum(is_covered & (late > 0) & (late <= AHEAD)))


def fitted(design: Design, records: Any) -> Any:
    return pywb.warranty.fit(records, warranty=design.warranty, usage_limit=design.usage_limit)


def misses(place: int) -> str:
    warnings.simplefilter("ignore", pywb.FitWarning)
    design, rng, found = DESIGNS[place], np.random.default_rng(place), []
    truth = pywb.Weibull(1.8, design.scale).ppf(0.01)
    for _ in range(TRIALS):
        sales, claims, count = simulated(design, rng)
        fit = fitted(design, pywb.warranty.read(sales, claims, as_of=NOW))
        ahead, life = pywb.forecast(fit, [AHEAD]), fit.quantile(0.01, method="calibrated")
        width = ahead.upper[0] / max(ahead.lower[0], 1)
        sides = count < ahead.lower[0], count > ahead.upper[0], truth < life.lower, truth > life.upper
        found.append([fit.data.n_failures, width, *sides])
    claims, width = np.median(found, axis=0)[:2]
    shares = 100 * np.mean(found, axis=0)[2:]
    return row(
        design.name,
        f"{claims:.0f}",
        "{:.1f} / {:.1f}".format(*shares[:2]),
        f"{width:.2f}",
        "{:.1f} / {:.1f}".format(*shares[2:]),
    )


def times(design: Design) -> str:
    def seconds(units: int) -> tuple[float, float, int]:
        sales, claims, _ = simulated(design._replace(units=units), np.random.default_rng(1))
        records = pywb.warranty.read(sales, claims, as_of=NOW)
        count = records.data.count.astype(int)
        rows = pywb.LifeData(
            np.repeat(np.maximum(records.data.lower, 0.5), count),
            np.repeat(records.data.upper < np.inf, count),
        )
        ours = best_time(lambda: pywb.forecast(fitted(design, records), [AHEAD]))
        return ours, best_time(lambda: pywb.forecast(pywb.fit(rows, "weibull"), [AHEAD])), rows.n_failures

    (tenth, _, _), (ours, plain, claims) = seconds(design.units // 10), seconds(design.units)
    return row(design.name, f"{claims:,}", duration(ours), f"{ours / plain:.1f}x", f"{ours / tenth:.1f}x")


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    yield header("records", "claims so far", "claims to come", "upper limit / lower", "B1 life")
    with multiprocessing.get_context("spawn").Pool() as pool:
        yield from pool.imap(misses, range(len(DESIGNS)))
    yield ""
    yield header(
        "a million sales",
        "claims",
        "fit and forecast",
        "against one plain Weibull",
        "against a tenth of the sales",
    )
    yield times(Design("ended warranty", 10**6, 2700, 365))
    yield times(Design("delay", 10**6, 3900, 730, True))
    yield times(Design("all three", 10**6, 125_000, 540, True, 24_000))
