"""What distributions that are made of other distributions share."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

from pywb._distributions.base import Distribution
from pywb._distributions.identity import Structure, build, family_of


def checked_part(family: str, name: str, part: Any) -> Distribution:
    if not isinstance(part, Distribution):
        raise TypeError(
            f"{family}: {name} is {part!r}, but it must be a continuous distribution, such as "
            "pywb.Weibull(2, 100)."
        )
    return part


def checked_parts(family: str, parts: Any) -> tuple[Distribution, ...]:
    if not isinstance(parts, Iterable) or isinstance(parts, str | bytes):
        raise TypeError(f"{family}: parts is {parts!r}, but it must be a list of distributions.")
    return tuple(checked_part(family, f"parts[{i}]", part) for i, part in enumerate(parts))


def split(structure: Structure, values: Sequence[float]) -> tuple[list[Distribution], Sequence[float]]:
    """A composition's parts, and the values that are its own."""
    parts = []
    for part in structure[2]:
        size = family_of(part).size
        parts.append(build(part, values[:size]))
        values = values[size:]
    return parts, values


class OfBase(Distribution):
    """A distribution made from one other, `base`, and some numbers."""

    base: Distribution

    def __post_init__(self) -> None:
        checked_part(self._family, "base", self.base)
        for name in self._fields[1:]:
            vars(self)[name] = self._number(name, vars(self)[name])
        self._make_model()

    def _structure(self) -> Structure:
        return self._family, 0, (self.base._structure(),)

    def _values(self) -> list[float]:
        return self.base._model.values + [vars(self)[name] for name in self._fields[1:]]

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        parts, own = split(structure, values)
        return cls(parts[0], *own)


class OfParts(Distribution):
    """A distribution made from a list of others, which its subclass declares as `parts`."""

    def _parts(self) -> tuple[Distribution, ...]:
        parts: tuple[Distribution, ...] = vars(self)["parts"]
        return parts

    def __post_init__(self) -> None:
        vars(self)["parts"] = checked_parts(self._family, self._parts())
        self._make_model()

    def _structure(self) -> Structure:
        return self._family, vars(self).get("k", 0), tuple(part._structure() for part in self._parts())

    def _values(self) -> list[float]:
        return [value for part in self._parts() for value in part._model.values]

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        constructor: Any = cls
        parts, own = split(structure, values)
        made: Self = constructor(
            *([structure[1]] if structure[1] else []), parts, *([own] if len(own) else [])
        )
        return made
