"""What a plot shows: some models, some data, or both."""

import copy
import numbers
import sys
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

import pywb
from pywb._columns import Floats
from pywb._data import LifeData, as_life_data
from pywb._distributions.base import Distribution
from pywb._distributions.univariate import Univariate
from pywb._errors import ConvergenceError, NoMaximumError
from pywb._summary.request import SummaryRequest
from pywb._text import counted
from pywb.plot import _canvas
from pywb.plot._curves import Curve, curves_of
from pywb.plot._empirical import EmpiricalCurve, estimate
from pywb.plot._figures import require_matplotlib
from pywb.plot._parts import Part, parts_of
from pywb.plot._sheet import sheet_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A fit or another result with a life, a distribution, data, or several of those.
Plottable: TypeAlias = Any

# More curves than this are hard to tell apart.
TOP = 4
# The most groups on one sheet, and the most whose bands do not hide each other.
MOST_GROUPS, MOST_BANDS = 16, 4
# The share of a bare distribution's failures that is left out of each end of the picture.
TAIL = 0.002
# With a greatest age this many times the median, a linear axis crushes most failures against zero.
SKEWED = 40
# Ages on a curve, by even steps and again by even shares, so that a steep mode is resolved too.
GRID = 300
NO_LIMITS = SummaryRequest(has_limits=False)


class Subject:
    """The argument of a plot. What is costly is computed once, so that several plots can share it."""

    request: SummaryRequest
    label: str | None
    colour: Any
    is_alone: bool = True  # Whether there is room for its modes.
    has_parameters: bool = True  # Whether the legend gives them.
    is_in_use: bool = False  # Whether it is the life that an accelerated test was run to find.

    def __init__(
        self,
        given: Plottable,
        top: int = TOP,
        request: SummaryRequest = NO_LIMITS,
        label: str | None = None,
        colour: Any = None,
    ) -> None:
        if isinstance(top, bool) or not isinstance(top, numbers.Integral) or top < 1:
            raise ValueError(f"top is {top!r}, but it must be a whole number of models, at least 1.")
        if not (colour is None or require_matplotlib().colors.is_color_like(colour)):
            raise ValueError(f'color is {colour!r}, but it must be a Matplotlib colour, such as "tab:red".')
        require_matplotlib()
        self.request, self.label, self.colour = request, None if label is None else str(label), colour
        self.remarks: list[str] = []
        self.curves: list[Curve]
        self.data: LifeData | None
        self.curves, self.data = curves_of(given, top, request) or ([], as_life_data(given))

    def is_plain_on(self, ax: "Axes") -> bool:
        """Whether its data can be drawn in ink, since there is no other subject to tell them from."""
        return self.label is None and self.colour is None and not sheet_of(ax).subjects

    def colours(self, ax: "Axes") -> tuple[Any, list[Any]]:
        """Take a colour for the data and one for each curve. The data share that of a lone curve."""
        is_plain = self.is_plain_on(ax)
        sheet_of(ax).subjects += 1
        if self.is_in_use:
            return _canvas.ink(ax), [_canvas.ink(ax)]
        if len(self.curves) > 1 or (not self.curves and is_plain):
            own = _canvas.ink(ax) if self.colour is None else self.colour
            return own, [_canvas.next_colour(ax) for _ in self.curves]
        own = _canvas.next_colour(ax, self.colour)
        return own, [own] * len(self.curves)

    def name_of(self, curve: Curve) -> str:
        if self.label is None:
            return curve.name
        return self.label if len(self.curves) == 1 else f"{self.label}: {curve.name}"

    def name_of_data(self, name: str) -> str:
        """It is empty if the data share a labelled curve's entry in the legend."""
        if self.label is None:
            return name
        return "" if len(self.curves) == 1 else f"{self.label}: {name}"

    def age_name(self, ax: "Axes") -> str:
        life = self.curves[0].life if self.curves else None
        time_name = self.data.time_name if self.data is not None else life.time_name if life else None
        return _canvas.age_name(ax, time_name)

    def without_limits(self) -> "Subject":
        """A copy that shares what has been computed."""
        bare = copy.copy(self)
        bare.request = NO_LIMITS
        return bare

    @property
    def discrete(self) -> bool:
        return not self.is_posterior and any(
            not isinstance(curve.dist, Distribution) for curve in self.curves
        )

    @property
    def is_posterior(self) -> bool:
        return any(curve.life and curve.life.draws for curve in self.curves)

    def continuous(self) -> "Subject":
        """For the plots that need a density."""
        if self.is_posterior:
            raise TypeError(
                "this plot needs a distribution. For a posterior, give its predictive one, .dist."
            )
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
        if len(self.curves) != 1 or not self.is_alone:
            return []
        return parts_of(self.curves[0].dist, getattr(self.curves[0].life, "labels", None))

    @cached_property
    def landmarks(self) -> Floats:
        """The finite ages that the picture must cover."""
        if self.data is None:
            shares = (0.05, 0.65) if self.is_in_use else (TAIL, 1 - TAIL)
            ages = spread(self.curves[0].dist, np.linspace(*shares, 21))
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

    def grid(self, low: float, high: float, log: bool, size: int = GRID) -> Floats:
        """Ages at which the curves look smooth."""
        ages = [(np.geomspace if log else np.linspace)(low, high, size)]
        for curve in self.curves:
            if isinstance(curve.dist, Univariate):
                first, last = curve.dist.cdf([low, high])
                ages.append(curve.dist.ppf(np.linspace(first, last, size)[1:-1]))
        joined = np.unique(np.concatenate(ages))
        inside: Floats = joined[(joined >= low) & (joined <= high)]
        return inside

    def notes(self) -> list[str]:
        """What a reader needs to know about the data as drawn."""
        return [*self.remarks, *map(self.about, self._notes_on_data())]

    def about(self, note: str) -> str:
        return note if self.label is None else f"{self.label}: {note[0].lower()}{note[1:]}"

    def _notes_on_data(self) -> list[str]:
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


