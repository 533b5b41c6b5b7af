"""The result of a fit."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self

from pywb import _core
from pywb._arguments import Seed
from pywb._columns import Floats
from pywb._data import LifeData
from pywb._distributions.base import Distribution
from pywb._distributions.identity import build
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._fitting import causes, report
from pywb._fitting.estimates import Estimates, LifeLimits, inference
from pywb._fitting.request import Request
from pywb._pickles import check_version, versioned
from pywb._tables import Sections

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pywb._inference.limits import Finder, LimitRequest
    from pywb._inference.significance import GoodnessOfFit, Significance


class Fit(Estimates[LifeData], LifeLimits):
    """A fitted distribution with its uncertainty, as `pywb.fit` returns it. ``print(fit)`` gives a report.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.fit(pywb.datasets.load("device_g"), "weibull")
    >>> fit.status, round(fit.params["shape"], 3), round(fit.se["shape"], 3)
    ('converged', 0.927, 0.177)
    """

    __slots__ = ("_data", "_dist", "_record", "_request")
    _request: Request
    _data: LifeData
    _record: _core.FitRecord
    _dist: Distribution | None

    def __init__(self) -> None:
        raise TypeError("a Fit comes from pywb.fit.")

    @classmethod
    def _of(cls, request: Request, data: LifeData, record: _core.FitRecord) -> Self:
        fit = cls.__new__(cls)
        fit._request, fit._data, fit._record, fit._dist = request, data, record, None
        return fit

    @property
    def model(self) -> str:
        """The name of the model that was asked for."""
        return self._request.name

    @property
    def dist(self) -> Distribution:
        """The fitted distribution. For a discrete model it is one of `pywb.discrete`."""
        if self._dist is None:
            self._dist = build(self._record["structure"], self._record["values"])
        return self._dist

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The cause that each mode stands for, in a fit of ``"competing-risks"``."""
        return causes.labels(self._request, self._data)

    def _core_fit(self) -> _core.Fit:
        record = self._record
        return _core.Fit(
            self.dist._model, record["free"], record["se"], self.status == "bounded", self._data.n
        )

    def _is_maximum(self) -> bool:
        return _core.is_maximum(self._core_fit(), self._request.max_shape)

    def _finder(self, quantity: int, asked: LimitRequest) -> Finder:
        request, found = self._request, self._core_fit()
        rows, options = (
            causes.core_rows(request, self._data),
            asked.options(request.max_shape, request.by_causes),
        )
        return lambda at: _core.limits(found, rows, quantity, at, options)

    def gof(self, rng: Seed = None, **options: Any) -> GoodnessOfFit:
        """Test the fit, with p-values from refits of samples that are simulated from it and censored alike.

        The further keywords are `replicates`, `workers`, `executor` and `progress`, as in `ci`.
        """
        given: Any = {"rng": rng, **options}
        tests: GoodnessOfFit = inference("significance").goodness_of_fit(self, given)
        return tests

    def another_mode(self, rng: Seed = None, **options: Any) -> Significance:
        """Test for one more failure mode, by simulating the likelihood ratio. The keywords are `gof`'s."""
        given: Any = {"rng": rng, **options}
        test: Significance = inference("significance").another_mode(self, given)
        return test

    def mode_probability(self) -> Floats:
        """For each row, the chance that its failures are due to each mode, or belong to each part."""
        return causes.mode_probability(self)

    def without(self, mode: str | int | Iterable[str | int]) -> PolyWeibull:
        """The life that is left once these modes, by label or by index, are removed."""
        return causes.without(self, mode)

    def plot(self) -> Figure:
        """A one-page overview of the fit against the data. It needs Matplotlib."""
        from pywb import plot

        return plot.overview(self)

    def _sections(self) -> Sections:
        return report.sections(self)

    def to_dict(self) -> dict[str, Any]:
        """The fit as values that strict JSON can hold. A number that is not finite becomes None."""
        return report.as_dict(self)

    def to_json(self) -> str:
        """The whole fit, with its data, as strict JSON that `pywb.from_json` reads back exactly."""
        from pywb._saving import document, fits

        return document.dump("fit", fits.put_fit(self))

    def __repr__(self) -> str:
        return f"<Fit: {self.dist!r}, loglik {self.loglik:.7g}, {self.status}>"

    def __getstate__(self) -> dict[str, Any]:
        return versioned(data=self._data, request=tuple(self._request), record=self._record)

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._request = Request(*state["request"])
        self._data, self._record, self._dist = state["data"], state["record"], None
