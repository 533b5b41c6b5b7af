"""A distribution, a fit or a posterior, as the core's life with its uncertainty."""

from typing import Any, NamedTuple, TypeAlias

from pywb import _core
from pywb._arguments import Seed
from pywb._batches import seed_of
from pywb._data import LifeData
from pywb._distributions.univariate import Univariate
from pywb._errors import FitWarning
from pywb._fitting.result import Fit
from pywb._warnings import warn
from pywb.accelerated._result import AcceleratedFit, LifeAtStress
from pywb.bayes._life import PosteriorLife

AnyLife: TypeAlias = Univariate | Fit | LifeAtStress | PosteriorLife


class Basis(NamedTuple):
    """`data` are those of a fit or a posterior, unless it is a regression."""

    core: _core.UncertainLife
    data: LifeData | None
    labels: tuple[str, ...] | None

    @property
    def notes(self) -> list[str]:
        return self.core.warnings + self.core.remarks


def basis_of(life: Any, rng: Seed, missed_modes: bool = True) -> Basis:
    """`missed_modes` allows for modes that a fit may have missed. The warning points at the caller's caller."""
    if isinstance(life, Univariate):
        return Basis(_core.UncertainLife(life._model), None, None)
    if isinstance(life, AcceleratedFit):
        raise TypeError(
            "an accelerated fit has a life at each stress: give fit.at(...), with the stresses in use."
        )
    if isinstance(life, PosteriorLife):
        posterior, stresses = life._basis()
        core, data = _core.UncertainLife(posterior._core_posterior(), list(stresses)), posterior.data
    elif isinstance(life, Fit | LifeAtStress):
        fit, stresses = life._basis()
        core, data = (
            _core.UncertainLife(fit._core_fit(), list(stresses), seed_of(0 if rng is None else rng)),
            fit.data,
        )
    else:
        raise TypeError(
            f"life has the type {type(life).__name__}, but it must be a distribution, a fit or a posterior."
        )
    if missed_modes:
        core = core.with_missed_modes()
    if core.warnings:
        warn(" ".join(core.warnings), FitWarning, stacklevel=3)
    return Basis(core, None if hasattr(life, "stress") else data, life.labels)


def time_name_of(life: object) -> str | None:
    """The header of the ages behind a fit, a posterior or the life at some stress."""
    return life._basis()[0].data.time_name if hasattr(life, "_basis") else None
