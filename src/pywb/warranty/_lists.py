"""Warranty records from a list of sales and a list of claims."""

import math
import os
from collections.abc import Callable, Iterable
from datetime import date
from typing import Any, Literal, TypedDict, Unpack

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats, cause_label
from pywb._data import LifeData
from pywb._errors import DataError
from pywb._origins import noted
from pywb._reading import dates
from pywb._reading.columns import NULLS, Column, Rows
from pywb._reading.frames import frame_table
from pywb._reading.life_file import tables_of
from pywb._reading.log_columns import without_currency
from pywb._reading.numbers import decimal_mark, numbers
from pywb._reading.options import Which, checked, spelled
from pywb._reading.periods import is_period, places_in_time
from pywb._reading.place import quoted
from pywb._reading.questions import Adviser, Options, Question
from pywb._reading.selection import rows_meeting
from pywb._reading.table import Table
from pywb._text import counted, with_cautions
from pywb.warranty._list_columns import ListColumns, find_columns, holds_months
from pywb.warranty._records import Records

# The sums over the days grow as the square of their number.
MOST_DAYS = 20_000
BLANKS = dict.fromkeys(("", "NA", "N/A", "-", "*"), -math.inf)


class ListOptions(TypedDict, total=False):
    serial: Which
    sale_date: Which
    quantity: Which
    failure_date: Which
    report_date: Which
    usage: Which
    cost: Which
    mode: Which
    bad_claims: Literal["error", "leave-out"] | None
    where: str | Iterable[str] | None
    dates: Literal["day-first", "month-first"] | None
    decimal: Literal[".", ","] | None
    separator: str | None
    encoding: str | None


def _days(side: ListColumns, role: str) -> tuple[Floats, Floats]:
    """Return the first and the last day that each cell can mean, counted from 1970.

    An empty cell gives NaN.
    """
    table, column = side.table, side.roles[role]
    if not holds_months(column):
        ((moments, _),) = dates.read_dates(table, [column], side.options)
        days = np.where(
            (moments == dates.NOT_A_TIME) | (moments >= dates.NEVER), np.nan, moments // dates.DAY
        )
        return days, days
    coded, months = column.coded(), []
    for code, cell in enumerate(coded.cells):
        month = places_in_time([cell], day_first=None)[0][0] if is_period(cell) else 0
        if (
            not 12 * 1900 < month < 12 * 2200
            or "q" in str(cell).casefold()
            or str(cell).removesuffix(".0")[4:] == ""
        ):
            raise table.error(
                f"{quoted(cell)} is not a date or a month. Write it like 2025-04.",
                column,
                coded.first_with(code),
            )
        months.append(month - 12 * 1970)
    first, after = (
        (np.array(months) + k).astype("datetime64[M]").astype("datetime64[D]").astype(float) for k in (0, 1)
    )
    return first[coded.codes], after[coded.codes] - 1


def _figures(side: ListColumns, role: str) -> Floats:
    """Return NaN for an empty cell, and for a column that is absent."""
    if role not in side.roles:
        return np.full(side.table.rows, 1.0 if role == "quantity" else np.nan)
    table, column = side.table, side.roles[role]
    column = without_currency(table, column) if role == "cost" else column
    values = numbers(
        table,
        column,
        side.options.get("decimal") or decimal_mark(table, [column]),
        None if role == "quantity" else BLANKS,
    )
    values = np.where(values == -math.inf, np.nan, values)
    is_wrong = (values < 0) | np.isinf(values) | ((values != np.floor(values)) & (role == "quantity"))
    for row in np.flatnonzero(is_wrong)[:1].tolist():
        kind = "a whole number" if role == "quantity" else "finite"
        raise table.error(f"it is {values[row]:g}, but it must be {kind} and not negative.", column, row)
    return values


def _serials(*columns: Column) -> list[NDArray[Any]]:
    """Return keys that can be compared: numbers if both columns have only those, and otherwise text."""
    values = [column.values() for column in columns if column.is_numeric]
    if len(values) == len(columns) and all(np.abs(own).max() < 2**53 for own in values):
        return values
    coded = [column.coded() for column in columns]
    places: dict[str, int] = {"": -1}
    keys = (
        [places.setdefault(cause_label(cell).casefold(), len(places)) for cell in own.cells] for own in coded
    )
    return [own.spread(key, np.intp) for own, key in zip(coded, keys, strict=True)]


