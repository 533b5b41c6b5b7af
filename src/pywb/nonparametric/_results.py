"""What the estimates share: read-only columns, step functions and the confidence level."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import confidence_level, points
from pywb._columns import Floats, read_only
from pywb._inference.summary import paper_figure
from pywb._summary.contents import Contents, Picture
from pywb._summary.request import SummaryRequest
from pywb._summary.tabular import Tabular

COUNTS = frozenset({"at_risk", "failures", "count"})


class Arrays(Tabular):
    """The base of frozen dataclasses of arrays."""

    _note_code = "nonparametric"

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                read_only(value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def _named(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names}

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = super()._contents(request)
        if contents.data is not None:
            caption = "The share failed by each age, from the data alone."
            contents.figures.append(paper_figure(contents.data, request.without_lives(), caption))
        return contents

    def _cell(self, column: str, value: Any) -> str:
        return str(int(value)) if column in COUNTS else super()._cell(column, value)


@dataclass(frozen=True, eq=False, repr=False)
class RiskTable(Arrays):
    """An estimate with pointwise limits, and a row for each distinct failure time."""

    level: float
    last_time: float
    notes: list[str]
    time: Floats
    at_risk: Floats
    failures: Floats
    lower: Floats
    upper: Floats
    _at_column, _method = "time", "pointwise"

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = super()._contents(request)
        arguments = self, getattr(contents.data, "time_name", None)
        caption = "The estimate, which assumes no model."
        contents.figures = [Picture("pywb.nonparametric._plots.estimate_axes", arguments, caption)]
        return contents


def plain(values: Floats) -> Any:
    return float(values) if values.ndim == 0 else values


def steps(times: Floats, values: Floats, first: float, t: ArrayLike) -> Any:
    """The right-continuous function that starts at `first` and takes each row of `values` at its time."""
    at = points(t)
    passed = np.searchsorted(times, at.ravel(), side="right")
    found = np.full((at.size, *values.shape[1:]), first)
    found[passed > 0] = values[passed[passed > 0] - 1]
    found[np.isnan(at.ravel())] = np.nan
    return plain(found.reshape(at.shape + values.shape[1:]))


def standard_errors(level: float) -> float:
    """The half-width of two-sided normal limits."""
    return _core.normal_deviate((1 - confidence_level(level)) / 2)
