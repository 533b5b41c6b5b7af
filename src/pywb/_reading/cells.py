"""The value of one cell. Each function raises `ValueError` with the cause and the way out."""

import math
import re

from pywb._reading.place import quoted

# Narrower than float(), which also takes "nan" and "1_000".
DECIMAL = re.compile(r"[+-]?(?P<digits>[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
INFINITY = re.compile(r"[+-]?inf(?:inity)?", re.IGNORECASE | re.ASCII)
EVENTS = {"1": True, "1.0": True, "true": True, "0": False, "0.0": False, "false": False}


def number(cell: str) -> float:
    """Return a decimal number or an infinity."""
    if match := DECIMAL.fullmatch(cell):
        value = float(cell)
        if math.isinf(value) or (value == 0 and match["digits"].strip("0.")):
            raise ValueError(f"{quoted(cell)} is beyond the range of a double. Use another unit.")
        return value
    if INFINITY.fullmatch(cell):
        return float(cell)
    if not cell:
        raise ValueError("the cell is empty. Fill it in, or delete the row.")
    if cell.endswith("+") and DECIMAL.fullmatch(cell[:-1]):
        raise ValueError(
            f'{quoted(cell)} is not a number. Mark a unit that is still running with 0 in an "event" column.'
        )
    raise ValueError(
        f"{quoted(cell)} is not a number. Write it like 1234.5 or 1.2e3, with no unit or thousands separator."
    )


def start(cell: str) -> float:
    """Return the lower end of a span of time."""
    if not cell:
        raise ValueError("the cell is empty. Write 0 if the span starts when the unit was new.")
    return number(cell)


def end(cell: str) -> float:
    """Return the upper end of a span of time. An empty cell leaves the span open."""
    return number(cell) if cell else math.inf


def event(cell: str) -> bool:
    """Return whether the unit failed."""
    failed = EVENTS.get(cell.lower())
    if failed is None:
        found = f"{quoted(cell)} is not an event" if cell else "the cell is empty"
        raise ValueError(f"{found}. Write 1 or true for a failure, and 0 or false for a unit still running.")
    return failed