class Lists:
    """Matches the claims to the sales when it is made. Days are counted from 1970."""

    def __init__(self, sales: Table, claims: Table, options: Options) -> None:
        self.sales, self.claims = ListColumns(sales, options, "sales"), ListColumns(claims, options, "claims")
        find_columns(self.sales, self.claims)
        self.options, self.today = options, dates.span_of(options["as_of"], "as_of")[0] // dates.DAY
        self.remarks: list[str] = []
        self.cautions: list[str] = []
        self.first, self.last = _days(self.sales, "sale_date")
        self.sold, self.count = _figures(self.sales, "quantity"), _figures(self.claims, "quantity")
        self.kept = np.ones(claims.rows, bool)
        self._choose_rows()
        self.sale = self._by_serial() if "serial" in self.claims.roles else self._by_date()
        self._date_claims()

    def _choose_rows(self) -> None:
        self.is_chosen = np.ones(self.sales.table.rows, bool)
        for condition in self.options.get("where", ()):
            sides = [(self.sales, self.is_chosen), (self.claims, self.kept)]
            having = [
                pair
                for pair in sides
                if any(c.name.casefold() in condition.casefold() for c in pair[0].table.columns)
            ]
            if "serial" not in self.claims.roles and len(having) == 1 and having[0][0] is self.sales:
                raise self.claims.table.error(
                    f"with no serial numbers, the claims too need the column in {quoted(condition)}."
                )
            for side, flags in having or sides:
                flags &= rows_meeting(side.table, condition, self.options)
            self.remarks.append(f"kept only the rows with {quoted(condition)}")
        for what, is_out in (
            ("with no date", np.isnan(self.first)),
            ("after the date of the data", self.first > self.today),
        ):
            if count := round(self.sold[is_out & self.is_chosen].sum()):
                (self.cautions if "no" in what else self.remarks).append(
                    f"left out {counted(count, 'sale')} {what}"
                )
        self.is_sold = self.is_chosen & (self.first <= self.today)
        if not self.sold[self.is_sold].sum():
            raise self.sales.table.error("no unit had been sold by the date of the data.")
        for row in np.flatnonzero(self.is_sold & (self.first < self.today - MOST_DAYS))[:1].tolist():
            cause = (
                f"this sale is over {MOST_DAYS:,} days before the date of the data. Correct one of the two."
            )
            raise self.sales.table.error(cause, self.sales.roles["sale_date"], row)

    def _refuse(self, is_bad: NDArray[np.bool_], role: str, cause: Callable[[int], str]) -> None:
        """A claim that cannot be right is an error, unless such claims are to be left out."""
        if not (rows := np.flatnonzero(is_bad & self.kept)).size:
            return
        error = self.claims.table.error(cause(int(rows[0])), self.claims.roles[role], int(rows[0]))
        if self.options.get("bad_claims") != "leave-out":
            others = f" So it is for {counted(len(rows) - 1, 'more claim')}." if len(rows) > 1 else ""
            raise DataError(
                f"{error}{others} Correct the lists, or give {spelled({'bad_claims': 'leave-out'})}."
            )
        self.cautions.append(
            f"left out {counted(len(rows), 'claim')}, as asked. The first is at {str(error).rstrip('.')}"
        )
        self.kept[rows] = False

    def _label(self, role: str, row: int) -> str:
        return quoted(cause_label(self.claims.roles[role].cell(row)).removesuffix(" 00:00:00"))

    def _by_serial(self) -> Rows:
        """Return the row of each claim's sale."""
        column = self.sales.roles["serial"]
        sold, claimed = _serials(column, self.claims.roles["serial"])
        order = np.argsort(sold, kind="stable")
        ranked = sold[order]
        for k in np.flatnonzero((ranked[1:] == ranked[:-1]) & (ranked[1:] != -1))[:1].tolist():
            cause = (
                f"{quoted(cause_label(column.cell(order[k + 1])))} is sold twice. Keep the row from which "
                "its warranty runs."
            )
            raise self.sales.table.error(cause, column, int(order[k + 1]))
        rows: Rows = order[np.minimum(np.searchsorted(ranked, claimed), len(order) - 1)]
        is_unsold = (sold[rows] != claimed) | (claimed == -1) | np.isnan(self.first[rows])
        self._refuse(
            is_unsold, "serial", lambda row: f"{self._label('serial', row)} has a claim, but no dated sale."
        )
        self.kept &= self.is_chosen[rows]
        self.began = self.first[rows], self.last[rows]
        return rows

    def _by_date(self) -> Rows:
        """The sales of one day or month are put on one row.

        Sales that are all dated the 1st are those of months.
        """
        self.began = _days(self.claims, "sale_date")
        days = self.first[self.is_sold].astype("datetime64[D]")
        is_monthly = (
            "quantity" in self.sales.roles
            and len(np.unique(days)) > 1
            and (days == days.astype("datetime64[M]")).all()
        )
        if is_monthly or (self.began[0] < self.began[1]).any():
            self.first, self.last = _months_of(self.first)
            if (self.began[0] == _months_of(self.began[0])[0])[self.kept].all():
                self.began = _months_of(self.began[0])
        self.first, own, places = np.unique(self.first[self.is_sold], return_index=True, return_inverse=True)
        self.last, self.sold = (
            self.last[self.is_sold][own],
            np.bincount(places, self.sold[self.is_sold]).astype(float),
        )
        self.is_sold = np.ones(len(own), bool)
        self.kept &= ~(self.began[0] > self.today)
        rows: Rows = np.maximum(np.searchsorted(self.first, self.began[0], "right") - 1, 0)
        is_unsold = ~((self.first[rows] <= self.began[0]) & (self.began[0] <= self.last[rows]))
        self._refuse(
            is_unsold,
            "sale_date",
            lambda row: f"the sales have no units for {self._label('sale_date', row)}.",
        )
        return rows

    def _date_claims(self) -> None:
        roles = self.claims.roles
        if holds_months(roles["failure_date"]):
            raise self.claims.table.error(
                "these are months. Put the sales and the returns in a Nevada chart.", roles["failure_date"]
            )
        self.failed = _days(self.claims, "failure_date")[0]
        self.reported = (
            _days(self.claims, "report_date")[0] if "report_date" in roles else np.nan * self.failed
        )
        self._refuse(np.isnan(self.failed), "failure_date", lambda _: "the cell is empty.")

        def too_early(row: int) -> str:
            unit = self._label("serial", row) if "serial" in roles else "this unit"
            return (
                f"{unit} failed on {_text(self.failed[row])}, before its sale on {_text(self.began[0][row])}."
            )

        self._refuse(self.failed < self.began[0], "failure_date", too_early)
        self._refuse(
            self.reported < self.failed,
            "report_date",
            lambda row: f"the report comes before the failure, on {_text(self.failed[row])}.",
        )
        if later := np.count_nonzero(
            is_later := self.kept & (np.fmax(self.failed, self.reported) > self.today)
        ):
            self.remarks.append(
                f"left out {counted(int(later), 'claim')} that came after the date of the data"
            )
            self.kept &= ~is_later
        if "serial" in roles:
            self._keep_first_claims()

    def _keep_first_claims(self) -> None:
        rows = np.flatnonzero(self.kept)
        rows = rows[np.lexsort((self.reported[rows], self.failed[rows], self.sale[rows]))]
        repeated = rows[1:][np.diff(self.sale[rows]) == 0]
        self.kept[repeated] = False
        if repeated.size:
            self.cautions.append(
                f"left out {counted(len(repeated), 'further claim')} of units that already had one, such as "
                f"{self._label('serial', int(repeated[0]))}. The life and the forecast are of first claims "
                f"only, so these add {len(repeated) / self.kept.sum():.1%} to the claims so far"
            )

    def _unclaimed(self) -> tuple[Floats, Floats]:
        """Return the ages now of the units with no claim, and their numbers.

        A month's are spread over its days.
        """
        left = self.sold - np.bincount(self.sale[self.kept], self.count[self.kept], len(self.sold))
        for row in np.flatnonzero(left < 0)[:1].tolist():
            raise self.claims.table.error(
                f"the units sold from {_text(self.first[row])} have {self.sold[row] - left[row]:,.0f} "
                f"claims, but there were only {self.sold[row]:,.0f}."
            )
        first, left = self.first[self.is_sold], left[self.is_sold]
        days = np.minimum(self.last[self.is_sold], self.today) - first + 1
        units = np.zeros(int(self.today - first.min()) + 1)
        for day in range(int(days.max())):
            share = np.where(day < days, np.round(left * (day + 1) / days) - np.round(left * day / days), 0)
            units += np.bincount(np.maximum(self.today - first - day, 0).astype(np.intp), share, len(units))
        return np.flatnonzero(units).astype(float), units[units > 0]

    def records(self) -> Records:
        kept, (ages, units) = self.kept, self._unclaimed()
        failed, first = self.failed[kept], self.began[0][kept]
        last = np.minimum(self.began[1][kept], failed)
        # A failure on the day of the sale came within that day.
        lower, upper = failed - last, np.maximum(failed - first, 1)
        now = np.maximum(self.today - np.floor((first + last) / 2), upper * (first == last))
        modes = None
        if "mode" in self.claims.roles:
            coded = self.claims.roles["mode"].coded()
            labels = ["" if label in NULLS else label for label in map(cause_label, coded.cells)]
            modes = [*coded.spread(labels, object)[kept].tolist(), *[""] * len(ages)]
        data = LifeData.from_intervals(
            np.r_[lower, ages], np.r_[upper, np.inf + ages], count=np.r_[self.count[kept], units], mode=modes
        )
        data._time_name = "days"
        of_claims = {
            "delay": self.reported - self.failed,
            "usage": _figures(self.claims, "usage"),
            "cost": _figures(self.claims, "cost") / np.maximum(self.count, 1),
        }
        details = {name: np.r_[own[kept], np.nan * ages] for name, own in of_claims.items()}
        usage = self.claims.roles.get("usage")
        return Records._of(
            data, details | {"now": np.r_[now, ages]}, _text(self.today), usage.name if usage else None
        )


