"""Compositions of one base distribution."""

import math

from pywb._distributions.composition import OfBase


class Exponentiated(OfBase):
    """The base with its F raised to `power`. A whole power is the last failure among that many units.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Exponentiated(pywb.Weibull(2, 100), 3).ppf(0.1).item(), 3)
    78.988
    """

    power: float


class ProportionalHazards(OfBase):
    """The base with its hazard multiplied by `ratio`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ProportionalHazards(pywb.Weibull(2, 100), 0.25).ppf(0.1).item(), 3)
    64.919
    """

    ratio: float


class MarshallOlkin(OfBase):
    """The base with its odds of failure divided by `tilt`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.MarshallOlkin(pywb.Weibull(2, 100), 3).ppf(0.1).item(), 3)
    53.636
    """

    tilt: float


class BetaGenerated(OfBase):
    """``F = I(G; a, b)``: the regularised incomplete beta function of the base's F.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.BetaGenerated(pywb.Weibull(2, 100), 2, 5).ppf(0.1).item(), 3)
    31.172
    """

    a: float
    b: float


class Kumaraswamy(OfBase):
    """``S = (1 - G**a)**b``, where G is the base's F.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Kumaraswamy(pywb.Weibull(2, 100), 2, 5).ppf(0.1).item(), 3)
    39.491
    """

    a: float
    b: float


class Transmuted(OfBase):
    """``F = (1 + lam) * G - lam * G**2``, where G is the base's F and `lam` is in [-1, 1].

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Transmuted(pywb.Weibull(2, 100), 0.5).ppf(0.1).item(), 3)
    26.581
    """

    lam: float


class Odd(OfBase):
    """The base with its odds of failure raised to `power`.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Odd(pywb.Weibull(2, 100), 0.5).ppf(0.1).item(), 3)
    11.077
    """

    power: float


class Truncated(OfBase):
    """The base, given that ``lower < T <= upper``. A fit takes the bounds as known.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Truncated(pywb.Weibull(2, 100), 50, 120).ppf(0.1).item(), 3)
    56.755
    """

    lower: float = -math.inf
    upper: float = math.inf


class Shifted(OfBase):
    """``loc + T``.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Shifted(pywb.Weibull(2, 100), 30).ppf(0.1).item(), 3)
    62.459
    """

    loc: float


class Scaled(OfBase):
    """``factor * T``, for a positive factor.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Scaled(pywb.Weibull(2, 100), 24).ppf(0.1).item(), 3)
    779.023
    """

    factor: float


class ZeroInflated(OfBase):
    """A life of which `fraction`, in [0, 1), is dead at time 0.

    A failure at exactly 0 has that probability. `pdf` is the density of the rest.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.ZeroInflated(pywb.Weibull(2, 100), 0.1).ppf(0.1).item(), 3)
    0.0
    """

    fraction: float


class LimitedFailure(OfBase):
    """A population in which only `fraction`, in (0, 1], can fail: ``F = fraction * G``.

    The rest live for ever, so the mean and the upper quantiles are infinite.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.LimitedFailure(pywb.Weibull(2, 100), 0.9).ppf(0.1).item(), 3)
    34.32
    """

    fraction: float


class RandomEffect(OfBase):
    """The life of a unit from a random batch, which shifts the base's log scale by a normal amount.

    The shift has the mean 0 and the standard deviation `sd`. For a distribution on the whole line, such as
    the normal, it is that of the location.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.RandomEffect(pywb.Lognormal(0, 0.3), 0.4).ppf(0.1).item(), 4)
    0.5269
    """

    sd: float
