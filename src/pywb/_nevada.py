"""A Nevada chart, which has a row for each shipment and a column for each period, as life data."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from pywb._columns import Floats, numbers
from pywb._errors import DataError


class Chart(NamedTuple):
    """A shipment is watched from the period `first` up to but not including `last`."""

    shipped: Floats
    returns: Floats  # By shipment and period. NaN where the cell is empty.
    first: Sequence[int]
    last: Sequence[int]


# Makes the error for a cause at a shipment and a period. With no period it is about the number shipped.
Refuse = Callable[[str, int, int | None], DataError]


def _is_count(value: Any) -> Any:
    return (value >= 0) & (value < math.inf) & (value == np.floor(value))


def rows_of(chart: Chart, exact: bool, refuse: Refuse) -> tuple[dict[str, Floats], Floats]:
    """The arguments of `LifeData.from_intervals`, and the cells as a `Service` has them.

    An empty cell during a watch is no return.
    """
    size = max(last - first for first, last in zip(chart.first, chart.last, strict=True)) + 1
    failed, running = np.zeros(size), np.zeros(size)
    kept = []
    for i, (shipped, returns, first, last) in enumerate(zip(*chart, strict=True)):
        if not _is_count(shipped):
            raise refuse(
                f"{shipped:g} units were shipped, but that must be a whole number, and not negative.", i, None
            )
        cells = np.where(np.isnan(returns), 0, returns)
        for k in np.flatnonzero(~_is_count(cells))[:1]:
            raise refuse(
                f"{cells[k]:g} units were returned, but that must be a whole number, and not negative.",
                i,
                int(k),
            )
        for k in np.flatnonzero(cells[:first])[:1]:
            raise refuse(f"this cell has a return of {cells[k]:g} before its units were shipped.", i, int(k))
        for k in np.flatnonzero(cells.cumsum() > shipped)[:1]:
            raise refuse(
                f"the returns up to this cell are {cells[: k + 1].sum():,.0f}, but only {shipped:,.0f} "
                "units were shipped.",
                i,
                int(k),
            )
        failed[1 : last - first + 1] += cells[first:last]
        running[last - first] += shipped - cells.sum()
        now, own = last - first, np.flatnonzero(cells[first:last])
        bounds = np.r_[own + exact, now], np.r_[own + 1, np.inf]
        kept.append(
            np.c_[np.full(len(own) + 1, now), *bounds, np.r_[cells[first + own], shipped - cells.sum()]]
        )
    ends, ages = np.flatnonzero(failed).astype(float), np.flatnonzero(running).astype(float)
    if not len(ends) + len(ages):
        raise refuse("no units were shipped.", 0, None)
    return {
        "lower": np.r_[ends if exact else ends - 1, ages],
        "upper": np.r_[ends, np.full(len(ages), np.inf)],
        "count": np.r_[failed[failed > 0], running[running > 0]],
    }, np.concatenate(kept)


def _refuse_typed(cause: str, shipment: int, period: int | None) -> DataError:
    place = f"shipped[{shipment}]" if period is None else f"returns[{shipment}][{period}]"
    return DataError(f"{place}: {cause}")


def typed_rows(shipped: Any, returns: Any, exact: bool) -> tuple[dict[str, Floats], Floats]:
    """Shipment i is first watched in period i, or later if its row begins with more empty cells."""
    units = numbers("shipped", shipped)
    try:
        rows = [list(row) for row in getattr(returns, "values", returns)]
    except TypeError:
        raise DataError("returns must have a list of returns for each shipment.") from None
    if len(rows) != len(units) or not rows:
        raise DataError(
            f"shipped has {len(units)} shipments, but returns has {len(rows)} rows. Each needs one."
        )
    periods = len(rows[0])
    table, starts = np.full((len(rows), periods), np.nan), [-1]
    for i, row in enumerate(rows):
        # A row may leave out the empty cells before its shipment.
        if len(row) not in (periods, max(periods - i, 0)):
            raise DataError(
                f"returns[{i}] has {len(row)} cells, but it needs {periods}, or {max(periods - i, 0)} from "
                "its shipment on."
            )
        for k, cell in enumerate(row):
            try:
                table[i, periods - len(row) + k] = (
                    math.nan if cell is None or (isinstance(cell, str) and not cell) else cell
                )
            except (TypeError, ValueError):
                raise _refuse_typed(f"{cell!r} is not a number of returns.", i, k) from None
        is_filled = ~np.isnan(table[i])
        starts.append(
            min(max(starts[-1] + 1, int(is_filled.argmax()) if is_filled.any() else periods), periods)
        )
        for k in np.flatnonzero(~is_filled[starts[-1] :])[:1] + starts[-1]:
            raise _refuse_typed(
                "this cell is empty, but it comes after the shipment. Give 0 for no returns.", i, int(k)
            )
    return rows_of(Chart(units, table, starts[1:], [periods] * len(rows)), exact, _refuse_typed)
