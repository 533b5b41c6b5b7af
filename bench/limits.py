"""The time of a calibrated interval and of a printed report, on one thread."""

from collections.abc import Callable, Iterator

import numpy as np

import pywb
from bench.page import header, row
from bench.timing import best_time, duration


def after_a_fit(data: pywb.LifeData, model: str, job: Callable[[pywb.Fit], object]) -> tuple[float, float]:
    """The times of a fit and of the job. Each job has a new fit, since a fit's posterior draws are kept."""
    alone = best_time(lambda: pywb.fit(data, model, workers=1))
    return alone, best_time(lambda: job(pywb.fit(data, model, workers=1)), 0.5) - alone


def b10(fit: pywb.Fit) -> object:
    return fit.quantile(0.1, method="calibrated", progress=False)


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header("job", "model", "rows", "the fit", "the job")
    interval, printing = ("calibrated B10 life", b10), ("`print(fit)`", str)
    for (name, job), model, rows, end in (
        (interval, "weibull", 100, np.inf),
        (interval, "weibull", 100, 80),
        (interval, "poly-weibull", 100, np.inf),
        (interval, "weibull-mixture", 100, np.inf),
        (printing, "weibull", 1000, 80),
        (printing, "poly-weibull", 1000, np.inf),
        (printing, "poly-weibull", 1_000_000, np.inf),
    ):
        lives = pywb.PolyWeibull([0.7, 5], [1000, 100]).rvs(rows, rng=1)
        fit, took = after_a_fit(pywb.LifeData(np.minimum(lives, end), lives <= end), model, job)
        size = f"{rows:,}" + (", censored" if end < np.inf else "")
        yield row(name, model, size, duration(fit), duration(took))
