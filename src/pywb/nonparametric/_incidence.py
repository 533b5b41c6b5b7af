"""The probability of failing from each cause, while the others act too."""

from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._columns import Floats
from pywb._data import DataLike, as_life_data
from pywb._errors import DataError
from pywb._origins import noted
from pywb.nonparametric._results import RiskTable, standard_errors, steps

UNKNOWN = "(unknown)"
# The tables are times by causes, so a column of serial numbers taken for causes would exhaust the memory.
MAX_CATEGORIES = 256


@dataclass(frozen=True, eq=False, repr=False)
class CumulativeIncidence(RiskTable):
    """The result of `cumulative_incidence`.

    Attributes
    ----------
    labels : tuple of str
        The causes in sorted order, with ``"(unknown)"`` last if a failure has no label.
    time, at_risk, failures : ndarray
        The distinct failure times, the units at risk just before each, and the failures from all causes.
    incidence, lower, upper : ndarray
        Times by causes: the estimate and its pointwise limits. The limits are 0 until a cause's first
        failure, and NaN where its incidence is 1.
    level : float
    last_time : float
        The greatest age observed. Beyond it `cdf` keeps its last values, which are only lower bounds.
    notes : list of str
    """

    labels: tuple[str, ...]
    incidence: Floats

    def cdf(self, t: ArrayLike) -> Any:
        """The probability of failing by `t` from each cause. The causes are on the last axis."""
        return steps(self.time, self.incidence, 0.0, t)

    def _named_quantities(self) -> list[tuple[str, ...]]:
        return [
            (f"share failed by {label}", *(f"{name}[{label}]" for name in ("incidence", "lower", "upper")))
            for label in self.labels
        ]

    def _title(self) -> str:
        return f"Cumulative incidence, with {100 * self.level:g}% limits"

    def _columns(self) -> dict[str, Any]:
        columns = self._named("time", "at_risk", "failures")
        for k, label in enumerate(self.labels):
            for name in ("incidence", "lower", "upper"):
                columns[f"{name}[{label}]"] = getattr(self, name)[:, k]
        return columns


def _category(label: str) -> str:
    return "+".join(sorted({part.strip() for part in label.split("+")} - {""})) or UNKNOWN


@noted("pywb.nonparametric.cumulative_incidence")
def cumulative_incidence(data: DataLike, level: float = 0.95) -> CumulativeIncidence:
    """The Aalen-Johansen estimate of the probability of failing from each cause.

    Parameters
    ----------
    data : LifeData
        As for `kaplan_meier`, with a `mode` label for each failure. An unknown cause is a category of its
        own, and so is each set of causes. Survivors' labels are ignored.
    level : float
        Of the two-sided limits, which use the delta method on the log-log scale.

    Raises
    ------
    DataError
        For data without labels or with more than 256 categories, and for an interval or a cutoff.

    Examples
    --------
    >>> import pywb
    >>> data = pywb.LifeData([3, 5, 8, 9], [1, 0, 1, 0], mode=["seal", "", "wear", ""])
    >>> curves = pywb.nonparametric.cumulative_incidence(data)
    >>> curves.labels, curves.cdf(8).round(3).tolist()
    (('seal', 'wear'), [0.25, 0.375])
    """
    z = standard_errors(level)
    rows = as_life_data(data)
    if rows.mode is None:
        raise DataError(
            "cumulative incidence needs each failure's cause. Give LifeData a mode column, "
            "or use nonparametric.kaplan_meier for all causes together."
        )
    failed = (rows.upper < np.inf) & (rows.count > 0)
    given = list(compress(rows.mode, failed.tolist()))
    categories = {label: _category(label) for label in set(given)}
    labels = tuple(sorted(set(categories.values()), key=lambda label: (label == UNKNOWN, label)))
    if len(labels) > MAX_CATEGORIES:
        raise DataError(
            f"mode has {len(labels)} different causes, but the limit is {MAX_CATEGORIES}. Merge some."
        )
    codes = {label: labels.index(category) for label, category in categories.items()}
    cause = np.zeros(len(rows), dtype=np.int64)
    cause[failed] = np.fromiter(map(codes.__getitem__, given), np.int64, len(given))

    arrays, notes, last_time = _core.cumulative_incidence(rows._rows, cause, len(labels), z)
    for name in ("incidence", "lower", "upper"):
        arrays[name] = arrays[name].reshape(len(arrays["time"]), len(labels))
    if vague := [label for label in labels if label == UNKNOWN or "+" in label]:
        notes.append(
            f"Failures without a single known cause are counted apart, under {', '.join(vague)}, so the "
            'single causes may be understated. A fit of "competing-risks" divides them among the causes.'
        )
    return CumulativeIncidence(float(level), last_time, notes, labels=labels, **arrays)
