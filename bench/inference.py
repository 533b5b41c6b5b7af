"""A bootstrap and a comparison of every family, beside one fit in `reliability`."""

import warnings
from collections.abc import Iterator

import numpy as np

import pywb
from bench.fits import fit_by_peer
from bench.timing import best_times, duration


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    times = np.array(pywb.datasets.load("aarset").lower)
    fit = pywb.fit(times, "bi-weibull")
    jobs = {
        "1,000 bootstrap refits of the bi-Weibull": lambda: fit.ci(method="bootstrap", rng=1, progress=False),
        "comparing all families": lambda: pywb.compare(times, "all", progress=False),
    }
    yield f"{'On the Aarset data':<44}{'pywb':>10}{'one bi-Weibull fit in reliability':>36}"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pywb.FitWarning)
        for name, job in jobs.items():
            ours, theirs = best_times(job, lambda: fit_by_peer(times))
            yield f"{name:<44}{duration(ours):>10}{duration(theirs):>36}"
