"""Each unit's chance of failing soon."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._arguments import Method, Side, checked_level, real_number
from pywb._columns import Floats
from pywb._data import LifeData
from pywb._errors import FitWarning
from pywb._fitting.life import FittedLife
from pywb._inference.life import AnyLife, Life, life_of, rest_on
from pywb._origins import noted
from pywb._prediction.fleet import NONE_IN_SERVICE, Fleet, ages_and_units, notes_on_removed
from pywb._summary import wording
from pywb._summary.contents import NO_LIMITS, Contents, Note, Picture, Table, aside, notes_from, texts_of
from pywb._summary.request import Memory, SummaryRequest
from pywb._summary.tabular import Tabular
from pywb._text import counted, figure, grouped
from pywb._warnings import silenced
from pywb.accelerated._predictions import NewUnits, Unseen
from pywb.accelerated._result import AcceleratedFit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_SHOWN = 20
# Limits other than Wald's take some milliseconds for each setting of a regression's covariates.
MOST_SETTINGS = 200


@dataclass(frozen=True, repr=False, eq=False)
class Risks(Tabular):
    """Each unit's chance of failing soon, from `pywb.risk`. Printed, it ranks the riskiest.

    Attributes
    ----------
    probability, lower, upper : ndarray
        The chance of failing within the time ahead, with its confidence limits, in the order of the fleet.
    age, units : ndarray
        The age now and the number of units. Of `LifeData`, there is one for each row that is in service.
    ahead, level, method, side
    notes : list of str
    """

    probability: Floats
    lower: Floats
    upper: Floats
    age: Floats
    units: Floats
    ahead: float
    level: float
    method: str
    side: str
    notes: list[str]
    _coded: Sequence[Note] = ()
    _labels: dict[str, NDArray[Any]] = field(default_factory=dict)  # The columns that say which unit each is.
    _time_name: str | None = None
    _life: Any = None
    _index: Any = None  # That of a pandas frame.
    _heading = "Risk of each unit"
    _quantities = (("risk", "probability", "lower", "upper"),)

    def plot(self) -> Figure:
        """The failures expected among the riskiest units, against their number. It needs Matplotlib."""
        from pywb._prediction.plots import risk_figure

        return risk_figure(self)

    def to_frame(self) -> Any:
        """The units in their own order, as a pandas data frame with the index of any that they came in."""
        frame = super().to_frame()
        return frame if self._index is None else frame.set_axis(self._index)

    def _ranked_by(self) -> Floats:
        """With no failures there is no estimate, but the upper limit ranks the units as well."""
        return self.upper if np.isnan(self.probability).all() else self.probability

    def _riskiest(self) -> NDArray[np.intp]:
        return np.argsort(-self._ranked_by(), kind="stable")

    def _columns(self) -> dict[str, Any]:
        own = {name: getattr(self, name) for name in ("age", "units", "probability", "lower", "upper")}
        return {
            f"{name} (label)" if name in own else name: cells for name, cells in self._labels.items()
        } | own

    def _title(self) -> str:
        order, span = self._riskiest(), wording.span_text(self.ahead, self._time_name)
        failures, total = np.cumsum((self.units * np.nan_to_num(self._ranked_by()))[order]), self.units.sum()
        most = "at most " if self._ranked_by() is self.upper else ""
        opening = (
            f"Of {counted(round(total), 'unit')} in service, {most}{grouped(failures[-1], 3)} are expected "
            f"to fail in the next {span}. The highest risk is "
            f"{most}{wording.percent_text(self._ranked_by()[order[0]])}."
        )
        if total < 10 or not failures[-1]:
            return opening
        share = (
            np.interp(total / 10, np.r_[0, np.cumsum(self.units[order])], np.r_[0, failures]) / failures[-1]
        )
        return f"{opening} The riskiest tenth of the units has {share:.0%} of those failures."

    def _own_contents(self, most: int) -> Contents:
        contents, shown = Contents(self._heading, [self._title()]), self._riskiest()[:MOST_SHOWN]
        contents.notes += self._notes()
        columns = self._shown_columns()
        hidden = {"units"} if (self.units == 1).all() else set()
        hidden |= {"lower", "upper"} if self.method == NO_LIMITS else set()
        names = [name for name in columns if name not in hidden]
        cells = [[self._cell(name, columns[name][i]) for name in names] for i in shown]
        caption = (
            f"The {len(shown)} riskiest of {len(self.age):,} rows"
            if len(shown) < len(self.age)
            else "By risk"
        )
        if self.method != NO_LIMITS:
            caption += f", with {wording.limits_name(self.level, self.method, self.side)}"
        contents.tables.append(Table([names, *cells], tuple(range(len(self._labels))), caption))
        return contents

    def _cell(self, column: str, value: Any) -> str:
        if column in ("probability", "lower", "upper"):
            return figure(value, 3)
        return (
            f"{value:.15g}"
            if column in self._labels and isinstance(value, float)
            else super()._cell(column, value)
        )

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = self._own_contents(MOST_SHOWN)
        caption = "The failures that could be avoided by replacing so many units, the riskiest first."
        contents.figures.append(Picture("pywb._render.pictures.own_plot", (self,), caption))
        if isinstance(self._life, AcceleratedFit):
            contents.rest_on(self._life._contents(request.for_basis(self.level)))
        else:
            rest_on(contents, self._life, request, self.level)
        return contents

    def _series(self, contents: Contents) -> None:
        """The rows are in the order of risk, as a budget needs them."""
        super()._series(contents)
        order, columns = self._riskiest(), self._columns()
        contents.rows = [contents.rows[i]._replace(at=self.ahead) for i in order.tolist()]
        contents.groups = {name: columns[name][order].tolist() for name in list(columns)[:-3]}


def _of_one_life(
    life: Life, ages: Floats, ahead: float, request: SummaryRequest, notes: list[Note]
) -> Sequence[Floats]:
    if life.is_known:
        return _core.risks_under(life.dist._model, ages, ahead), np.nan * ages, np.nan * ages

    if as_found := life.with_modes_as_found(request):
        notes.append(aside("modes_as_known", "the limits are for the failure modes that the data show."))
        life = as_found

    def limits(knots: Floats) -> list[Any]:
        with silenced(FitWarning):
            found = life.surviving(knots, ahead, request)
        notes.extend(found._notes())
        return [np.ravel(column).tolist() for column in (found.value, found.lower, found.upper)]

    estimate = life.dist._model if life.has_estimate and not life.draws else None
    return _core.risks_with_limits(estimate, ages, ahead, limits)


def _by_wald(
    fit: Any, units: _core.Units, ages: Floats, ahead: float, request: SummaryRequest, notes: list[Note]
) -> Sequence[Floats]:
    notes += notes_from(_core.wald_remarks(fit._core_estimates()))
    return _core.wald_risks(
        fit._core_estimates(), units, ages, ahead, request.level, getattr(_core.LimitSide, request.side)
    )


def _of_regression(
    fit: AcceleratedFit,
    units: NewUnits,
    ages: Floats,
    ahead: float,
    request: SummaryRequest,
    notes: list[Note],
) -> tuple[str, Sequence[Floats]]:
    notes += units.notes
    method: str = fit._method(request, "reliability")
    settings = None if method == "wald" else units.settings(None if request.method else MOST_SETTINGS)
    if settings is None:
        return "wald", units.spread(_by_wald(fit, units.for_core(), ages[units.kept], ahead, request, notes))
    found = np.full((3, len(ages)), np.nan)
    for setting, rows in settings:
        found[:, rows] = _of_one_life(life_of(fit.at(setting)), ages[rows], ahead, request, notes)
    return method, list(found)


def _labels_of(fleet: Any) -> dict[str, NDArray[Any]]:
    if not isinstance(fleet, LifeData):
        return {}
    is_kept = fleet.in_service
    return (
        dict(fleet.covariates)
        if is_kept.all()
        else {name: own[is_kept] for name, own in fleet.covariates.items()}
    )


@noted("pywb.risk")
def risk(
    life: AnyLife | AcceleratedFit,
    ahead: float,
    fleet: Fleet | None = None,
    *,
    level: float = 0.95,
    side: Side = "both",
    method: Method | None = None,
    unseen: Unseen = "error",
) -> Risks:
    """Find each unit's chance of failing within the time ahead, given the age that it has reached.

    Parameters
    ----------
    life : distribution, fit, regression, Weibayes or posterior
    ahead : float
    fleet : LifeData, mapping or array_like, optional
        The units in service, as in `forecast`. For a regression it is `LifeData` with the covariates, or a
        data frame that `LifeData.from_frame` can read, in which every row is in service if it has no status.
    level, side
        Those of the confidence limits.
    method : {"calibrated", "profile", "wald", "bootstrap"}, optional
        By default it is the best for the fit. A regression with over 200 settings in the fleet has Wald's.
    unseen : {"error", "null"}
        With "null", a unit of a category that the regression never saw gets NaN and a note.

    Examples
    --------
    >>> import pywb
    >>> pywb.risk(pywb.Weibull(2, 100), 10, [0, 50, 100]).probability.round(3).tolist()
    [0.01, 0.104, 0.189]
    """
    level, span = checked_level(level, method or "wald", side), real_number("ahead", ahead)
    request = SummaryRequest(level, method, side, memory=Memory())
    own = None if isinstance(life, AcceleratedFit) else life_of(life)
    index = getattr(fleet, "index", None) if hasattr(fleet, "iloc") else None
    if hasattr(fleet, "columns"):
        fleet = _from_frame(fleet, life)
        index = None if index is None else index[fleet.in_service]
    if fleet is None:
        fleet = own.fleet if own else life.data  # type: ignore[union-attr]
    if fleet is None:
        raise ValueError("this life has no units in service of its own, so give fleet=.")
    (ages, units), labels, notes = ages_and_units(fleet), _labels_of(fleet), notes_on_removed(fleet)
    if not len(ages):
        raise ValueError(f"{NONE_IN_SERVICE} Give fleet=.")
    _core.require_ages(ages, span)
    if own is None:
        assert isinstance(life, AcceleratedFit)
        if not isinstance(fleet, LifeData):
            raise ValueError(
                "a regression needs each unit's covariates, so fleet must be LifeData or a data frame."
            )
        used, found = _of_regression(life, NewUnits(life, labels, unseen), ages, span, request, notes)
    elif (
        (used := own.method(request, "reliability")) == "wald"
        and isinstance(own, FittedLife)
        and not own.stresses
    ):
        found = _by_wald(own.source, _core.Units(len(ages), None, []), ages, span, request, notes)
    else:
        found = _of_one_life(own, ages, span, request, notes)
    if not used:
        notes.append(aside("known_life", "the life is taken as known, so the risks have no limits."))
    notes = list({note.code: note for note in reversed(notes)}.values())[::-1]
    how = level, used or NO_LIMITS, "upper" if used == "Weibayes" else side
    time_name = own.time_name if own else life._data.time_name  # type: ignore[union-attr]
    return Risks(
        found[0],
        found[1],
        found[2],
        ages,
        units,
        span,
        *how,
        texts_of(notes),
        notes,
        labels,
        time_name,
        life,
        index,
    )


def _from_frame(frame: Any, life: Any) -> LifeData:
    """A table of units with no status lists those in service."""
    needed = list(life._test.columns) if isinstance(life, AcceleratedFit) else []
    data = LifeData.from_frame(frame, ignore=needed)
    if data.n_failures < data.n:
        return data
    return LifeData(data.upper, np.zeros(len(data), bool), count=data.count, covariates=data.covariates)
