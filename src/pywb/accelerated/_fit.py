"""Fitting an accelerated test."""

from collections.abc import Iterable, Mapping
from typing import Any

from pywb._arguments import whole_number
from pywb._columns import numbers
from pywb._data import LifeData, as_life_data
from pywb._errors import DataError
from pywb._fitting.request import ModelLike, Request, flatten, read_request
from pywb.accelerated._experiment import Experiment, Setup
from pywb.accelerated._laws import Law, Temperature, level_name
from pywb.accelerated._result import AcceleratedFit
from pywb.accelerated._temperature import NOT_GIVEN, temperature_unit


def fit(
    data: LifeData,
    laws: Mapping[str, Law] | Mapping[str, Mapping[str, Law]],
    model: ModelLike = "weibull",
    steps: Mapping[str, Iterable[Any]] | None = None,
    *,
    fixed: Mapping[str, Any] | None = None,
    temperature: Temperature = NOT_GIVEN,
    workers: int | None = None,
) -> AcceleratedFit:
    """Fit ``log scale = intercept + sum of coefficient * g(stress)``, with one shape at all stresses.

    Parameters
    ----------
    data : LifeData
        The stresses are among its covariates.
    laws : mapping
        For each stress, ``"arrhenius"``, ``"eyring"``, ``"power"``, ``"linear"`` or ``"categorical"``. To
        give each recorded cause its own laws, map the causes to such mappings.
    model : str, class or distribution, default "weibull"
        Any family of lives with one scale, or ``"competing-risks"`` for one Weibull mode for each cause.
    steps : mapping, optional
        For a step-stress test, the age at which each step begins, as ``"start"``, and the stresses in each.
    fixed : mapping, optional
        Parameters or coefficients to hold. With causes, a list is in the order of the sorted labels.
    temperature : {"celsius", "kelvin", "fahrenheit"}
        The unit of the stresses under the Arrhenius and Eyring laws. By default it is the one that their
        names give, as in ``"Temperature (K)"``, and otherwise Celsius.
    workers : int, optional
        The most threads to use. The result does not depend on it.

    Raises
    ------
    DataError
        If a stress is missing, or its law cannot take it.
    NoMaximumError
        If the data cannot separate the effects: one level, failures at one level, or collinear stresses.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"})
    >>> round(fit.params["shape"], 4), round(fit.params["kv"], 2)
    (0.7766, -17.73)
    """
    data = as_life_data(data)
    setup, notes = read_setup(data, laws, model, steps, fixed, temperature)
    result = fitted(Experiment(setup, data), whole_number("workers", workers))
    result._record["notes"] += notes
    return result._warned()


def read_setup(
    data: LifeData,
    laws: Any,
    model: ModelLike,
    steps: Any,
    fixed: Mapping[str, Any] | None,
    temperature: Temperature,
) -> tuple[Setup, list[str]]:
    """The arguments of a regression, checked, and any notes on how they were read."""
    laws = _plain_laws(laws)
    unit, notes = temperature_unit(temperature, laws, data)
    return Setup(_request(model, laws, fixed), laws, {} if steps is None else _steps(steps), unit), notes


def fitted(test: Experiment, workers: int = 0) -> AcceleratedFit:
    if test.setup.request.fixed:
        test.check_fixed()
    found = test.problem.solve(workers)
    record: Any = found.record()
    del record["structure"]  # The setup gives it.
    if test.size > len(test.places):
        record["values"] = [record["values"][i] for i in test.places]
        record["se"] = [record["se"][i] for i in test.places]
        record["free"] = list(map(test.places.index, record["free"]))
    return AcceleratedFit._of(test, record, found)


def _plain_laws(laws: Any) -> dict[str, Any]:
    if not isinstance(laws, (dict, Mapping)) or not any(laws.values()):  # A dict is far quicker to test for.
        raise ValueError(
            f'laws is {laws!r}, but it must map stresses to laws, as in {{"temp_c": "arrhenius"}}.'
        )
    plain = {}
    for name, law in laws.items():
        if type(law) is not str and isinstance(law, Mapping):
            name, law = level_name(name), dict(law)
        for stress in law if type(law) is dict else (name,):
            if not isinstance(stress, str):
                raise ValueError(f"laws has the stress {stress!r}, but a stress's name must be text.")
        plain[name] = law
    return plain


def _request(model: ModelLike, laws: dict[str, Any], fixed: Mapping[str, Any] | None) -> Request:
    request = read_request(model, None, None, None)
    if dict in map(type, laws.values()):
        if request.name not in ("weibull", "competing-risks"):
            raise ValueError(f"model is {request.name}, but with laws for each cause the modes are Weibull.")
        request = read_request("competing-risks", None, None, None)
    if request.by_modes and not request.by_causes and request.name != "weibull":
        raise ValueError(
            f"{request.name} has several scales. To give each mode its own law, record the causes and fit "
            '"competing-risks".'
        )
    return request if fixed is None else request._replace(fixed=request.fixed + flatten(fixed, {}))


def _steps(steps: Any) -> dict[str, list[Any]]:
    if not isinstance(steps, Mapping) or "start" not in steps or len(steps) < 2:
        raise ValueError('steps must give "start" and a stress, as in {"start": [0, 250], "volts": [2, 3]}.')
    try:
        columns = {"start": numbers("start", steps["start"]).tolist()}
    except DataError as error:
        raise DataError(f"steps: {error}") from None
    for name, values in steps.items():
        if name != "start":
            listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else []
            if not listed or len(listed) != len(columns["start"]):
                raise ValueError(
                    f"steps has {len(columns['start'])} starts, but {len(listed)} values of {name}."
                )
            columns[name] = [value.item() if hasattr(value, "item") else value for value in listed]
    return columns
