"""The lives of new units, from their covariates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pywb import _core
from pywb._arguments import Method, Side, checked_level, points
from pywb._columns import Floats, decoded_arrow, factorised, numbers
from pywb._errors import DataError, FitWarning
from pywb._inference.replication import Resampling, check_keywords
from pywb._summary.contents import Contents, Note, caution, notes_from, texts_of
from pywb._summary.tabular import Tabular
from pywb._summary.wording import limits_name
from pywb._text import counted
from pywb._warnings import silenced, warn
from pywb.accelerated._laws import level_name

if TYPE_CHECKING:
    from pywb.accelerated._result import AcceleratedFit

Unseen: TypeAlias = Literal["error", "null"]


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
    _index: Any = None  # That of a pandas frame.

    def to_frame(self) -> Any:
        """The table as a pandas data frame, with the index of any that the units came in."""
        frame = super().to_frame()
        return frame if self._index is None else frame.set_axis(self._index)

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


def notes_on_range(fit: "AcceleratedFit", columns: Mapping[str, Any]) -> list[Note]:
    return range_notes(fit._test.ranges, columns)


def range_notes(ranges: Mapping[str, tuple[float, float]], columns: Mapping[str, Any]) -> list[Note]:
    notes = []
    for name, (least, most) in ranges.items():
        given = np.asarray(columns.get(name, ()), float)
        if given.size and not least <= given.min() <= given.max() <= most:
            text = (
                f"the value of {name} goes outside the range of the data, {least:g} to {most:g}. "
                "The limits there assume that the law still holds."
            )
            notes.append(caution("outside_the_range", text))
    return notes


def _column_in(frame: Any, name: str) -> NDArray[Any]:
    try:
        column = frame[name]
    except Exception:  # Each library of frames has an error of its own for this.
        raise DataError(f"the new units have no column {name!r}, which the fit needs.") from None
    return np.ravel(np.asarray(decoded_arrow(column), object if isinstance(column, list | tuple) else None))


class NewUnits:
    """The covariates of some units, as the core takes them. Those of an unseen category may be left out."""

    def __init__(self, fit: "AcceleratedFit", frame: Any, unseen: Unseen) -> None:
        if unseen not in ("error", "null"):
            raise ValueError(f'unseen is {unseen!r}, but it must be "error" or "null".')
        self._test = test = fit._test
        self.given = {name: _column_in(frame, name) for name in test.columns}
        if len(sizes := set(map(len, self.given.values()))) > 1:
            raise DataError(f"the columns of the new units have different lengths: {sorted(sizes)}.")
        (self.size,) = sizes
        self.notes: list[Note] = []
        self.kept: slice | NDArray[np.intp] = slice(None)
        values = {
            name: self._places(name, unseen) if name in test.levels else numbers(name, column, self.size)
            for name, column in self.given.items()
        }
        if self.notes:
            self.kept = np.flatnonzero(np.logical_and.reduce([values[name] >= 0 for name in test.levels]))
        self._values = [column[self.kept] for column in values.values()]
        self.notes += notes_on_range(fit, values)

    def _places(self, name: str, unseen: Unseen) -> Floats:
        """Return the place of each unit's level, or -1 if the fit has no such level."""
        column, levels = self.given[name], self._test.levels[name]
        distinct, codes = factorised(column)
        known = {level: place for place, level in enumerate(levels)}
        places: Floats = np.array([known.get(level_name(value), -1) for value in distinct], float)[codes]
        if (missing := np.flatnonzero(places < 0)).size:
            cause = f"{name} is {distinct[codes[missing[0]]]!r}, but its levels are {', '.join(levels)}."
            if unseen == "error":
                raise DataError._at(int(missing[0]), f'{cause} For a null in its place, give unseen="null".')
            text = (
                f"there is no answer for {counted(len(missing), 'row')} of an unseen category. In the "
                f"first, {cause}"
            )
            self.notes.append(caution("unseen_category", text))
        return places

    def for_core(self) -> _core.Units:
        try:
            return _core.Units(len(self._values[0]), self._test.coding, self._values)
        except DataError as error:
            raise DataError._at(int(np.arange(self.size)[self.kept][error._row]), error._cause) from None

    def spread(self, columns: Sequence[Floats]) -> Sequence[Floats]:
        """From a value for each unit that was kept to one for each that was given."""
        if isinstance(self.kept, slice):
            return columns
        whole = np.full((len(columns), self.size), np.nan)
        whole[:, self.kept] = columns
        return list(whole)

    def settings(self, most: int | None = None) -> list[tuple[dict[str, Any], NDArray[np.intp]]] | None:
        """Return each distinct setting with its rows, or None if there are more than `most`."""
        self.for_core()
        if most and len(np.unique(np.column_stack([own[: 4 * most] for own in self._values]), axis=0)) > most:
            return None
        order = np.lexsort(self._values)
        edges = np.flatnonzero(np.diff(np.array(self._values)[:, order]).any(axis=0)) + 1
        if most and len(edges) >= most:
            return None
        groups = np.split(np.arange(self.size)[self.kept][order], edges) if len(order) else []
        return [
            ({name: own[rows[:1]].tolist()[0] for name, own in self.given.items()}, rows) for rows in groups
        ]


