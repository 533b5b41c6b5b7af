"""Totals and averages that were added to a table, and must not be read as units."""

from typing import Any

from pywb._errors import DataError
from pywb._reading.columns import Column
from pywb._reading.place import quoted
from pywb._reading.table import Table

SUMMARIES = frozenset({"total", "totals", "sum", "grand total", "mean", "average", "median"})
# A table of readings often has these too. Beside lives they may be the levels of a stress.
SPREADS = frozenset({"avg", "sd", "std", "stdev", "std dev", "min", "max", "minimum", "maximum"})


def is_summary(cell: Any, words: frozenset[str] = SUMMARIES) -> bool:
    return isinstance(cell, str) and cell.casefold().rstrip(":.") in words


def summary_error(table: Table, column: Column, row: int) -> DataError:
    cause = f"{quoted(column.cell(row))} looks like a summary, and not a unit. Delete the row."
    return table.error(cause, column, row)
