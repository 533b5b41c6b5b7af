"""Weibulls whose hazard is steepened late in life, so that it can be a bathtub."""

from pywb._distributions.base import Distribution


class ModifiedWeibull(Distribution):
    """Lai, Xie and Murthy's modified Weibull, ``H = a * t**b * exp(lam * t)``, with ``lam >= 0``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ModifiedWeibull(0.06, 0.35, 0.02).ppf(0.1).item(), 3)
    3.98
    """

    a: float
    b: float
    lam: float


class NewModifiedWeibull(Distribution):
    """Almalki and Yuan's ``H = alpha * t**theta + beta * t**gamma * exp(lam * t)``, with ``lam >= 0``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.NewModifiedWeibull(0.07, 0.6, 7e-8, 0.02, 0.2).ppf(0.1).item(), 3)
    1.977
    """

    alpha: float
    theta: float
    beta: float
    gamma: float
    lam: float


class GeneralizedModifiedWeibull(Distribution):
    """The modified Weibull with its F raised to `power`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.GeneralizedModifiedWeibull(0.002, 0.9, 0.04, 0.5).ppf(0.1).item(), 3)
    4.847
    """

    a: float
    b: float
    lam: float
    power: float


class BetaModifiedWeibull(Distribution):
    """`BetaGenerated` over ``H = alpha * t**gamma * exp(lam * t)``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.BetaModifiedWeibull(0.001, 1.2, 0.05, 0.3, 0.4).ppf(0.1).item(), 3)
    1.618
    """

    alpha: float
    gamma: float
    lam: float
    a: float
    b: float


class KumaraswamyModifiedWeibull(Distribution):
    """`Kumaraswamy` over ``H = alpha * t**gamma * exp(lam * t)``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.KumaraswamyModifiedWeibull(0.05, 0.7, 0.03, 0.5, 2).ppf(0.1).item(), 3)
    0.015
    """

    alpha: float
    gamma: float
    lam: float
    a: float
    b: float


class WeibullExtension(Distribution):
    """Xie, Tang and Goh's ``H = lam * alpha * (exp((t / alpha)**beta) - 1)``.

    With ``alpha = 1`` it is Chen's distribution, and with ``beta = 1`` Gompertz's.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.WeibullExtension(14, 0.6, 0.01).ppf(0.1).item(), 3)
    5.344
    """

    alpha: float
    beta: float
    lam: float


class ExponentiatedWeibullExtension(Distribution):
    """The Weibull extension with its F raised to `gamma`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ExponentiatedWeibullExtension(50, 3, 1e-4, 0.15).ppf(0.1).item(), 3)
    1.753
    """

    alpha: float
    beta: float
    lam: float
    gamma: float


class FlexibleWeibull(Distribution):
    """``H = exp(beta * t**gamma + theta * t**alpha) - 1``.

    Ahmad and Hussain leave out the 1. Theirs is ``ZeroInflated(FlexibleWeibull(...), 1 - 1 / e)``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.FlexibleWeibull(0.5, 3, 1e-6, 0.05).ppf(0.1).item(), 3)
    4.009
    """

    alpha: float
    gamma: float
    beta: float
    theta: float


class FlexibleWeibullExtension(Distribution):
    """Bebbington, Lai and Zitikis's ``H = exp(alpha * t - beta / t)``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.FlexibleWeibullExtension(0.01, 2).ppf(0.1).item(), 3)
    0.885
    """

    alpha: float
    beta: float


class ExponentiatedFlexibleWeibullExtension(Distribution):
    """The flexible Weibull extension with its F raised to `power`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ExponentiatedFlexibleWeibullExtension(0.01, 0.2, 4).ppf(0.1).item(), 3)
    0.996
    """

    alpha: float
    beta: float
    power: float


class ExponentialWeibull(Distribution):
    """Zacks's constant hazard, with wear from the age `onset`, which may be 0.

    ``H = t / scale + (max(t - onset, 0) / scale)**shape``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ExponentialWeibull(3, 100, 20).ppf(0.1).item(), 3)
    10.536
    """

    shape: float
    scale: float
    onset: float


class SlymenLachenbruch(Distribution):
    """``log H = alpha + beta * (t**nu - t**-nu) / (2 * nu)``, with `alpha` real. It has no scale.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.SlymenLachenbruch(-3, 1, 0.5).ppf(0.1).item(), 3)
    2.082
    """

    alpha: float
    beta: float
    nu: float
