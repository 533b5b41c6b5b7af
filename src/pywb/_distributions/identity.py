"""What makes a distribution a value: built from its fields, immutable, comparable and picklable."""

import dataclasses
import functools
import importlib
import math
from collections.abc import Sequence
from typing import Any, ClassVar, Self, TypeAlias, dataclass_transform

import numpy as np

from pywb import _core
from pywb._columns import Floats, read_only
from pywb._exports import FAMILIES

# A family without its values: its name, its form, and the structures of its parts. The form is a count (of
# modes, say), a joint model's layout, a Custom's recipe, or the text of a block diagram.
Structure: TypeAlias = tuple[str, Any, tuple["Structure", ...]]

CLASSES: dict[str, Any] = {}


def class_of(name: str) -> Any:
    """The class of a family. Raises `KeyError` if there is none."""
    if name not in CLASSES and name in FAMILIES:
        importlib.import_module(FAMILIES[name])
    return CLASSES[name if name in FAMILIES else f"the family {name}"]


@functools.lru_cache(maxsize=512)
def family_of(structure: Structure) -> _core.Family:
    """The core's family, kept so that its formulas are compiled once."""
    name, form, parts = structure
    if isinstance(form, str):
        return _core.Diagram(form).family([family_of(part) for part in parts])
    if isinstance(form, tuple):
        family: _core.Family = class_of(name)._core_family(form)
        return family
    return _core.Family(name, form, [family_of(part) for part in parts])


def build(structure: Structure, values: Sequence[float]) -> Any:
    """The distribution with this structure and these flattened values."""
    return class_of(structure[0])._of(structure, values)


def restore(family: str, *arguments: Any) -> Any:
    """Pickles name this function, so that the classes are free to move between modules."""
    return class_of(family)._restored(*arguments)


@dataclass_transform(frozen_default=True, eq_default=False)
class Identity:
    """A subclass declares its parameters as annotations, in the order of the core's family of that name."""

    _fields: ClassVar[tuple[str, ...]] = ()
    _family: ClassVar[str]
    _model: _core.Model

    def __init_subclass__(cls) -> None:
        # A user's subclass keeps its parent's family and parameters.
        if cls.__module__.startswith("pywb."):
            dataclasses.dataclass(frozen=True, eq=False, repr=False, init="__init__" not in vars(cls))(cls)
            cls._fields = tuple(field.name for field in dataclasses.fields(cls))  # type: ignore[arg-type]
            is_joint = cls.__module__.startswith("pywb.multivariate")
            cls._family = f"multivariate.{cls.__name__}" if is_joint else cls.__name__
            CLASSES[cls._family] = cls

    def __post_init__(self) -> None:
        for name in self._fields:
            vars(self)[name] = self._number(name, vars(self)[name])
        self._make_model()

    def _make_model(self) -> None:
        vars(self)["_model"] = family_of(self._structure()).model(self._values())

    def _structure(self) -> Structure:
        return self._family, 0, ()

    def _values(self) -> list[float]:
        return list(self._arguments().values())

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        return cls(*values)

    def _pickled(self) -> tuple[Any, ...]:
        return tuple(self._arguments().values())

    @classmethod
    def _restored(cls, *arguments: Any) -> Self:
        return cls(*arguments)

    def _number(self, name: str, value: Any) -> float:
        try:
            if type(value) is float or not (
                isinstance(value, str | bytes) or np.ndim(value) or np.iscomplexobj(value)
            ):
                return float(value)
        except OverflowError:
            return math.inf
        except (TypeError, ValueError):
            pass
        raise TypeError(f"{self._family}: {name} is {value!r}, but it must be a real number.")

    def _vector(self, name: str, values: Any) -> Floats:
        items = list(values) if isinstance(values, list | tuple) or np.ndim(values) else [values]
        return read_only(np.array([self._number(f"{name}[{j}]", item) for j, item in enumerate(items)]))

    def _arguments(self) -> dict[str, Any]:
        """The constructor's arguments, with arrays and tuples as lists."""
        return {name: _listed(vars(self)[name]) for name in self._fields}

    def _key(self) -> tuple[Any, ...]:
        return tuple(map(_frozen, self._arguments().values()))

    def to_json(self) -> str:
        """The distribution as strict JSON, which `pywb.from_json` reads back exactly."""
        from pywb._saving import distributions, document

        return document.dump("distribution", distributions.put_distribution(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Identity) and self._family == other._family and self._key() == other._key()

    def __hash__(self) -> int:
        return hash((self._family, self._key()))

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={_code(value)}" for name, value in self._arguments().items())
        return f"{type(self).__name__}({arguments})"

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = self._pickled()
        return (
            (restore, (self._family, *arguments))
            if type(self) is CLASSES[self._family]
            else (type(self)._restored, arguments)
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a distribution is immutable: make a new one with another {name}.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a distribution is immutable.")


def _listed(value: Any) -> Any:
    if type(value) is tuple:
        return list(map(_listed, value))
    return value.tolist() if isinstance(value, np.ndarray) else value


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _code(value: Any) -> str:
    return f'float("{value}")' if isinstance(value, float) and math.isinf(value) else repr(value)
