"""A bootstrap and a comparison of every family, beside one fit in `reliability`."""

from collections.abc import Iterator

import numpy as np

import pywb
from bench.fits import fit_by_peer
from bench.page import header, row
from bench.timing import best_times, duration


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    times = np.array(pywb.datasets.load("aarset").lower)
    fit = pywb.fit(times, "bi-weibull")
    jobs = {
        "1,000 bootstrap refits of the bi-Weibull": lambda: fit.ci(method="bootstrap", rng=1, progress=False),
        "comparing all families": lambda: pywb.compare(times, "all", progress=False),
    }
    yield header("on the Aarset data", "pywb", "one bi-Weibull fit in reliability")
    for name, job in jobs.items():
        yield row(name, *map(duration, best_times(job, lambda: fit_by_peer(times))))
