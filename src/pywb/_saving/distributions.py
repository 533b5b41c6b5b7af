"""A distribution as its family's name and its constructor's arguments."""

from typing import Any

from pywb._distributions.identity import Identity, class_of
from pywb._saving.values import expect, put, real


def put_distribution(dist: Identity) -> dict[str, Any]:
    if dist._family == "Custom":
        raise TypeError("a Custom holds a function, which JSON cannot. Save its `params`, or use pickle.")

    def argument(value: Any) -> Any:
        if isinstance(value, list):
            return [argument(item) for item in value]
        return put_distribution(value) if isinstance(value, Identity) else put(value)

    return {
        "family": dist._family,
        "params": {name: argument(value) for name, value in dist._arguments().items()},
    }


def get_distribution(saved: Any) -> Any:
    def argument(value: Any) -> Any:
        if isinstance(value, list):
            return [argument(item) for item in value]
        return (
            get_distribution(value)
            if isinstance(value, dict)
            else value
            if type(value) is int
            else real(value)
        )

    family = class_of(expect(expect(saved, dict)["family"], str))
    return family(**{name: argument(value) for name, value in expect(saved["params"], dict).items()})