def _by_wald(
    fit: "AcceleratedFit", units: NewUnits, asked: list[tuple[str, float]], level: float, side: Side
) -> Any:
    """Return None if the family has no formula for one of the quantities."""
    fitted, coded, how = fit._core_estimates(), units.for_core(), (level, getattr(_core.LimitSide, side))
    each = [_core.wald_scores(fitted, coded, _core.Quantity(name), point, *how) for name, point in asked]
    if None in each:
        return None
    return [np.column_stack(units.spread([one[k] for one in each if one])) for k in range(3)]


def predict(
    fit: "AcceleratedFit",
    frame: Any,
    quantile: ArrayLike,
    age: ArrayLike,
    how: tuple[float, Method, Side],
    unseen: Unseen,
    options: Resampling,
) -> Predictions:
    checked_level(*how)
    check_keywords(options)
    units, shares, ages = NewUnits(fit, frame, unseen), np.ravel(points(quantile)), np.ravel(points(age))
    names = [*(f"B{100 * p:g} life" for p in shares), *(f"reliability at {t:g}" for t in ages)]
    if not names:
        raise ValueError("quantile and age are both empty, so there is nothing to predict.")
    asked = [*(("quantile", p) for p in shares.tolist()), *(("reliability", t) for t in ages.tolist())]
    columns = _by_wald(fit, units, asked, how[0], how[2]) if how[1] == "wald" else None
    notes = dict.fromkeys(notes_from(_core.wald_remarks(fit._core_estimates())) if columns else ())
    if columns is None:
        columns = np.full((3, units.size, len(names)), np.nan)
        for setting, rows in units.settings() or ():
            life = fit.at(setting)
            with silenced(FitWarning):
                wanted = ((life.quantile, shares), (life.reliability, ages))
                found = [limits(at, *how, **options) for limits, at in wanted if len(at)]
            columns[:, rows] = np.hstack([np.array([one.value, one.lower, one.upper]) for one in found])[
                :, None
            ]
            notes |= dict.fromkeys(note for one in found for note in one._notes())
    value, lower, upper = columns
    if np.isnan(lower[units.kept]).any() or np.isnan(upper[units.kept]).any():
        warn(f"some limits do not exist. {' '.join(texts_of(notes))}", FitWarning, stacklevel=3)
    coded, index = [*units.notes, *notes], frame.index if hasattr(frame, "iloc") else None
    given = {name: column.tolist() for name, column in units.given.items()}
    return Predictions(names, value, lower, upper, given, *how, texts_of(coded), coded, index)
