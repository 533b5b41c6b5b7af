"""The life behind warranty claims."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from pywb import _core
from pywb._arguments import Seed, real_number, whole_number
from pywb._data import LifeData
from pywb._distributions.base import Distribution
from pywb._distributions.identity import build
from pywb._errors import DataError, NoMaximumError
from pywb._fitting import causes
from pywb._fitting.life import FittedLife
from pywb._fitting.request import ModelLike, Request, arguments_of, read_request
from pywb._fitting.result import Fit
from pywb._inference.life import Cover, Life
from pywb._pickles import check_version
from pywb._strict import plain
from pywb._summary.contents import Contents
from pywb._summary.request import SummaryRequest
from pywb._summary.result import Result
from pywb.warranty import _checks
from pywb.warranty._records import Records, as_records
from pywb.warranty._summary import warranty_contents

if TYPE_CHECKING:
    from collections.abc import Mapping

    from pywb._inference.significance import GoodnessOfFit, Significance
    from pywb._summary.call import Script


class Terms(NamedTuple):
    """As they were given."""

    warranty: float
    delay: Distribution | None
    usage_limit: float | None
    usage_rate: Distribution | None

    @property
    def has_usage(self) -> bool:
        return self.usage_limit is not None or self.usage_rate is not None


class WarrantyFit(Fit):
    """A `pywb.Fit` of warranty claims, from `pywb.warranty.fit`. `pywb.forecast` counts its claims to come.

    With a delay or a usage, `params` has any of theirs that were estimated. `data` then holds plain lives
    that stand for the records in plots and checks: each unit with no claim is put at an age, or a usage, up
    to which a failure would have been reported.
    """

    _given: Records
    _terms: Terms
    _covered: Records  # Without the claims beyond the terms.

    def __init__(self) -> None:
        raise TypeError("a WarrantyFit comes from pywb.warranty.fit.")

    def _pose(self, request: Request, records: Records, terms: Terms) -> Self:
        self._request, self._given, self._terms, self._dist = request, records, terms, None
        self._covered = covered = records._within(terms.warranty, terms.usage_limit or math.inf)
        if 2 * covered.data.n_failures < records.data.n_failures:
            unit = " The ages are in days." if records._as_of else ""
            raise DataError(
                f"most of the claims lie beyond the warranty or the limit on usage. Check their units.{unit}"
            )
        self._is_joint = (
            terms.has_usage or terms.delay is not None or bool((covered._details["delay"] > 0).any())
        )
        return self

    def _problem(self) -> _core.Problem:
        terms, data, details = self._terms, self._covered.data, self._covered._details
        if not self._is_joint:
            return self._request.fitter().on(causes.core_rows(self._request, self._data))
        models = (None if dist is None else dist._model for dist in (terms.delay, terms.usage_rate))
        core_terms = _core.WarrantyTerms(
            terms.warranty, terms.usage_limit or math.inf, terms.has_usage, *models
        )
        rows, is_daily = causes.core_rows(self._request, data), self._covered._as_of is not None
        columns = details["now"], details["delay"], details["usage"]
        return _core.warranty_problem(self._request.fitter(), rows, *columns, is_daily, core_terms)

    @classmethod
    def _solve(cls, request: Request, records: Records, terms: Terms, workers: int = 0) -> Self:
        fit = cls.__new__(cls)._pose(request, records, terms)
        if not fit._covered.data.n_failures:
            raise NoMaximumError(
                "there are no claims, so no life can be fitted. For a known shape, use pywb.weibayes."
            )
        fit._data = fit._covered.data._under_warranty(terms.warranty)
        fit._held, fit._made_record = fit._problem().solve(workers), None
        if fit._is_joint:
            fit._data = fit._equivalent_lives()
        return fit

    def _equivalent_lives(self) -> LifeData:
        rows, data = _core.equivalent_lives(self._core_fit()), self._covered.data
        count = np.diff(np.round(np.cumsum(rows.count())), prepend=0)
        modes = None if data.mode is None else np.array(data.mode, object)[data.upper < np.inf].tolist()
        lives = LifeData.from_intervals(
            rows.lower(), rows.upper(), count=count, mode=modes and modes + [""] * (len(count) - len(modes))
        )
        lives._source = data._source
        lives._time_name = (self._given._usage_name or "usage") if self._terms.has_usage else data._time_name
        return lives

    def _restore(self) -> _core.Fitted:
        if not self._is_joint:
            return super()._restore()
        problem = self._problem()
        return problem.restore(problem.parameters().model(self._record["values"]), self._record)

    def _new_record(self) -> Any:
        record = super()._new_record()
        if self._is_joint:
            record["structure"] = _core.parts_of_claims(self._core_fit())[0][0]
        return record

    def _part(self, place: int) -> Distribution | None:
        part = _core.parts_of_claims(self._core_fit())[place] if self._is_joint else None
        return None if part is None else build(*part)

    @property
    def dist(self) -> Distribution:
        """The distribution of life. With a limit or a rate of usage, it is in units of usage."""
        if self._dist is None:
            self._dist = self._part(0) or super().dist
        return self._dist

    @property
    def records(self) -> Records:
        """The sales and the claims."""
        return self._given

    @property
    def warranty(self) -> float:
        """The age at which the warranty ends, or ``inf``."""
        return self._terms.warranty

    @property
    def usage_limit(self) -> float:
        """The usage at which it ends, or ``inf``."""
        return self._terms.usage_limit or math.inf

    @property
    def delay(self) -> Distribution | None:
        """The time from a failure to its report, as it was given or estimated."""
        return self._terms.delay or self._part(1)

    @property
    def usage_rate(self) -> Distribution | None:
        """The usage in each unit of time, over all the units sold, as it was given or estimated."""
        return self._terms.usage_rate or self._part(2)

    @cached_property
    def _of_equivalent_lives(self) -> Fit:
        is_chosen = self._request.by_modes and not self._request.by_causes
        modes = len(self._record["mode_failures"]) if is_chosen else self._request.modes
        return Fit._fit(self._request._replace(modes=modes), self._data)

    def _plain(self) -> Fit:
        return self._of_equivalent_lives if self._is_joint else self

    def gof(self, rng: Seed = None, **options: Any) -> GoodnessOfFit:
        """Test the fit as `pywb.Fit.gof` does, on the lives in `data`."""
        return Fit.gof(self._plain(), rng, **options)

    def another_mode(self, rng: Seed = None, **options: Any) -> Significance:
        """Test for one more failure mode as `pywb.Fit.another_mode` does, on the lives in `data`."""
        return Fit.another_mode(self._plain(), rng, **options)

    def by_sale(self) -> _checks.SalesCheck:
        """The claims so far from each month of sale, or each shipment of a chart, against the fit."""
        return _checks.by_sale(self)

    def back_test(self, ago: float | None = None, *, level: float = 0.95) -> _checks.BackTest:
        """Forecast from the records as they stood some time `ago`, beside the claims that have come since.

        By default it goes back a quarter of the way to the first sale.
        """
        return _checks.back_test(self, ago, level)

    def _as_life(self) -> Life:
        return WarrantyLife(self)

    def _contents(self, request: SummaryRequest) -> Contents:
        return warranty_contents(self, request)

    def _call(self, script: Script) -> str:
        model, keywords = arguments_of(self._request)
        terms = {name: value for name, value in self._terms._asdict().items() if value is not None}
        return script.call("pywb.warranty.fit", self._given, model, **terms, **keywords)

    def to_dict(self) -> dict[str, Any]:
        """The fit as values that strict JSON can hold. A number that is not finite becomes None."""
        laws = {
            name: law and repr(law) for name, law in (("delay", self.delay), ("usage_rate", self.usage_rate))
        }
        return {
            **super().to_dict(),
            **plain({"warranty": self.warranty, "usage_limit": self.usage_limit}),
            **laws,
        }

    def to_json(self, data: bool = True) -> str:
        """The whole fit, with its records, as strict JSON that `pywb.from_json` reads back exactly."""
        if not data:
            raise ValueError(
                "a warranty fit cannot be saved without its records. For the life alone, save fit.dist."
            )
        return Result.to_json(self)

    def __repr__(self) -> str:
        return f"<WarrantyFit: {self.dist!r}, loglik {self.loglik:.7g}, {self.status}>"

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"records": self._given, "terms": tuple(self._terms)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._pose(Request(*state["request"]), state["records"], Terms(*state["terms"]))
        self._keep(state["data"], state["record"])


class WarrantyLife(FittedLife):
    def __init__(self, fit: WarrantyFit) -> None:
        super().__init__(fit)
        self.is_quick = self.is_quick and not fit._is_joint

    @property
    def fleet(self) -> LifeData | None:
        """Nobody knows the usage of a unit that has had no claim."""
        return None if self.source._terms.has_usage else self.source._covered.data

    def cover(self) -> Cover:
        fit, labels = self.source, self.labels or ()
        data, costs = fit._covered.data, fit._covered._details["cost"]
        rows = np.flatnonzero(~np.isnan(costs))
        rows = np.repeat(rows, data.count[rows].astype(np.intp))
        places = {label: j for j, label in enumerate(labels)}
        modes = [places.get(data.mode[row].strip(), len(labels)) for row in rows.tolist()] if labels else []
        return Cover(data, fit.warranty, data.time_name, fit._is_joint, costs[rows].tolist(), modes)


def _limit(name: str, value: Any) -> float:
    if not (number := real_number(name, value)) > 0:
        raise ValueError(f"{name} is {value!r}, but it must be positive.")
    return number


def fit(
    data: Records | LifeData,
    model: ModelLike = "weibull",
    *,
    warranty: float | None = None,
    delay: Distribution | None = None,
    usage_limit: float | None = None,
    usage_rate: Distribution | None = None,
    modes: int | None = None,
    fixed: Mapping[str, Any] | None = None,
    workers: int | None = None,
) -> WarrantyFit:
    """Fit the life behind warranty claims, allowing for the failures that the records cannot have.

    Parameters
    ----------
    data : Records or LifeData
        From `read`, or a Nevada chart, or any lives whose suspensions are the units' ages now.
    model, modes, fixed, workers
        As in `pywb.fit`. ``"competing-risks"`` has a Weibull for each failure mode in the claims.
    warranty : float, optional
        The age at which it ends, which is in days for lists. A later claim counts as none.
    delay : distribution, optional
        The time from a failure to its report. By default it is estimated, if the claims have both dates.
    usage_limit : float, optional
        The mileage or other usage at which the warranty ends. With this or `usage_rate`, the life is in units
        of usage. For that with no limit, give ``inf``.
    usage_rate : distribution, optional
        The usage in each unit of time, over the units sold. By default it is a lognormal, which is estimated
        together with the life from the usage on the claims.

    Examples
    --------
    >>> import pywb
    >>> chart = pywb.LifeData.from_nevada([900, 950, 800], [[3, 9, 7], [None, 2, 6], [None, None, 1]])
    >>> late = pywb.warranty.fit(chart, warranty=12, delay=pywb.Exponential(0.5))
    >>> round(pywb.forecast(late, [3]).unreported)
    14
    """
    for name, law in (("delay", delay), ("usage_rate", usage_rate)):
        if law is not None and not isinstance(law, Distribution):
            raise TypeError(
                f"{name} is {law!r}, but it must be a distribution, such as pywb.Lognormal(3.5, 0.6)."
            )
    known = data._service.warranty if isinstance(data, LifeData) else math.inf
    terms = Terms(
        known if warranty is None else min(_limit("warranty", warranty), known),
        delay,
        None if usage_limit is None else _limit("usage_limit", usage_limit),
        usage_rate,
    )
    request = read_request(model, modes, fixed, None)
    return WarrantyFit._solve(request, as_records(data), terms, whole_number("workers", workers))._warned()
