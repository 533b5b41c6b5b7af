"""The record of a growth test: the time of each failure, or the failures counted in each period."""

import contextlib
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._columns import Floats, numbers, read_only
from pywb._data import DataLike, LifeData, as_life_data
from pywb._errors import DataError, NoMaximumError
from pywb._reading.names import heading

# Rows with counts are written out, so there is a limit to those.
MOST_FAILURES = 10**8


class GrowthLog(NamedTuple):
    """With `counts`, the times are the ends of the periods. Without an `end`, the last time is the end."""

    times: Floats
    end: float | None
    counts: Floats | None = None


def read_log(given: DataLike, end: float | None, counts: ArrayLike | None) -> GrowthLog:
    if end is not None and math.isnan(end):
        raise DataError("end is nan, but it must be the total time on test, or None.")
    if counts is not None:
        times = numbers("time", given)
        return _periods(times, numbers("counts", counts, len(times)), end)
    if isinstance(given, list | tuple | np.ndarray):
        return GrowthLog(read_only(numbers("time", given).copy()), end)
    return _from_rows(as_life_data(given), end)


def _totals(data: LifeData) -> tuple[Floats, Floats]:
    """The bounds of the rows, added up if their header calls them the times between failures."""
    if not (data.time_name and heading(data.time_name).names_gaps):
        return data.lower, data.upper
    totals = np.cumsum(data.lower)
    return totals, totals + (data.upper - data.lower)


def _periods(ends: Floats, counts: Floats, end: float | None) -> GrowthLog:
    """An end after the last period adds one with no failures."""
    if end is not None and len(ends) and end != ends[-1]:
        if end < ends[-1]:
            raise DataError._at(
                len(ends) - 1, f"this period ends at {ends[-1]:g}, after the end of the test at {end:g}."
            )
        ends, counts = np.append(ends, end), np.append(counts, 0)
    return GrowthLog(read_only(ends.copy()), None, read_only(counts.copy()))


def _from_rows(data: LifeData, end: float | None) -> GrowthLog:
    """A row that did not fail is the end. Intervals are periods, and so are times that mostly have counts."""
    (lower, upper), count = _totals(data), data.count
    failed = upper < np.inf
    is_interval = failed & (lower < upper)
    problems = [
        (
            is_interval.any() & failed & (np.maximum(lower, 0) != np.r_[0, upper[:-1]]),
            "a growth test needs the exact time of each failure, or periods that each begin where the last "
            "ended.",
        ),
        (
            (data.entry > 0) | (data.cutoff < np.inf),
            "a growth test is observed throughout, so it has no entry or cutoff.",
        ),
        (
            ~failed & ((np.arange(len(data)) < len(data) - 1) | (count != 1)),
            "a row that is not a failure is the end of the test, so only the last can be one, with a count "
            "of 1.",
        ),
    ]
    for rows, cause in problems:
        if rows.any():
            raise DataError._at(int(rows.argmax()), cause)
    if len(data) and not failed[-1]:
        if end not in (None, lower[-1]):
            raise DataError._at(len(data) - 1, f"the test ends here at {lower[-1]:g}, but end is {end:g}.")
        end = float(lower[-1])
    if is_interval.any() or (2 * np.count_nonzero(count[failed] != 1) > np.count_nonzero(failed) > 1):
        return _periods(upper[failed], count[failed], end)
    if data.n_failures > MOST_FAILURES:
        raise DataError(
            f"there are {data.n_failures:,} failures, but a growth test takes at most {MOST_FAILURES:,}."
        )
    if failed.any() and (count[failed] != 1).any():
        # The core names the row of a time that is out of order, so it sees the rows before they are repeated.
        with contextlib.suppress(NoMaximumError):
            _core.GrowthTest(lower[failed], math.nan if end is None else end)
    return GrowthLog(read_only(np.repeat(lower[failed], count[failed].astype(np.intp))), end)
