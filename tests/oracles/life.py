"""A life distribution in many-digit arithmetic, derived from its cumulative hazard alone."""

from dataclasses import dataclass, field
from functools import cached_property

import mpmath

# A private context, so that cached values cannot meet a different precision.
mp = mpmath.mp.clone()
mp.dps = 100

# A central difference with this relative step leaves over 60 correct digits of the hazard, which is
# enough to difference twice more for the information.
HAZARD_STEP = mp.mpf(2) ** -112

# Beyond this cumulative hazard, e^-H is zero to any test, and mpmath would need H digits to compute it.
CERTAIN_FAILURE = 10**6

# Bisection from this range of log age resolves 1e-20, which is finer than the spread at a shape of 1e15.
LOG_AGE_RANGE = 2**17
BISECTIONS = 85


def survival(cumhazard):
    return mp.exp(-cumhazard) if cumhazard < CERTAIN_FAILURE else mp.zero


def failure(cumhazard):
    return -mp.expm1(-cumhazard) if cumhazard < CERTAIN_FAILURE else mp.one


@dataclass(frozen=True)
class Life:
    """`formula(t, *parameters)` is the cumulative hazard; `start` is where the support begins."""

    formula: object
    parameters: tuple
    start: float = 0.0
    _known: dict = field(default_factory=dict, init=False, repr=False, compare=False)

    def cumhazard(self, t):
        if t not in self._known:
            self._known[t] = self.formula(mp.mpf(t), *self._exact_parameters)
        return self._known[t]

    def hazard(self, t):
        t = mp.mpf(t)
        step = HAZARD_STEP * (t - self.start)
        return (self.cumhazard(t + step) - self.cumhazard(t - step)) / (2 * step)

    def sf(self, t):
        return survival(self.cumhazard(t))

    def logsf(self, t):
        return -self.cumhazard(t)

    def cdf(self, t):
        return failure(self.cumhazard(t))

    def logcdf(self, t):
        return mp.log(self.cdf(t)) if self.cumhazard(t) < 1 else mp.log1p(-self.sf(t))

    def pdf(self, t):
        return self.hazard(t) * self.sf(t)

    def logpdf(self, t):
        return mp.log(self.hazard(t)) - self.cumhazard(t)

    def log_age_at(self, log_cumhazard, bisections=BISECTIONS):
        """The log(t - start) at which log H has the given value."""
        level, low, high = mp.exp(log_cumhazard), mp.mpf(-LOG_AGE_RANGE), mp.mpf(LOG_AGE_RANGE)
        for _ in range(bisections):
            middle = (low + high) / 2
            if self.cumhazard(self.start + mp.exp(middle)) < level:
                low = middle
            else:
                high = middle
        return high

    @cached_property
    def _exact_parameters(self):
        return [mp.mpf(value) for value in self.parameters]
