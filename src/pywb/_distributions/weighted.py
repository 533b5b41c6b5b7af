"""The weighted Weibulls, in which ``w = alpha * (1 + lam**gamma) * t**gamma``.

No data can separate `alpha` from `lam`, or from `a`, so a fit holds those two at 1.
"""

from pywb._distributions.base import Distribution


class WeightedWeibull(Distribution):
    """Nasiru's ``H = alpha * (1 + lam**gamma) * t**gamma``. A fit holds `lam` at 1.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.WeightedWeibull(0.1, 1.5, 2).ppf(0.1).item(), 3)
    0.423
    """

    alpha: float
    gamma: float
    lam: float


class GeometricWeightedWeibull(Distribution):
    """The weighted Weibull with its odds of failure multiplied by ``1 - theta``, for `theta` in [0, 1).

    Examples
    --------
    >>> import pywb
    >>> round(pywb.GeometricWeightedWeibull(0.1, 1.5, 2, 0.8).ppf(0.1).item(), 3)
    1.1
    """

    alpha: float
    gamma: float
    lam: float
    theta: float


class ExponentiatedWeightedWeibull(Distribution):
    """The weighted Weibull with its F raised to `beta`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ExponentiatedWeightedWeibull(0.1, 1.5, 2, 3).ppf(0.1).item(), 3)
    1.385
    """

    alpha: float
    gamma: float
    lam: float
    beta: float


class ExponentiatedGeneralizedWeightedWeibull(Distribution):
    """``F = (1 - exp(-a * w))**b``, where w is the weighted Weibull's H. A fit holds `lam` and `a` at 1.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ExponentiatedGeneralizedWeightedWeibull(0.1, 1.5, 2, 0.5, 3).ppf(0.1).item(), 3)
    2.198
    """

    alpha: float
    gamma: float
    lam: float
    a: float
    b: float
