"""The file of a growth test, which may be a list of times or one system's log of events."""

import numpy as np

from pywb._data import LifeData
from pywb._errors import DataError
from pywb._reading import events
from pywb._reading.assembly import Reading, draft
from pywb._reading.dates import holds_dates
from pywb._reading.life_file import tables_of
from pywb._reading.log_events import STARTS
from pywb._reading.questions import Options, Question
from pywb._reading.selection import prepared
from pywb._reading.table import Table
from pywb._text import counted
from pywb.repairable._log_file import LogOptions, read_log

LOG_WORDS = STARTS | {"repair", "end", "end of test", "ended", "inspection"}


def _is_log(table: Table, options: Options) -> bool:
    if options.keys() - LogOptions.__annotations__.keys() - {"of_one_system"}:
        return False
    worded = [column for column in table.columns if not column.is_numeric]
    dated = [column for column in worded if holds_dates(column) and column.role != "start"]
    has_ages = any(column.is_numeric and column.role != "label" for column in table.columns)
    return (len(dated) == 1 and not has_ages) or any((events.codes(c) or set()) & LOG_WORDS for c in worded)


def read_test(path: str, given: Options) -> Reading:
    options = {**given, "of_one_system": True}
    table_for = tables_of(path, options)
    try:
        table = prepared(table_for(options), options)
    except Question:
        return draft(table_for, options).reading()  # It gives the advice.
    if not _is_log(table, options):
        return draft(table_for, options).reading()
    log, locate = read_log(table_for, options)
    if len(log.systems) > 1:
        raise table.error(
            f"it has {counted(len(log.systems), 'system')}, but a growth test has one. Choose it with "
            "--where, "
            "or use pywb repairable."
        )
    if (is_late := log._columns.get("start", np.zeros(1)) > 0).any():
        raise locate(
            DataError._at(int(is_late.argmax()), "a growth test is observed throughout, from the time 0.")
        )
    order = np.lexsort((~log.event, log.time))
    count = np.where(log.event, log._columns.get("count", 1), 1)
    data = LifeData(log.time[order], log.event[order], count=count[order])
    data._source, data._time_name = log.source, log._time_name
    return Reading(
        data, lambda e: locate(e if e._row is None else DataError._at(int(order[e._row]), e._cause))
    )
