"""Plans of an accelerated test that stops at a set time."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._arguments import Seed, positive, real_number, share, whole_number
from pywb._columns import Floats
from pywb._inference.replication import whole_span
from pywb._origins import noted
from pywb._summary.contents import Note, caution
from pywb._summary.tabular import Tabular
from pywb._text import figure
from pywb.accelerated._laws import Law, Temperature, law_code, require_a_stress, thermometer

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The compromise has this share of the units half way between the other two levels.
MIDDLE_SHARE = 0.2
# A level with a greater chance than this of no failures gets a note.
RISKY = 0.05
# Each simulated test has a row for every unit.
LEAST_UNITS, MOST_UNITS = 5, 1_000_000
ALLOCATED = tuple((name, name) for name in ("units", "expected failures", "chance of none", "se"))


class PlanningValues(NamedTuple):
    """The test and the model, with the numbers in the order that the core takes them."""

    law: str
    temperature: str
    units: int
    use: float
    high: float
    end: float
    shape: float
    intercept: float
    coefficient: float
    quantile: float

    def core(self) -> _core.PlannedTest:
        stress = _core.Stress("the stress", law_code("the plan", self.law), *thermometer(self.temperature))
        return _core.PlannedTest(stress, self.law == "eyring", *self[2:])


Guess = PlanningValues  # Pickles of version 1 look for it under this name.


@dataclass(frozen=True, repr=False, eq=False)
class Allocation(Tabular):
    """The levels of one plan, from the mildest to the harshest.

    Attributes
    ----------
    levels, units, expected_failures, chance_of_none : ndarray
        The last is the chance that no unit fails at that level.
    se : float
        The large-sample standard error of the logarithm of the quantile at the stress in use.
    """

    levels: Floats
    units: NDArray[np.int64]
    expected_failures: Floats
    chance_of_none: Floats
    se: float
    _quantities, _group_columns = ALLOCATED, ("level",)

    def _columns(self) -> dict[str, Any]:
        return {
            "level": self.levels,
            "units": self.units,
            "expected failures": self.expected_failures,
            "chance of none": self.chance_of_none,
            "se": [self.se] * len(self.levels),
        }


@dataclass(frozen=True, repr=False, eq=False)
class PlanSimulation(Tabular):
    """How the optimal plan and the compromise did in simulated tests. Each array has an item for each.

    Attributes
    ----------
    se, bias : ndarray
        The standard deviation and the mean of the error in the log quantile, in the tests that had an
        estimate.
    planned_se : ndarray
        The large-sample figure.
    no_estimate : ndarray
        The share of the tests that had none.
    replicates : int
    """

    se: Floats
    bias: Floats
    planned_se: Floats
    no_estimate: Floats
    replicates: int
    _quantities = tuple((name, name) for name in ("planned se", "se", "bias", "no estimate"))
    _group_columns = ("plan",)

    def _title(self) -> str:
        return (
            "The standard error (se) and bias of the log B-life in use, and the share of tests with no "
            f"estimate, in {self.replicates:,} simulated tests of each plan"
        )

    def _columns(self) -> dict[str, Any]:
        figures = {
            "planned se": self.planned_se,
            "se": self.se,
            "bias": self.bias,
            "no estimate": self.no_estimate,
        }
        return {"plan": ["optimal", "compromise"], **figures}


@dataclass(frozen=True, repr=False, eq=False)
class AcceleratedPlans(Tabular):
    """Two plans, from `accelerated_test`.

    Attributes
    ----------
    optimal, compromise : Allocation
        The first has two levels and the least standard error. The second has a fifth of the units half way
        between its other two, so that it can show whether the law is wrong.
    """

    optimal: Allocation
    compromise: Allocation
    _guess: PlanningValues
    _heading, _quantities, _group_columns = "Plan of an accelerated test", ALLOCATED, ("plan", "level")
    _captions = (
        "The units at each stress",
        "The life that was guessed at each stress, with the levels of each plan.",
    )

    def simulate(
        self, replicates: int = 2000, rng: Seed = None, *, workers: int | None = None
    ) -> PlanSimulation:
        """Run each plan this many times on lives from the guessed model, and fit each test."""
        if whole_number("replicates", replicates) < 2:
            raise ValueError(f"replicates is {replicates!r}, but a standard error needs at least 2.")
        run, span = self._guess.core().simulate, whole_span(replicates, rng, workers)
        rows = []
        for plan in self._by_name().values():
            errors = run(plan.levels.tolist(), plan.units.tolist(), span)[0]
            known = errors[np.isfinite(errors)]
            spread = (known.std(ddof=1), known.mean()) if len(known) > 1 else (math.nan, math.nan)
            rows.append([*spread, plan.se, 1 - len(known) / len(errors)])
        se, bias, planned, failed = np.transpose(rows)
        return PlanSimulation(se, bias, planned, failed, replicates)

    def plot(self) -> Figure:
        """The guessed life against the stress, with the test's end and levels. It needs Matplotlib."""
        from pywb.planning._plots import plans_figure

        return plans_figure(self)

    def _by_name(self) -> dict[str, Allocation]:
        return {"optimal": self.optimal, "compromise": self.compromise}

    def _title(self) -> str:
        guess = self._guess
        with np.errstate(over="ignore"):
            best, other = (figure(np.exp(1.96 * plan.se), 3) for plan in self._by_name().values())
        return (
            f"With {guess.units:,} units tested until {figure(guess.end, 5)}, the 95% limits on the "
            f"B{100 * guess.quantile:g} life at {guess.use:g} should lie within a factor of {best} of its "
            f"estimate under the optimal plan, and of {other} under the compromise, which can also test the "
            "law."
        )

    def _columns(self) -> dict[str, Any]:
        tables = [
            {"plan": [name] * len(plan.levels), **plan._columns()} for name, plan in self._by_name().items()
        ]
        return {name: [*tables[0][name], *tables[1][name]] for name in tables[0]}

    def _notes(self) -> list[Note]:
        notes = [
            caution(
                "may_have_no_failures",
                f"the {name} plan has a chance of {plan.chance_of_none[0]:.0%} that nothing fails at its "
                "lowest "
                "level, so its planned standard error may mislead. Go by the simulated one.",
            )
            for name, plan in self._by_name().items()
            if plan.chance_of_none[0] > RISKY
        ]
        if self.optimal.levels[0] == self._guess.use:
            text = (
                "with these guesses, so many units fail at the stress in use that the optimal plan tests "
                "there. If you did not expect that, check the intercept and the coefficient. An Arrhenius "
                "coefficient is 11,605 times the activation energy in eV."
            )
            notes.append(caution("tested_in_use", text))
        return notes


