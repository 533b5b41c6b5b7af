"""What makes a distribution a value: built from its fields, immutable, comparable and picklable."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any, ClassVar, Self, dataclass_transform

import numpy as np

from pywb import _core
from pywb._columns import Floats, read_only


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
            cls._family = cls.__name__

    def __post_init__(self) -> None:
        for name in self._fields:
            vars(self)[name] = self._number(name, vars(self)[name])
        vars(self)["_model"] = _core.model(self._family, self._values())

    def _values(self) -> list[float]:
        return list(self._arguments().values())

    @classmethod
    def _of(cls, values: Sequence[float]) -> Self:
        return cls(*values)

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
        """The constructor's arguments, with arrays as lists."""
        fields = ((name, vars(self)[name]) for name in self._fields)
        return {name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in fields}

    def _key(self) -> tuple[Any, ...]:
        return tuple(
            tuple(value) if isinstance(value, list) else value for value in self._arguments().values()
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Identity) and self._family == other._family and self._key() == other._key()

    def __hash__(self) -> int:
        return hash((self._family, self._key()))

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={_code(value)}" for name, value in self._arguments().items())
        return f"{type(self).__name__}({arguments})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(self._arguments().values())

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a distribution is immutable: make a new one with another {name}.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a distribution is immutable.")


def _code(value: Any) -> str:
    return f'float("{value}")' if isinstance(value, float) and math.isinf(value) else repr(value)
