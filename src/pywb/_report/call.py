"""The lines of Python that make a result again."""

import inspect
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

import pywb
from pywb._distributions.identity import build
from pywb._distributions.univariate import Univariate
from pywb._fitting.request import Request, named_requests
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
        if isinstance(value, Univariate):
            return re.sub(r"\b[A-Z]\w*(?=\()", lambda name: _qualified(name[0]), repr(value))
        if hasattr(value, "_coded"):  # The life at some stresses.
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
            is_data = isinstance(result, pywb.LifeData | pywb.repairable.Histories)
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
        if isinstance(result, pywb.Fit):
            model, keywords = _model(result._request)
            return self.call("pywb.fit", result.data, model, **keywords)
        if isinstance(result, pywb.accelerated.AcceleratedFit):
            return self._regression(result)
        if isinstance(result, pywb.multivariate.JointFit):
            return f"pywb.multivariate.fit(time, {result.model!r}, event=event)"
        return f"...  # This {type(result).__name__} was built in Python, or opened from a saved copy."

    def _regression(self, fit: "pywb.accelerated.AcceleratedFit") -> str:
        setup = fit._test.setup
        model, keywords = _model(setup.request)
        more: dict[str, Any]
        if setup.is_regression:
            more = {"interactions": list(setup.interactions), "shape": [name for name, _ in setup.shape]}
        else:
            more = {"steps": setup.steps, "profile": setup.profile}
            keywords |= {} if setup.temperature == "celsius" else {"temperature": setup.temperature}
        keywords |= {name: value for name, value in more.items() if value}
        function = "pywb.regress" if setup.is_regression else "pywb.accelerated.fit"
        return self.call(function, fit.data, setup.laws, model, **keywords)


def _qualified(family: str) -> str:
    return f"pywb.discrete.{family}" if family in pywb.discrete.__all__ else f"pywb.{family}"


def _model(request: Request) -> tuple[Any, dict[str, Any]]:
    """The model argument of a fit, and the keywords that differ from that model's own."""
    usual = named_requests().get(request.name)
    is_named = usual is not None and usual.structure == request.structure
    base = usual if usual and is_named else Request(request.name, request.structure)
    keywords: dict[str, Any] = {
        "modes": request.modes if request.modes != base.modes else None,
        "fixed": dict(pair for pair in request.fixed if pair not in base.fixed),
        "max_shape": request.max_shape if request.max_shape < np.inf else None,
    }
    model = request.name if is_named or not request.start else build(request.structure, request.start)
    return model, {k: v for k, v in keywords.items() if v}