def _text(day: float) -> str:
    return str(np.datetime64(int(day), "D"))


def _months_of(days: Floats) -> tuple[Floats, Floats]:
    months = np.nan_to_num(days).astype("datetime64[D]").astype("datetime64[M]")
    first, after = (
        (months + np.timedelta64(k, "M")).astype("datetime64[D]").astype(float) + 0 * days for k in (0, 1)
    )
    return first, after - 1


def _table_for(source: Any, options: Options) -> Callable[[Options], Table]:
    if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        return tables_of(source, dict(options))
    table = frame_table(source, 0)
    return lambda _: table


@noted("pywb.warranty.read")
def read(
    sales: Any, claims: Any, *, as_of: str | date | np.datetime64, **options: Unpack[ListOptions]
) -> Records:
    """Read a list of sales and a list of claims. The ages are in days, and the result's `source` says how.

    They are matched by serial number, or else by the day or the month of sale. Only a unit's first claim is
    its life, and a caution counts any others.

    Parameters
    ----------
    sales, claims : path, open file or data frame
    as_of : date or str
        The date of the data. Later sales and claims are not seen.
    serial, sale_date, quantity, failure_date, report_date, usage, cost, mode
        The column for that purpose, if its name does not show it.
    bad_claims : {"error", "leave-out"}
        What to do with a claim that has no sale, or comes before it. Those left out get a caution.
    where, dates, decimal, separator, encoding
        As in `pywb.read`. A condition applies to each list that has its column.

    Examples
    --------
    >>> import pywb
    >>> sales = {"Serial": ["A1", "A2", "A3"], "Sale date": ["2025-01-10", "2025-02-01", "2025-02-20"]}
    >>> claims = {"Serial": ["A2"], "Failure date": ["2025-05-02"]}
    >>> pywb.warranty.read(sales, claims, as_of="2025-12-31")
    <Records: 3 units, 1 claim>
    """
    given = checked(options, ListOptions)
    given["as_of"] = np.datetime_as_string(as_of) if isinstance(as_of, np.datetime64) else as_of
    if given.get("bad_claims", "error") not in ("error", "leave-out"):
        raise ValueError(f'bad_claims is {given["bad_claims"]!r}, but it must be "error" or "leave-out".')
    tables = [_table_for(source, given) for source in (sales, claims)]

    def lists_with(own: Options) -> Lists:
        sold, claimed = (dates.with_numbered_dates(table_for(own), own) for table_for in tables)
        return Lists(sold, claimed, own)

    adviser = Adviser(lambda other: lists_with(other).records(), given)
    try:
        records = (lists := lists_with(given)).records()
    except Question as question:
        raise adviser.error(question) from None
    data, remarks = records.data, "".join(f"; {remark}" for remark in lists.remarks)
    account = (
        f"{lists.sales.account()} {lists.claims.account()} The ages are in days, up to "
        f"{records._as_of}{remarks}. Of {counted(data.n, 'unit')}, {data.n_failures:,} had a claim."
    )
    doubts = map(adviser.note, [*lists.sales.doubts, *lists.claims.doubts])
    data._source = with_cautions(account, [*(f"the reading {text}." for text in lists.cautions), *doubts])
    return records
