"""Tells a log of repairs, in which one system fails again and again, from the lives of separate units."""

import numpy as np
from numpy.typing import NDArray

from pywb._dialect import in_dialect
from pywb._reading.layout import Layout
from pywb._reading.place import quoted
from pywb._reading.questions import Doubt


def doubt_repeated_units(layout: Layout, running: NDArray[np.bool_]) -> None:
    """`running` has a flag for each row of the table."""
    units = np.nan_to_num(layout.roles["count"].values()) if "count" in layout.roles else 1
    for column in [column for column in layout.open() if column.heading.names_a_system]:
        codes, cells = column.coded()
        rows, survivors = np.bincount(codes), np.bincount(codes, running * units)
        is_repeated = (rows > 1) & (rows > survivors)
        if "" in cells:
            is_repeated[cells.index("")] = False
        # A system is seen running once, when its log ends. Several survivors are parts of it, or a group.
        if is_repeated.any() and 2 * (survivors[is_repeated] > 1).sum() < is_repeated.sum():
            example = quoted(cells[int(is_repeated.argmax())])
            layout.doubts.append(
                Doubt(
                    f"the same {quoted(column.name)}, such as {example}, is on several rows, and each row is "
                    "fitted as a separate unit. If these are repeated repairs of one system, its ages are "
                    "not lives and the fit is misleading: use "
                    f"{in_dialect('pywb.repairable.read', 'pywb repairable')}. If they are repeated "
                    f"measurements, use {in_dialect('pywb.degradation', 'pywb degradation')}."
                )
            )
            return
