"""From the labels of causes to the core's numbered modes, and back."""

import itertools
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from pywb import _core
from pywb._columns import Floats
from pywb._data import LifeData
from pywb._distributions.identity import family_of
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._errors import DataError, NoMaximumError
from pywb._fitting.request import Request
from pywb._reading.options import option

if TYPE_CHECKING:
    from pywb._fitting.result import Fit


def labelled_rows(data: LifeData) -> _core.LifeData:
    """The rows with the causes that their labels name."""
    if data.mode is None:
        raise DataError(
            "competing-risks needs the cause of each failure, but the data have no mode column. Give "
            f'{option("mode")}, or fit "poly-weibull", which needs no labels.'
        )
    if not data.n_failures:
        raise NoMaximumError(
            "there are no failures, so no cause can be fitted. Check that the data mark the units that "
            "failed as failures."
        )
    return _core.with_labels(data._rows, data.mode)


def core_rows(request: Request, data: LifeData) -> _core.LifeData:
    """The rows to fit."""
    return labelled_rows(data) if request.by_causes else data._rows


def numbered_like(data: LifeData, known: tuple[str, ...]) -> _core.LifeData:
    """Return the rows with their causes numbered as a fit's are. An unlabelled failure may have had any."""
    candidates = np.zeros(len(data), np.uint64)
    if data.mode is not None and any(itertools.compress(data.mode, data.upper < np.inf)):
        rows = labelled_rows(data)
        own = _core.candidates_of(rows)
        for j, label in enumerate(_core.labels_of(rows)):
            if label not in known:
                raise DataError(
                    f"the data have the cause {label!r}, but those of the fit are "
                    f"{_core.listed_labels(known)}."
                )
            candidates |= (own >> np.uint64(j) & np.uint64(1)) << np.uint64(known.index(label))
    return _core.with_causes(data._rows, candidates, len(known), known)


def cause_labels(data: LifeData) -> tuple[str, ...]:
    return tuple(_core.labels_of(labelled_rows(data)))


def labels(request: Request, data: LifeData) -> tuple[str, ...] | None:
    """The label of each mode, sorted; or None for a model that ignores labels."""
    return cause_labels(data) if request.by_causes else None


def mode_probability(fit: "Fit") -> Floats:
    """For each row and mode, the chance that the failure was due to that mode; NaN for a survivor.

    For a mixture it is the chance that the row belongs to each part, which a survivor has too.
    """
    if isinstance(fit.dist, PolyWeibull):
        return _core.cause_probability(fit.dist._model, core_rows(fit._request, fit.data))
    if family_of(fit._record["structure"]).is_mixture:
        return _core.membership(fit.dist._model, fit.data._rows)
    raise ValueError(
        f'a {fit.model} fit has no modes to tell apart. Fit "competing-risks", "poly-weibull" or a mixture.'
    )


def without(fit: "Fit", mode: str | int | Iterable[str | int]) -> PolyWeibull:
    """The life that is left once the modes with these labels or indexes are removed."""
    if not isinstance(fit.dist, PolyWeibull):
        raise ValueError(
            f'a {fit.model} fit has no modes to remove. Fit "competing-risks" or "poly-weibull".'
        )
    return fit.dist.without(indices(mode, labels(fit._request, fit._data)))


def indices(mode: str | int | Iterable[str | int], known: tuple[str, ...] | None) -> list[int]:
    """The places of modes that are given by label or by index."""

    def index(one: str | int) -> int:
        if not isinstance(one, str):
            # The labels 1, 2, 3 of a numeric column are the modes 0, 1, 2.
            if known and str(one) in known and known.index(str(one)) != one:
                raise ValueError(
                    f"mode is {one}, which could be an index or the label {str(one)!r}. Give a label as "
                    f"text: the labels are {_core.listed_labels(known)}."
                )
            return one
        if known is None:
            raise ValueError(f"mode is {one!r}, but these modes have no labels. Give an index.")
        if one not in known:
            raise ValueError(f"mode is {one!r}, but the labels are {_core.listed_labels(known)}.")
        return known.index(one)

    return list(map(index, [mode] if isinstance(mode, str) or not isinstance(mode, Iterable) else mode))
