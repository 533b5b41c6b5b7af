"""What depends on two lives: stress against strength, and the ratio of two lives."""

import dataclasses
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Method, Side, points
from pywb._distributions.base import Distribution
from pywb._distributions.composition import checked_part
from pywb._inference.intervals import Estimate, estimate_of, warn_of
from pywb._inference.life import AnyLife, Life
from pywb._summary.contents import texts_of
from pywb._systems.parts import checked_life, core_parts, doubts_about, plain_request, settings_for


def _estimate(
    lives: dict[str, Life],
    find: Any,
    at: Any,
    how: tuple[float, str | None, str],
    name: str,
    labels: dict[str, Any],
) -> Estimate:
    parts = core_parts(list(lives.values()))
    settings = settings_for(parts, *how)
    found = find(*parts, plain_request(at, settings))
    warn_of(found, stacklevel=3)
    estimate = estimate_of(found, settings, name, labels, np.shape(at))
    notes = [*estimate._coded, *doubts_about(lives)]
    return dataclasses.replace(estimate, notes=texts_of(notes), _coded=notes)


@overload
def stress_strength(  # type: ignore[overload-overlap]
    stress: Distribution,
    strength: Distribution,
    *,
    level: float = ...,
    side: Side = ...,
    method: Method | None = ...,
) -> float: ...
@overload
def stress_strength(
    stress: AnyLife, strength: AnyLife, *, level: float = ..., side: Side = ..., method: Method | None = ...
) -> Estimate: ...
def stress_strength(
    stress: AnyLife,
    strength: AnyLife,
    *,
    level: float = 0.95,
    side: Side = "both",
    method: Method | None = None,
) -> float | Estimate:
    """The probability that `strength` exceeds `stress`, when the two are independent.

    It is a float for two distributions, and an `Estimate` with limits if either is a fit or another result.
    It keeps its relative accuracy when it is tiny. So for a small probability of failure, swap the arguments
    and do not subtract from 1. A tie, as of two units that are dead at 0, does not count.

    Parameters
    ----------
    stress, strength
        Any two continuous lives, in the same unit.
    level, side, method
        Those of the limits, as in `System.reliability`.

    Raises
    ------
    ConvergenceError
        If the integral cannot reach its accuracy.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.stress_strength(pywb.Weibull(2, 100), pywb.Weibull(2, 300)), 12)
    0.9
    >>> fibres = pywb.fit(pywb.datasets.load("glass_fibre"), "weibull")
    >>> round(pywb.stress_strength(pywb.Normal(0.7, 0.1), fibres, side="lower").lower, 3)
    0.978
    """
    given = {"stress": stress, "strength": strength}
    if not any(hasattr(one, "_as_life") for one in given.values()):
        load, capacity = (checked_part("stress_strength", name, one) for name, one in given.items())
        settings_for([], level, method, side)
        return load._model.stress_strength(capacity._model)
    lives = {name: checked_life(name, one) for name, one in given.items()}
    return _estimate(lives, _core.stress_strength_intervals, 0.0, (level, method, side), "reliability", {})


def life_ratio(
    a: AnyLife,
    b: AnyLife,
    p: ArrayLike = 0.1,
    *,
    level: float = 0.95,
    side: Side = "both",
    method: Method | None = None,
) -> Estimate:
    """How many times as long `a` lasts as `b`, at the age by which the share `p` has failed.

    Each life keeps its own shape, so the ratio can differ with `p`. If its lower limit is above 1, `a` is the
    better. Either may be any life, such as a Weibayes of a new design that has had no failures.

    Parameters
    ----------
    a, b
        Two lives, in the same unit.
    p : float or array_like
        The B10 life is ``p=0.1``.
    level, side, method
        Those of the limits, as in `System.reliability`.

    Examples
    --------
    >>> import pywb
    >>> old = pywb.fit([210, 330, 400, 470, 560, 690, 750, 880], "weibull")
    >>> new = pywb.fit([640, 910, 1050, 1230, 1420, 1560, 1800, 2150], "weibull")
    >>> found = pywb.life_ratio(new, old, 0.5)
    >>> round(found.value, 1), round(found.lower, 1)
    (2.5, 1.6)
    """
    lives, shares = {"a": checked_life("a", a), "b": checked_life("b", b)}, points(p)
    labels = {"share failed": shares.copy()}
    return _estimate(lives, _core.life_ratio_intervals, shares, (level, method, side), "life ratio", labels)
