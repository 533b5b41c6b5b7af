"""A log of repairs from a file."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any, Literal, Unpack

import numpy as np

from pywb._columns import cause_label
from pywb._errors import DataError
from pywb._origins import noted
from pywb._reading import covariates
from pywb._reading.life_file import Source, tables_of
from pywb._reading.log_rows import LogRows
from pywb._reading.options import TableOptions, Which, checked
from pywb._reading.questions import Adviser, Choice, Options, Question
from pywb._reading.selection import prepared
from pywb._reading.table import Table
from pywb._text import counted, with_cautions
from pywb.repairable._histories import Histories


class LogOptions(TableOptions, total=False):
    system: Which
    time: Which
    event: Which
    count: Which
    cost: Which
    start: Which | date
    ended: Any
    repair: str | Iterable[str] | None
    gaps: bool | None
    as_of: str | date | None
    dates: Literal["day-first", "month-first"] | None


@noted("pywb.repairable.read")
def read(path: Source, **options: Unpack[LogOptions]) -> Histories:
    """Read a log of repairs from any file that `pywb.read` takes. The result's `source` says how.

    The log has a row for each repair, and one for the age at which each system was last seen. A row whose
    event is "start" opens a window of observation, and there may be several. With dates, ages are in days.

    Parameters
    ----------
    path : str, path or open file
    system, time, event, count, cost, start
        The column for that purpose, if its name does not show it: a name, or a place counted from 1. With
        dates, `start` is when each system entered service, and can be one date for them all.
    ended
        The value in the event column that ends a system's watch, if it is not 0, "end" or "censored".
    repair : str or list of str
        The events that are repairs. By default all are, except routine ones such as inspections.
    gaps : bool
        Whether each time is that since the system's row before.
    as_of : date or str
        The date of the data. Every open watch ends then, and later rows are left out.
    where, dates, ignore, skip, decimal, sheet, separator, encoding
        As in `pywb.read`.

    Examples
    --------
    >>> import io, pywb
    >>> pywb.repairable.read(io.StringIO("Engine,Days,Event\\nA,98,Repair\\nA,667,End\\nB,759,End\\n"))
    <Histories: 2 systems, 1 repair>
    """
    given = checked(options, LogOptions)
    return read_log(tables_of(path, given), given)[0]


def read_log(
    table_for: Callable[[Options], Table], options: Options
) -> tuple[Histories, Callable[[DataError], DataError]]:
    """The log, and a function that restates an error about one of its rows with the line."""

    def rows_with(given: Options) -> LogRows:
        return LogRows(prepared(table_for(given), given), given)

    adviser = Adviser(lambda other: _histories(rows_with(other)), options)
    try:
        found = _histories(rows := rows_with(options))
    except Question as question:
        raise adviser.error(question) from None
    totals = f"{counted(len(found.systems), 'system')} had {counted(found.n_repairs, 'repair')}."
    account = rows.account(list(found.covariates))
    found._source = with_cautions(f"{account} {totals}", list(map(adviser.note, rows.doubts)))
    found._time_name = rows.time_name
    return found, rows.locate


def _histories(rows: LogRows) -> Histories:
    table, mark = rows.table, "," if rows.mark == "," else rows.options.get("decimal")
    kept = [column for column in table.columns if column not in rows.roles.values()]
    further = {
        name: covariates.covariate(table, column, mark)[rows.origins]
        for name, column in zip(covariates.names_of(kept), kept, strict=True)
    }
    labels = np.array([cell if type(cell) is str else cause_label(cell) for cell in rows.systems.cells])[
        rows.codes
    ]
    try:
        return Histories(labels, **rows.columns, covariates=further)
    except DataError as error:
        if rows.is_dated or rows.is_summed or "comes after" not in str(error):
            raise rows.locate(error) from None
        choice = Choice({"gaps": True}, "if each time is that since the row before")
        raise Question(str(rows.locate(error)), [choice], " ") from None
