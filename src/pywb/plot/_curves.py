"""The lives that a plot draws, whatever kind of result they came from."""

import math
from typing import Any, NamedTuple

import numpy as np

import pywb
from pywb import _core
from pywb._data import LifeData
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.univariate import Univariate
from pywb._errors import FitWarning
from pywb._inference.asked import Asked
from pywb._text import grouped
from pywb._warnings import silenced

# The parameters of a model with more than this many are left to the table.
MOST_PARAMETERS = 4


class Curve(NamedTuple):
    name: str
    dist: Any  # A distribution, or a posterior's `MedianLife`.
    life: Any = None  # Whatever gives its limits.
    model: str = ""  # The name of its family, which chooses the paper.

    @property
    def fit(self) -> "pywb.Fit | None":
        return self.life if isinstance(self.life, pywb.Fit) else None

    def parameters(self) -> str:
        """As in "shape 2.04, scale 11,792". It is empty where the modes give their own, or there are many."""
        if not isinstance(self.dist, Univariate):
            return ""
        names, values = self.dist._model.names, self.dist._model.values
        if isinstance(self.dist, PolyWeibull):
            names = ["shape", "scale"] if len(names) == 2 else []
        if not names or len(names) > MOST_PARAMETERS or any("." in name or "[" in name for name in names):
            return ""
        return ", ".join(f"{name} {grouped(value, 3)}" for name, value in zip(names, values, strict=True))


class MedianLife:
    """A posterior's median reliability at each age, which is what its tables give."""

    def __init__(self, life: Any) -> None:
        self._life = life

    def sf(self, ages: Any) -> Any:
        with silenced(FitWarning):
            return self._life.reliability(ages, 0.5).value

    def cdf(self, ages: Any) -> Any:
        return 1 - self.sf(ages)

    def ppf(self, shares: Any) -> Any:
        with silenced(FitWarning):
            return self._life.quantile(shares, 0.5).value

    def support(self) -> tuple[float, float]:
        return (0.0 if self.sf(0.0) == 1 else -math.inf), math.inf


def _of_fit(fit: "pywb.Fit") -> Curve:
    return Curve(
        fit.model + ("" if fit.status == "converged" else f" ({fit.status})"), fit.dist, fit, fit.model
    )


def _of_weibayes(found: "pywb.Weibayes", asked: Asked) -> Curve:
    level = asked.level or 0.95
    scale = found.quantile(-np.expm1(-1), level)
    if found.data.n_failures:
        return Curve("Weibayes", pywb.Weibull(found.shape, scale.value), found, "weibull")
    return Curve(f"{100 * level:g}% lower limit by Weibayes", pywb.Weibull(found.shape, scale.lower))


def curves_of(given: Any, top: int, asked: Asked) -> tuple[list[Curve], LifeData | None] | None:
    """The curves of a result, and the data behind them. None if it is not a result, and so should be data."""
    if isinstance(given, Univariate):
        name = type(given).__name__
        return [Curve(name, given, model=_core.model_name(name))], None
    if isinstance(given, pywb.Fit):
        return [_of_fit(given)], given.data
    if isinstance(given, pywb.Comparison):
        return [_of_fit(fit) for fit in given.fits[:top]], given.data
    if isinstance(given, pywb.Weibayes):
        return [_of_weibayes(given, asked)], given.data
    if isinstance(given, pywb.nonparametric.RankRegression):
        return [Curve("rank regression", given.dist)], given._data
    if hasattr(given, "_limit_keywords") and hasattr(given, "_fit"):  # A regression's life at some stress.
        return [Curve(given._fit.model, given.dist, given, given._fit.model)], None
    if hasattr(given, "_of_each_draw"):
        posterior, stresses = given._basis()
        curve = Curve("posterior median", MedianLife(given), given, posterior.model)
        return [curve], None if stresses else posterior.data
    if hasattr(given, "_core_fit"):
        raise TypeError(
            f"this {type(given).__name__} has several lives. Give one, such as fit.at(...) of a regression "
            "or fit.dist.marginal(0) of a joint model."
        )
    return None
