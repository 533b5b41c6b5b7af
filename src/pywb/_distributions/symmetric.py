"""The symmetric distributions with which strengths are usually compared."""

from pywb._distributions.base import Distribution


class Normal(Distribution):
    """The normal distribution with mean `mu` and standard deviation `sigma`, on the real line.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Normal(100, 10).ppf(0.1).item(), 3)
    87.184
    """

    mu: float
    sigma: float


class Logistic(Distribution):
    """``F = 1 / (1 + exp(-(t - loc) / scale))``, on the real line. Its tails are longer than the normal's.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Logistic(100, 10).ppf(0.1).item(), 3)
    78.028
    """

    loc: float
    scale: float
