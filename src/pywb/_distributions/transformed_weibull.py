"""The Weibull under one composition, with the parameters side by side."""

from pywb._distributions.base import Distribution


class ExponentiatedWeibull(Distribution):
    """The Weibull with its F raised to `power`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ExponentiatedWeibull(4, 90, 0.2).ppf(0.1).item(), 3)
    5.061
    """

    shape: float
    scale: float
    power: float


class BetaWeibull(Distribution):
    """`BetaGenerated` over the Weibull.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.BetaWeibull(2, 100, 0.5, 3).ppf(0.1).item(), 3)
    5.347
    """

    shape: float
    scale: float
    a: float
    b: float


class KumaraswamyWeibull(Distribution):
    """`Kumaraswamy` over the Weibull.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.KumaraswamyWeibull(2, 100, 0.5, 3).ppf(0.1).item(), 3)
    3.452
    """

    shape: float
    scale: float
    a: float
    b: float


class TransmutedWeibull(Distribution):
    """`Transmuted` over the Weibull, with `lam` in [-1, 1].

    Examples
    --------
    >>> import pywb
    >>> round(pywb.TransmutedWeibull(2, 100, 0.5).ppf(0.1).item(), 3)
    26.581
    """

    shape: float
    scale: float
    lam: float


class OddWeibull(Distribution):
    """The Weibull with its odds of failure raised to `power`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.OddWeibull(6, 50, 0.1).ppf(0.1).item(), 3)
    1.284
    """

    shape: float
    scale: float
    power: float


class MarshallOlkinWeibull(Distribution):
    """The Weibull with its odds of failure divided by `tilt`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.MarshallOlkinWeibull(2, 100, 5).ppf(0.1).item(), 3)
    66.471
    """

    shape: float
    scale: float
    tilt: float
