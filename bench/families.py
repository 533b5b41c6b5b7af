"""Fits of the Weibull's relatives, beside SciPy's."""

import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

import pywb
from bench.timing import best_time, best_times, duration

# A general optimiser stops within about this of the maximum. It must never be above ours by more.
SAME_MAXIMUM = 1e-4

TRUTHS = {
    "exponentiated-weibull": (pywb.ExponentiatedWeibull(2, 100, 0.5), stats.exponweib),
    "generalized-gamma": (pywb.GeneralizedGamma(1.8, 20, 0.6), stats.gengamma),
}


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    yield f"{'Family fit':<40}{'pywb':>10}{'SciPy':>10}{'times faster':>14}   log-likelihoods"
    for name, (truth, peer) in TRUTHS.items():
        for rows in (100, 100_000):
            yield _compare(name, peer, truth.rvs(rows, rng=1))
    yield ""
    yield from _every_family(TRUTHS["exponentiated-weibull"][0].rvs(100, rng=1))


def _compare(name: str, peer: Any, times: NDArray[np.float64]) -> str:
    fit = pywb.fit(times, name)
    reached = peer.logpdf(times, *peer.fit(times, floc=0)).sum()
    if fit.loglik < reached - SAME_MAXIMUM:
        raise AssertionError(f"{name}: pywb reaches {fit.loglik}, but SciPy reaches {reached}")
    ours, theirs = best_times(lambda: pywb.fit(times, name).se, lambda: peer.fit(times, floc=0))
    label = f"{name}, {len(times):,} rows"
    figures = f"{duration(ours):>10}{duration(theirs):>10}{theirs / ours:>14,.0f}"
    return f"{label:<40}{figures}   {fit.loglik:.4f}, {reached:.4f}"


def _every_family(times: NDArray[np.float64]) -> Iterator[str]:
    theirs = best_time(lambda: stats.exponweib.fit(times, floc=0), seconds=1)
    yield f"Each family on 100 rows, and its share of SciPy's exponentiated Weibull ({duration(theirs)})"
    rows = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pywb.FitWarning)
        for name in pywb.__all__:
            family = getattr(pywb, name)
            if isinstance(family, type) and issubclass(family, pywb.Distribution) and _is_named(family):
                job = partial(pywb.fit, times, family)
                rows.append((best_time(job, seconds=0.1), name, job().status))
    for seconds, name, status in sorted(rows):
        yield f"{name:<40}{duration(seconds):>10}{seconds / theirs:>10.3f}   {status}"


def _is_named(family: type) -> bool:
    fields = getattr(family, "__dataclass_fields__", {})
    return bool(fields) and not {"base", "parts"} & set(fields)
