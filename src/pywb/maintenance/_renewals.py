"""The failures at a position where each unit that fails is replaced by a new one."""

from typing import overload

from numpy.typing import ArrayLike

from pywb._arguments import Seed, Values, confidence_level, points, real_number, whole_number
from pywb._distributions.univariate import Univariate
from pywb._inference.intervals import Estimate, estimate_of
from pywb._inference.life import AnyLife, HasLife, life_of
from pywb._prediction.fleet import Fleet, ages_and_units


@overload
def renewals(life: Univariate, t: ArrayLike, *, level: float = 0.95, rng: Seed = 0) -> Values: ...
@overload
def renewals(life: HasLife, t: ArrayLike, *, level: float = 0.95, rng: Seed = 0) -> Estimate: ...
def renewals(life: AnyLife, t: ArrayLike, *, level: float = 0.95, rng: Seed = 0) -> Values | Estimate:
    """The renewal function: the expected number of failures by the time `t`, at a position that starts new.

    For a distribution it is a number or an array. For a fit or a posterior it is an `Estimate`, with limits
    at this `level` from draws that depend on `rng`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.maintenance.renewals(pywb.Weibull(2, 1), 2), 5)
    1.89404
    """
    times, level = points(t), confidence_level(level)
    found = life_of(life).uncertain(rng).renewals(times.ravel().tolist(), level)
    estimate = estimate_of(found, (level, "credible", "both"), "renewals", {"t": times.copy()}, times.shape)
    return estimate.value if isinstance(life, Univariate) else estimate


def spares(
    life: AnyLife, t: float, *, units: int = 1, level: float = 0.95, rng: Seed = 0, fleet: Fleet | None = None
) -> int:
    """The fewest spares that will last until the time `t` from now with the probability `level`.

    A spare can fail in its turn. For a fit or a posterior, the probability includes the error of the fit.

    Parameters
    ----------
    units : int, default 1
        The number of positions, if all are new now.
    fleet : LifeData, mapping or array_like, optional
        The units that are installed, with their ages now, as in `pywb.forecast`. Aged units that wear out
        need far more spares than new ones do.

    Examples
    --------
    >>> import pywb
    >>> pywb.maintenance.spares(pywb.Exponential(100), 50, units=20)
    15
    >>> pywb.maintenance.spares(pywb.Weibull(4, 100), 5, fleet={90: 300})
    54
    """
    span, count, level = real_number("t", t), whole_number("units", units) or 1, confidence_level(level)
    if fleet is None:
        return int(life_of(life).uncertain(rng).spares(span, count, level))
    if count > 1:
        raise ValueError(
            "units counts new positions, so it cannot go with fleet. Put them in the fleet at the age 0."
        )
    ages, numbers = ages_and_units(fleet)
    return int(life_of(life).uncertain(rng).spares_for_fleet(span, ages, numbers, level))
