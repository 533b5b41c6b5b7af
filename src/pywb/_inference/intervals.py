"""What a request for confidence limits returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from pywb import _core
from pywb._arguments import Values
from pywb._errors import FitWarning
from pywb._inference.replication import named_outcomes
from pywb._summary.contents import Contents, Note, notes_from, texts_of
from pywb._summary.findings import row_of
from pywb._summary.tabular import Tabular
from pywb._summary.wording import limits_name
from pywb._warnings import warn


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(Tabular):
    """A quantity with its confidence limits.

    Attributes
    ----------
    value, lower, upper : float or ndarray
        With the shape of the argument. A side that was not asked for, or never closes, is the end of the
        range; a limit that does not exist is NaN.
    level, method, side
        As they were asked for.
    notes : list of str
        Why any limit is not an ordinary number, or should be doubted.
    outcomes : dict
        For a bootstrap, how many refits had each status, or ``"failed"``.
    technique : str
        How calibrated limits were found. It is empty for the other methods.

    Examples
    --------
    >>> import pywb
    >>> b10 = pywb.fit(pywb.datasets.load("device_g"), "weibull").quantile(0.1, method="profile")
    >>> round(b10.lower, 2), round(b10.value, 2), round(b10.upper, 2)
    (6.01, 21.4, 47.79)
    """

    value: Values
    lower: Values
    upper: Values
    level: float
    method: str
    side: str
    notes: list[str]
    outcomes: dict[str, int]
    _name: str
    _at: dict[str, Any]
    technique: str = ""
    _coded: Sequence[Note] = ()

    def _each(self) -> list["Estimate"]:
        """Return an estimate of each of its values. They share its notes."""
        columns = (np.ravel(column).tolist() for column in (self.value, self.lower, self.upper))
        return [
            replace(self, value=value, lower=lower, upper=upper)
            for value, lower, upper in zip(*columns, strict=True)
        ]

    def _series(self, contents: Contents) -> None:
        labels = {name: np.ravel(column).tolist() for name, column in self._at.items()}
        each = self._each()
        names = labels.pop("parameter", [self._name] * len(each))
        if "p" in labels:
            names = [f"{'remaining ' if 'given' in labels else ''}B{100 * p:g} life" for p in labels.pop("p")]
        for name, at, one in zip(names, labels.pop("t", [None] * len(each)), each, strict=True):
            contents.rows.append(
                row_of(name, at, (one.value, one.lower, one.upper), self.level, self.side, self.method)
            )
        contents.groups = labels

    def _title(self) -> str:
        return limits_name(self.level, self.method, self.side, self.technique)

    def _columns(self) -> dict[str, Any]:
        columns = {**self._at, self._name: self.value, "lower": self.lower, "upper": self.upper}
        return {name: np.ravel(column) for name, column in columns.items()}


class ParameterLimits(Tabular, dict[str, tuple[Values, Values]]):
    """A dict of ``(lower, upper)`` by parameter name, with arrays for vector parameters.

    It has the `level`, `method`, `side`, `notes`, `outcomes` and `technique` of an `Estimate`. A fixed
    parameter's limits are its value.

    Examples
    --------
    >>> import pywb
    >>> limits = pywb.fit(pywb.datasets.load("device_g"), "weibull").ci(method="profile")
    >>> [round(limit, 3) for limit in limits["shape"]]
    [0.62, 1.316]
    """

    level: float
    method: str
    side: str
    notes: list[str]
    outcomes: dict[str, int]
    technique: str
    _flat: Estimate

    @classmethod
    def _of(cls, flat: Estimate, by_name: Callable[[list[float]], dict[str, Any]]) -> Self:
        lower, upper = (by_name(np.ravel(end).tolist()) for end in (flat.lower, flat.upper))
        limits = cls({name: (lower[name], upper[name]) for name in lower})
        vars(limits).update(
            {
                name: getattr(flat, name)
                for name in ("level", "method", "side", "notes", "outcomes", "technique")
            },
            _flat=flat,
        )
        return limits

    def _title(self) -> str:
        return self._flat._title()

    def _notes(self) -> list[Note]:
        return self._flat._notes()

    def _series(self, contents: Contents) -> None:
        self._flat._series(contents)

    def _columns(self) -> dict[str, Any]:
        return self._flat._columns()


def estimate_of(
    found: _core.Intervals,
    how: tuple[float, str, str],
    name: str,
    labels: dict[str, Any],
    shape: tuple[int, ...],
    convert: Callable[[Any], Any] = np.asarray,
) -> Estimate:
    """`how` is the level, the method and the side. `convert` is applied to the value and the limits."""
    with np.errstate(over="ignore"):
        columns = [convert(column) for column in (found.value, found.lower, found.upper)]
    value, lower, upper = (column.reshape(shape) if shape else column.item() for column in columns)
    notes, outcomes = notes_from(found.warnings + found.remarks), named_outcomes(found.outcomes)
    return Estimate(
        value, lower, upper, *how, texts_of(notes), outcomes, name, labels, found.technique, notes
    )


def warn_of(found: _core.Intervals | _core.Posterior, stacklevel: int) -> None:
    if found.warnings:
        warn(" ".join(texts_of(found.warnings)), FitWarning, stacklevel=stacklevel + 1)
