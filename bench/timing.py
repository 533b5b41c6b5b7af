"""Time two jobs under the same conditions."""

import math
import time
from collections.abc import Callable

# The jobs take turns, so that a busy spell on the machine does not fall on one of them alone.
ROUNDS = 5
SECONDS_PER_TURN = 0.2


def best_times(ours: Callable[[], object], theirs: Callable[[], object]) -> tuple[float, float]:
    """Return the least time of each job in seconds. Noise only ever adds, so the least is the truest."""
    turns = [(best_time(ours), best_time(theirs)) for _ in range(ROUNDS)]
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
