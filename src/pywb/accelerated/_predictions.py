"""The lives of new units, from their covariates."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pywb._arguments import Method, Side, checked_level, points
from pywb._columns import Floats, decoded_arrow
from pywb._errors import DataError, FitWarning
from pywb._inference.replication import Resampling
from pywb._summary.contents import Contents, Note, caution, texts_of
from pywb._summary.tabular import Tabular
from pywb._summary.wording import limits_name
from pywb._warnings import silenced, warn
from pywb.accelerated._laws import level_name

if TYPE_CHECKING:
    from pywb.accelerated._result import AcceleratedFit


@dataclass(frozen=True, repr=False, eq=False)
class Predictions(Tabular):
    """From `AcceleratedFit.predict`.

    Attributes
    ----------
    quantities : list of str
        Such as "B10 life" and "reliability at 500".
    value, lower, upper : ndarray
        With a row for each unit and a column for each quantity. The limits are confidence limits.
    covariates : dict of list
    level, method, side
        As they were asked for.
    notes : list of str
    """

    quantities: list[str]
    value: Floats
    lower: Floats
    upper: Floats
    covariates: dict[str, list[Any]]
    level: float
    method: str
    side: str
    notes: list[str]
    _coded: Sequence[Note] = ()

    def _title(self) -> str:
        return limits_name(self.level, self.method, self.side)

    def _named_quantities(self) -> list[tuple[str, ...]]:
        return [(name, name, f"lower {name}", f"upper {name}") for name in self.quantities]

    def _series(self, contents: Contents) -> None:
        super()._series(contents)
        contents.groups = {name: column * len(self.quantities) for name, column in self.covariates.items()}

    def _columns(self) -> dict[str, Any]:
        columns: dict[str, Any] = dict(self.covariates)
        for k, name in enumerate(self.quantities):
            columns |= {
                name: self.value[:, k],
                f"lower {name}": self.lower[:, k],
                f"upper {name}": self.upper[:, k],
            }
        return columns


def _covariates(fit: "AcceleratedFit", frame: Any) -> dict[str, list[Any]]:
    columns = {}
    for name in fit._test.columns:
        try:
            column = frame[name]
        except Exception:  # Each library of frames has an error of its own for this.
            raise DataError(f"the new units have no column {name!r}, which the fit needs.") from None
        columns[name] = np.ravel(np.asarray(decoded_arrow(column), object)).tolist()
    if len(sizes := set(map(len, columns.values()))) > 1:
        raise DataError(f"the columns of the new units have different lengths: {sorted(sizes)}.")
    return columns


def notes_on_range(fit: "AcceleratedFit", columns: dict[str, list[Any]]) -> list[Note]:
    notes = []
    for name, seen in fit._test.columns.items():
        if (
            name not in fit._test.levels
            and columns.get(name)
            and not (seen.min() <= min(columns[name]) <= max(columns[name]) <= seen.max())
        ):
            text = (
                f"the value of {name} goes outside the range of the data, {seen.min():g} to {seen.max():g}. "
                "The limits there assume that the law still holds."
            )
            notes.append(caution("outside_the_range", text))
    return notes


def predict(
    fit: "AcceleratedFit",
    frame: Any,
    quantile: ArrayLike,
    age: ArrayLike,
    how: tuple[float, Method, Side],
    options: Resampling,
) -> Predictions:
    checked_level(*how)
    columns, shares, ages = _covariates(fit, frame), np.ravel(points(quantile)), np.ravel(points(age))
    names = [*(f"B{100 * p:g} life" for p in shares), *(f"reliability at {t:g}" for t in ages)]
    if not names:
        raise ValueError("quantile and age are both empty, so there is nothing to predict.")
    known: dict[tuple[str, ...], Floats] = {}
    notes: dict[Note, None] = {}
    rows = []
    for row, values in enumerate(zip(*columns.values(), strict=True)):
        if (key := tuple(map(level_name, values))) not in known:
            try:
                life = fit.at(dict(zip(columns, values, strict=True)))
            except (ValueError, TypeError) as error:
                raise DataError._at(row, str(error)) from None
            with silenced(FitWarning):
                asked = ((life.quantile, shares), (life.reliability, ages))
                found = [limits(at, *how, **options) for limits, at in asked if len(at)]
            known[key] = np.hstack([[one.value, one.lower, one.upper] for one in found])
            notes |= dict.fromkeys(note for one in found for note in one._notes())
        rows.append(known[key])
    value, lower, upper = np.reshape(rows, (len(rows), 3, len(names))).transpose(1, 0, 2)
    if np.isnan(lower).any() or np.isnan(upper).any():
        warn(f"some limits do not exist. {' '.join(texts_of(notes))}", FitWarning, stacklevel=3)
    coded = [*notes_on_range(fit, columns), *notes]
    return Predictions(names, value, lower, upper, columns, *how, texts_of(coded), coded)
