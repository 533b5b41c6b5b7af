"""What a summary or a plot was asked to show."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pywb._arguments import checked_level, points

Found = TypeVar("Found")


class Memory(dict[Hashable, tuple[object, Any]]):
    """What has been computed for one command or call, so that no inference runs twice."""

    def __reduce__(self) -> tuple[type[Memory], tuple[()]]:
        """A copy starts empty, since the keys hold addresses."""
        return Memory, ()


class SummaryRequest(NamedTuple):
    level: float = 0.95
    method: str | None = None  # None leaves the choice to the result.
    side: str = "both"
    b_life: tuple[float, ...] = ()  # In percent.
    age: tuple[float, ...] = ()
    given: float | None = None
    rng: int = 0
    workers: int | None = None
    parameter_side: str | None = None  # That of the limits on the parameters, if it is not `side`.
    has_limits: bool = True  # A plot can be drawn without them.
    test_of_fit: Literal["no", "if quick", "yes"] = "no"
    every_group: bool = False  # Otherwise only the groups that are shown have limits.
    memory: Memory | None = None

    def once(self, owner: object, key: Hashable, compute: Callable[[], Found]) -> Found:
        """Return what `compute` gives. It is not called again for the same owner and key."""
        if self.memory is None:
            return compute()
        if (id(owner), key) not in self.memory:
            self.memory[id(owner), key] = owner, compute()
        found: Found = self.memory[id(owner), key][1]
        return found

    def without_lives(self) -> SummaryRequest:
        return self._replace(b_life=(), age=(), given=None)

    def for_plot(self) -> SummaryRequest:
        """The figures of a unit that has already aged do not lie on the curve of a new one."""
        return self if self.given is None else self.without_lives()

    def for_basis(self, level: float) -> SummaryRequest:
        """Return the request for the life under an answer that has this level."""
        return self.without_lives()._replace(level=level, side="both")


def checked_request(
    level: float | None, method: str | None, side: str, b_life: ArrayLike = (), age: ArrayLike = ()
) -> SummaryRequest:
    """A level of None is for a plot without limits."""
    number = checked_level(0.95 if level is None else level, "wald" if method is None else method, side)
    percents, ages = (tuple(np.ravel(points(() if at is None else at)).tolist()) for at in (b_life, age))
    if not all(0 < percent < 100 for percent in percents):
        raise ValueError(
            f"b_life is {b_life!r}, but each must be a percentage between 0 and 100, such as 10."
        )
    if not all(map(math.isfinite, ages)):
        raise ValueError(f"age is {age!r}, but each must be a finite number.")
    return SummaryRequest(number, method, side, percents, ages, has_limits=level is not None, memory=Memory())
