"""Any result as plain values, and back.

It holds the state that a pickle would, but loading it runs no code.
"""

import pkgutil
from typing import Any

import numpy as np

import pywb
from pywb import _exports
from pywb._distributions.identity import Identity
from pywb._saving.distributions import get_distribution, put_distribution
from pywb._saving.values import expect, get_column, get_item, put_column, put_item
from pywb._summary.result import Result

# Besides the public results, a file may name these classes.
PARTS = {
    "Histories": "pywb.repairable._histories.Histories",
    "LifeData": "pywb._data.LifeData",
    "Note": "pywb._summary.contents.Note",
    "Partition": "pywb._groups.partition.Partition",
    "Paths": "pywb.degradation._paths.Paths",
    "PlanningValues": "pywb.planning._accelerated.PlanningValues",
    "PredictiveHazard": "pywb.bayes._predictive.PredictiveHazard",
    "Records": "pywb.warranty._records.Records",
    "StandIn": "pywb._fitting.stand_in.StandIn",
    "Request": "pywb._fitting.request.Request",
    "accelerated.ShownLifeAtStress": "pywb.accelerated._shown.ShownLifeAtStress",
}


def _name_of(kind: type) -> str:
    module = kind.__module__.split(".")
    is_result = issubclass(kind, Result) and module[0] == "pywb"
    if is_result and module[1] in _exports.MODULES:
        return f"{module[1]}.{kind.__name__}"
    if is_result or PARTS.get(kind.__name__) == f"{kind.__module__}.{kind.__name__}":
        return kind.__name__
    raise TypeError(f"this result holds a {kind.__name__}, which JSON cannot. Use pickle.")


def _class_of(name: str) -> Any:
    if name in PARTS:
        return pkgutil.resolve_name(PARTS[name])
    module, _, own = name.rpartition(".")
    home = getattr(pywb, module) if module in _exports.MODULES else pywb
    kind = getattr(home, own) if own in home.__all__ else None
    if not (isinstance(kind, type) and issubclass(kind, Result)):
        raise ValueError(f"{name[:40]!r} is not a result of pywb")
    return kind


def _put(value: Any, seen: dict[int, tuple[int, Any]]) -> Any:
    """`seen` has the number of each object that has been saved, so that shared data are saved once."""
    if isinstance(value, np.ndarray):
        return {"array": put_column("an array", value.ravel()), "shape": list(value.shape)}
    if isinstance(value, Identity):
        return {"distribution": put_distribution(value, lambda function: _put(function, seen))}
    if type(value) in (list, tuple):
        return {type(value).__name__: [_put(item, seen) for item in value]}
    if type(value) is dict:  # As pairs, since its keys may be of any kind and their order matters.
        return {"dict": [[_put(key, seen), _put(item, seen)] for key, item in value.items()]}
    if (
        type(value).__module__.startswith("pandas")
        and hasattr(value, "to_numpy")
        and hasattr(value, "nlevels")
    ):
        return _put(value.to_numpy(), seen)  # The labels of an index serve in its place.
    if not type(value).__module__.startswith("pywb"):
        return {"value": put_item("a field", value)}
    name = _name_of(type(value))
    if isinstance(value, tuple):
        return {"class": name, "fields": [_put(item, seen) for item in value]}
    if id(value) in seen:
        return {"same_as": seen[id(value)][0]}
    seen[id(value)] = len(seen), value
    saved = {"class": name, "state": _put(value.__getstate__(), seen)}
    return saved | {"items": _put(dict(value), seen)} if isinstance(value, dict) else saved


def _restore(made: Any, state: Any) -> None:
    if hasattr(made, "__setstate__"):
        made.__setstate__(state)
        return
    for part in state if isinstance(state, tuple) else [state]:  # A class with slots has two.
        for name, value in (part or {}).items():
            object.__setattr__(made, name, value)


def _get(saved: Any, seen: list[Any]) -> Any:
    if "class" in expect(saved, dict):
        kind = _class_of(expect(saved["class"], str))
        if issubclass(kind, tuple):
            return kind(*(_get(item, seen) for item in saved["fields"]))
        seen.append(made := kind.__new__(kind))
        _restore(made, _get(saved["state"], seen))
        if "items" in saved:
            made.update(_get(saved["items"], seen))
        return made
    if "array" in saved:
        return get_column(saved["array"])[1].reshape(saved["shape"])
    ((kind, content),) = saved.items()
    readers: dict[str, Any] = {
        "value": lambda: get_item(content),
        "distribution": lambda: get_distribution(content, lambda function: _get(function, seen)),
        "list": lambda: [_get(item, seen) for item in content],
        "tuple": lambda: tuple(_get(item, seen) for item in content),
        "dict": lambda: {_get(key, seen): _get(item, seen) for key, item in content},
        "same_as": lambda: dict(enumerate(seen))[content],
    }
    return readers[kind]()


def put_result(result: Result) -> dict[str, Any]:
    saved: dict[str, Any] = _put(result, {})
    return saved


def get_result(saved: dict[str, Any]) -> Any:
    return _get(saved, [])
