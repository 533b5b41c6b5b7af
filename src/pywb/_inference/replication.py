"""Refits on resampled or simulated data, and the account of how they went."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

from pywb._batches import in_batches, seed_of
from pywb._columns import Floats
from pywb._distributions.base import Seed
from pywb._fitting.request import Request, whole_number

if TYPE_CHECKING:
    from pywb._fitting.result import Fit

# The seed, the first replicate, their number, and the most threads.
Span: TypeAlias = tuple[int, int, int, int]

FATES = ("converged", "reduced", "bounded", "failed")
DEFAULT_REPLICATES = 1000


class Resampling(TypedDict, total=False):
    """The keywords of whatever refits many times."""

    replicates: int
    rng: Seed
    workers: int | None
    progress: bool | None


@dataclass(frozen=True)
class Replicated:
    values: Floats  # A row for each replicate.
    outcomes: dict[str, int]

    def notes(self) -> list[str]:
        total, notes = len(self.values), []
        if self.outcomes["failed"]:
            notes.append(
                f"{self.outcomes['failed']:,} of {total:,} replicates had no estimate, and the result "
                "rests on the rest."
            )
        if self.outcomes["bounded"]:
            notes.append(
                f"{self.outcomes['bounded']:,} of {total:,} replicates were held at a limit, and "
                "count at their best point."
            )
        return notes


def check_keywords(options: Resampling) -> None:
    for name in options.keys() - Resampling.__annotations__.keys():
        raise TypeError(
            f"there is no keyword {name!r}. Resampling takes {', '.join(Resampling.__annotations__)}."
        )


def replicate(job: Callable[[Span], tuple[Floats, NDArray[np.uint8]]], options: Resampling) -> Replicated:
    check_keywords(options)
    total = whole_number("replicates", options.get("replicates")) or DEFAULT_REPLICATES
    seed, workers = seed_of(options.get("rng")), whole_number("workers", options.get("workers"))
    batches = in_batches(
        lambda first, count: job((seed, first, count, workers)), total, "fits", options.get("progress")
    )
    fates = np.bincount(np.concatenate([fates for _, fates in batches]), minlength=len(FATES))
    return Replicated(
        np.concatenate([values for values, _ in batches]), dict(zip(FATES, fates.tolist(), strict=True))
    )


def refit_request(fit: "Fit") -> Request:
    """The model as it was fitted: with the number of modes that it has, and holding what it held."""
    request, record = fit._request, fit._record
    if request.by_causes:
        return request
    held = tuple(
        (name, value)
        for i, (name, value) in enumerate(zip(record["names"], record["values"], strict=True))
        if record["se"][i] == 0 and i not in record["free"]
    )
    # An instance's parts have no order of their own, and only a start keeps them in their places.
    start = tuple(record["values"]) if request.start or record["structure"][0] == "Scaled" else ()
    return request._replace(structure=record["structure"], by_modes=False, modes=0, fixed=held, start=start)
