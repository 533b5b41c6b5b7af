"""The lives that a plot draws, whatever kind of result they came from."""

from typing import Any, NamedTuple

import pywb
from pywb._data import LifeData
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.univariate import Univariate
from pywb._inference.life import Life, is_life, life_of
from pywb._summary.request import SummaryRequest
from pywb._text import grouped

# The parameters of a model with more than this many are left to the table.
MOST_PARAMETERS = 4


class Curve(NamedTuple):
    name: str
    dist: Any  # A distribution, or a posterior's `MedianLife`.
    life: Life | None = None
    model: str = ""  # The name of its family, which chooses the paper.

    @property
    def fit(self) -> "pywb.Fit | None":
        return self.life.result if self.life and isinstance(self.life.result, pywb.Fit) else None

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


def _curve_of(life: Life, request: SummaryRequest) -> Curve:
    if not life.has_estimate:
        return Curve(f"{100 * request.level:g}% lower limit by {life.name}", life.curve(request.level))
    return Curve(life.name, life.curve(request.level), life, life.model)


def curves_of(given: Any, top: int, request: SummaryRequest) -> tuple[list[Curve], LifeData | None] | None:
    """Return the curves of a result, and the data behind them.

    None if it is no result, and so should be data.
    """
    if isinstance(given, pywb.Comparison):
        return [_curve_of(life_of(fit), request) for fit in given.fits[:top]], given.data
    if is_life(given):
        life = life_of(given)
        return [_curve_of(life, request)], life.own_data
    if hasattr(given, "_core_fit"):
        raise TypeError(
            f"this {type(given).__name__} has several lives. Give one, such as fit.dist.marginal(0)."
        )
    return None
