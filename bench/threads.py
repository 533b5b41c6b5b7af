"""One thread beside two. The answers must be identical."""

from collections.abc import Iterator
from functools import partial

from numpy.testing import assert_equal

from bench import jobs, reference
from bench.page import header, ratio, row
from bench.timing import best_times, duration

REPLICATES = 2000


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header("job", "one thread", "two threads", "ratio")
    yield _compare(jobs.GROUPS_NAME, jobs.groups())
    study = jobs.study(REPLICATES)
    yield _compare(
        f"{REPLICATES:,} replicates of the study", lambda workers: study(workers).to_frame().to_dict()
    )
    yield _compare(f"Weibull fit, {jobs.ROWS:,} rows", jobs.weibull())
    yield _compare(f"tri-Weibull fit, {jobs.ROWS:,} rows", jobs.poly_weibull(reference.THREE_MODES))


def _compare(name: str, job) -> str:
    assert_equal(job(2), job(1), err_msg=name)
    one, two = best_times(partial(job, 1), partial(job, 2))
    return row(name, duration(one), duration(two), ratio(one / two))
