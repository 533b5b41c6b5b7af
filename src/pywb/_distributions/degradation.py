"""The lives that fits of degradation and of fatigue give.

A path is measured as a share of the way from its typical start to the threshold, and time in a unit that a
`Scaled` around the family supplies. A unit's two coefficients have the correlation ``sin(angle)``.
"""

from pywb._distributions.base import Distribution


class LinearPathLife(Distribution):
    """The age at which ``start + rate * t`` reaches 1."""

    start: float
    start_sd: float
    rate: float
    rate_sd: float
    angle: float


class PowerPathLife(Distribution):
    """The age at which ``start + exp(log_rate) * t**power`` reaches 1."""

    start: float
    start_sd: float
    log_rate: float
    log_rate_sd: float
    angle: float
    power: float


class AsymptoticPathLife(Distribution):
    """The age at which ``limit * (1 - exp(-rate * t))`` reaches 1."""

    log_limit: float
    log_limit_sd: float
    log_rate: float
    log_rate_sd: float
    angle: float


class ParisPathLife(Distribution):
    """The age at which y reaches 1 from 0, if ``dy/dt = rate * exp(growth * y)``."""

    growth: float
    growth_sd: float
    log_rate: float
    log_rate_sd: float
    angle: float


class WienerLife(Distribution):
    """The age at which a Wiener process first reaches 1. It is inverse Gaussian."""

    rate: float
    spread: float


class GammaProcessLife(Distribution):
    """The age at which a gamma process reaches 1."""

    rate: float
    shape_rate: float


class DestructiveLife(Distribution):
    """The age at which ``start + rate * t**power + sigma * error`` reaches 1."""

    start: float
    rate: float
    sigma: float
    power: float
    skew: float


class LognormalFatigueLife(Distribution):
    """``log T = intercept + slope * log(stress - limit) + sigma * error``, with a lognormal limit."""

    intercept: float
    slope: float
    sigma: float
    limit_mu: float
    limit_sigma: float
    stress: float


class WeibullFatigueLife(Distribution):
    """The same as a `LognormalFatigueLife`, with an error that is a smallest extreme value."""

    intercept: float
    slope: float
    sigma: float
    limit_mu: float
    limit_sigma: float
    stress: float
