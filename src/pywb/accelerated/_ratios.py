"""How much a stress matters: acceleration factors, hazard ratios and activation energies."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pywb._arguments import real_number
from pywb._columns import Floats
from pywb._errors import FitWarning
from pywb._fitting.request import WEIBULL
from pywb._inference.intervals import Estimate
from pywb._inference.limits import (
    NOT_A_MAXIMUM,
    LimitRequest,
    Method,
    Side,
    caveat_notes,
    read_deviates,
    refuse_bootstrap,
)
from pywb._warnings import warn
from pywb.accelerated._report import BOLTZMANN, thermal, title
from pywb.accelerated._result import AcceleratedFit


def _asked(level: float, method: Method, side: Side) -> LimitRequest:
    refuse_bootstrap(method)
    return LimitRequest(method == "profile", read_deviates(real_number("level", level), method, side, {}))


def _estimate(
    name: str, columns: list[Floats], caveats: Floats, how: tuple[Any, ...], at: dict[str, Any]
) -> Estimate:
    if notes := caveat_notes(caveats, lambda rows: f"the {name}"):
        warn(" ".join(notes), FitWarning, stacklevel=4)
    value, lower, upper = columns if at else [column.item() for column in columns]
    return Estimate(value, lower, upper, how[0], how[1], how[2], notes, {}, name, at)


def ratio(
    fit: AcceleratedFit,
    stress: Mapping[str, Any],
    use: Mapping[str, Any],
    of_hazards: bool,
    level: float,
    method: Method,
    side: Side,
) -> Estimate:
    test, options = fit._test, _asked(level, method, side).options()
    shaped = bool(fit.labels) or test.structure == WEIBULL
    if of_hazards and not shaped and test.structure[0] != "Exponential":
        raise ValueError(
            f"the ratio of {fit.model} hazards changes with age. Divide the hazards from `at`, or use "
            "acceleration_factor."
        )
    high, low = test.stresses(stress), test.stresses(use)
    modes = range(len(test.terms))
    if fit._is_maximum():
        found = np.concatenate(
            [
                test.core.ratio_limits(fit._core_fit(), j, high, low, of_hazards and shaped, options)
                for j in modes
            ]
        )
    else:
        medians = [fit.at(setting).dist.median() for setting in (use, stress)]
        found = np.array([[np.nan, np.nan, NOT_A_MAXIMUM, np.log(medians[0] / medians[1])]])
    with np.errstate(over="ignore"):
        columns = [np.exp(found[:, k]) for k in (3, 0, 1)]
    name = "hazard ratio" if of_hazards else "acceleration factor"
    return _estimate(
        name, columns, found[:, 2], (level, method, side), {"cause": fit.labels} if fit.labels else {}
    )


def activation_energy(fit: AcceleratedFit, level: float, method: Method, side: Side) -> Estimate:
    asked, places = _asked(level, method, side), thermal(fit)
    if not places:
        raise ValueError('no stress has the law "arrhenius" or "eyring", so there is no activation energy.')
    if fit._is_maximum():
        found = fit._finder(0, asked)(np.array(places, np.float64))
    else:
        found = np.tile([np.nan, np.nan, NOT_A_MAXIMUM], (len(places), 1))
    columns = [
        BOLTZMANN * column for column in (np.take(fit._record["values"], places), found[:, 0], found[:, 1])
    ]
    at = {"stress": [title(fit, i) for i in places]} if fit.labels or len(places) > 1 else {}
    return _estimate("activation energy", columns, found[:, 2], (level, method, side), at)
