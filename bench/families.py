"""Fits of the Weibull's relatives, beside SciPy's."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

import pywb
from bench.page import Detail, header, ratio, row
from bench.timing import ROUNDS, best_time, best_times, duration

# A general optimiser stops within about this of the maximum. It must never be above ours by more.
SAME_MAXIMUM = 1e-4

TRUTHS = {
    "exponentiated-weibull": (pywb.ExponentiatedWeibull(2, 100, 0.5), stats.exponweib),
    "generalized-gamma": (pywb.GeneralizedGamma(1.8, 20, 0.6), stats.gengamma),
}


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    yield header("fit", "pywb", "SciPy", "ratio", "log-likelihoods")
    for name, (truth, peer) in TRUTHS.items():
        for rows in (100, 100_000):
            yield _compare(name, peer, truth.rvs(rows, rng=1))
    yield ""
    yield from _every_family(TRUTHS["exponentiated-weibull"][0].rvs(100, rng=1))
    yield ""
    yield from _sums()


def _compare(name: str, peer: Any, times: NDArray[np.float64]) -> str:
    fit = pywb.fit(times, name)
    reached = peer.logpdf(times, *peer.fit(times, floc=0)).sum()
    if fit.loglik < reached - SAME_MAXIMUM:
        raise AssertionError(f"{name}: pywb reaches {fit.loglik}, but SciPy reaches {reached}")
    ours, theirs = best_times(lambda: pywb.fit(times, name).se, lambda: peer.fit(times, floc=0))
    label, both = f"{name}, {len(times):,} rows", f"{fit.loglik:.4f}, {reached:.4f}"
    return row(label, duration(ours), duration(theirs), ratio(theirs / ours), both)


def _every_family(times: NDArray[np.float64]) -> Iterator[str]:
    jobs = {"SciPy": partial(stats.exponweib.fit, times, floc=0)}
    for name in pywb.__all__:
        family = getattr(pywb, name)
        if isinstance(family, type) and issubclass(family, pywb.Distribution) and _is_named(family):
            jobs[name] = partial(pywb.fit, times, family)
    turns = [{name: best_time(job, seconds=0.1) for name, job in jobs.items()} for _ in range(ROUNDS)]
    taken = {name: min(turn[name] for turn in turns) for name in jobs}
    theirs = taken.pop("SciPy")
    slowest, median = max(taken, key=taken.get), np.median(list(taken.values()))
    yield f"On the first sample, the median of {len(taken)} named families takes {duration(median)}."
    yield (
        f"The slowest, `{slowest}`, takes {duration(taken[slowest])}, which is "
        f"{taken[slowest] / theirs:.1%} of the time of SciPy's exponentiated Weibull."
    )


def _is_named(family: type) -> bool:
    fields = getattr(family, "__dataclass_fields__", {})
    return bool(fields) and not {"base", "parts"} & set(fields)


def _sums() -> Iterator[str]:
    rng = np.random.default_rng(1)

    def first_value(parts: int) -> None:
        """The parts are new each time, since tables are kept."""
        life = pywb.Sum(list(map(pywb.Weibull, rng.uniform(0.6, 2, parts), rng.uniform(10, 30, parts))))
        life.sf(life.mean())

    yield Detail(header("parts of a `Sum`, all different", "first value", "for each convolution"))
    for parts in (2, 8, 32, 128, 512):
        taken = best_time(partial(first_value, parts), seconds=1)
        yield Detail(row(parts, duration(taken), duration(taken / (parts - 1))))
    yield f"The first value of a `Sum` of {parts} different parts takes {duration(taken)}."
