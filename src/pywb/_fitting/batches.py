"""Units that come in batches: the column that says which, and the problem that allows for them."""

import copy
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._columns import as_column, factorised, read_only, require_labels
from pywb._data import LifeData
from pywb._dialect import in_dialect
from pywb._errors import DataError
from pywb._fitting import causes
from pywb._fitting.request import Request, named_requests


def with_labels(data: LifeData, given: Any, keyword: str) -> tuple[LifeData, str]:
    """Return the data, and the name of the covariate that `given` names. Labels become a covariate."""
    if isinstance(given, str):
        if given not in data._covariates:
            known = ", ".join(map(repr, data._covariates)) or "none"
            raise DataError(
                f"{keyword} is {given!r}, but the data have no such covariate. They have: {known}."
            )
        return data, given
    labels, name = as_column(keyword, given, len(data)), keyword
    while name in data._covariates:
        name += "'"
    data = copy.copy(data)
    data._covariates = {**data._covariates, name: read_only(labels.copy())}
    return data, name


def in_batches_of(request: Request, data: LifeData, batch: Any) -> tuple[Request, LifeData]:
    """Batches that differ look like further modes, so the default model is then one Weibull."""
    data, name = with_labels(data, batch, "batch")
    if request.by_modes and not request.by_causes and request.name != "weibull":
        if request.name != "poly-weibull" or request.modes > 1:
            raise ValueError(
                f"{in_dialect('batch', '--batch')} needs one life, or modes whose causes were recorded. Fit "
                '"weibull" or "competing-risks".'
            )
        fixed = tuple((name.removesuffix("[0]"), value) for name, value in request.fixed)
        request = named_requests()["weibull"]._replace(fixed=fixed, max_shape=request.max_shape)
    return request._replace(batch=name), data


def numbered(data: LifeData, name: str) -> tuple[list[Any], NDArray[np.intp]]:
    """Return the labels that have units, and the place of each row's among them."""
    column = data._covariates[name]
    require_labels(column, f'the column "{name}"', is_blank_missing=True)
    labels, codes = factorised(column)
    return [
        int(label) if isinstance(label, float) and label.is_integer() else label for label in labels
    ], codes


def batched(problem: _core.Problem, request: Request, data: LifeData) -> _core.Problem:
    return (
        problem if request.batch is None else _core.batch_problem(problem, numbered(data, request.batch)[1])
    )


def life_problem(request: Request, data: LifeData) -> _core.Problem:
    return batched(request.fitter().on(causes.core_rows(request, data)), request, data)
