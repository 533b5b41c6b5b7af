"""From a table to `LifeData`, with an account of how each column was used."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pywb._columns import cause_label, read_only
from pywb._data import LifeData
from pywb._errors import DataError
from pywb._reading import covariates, events
from pywb._reading.ages import find_ages
from pywb._reading.columns import NULLS, Rows
from pywb._reading.event_column import check_nothing_hidden, find_events
from pywb._reading.extras import doubt_the_rest, find_extras
from pywb._reading.layout import Layout
from pywb._reading.nevada import ChartReader
from pywb._reading.nevada_forms import as_chart
from pywb._reading.place import quoted
from pywb._reading.questions import Adviser, Doubt, Options, Question
from pywb._reading.readings import pointer_to_degradation
from pywb._reading.removals import removed_rows
from pywb._reading.repairs import doubt_repeated_units
from pywb._reading.rows import RowReader
from pywb._reading.selection import prepared
from pywb._reading.signs import doubt_by_cells
from pywb._reading.summary_rows import is_summary, summary_error
from pywb._reading.table import Table
from pywb._service import NO_SERVICE, Service
from pywb._text import account_of, counted, with_cautions

MOST_DOUBTS, MOST_COVARIATES_NAMED = 5, 30
# A greater share of the failures is more than goodwill pays for.
MOST_LATER = 0.1


@dataclass(frozen=True)
class Reading:
    data: LifeData
    # Restates an error about a row of the data, such as a model's, with its place in the source.
    locate: Callable[[DataError], DataError]
    names: dict[int, str] = field(default_factory=dict)  # Those of the covariates, by their places.


@dataclass
class Draft:
    """All that the data will hold. It does not refer to the table's cells, so those can be freed first."""

    arguments: dict[str, Any]
    place: Table  # With no columns.
    origins: Rows | None
    mode: tuple[str, ...] | None = None
    covariates: dict[str, NDArray[Any]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    categories: list[str] = field(default_factory=list)
    names: dict[int, str] = field(default_factory=dict)  # Those of the covariates, by their places.
    time_name: str | None = None
    account: str = ""
    notes: list[str] = field(default_factory=list)
    service: Service = NO_SERVICE
    removed: tuple[NDArray[np.bool_], str] | None = None  # The rows, and the column that marks them.
    warranty: float | None = None
    roles: dict[str, int] = field(default_factory=dict)  # The place of the column that plays each part.
    pointer: str = ""  # To another command, if the table seems to be for that.
    has_lines: bool = True  # Whether each row of the data comes from one line of the table.

    def reading(self) -> Reading:
        place, origins, has_lines, pointer = self.place, self.origins, self.has_lines, self.pointer

        def locate(error: DataError) -> DataError:
            row = error._row if origins is None or error._row is None else int(origins[error._row])
            return place.error(f"{error._cause} {pointer}".rstrip(), None, row if has_lines else None)

        try:
            make = LifeData if "time" in self.arguments else LifeData.from_intervals
            data = make(**self.arguments)
        except DataError as error:
            raise locate(error) from None
        data._mode, data._covariates = self.mode, self.covariates
        data._time_name, data._units, data._categories = (
            self.time_name,
            self.units,
            frozenset(self.categories),
        )
        data._service = self.service
        totals = f"Of {counted(data.n, 'unit')}, {data.n_failures:,} failed."
        if self.removed and (self.removed[0] & (data.upper == np.inf)).any():
            data._mark_in_service(~self.removed[0])
            totals += (
                f" By {self.removed[1]}, {data._n_removed():,} more were removed, and are not in service."
            )
        data._source = with_cautions(f"{self.account} {totals}", self.notes)
        return Reading(
            data if self.warranty is None else under_warranty(data, self.warranty), locate, self.names
        )


def under_warranty(data: LifeData, warranty: float) -> LifeData:
    """Return the data as far as the warranty watched them, with that in their account."""
    covered, (account, cautions) = data._under_warranty(warranty), account_of(data)
    account += f" A unit leaves observation when its warranty ends, at the age {warranty:g}."
    if later := data.n_failures - covered.n_failures:
        text = (
            f"{counted(later, 'failure')} came after the warranty, and each counts as a unit that outlasted "
            "it."
        )
        if later > MOST_LATER * data.n_failures:
            cautions.append(f"{text} Check that the warranty is in the data's unit of time.")
        else:
            account += f" {text}"
    covered._source = with_cautions(account, cautions)
    return covered


def draft(table_for: Callable[[Options], Table], options: Options) -> Draft:
    """`table_for` is called again with other options, to try the advice in an error or a note."""

    def read_with(other: Options) -> None:
        table = prepared(table_for(other), other)
        chart = as_chart(table, other)
        (
            _chart_draft(ChartReader(chart, other)) if chart else _bare_draft(_read_rows(table, other))
        ).reading()

    adviser = Adviser(read_with, options)
    try:
        table = prepared(table_for(options), options)
        if chart := as_chart(table, options):
            result = _chart_draft(reader := ChartReader(chart, options))
            result.notes, result.warranty = list(map(adviser.note, reader.doubts)), options.get("warranty")
            return result
        rows = _read_rows(table, options)
    except Question as question:
        raise adviser.error(question) from None
    layout, result = rows.layout, _bare_draft(rows)
    result.warranty = options.get("warranty")
    if removed := removed_rows(rows):
        result.removed = rows.picked(removed[0]), quoted(removed[1].name)
    if rows.origins is None and "of_one_system" not in options:
        running = (
            np.zeros(layout.table.rows, bool) if rows.fates is None else rows.fates == events.Fate.RUNNING
        )
        if "time" in layout.roles and rows.fates is None:
            result.pointer = pointer_to_degradation(layout.table, layout.roles["time"], layout.open())
        if result.pointer:
            layout.doubts.insert(0, Doubt(result.pointer))
        else:
            doubt_repeated_units(
                layout, np.isinf(rows.arguments["upper"]) if "upper" in rows.arguments else running
            )
    doubt_the_rest(layout)
    doubt_by_cells(rows)
    result.notes = [adviser.note(doubt) for doubt in layout.doubts[:MOST_DOUBTS]]
    if len(layout.doubts) > MOST_DOUBTS:
        result.notes.append(f"{counted(len(layout.doubts) - MOST_DOUBTS, 'more column')} may matter too.")
    _add_labels(result, rows)
    result.roles = {role: column.place for role, column in layout.roles.items()}
    result.time_name, result.account = (
        "total time" if rows.is_summed else _time_name(layout),
        _account(rows, list(result.covariates)),
    )
    return result


def _chart_draft(chart: ChartReader) -> Draft:
    table = chart.table
    place = Table(table.path, [], table.rows, table.lines, unit=table.unit)
    return Draft(
        chart.arguments,
        place,
        None,
        time_name=chart.unit,
        account=chart.account,
        service=chart.service,
        has_lines=False,
    )


def _read_rows(table: Table, options: Options) -> RowReader:
    layout = Layout(table, options)
    find_ages(layout)
    find_events(layout)
    find_extras(layout)
    has_lists = layout.roles.keys() & {"failures", "suspensions"}
    causes = events.from_causes(layout.roles["mode"]) if "mode" in layout.roles and not has_lists else None
    check_nothing_hidden(layout, causes is not None)
    _check_no_summary(layout)
    return RowReader(layout, causes)


def _bare_draft(rows: RowReader) -> Draft:
    table = rows.table
    return Draft(
        rows.arguments, Table(table.path, [], table.rows, table.lines, unit=table.unit), rows.origins
    )


def _check_no_summary(layout: Layout) -> None:
    last = layout.table.rows - 1
    for column in layout.open():
        if is_summary(column.cell(last)):
            raise summary_error(layout.table, column, last)


def _add_labels(result: Draft, rows: RowReader) -> None:
    layout = rows.layout
    if "mode" in layout.roles:
        coded = layout.roles["mode"].coded()
        labels = [cell if type(cell) is str else cause_label(cell) for cell in coded.cells]
        labels = ["" if label in NULLS else label for label in labels]
        if not layout.roles.keys() & {"event", "censored"} and rows.fates is not None:
            labels = ["" if events.is_running_word(label) else label for label in labels]
        causes = coded.spread(labels, object)
        if rows.not_yet_failed is not None:
            causes[rows.not_yet_failed] = ""
        result.mode = tuple(rows.picked(causes).tolist())
    if "without_covariates" in layout.options:
        return
    columns = [column for column in layout.unclaimed() if not column.is_index or column in layout.ignored]
    mark = layout.options.get("decimal") or ("," if rows.mark == "," else None)
    for name, column in zip(covariates.names_of(columns), columns, strict=True):
        result.covariates[name] = read_only(rows.picked(covariates.covariate(layout.table, column, mark)))
        result.names[column.place] = name
        result.categories += [name] if column.is_category else []
        if column.unit:
            result.units[name] = column.unit


def _time_name(layout: Layout) -> str | None:
    """The header of the time, or what the headers of two bounds have in common."""
    roles = layout.roles
    if "start" in roles and not roles["start"].is_numeric:
        return "days"
    column = roles.get("time") or roles.get("upper")
    if column is None or not column.is_named:
        return None
    name = column.name
    if "time" not in roles:
        sides = r"(?<![^\W_])(upper|high|hi|right|to|max|ub|u|r|bound|limit|interval|end|stop)(?![^\W_])"
        name = " ".join(re.sub(sides, " ", name, flags=re.IGNORECASE).strip(" _.-").split())
    return (f"{name} ({column.unit})" if name and column.unit else name) or None


def _account(rows: RowReader, kept: list[str]) -> str:
    table = rows.table
    used = sorted(rows.roles.items(), key=lambda item: item[1].place)
    kind = "" if table.named else "column "
    parts = ", ".join(f"{kind}{quoted(column.name)} as {rows.meanings[role]}" for role, column in used)
    remarks = [parts, *table.notes, *rows.remarks]
    if rows.arguments.get("event", ()) is None:
        remarks.append("there is no column of events, so every row is taken as a failure")
    if rows.mark == ",":
        remarks.append("commas are decimal marks")
    if kept:
        more = f" and {len(kept) - MOST_COVARIATES_NAMED:,} more" if len(kept) > MOST_COVARIATES_NAMED else ""
        names = ", ".join(map(quoted, kept[:MOST_COVARIATES_NAMED]))
        remarks.append(f"kept as covariates, for use in a regression or as groups: {names}{more}")
    return f"Read {'; '.join(remarks)}."
