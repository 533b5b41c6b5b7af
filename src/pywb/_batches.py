"""Long work in batches, here or on an executor, with a progress bar between them."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from pywb._arguments import Seed, generator_of
from pywb._clock import CLOCK
from pywb._text import is_terminal

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Result = TypeVar("Result")

# Batches grow until they take about this long, which is also how long work runs before a bar appears.
SECONDS = 0.5
FIRST_BATCH = 8
# Work for an executor is cut into about this many chunks, which balance a cluster and are still large.
CHUNKS = 64


def seed_of(rng: Seed) -> int:
    """One draw from the caller's generator. Each replicate's stream comes from this and its own number."""
    return int(generator_of(rng).integers(2**63))


@contextmanager
def progress_bar(total: int, unit: str, progress: bool | None) -> Iterator[Callable[[int], object]]:
    """Yield a function to call with each amount done. By default the bar shows only on a terminal."""
    if not (is_terminal(sys.stderr) if progress is None else progress):
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=f" {unit}", delay=0 if progress else SECONDS, leave=False) as bar:

        def advance(done: int) -> None:
            with CLOCK.hidden():
                bar.update(done)

        yield advance


def in_batches(
    job: Callable[[int, int], Result], total: int, unit: str, progress: bool | None
) -> list[Result]:
    """The results of ``job(first, count)`` over consecutive batches."""
    results, first, size = [], 0, FIRST_BATCH
    with progress_bar(total, unit, progress) as advance:
        while first < total:
            count, began = min(size, total - first), time.perf_counter()
            results.append(job(first, count))
            advance(count)
            first += count
            size = max(
                FIRST_BATCH, min(16 * count, int(count * SECONDS / max(time.perf_counter() - began, 1e-6)))
            )
    return results


def chunks(total: int, pieces: int = CHUNKS) -> list[tuple[int, int]]:
    """The first item and the count of each."""
    size = max(-(-total // max(pieces, 1)), 1)
    return [(first, min(size, total - first)) for first in range(0, total, size)]


def on_executor(
    executor: "Executor",
    jobs: Sequence[Callable[[], Result]],
    sizes: Sequence[int],
    unit: str,
    progress: bool | None,
) -> list[Result]:
    """The results of the jobs, in their order. Each must be picklable, and safe to run twice."""
    from queue import Empty, SimpleQueue

    if not hasattr(executor, "submit"):
        raise TypeError(f"executor is {executor!r}, but it must be a concurrent.futures.Executor.")
    if hasattr(executor, "get_executor"):  # A Dask client has a `submit` too, but its futures are its own.
        executor = executor.get_executor()
    futures = {}
    # A future that is cancelled when its executor shuts down calls back, but `as_completed` never yields it.
    ended: SimpleQueue[Future[Result]] = SimpleQueue()
    try:
        for job, size in zip(jobs, sizes, strict=True):
            futures[future := executor.submit(job)] = size
            future.add_done_callback(ended.put)
        with progress_bar(sum(sizes), unit, progress) as advance:
            waiting = len(futures)
            while waiting:
                # Windows does not deliver Ctrl-C during a wait that has no limit.
                try:
                    future = ended.get(timeout=SECONDS)
                except Empty:
                    continue
                future.result()
                advance(futures[future])
                waiting -= 1
    except BaseException:
        for future in futures:
            future.cancel()
        raise
    return [future.result() for future in futures]
