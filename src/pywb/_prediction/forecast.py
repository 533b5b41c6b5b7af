"""The failures to come among units in service."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Seed, Side, checked_level, points, positive, real_number
from pywb._columns import Floats
from pywb._inference.life import AnyLife, life_of, rest_on
from pywb._origins import noted
from pywb._prediction.fleet import NONE_IN_SERVICE, Fleet, ages_and_units, notes_on_removed, pairs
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
        That of one failure. If the claims have costs of their own, it is the mean of those to come.
    level, side
        As they were asked for.
    notes : list of str
    wear_out, upper_if_wear_out : float and ndarray, or None
        The shape of a wear-out that may have begun unseen, and the upper limit if it has.
    unreported : float
        The claims that are expected to have happened already, if they are reported late. The counts have
        them.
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
    unreported: float = 0.0
    _costs: tuple[Floats, ...] = ()  # The expected cost and its limits, if the claims' costs differ.
    _is_of_claims: bool = False
    _is_of_repairs: bool = False  # The units are then systems, and `_life` is the fit of their repairs.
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
        """The cost of the expected failures."""
        return self._cost_columns()[0]

    @property
    def cost_limits(self) -> tuple[Floats, Floats]:
        """The prediction limits on that cost. They allow for any differences between the claims' costs."""
        _, lower, upper = self._cost_columns()
        return lower, upper

    def _cost_columns(self) -> tuple[Floats, ...]:
        if self.cost is None:
            raise ValueError("this forecast has no cost. Give cost= to pywb.forecast.")
        return self._costs or tuple(self.cost * column for column in (self.expected, self.lower, self.upper))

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
        span = f"{figure(self.ahead[-1], 6)} {self._unit or 'units of time'}"
        if self._is_of_repairs:
            return (
                f"In the next {span}, the {counted(round(self.units), 'system')} can expect "
                f"{figure(self.expected[-1])} repairs. With {100 * self.level:g}% probability there will be "
                f"{limits[self.side]}."
            )
        event = "have a claim reported" if self._is_of_claims else "fail"
        return (
            f"Of {counted(round(self.units), 'unit')}, {figure(self.expected[-1])} are expected to {event} "
            f"in the next {span}. With "
            f"{100 * self.level:g}% probability, {limits[self.side]} will.{scenario}"
        )

    def _own_answer(self, with_series: bool = True) -> Contents:
        """Return its summary without that of the life."""
        contents = super()._contents(SummaryRequest())
        if self.unreported:
            contents.conclusion.append(
                f"About {grouped(self.unreported, 3)} failures have already happened, and are still to be "
                "reported."
            )
        if self.cost:
            last = (column[-1] for column in self._cost_columns())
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
        if with_series:
            self._series(contents)
        return contents

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = self._own_answer(with_series=False)
        if self._is_of_repairs:
            contents.rest_on(self._life._contents(request.for_basis(self.level)))
        else:
            rest_on(contents, self._life, request, self.level)
        return contents

    def _named_quantities(self) -> list[tuple[str, ...]]:
        costs = [("cost", "expected cost", "lower cost", "upper cost")] if self.cost else []
        modes = [(f"failures by {mode_name(mode)}", f"by {mode_name(mode)}") for mode in self.by_mode]
        return [("failures", "expected", "lower", "upper"), *costs, *modes]

    def _series(self, contents: Contents) -> None:
        super()._series(contents)
        if self.unreported:
            contents.rows.append(
                row_of("unreported", None, (self.unreported, None, None), self.level, self.side, "")
            )
        if self.upper_if_wear_out is not None:
            scenario = _core.wear_out_assumption(self.wear_out or 0)
            contents.rows += (
                row._replace(lower=None, upper=upper, side="upper", assumes=scenario)
                for row, upper in list(zip(contents.rows, self.upper_if_wear_out.tolist(), strict=False))
            )

    def __getstate__(self) -> dict[str, Any]:
        """A life that holds a user's function may be impossible to save, so only its cautions are kept."""
        if self._life is None or self._is_of_repairs or not (life := life_of(self._life)).holds_a_function:
            return vars(self)
        return {**vars(self), "_life": None, "_cautions": life.contents(SummaryRequest()).general_cautions()}

    def _columns(self) -> dict[str, Any]:
        counts = {"expected": self.expected, "lower": self.lower, "upper": self.upper}
        costs = zip(counts, self._cost_columns() if self.cost else (), strict=False)
        return {
            "ahead": self.ahead,
            "in period": self.by_period,
            **counts,
            **{f"by {mode_name(mode)}": expected for mode, expected in self.by_mode.items()},
            **{f"{name} cost": column for name, column in costs},
            **({} if self.upper_if_wear_out is None else {"upper if wear-out": self.upper_if_wear_out}),
        }


