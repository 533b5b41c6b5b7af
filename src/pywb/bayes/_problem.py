"""What a posterior is about: a model and its data, with the names of its parameters."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from pywb import _core
from pywb._data import LifeData
from pywb._fitting import causes
from pywb._fitting.batches import life_problem
from pywb._fitting.estimates import by_name
from pywb._fitting.request import Request
from pywb.accelerated._experiment import Experiment, Setup


class BayesProblem:
    """`asked` is a `Setup` for a regression."""

    def __init__(self, asked: Request | Setup, data: LifeData) -> None:
        self.asked, self.data = asked, data
        self.request = asked.request if isinstance(asked, Setup) else asked
        self.test = Experiment(asked, data) if isinstance(asked, Setup) else None
        self.problem = self.test.problem if self.test else life_problem(self.request, data)

    @cached_property
    def labels(self) -> tuple[str, ...] | None:
        return causes.labels(self.request, self.data)

    def families(self, counts: Sequence[int]) -> list[_core.Family]:
        """The family with each of these numbers of modes. With none, the model's own."""
        return [_core.parameters_of(self.problem, count) for count in counts or [self.request.modes]]

    def named(self, family: _core.Family) -> dict[str, int]:
        """The place in a draw of each parameter that the user sees."""
        if self.test:
            return dict(zip(self.test.names, self.test.places, strict=True))
        return {name: place for place, name in enumerate(family.names)}

    def by_name(self, names: Sequence[str], values: Sequence[Any]) -> dict[str, Any]:
        return self.test.by_name(values) if self.test else by_name(names, values)
