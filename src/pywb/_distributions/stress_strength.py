"""The reliability of a part whose strength and load are both random."""

from pywb._distributions.base import Distribution
from pywb._distributions.composition import checked_part


def stress_strength(stress: Distribution, strength: Distribution) -> float:
    """The probability that `strength` exceeds `stress`, when the two are independent.

    The result keeps its relative accuracy when it is tiny. So for a small probability of failure, swap the
    arguments and do not subtract from 1. A tie, as of two units that are dead at 0, does not count.

    Parameters
    ----------
    stress, strength : Distribution
        Any two distributions, in the same unit.

    Raises
    ------
    ConvergenceError
        If the integral cannot reach its accuracy.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.stress_strength(pywb.Weibull(2, 100), pywb.Weibull(2, 300)), 12)
    0.9
    """
    checked_part("stress_strength", "stress", stress)
    checked_part("stress_strength", "strength", strength)
    return stress._model.stress_strength(strength._model)
