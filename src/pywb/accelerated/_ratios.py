"""How much a stress matters: acceleration factors, hazard ratios and activation energies."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._arguments import Method, Side
from pywb._inference.intervals import Estimate
from pywb._inference.limits import find_limits
from pywb._inference.replicate_tasks import LimitRequest, Ratio
from pywb._inference.replication import Resampling
from pywb.accelerated._experiment import BATCH_SD

if TYPE_CHECKING:
    from pywb.accelerated._result import AcceleratedFit


# Boltzmann's constant in electronvolts for each kelvin, from the SI's exact values.
BOLTZMANN = 1.380649e-23 / 1.602176634e-19


def thermal(fit: "AcceleratedFit") -> list[int]:
    """Return the places of the coefficients that are activation energies over Boltzmann's constant."""
    test = fit._test
    return [i for i, (name, j) in enumerate(test.keys) if test.laws[j].get(name) in ("arrhenius", "eyring")]


def parameter_name(fit: "AcceleratedFit", place: int) -> str:
    name, mode = fit._test.keys[place]
    return f"{fit.labels[mode]}: {name}" if fit.labels and name != BATCH_SD else name


def ratio(
    fit: "AcceleratedFit",
    stress: Mapping[str, Any],
    use: Mapping[str, Any],
    of_hazards: bool,
    level: float,
    method: Method,
    side: Side,
    options: Resampling,
) -> Estimate:
    test, name = fit._test, "hazard ratio" if of_hazards else "acceleration factor"
    wanted = Ratio(test.stresses(stress), test.stresses(use), of_hazards)
    modes = np.arange(len(test.laws), dtype=np.float64)
    request = LimitRequest("contrast", modes, level, method, side, ratio=wanted, subject=f"the {name}")
    labels, shape = ({"cause": fit.labels}, modes.shape) if fit.labels else ({}, ())
    return find_limits(fit, request, options, name, labels, shape, np.exp)


def activation_energy(
    fit: "AcceleratedFit", level: float, method: Method, side: Side, options: Resampling
) -> Estimate:
    if not (places := thermal(fit)):
        raise ValueError('no stress has the law "arrhenius" or "eyring", so there is no activation energy.')
    at = np.array([fit._test.places[i] for i in places], np.float64)
    request = LimitRequest("parameter", at, level, method, side, subject="the activation energy")
    several = fit.labels or len(places) > 1
    labels, shape = ({"stress": [parameter_name(fit, i) for i in places]}, at.shape) if several else ({}, ())
    return find_limits(
        fit, request, options, "activation energy", labels, shape, lambda slope: BOLTZMANN * slope
    )
