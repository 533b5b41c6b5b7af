"""Each job for which pywb has a speed target, beside the peer that the target names."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

import pywb
from bench import fits, functions, jobs, kernel, peers, reference
from bench.page import header, miss_mark, ratio, row
from bench.timing import Race, best_times, duration

# The peer fits this many of the groups, and its time is scaled up to all of them.
PEER_GROUPS = 100
GROWTH_ROWS = 500_000
MOST_GROWTH = 13


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header("job", "against", "pywb", "peer", "ratio", "target")
    for job, peer, ours, theirs, target in chain(
        _weibull(), _many(), fits.races(), functions.races(), kernel.races()
    ):
        aim = ratio(target) + miss_mark(theirs / ours >= target)
        yield row(job, peer, duration(ours), duration(theirs), ratio(theirs / ours), aim)
    yield ""
    yield from _growth()


def _weibull() -> Iterator[Race]:
    for rows, peer, target in ((50, "predictr", 20), (1_000_000, "surpyval", 60)):
        data = reference.censored(rows)
        ours, theirs = partial(peers.by_pywb, *data), partial(peers.PEERS[peer], *data)
        peers.check(peer, ours(), theirs())
        yield Race(f"Weibull fit, {rows:,} rows", peer, *best_times(ours, theirs), target)


def _many() -> Iterator[Race]:
    fit_groups = jobs.groups()
    times, failed = (
        part.reshape(jobs.GROUPS, -1) for part in reference.censored(jobs.GROUPS * jobs.GROUP_ROWS)
    )

    def loop():
        return [peers.by_predictr(times[group], failed[group]) for group in range(PEER_GROUPS)]

    peers.check("predictr", fit_groups()[:, :PEER_GROUPS], np.transpose(loop()))
    ours, theirs = best_times(fit_groups, loop)
    yield Race(jobs.GROUPS_NAME, "predictr in a loop", ours, theirs * jobs.GROUPS / PEER_GROUPS, 100)

    ours, theirs = best_times(jobs.study(), partial(peers.by_predictr, *reference.censored(50)))
    yield Race(
        "one replicate of the study (three fits)", "one predictr fit", ours / jobs.REPLICATES, theirs, 0.7
    )


def _growth() -> Iterator[str]:
    samples = (reference.sample(*reference.THREE_MODES, rows) for rows in (GROWTH_ROWS, 10 * GROWTH_ROWS))
    small, large = best_times(*(partial(pywb.fit, times, modes=3) for times in samples))
    missed = miss_mark(large / small <= MOST_GROWTH)
    yield f"A tri-Weibull fit takes {duration(small)} on {GROWTH_ROWS:,} rows,"
    yield f"and {duration(large)} on ten times as many:"
    yield f"{ratio(large / small)} as long (target: at most {MOST_GROWTH}x{missed})."
