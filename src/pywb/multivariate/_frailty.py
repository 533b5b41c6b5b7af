"""Joint models in which the lives share a cause of weakness."""

from typing import Any

from numpy.typing import ArrayLike

from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._distributions.weibull import Weibull
from pywb.multivariate._joint import Joint
from pywb.multivariate._lives import Lives


class Hougaard(Joint):
    """``S = exp(-sum(z)**nu)``, with ``z = (y / scale)**shape`` and `nu` in (0, 1] (Hougaard 1986).

    The lives are independent at ``nu = 1``, and Kendall's tau is ``1 - nu``.

    Examples
    --------
    >>> import pywb
    >>> pywb.multivariate.Hougaard(shape=[2, 3], scale=[10, 20], nu=0.5).marginal(1)
    Weibull(shape=1.5, scale=20.0, loc=0.0)
    """

    shape: Floats
    scale: Floats
    nu: float

    def __init__(self, shape: ArrayLike, scale: ArrayLike, nu: float) -> None:
        self._set({"shape": shape, "scale": scale}, nu=nu)

    def _marginal(self, i: int) -> Distribution:
        return Weibull(self.shape[i] * self.nu, self.scale[i])


class Crowder(Joint):
    """``S = exp(kappa**nu - (kappa + sum(z))**nu)``, with `kappa` >= 0 and `nu` in (0, 1] (Crowder 1989).

    Examples
    --------
    >>> import pywb
    >>> round(float(pywb.multivariate.Crowder([1, 1], [1, 1], kappa=1, nu=0.5).logsf([1, 2])), 12)
    -1.0
    """

    shape: Floats
    scale: Floats
    kappa: float
    nu: float

    def __init__(self, shape: ArrayLike, scale: ArrayLike, kappa: float, nu: float) -> None:
        self._set({"shape": shape, "scale": scale}, kappa=kappa, nu=nu)


class LuBhattacharyya(Joint):
    """``S = exp(-z1 - z2 - delta * psi)`` for two components (Lu and Bhattacharyya 1990).

    With `m` in (0, 1], ``psi = (z1**(1/m) + z2**(1/m))**m`` and `delta` >= 0. Without it,
    ``psi = (1 - exp(-z1)) * (1 - exp(-z2))`` and `delta` is in [-1, 1]: above 0, the dependence is negative.
    A fit of the class has `m`; give an instance for the other form.

    Examples
    --------
    >>> import pywb
    >>> round(float(pywb.multivariate.LuBhattacharyya([1, 1], [1, 1], delta=2, m=0.5).logsf([3, 4])), 12)
    -17.0
    """

    shape: Floats
    scale: Floats
    delta: float
    m: float | None

    def __init__(self, shape: ArrayLike, scale: ArrayLike, delta: float, m: float | None = None) -> None:
        vars(self)["m"] = m
        self._set({"shape": shape, "scale": scale}, delta=delta, **({} if m is None else {"m": m}))

    def _arguments(self) -> dict[str, Any]:
        return {name: value for name, value in super()._arguments().items() if value is not None}

    def _layout(self) -> tuple[int, ...]:
        return 2, int(self.m is not None)

    @classmethod
    def _layout_for(cls, lives: Lives) -> tuple[int, ...]:
        return 2, 1

    def _marginal(self, i: int) -> Distribution:
        ratio = 1 if self.m is None else 1 + self.delta
        return Weibull(self.shape[i], self.scale[i] * ratio ** (-1 / self.shape[i]))
