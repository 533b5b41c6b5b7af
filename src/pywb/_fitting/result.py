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
from pywb._fitting import causes
from pywb._fitting.batches import life_problem
from pywb._fitting.estimates import Estimates, LifeEstimates, LifeLimits
from pywb._fitting.request import Request, arguments_of
from pywb._fitting.stand_in import OPENED, StandIn, facts_of
from pywb._pickles import check_version, versioned
from pywb._summary.contents import Contents, texts_of
from pywb._summary.request import SummaryRequest

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pywb._inference.replicate_tasks import AnyFit
    from pywb._inference.significance import Significance
    from pywb._summary.call import Script


class Fit(LifeLimits, LifeEstimates[LifeData]):
    """A fitted distribution with its uncertainty, as `pywb.fit` returns it. ``print(fit)`` gives a report.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.fit(pywb.datasets.load("device_g"), "weibull")
    >>> fit.status, round(fit.params["shape"], 3), round(fit.se["shape"], 3)
    ('converged', 0.927, 0.177)
    """

    __slots__ = ("_dist", "_request")
    _request: Request
    _dist: Distribution | None

    def __init__(self) -> None:
        raise TypeError("a Fit comes from pywb.fit.")

    @classmethod
    def _of(
        cls,
        request: Request,
        data: LifeData,
        record: _core.FitRecord | None,
        fitted: _core.Fitted | None = None,
    ) -> Self:
        fit = cls.__new__(cls)
        fit._request, fit._dist, fit._data, fit._made_record, fit._held = request, None, data, record, fitted
        return fit

    @classmethod
    def _solved(cls, request: Request, data: LifeData, fitted: _core.Fitted) -> Self:
        return cls._of(request, data, None, fitted)

    @classmethod
    def _fit(cls, request: Request, data: LifeData, workers: int = 0) -> Self:
        if request.batch is not None:
            return cls._of(request, data, None, life_problem(request, data).solve(workers))
        rows = causes.labelled_rows(data) if request.by_causes else data._rows
        return cls._of(request, data, None, request.fitter().solve(rows, workers))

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

    def _restore(self) -> _core.Fitted:
        problem, model = life_problem(self._request, self._data), self.dist._model
        if self._request.batch is not None:  # The fit's parameters have other names than the distribution's.
            model = problem.parameters().model(model.values)
        return problem.restore(model, self._record)

    def _asked(self) -> Request:
        return self._request

    def _basis(self) -> tuple[Estimates[Any], tuple[()]]:
        return self, ()

    def _plain(self) -> Fit:
        """The fit whose rows are independent lives, on which the model is checked."""
        return self

    def doubts(self) -> list[str]:
        """Reasons to doubt the model, from a quick check of its fit. The printed report shows them too.

        The list is empty unless another family fits clearly better, the data depart clearly from this one,
        or the data record causes that it ignores.

        Examples
        --------
        >>> import pywb
        >>> lives = pywb.Lognormal(3, 1).rvs(500, rng=1)
        >>> "lognormal" in pywb.fit(lives, "weibull").doubts()[0]
        True
        """
        from pywb._fitting.summary import doubts

        self._require_data()
        return texts_of(doubts(self, SummaryRequest()))

    def another_mode(self, rng: Seed = None, **options: Any) -> Significance:
        """Test for one more failure mode, by simulating the likelihood ratio. The keywords are `gof`'s."""
        from pywb._inference.significance import another_mode

        given: Any = {"rng": rng, **options}
        return another_mode(self, given)

    def mode_probability(self) -> Floats:
        """For each row, the chance that its failures are due to each mode, or belong to each part."""
        return causes.mode_probability(self)

    def without(self, mode: str | int | Iterable[str | int]) -> PolyWeibull:
        """The life that is left once these modes, by label or by index, are removed."""
        return causes.without(self, mode)

    def plot(self, **options: Any) -> Figure:
        """A one-page overview of the fit against the data. The keywords are `pywb.plot.overview`'s."""
        from pywb import plot

        return plot.overview(self, **options)

    def _contents(self, request: SummaryRequest) -> Contents:
        from pywb._fitting.shipped import shipped_contents
        from pywb._fitting.summary import fit_contents

        return fit_contents(self, request) if self._has_data else shipped_contents(self, request, self)

    def _for(self, request: SummaryRequest) -> AnyFit:
        """Unless a method was asked for, many suspensions are merged, which hardly moves the limits."""
        from pywb._inference.replicate_tasks import HeldFit

        if request.method or not self._has_data:
            return self
        return request.once(self, "merged", lambda: HeldFit(_core.for_reporting(self._core_fit())))

    def _call(self, script: Script) -> str:
        if not self._has_data:
            return OPENED
        model, keywords = arguments_of(self._request)
        return script.call("pywb.fit", self.data, model, **keywords)

    def to_dict(self) -> dict[str, Any]:
        """The fit as values that strict JSON can hold. A number that is not finite becomes None."""
        from pywb._fitting.values import as_dict

        return as_dict(self)

    def to_json(self, data: bool = True) -> str:
        """The whole fit, with its data, as strict JSON that `pywb.from_json` reads back exactly.

        With ``data=False`` it holds no label or value of any unit, and so can be shipped. That fit gives
        estimates, Wald limits and risks, and keeps the doubts that it had.
        """
        from pywb._fitting.saving import put_fit
        from pywb._saving import document

        return document.dump("fit", put_fit(self if data else self._without_data()))

    def _without_data(self) -> Fit:
        from pywb._fitting.shipped import record_to_ship
        from pywb._fitting.summary import doubts

        if not self._has_data:
            return self
        if self._request.discrete:
            raise ValueError(
                "the limits of a discrete fit need its data. For the model alone, save fit.dist."
            )
        facts = facts_of(self._data, self.labels, self._request.batch, {}, ())
        return Fit._of(self._request, StandIn.of(facts), record_to_ship(self, doubts(self, SummaryRequest())))

    def _row_logliks(self, data: LifeData) -> Floats:
        if self.labels is None:
            return _core.row_logliks(self.dist._model, data._rows)
        if self._request.batch is not None:
            raise ValueError("a fit with both causes and batches cannot score other data.")
        return _core.row_logliks(self.dist._model, causes.numbered_like(data, self.labels))

    def __repr__(self) -> str:
        return f"<Fit: {self.dist!r}, loglik {self.loglik:.7g}, {self.status}>"

    def __getstate__(self) -> dict[str, Any]:
        return versioned(data=self._data, request=tuple(self._request), record=self._record)

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._request, self._dist = Request(*state["request"]), None
        self._keep(state["data"], state["record"])
