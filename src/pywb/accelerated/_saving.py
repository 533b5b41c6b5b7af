"""An accelerated fit as plain values, and back."""

from typing import Any

from pywb._fitting.saving import (
    get_data,
    get_estimates,
    get_request,
    put_batch,
    put_data,
    put_estimates,
    put_request,
)
from pywb._saving.values import expect, put, real, reals
from pywb.accelerated._experiment import Experiment, Setup
from pywb.accelerated._result import AcceleratedFit


def _step_value(name: str, value: Any) -> Any:
    """One form for each number, so that the checksum does not depend on whether it was given as 2 or 2.0."""
    if name == "start":
        return float(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def put_setup(setup: Setup) -> dict[str, Any]:
    # The order of the laws is that of the coefficients, so they are saved as pairs: tools sort an object's
    # keys.
    return {
        "request": put_request(setup.request),
        **put_batch(setup.request),
        "laws": [
            [name, law if isinstance(law, str) else put(list(law.items()))]
            for name, law in setup.laws.items()
        ],
        "steps": {
            name: [_step_value(name, value) for value in column] for name, column in setup.steps.items()
        },
        "temperature": setup.temperature,
        **{name: put(value) for name in Setup._field_defaults if (value := getattr(setup, name))},
    }


def get_setup(saved: dict[str, Any]) -> Setup:
    laws = {name: law if isinstance(law, str) else dict(law) for name, law in expect(saved["laws"], list)}
    interactions, shape = (tuple(map(tuple, saved.get(name, ()))) for name in ("interactions", "shape"))
    more = interactions, shape, saved.get("profile"), bool(saved.get("is_regression"))
    rated = tuple((expect(name, str), real(value)) for name, value in saved.get("fixes_rated_at", ()))
    return Setup(get_request(saved), laws, expect(saved["steps"], dict), saved["temperature"], *more, rated)


def put_accelerated(fit: AcceleratedFit) -> dict[str, Any]:
    return {
        **put_estimates(fit),
        "parameters": fit._test.names,
        "values": put(fit._record["values"]),
        **put_setup(fit._test.setup),
        "data": put_data(fit._data),
    }


def get_accelerated(saved: dict[str, Any]) -> AcceleratedFit:
    test = Experiment(get_setup(saved), get_data(saved["data"]))
    if saved["parameters"] != test.names:
        raise ValueError("the parameters are not those of the laws")
    fit = AcceleratedFit._of(test, get_estimates(saved, test.names, reals(saved["values"])))
    fit._core_estimates()  # It checks the estimates.
    return fit
