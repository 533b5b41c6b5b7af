"""How long Ctrl-C can go unheard: the longest gap between a long call's checks for signals."""

import contextlib
import signal
import time
from collections.abc import Callable, Iterator

import numpy as np

import pywb
from bench.page import Detail, header, row
from bench.timing import duration

ROWS = 10_000_000
SIGNAL_SECONDS = 0.005
# A call that is still running after this long is stopped.
WATCHED_SECONDS = 4


def longest_gap(job: Callable[[], object]) -> float:
    heard = [time.perf_counter()]

    def hear(*_: object) -> None:
        heard.append(time.perf_counter())
        if heard[-1] > heard[0] + WATCHED_SECONDS:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    signal.signal(signal.SIGALRM, hear)
    signal.setitimer(signal.ITIMER_REAL, SIGNAL_SECONDS, SIGNAL_SECONDS)
    with contextlib.suppress(KeyboardInterrupt):
        job()
    signal.setitimer(signal.ITIMER_REAL, 0)
    return float(np.diff([*heard, time.perf_counter()]).max())


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    life = pywb.PolyWeibull([0.7, 5], [60, 80])
    t = life.rvs(ROWS, rng=1)
    data, small = pywb.LifeData(t), pywb.fit(t[:200])
    intervals = pywb.LifeData.from_intervals(t[: ROWS // 10], 1.1 * t[: ROWS // 10])
    in_order, pairs = np.sort(t), np.column_stack([t, t * life.rvs(ROWS, rng=2)])
    jobs: dict[str, Callable[[], object]] = {
        "poly-Weibull fit, 10,000,000 rows": lambda: pywb.fit(data),
        "beta-Weibull fit, 10,000,000 rows": lambda: pywb.fit(data, "beta-weibull"),
        "Kaplan-Meier, 10,000,000 rows": lambda: pywb.nonparametric.kaplan_meier(data),
        "ranks, 10,000,000 rows": lambda: pywb.nonparametric.ranks(data),
        "Turnbull, 10,000,000 rows": lambda: pywb.nonparametric.turnbull(data),
        "Turnbull, 1,000,000 intervals": lambda: pywb.nonparametric.turnbull(intervals),
        "Crow-AMSAA, 10,000,000 failures": lambda: pywb.growth.crow_amsaa(in_order),
        "Hougaard fit, 10,000,000 pairs": lambda: pywb.multivariate.fit(pairs, "hougaard"),
        "all families compared, 1,000,000 intervals": lambda: pywb.compare(intervals),
        "200,000 groups of 50": lambda: pywb.fit_groups(data, np.arange(ROWS) % 200_000),
        "1,000,000 bootstrap refits": lambda: small.mean(method="bootstrap", replicates=1_000_000),
        "mean residual life at 10,000,000 ages": lambda: life.mean_residual_life(t),
    }
    yield Detail(header("call", "longest wait"))
    gaps = []
    for name, job in jobs.items():
        gaps.append(gap := longest_gap(job))
        yield Detail(row(name, duration(gap)))
    yield f"In {len(gaps)} long calls on up to {ROWS:,} rows, the longest wait is {duration(max(gaps))}."
