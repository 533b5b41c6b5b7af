"""What fits of degradation and of fatigue share.

The core fits them in units of its own, and says how each parameter is shown. Their limits are by the best
method unless another is asked for.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Self, TypeVar, Unpack

import numpy as np

from pywb import _core
from pywb._arguments import checked_level
from pywb._batches import in_batches
from pywb._distributions.identity import build
from pywb._fitting.estimates import Estimates, LifeLimits
from pywb._fitting.life import FittedLife
from pywb._inference.intervals import Estimate, ParameterLimits, estimate_of, warn_of
from pywb._inference.life import Life
from pywb._inference.replicate_tasks import LimitRequest
from pywb._strict import FORMAT, plain
from pywb._summary.contents import coded_notes, notes_from, texts_of
from pywb._summary.request import SummaryRequest
from pywb.accelerated._result import LifeAtStress

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pywb._arguments import Method, Side
    from pywb._distributions.base import Distribution
    from pywb._inference.replicate_tasks import AnyFit
    from pywb._inference.replication import Resampling
    from pywb._summary.contents import Contents, Note

Data = TypeVar("Data")


def distribution_of(model: _core.Model) -> Distribution:
    found: Distribution = build(_core.structure_of(model), model.values)
    return found


class ShownFit(Estimates[Data]):
    __slots__ = ("_saved_notes",)

    model: str
    _time_name: str | None

    def _settle(self, data: Data, problem: _core.Problem, saved: dict[str, Any] | None) -> None:
        """Fit the problem, or take the core's record of an earlier fit."""
        fitted = (
            problem.solve(0)
            if saved is None
            else problem.restore(problem.parameters().model(saved["values"]), saved)
        )
        self._saved_notes = None if saved is None else coded_notes(saved["notes"], saved["note_codes"])
        self._keep(data, None, fitted)

    def _saved(self) -> dict[str, Any]:
        record = dict(self._core_fit().record())
        del record["structure"]
        notes = self._remarks() if self._saved_notes is None else self._saved_notes
        return record | {"notes": texts_of(notes), "note_codes": [note[:2] for note in notes]}

    def _remarks(self) -> list[Note]:
        return notes_from(_core.shown_notes(self._core_fit()))

    def _new_record(self) -> Any:
        record = self._saved()
        names, places, values, slopes = map(list, zip(*_core.shown_parameters(self._core_fit()), strict=True))
        free = [places.index(place) for place in record["free"]]
        scales = np.array(slopes)[free]
        return record | {
            "names": names,
            "values": values,
            "se": [abs(slope) * record["se"][place] for slope, place in zip(slopes, places, strict=True)],
            "free": free,
            "cov": (np.ravel(np.outer(scales, scales)) * record["cov"]).tolist(),
        }

    @property
    def params(self) -> dict[str, Any]:
        """The estimates by name."""
        return self._by_name(self._record["values"])

    @property
    def se(self) -> dict[str, Any]:
        """The standard errors, like `params`: 0 for a fixed parameter, and NaN where none exists."""
        return self._by_name(self._record["se"])

    def _best(self, method: Method | None) -> Method:
        return self._method(SummaryRequest(method=method), "parameter")

    def _shown_limits(
        self, places: Sequence[int], how: tuple[float, Method, Side], progress: bool | None
    ) -> _core.Intervals:
        request = LimitRequest("parameter", np.array(places, np.float64), checked_level(*how), *how[1:])
        found = _core.shown_intervals(
            self._core_fit(), request.for_core(), partial(in_batches, unit="limits", progress=progress)
        )
        warn_of(found, stacklevel=4)
        return found

    def _parameter_limits(
        self, level: float, method: Method, side: Side, options: Resampling, fit: AnyFit | None = None
    ) -> Estimate:
        names = self._record["names"]
        found = self._shown_limits(range(len(names)), (level, method, side), options.get("progress"))
        return estimate_of(found, (level, method, side), "estimate", {"parameter": names}, (len(names),))

    def ci(
        self,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
        **options: Unpack[Resampling],
    ) -> ParameterLimits:
        """Limits for the parameters, as a dict of ``(lower, upper)``. By default they are calibrated."""
        return super().ci(level, self._best(method), side, **options)

    def to_dict(self) -> dict[str, Any]:
        """The fit as values that strict JSON can hold. A number that is not finite becomes None."""
        names = ("model", "params", "se", "loglik", "aic", "status", "notes")
        return {"format": FORMAT, **plain({name: getattr(self, name) for name in names})}

    def _coded(self, stress: Mapping[str, Any]) -> list[float]:
        """Return one setting of the stresses as the core takes it."""
        raise NotImplementedError

    def _cautions(self, request: SummaryRequest, life: Any) -> list[Note]:
        raise NotImplementedError

    def _contents_at(self, request: SummaryRequest, life: Any) -> Contents:
        raise NotImplementedError


class ShownLife(FittedLife):
    is_quick = True

    def __init__(self, result: Any) -> None:
        fit, self.stresses = result._basis()
        Life.__init__(self, result, fit, fit.model)
        self.stress = getattr(result, "stress", None)

    @property
    def time_name(self) -> str | None:
        name: str | None = self.source._time_name
        return name

    def mean(self) -> float | None:
        """Where the model lets some unit, however rare, never fail, the mean says nothing of the rest."""
        found = super().mean()
        return None if found == np.inf else found

    @property
    def fleet(self) -> None:
        return None

    def cautions(self, request: SummaryRequest) -> list[Note]:
        return [note for note in self.source._cautions(request, self.result) if note.is_caution]

    def with_modes_as_found(self, request: SummaryRequest) -> None:
        return None


class BestLimits(LifeLimits):
    """One life, whose limits are calibrated unless there are thousands of units or a `method` is given."""

    __slots__ = ()

    def _as_life(self) -> Life:
        return ShownLife(self)

    def _usual(self, method: Method | None) -> Method:
        return self._basis()[0]._method(SummaryRequest(method=method), "quantile")

    def quantile(
        self,
        p: ArrayLike,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
        *,
        given: float | None = None,
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The age by which the share `p` has failed, or the remaining life of units aged `given`."""
        return self._limits("quantile", p, level, self._usual(method), side, options, given)

    def reliability(
        self,
        t: ArrayLike,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
        *,
        given: ArrayLike | None = None,
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The chance of surviving beyond age `t`, for a new unit or for one aged `given`."""
        return self._limits("reliability", t, level, self._usual(method), side, options, given)

    def hazard(
        self,
        t: ArrayLike,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The failure rate at age `t`."""
        return self._limits("hazard", t, level, self._usual(method), side, options)

    def mean(
        self,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
        *,
        given: float | None = None,
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The mean life. It is infinite if the model lets any unit, however rare, never fail."""
        return self._limits("mean", 0, level, self._usual(method), side, options, given)


class ShownLifeAtStress(BestLimits, LifeAtStress):
    __slots__ = ()
    _fit: Any

    @classmethod
    def _of(cls, fit: Any, stress: dict[str, Any]) -> Self:
        life = cls.__new__(cls)
        life._fit, life._stress, life._coded = fit, stress, fit._coded(stress)
        life._dist = distribution_of(fit._core_fit().life(life._coded))
        return life

    @property
    def labels(self) -> None:
        return None

    def _contents(self, request: SummaryRequest) -> Contents:
        found: Contents = self._fit._contents_at(request, self)
        return found
