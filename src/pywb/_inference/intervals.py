"""What a request for confidence limits returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from pywb._arguments import Values
from pywb._tables import Tabular

METHODS = {
    "wald": "Wald",
    "profile": "profile-likelihood",
    "bootstrap": "bootstrap",
    "calibrated": "calibrated",
}


def title(level: float, method: str, side: str, technique: str = "") -> str:
    kind = f"{100 * level:g}% {'two-sided' if side == 'both' else side} {METHODS.get(method, method)} limits"
    return f"{kind} ({technique})" if technique else kind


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

    def _title(self) -> str:
        return title(self.level, self.method, self.side, self.technique)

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
        lower, upper = by_name(flat.lower.tolist()), by_name(flat.upper.tolist())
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

    def _columns(self) -> dict[str, Any]:
        return self._flat._columns()
