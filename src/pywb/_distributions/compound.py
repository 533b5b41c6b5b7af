"""Weibulls whose scale varies from unit to unit, and the families of the same form."""

from pywb._distributions.base import Distribution


class LogLogistic(Distribution):
    """``S = 1 / (1 + (t / scale)**shape)``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.LogLogistic(3, 100).ppf(0.1).item(), 3)
    48.075
    """

    shape: float
    scale: float


class BurrXII(Distribution):
    """``S = (1 + (t / scale)**shape)**-k``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.BurrXII(3, 100, 2).ppf(0.1).item(), 3)
    37.819
    """

    shape: float
    scale: float
    k: float


class GeneralizedWeibull(Distribution):
    """``S = (1 - lam * (t / scale)**shape)**(1 / lam)``, for real `lam`.

    It is the Weibull at 0, and has a greatest age above 0.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.GeneralizedWeibull(0.8, 100, 0.3).ppf(0.1).item(), 3)
    5.886
    """

    shape: float
    scale: float
    lam: float


class WeibullGamma(Distribution):
    """``S = exp(-xi * y) * (1 + y / delta)**-gamma``, with ``y = t**shape`` and ``xi >= 0``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.WeibullGamma(2, 0.001, 50, 1).ppf(0.1).item(), 3)
    2.294
    """

    shape: float
    xi: float
    delta: float
    gamma: float


class WeibullUniform(Distribution):
    """``S = exp(-xi * y) * (1 - exp(-delta * y)) / (delta * y)``, with ``y = t**shape``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.WeibullUniform(2, 0.001, 0.01).ppf(0.1).item(), 3)
    4.217
    """

    shape: float
    xi: float
    delta: float
