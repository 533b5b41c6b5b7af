"""One description from which both a distribution and its oracle are built."""

from dataclasses import dataclass
from functools import cached_property
from inspect import signature

import pywb
from oracles import compositions, families
from oracles.ranges import ends, range_of


def _definition(family):
    return getattr(compositions, family, None) or getattr(families, family)


@dataclass(frozen=True)
class Case:
    """A parameter may be a `Case`, or a list of them."""

    family: str
    parameters: dict

    @classmethod
    def of(cls, family, *arguments):
        return cls(family, dict(signature(_definition(family)).bind(*arguments).arguments))

    def arguments(self, kind="dist"):
        """The parameters, with each part as its `dist` or its `oracle`."""

        def built(value):
            if isinstance(value, list):
                return [built(item) for item in value]
            return getattr(value, kind) if isinstance(value, Case) else value

        return {name: built(value) for name, value in self.parameters.items()}

    @property
    def is_composition(self):
        return hasattr(compositions, self.family)

    @property
    def on_an_edge(self):
        """Whether one of its own parameters is at a closed end of its range."""
        scalars = ((name, value) for name, value in self.parameters.items() if isinstance(value, float))
        return any((value, True) in ends(range_of(self.family, name)) for name, value in scalars)

    @cached_property
    def dist(self):
        return getattr(pywb, self.family)(**self.arguments())

    @cached_property
    def oracle(self):
        return _definition(self.family)(**self.arguments("oracle"))
