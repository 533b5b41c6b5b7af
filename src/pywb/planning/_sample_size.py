"""The units needed to estimate a quantile of life to a given precision."""

import math
from typing import Literal

import numpy as np

from pywb import _core
from pywb._arguments import Side, checked_level, positive, real_number, share
from pywb._distributions.univariate import FUNCTIONS
from pywb._errors import FitWarning
from pywb._inference.life import AnyLife, life_of
from pywb._warnings import warn

# With fewer expected failures, a large-sample variance is a poor guide.
FEW_FAILURES = 5
# The simulated tests are too few to measure a greater share.
MOST_CHANCE = 0.99


def sample_size(
    life: AnyLife,
    *,
    end: float,
    quantile: float,
    factor: float,
    level: float = 0.95,
    side: Side = "both",
    method: Literal["wald", "calibrated"] = "wald",
    chance: float = 0.5,
) -> int:
    """The units to test, so that a limit on a quantile is expected within a factor of its estimate.

    It warns if fewer than five failures are expected.

    Parameters
    ----------
    life : Weibull, Exponential, Lognormal or LogLogistic
        A guess at the life, or a fit, a posterior or a Weibayes of one of these.
    end : float
        The age at which the test stops, or ``inf`` if all the units run to failure.
    quantile : float
        Such as 0.1 for the B10 life.
    factor : float
        Above 1. With 2, the limits are half and twice the estimate.
    level : float, default 0.95
    side : {"both", "lower", "upper"}
    method : {"wald", "calibrated"}
        The limits that the test will be judged by. ``"wald"`` is the large-sample formula. Calibrated limits
        are wider, so use ``"calibrated"`` for a test that you will act on. It simulates, with a fixed seed.
    chance : float, default 0.5
        For ``"calibrated"``, the share of such tests that must reach the precision, up to 0.99.

    Examples
    --------
    >>> import pywb
    >>> pywb.planning.sample_size(pywb.Weibull(2, 1000), end=500, quantile=0.1, factor=1.5)
    43
    """
    if method not in ("wald", "calibrated"):
        raise ValueError(f'method is {method!r}, but it must be "wald" or "calibrated".')
    if not 0 < real_number("chance", chance) <= MOST_CHANCE:
        raise ValueError(f"chance is {chance!r}, but it must be above 0 and at most {MOST_CHANCE}.")
    if method == "wald" and chance != 0.5:
        raise ValueError('the formula gives no chance of reaching the precision. Give method="calibrated".')
    guess = life_of(life).central()
    wanted = precision(guess, end, quantile, factor, level, side)
    units = int(wanted.wald_units() if method == "wald" else wanted.calibrated_units(chance))
    for note in few_failures(
        units, units * guess.evaluate(FUNCTIONS.index("cdf"), np.array([float(end)])).item()
    ):
        warn(note, FitWarning, stacklevel=2)
    return units


def precision(
    guess: _core.Model, end: float, quantile: float, factor: float, level: float, side: Side
) -> _core.Precision:
    level, stop = checked_level(level, "wald", side), math.inf if end == math.inf else positive("end", end)
    if not 1 < (ratio := real_number("factor", factor)) < math.inf:
        raise ValueError(f"factor is {factor!r}, but it must be above 1.")
    return _core.Precision(
        guess, stop, share("quantile", quantile), ratio, level, getattr(_core.LimitSide, side)
    )


def few_failures(units: int, failures: float) -> list[str]:
    """A note, if so few are expected that the plan is in doubt."""
    note = (
        f"only {failures:.2g} of the {units:,} units are expected to fail, so the limits will probably be "
        "wider than planned. Plan for at least five failures."
    )
    return [note] if failures < FEW_FAILURES else []
