"""The refits that a fit can ask for, as functions and arguments that an executor can pickle."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from pywb import _core
from pywb._columns import Floats
from pywb._inference.replication import Batch, Span


class AnyFit(Protocol):
    """A fit of any kind. It can be pickled, and the core's object that it holds cannot."""

    def _core_fit(self) -> _core.Fitted: ...
    def _core_estimates(self) -> _core.Fitted: ...


class HeldFit:
    """A fit that exists only in the core, for limits that need no executor."""

    def __init__(self, fitted: _core.Fitted) -> None:
        self._fitted = fitted

    def _core_fit(self) -> _core.Fitted:
        return self._fitted

    def _core_estimates(self) -> _core.Fitted:
        return self._fitted


class Ratio(NamedTuple):
    """Each mode's life at `use` over that at `stresses`, or its hazard the other way round."""

    stresses: list[float]
    use: list[float]
    of_hazards: bool


class LimitRequest(NamedTuple):
    """The core's request, in plain values. For the quantity "contrast", the points are the ratio's modes."""

    quantity: str
    points: Floats
    level: float
    method: str
    side: str
    stresses: tuple[float, ...] = ()
    ratio: Ratio | None = None
    subject: str = ""
    given: float | None = None
    each_given: Sequence[float] = ()

    def for_core(self, fitted: _core.Fitted | None = None) -> _core.LimitRequest:
        """Only a ratio needs the fit."""
        ratio = self.ratio
        return _core.LimitRequest(
            _core.Quantity(self.quantity),
            self.points,
            getattr(_core.LimitMethod, self.method),
            self.level,
            getattr(_core.LimitSide, self.side),
            self.stresses,
            [_core.log_ratio(fitted, mode, *ratio) for mode in range(len(self.points))]
            if ratio and fitted
            else [],
            self.subject,
            self.given,
            self.each_given,
        )


def bootstrap(fit: AnyFit, request: LimitRequest, span: Span) -> Batch:
    fitted = fit._core_fit()
    return _core.bootstrap(fitted, request.for_core(fitted), span)


def null_edf_statistics(fit: AnyFit, span: Span) -> Batch:
    return _core.null_edf_statistics(fit._core_fit(), span)


def null_likelihood_ratios(simpler: AnyFit, fuller: AnyFit | None, span: Span) -> Batch:
    """Without a fuller fit, the fuller model has one more mode."""
    return _core.null_likelihood_ratios(simpler._core_fit(), fuller._core_fit() if fuller else None, span)
