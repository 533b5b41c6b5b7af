"""The Weibull and the exponential."""

from pywb import _core
from pywb._distributions.base import Distribution
from pywb._distributions.identity import Structure


class Weibull(Distribution):
    """The Weibull distribution, ``H = ((t - loc) / scale)**shape``.

    Parameters
    ----------
    shape : float
        Below 1 the hazard falls with age, and above 1 it rises.
    scale : float
        The age after `loc` by which 63.2% have failed.
    loc : float, default 0
        The age before which none fail. It counts as a parameter only if it is not 0.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.Weibull(shape=1.5, scale=1000).median(), 1)
    783.2
    """

    shape: float
    scale: float
    loc: float = 0.0

    def _structure(self) -> Structure:
        return "Weibull", 3 if self.loc else 0, ()

    def _values(self) -> list[float]:
        return [self.shape, self.scale, self.loc] if self.loc else [self.shape, self.scale]

    def _as_modes(self) -> _core.Model:
        return super()._as_modes() if self.loc else self._model


class Exponential(Distribution):
    """The exponential distribution, ``H = t / scale``: a constant hazard, with mean life `scale`.

    Examples
    --------
    >>> import pywb
    >>> pywb.Exponential(scale=250).mean()
    250.0
    """

    scale: float

    def _as_modes(self) -> _core.Model:
        return Weibull(1, self.scale)._model
