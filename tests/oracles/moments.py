"""Moments of any `Life`, by mpmath's quadrature in log age."""

from functools import cache
from itertools import pairwise

import mpmath

from oracles.life import mp

# The rule needs far fewer digits than the integrand, whose cancellation at huge shapes it never sees.
rule = mpmath.mp.clone()
rule.dps = 15
TRUSTED_ERROR = 1e-14

# Panels end at these values of log H. A steep mode that takes over then lies at the end of a panel,
# where the tanh-sinh nodes crowd.
LOWER_LEVELS = (-400, -50, -8, 0)
UPPER_LEVELS = (0, 2.5, 4.5, 6.5)


@cache
def _knots(life, levels):
    return [life.log_age_at(level) for level in levels]


@cache
def _node(life, tail, low, high, fraction):
    age = mp.exp(low + (high - low) * mp.mpf(fraction))
    t = life.start + age
    return t, getattr(life, tail)(t) * age * (high - low)


def _integral(life, tail, levels, slope):
    def integrand(fraction, panel):
        t, weight = _node(life, tail, *panel, fraction)
        return slope(t) * weight if weight else weight

    panels = list(pairwise(_knots(life, levels)))
    # mpmath's stopping rule is absolute, so the integrand is brought near one.
    size = max(abs(integrand(fraction, panel)) for panel in panels for fraction in (0, 0.5, 1))
    total = mp.zero
    for panel in panels:
        value, error = rule.quad(
            lambda u, panel=panel: rule.mpf(integrand(u, panel) / size), [0, 1], error=True
        )
        assert error < TRUSTED_ERROR, "the oracle's own quadrature did not converge"
        total += mp.mpf(value)
    return total * size


@cache
def moment(life, k, about=0):
    """E[(T - about)^k], integrated by parts outwards from the age at which H = 1."""

    def slope(t):
        return k * (t - about) ** (k - 1)

    pivot = life.start + mp.exp(_knots(life, UPPER_LEVELS)[0])
    above, below = _integral(life, "sf", UPPER_LEVELS, slope), _integral(life, "cdf", LOWER_LEVELS, slope)
    return (pivot - about) ** k + above - below


def summary(life):
    """Mean, variance, skewness and kurtosis, by the names of pywb's methods."""
    mean = moment(life, 1)
    var, third, fourth = (moment(life, k, about=mean) for k in (2, 3, 4))
    return {"mean": mean, "var": var, "skewness": third / var**1.5, "kurtosis": fourth / var**2}
