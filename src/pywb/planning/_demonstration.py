"""A test that demonstrates a reliability."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb._arguments import confidence_level, positive, share, whole_number
from pywb._distributions.weibull import Weibull
from pywb._inference.life import AnyLife, life_of
from pywb._origins import noted
from pywb._strict import plain
from pywb._summary.contents import Contents, Note, aside
from pywb._summary.findings import bare_finding
from pywb._summary.request import SummaryRequest
from pywb._summary.tabular import Tabular
from pywb._text import counted, figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The report shows the plan at these multiples of the assumed shape.
SHAPES = (0.5, 0.75, 1, 1.5, 2)
# Each is a term of a sum.
MOST_FAILURES = 100_000


def _in_range(age: float, shape: float) -> float:
    if not 0 < age < math.inf:
        raise ValueError(
            f"shape is {shape:g}, which is so small that the plan's ages lie outside the range from 1e-308 "
            "to "
            "1e308. Check the shape: those of real products seldom lie below 0.2."
        )
    return float(age)


@dataclass(frozen=True, repr=False)
class Demonstration(Tabular):
    """A demonstration test, from `demonstration`. Its table shows how it depends on the assumed shape.

    Attributes
    ----------
    units, duration
        So many units are each tested for this long.
    failures : int
        The test is passed if no more than these fail.
    reliability, age, shape, level : float
        As they were given.
    """

    units: int
    duration: float
    failures: int
    reliability: float
    age: float
    shape: float
    level: float
    _heading = "Plan of a demonstration test"
    _captions = (
        "How the plan depends on the shape that was assumed",
        "The chance that a product passes, against its true life.",
    )

    def _contents(self, request: SummaryRequest) -> Contents:
        contents, own = super()._contents(request), SummaryRequest(self.level, side="lower")
        contents.conclusion.append(f"The Weibull shape is assumed to be {self.shape:g}.")
        contents.rows += (bare_finding(name, getattr(self, name), own).row for name in ("units", "duration"))
        return contents

    def pass_probability(self, life: AnyLife) -> float:
        """The chance that a product with this life passes the test.

        For a fit, it includes the fit's error.
        """
        return life_of(life).uncertain(0).chance_of_passing(self.units, self.failures, self.duration)

    def plot(self) -> Figure:
        """The chance of passing against the true life. It needs Matplotlib."""
        from pywb.planning._plots import demonstration_figure

        return demonstration_figure(self)

    def to_dict(self) -> dict[str, Any]:
        """The plan as values that strict JSON can hold."""
        return {**super().to_dict(), **plain(vars(self))}

    def _just_failing(self, shape: float) -> Weibull:
        with np.errstate(over="ignore"):
            scale = self.age * np.power(-math.log(self.reliability), -1 / shape)
        return Weibull(shape, _in_range(scale, self.shape))

    def _margin(self, chance: float) -> float:
        """How many times the required life a product needs, to pass with this chance."""
        easier = _core.Demonstration(self.reliability, self.age, self.shape, 1 - chance, self.failures)
        return _in_range(self.duration / _in_range(easier.duration(self.units), self.shape), self.shape)

    def _title(self) -> str:
        allowed = (
            f"no more than {self.failures:,} fail{'s' * (self.failures == 1)}"
            if self.failures
            else "none fails"
        )
        return (
            f"Test {counted(self.units, 'unit')} for {figure(self.duration, 5)} each. If {allowed}, that "
            f"shows a reliability of {self.reliability:.10g} at the age {figure(self.age, 5)} with "
            f"{100 * self.level:g}% confidence."
        )

    def _columns(self) -> dict[str, Any]:
        shapes = [self.shape * factor for factor in SHAPES]
        plans = [
            _core.Demonstration(self.reliability, self.age, shape, self.level, self.failures)
            for shape in shapes
        ]
        return {
            "true shape": shapes,
            "confidence of this plan": [
                1 - self.pass_probability(self._just_failing(shape)) for shape in shapes
            ],
            "duration needed": [plan.duration(self.units) for plan in plans],
        }

    def _notes(self) -> list[Note]:
        text = (
            f"to pass nine times in ten, the product must last {figure(self._margin(0.9), 3)} times as long "
            "as one that only just meets the requirement."
        )
        return [aside("margin_needed", text)]


@noted("pywb.planning.demonstration")
def demonstration(
    reliability: float,
    age: float,
    shape: float,
    *,
    level: float = 0.95,
    failures: int = 0,
    units: int | None = None,
    duration: float | None = None,
) -> Demonstration:
    """Plan a test that shows a reliability at some age, for a Weibull life whose shape is known.

    Parameters
    ----------
    reliability, age : float
        The requirement.
    shape : float
    level : float, default 0.95
    failures : int, default 0
        The most that may fail in a test that is passed.
    units, duration : optional
        Give one, and the other is found. With neither, the test lasts until `age`, and the shape plays no
        part.

    Examples
    --------
    >>> import pywb
    >>> plan = pywb.planning.demonstration(0.9, 100, 1.5, duration=48)
    >>> plan.units, round(plan.pass_probability(pywb.Weibull(1.5, 2000)), 2)
    (86, 0.73)
    """
    if units is not None and duration is not None:
        raise ValueError("give units or duration, but not both, since the one is found from the other.")
    if isinstance(failures, bool) or not hasattr(failures, "__index__") or not 0 <= failures <= MOST_FAILURES:
        raise ValueError(
            f"failures is {failures!r}, but it must be a whole number from 0 to {MOST_FAILURES:,}."
        )
    wanted = (
        share("reliability", reliability),
        positive("age", age),
        positive("shape", shape),
        confidence_level(level),
    )
    plan = _core.Demonstration(*wanted, failures)
    if count := whole_number("units", units):
        length = _in_range(plan.duration(count), wanted[2])
    else:
        length = wanted[1] if duration is None else positive("duration", duration)
        count = int(plan.units(length))
    return Demonstration(count, length, int(failures), *wanted)
