"""What life data know beyond the ages that are fitted: which units are installed, and their warranty."""

import math
from typing import Any, NamedTuple

import numpy as np

from pywb._columns import Floats


class Service(NamedTuple):
    # For each row, the age of its units now, or NaN if they have failed or were removed. A warranty may have
    # ended their observation sooner. With None, every suspension is in service at its own age.
    present: Floats | None = None
    warranty: float = math.inf
    # The cells of a Nevada chart, in four columns: the shipment's age now, the two bounds and the units.
    cells: Floats | None = None
    shipments: tuple[tuple[float, str], ...] = ()  # The label of the shipment of each age.

    def of_rows(self, rows: Any) -> "Service":
        return Service(None if self.present is None else self.present[rows], self.warranty)


NO_SERVICE = Service()


def within_warranty(lower: Floats, upper: Floats, warranty: float) -> tuple[Floats, Floats]:
    """Return the bounds of rows whose observation ends at that age.

    A failure that came later counts as a unit that was still running then.
    """
    is_later = (upper > warranty) & ((lower >= warranty) | (upper == math.inf))
    return np.minimum(lower, warranty), np.where(is_later, math.inf, np.minimum(upper, warranty))
