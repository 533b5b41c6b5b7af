"""The failures to come among units in service."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Seed, Side, checked_level, points, positive, real_number
from pywb._columns import Floats, numbers
from pywb._data import LifeData
from pywb._inference.life import AnyLife, life_of, rest_on
from pywb._origins import noted
from pywb._reading.names import unit_of
from pywb._summary.contents import Contents, Note, aside, notes_from, texts_of
from pywb._summary.findings import row_of
from pywb._summary.request import SummaryRequest
from pywb._summary.tabular import Tabular
from pywb._summary.wording import range_text
from pywb._text import counted, figure, grouped

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Forecast(Tabular):
    """The failures to come, from `pywb.forecast`.

    Attributes
    ----------
    ahead : ndarray
        The times from now.
    expected, lower, upper : ndarray
        The number of failures from now until each, with its prediction limits.
    by_mode : dict
        The expected numbers for each cause or mode, if the life has several.
    units : float
        The units in service now that the warranty still covers, and those to be sold.
    cost : float or None
        That of one failure.
    level, side
        As they were asked for.
    notes : list of str
    wear_out, upper_if_wear_out : float and ndarray, or None
        The shape of a wear-out that may have begun unseen, and the upper limit if it has.
    """

    ahead: Floats
    expected: Floats
    lower: Floats
    upper: Floats
    by_mode: dict[Any, Floats]
    units: float
    cost: float | None
    level: float
    side: str
    notes: list[str]
    _unit: str = ""  # Of time, if the data name one.
    wear_out: float | None = None
    upper_if_wear_out: Floats | None = None
    _coded: Sequence[Note] = ()
    _life: Any = None
    _cautions: Sequence[Note] = ()  # Those of a life that could not be saved with it.
    _warranty: float = math.inf
    _heading, _most_shown, _at_column, _method = "Forecast of failures", 200, "ahead", "prediction"
    _captions = (
        "Failures from now until each time ahead, with their prediction limits",
        "The running total of failures to come, with its prediction limits.",
    )

    @property
    def by_period(self) -> Floats:
        """The failures expected between each time ahead and the one before."""
        return np.diff(self.expected, prepend=0)

    @property
    def expected_cost(self) -> Floats:
        """The cost of the expected failures. Multiply `lower` and `upper` by `cost` for its limits."""
        if self.cost is None:
            raise ValueError("this forecast has no cost. Give cost= to pywb.forecast.")
        return self.cost * self.expected

    def plot(self) -> Figure:
        """The failures expected against the time ahead, between their limits. It needs Matplotlib."""
        from pywb._prediction.plots import forecast_figure

        return forecast_figure(self)

    def _title(self) -> str:
        lower, upper = (f"{limit[-1]:,.0f}" for limit in (self.lower, self.upper))
        limits = {
            "both": f"from {lower} to {upper}",
            "lower": f"at least {lower}",
            "upper": f"at most {upper}",
        }
        scenario = ""
        if self.upper_if_wear_out is not None:
            scenario = (
                f" If a wear-out of shape {self.wear_out:g} has begun unseen, up to "
                f"{self.upper_if_wear_out[-1]:,.0f} could."
            )
        return (
            f"Of {counted(round(self.units), 'unit')}, {figure(self.expected[-1])} are expected to fail in "
            f"the next {figure(self.ahead[-1], 6)} {self._unit or 'units of time'}. With "
            f"{100 * self.level:g}% probability, {limits[self.side]} will.{scenario}"
        )

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = super()._contents(request)
        if self.cost:
            last = (self.cost * column[-1] for column in (self.expected, self.lower, self.upper))
            row = row_of("cost", None, list(last), self.level, self.side, self._method)
            contents.conclusion.append(
                f"The expected cost is {grouped(row.estimate)}, and with that probability it is "
                f"{range_text(row)}."
            )
        if self._warranty < math.inf:
            limit = f"{grouped(self._warranty, 6)} {self._unit}".rstrip()
            contents.conclusion.append(f"Only failures within the warranty of {limit} are counted.")
        contents.data = None
        contents.notes += self._cautions
        rest_on(contents, self._life, request, self.level)
        return contents

    def _named_quantities(self) -> list[tuple[str, ...]]:
        costs = [("cost", "expected cost", "lower cost", "upper cost")] if self.cost else []
        modes = [(f"failures by {mode_name(mode)}", f"by {mode_name(mode)}") for mode in self.by_mode]
        return [("failures", "expected", "lower", "upper"), *costs, *modes]

    def _series(self, contents: Contents) -> None:
        super()._series(contents)
        if self.upper_if_wear_out is not None:
            scenario = f"a wear-out of shape {self.wear_out:g} has begun unseen"
            contents.rows += (
                row._replace(lower=None, upper=upper, side="upper", assumes=scenario)
                for row, upper in list(zip(contents.rows, self.upper_if_wear_out.tolist(), strict=False))
            )

    def __getstate__(self) -> dict[str, Any]:
        """A life that holds a user's function may be impossible to save, so only its cautions are kept."""
        if self._life is None or not (life := life_of(self._life)).holds_a_function:
            return vars(self)
        return {**vars(self), "_life": None, "_cautions": life.contents(SummaryRequest()).general_cautions()}

    def _columns(self) -> dict[str, Any]:
        counts = {"expected": self.expected, "lower": self.lower, "upper": self.upper}
        return {
            "ahead": self.ahead,
            "in period": self.by_period,
            **counts,
            **{f"by {mode_name(mode)}": expected for mode, expected in self.by_mode.items()},
            **({f"{name} cost": self.cost * column for name, column in counts.items()} if self.cost else {}),
            **({} if self.upper_if_wear_out is None else {"upper if wear-out": self.upper_if_wear_out}),
        }


