"""Reads the arguments of a fit into the terms of the core."""

import difflib
import operator
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pywb._distributions.base import Distribution
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.weibull import Exponential, Weibull

ModelLike: TypeAlias = str | type[Distribution] | Distribution


class Request(NamedTuple):
    name: str
    family: type[Distribution]
    modes: int = 0  # 0 leaves the number open.
    fixed: tuple[tuple[str, float], ...] = ()
    start: tuple[float, ...] = ()


NAMED = {
    request.name: request
    for request in (
        Request("weibull", Weibull),
        Request("exponential", Exponential),
        Request("rayleigh", Weibull, fixed=(("shape", 2.0),)),
        Request("poly-weibull", PolyWeibull),
        Request("bi-weibull", PolyWeibull, modes=2),
        Request("tri-weibull", PolyWeibull, modes=3),
    )
}


def whole_number(name: str, value: Any) -> int:
    """An optional positive count, as 0 if it is absent."""
    if value is None:
        return 0
    if isinstance(value, bool) or not hasattr(value, "__index__") or not 1 <= value < 2**31:
        raise ValueError(f"{name} is {value!r}, but it must be a whole number, at least 1, or None.")
    return operator.index(value)


def read_request(model: ModelLike, modes: int | None, fixed: Mapping[str, Any] | None) -> Request:
    request = _named(model)
    if modes is None and fixed is None:
        return request
    count = whole_number("modes", modes)
    if request.family is not PolyWeibull:
        if count > 1:
            raise ValueError(
                f'modes is {count}, but {request.name} has no modes to count. Try "poly-weibull".'
            )
        return request._replace(fixed=request.fixed + _flatten(fixed, {}))

    lengths: dict[str, int] = {}
    pairs = _flatten(fixed, lengths)
    counts = {request.name: request.modes, "modes": count, **lengths}
    if len(set(counts.values()) - {0}) > 1:
        stated = " and ".join(f"{source} gives {number}" for source, number in counts.items() if number)
        raise ValueError(f"the number of modes is unclear: {stated}.")
    count = max(counts.values())
    for name, value in pairs:
        if name in ("shape", "scale") and count != 1:
            raise ValueError(
                f"fixed must say which mode's {name} is {value}, as in {{'{name}': [{value}, None]}}."
            )
    pairs = tuple((f"{name}[0]" if name in ("shape", "scale") else name, value) for name, value in pairs)
    return request._replace(modes=count, fixed=pairs)


def _named(model: ModelLike) -> Request:
    if isinstance(model, str):
        if model not in NAMED:
            close = difflib.get_close_matches(model.lower(), NAMED, n=1)
            hint = f' Did you mean "{close[0]}"?' if close else ""
            raise ValueError(f"there is no model called {model!r}.{hint} The models are {', '.join(NAMED)}.")
        return NAMED[model]
    family = model if isinstance(model, type) else type(model)
    request = next((request for request in NAMED.values() if issubclass(family, request.family)), None)
    if request is None:
        raise ValueError(
            f"model is {model!r}, but it must be a name, a distribution class or a distribution."
        )
    if isinstance(model, PolyWeibull):
        return request._replace(modes=len(model.shape), start=tuple(model._model.values))
    return request


def _flatten(fixed: Mapping[str, Any] | None, lengths: dict[str, int]) -> tuple[tuple[str, float], ...]:
    """The fixed values by flat name. Records the length of each vector."""
    if fixed is None:
        return ()
    if not isinstance(fixed, Mapping):
        raise ValueError(f"fixed is {fixed!r}, but it must map parameter names to values.")
    pairs = []
    for name, value in fixed.items():
        if isinstance(value, list | tuple) or np.ndim(value):
            lengths[f"fixed[{name!r}]"] = len(value)
            pairs += [(f"{name}[{j}]", item) for j, item in enumerate(value)]
        else:
            pairs.append((str(name), value))
    return tuple(
        (name, real_number(f"the fixed {name}", value)) for name, value in pairs if value is not None
    )


def real_number(name: str, value: Any) -> float:
    try:
        if not isinstance(value, str | bytes):
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f"{name} is {value!r}, but it must be a number.")