def mode_name(mode: Any) -> str:
    return mode if isinstance(mode, str) else f"mode {mode}"


class HasRepairs(Protocol):
    def _forecast(
        self, ahead: list[float], level: float, side: str, is_priced: bool, rng: Seed
    ) -> tuple[_core.Forecast, list[float]]: ...


def _costs(
    found: _core.Forecast, price: float | None, past: Sequence[float]
) -> tuple[float | None, tuple[Floats, ...]]:
    """Return the cost of one failure, and the columns of costs if it was drawn from those of the past."""
    if not found.expected_cost:
        return price, ()
    mean = found.expected_cost[-1] / found.expected[-1] if found.expected[-1] else float(np.mean(past))
    return mean, tuple(map(np.array, (found.expected_cost, found.lower_cost, found.upper_cost)))


def _of_repairs(fit: Any, times: Floats, price: float | None, level: float, side: str, rng: Seed) -> Forecast:
    found, past = fit._forecast(times.tolist(), level, side, price is not None, rng)
    text = "each system is taken to be still in service, from the age at which it was last seen."
    notes, (price, costs) = [aside("all_in_service", text)], _costs(found, price, past)
    expected, lower, upper = map(np.array, (found.expected, found.lower, found.upper))
    systems, unit = float(len(fit.histories.systems)), unit_of(fit.histories._time_name)
    return Forecast(
        times, expected, lower, upper, {}, systems, price, level, side, texts_of(notes), unit,
        _coded=notes, _life=fit, _costs=costs, _is_of_repairs=True,
    )  # fmt: skip


@noted("pywb.forecast")
def forecast(
    life: AnyLife | HasRepairs,
    ahead: ArrayLike,
    *,
    fleet: Fleet | None = None,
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
        A distribution is taken as known, so its limits allow only for chance. A fit of `pywb.repairable`
        gives the repairs to come for the systems of its log.
    ahead : array_like
        Up to 1,000 rising times from now.
    fleet : LifeData, mapping or array_like, optional
        The units in service: the survivors of some data, ``{age: units}``, or an age for each unit. By
        default they are those of the fit's own data.
    sales : mapping, optional
        New units that will enter service, as ``{time from now: units}``.
    warranty : float, optional
        The age after which a failure is not counted. By default it is any that the data or the fit have.
    cost : float, optional
        That of one failure. By default a fit of `pywb.warranty` or of repairs takes the costs that it has.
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
    price = None if cost is None else positive("cost", cost)
    if sales is not None and not isinstance(sales, Mapping):
        raise TypeError(f"sales is {sales!r}, but it must map times from now to numbers of units.")
    if hasattr(life, "_forecast"):
        if any(given is not None for given in (fleet, sales, warranty, wear_out)):
            raise ValueError(
                "a forecast of repairs is for the systems of the log, so it takes no fleet, sales, warranty "
                "or wear_out."
            )
        return _of_repairs(life, times, price, level, side, rng)
    own = life_of(life)
    cover = own.cover()
    limit = cover.warranty if warranty is None else real_number("warranty", warranty)
    if cover.is_of_claims and limit != cover.warranty:
        raise ValueError(
            "a fit with a delay or a usage forecasts under its own warranty. Give it to pywb.warranty.fit."
        )
    if fleet is None and cover.fleet is None and not sales:
        raise ValueError("this life has no units in service of its own, so give fleet= or sales=.")
    fleet = fleet if fleet is not None else {} if cover.fleet is None else cover.fleet
    (ages, units), (dates, sold) = ages_and_units(fleet), pairs("sales", sales or {})
    if not units.sum() + sold.sum():
        raise ValueError(f"{NONE_IN_SERVICE} Give fleet= or sales=.")
    how = math.inf if cover.is_of_claims else limit, level, getattr(_core.LimitSide, side)
    shape = None if wear_out is None else real_number("wear_out", wear_out)
    past = (cover.costs, cover.modes) if price is None else ((), ())
    found = own.uncertain(rng, missed_modes=False).forecast(
        times.tolist(), ages, units, dates.tolist(), sold.tolist(), *how, shape, *past
    )
    # A claim that is reported late can come from a unit whose warranty has since ended.
    covered = ((ages < limit) | (found.unreported > 0)) & (units > 0)
    notes = list(dict.fromkeys([*notes_from(found.notes), *own.remarks(), *notes_on_removed(fleet)]))
    price, costs = _costs(found, price, cover.costs)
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
        unit_of(cover.time_name),
        found.wear_out,
        None if found.wear_out is None else np.array(found.upper_if_wear_out),
        notes,
        life,
        _warranty=limit,
        unreported=found.unreported,
        _costs=costs,
        _is_of_claims=cover.is_of_claims,
    )
