"""The time of a calibrated interval and of a printed report, on one thread."""

from collections.abc import Callable, Iterator

import numpy as np

import pywb
from bench.page import header, miss_mark, row
from bench.timing import best_time, duration


def after_a_fit(data: pywb.LifeData, model: str, job: Callable[[pywb.Fit], object]) -> tuple[float, float]:
    """The times of a fit and of the job. Each job has a new fit, since a fit's posterior draws are kept."""
    alone = best_time(lambda: pywb.fit(data, model, workers=1))
    return alone, best_time(lambda: job(pywb.fit(data, model, workers=1)), 0.5) - alone


def b10(fit: pywb.Fit) -> object:
    return fit.quantile(0.1, method="calibrated", progress=False)


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header("job", "model", "rows", "the fit", "the job", "target")
    interval, printing = ("calibrated B10 life", b10), ("`print(fit)`", str)
    for (name, job), model, rows, end, target in (
        (interval, "weibull", 100, np.inf, 1e-3),
        (interval, "weibull", 100, 80, 1e-3),
        (interval, "poly-weibull", 100, np.inf, 25e-3),
        (interval, "weibull-mixture", 100, np.inf, 25e-3),
        (printing, "weibull", 1000, 80, 50e-3),
        (printing, "poly-weibull", 1000, np.inf, 50e-3),
        (printing, "poly-weibull", 1_000_000, np.inf, None),
    ):
        lives = pywb.PolyWeibull([0.7, 5], [1000, 100]).rvs(rows, rng=1)
        fit, took = after_a_fit(pywb.LifeData(np.minimum(lives, end), lives <= end), model, job)
        aim = duration(target) + miss_mark(took <= target) if target else "a few fits"
        size = f"{rows:,}" + (", censored" if end < np.inf else "")
        yield row(name, model, size, duration(fit), duration(took), aim)