def subjects_of(
    given: Plottable,
    top: int,
    request: SummaryRequest = NO_LIMITS,
    label: str | None = None,
    colour: Any = None,
) -> list[Subject]:
    """One subject, or one for each of some groups or of a dict or a list of results."""
    left_out = 0
    if isinstance(given, pywb.GroupFits):
        keys, worst = list(given), given._worst_first(request.b_life[0] / 100 if request.b_life else 0.1)
        shown = {keys[g]: given._fit_once(keys[g], request) for g in sorted(worst[:MOST_GROUPS])}
        left_out, given = len(given) - len(shown), shown
    if isinstance(given, Mapping):
        named = [(str(key), one) for key, one in given.items()]
    elif isinstance(given, list | tuple) and given and _is_plottable(given[0]):
        named = [(f"{k + 1}", one) for k, one in enumerate(given)]
    else:
        return [Subject(given, top, request, label, colour)]
    if not named:
        raise ValueError("there is nothing to draw: the dict is empty, or no group has a fit.")
    request = request if len(named) <= MOST_BANDS else request._replace(has_limits=False)
    prefix = "" if label is None else f"{label} "
    subjects = [Subject(one, top, request, prefix + name, colour) for name, one in named]
    for subject in subjects:
        subject.is_alone = len(subjects) == 1
    if left_out:
        subjects[0].remarks.append(f"Not drawn, having no fit or a longer life: {counted(left_out, 'group')}")
    return subjects


def _is_plottable(given: Any) -> bool:
    """As an item of a list. A list of numbers is data."""
    return type(given).__module__.startswith("pywb.")


def continuous_shares(dist: Distribution) -> tuple[float, float]:
    """The share that fails at the first possible age, and the share that ever fails."""
    return float(dist.cdf(dist.support()[0])), float(dist.cdf(sys.float_info.max))


def spread(dist: Distribution, shares: Floats) -> Floats:
    """Quantiles of the failures, less those at the first possible age."""
    first, ever = continuous_shares(dist)
    return np.asarray(dist.ppf(first + (ever - first) * shares))
