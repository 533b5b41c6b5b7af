"""The life that a system gives."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from pywb import _core
from pywb._batches import seed_of
from pywb._inference.life import Life
from pywb._summary.contents import Contents, Note, about, notes_from
from pywb._systems.parts import settings_for

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pywb._arguments import Seed
    from pywb._distributions.univariate import Univariate
    from pywb._inference.intervals import Estimate
    from pywb._summary.request import SummaryRequest
    from pywb._systems.system import System

NO_FIXES = "a fix acts on a part, not on a system. Make a System with the improved part, and compare the two."


class SystemLife(Life):
    result: System

    def __init__(self, system: System) -> None:
        super().__init__(system, system, "system")
        self.is_known = system._whole.is_known

    @property
    def name(self) -> str:
        return "system"

    @property
    def dist(self) -> Univariate:
        return self.result.dist

    @property
    def time_name(self) -> str | None:
        return next(filter(None, (life.time_name for life in self.result._lives.values())), None)

    def remarks(self) -> list[Note]:
        return [*notes_from(self.result._whole.remarks()), *self.result._doubts]

    def cautions(self, request: SummaryRequest) -> list[Note]:
        lives = self.result._lives
        names = {life.evidence(): name for name, life in reversed(lives.items()) if not life.is_known}
        each = (about(f"for {name}", lives[name].cautions(request)) for name in reversed(names.values()))
        return [note for own in each for note in own]

    def contents(self, request: SummaryRequest) -> Contents:
        return self.result._contents(request)

    def method(self, request: SummaryRequest, quantity: str) -> str:
        return str(settings_for([self.result._whole], request.level, request.method, request.side)[1])

    def estimate(self, quantity: str, at: ArrayLike, request: SummaryRequest) -> Estimate:
        return self.result._limits(quantity, at, (request.level, request.method, request.side), request.given)

    def part(self, sources: dict[Hashable, _core.Source]) -> _core.Part:
        return self.result._part(sources)

    def _uncertain(self, rng: Seed) -> _core.UncertainLife:
        return self.result._whole.uncertain(seed_of(0 if rng is None else rng))

    def assess(self, *arguments: object, **keywords: object) -> _core.Intervals:
        raise TypeError(NO_FIXES)

    def required(self, *arguments: object, **keywords: object) -> float:
        raise TypeError(NO_FIXES)
