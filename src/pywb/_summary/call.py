"""The lines of Python that make a result again."""

import inspect
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

import pywb
from pywb._distributions.univariate import Univariate
from pywb._origins import origin_of

# A longer list of numbers is not written out.
MOST_VALUES = 200


class Script:
    """Gathers a line for each result that an expression needs."""

    def __init__(self) -> None:
        self.lines = ["import pywb"]
        self._names: dict[int, str] = {}

    def call(self, function: str, *arguments: Any, **keywords: Any) -> str:
        words = [
            *map(self.expression, arguments),
            *(f"{k}={self.expression(v)}" for k, v in keywords.items()),
        ]
        return f"{function}({', '.join(words)})"

    def expression(self, value: Any) -> str:
        if isinstance(value, Univariate) and re.search(
            r"(BlockDiagram|(Path|Wiener|Process|Destructive|Fatigue)Life)\(", repr(value)
        ):
            return "..."  # Only a system or a fit makes one.
        if isinstance(value, Univariate):
            return re.sub(r"\b[A-Z]\w*(?=\()", lambda name: _qualified(name[0]), repr(value))
        if hasattr(value, "stress"):  # The life at some stresses.
            return f"{self.expression(value._basis()[0])}.at({self.expression(value.stress)})"
        if type(value).__module__.startswith("pywb."):
            return self._variable(value)
        if isinstance(value, np.ndarray | np.generic | range):
            return self.expression(np.asarray(value).tolist()) if np.size(value) <= MOST_VALUES else "..."
        if isinstance(value, Mapping):
            pairs = (f"{self.expression(key)}: {self.expression(one)}" for key, one in value.items())
            return "{" + ", ".join(pairs) + "}" if len(value) <= MOST_VALUES else "..."
        if isinstance(value, list | tuple):
            items = ", ".join(map(self.expression, value)) if len(value) <= MOST_VALUES else "..."
            return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
        if isinstance(value, float) and not np.isfinite(value):
            return f'float("{value}")'
        if isinstance(value, type) and value.__module__.startswith("pywb."):
            return _qualified(value.__name__)
        plain = os.fspath(value) if isinstance(value, os.PathLike) else value
        return repr(plain) if plain is None or isinstance(plain, str | int | float) else "..."

    def _variable(self, result: Any) -> str:
        if id(result) not in self._names:
            made = self._made(result)
            is_data = hasattr(result, "covariates") and hasattr(result, "source")
            name = "data" if is_data else "fit" if hasattr(result, "loglik") else "result"
            taken = sum(other.startswith(name) for other in self._names.values())
            self._names[id(result)] = f"{name}{taken + 1}" if taken else name
            self.lines.append(f"{self._names[id(result)]} = {made}")
        return self._names[id(result)]

    def _made(self, result: Any) -> str:
        if origin := origin_of(result):
            is_random = "rng" in inspect.signature(origin.function).parameters
            is_seeded = not is_random or isinstance(origin.value("rng"), int | np.integer)
            remark = (
                "" if is_seeded else "  # With no seed, simulated figures differ a little from run to run."
            )
            return self.call(origin.name, *origin.arguments, **origin.keywords) + remark
        if hasattr(result, "_call"):  # A fit keeps what it was asked for.
            return str(result._call(self))
        return f"...  # This {type(result).__name__} was built in Python, or opened from a saved copy."


def _qualified(family: str) -> str:
    return f"pywb.discrete.{family}" if family in pywb.discrete.__all__ else f"pywb.{family}"
