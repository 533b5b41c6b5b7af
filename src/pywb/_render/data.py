"""The part of a page that describes the data."""

from typing import Any

import numpy as np

from pywb._data import LifeData
from pywb._summary.contents import Item, Table
from pywb._summary.wording import in_unit
from pywb._text import account_of, counted, grouped


def data_items(data: Any) -> list[Item]:
    """Say how the data were read, and what they hold."""
    source: list[Item] = list(filter(None, [account_of(data)[0]]))
    if hasattr(data, "n_repairs") and not source:
        return [f"There are {counted(data.n_repairs, 'repair')} of {counted(len(data.systems), 'system')}."]
    if hasattr(data, "censored") and not source:
        return [f"There are {counted(len(data), 'reading')} of {counted(len(data.units), 'unit')}."]
    if not isinstance(data, LifeData):
        return source
    lower, upper, count = data.lower, data.upper, data.count
    kinds = {
        "failures at a known age": (lower == upper, upper),
        "failures between two inspections": ((lower > 0) & (lower < upper) & (upper < np.inf), upper),
        "failures before the first inspection": ((lower <= 0) & (lower < upper) & (upper < np.inf), upper),
        "suspensions (still running when last seen)": (upper == np.inf, lower),
        "of all these, first seen after some use (late entry)": (data.entry > 0, data.entry),
        "of all these, recorded only up to a cutoff": (data.cutoff < np.inf, data.cutoff),
    }
    rows = [[in_unit("ages", data.time_name) if data.time_name else "", "units", "youngest", "oldest"]]
    for name, (chosen, ages) in kinds.items():
        if (chosen := chosen & (count > 0)).any():
            ends = (grouped(float(end), 6) for end in (ages[chosen].min(), ages[chosen].max()))
            rows.append([name, f"{count[chosen].sum():,.0f}", *ends])
    return [*source, Table(rows)]
