"""A summary as values that strict JSON can hold."""

from typing import Any

from pywb._render.table import as_columns
from pywb._strict import FORMAT, plain
from pywb._summary.contents import Contents


def as_values(contents: Contents) -> dict[str, Any]:
    columns = as_columns(contents)
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return {
        "format": FORMAT,
        "conclusion": list(contents.conclusion),
        "rows": plain(rows),
        "notes": [note._asdict() for note in contents.distinct_notes()],
        "basis": contents.basis and as_values(contents.basis),
    }