@noted("pywb.planning.accelerated_test")
def accelerated_test(
    units: int,
    law: Law,
    *,
    use: float,
    high: float,
    end: float,
    shape: float,
    intercept: float,
    coefficient: float,
    quantile: float = 0.1,
    temperature: Temperature = "celsius",
) -> AcceleratedPlans:
    """Choose the levels of stress and share the units among them, for a test that stops at a set time.

    Parameters
    ----------
    units : int
        From 5 to 1,000,000.
    law : {"arrhenius", "eyring", "power", "linear"}
    use, high : float
        The stress in use, and the harshest at which the units still fail in the same way.
    end : float
        The age at which the test stops.
    shape, intercept, coefficient : float
        Guesses at the Weibull model, as `pywb.accelerated.fit` gives them.
    quantile : float, default 0.1
        The quantile of life in use that is to be estimated.
    temperature : {"celsius", "kelvin", "fahrenheit"}

    Raises
    ------
    ValueError
        If too few units would fail for any plan to give an estimate.

    Examples
    --------
    >>> import pywb
    >>> plans = pywb.planning.accelerated_test(
    ...     300, "arrhenius", use=50, high=120, end=183, shape=1.667, intercept=-16.72, coefficient=8425
    ... )
    >>> plans.optimal.levels.round().tolist(), plans.optimal.units.tolist()
    ([95.0, 120.0], [212, 88])
    """
    if not LEAST_UNITS <= (count := whole_number("units", units)) <= MOST_UNITS:
        raise ValueError(
            f"units is {units!r}, but a plan needs at least {LEAST_UNITS}, and can have at most "
            f"{MOST_UNITS:,}."
        )
    require_a_stress(law)
    guess = PlanningValues(
        law,
        temperature,
        count,
        _finite("use", use),
        _finite("high", high),
        positive("end", end),
        positive("shape", shape),
        _finite("intercept", intercept),
        _finite("coefficient", coefficient),
        share("quantile", quantile),
    )
    optimal, compromise = (
        Allocation(levels, own.astype(np.int64), expected, none, se)
        for levels, own, expected, none, se in map(guess.core().best, (0, MIDDLE_SHARE))
    )
    return AcceleratedPlans(optimal, compromise, guess)


def _finite(name: str, value: Any) -> float:
    if not math.isfinite(number := real_number(name, value)):
        raise ValueError(f"{name} is {value!r}, but it must be a finite number.")
    return number
