"""What the data say with no model, in one form for every kind of row."""

from dataclasses import dataclass

import numpy as np

import pywb
from pywb._columns import Floats
from pywb._data import LifeData
from pywb._distributions.base import Distribution

# Turnbull's iteration leaves masses this small where the estimate has none.
NO_MASS = 1e-12


@dataclass(frozen=True)
class EmpiricalCurve:
    """A survival curve that falls from `before` to `after` between each `start` and `end`.

    The two ages are equal for an exact failure time. Between the falls the curve is flat.
    """

    name: str
    start: Floats
    end: Floats
    before: Floats
    after: Floats
    # The earliest entry, before which the data say nothing.
    entry: float
    # Whether truncation hid a share of the population, which a model then supplied.
    anchored: bool

    def corners(self) -> tuple[Floats, Floats]:
        """The curve as a line, straight across each interval."""
        return (
            np.column_stack([self.start, self.end]).ravel(),
            np.column_stack([self.before, self.after]).ravel(),
        )

    def sf(self, ages: Floats) -> Floats:
        """The share left after every fall that has ended by each age."""
        levels: Floats = np.append(self.before[0], self.after)[np.searchsorted(self.end, ages, "right")]
        return levels

    def exposure(self, ages: Floats) -> Floats:
        """The area under the curve from the first of some rising ages to each."""
        x, y = self.corners()
        x = np.clip(np.concatenate([ages[:1], x, ages[-1:]]), ages[0], ages[-1])
        y = np.concatenate([y[:1], y, y[-1:]])
        area = np.append(0, np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2))
        return np.asarray(np.interp(ages, x, area))


def estimate(data: LifeData, model: Distribution | None) -> EmpiricalCurve | None:
    """Kaplan and Meier's estimate where it applies, and otherwise Turnbull's. None if nothing failed."""
    if data.n_failures == 0:
        return None
    lower, upper, entry, cutoff = data.lower, data.upper, float(data.entry.min()), float(data.cutoff.max())
    if (
        at_once := data.entry == upper
    ).any():  # A unit that fails as it enters is drawn as at risk for an instant.
        earlier = np.where(at_once, np.nextafter(data.entry, -np.inf), data.entry)
        data = LifeData.from_intervals(lower, upper, count=data.count, entry=earlier, cutoff=data.cutoff)
    if ((lower == upper) | (upper == np.inf)).all() and (data.cutoff == np.inf).all():
        steps = pywb.nonparametric.kaplan_meier(data)
        name, start, end, after = "Kaplan-Meier", steps.time, steps.time, steps.survival
    else:
        spans = pywb.nonparametric.turnbull(data)
        name, start, end, after = "Turnbull", spans.start, spans.end, spans.survival
    before = np.append(1.0, after[:-1])
    falls = (before - after > NO_MASS) & np.isfinite(end)
    if not falls.any():
        return None
    start, end, before, after = start[falls], end[falls], before[falls], after[falls]
    # A unit found failed at its first inspection failed after age 0, unless ages can be negative.
    lives = end[0] > 0 and (model is None or model.support()[0] >= 0)
    start = np.where(np.isfinite(start), start, 0.0 if lives else end)

    # Truncated data estimate only the shares within their window; the model places that window.
    top, bottom = (1.0, 0.0) if model is None else model.sf([entry, cutoff])
    top, bottom = (1.0 if entry == -np.inf else top), (0.0 if cutoff == np.inf else bottom)
    before, after = bottom + (top - bottom) * before, bottom + (top - bottom) * after
    return EmpiricalCurve(name, start, end, before, after, entry, anchored=bool(top < 1 or bottom > 0))
