"""How to share the units of a test among its stress levels (Nelson 1990, chapter 6)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._arguments import Seed, generator_of, positive, real_number, whole_number
from pywb._columns import Floats
from pywb._distributions.weibull import Weibull
from pywb._inference.replication import replicate_count
from pywb._origins import noted
from pywb._summary.contents import Note, aside
from pywb._summary.tabular import Tabular
from pywb._text import figure
from pywb.accelerated._laws import CODES, Law, Temperature, law_code, require_a_stress, thermometer

NAMES = ("optimal", "equal, two levels", "equal, three levels")
# Lives drawn at one time, which bounds the memory of a simulation.
BLOCK = 2**20


@dataclass(frozen=True, repr=False, eq=False)
class Plans(Tabular):
    """Three plans side by side, from `plan`. Each array has an item or a row for each.

    Attributes
    ----------
    names : tuple of str
    levels : ndarray
        The low, middle and high stress. The middle is half way in the law's own function.
    units : ndarray
        The units at each of those levels.
    variance : ndarray
        Of the least-squares estimate of mean log life at the use stress.
    time_on_test, duration : ndarray
        The expected sum of all the lives, and the expected time to the last failure.
    share : float
        The best share at the low level, before it is rounded to whole units.
    """

    names: tuple[str, ...]
    levels: Floats
    units: NDArray[np.int64]
    variance: Floats
    time_on_test: Floats
    duration: Floats
    share: float
    _distances: Floats  # Of the levels from the use stress, in units of the range tested.
    _shape: float
    _heading, _group_columns = "Plans of an accelerated test", ("plan",)
    _quantities = (("variance", "variance"), ("time on test", "time_on_test"), ("duration", "duration"))

    def simulate(self, replicates: int = 10_000, rng: Seed = None) -> Floats:
        """Each plan's `variance`, as found by running it this many times on Weibull lives."""
        if (count := replicate_count(replicates)) < 2:
            raise ValueError(f"replicates is {replicates!r}, but a variance needs at least 2.")
        generator, life, found = generator_of(rng), Weibull(self._shape, 1), []
        for units in self.units:
            x = np.repeat(self._distances, units)
            # The law's own line adds the same to every replicate, so only the scatter about it is drawn.
            step = max(BLOCK // len(x), 1)
            lines = [
                np.polyfit(x, np.log(life.rvs((len(x), min(step, count - done)), generator)), 1)[1]
                for done in range(0, count, step)
            ]
            found.append(np.concatenate(lines).var(ddof=1))
        return np.array(found)

    def _notes(self) -> list[Note]:
        text = (
            f"these plans wait for the last failure, which is expected after {figure(self.duration[0])} in "
            "the optimal one. To plan a test that stops at a set time, use pywb.planning.accelerated_test."
        )
        return [aside("waits_for_all", text)]

    def _columns(self) -> dict[str, Any]:
        return {
            "plan": list(self.names),
            **{f"units at {level:.6g}": self.units[:, k] for k, level in enumerate(self.levels)},
            **{name: getattr(self, name) for name in ("variance", "time_on_test", "duration")},
        }


@noted("pywb.accelerated.plan")
def plan(
    units: int,
    law: Law,
    *,
    use: float,
    low: float,
    high: float,
    shape: float,
    intercept: float,
    coefficient: float,
    temperature: Temperature = "celsius",
) -> Plans:
    """Compare the optimal allocation with equal ones at two and three levels, when all units run to failure.

    Parameters
    ----------
    units : int
        At least 3.
    law : {"arrhenius", "eyring", "power", "linear"}
    use, low, high : float
        The stress in use, and the mildest and the harshest that can be tested.
    shape, intercept, coefficient : float
        Guesses at the Weibull model, such as an earlier fit's. Only the times depend on the last two.
    temperature : {"celsius", "kelvin", "fahrenheit"}

    Examples
    --------
    >>> import pywb
    >>> plans = pywb.accelerated.plan(
    ...     40, "arrhenius", use=180, low=220, high=260, shape=6, intercept=-5.5, coefficient=6640
    ... )
    >>> plans.units.tolist()
    [[26, 0, 14], [20, 0, 20], [14, 13, 13]]
    """
    if (n := whole_number("units", units)) < len(NAMES):
        raise ValueError(f"units is {units!r}, but a plan needs at least 3.")
    require_a_stress(law)
    stress = _core.Stress("the stress", law_code("the plan", law), *thermometer(temperature))
    given = {"use": use, "low": low, "high": high, "intercept": intercept, "coefficient": coefficient}
    use, low, high, intercept, coefficient = (real_number(name, value) for name, value in given.items())
    for name, value in (("use", use), ("low", low), ("high", high)):
        _core.Stress(name, CODES[law], *thermometer(temperature)).coded(
            value
        )  # It names one that the law cannot take.
    shape = positive("shape", shape)
    test = _core.PlannedTest(
        stress, law == "eyring", n, use, high, math.inf, shape, intercept, coefficient, 0.5
    )
    levels, counts, variance, total, duration, share, distances = test.complete_plans(low)
    return Plans(
        NAMES, levels, np.array(counts, np.int64), variance, total, duration, share, distances, shape
    )
