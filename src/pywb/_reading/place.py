"""Errors that point into a file or a frame."""

import json

from pywb._errors import DataError

# Enough to recognise a cell, and short enough to keep a message readable.
LONGEST_QUOTE = 40


def quoted(cell: object) -> str:
    """Return a cell in quotes, shortened, with its invisible characters spelled out."""
    text = str(cell)
    if len(text) > LONGEST_QUOTE:
        text = text[:LONGEST_QUOTE] + "..."
    return json.dumps(text, ensure_ascii=not text.isprintable())


def error_at(
    path: str, cause: str, *, line: int | None = None, column: str | None = None, unit: str = "line"
) -> DataError:
    """Return a `DataError` that reads ``life.csv, line 3, column "time": cause``."""
    place = [path] if path else []
    if line is not None:
        place.append(f"{unit} {line}")
    if column is not None:
        place.append(f"column {quoted(column)}")
    error = DataError(f"{', '.join(place)}: {cause}" if place else cause)
    error._line = line
    return error
