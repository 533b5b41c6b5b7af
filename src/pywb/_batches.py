"""Long work in batches, with a progress bar between them."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import numpy as np

from pywb._distributions.base import Seed

Result = TypeVar("Result")

# Batches grow until they take about this long, which is also how long work runs before a bar appears.
SECONDS = 0.5
FIRST_BATCH = 8


def seed_of(rng: Seed) -> int:
    """One draw from the caller's generator. Each replicate's stream comes from this and its own number."""
    return int(np.random.default_rng(rng).integers(2**63))


@contextmanager
def progress_bar(total: int, unit: str, progress: bool | None) -> Iterator[Callable[[int], object]]:
    """Yield a function to call with each amount done. By default the bar shows only on a terminal."""
    if not (sys.stderr is not None and sys.stderr.isatty() if progress is None else progress):
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=f" {unit}", delay=0 if progress else SECONDS, leave=False) as bar:
        yield bar.update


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
