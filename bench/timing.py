"""Time two jobs under the same conditions."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

# The jobs take turns, so that a busy spell on the machine does not fall on one of them alone.
ROUNDS = 5
SECONDS_PER_TURN = 0.2
# Slow jobs get fewer rounds, so that the whole suite takes minutes.
FEWEST_ROUNDS = 2
SECONDS_PER_PAIR = 3


class Race(NamedTuple):
    """The times of one job in pywb and in a peer."""

    job: str
    peer: str
    ours: float
    theirs: float
    terms: tuple[int, int] | None = None  # The logarithms and exponentials of one pass over the rows.


def best_times(ours: Callable[[], object], theirs: Callable[[], object]) -> tuple[float, float]:
    """Return the least time of each job in seconds. Noise only ever adds, so the least is the truest."""
    deadline, turns = time.perf_counter() + SECONDS_PER_PAIR, []
    while len(turns) < FEWEST_ROUNDS or (len(turns) < ROUNDS and time.perf_counter() < deadline):
        turns.append((best_time(ours), best_time(theirs)))
    return min(turn[0] for turn in turns), min(turn[1] for turn in turns)


def best_time(job: Callable[[], object], seconds: float = SECONDS_PER_TURN) -> float:
    """Return the least time of one job that is run again and again for this long."""
    best = math.inf
    deadline = time.perf_counter() + seconds
    while (start := time.perf_counter()) < deadline or best == math.inf:
        job()
        best = min(best, time.perf_counter() - start)
    return best


def duration(seconds: float) -> str:
    """Return a time to three figures, in the unit that suits it."""
    for unit, size in (("us", 1e-6), ("ms", 1e-3)):
        if seconds < 999.5 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"
