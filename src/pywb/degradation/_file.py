"""Readings of degradation from a file."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, Unpack

import numpy as np
from numpy.typing import NDArray

from pywb._columns import Floats, cause_label
from pywb._errors import DataError
from pywb._origins import noted
from pywb._reading import covariates, events
from pywb._reading.columns import Column
from pywb._reading.life_file import Source, tables_of
from pywb._reading.numbers import decimal_mark, numbers, signed_numbers
from pywb._reading.options import TableOptions, Which, checked
from pywb._reading.place import quoted
from pywb._reading.questions import Adviser, Choice, Options, Question
from pywb._reading.readings import MEANINGS, ReadingColumns, age_in_header
from pywb._reading.selection import NO_NUMBER, prepared
from pywb._reading.summary_rows import SPREADS, SUMMARIES, is_summary, summary_error
from pywb._reading.table import Table
from pywb._text import counted, listed_words, with_cautions
from pywb.degradation._paths import Paths

Locate = Callable[[DataError], DataError]
LAYOUTS = ("long", "wide")
NOT_TAKEN = NO_NUMBER | dict.fromkeys(("NaN", "nan", "n/a", "#N/A"), np.nan)
CENSORING = {
    **dict.fromkeys(("exact", "observed", "no", "false", "0", ""), 0),
    **dict.fromkeys(("right", "censored", "yes", "true", "1"), 1),
    "left": -1,
}


class PathOptions(TableOptions, total=False):
    unit: Which
    time: Which
    value: Which
    censored: Which
    layout: Literal["long", "wide"] | None


class Cells(NamedTuple):
    """A value for each cell that could hold a reading."""

    rows: NDArray[Any]
    unit: NDArray[Any] | None
    time: Floats
    value: Floats
    censored: NDArray[Any]


@noted("pywb.degradation.read")
def read(path: Source, **options: Unpack[PathOptions]) -> Paths:
    """Read measurements of degradation from any file that `pywb.read` takes. The result's `source` says how.

    A long table has a row for each reading, and no column of units if the test was destructive. A wide table
    has a column of ages and one for each unit, or a row for each unit and a column for each age. An empty
    cell is a reading that was not taken. One that is censored is written as ``"<5"`` or ``"90+"``.

    Parameters
    ----------
    path : str, path or open file
    unit, time, value, censored
        The column for that purpose, if the table does not show it: a name, or a place counted from 1.
    layout : {"long", "wide"}
    where, ignore, skip, decimal, sheet, separator, encoding
        As in `pywb.read`.

    Examples
    --------
    >>> import io, pywb
    >>> pywb.degradation.read(io.StringIO("Hours,A,B,C\\n0,9.0,9.1,8.9\\n500,8.2,,8.0\\n"))
    <Paths: 3 units, 5 readings>
    """
    return read_paths(path, checked(options, PathOptions, LAYOUTS))[0]


def read_paths(path: Source, options: Options) -> tuple[Paths, Locate]:
    """Return the readings, and a function that restates an error about one of them with its line."""
    table_for = tables_of(path, options)

    def read_with(given: Options) -> tuple[Paths, Locate]:
        return _paths(ReadingColumns(prepared(table_for(given), given), given), given)

    try:
        return read_with(options)
    except Question as question:
        raise Adviser(read_with, options).error(question) from None


def _labels(column: Column) -> NDArray[Any]:
    coded = column.coded()
    return coded.spread([cell if type(cell) is str else cause_label(cell) for cell in coded.cells], object)


def _censoring(table: Table, column: Column) -> NDArray[Any]:
    coded = column.coded()
    for k, cell in enumerate(coded.cells):
        if events.code(cell) not in CENSORING:
            cause = (
                f'{quoted(cell)} does not say how a reading is censored. Write "exact", "right" or "left".'
            )
            raise table.error(cause, column, coded.first_with(k))
    return coded.spread([CENSORING[events.code(cell)] for cell in coded.cells], np.int8)


def _cells(columns: ReadingColumns, mark: str) -> Cells:
    table, roles, measured = columns.table, columns.roles, columns.readings or [columns.roles["value"]]
    each = [signed_numbers(table, column, mark, NOT_TAKEN) for column in measured]
    rows = np.tile(np.arange(table.rows), len(measured))
    signs = np.concatenate(
        [np.zeros(table.rows, np.int8) if own.signs is None else own.signs for own in each]
    )
    if "censored" in roles:
        signs = np.where(signs == 0, _censoring(table, roles["censored"])[rows], signs)
    unit = (
        _labels(roles["unit"])[rows]
        if "unit" in roles
        else rows + 1
        if columns.form == "ages across"
        else None
    )
    if columns.form == "ages down":
        unit = np.repeat(np.array(covariates.names_of(measured), object), table.rows)
    if columns.form == "ages across":
        time = np.repeat([age[0] for age in map(age_in_header, measured) if age], table.rows)
    else:
        time = numbers(table, roles["time"], mark)[rows]
    return Cells(rows, unit, time, np.concatenate([own.values for own in each]), signs)


def _account(columns: ReadingColumns, kept: list[str], paths: Paths, empty: int) -> str:
    parts = [f"{quoted(column.name)} as {MEANINGS[role]}" for role, column in columns.roles.items()]
    if wide := columns.readings:
        each = "unit" if columns.form == "ages down" else "age"
        parts.append(f"{quoted(wide[0].name)} to {quoted(wide[-1].name)} as the readings for each {each}")
    further = f"; kept as covariates: {', '.join(map(quoted, kept))}" if kept else ""
    totals = f"There are {counted(len(paths), 'reading')} of {counted(len(paths.units), 'unit')}"
    totals += f", and {counted(empty, 'empty cell')}" if empty else ""
    totals += f". Of them, {np.count_nonzero(paths.censored):,} are censored" if paths.censored.any() else ""
    return " ".join([*columns.table.notes, f"Read {listed_words(parts)}{further}. {totals}."])


def _check_no_summary(columns: ReadingColumns) -> None:
    table, words = columns.table, SUMMARIES | SPREADS
    if added := [column for column in columns.readings if is_summary(column.name, words)]:
        ignored = [column.key for column in (*columns.ignored, *added)]
        cause = f"{quoted(added[0].name)} looks like a summary of the other columns, and not a unit."
        raise table.question(cause, [Choice({"ignore": ignored})])
    if unit := columns.roles.get("unit"):
        coded = unit.coded()
        for k in (k for k, cell in enumerate(coded.cells) if is_summary(cell, words)):
            raise summary_error(table, unit, coded.first_with(k))
    for column in table.columns:
        if is_summary(column.cell(table.rows - 1)):
            raise summary_error(table, column, table.rows - 1)


def _paths(columns: ReadingColumns, options: Options) -> tuple[Paths, Locate]:
    _check_no_summary(columns)
    table, roles = columns.table, columns.roles
    numeric = [*columns.readings, *(roles[role] for role in ("time", "value") if role in roles)]
    mark = options.get("decimal") or decimal_mark(table, numeric)
    every = _cells(columns, mark)
    taken = ~np.isnan(every.value)
    cells = Cells(*(None if column is None else column[taken] for column in every))  # type: ignore[arg-type]
    kept = [column for column in table.columns if column not in [*roles.values(), *columns.readings]]
    further = {
        name: covariates.covariate(table, column, "," if mark == "," else options.get("decimal"))[cells.rows]
        for name, column in zip(covariates.names_of(kept), kept, strict=True)
    }

    def locate(error: DataError) -> DataError:
        return table.error(error._cause, None, None if error._row is None else int(cells.rows[error._row]))

    try:
        paths = Paths(cells.unit, cells.time, cells.value, covariates=further, censored=cells.censored)
    except DataError as error:
        raise locate(error) from None
    doubts = [doubt.text for doubt in table.doubts]
    paths.source = with_cautions(_account(columns, list(further), paths, int((~taken).sum())), doubts)
    in_header = age_in_header(columns.readings[-1]) if columns.form == "ages across" else None
    paths._time_name = roles["time"].name if "time" in roles else (in_header and in_header[1]) or None
    paths._value_name = roles["value"].name if "value" in roles else None
    return paths, locate
