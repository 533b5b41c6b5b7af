"""A distribution in the form that `scipy.stats` expects. Importing this imports SciPy."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import stats

if TYPE_CHECKING:
    from pywb._distributions.base import Distribution


def _delegate(function: str) -> Any:
    def method(self: "ScipyView", x: Any) -> Any:
        return getattr(self._source, function)(x)

    return method


def _with_lasting_share(function: str) -> Any:
    """SciPy takes every unit to have failed by an infinite age, without asking. Some may never fail."""

    def method(self: "ScipyView", x: Any, *args: Any, **kwds: Any) -> Any:
        values = getattr(stats.rv_continuous, function)(self, x, *args, **kwds)
        at_the_end = np.isposinf(x) & ~np.isnan(values)
        return np.where(at_the_end, getattr(self._source, function)(math.inf), values)[()]

    return method


class ScipyView(stats.rv_continuous):
    """An `rv_continuous` with no shape parameters, whose every answer comes from `source`."""

    def __init__(self, source: "Distribution", **settings: Any) -> None:
        self._source = source
        super().__init__(**settings)

    def _updated_ctor_param(self) -> dict[str, Any]:
        # Freezing makes a new instance from these.
        return {**super()._updated_ctor_param(), "source": self._source}  # type: ignore[misc]

    def _shape_info(self) -> list[Any]:
        return []

    cdf, logcdf = _with_lasting_share("cdf"), _with_lasting_share("logcdf")
    sf, logsf = _with_lasting_share("sf"), _with_lasting_share("logsf")
    _pdf, _logpdf = _delegate("pdf"), _delegate("logpdf")
    _cdf, _logcdf = _delegate("cdf"), _delegate("logcdf")
    _sf, _logsf = _delegate("sf"), _delegate("logsf")
    _ppf, _isf = _delegate("ppf"), _delegate("isf")

    def _rvs(self, *shapes: Any, size: Any = None, random_state: Any = None) -> Any:
        # It may be a `RandomState`, which `Distribution.rvs` does not take.
        draws = np.asarray(random_state.standard_exponential(size))
        self._source._model.sample(draws)
        return draws

    def _munp(self, n: Any, *shapes: Any) -> Any:
        return self._source._model.moment(float(n))

    def _stats(self, moments: str = "mv") -> Any:  # type: ignore[override]
        model = self._source._model
        return (
            model.moment(1) if "m" in moments else None,
            model.variance() if "v" in moments else None,
            model.skewness() if "s" in moments else None,
            model.kurtosis() - 3 if "k" in moments else None,
        )

    def moment(self, order: Any, *args: Any, **kwds: Any) -> Any:
        # SciPy would build it from the central moments, which gives NaN where those are infinite.
        if not args and not kwds and order >= 0 and order == math.floor(order):
            return np.float64(self._munp(order))
        return super().moment(order, *args, **kwds)

    def _entropy(self) -> float:
        return self._source.entropy()


def frozen(source: "Distribution") -> Any:
    lower, upper = source.support()
    # SciPy takes the cdf to be 0 at the start of the support, without asking.
    if source.cdf(lower) > 0:
        lower = math.nextafter(lower, -math.inf)
    return ScipyView(source, a=lower, b=upper, name=source._family)()
