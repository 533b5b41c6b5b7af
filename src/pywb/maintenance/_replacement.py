"""The age or the interval of planned replacement that costs least."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Seed, Values, confidence_level, points, positive
from pywb._inference.life import AnyLife, life_of, remarks_of, rest_on, time_name_of
from pywb._origins import noted
from pywb._summary import wording
from pywb._summary.contents import NO_LIMITS, Contents, Note, Picture, aside, caution, notes_from, texts_of
from pywb._summary.findings import Finding, add_findings, row_of
from pywb._summary.request import SummaryRequest
from pywb._summary.tabular import Tabular
from pywb._text import figure, grouped

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Policy: TypeAlias = Literal["age", "block", "minimal-repair"]
# A plan that saves a smaller share than this is not worth advising.
NEGLIGIBLE_SAVING = 0.001
ADVICE = {
    "age": "Replace each unit at the age {}, or when it fails.",
    "block": "Replace all units every {}, and any that fails in between.",
    "minimal-repair": "Replace each unit every {}, and repair it when it fails in between.",
}


def _core_policy(policy: str) -> _core.Policy:
    found: _core.Policy = getattr(_core.Policy, policy.replace("-", "_"))
    return found


@dataclass(frozen=True, repr=False, eq=False)
class Replacement(Tabular):
    """The best plan under one policy, from `replacement`.

    Attributes
    ----------
    age : float
        The age or the interval of replacement. It is ``inf`` if running to failure is best.
    cost_rate, run_to_failure : float
        The cost for each unit of time in the long run, with this plan and with none.
    age_limits, cost_rate_limits : tuple of float, or None
        For a fit or a posterior: where the best age may truly lie, and what this plan may truly cost.
    policy, planned_cost, failure_cost, level
        As they were given.
    notes : list of str
    """

    age: float
    cost_rate: float
    run_to_failure: float
    age_limits: tuple[float, float] | None
    cost_rate_limits: tuple[float, float] | None
    policy: str
    planned_cost: float
    failure_cost: float
    level: float
    notes: list[str]
    _life: AnyLife
    _coded: Sequence[Note] = ()

    @property
    def saving(self) -> float:
        """The share of the cost of running to failure that the plan saves."""
        return 0.0 if self.age == math.inf else 1 - self.cost_rate / self.run_to_failure

    def cost_rate_at(self, age: ArrayLike) -> Values:
        """The cost rate of replacing at another age or interval."""
        ages = points(age)
        if not (ages > 0).all():
            raise ValueError(f"age is {age!r}, but it must be positive.")
        how = self.planned_cost, self.failure_cost, _core_policy(self.policy)
        return np.reshape(self._pricing().cost_rates(*how, ages.ravel().tolist()), ages.shape)[()]

    def _pricing(self) -> _core.UncertainLife:
        """Return the life by which a plan is priced. That of a fit is its estimate, which needs no draws."""
        life = life_of(self._life)
        return (life if life.draws or not life.has_estimate else life_of(life.dist)).uncertain(0)

    def plot(self) -> Figure:
        """The cost rate against the age of replacement. It needs Matplotlib."""
        from pywb.maintenance._plots import replacement_figure

        return replacement_figure(self)

    def to_dict(self) -> dict[str, Any]:
        """The plan as values that strict JSON can hold. A number that is not finite becomes None."""
        settings = {name: getattr(self, name) for name in ("policy", "planned_cost", "failure_cost")}
        return {**super().to_dict(), **settings, "runs_to_failure": self.age == math.inf}

    def _title(self) -> str:
        if self.age == math.inf:
            return "Running to failure is best. No planned replacement lowers the cost."
        advice = ADVICE[self.policy].format(wording.with_unit(self.age, time_name_of(self._life)))
        if self.run_to_failure == math.inf:
            return f"{advice} Without replacement, the cost of repairs keeps rising."
        if self.saving < NEGLIGIBLE_SAVING:
            return f"Run to failure. No planned replacement saves as much as {NEGLIGIBLE_SAVING:.1%}."
        return f"{advice} That costs {self.saving:.1%} less than running to failure."

    def _settings(self) -> dict[str, Any]:
        method = "credible" if life_of(self._life).draws else "confidence"
        return {"level": self.level, "method": method if self.age_limits else NO_LIMITS, "side": "both"}

    def _plan_contents(self) -> Contents:
        contents, unit, columns = (
            Contents("Plan of replacement", [self._title()]),
            time_name_of(self._life),
            self._columns(),
        )
        ends, method = (
            [columns.get(side, [None] * 3) for side in ("lower", "upper")],
            self._settings()["method"],
        )
        found = [
            Finding(row_of(name, None, numbers, self.level, "both", method), name)
            for name, *numbers in zip(columns["quantity"], columns["estimate"], *ends, strict=True)
        ]
        contents.conclusion += filter(None, [wording.claim(found[0].row, "the best time to replace", unit)])
        contents.conclusion.append(
            f"A planned replacement costs {grouped(self.planned_cost, 6)}, and a failure "
            f"{grouped(self.failure_cost, 6)}."
        )
        contents.notes += self._notes()
        add_findings(contents, found, wording.in_unit("The plan, and its cost for each unit of time", unit))
        caption = "The cost in the long run, against the time at which units are replaced."
        contents.figures.append(Picture("pywb.maintenance._plots.replacement_figure", (self,), caption))
        return contents

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = self._plan_contents()
        rest_on(contents, self._life, request, self.level)
        return contents

    def _columns(self) -> dict[str, Any]:
        columns: dict[str, Any] = {
            "quantity": [
                "age" if self.policy == "age" else "interval",
                "cost rate",
                "cost rate, run to failure",
            ],
            "estimate": [self.age, self.cost_rate, self.run_to_failure],
        }
        if self.age_limits and self.cost_rate_limits:
            for k, side in enumerate(("lower", "upper")):
                columns[side] = [self.age_limits[k], self.cost_rate_limits[k], None]
        return columns


@noted("pywb.maintenance.replacement")
def replacement(
    life: AnyLife,
    planned_cost: float,
    failure_cost: float,
    policy: Policy = "age",
    *,
    level: float = 0.95,
    rng: Seed = 0,
) -> Replacement:
    """Find the age or the interval of planned replacement that costs least in the long run.

    Parameters
    ----------
    life : distribution, Fit, LifeAtStress, Weibayes or posterior
    planned_cost : float
        The cost of a planned replacement.
    failure_cost : float
        The whole cost of a failure, including the replacement or the repair.
    policy : {"age", "block", "minimal-repair"}
        Under ``"age"``, a unit is replaced when it fails or reaches the age. Under ``"block"``, it is
        replaced when it fails and at every interval. Under ``"minimal-repair"``, a repair leaves it as old as
        it was, and it is replaced at every interval.
    level : float, default 0.95
    rng : numpy.random.Generator or seed, default 0
        For the limits of a fit. One Weibull needs no seed.

    Examples
    --------
    >>> import pywb
    >>> best = pywb.maintenance.replacement(pywb.Weibull(2.5, 1000), planned_cost=1, failure_cost=5)
    >>> round(best.age), round(best.saving, 3)
    (493, 0.386)
    """
    if policy not in ADVICE:
        raise ValueError(f'policy is {policy!r}, but it must be "age", "block" or "minimal-repair".')
    costs, level = (
        (positive("planned_cost", planned_cost), positive("failure_cost", failure_cost)),
        confidence_level(level),
    )
    own = life_of(life)
    core = own.uncertain(rng)
    age, rate, unplanned, of_age, of_rate, remarks = core.replacement(*costs, _core_policy(policy), level)
    notes = list(dict.fromkeys([*remarks_of(core), *notes_from(remarks), *own.remarks()]))
    if policy != "minimal-repair" and costs[1] <= costs[0]:
        text = (
            "a failure costs no more than a planned replacement here. Its cost should include the "
            "replacement itself."
        )
        notes.append(caution("cheap_failure", text))
    if age < math.inf == of_age[1]:
        notes.append(aside("open_above", "the data do not rule out that running to failure is best."))
    if of_age[0] < math.inf == age:
        notes.append(
            aside(
                "may_pay",
                f"the data do not rule out that replacing as early as {figure(of_age[0])} would pay.",
            )
        )
    if core.is_known:
        return Replacement(
            age, rate, unplanned, None, None, policy, *costs, level, texts_of(notes), life, notes
        )
    return Replacement(
        age, rate, unplanned, of_age, of_rate, policy, *costs, level, texts_of(notes), life, notes
    )
