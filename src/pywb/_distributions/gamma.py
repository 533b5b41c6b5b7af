"""Families in which a power of the age has a gamma distribution, and the lognormal, which is their limit."""

from pywb._distributions.base import Distribution


class Gamma(Distribution):
    """The gamma distribution, with mean ``shape * scale``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Gamma(3, 10).ppf(0.1).item(), 3)
    11.021
    """

    shape: float
    scale: float


class GeneralizedGamma(Distribution):
    """Stacy's distribution: ``(T / scale)**shape`` is gamma with shape `k`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.GeneralizedGamma(2, 100, 0.5).ppf(0.1).item(), 3)
    8.886
    """

    shape: float
    scale: float
    k: float


class ExtendedGeneralizedGamma(Distribution):
    """Prentice's form: ``k exp(q (log T - mu) / sigma)`` is gamma with the shape ``k = 1 / q**2``.

    It is the Weibull at ``q = 1`` and the lognormal at ``q = 0``. Unlike `GeneralizedGamma`, it goes on to
    negative q, which has a heavier upper tail.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ExtendedGeneralizedGamma(4, 0.5, 0).ppf(0.1).item(), 3)
    28.767
    """

    mu: float
    sigma: float
    q: float


class PseudoWeibull(Distribution):
    """The generalised gamma with ``k = 1 + 1 / shape``: a Weibull sampled in proportion to life.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.PseudoWeibull(2, 100).ppf(0.1).item(), 3)
    54.054
    """

    shape: float
    scale: float


class NoncentralGeneralizedGamma(Distribution):
    """``(T / scale)**shape`` is gamma with shape ``k + N``, where N is Poisson with mean ``lam >= 0``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.NoncentralGeneralizedGamma(2, 100, 1, 3).ppf(0.1).item(), 3)
    102.29
    """

    shape: float
    scale: float
    k: float
    lam: float


class Lognormal(Distribution):
    """``log T`` is normal, with mean `mu` and standard deviation `sigma`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Lognormal(4, 0.5).ppf(0.1).item(), 3)
    28.767
    """

    mu: float
    sigma: float
