"""The refits that a fit can ask for, as functions that an executor can pickle."""

from typing import TYPE_CHECKING

from pywb import _core
from pywb._columns import Floats
from pywb._fitting.causes import core_rows
from pywb._fitting.request import Request
from pywb._inference.replication import Batch, Span

if TYPE_CHECKING:
    from pywb._fitting.result import Fit


def _setting(fit: "Fit") -> tuple[_core.Model, _core.LifeData]:
    return fit.dist._model, core_rows(fit._request, fit._data)


def _refitter(fit: "Fit") -> _core.Fitter:
    return fit._request.fitter().again(fit._core_fit())


def bootstrap(fit: "Fit", quantity: int, at: Floats, span: Span) -> Batch:
    return _core.bootstrap(_refitter(fit), *_setting(fit), quantity, at, span)


def null_discrepancies(fit: "Fit", span: Span) -> Batch:
    return _core.null_discrepancies(_refitter(fit), *_setting(fit), span)


def null_likelihood_ratios(simpler: "Fit", fuller: Request, span: Span) -> Batch:
    return _core.null_likelihood_ratios(_refitter(simpler), fuller.fitter(1), *_setting(simpler), span)
