"""A distribution as its family's name and its constructor's arguments."""

from collections.abc import Callable
from typing import Any

from pywb._distributions.identity import Identity, class_of
from pywb._saving.values import expect, put, real


def put_distribution(dist: Identity, put_function: Callable[[Any], Any] | None = None) -> dict[str, Any]:
    """`put_function` saves the function of a Custom, if that is one of pywb's own."""
    if dist._family == "Custom":
        if put_function and type(function := dist._arguments()["cumhazard"]).__module__.startswith("pywb."):
            return {"family": "Custom", "function": put_function(function)}
        raise TypeError("a Custom holds a function, which JSON cannot. Save its `params`, or use pickle.")

    def argument(value: Any) -> Any:
        if isinstance(value, str):
            return value
        if isinstance(value, list):
            return [argument(item) for item in value]
        return put_distribution(value, put_function) if isinstance(value, Identity) else put(value)

    return {
        "family": dist._family,
        "params": {name: argument(value) for name, value in dist._arguments().items()},
    }


def get_distribution(saved: Any, get_function: Callable[[Any], Any] | None = None) -> Any:
    def argument(value: Any) -> Any:
        if isinstance(value, list):
            return [argument(item) for item in value]
        return (
            get_distribution(value, get_function)
            if isinstance(value, dict)
            else value
            if type(value) is int
            else real(value)
        )

    family = class_of(expect(expect(saved, dict)["family"], str))
    if get_function and "function" in saved:
        return family(get_function(saved["function"]))
    params = expect(saved["params"], dict).items()
    return family(
        **{name: expect(value, str) if name == "structure" else argument(value) for name, value in params}
    )
