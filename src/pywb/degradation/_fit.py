"""Fitting a model of degradation."""

from collections.abc import Mapping
from typing import Literal

from pywb._arguments import real_number
from pywb.accelerated._laws import Law, Temperature
from pywb.accelerated._temperature import NOT_GIVEN
from pywb.degradation._paths import Paths
from pywb.degradation._result import LOSSES, PATHS, PROCESSES, DegradationFit, Study

PathModel = Literal["linear", "exponential", "power", "asymptotic", "paris", "wiener", "gamma"]


def _study(
    paths: Paths,
    threshold: float,
    model: str,
    models: tuple[str, ...],
    laws: Mapping[str, Law] | None,
    temperature: Temperature,
) -> Study:
    if not isinstance(paths, Paths):
        raise TypeError(
            f"paths has the type {type(paths).__name__}, but it must be a pywb.degradation.Paths."
        )
    if not isinstance(model, str) or model not in models:
        raise ValueError(f"model is {model!r}, but it must be one of {', '.join(models)}.")
    if laws is not None and not (
        isinstance(laws, Mapping) and all(isinstance(law, str) for law in laws.values())
    ):
        raise ValueError(
            f'laws is {laws!r}, but it must map stresses to laws, as in {{"temp_c": "arrhenius"}}.'
        )
    unit = None if temperature is NOT_GIVEN else temperature
    return Study(model, real_number("threshold", threshold), dict(laws or {}), unit)


def fit(
    paths: Paths,
    threshold: float,
    model: PathModel = "linear",
    *,
    laws: Mapping[str, Law] | None = None,
    temperature: Temperature = NOT_GIVEN,
) -> DegradationFit:
    """Fit repeated readings of each unit, and find the life at which a unit's true path reaches a threshold.

    Parameters
    ----------
    paths : Paths
    threshold : float
        The value at which a unit has failed. The readings may rise to it or fall to it.
    model : str, default "linear"
        A path whose two coefficients differ from unit to unit: "linear", "exponential", "power", "asymptotic"
        or "paris". Or a process that is the same for all units: "wiener" or "gamma".
    laws : mapping, optional
        For each stress, its law, as in `pywb.accelerated.fit`. Stresses multiply the time.
    temperature : {"celsius", "kelvin", "fahrenheit"}
        As in `pywb.accelerated.fit`.

    Raises
    ------
    DataError
        For a reading that the model cannot give, such as a step back under the gamma process.
    NoMaximumError
        If the readings move away from the threshold, or are too few.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.degradation.fit(pywb.degradation.read("examples/pads.csv"), 3, "wiener")
    >>> list(fit.params)
    ['rate', 'diffusion']
    """
    return DegradationFit._of(
        paths, _study(paths, threshold, model, (*PATHS, *PROCESSES), laws, temperature)
    )._warned()


def destructive(
    paths: Paths,
    threshold: float,
    model: Literal["lognormal", "normal", "weibull"] = "lognormal",
    *,
    time_power: float = 1,
    laws: Mapping[str, Law] | None = None,
    temperature: Temperature = NOT_GIVEN,
) -> DegradationFit:
    """Fit a test in which each reading destroyed its unit, such as one of strength after ageing.

    The value, or its logarithm, is ``start + rate * t**time_power`` plus a scatter that each unit keeps for
    life.

    Parameters
    ----------
    paths : Paths
        Some readings may be censored.
    threshold : float
    model : {"lognormal", "normal", "weibull"}
        The distribution of the value at one age. Only "normal" is for the value itself, and not its
        logarithm.
    time_power : float, default 1
        Such as 0.5, where diffusion sets the pace.
    laws, temperature
        As in `fit`. The coefficients and the activation energy are those of `rate`.

    Examples
    --------
    >>> import pywb
    >>> tests = pywb.degradation.Paths(None, [0, 0, 4, 4, 9, 9], [98, 103, 81, 77, 62, 58])
    >>> round(pywb.degradation.destructive(tests, 50).quantile(0.5).value, 1)
    12.1
    """
    study = _study(paths, threshold, model, LOSSES, laws, temperature)
    return DegradationFit._of(
        paths, study._replace(time_power=real_number("time_power", time_power))
    )._warned()
