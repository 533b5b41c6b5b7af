"""Refits on resampled or simulated data, and the account of how they went."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

from pywb._arguments import Seed, whole_number
from pywb._batches import CHUNKS, chunks, in_batches, on_executor, seed_of
from pywb._columns import Floats

if TYPE_CHECKING:
    from concurrent.futures import Executor

# The seed, the first replicate, their number, and the most threads.
Span: TypeAlias = tuple[int, int, int, int]

Batch: TypeAlias = tuple[Floats, NDArray[np.uint8]]
Job: TypeAlias = Callable[[Span], Batch]

STATUSES = ("converged", "reduced", "bounded", "failed")
DEFAULT_REPLICATES = 1000
MOST_REPLICATES = 100_000_000


class Resampling(TypedDict, total=False):
    """The keywords of whatever refits many times."""

    replicates: int
    rng: Seed
    workers: int | None
    executor: "Executor | None"
    progress: bool | None


@dataclass(frozen=True)
class Replicated:
    values: Floats  # A row for each replicate.
    statuses: NDArray[np.uint8]

    @property
    def outcomes(self) -> dict[str, int]:
        return named_outcomes(np.bincount(self.statuses, minlength=len(STATUSES)).tolist())


def named_outcomes(counts: Sequence[int] | None) -> dict[str, int]:
    return {} if counts is None else dict(zip(STATUSES, counts, strict=True))


def check_keywords(options: Resampling) -> None:
    for name in options.keys() - Resampling.__annotations__.keys():
        raise TypeError(
            f"there is no keyword {name!r}. Resampling takes {', '.join(Resampling.__annotations__)}."
        )


def replicate_count(given: int | None) -> int:
    if (count := whole_number("replicates", given) or DEFAULT_REPLICATES) > MOST_REPLICATES:
        raise ValueError(
            f"replicates is {count:,}, but the most is {MOST_REPLICATES:,}, since all their results are kept."
        )
    return count


def whole_span(replicates: int, rng: Seed, workers: int | None) -> Span:
    """For a test that the core simulates by itself, if it needs to."""
    count = replicate_count(replicates)
    return seed_of(rng), 0, count, whole_number("workers", workers)


def replicator(job: Job, options: Resampling) -> Callable[[], Batch]:
    """What the core calls if it needs replicates. The job must be one that can be pickled."""

    def run() -> Batch:
        (done,) = replicate_each([job], [seed_of(options.get("rng"))], options)
        return done.values, done.statuses

    return run


def replicate_each(jobs: Sequence[Job], seeds: Sequence[int], options: Resampling) -> list[Replicated]:
    """Run several, each from its own seed, under one progress bar."""
    check_keywords(options)
    each = replicate_count(options.get("replicates"))
    workers, progress = whole_number("workers", options.get("workers")), options.get("progress")
    if (executor := options.get("executor")) is not None:
        # An executor brings its own parallelism.
        spans = [
            (k, (seed, *chunk, workers or 1))
            for k, seed in enumerate(seeds)
            for chunk in chunks(each, -(-CHUNKS // len(jobs)))
        ]
        batches = on_executor(
            executor,
            [partial(jobs[k], span) for k, span in spans],
            [span[2] for _, span in spans],
            "fits",
            progress,
        )
    else:

        def run(first: int, count: int) -> list[Batch]:
            stretches = (
                (k, max(first - k * each, 0), min(first + count - k * each, each))
                for k in range(first // each, (first + count - 1) // each + 1)
            )
            return [jobs[k]((seeds[k], start, end - start, workers)) for k, start, end in stretches]

        batches = [
            batch for several in in_batches(run, each * len(jobs), "fits", progress) for batch in several
        ]
    done, pending, count = [], [], 0
    for batch in batches:
        pending.append(batch)
        count += len(batch[1])
        if count == each:
            done.append(_gathered(pending))
            pending, count = [], 0
    return done


def _gathered(batches: Sequence[Batch]) -> Replicated:
    return Replicated(
        np.concatenate([values for values, _ in batches]),
        np.concatenate([statuses for _, statuses in batches]),
    )
