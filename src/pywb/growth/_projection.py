"""The life after corrective actions."""

import numbers
from collections.abc import Iterable, Mapping, Sized
from typing import Any, TypeAlias

import numpy as np

from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._fitting import causes
from pywb._inference.life import AnyLife, Life, life_of
from pywb.growth._effectiveness import Fixes, is_list, remaining

Effectiveness: TypeAlias = Fixes | Mapping[Any, Fixes]


def _fixes_in(given: Any) -> list[Any]:
    return list(given) if is_list(given) else [given]


def is_uncertain(effectiveness: Any) -> bool:
    """Return whether any fix is given as a distribution."""
    groups = effectiveness.values() if isinstance(effectiveness, Mapping) else [effectiveness]
    listed = (fixes if isinstance(fixes, list | tuple) else [fixes] for fixes in groups)
    return any(hasattr(fix, "ppf") for fixes in listed for fix in fixes)


def places(life: Life, mode: str | int | Iterable[str | int]) -> list[int]:
    if not (count := life.mode_count()):
        raise ValueError("the number of modes varies here, so a fix cannot name one. Give modes= to the fit.")
    found = causes.indices(mode, life.labels)
    for j in found:
        if isinstance(j, bool) or not isinstance(j, numbers.Integral) or not 0 <= j < count:
            raise ValueError(f"mode is {j!r}, but the modes of this life are numbered from 0 to {count - 1}.")
    return found


def _left(fixes: Any, name: str, draws: int, random: "np.random.Generator | None") -> Floats:
    """Return the share of the hazard that these fixes leave: one, or one for each draw of a posterior."""
    if not (random and is_uncertain(fixes)):
        return np.full(draws or 1, remaining(fixes, name))
    listed = _fixes_in(fixes)
    left = np.full(draws, remaining([fix for fix in listed if not hasattr(fix, "ppf")], name))
    for fix in (fix for fix in listed if hasattr(fix, "ppf")):
        # Evenly spread quantiles in a random order have less error than random draws.
        shares = np.asarray(fix.ppf((random.permutation(draws) + 0.5) / draws), np.float64)
        if not (shares.min() >= 0 and shares.max() <= 1):
            raise ValueError(
                f"{name} is a distribution that reaches from {shares.min():.3g} to {shares.max():.3g}, but "
                "an effectiveness is between 0 and 1. Cut it to that range, as in pywb.Truncated(dist, 0, 1)."
            )
        left *= np.maximum(1 - shares, np.finfo(float).eps)
    return left


def shares_left(life: Life, effectiveness: Effectiveness) -> Floats:
    """Return the share of the hazard that is left, in one column or in one for each mode."""
    count, random = life.mode_count(), np.random.default_rng(0) if life.draws else None
    if isinstance(effectiveness, Mapping):
        shares = np.ones((life.draws or 1, count or 1))
        for mode, fixes in effectiveness.items():
            chosen, left = (
                places(life, mode),
                _left(fixes, f"the effectiveness for mode {mode!r}", life.draws, random),
            )
            for j in chosen:
                shares[:, j] *= left
        return shares
    if is_list(effectiveness) and isinstance(effectiveness, Sized) and len(effectiveness) == count > 1:
        raise ValueError(
            f"effectiveness has {count} values and the life has {count} modes, so it could mean a fix to "
            "each or fixes in turn. Give a mapping: {0: 0.7, 1: 0.5} for the first, or {(0, 1): [0.7, 0.5]} "
            "for the second."
        )
    return _left(effectiveness, "effectiveness", life.draws, random)[:, None]


def project(life: AnyLife, effectiveness: Effectiveness) -> Distribution:
    """The distribution of life after fixes, each of which multiplies the hazard by ``1 - effectiveness``.

    Parameters
    ----------
    life : distribution, Fit, LifeAtStress, Weibayes or posterior
        For limits as well, use `assess`. A posterior gives the predictive distribution, and its
        effectiveness may be a distribution too.
    effectiveness : float, sequence or mapping
        A number in [0, 1), or several for fixes made in turn. To fix single modes of a poly-Weibull or parts
        of a `Series`, map their indices or labels to those.

    Examples
    --------
    >>> import pywb
    >>> pywb.growth.project(pywb.Weibull(shape=2, scale=100), 0.75)
    Weibull(shape=2.0, scale=200.0, loc=0.0)
    >>> pywb.growth.project(pywb.PolyWeibull(shape=[1, 2], scale=[50, 100]), {0: [0.5, 0.5]})
    PolyWeibull(shape=[1.0, 2.0], scale=[200.0, 100.0])
    """
    own = life_of(life)
    return own.after(shares_left(own, effectiveness))
