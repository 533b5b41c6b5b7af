"""What a plot shows: some models, some data, or both."""

import numbers
import sys
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

import numpy as np

import pywb
from pywb._columns import Floats
from pywb._data import DataLike, LifeData, as_life_data
from pywb._distributions.base import Distribution
from pywb._distributions.univariate import Univariate
from pywb._errors import ConvergenceError, FitWarning, NoMaximumError
from pywb._fitting.result import Fit
from pywb._warnings import silenced
from pywb.plot import _canvas
from pywb.plot._empirical import EmpiricalCurve, estimate
from pywb.plot._parts import Part, parts_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Plottable: TypeAlias = "Fit | pywb.Comparison | Univariate | DataLike"

# More curves than this are hard to tell apart.
TOP = 4
# The share of a bare distribution's failures that is left out of each end of the picture.
TAIL = 0.002
# With a greatest age this many times the median, a linear axis crushes most failures against zero.
SKEWED = 40
# Ages on a curve, by even steps and again by even shares, so that a steep mode is resolved too.
GRID = 300


class Curve(NamedTuple):
    label: str
    dist: Distribution
    fit: Fit | None = None


class Subject:
    """The argument of a plot. What is costly is computed once, so that several plots can share it."""

    def __init__(self, given: Plottable, top: int = TOP, level: float | None = None) -> None:
        if isinstance(top, bool) or not isinstance(top, numbers.Integral) or top < 1:
            raise ValueError(f"top is {top!r}, but it must be a whole number of models, at least 1.")
        if level is not None and not (isinstance(level, numbers.Real) and 0 < level < 1):
            raise ValueError(f"level is {level!r}, but it must be between 0 and 1, or None for no band.")
        _canvas.pyplot()
        self.level: float | None = level
        self.curves: list[Curve] = []
        self.data: LifeData | None = None
        if isinstance(given, Univariate):
            self.curves = [Curve(type(given).__name__, cast("Distribution", given))]
        elif isinstance(given, Fit | pywb.Comparison):
            self.data = given.data
            for fit in [given] if isinstance(given, Fit) else given.fits[:top]:
                label = fit.model + ("" if fit.status == "converged" else f" ({fit.status})")
                self.curves.append(Curve(label, fit.dist, fit))
        else:
            self.data = as_life_data(given)

    @property
    def discrete(self) -> bool:
        return any(not isinstance(curve.dist, Distribution) for curve in self.curves)

    def continuous(self) -> "Subject":
        """For the plots that need a density."""
        if self.discrete:
            raise TypeError(
                "this plot needs a continuous model. For a discrete one, use survival or probability."
            )
        return self

    @cached_property
    def estimate(self) -> EmpiricalCurve | None:
        if self.data is None:
            return None
        try:
            return estimate(self.data, self.curves[0].dist if self.curves else None)
        except (NoMaximumError, ConvergenceError):
            # Truncation can leave a model with a fit where the data alone have no estimate.
            if not self.curves:
                raise
            return None

    @cached_property
    def parts(self) -> list[Part]:
        """The modes of a lone model. Those of several would be a tangle."""
        if len(self.curves) != 1:
            return []
        _, dist, fit = self.curves[0]
        return parts_of(dist, None if fit is None else fit.labels)

    @cached_property
    def landmarks(self) -> Floats:
        """The finite ages that the picture must cover."""
        if self.data is None:
            ages = spread(self.curves[0].dist, np.linspace(TAIL, 1 - TAIL, GRID))
        else:
            ages = np.concatenate([self.data.lower, self.data.upper[self.data.upper > self.data.lower]])
        ages = ages[np.isfinite(ages)]
        return ages if len(ages) else np.zeros(1)

    @property
    def lives(self) -> bool:
        """Whether the ages can go on a logarithmic axis."""
        return bool(self.landmarks.min() >= 0 and self.landmarks.max() > 0)

    @cached_property
    def skewed(self) -> bool:
        ages = self.landmarks
        return self.lives and bool(ages.max() / SKEWED > np.median(ages[ages > 0]))

    def span(self, log: bool) -> tuple[float, float]:
        """The least and the greatest age to show."""
        ages = self.landmarks[self.landmarks > 0] if log else self.landmarks
        low, high = float(ages.min()), float(ages.max())
        if log:
            return (low, high) if low < high else (low / 2, high * 2)
        # Zero belongs in the picture unless it would leave most of it empty.
        if 0 < low < high / 3 or 0 < low == high:
            low = 0.0
        return (low, high) if low < high else (low - (abs(low) or 1), high + (abs(low) or 1))

    def grid(self, low: float, high: float, log: bool) -> Floats:
        """Ages at which the curves look smooth."""
        ages = [(np.geomspace if log else np.linspace)(low, high, GRID)]
        for _, dist, _ in self.curves:
            ages.append(dist.ppf(np.linspace(dist.cdf(low), dist.cdf(high), GRID)[1:-1]))
        joined = np.unique(np.concatenate(ages))
        inside: Floats = joined[(joined >= low) & (joined <= high)]
        return inside

    def draw_band(self, ax: "Axes", ages: Floats, colour: str, failed: bool) -> list[str]:
        """Shade a lone fit's limits for the share that survives or has failed. Return what to say of them."""
        fit = self.curves[0].fit if len(self.curves) == 1 else None
        if fit is None or self.level is None:
            return []
        if fit.status == "bounded":
            return ["No band: the fit is held at a bound"]
        with silenced(FitWarning):
            limits = fit.reliability(ages, level=self.level)
        lower, upper = (1 - limits.upper, 1 - limits.lower) if failed else (limits.lower, limits.upper)
        if not (upper > lower).any():
            return ["No band: this fit has no limits"]
        label = f"{100 * self.level:g}% pointwise band"
        ax.fill_between(ages, lower, upper, color=colour, alpha=0.16, lw=0, label=label, gid="band")
        return []

    def notes(self) -> list[str]:
        """What a reader needs to know about the data as drawn."""
        if self.data is None:
            return []
        if self.estimate is None:
            return [
                "The data have no nonparametric estimate" if self.data.n_failures else "No failures to show"
            ]
        if self.estimate.anchored:
            return ["Truncated data: the model supplies the unseen share"]
        truncated = self.estimate.entry > 0 or self.data.cutoff.max() < np.inf
        return (
            ["Truncated data: shares of the units that could be seen"]
            if truncated and not self.curves
            else []
        )


def continuous_shares(dist: Distribution) -> tuple[float, float]:
    """The share that fails at the first possible age, and the share that ever fails."""
    return float(dist.cdf(dist.support()[0])), float(dist.cdf(sys.float_info.max))


def spread(dist: Distribution, shares: Floats) -> Floats:
    """Quantiles of the failures, less those at the first possible age."""
    first, ever = continuous_shares(dist)
    return np.asarray(dist.ppf(first + (ever - first) * shares))