def mode_name(mode: Any) -> str:
    return mode if isinstance(mode, str) else f"mode {mode}"


def _pairs(name: str, given: Mapping[Any, Any]) -> tuple[Floats, Floats]:
    times, units = (
        numbers(f"a time in {name}", list(given)),
        numbers(f"a number of units in {name}", list(given.values())),
    )
    return times, units


def _fleet(fleet: Any) -> tuple[Floats, Floats]:
    if isinstance(fleet, LifeData):
        running = fleet.upper == np.inf
        return fleet.lower[running], fleet.count[running]
    if isinstance(fleet, Mapping):
        return _pairs("fleet", fleet)
    if np.ndim(fleet) == 0:
        raise ValueError(
            f"fleet is {fleet!r}, but it must give ages. For so many new units, give {{0: {fleet!r}}}."
        )
    ages = numbers("fleet", fleet)
    return ages, np.ones(len(ages))


@noted("pywb.forecast")
def forecast(
    life: AnyLife,
    ahead: ArrayLike,
    *,
    fleet: LifeData | Mapping[float, float] | ArrayLike | None = None,
    sales: Mapping[float, float] | None = None,
    warranty: float | None = None,
    cost: float | None = None,
    level: float = 0.95,
    side: Side = "both",
    rng: Seed = None,
    wear_out: float | None = None,
) -> Forecast:
    """Forecast how many more units will fail, with prediction limits that include the error of the fit.

    A unit that fails is counted once, and is not replaced. The limits are for the failure modes that the
    data show.

    Parameters
    ----------
    life : distribution, Fit, LifeAtStress, Weibayes or posterior
        A distribution is taken as known, so its limits allow only for chance.
    ahead : array_like
        Up to 1,000 rising times from now.
    fleet : LifeData, mapping or array_like, optional
        The units in service: the survivors of some data, ``{age: units}``, or an age for each unit. By
        default they are the survivors in the fit's own data.
    sales : mapping, optional
        New units that will enter service, as ``{time from now: units}``.
    warranty : float, optional
        The age after which a failure is not counted.
    cost : float, optional
        That of one failure.
    level : float, default 0.95
    side : {"both", "lower", "upper"}
    rng : numpy.random.Generator or seed, optional
        For the draws that carry the error of a fit. By default they are the same in every call. Weibull modes
        without recorded causes need no seed.
    wear_out : float, optional
        The shape of a wear-out mode that may have begun unseen. `upper_if_wear_out` allows for as much of it
        as the data could hide. By default it is 4 if the number of modes was chosen from the data.

    Examples
    --------
    >>> import pywb
    >>> returns = [[3, 3, 5], [None, 2, 4], [None, None, 4]]
    >>> chart = pywb.LifeData.from_nevada([100, 140, 150], returns, exact=True)
    >>> pywb.forecast(pywb.fit(chart, "weibull"), [1], rng=1).expected.round(2).tolist()
    [28.59]
    """
    level, times = checked_level(level, "wald", side), np.array(points(ahead)).ravel()
    limit = math.inf if warranty is None else real_number("warranty", warranty)
    price = None if cost is None else positive("cost", cost)
    if sales is not None and not isinstance(sales, Mapping):
        raise TypeError(f"sales is {sales!r}, but it must map times from now to numbers of units.")
    own = life_of(life)
    if fleet is None and own.own_data is None and not sales:
        raise ValueError("this life has no units in service of its own, so give fleet= or sales=.")
    ages, units = _fleet(fleet if fleet is not None else {} if own.own_data is None else own.own_data)
    dates, sold = _pairs("sales", sales or {})
    if not units.sum() + sold.sum():
        raise ValueError("no units are in service, since all have failed. Give fleet= or sales=.")
    how = limit, level, getattr(_core.LimitSide, side)
    shape = None if wear_out is None else real_number("wear_out", wear_out)
    found = own.uncertain(rng, missed_modes=False).forecast(
        times.tolist(), ages, units, dates.tolist(), sold.tolist(), *how, shape
    )
    covered = (ages < limit) & (units > 0)
    notes = list(dict.fromkeys([*notes_from(found.notes), *own.remarks()]))
    if out := round(units[~covered].sum()):
        notes.append(
            aside(
                "out_of_warranty", f"the forecast leaves out {counted(out, 'unit')} whose warranty has ended."
            )
        )
    if to_come := round(sold.sum()):
        notes.append(aside("future_sales", f"the units include {to_come:,} that are still to be sold."))
    modes = found.by_mode
    by_mode = dict(zip(own.labels or range(len(modes)), map(np.array, modes), strict=False))
    return Forecast(
        times,
        np.array(found.expected),
        np.array(found.lower),
        np.array(found.upper),
        by_mode,
        float(units[covered].sum() + sold.sum()),
        price,
        level,
        side,
        texts_of(notes),
        unit_of(own.time_name),
        found.wear_out,
        None if found.wear_out is None else np.array(found.upper_if_wear_out),
        notes,
        life,
        _warranty=limit,
    )
