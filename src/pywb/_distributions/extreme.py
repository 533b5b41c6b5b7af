"""Reflections, reciprocals and logarithms of a Weibull life, and their neighbours."""

from pywb._distributions.base import Distribution


class InverseWeibull(Distribution):
    """The Frechet distribution, ``F = exp(-(t / scale)**-shape)``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.InverseWeibull(3, 100).ppf(0.1).item(), 3)
    75.729
    """

    shape: float
    scale: float


class LogWeibull(Distribution):
    """The distribution of least values, ``H = exp((t - loc) / scale)``, on the real line.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.LogWeibull(10, 2).ppf(0.1).item(), 3)
    5.499
    """

    loc: float
    scale: float


class Gumbel(Distribution):
    """The distribution of greatest values, ``F = exp(-exp(-(t - loc) / scale))``, on the real line.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Gumbel(10, 2).ppf(0.1).item(), 3)
    8.332
    """

    loc: float
    scale: float


class ReflectedWeibull(Distribution):
    """``loc - T``, for a Weibull life T.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ReflectedWeibull(2, 10, 50).ppf(0.1).item(), 3)
    34.826
    """

    shape: float
    scale: float
    loc: float


class DoubleWeibull(Distribution):
    """``loc + T`` or ``loc - T`` with equal chance, for a Weibull life T.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.DoubleWeibull(2, 10, 50).ppf(0.1).item(), 3)
    37.314
    """

    shape: float
    scale: float
    loc: float


class FreimerWeibull(Distribution):
    """``H = (1 + t / d)**d``, for `d` of either sign. It has no scale.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.FreimerWeibull(3).ppf(0.1).item(), 3)
    -1.583
    """

    d: float


class MudholkarKollia(Distribution):
    """``S = (1 - lam * (1 + t / c)**c)**(1 / lam)``, for `c` and `lam` of either sign. It has no scale.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.MudholkarKollia(4, 0.2).ppf(0.1).item(), 3)
    -1.727
    """

    c: float
    lam: float


class Kies(Distribution):
    """``H = lam * ((t - lower) / (upper - t))**beta``, between two bounds.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Kies(1, 2, 10, 50).ppf(0.1).item(), 3)
    19.802
    """

    lam: float
    beta: float
    lower: float
    upper: float


class Phani(Distribution):
    """``H = lam * (t - lower)**beta1 / (upper - t)**beta2``, between two bounds.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Phani(1, 2, 1.5, 10, 50).ppf(0.1).item(), 3)
    14.701
    """

    lam: float
    beta1: float
    beta2: float
    lower: float
    upper: float
