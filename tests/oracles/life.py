"""A life distribution in many-digit arithmetic, derived from its cumulative hazard alone."""

from dataclasses import dataclass, field
from functools import cached_property
from math import inf

import numpy as np

from oracles.dual import Dual, mp, slope, value

# Beyond this cumulative hazard, e^-H is zero to any test, and mpmath would need H digits to compute it.
CERTAIN_FAILURE = 10**6

# Bisection from this range of log age resolves 1e-20, which is finer than the spread at a shape of 1e15.
LOG_AGE_RANGE = 2**17
BISECTIONS = 85

# A time that is to stand for a level of log H may miss it by this share.
LEVEL_SLACK = 0.005
# So far out, a tail that is a power of t shows its exponent, and any lighter tail shows a large one.
FAR = mp.mpf(10) ** 600


def survival(cumhazard):
    return mp.exp(-cumhazard) if cumhazard < CERTAIN_FAILURE else mp.zero


def failure(cumhazard):
    return -mp.expm1(-cumhazard) if cumhazard < CERTAIN_FAILURE else mp.one


def _rank(t):
    """The place of a double among all the doubles."""
    return int(np.float64(abs(t)).view(np.int64)) * (-1 if t < 0 else 1)


def _double(rank):
    return float(np.int64(abs(rank)).view(np.float64)) * (-1 if rank < 0 else 1)


@dataclass(frozen=True)
class Life:
    """`formula(t, *parameters)` is the cumulative hazard, at any t.

    The support runs from `start` to `end`. Within it, the density is smooth except at the `kinks`.
    """

    formula: object
    parameters: tuple
    start: float = 0.0
    end: float = inf
    kinks: tuple = ()
    _known: dict = field(default_factory=dict, init=False, repr=False, compare=False)
    _hazards: dict = field(default_factory=dict, init=False, repr=False, compare=False)

    def cumhazard(self, t):
        if t not in self._known:
            self._known[t] = self.formula(mp.mpf(t), *self._exact_parameters)
        return self._known[t]

    def hazard(self, t):
        if t not in self._hazards:
            both = self.formula(Dual(mp.mpf(t), mp.one), *self._exact_parameters)
            self._known[t], self._hazards[t] = value(both), slope(both)
        return self._hazards[t]

    def sf(self, t):
        return survival(self.cumhazard(t))

    def logsf(self, t):
        return -self.cumhazard(t)

    def cdf(self, t):
        return failure(self.cumhazard(t))

    def logcdf(self, t):
        return mp.log(self.cdf(t)) if self.cumhazard(t) < 1 else mp.log1p(-self.sf(t))

    def pdf(self, t):
        return self.hazard(t) * self.sf(t) if self.cumhazard(t) < inf else mp.zero

    def logpdf(self, t):
        hazard = self.hazard(t)
        return mp.log(hazard) - self.cumhazard(t) if self.cumhazard(t) < inf else mp.ninf

    @property
    def atom(self):
        """The share that is dead at the start."""
        return float(self.cdf(self.start))

    @property
    def ceiling(self):
        """The share that ever fails."""
        return float(self.cdf(inf))

    def among_failures(self, p):
        """The values of F at the shares p of the continuous part."""
        return self.atom + (self.ceiling - self.atom) * np.asarray(p)

    @cached_property
    def moment_orders(self):
        """The open range of k in which E|T|^k is finite. Below 0, it holds only if T cannot be negative."""
        low, high = -inf, inf
        if self.start == 0 and self.cumhazard(1 / FAR):
            low = -float(self.pdf(1 / FAR) / self.cdf(1 / FAR) / FAR)
        if self.cumhazard(FAR) < inf:
            high = float(self.hazard(FAR) * FAR)
        if self.cumhazard(-FAR):
            high = min(high, float(self.hazard(-FAR) / self.cdf(-FAR) * FAR))
        return low, high

    def time_near(self, log_cumhazard):
        """A double inside the support at which log H is about the given value, or as near as it comes."""
        low, high = _rank(self.start) + 1, _rank(self.end) - 1
        while high - low > 1:
            middle = (low + high) // 2
            miss = mp.ln(self.cumhazard(_double(middle))) - log_cumhazard
            if abs(miss) < LEVEL_SLACK * max(1, abs(log_cumhazard)):
                return _double(middle)
            low, high = (middle, high) if miss < 0 else (low, middle)
        return _double(low if log_cumhazard < 0 else high)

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
        return [mp.mpf(number) for number in self.parameters]
