"""A Nevada chart from a table, as a warranty department keeps it."""

import itertools
import sys
from datetime import date
from typing import Any

import numpy as np

from pywb._columns import Floats
from pywb._errors import DataError
from pywb._nevada import Chart, rows_of
from pywb._reading.columns import Column
from pywb._reading.dates import DAY, span_of
from pywb._reading.names import heading
from pywb._reading.numbers import decimal_mark, numbers
from pywb._reading.periods import is_like, is_period, is_total, places_in_time
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Doubt, Options
from pywb._reading.table import Table, listed
from pywb._service import Service
from pywb._text import counted

SHIPPED = (
    "shipped",
    "ship",
    "shipments",
    "sold",
    "sales",
    "quantity",
    "qty",
    "units",
    "produced",
    "installed",
    "built",
    "volume",
    "delivered",
)
# The title of a chart that was made from a long table. Each row has a cell for every age that it has reached.
BY_AGE = "\0by age"
EMPTY = -sys.float_info.max
MOST_PERIODS = 2000
# So many rises with no fall are seldom chance.
LEAST_RISES = 5


def _label(cell: Any) -> str:
    return f"{cell:%Y-%m-%d}" if isinstance(cell, date) else str(cell).removesuffix(".0")


class ChartReader:
    """`arguments` are those of `LifeData.from_intervals`, and `account` says how the table was read."""

    periods: list[Column]
    next_starts: list[int] | None = None  # The day after each period, if the labels have years.

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options, self.remarks = table, options, list(table.notes)
        self.doubts = list(table.doubts)
        self._find_columns()
        self.rows = table.rows - bool(self.labels and is_total(self.labels.cell(table.rows - 1)))
        if not self.rows or not self.periods or max(self.rows, len(self.periods)) > MOST_PERIODS:
            raise table.error(
                f"a Nevada chart needs from 1 to {MOST_PERIODS:,} shipments, and as many periods of returns."
            )
        is_dated = self._is_dated()
        mark = options.get("decimal") or decimal_mark(table, [self.shipped, *self.periods])
        blanks = dict.fromkeys(("", "-", "*", "x", "X", ".", "NA", "N/A", "n/a", "#N/A"), EMPTY)
        columns = [
            numbers(table, column, mark, blanks)[: self.rows] for column in (self.shipped, *self.periods)
        ]
        shipped, returns = columns[0], np.where(np.array(columns[1:]) == EMPTY, np.nan, columns[1:]).T
        for row in np.flatnonzero(shipped == EMPTY)[:1]:
            raise table.error("the cell is empty. Give the number of units shipped.", self.shipped, int(row))
        self.unit = "periods"
        # To take them as periods with no returns would make the units look better than they are.
        if unreported := self.periods[max(np.flatnonzero(~np.isnan(returns).all(0)), default=0) + 1 :]:
            self.remarks.append(f"took {listed(unreported)} as still to come, having no entries")
            self.periods, returns = self.periods[: -len(unreported)], returns[:, : -len(unreported)]
        first, last = self._by_dates(returns) if is_dated else self._by_shape(returns)
        if "as_of" in options:
            last = self._until(options["as_of"], is_dated, last)
            first = np.minimum(first, last).tolist()
            returns[:, last[0] :] = np.nan
        places = np.arange(returns.shape[1])
        is_outside = (places < np.array(first)[:, None]) | (places >= np.array(last)[:, None])
        returns = self._by_period(np.where(is_outside & (returns == 0), np.nan, returns))
        self._doubt_last_zeros(returns)
        if gaps := sum(int(np.isnan(row[a:b]).sum()) for row, a, b in zip(returns, first, last, strict=True)):
            self.remarks.append(f"took {counted(gaps, 'empty cell')} after a shipment as no returns")
        if self.rows < table.rows:
            self.remarks.append("skipped the row of totals")
        self.arguments, cells = rows_of(Chart(shipped, returns, first, last), False, self._refuse)
        names = map(_label, self.labels.cells(np.arange(self.rows))) if self.labels else ()
        shipments = zip(np.subtract(last, first).tolist(), names, strict=False)
        self.service = Service(cells=cells, shipments=tuple(shipments))
        self.account = (
            f"Read a Nevada chart of {counted(self.rows, 'shipment')}, with {quoted(self.shipped.name)} as "
            f"the units shipped and the returns from {quoted(self.periods[0].name)} to "
            f"{quoted(self.periods[-1].name)}; the ages are in {self.unit}, and a return in a shipment's "
            "k-th period failed between the ages k - 1 and k"
            + "".join(f"; {remark}" for remark in self.remarks)
            + "."
        )

    def _until(self, as_of: Any, is_dated: bool, last: list[int]) -> list[int]:
        """Leave out the periods that had not ended by the date of the data."""
        if not is_dated or self.next_starts is None:
            return last
        after = span_of(as_of, "as_of")[1] // DAY + date(1970, 1, 1).toordinal()
        ended = sum(start <= after for start in self.next_starts)
        if ended < len(self.periods):
            self.remarks.append(
                f"left out {counted(len(self.periods) - ended, 'period')} that had not ended by the date of "
                "the data"
            )
        return [ended] * self.rows

    def _by_period(self, returns: Floats) -> Floats:
        """Return the returns in each period, if the chart has running totals."""
        before = np.fmax.accumulate(np.column_stack([np.zeros(len(returns)), returns[:, :-1]]), axis=1)
        steps = returns - before
        never_falls = not (steps < 0).any()
        is_stated = any(
            heading(text).names_a_running_total for text in (self.table.title, self.periods[0].name)
        )
        if self.options.get("cumulative", is_stated and never_falls):
            for row, period in np.argwhere(steps < 0)[:1].tolist():
                raise self._refuse("a running total cannot fall.", row, period)
            self.remarks.append("the returns are running totals")
            return steps
        if (
            "cumulative" not in self.options
            and never_falls
            and ((steps > 0) & (before > 0)).sum() >= LEAST_RISES
        ):
            text = "the cells are read as the returns in each period, but no shipment's ever fall."
            self.doubts.append(Doubt(text, (Choice({"cumulative": True}, "if they are running totals"),)))
        return returns

    def _doubt_last_zeros(self, returns: Floats) -> None:
        totals = np.nansum(returns, axis=0)
        last = int(max(np.flatnonzero(totals), default=len(totals)))
        if last + 1 < len(totals) and totals[last] >= 2 * LEAST_RISES and (returns[:, last + 1 :] == 0).any():
            self.doubts.append(
                Doubt(
                    f"there are no returns from {quoted(self.periods[last + 1].name)} on, after "
                    f"{totals[last]:,.0f} in "
                    "the period before. If those periods are still to come, empty their cells."
                )
            )

    def _refuse(self, cause: str, row: int, period: int | None) -> DataError:
        return self.table.error(cause, self.shipped if period is None else self.periods[period], row)

    def _find_columns(self) -> None:
        table = self.table
        ignored = table.find_all(self.options.get("ignore", ()), "ignore")
        totals = [column for column in table.columns if is_total(column.name)]
        columns = [column for column in table.columns if column not in ignored + totals]
        if totals:
            self.remarks.append(f"skipped the column {listed(totals)}")
        dated = [column for column in columns if is_period(column.name)]
        before = columns[: columns.index(dated[0])] if dated else columns
        example = dated[0].name if dated else ""
        self.labels = next((c for c in before if c.mostly(lambda cell: is_like(cell, example))), None)
        numeric = [column for column in before if column.is_numeric and column is not self.labels]
        named = (
            [table.find(self.options["count"], "count")]
            if "count" in self.options
            else [c for c in numeric if c.heading.has(*SHIPPED)]
        )
        candidates = (named[:1] if not dated else named) or numeric
        if len(candidates) != 1:
            choices = [Choice({"count": column.key}) for column in candidates[:3]]
            raise table.question(
                "it is not clear which column has the units shipped.", choices, otherwise='Name it "Shipped".'
            )
        self.shipped = candidates[0]
        self.periods = (
            columns[columns.index(dated[0]) :] if dated else columns[columns.index(self.shipped) + 1 :]
        )
        self.labels = self.labels or next(
            (column for column in before if column.place < self.shipped.place), None
        )
        if unused := [
            column for column in columns if column not in (self.labels, self.shipped, *self.periods)
        ]:
            self.remarks.append(f"did not use {listed(unused)}")

    def _is_dated(self) -> bool:
        if not is_period(self.periods[0].name):
            return False
        for column in (column for column in self.periods if not is_period(column.name)):
            raise self.table.question(
                "this is not the label of a period.", [Choice({"ignore": column.key})], column
            )
        return bool(self.labels and self.labels.mostly(is_period))

    def _by_dates(self, returns: Floats) -> tuple[list[int], list[int]]:
        assert self.labels
        table, labels = self.table, self.labels.cells(np.arange(self.rows))
        for row in (row for row, label in enumerate(labels) if not is_period(label)):
            raise table.error(
                f"{quoted(labels[row])} is not the label of a period, such as 2025-07.", self.labels, row
            )
        order = self.options["dates"] == "day-first" if "dates" in self.options else None
        try:
            shipments, periods = places_in_time(
                labels, [column.name for column in self.periods], day_first=order
            )
        except ValueError as error:
            raise table.error(str(error)) from None
        steps = [b - a for a, b in itertools.pairwise(periods)] or [max(periods[0] - min(shipments), 1)]
        step = max(min(steps), 1)
        for k in (k for k, own in enumerate(steps) if own != step):
            raise table.error(
                "this period does not follow on from the one before. The chart needs a column for each "
                "period, in order.",
                self.periods[k + 1],
            )
        self.unit = (
            {1: "months", 3: "quarters", 12: "years"}.get(step, f"periods of {step} months")
            if periods[0] < 10**5
            else ("weeks" if step == 7 else f"periods of {step} days")
        )
        for row in (row for row, shipment in enumerate(shipments) if (shipment - periods[0]) % step):
            raise table.error(
                f"this shipment does not fall on one of the chart's {self.unit}.", self.labels, row
            )
        if periods[0] >= 10**5:
            self.next_starts = [period + step for period in periods]
        elif periods[0] > 12_000:
            self.next_starts = [date((p + step) // 12, (p + step) % 12 + 1, 1).toordinal() for p in periods]
        own = [(shipment - periods[0]) // step for shipment in shipments]
        if min(own) < -1:
            raise table.error(
                "the returns begin long after this shipment, so its early ones are unknown. Add their "
                "columns, or delete the row.",
                self.labels,
                own.index(min(own)),
            )
        # Returns count from the period of the shipment if that has cells, and otherwise from the next.
        # Where zeros stand for the time before a shipment, a zero in its own period says nothing.
        is_padded = any((returns[row, : max(k, 0)] == 0).any() for row, k in enumerate(own))
        cells = np.array([returns[row, k] for row, k in enumerate(own) if 0 <= k < len(periods)])
        has_own = min(own) >= 0 and bool((cells >= 0).any())
        if has_own and is_padded and not (cells > 0).any():
            self.doubts.append(
                Doubt(
                    "no shipment has a return in its own period, which is counted as its first in service. "
                    "If "
                    "service began in the next, empty those cells."
                )
            )
        self.remarks.append(
            "a shipment's first period is "
            f"{'the one in which it was shipped' if has_own else 'the one after it was shipped'}"
        )
        return [min(k + (not has_own), len(periods)) for k in own], [len(periods)] * self.rows

    def _by_shape(self, returns: Floats) -> tuple[list[int], list[int]]:
        """With no dates, the corner that is empty or all zeros shows if the columns are times or ages."""
        count, is_filled = returns.shape[1], ~np.isnan(returns)
        if self.table.title == BY_AGE:
            return [0] * self.rows, is_filled.sum(1).tolist()
        rows, places = np.arange(self.rows)[:, None], np.arange(count)
        by_time = [min(i, count) for i in range(self.rows)], [count] * self.rows
        for is_used in (is_filled, returns > 0):
            if not (is_used & (places < rows)).any():
                self.remarks.append("each shipment follows the one above it by one period")
                return by_time
            if not (is_used & (places >= count - rows)).any():
                self.remarks.append(
                    "the columns are ages, and each shipment is one period younger than the one above it"
                )
                if is_used is not is_filled:
                    self.remarks.append("took the zeros in the last corner as periods still to come")
                return [0] * self.rows, [max(count - i, 0) for i in range(self.rows)]
        return by_time  # A return before its shipment will be refused.
