"""The bins of the histogram and of the empirical hazard."""

import numpy as np

from pywb._columns import Floats
from pywb.plot._empirical import EmpiricalCurve

FEWEST_BINS, MOST_BINS = 3, 60
# With this many failures at each distinct age, the ages were rounded.
TIES = 3


def bin_edges(steps: EmpiricalCurve, failures: int, low: float, log: bool) -> Floats:
    """About even bins from `low` to the last failure, with no edge inside an interval."""
    low, high = max(low, steps.entry), float(steps.end[-1])
    if high <= low:
        return np.empty(0)
    # Rice's rule.
    count = int(np.clip(np.ceil(2 * failures ** (1 / 3)), FEWEST_BINS, MOST_BINS))
    edges = (np.geomspace if log else np.linspace)(low, high, count + 1)
    following = np.minimum(np.searchsorted(steps.end, edges), len(steps.end) - 1)
    if (steps.start < steps.end).any():
        edges = np.where(steps.start[following] < edges, steps.end[following], edges)
    elif failures >= TIES * len(steps.end) > TIES:
        # Even bins would hold unequal numbers of the rounded values, and show a comb.
        between = (steps.end[following] + steps.end[np.maximum(following - 1, 0)]) / 2
        edges[1:-1] = np.where(following > 0, between, low)[1:-1]
        edges[-1] += (steps.end[-1] - steps.end[-2]) / 2
    return np.unique(edges)


def bin_shares(steps: EmpiricalCurve, edges: Floats, atom: bool) -> Floats:
    """The share that fails in each bin. Failures on the first edge count, unless they are an atom."""
    left = steps.sf(edges)
    if not atom:
        on_edge = (steps.start == edges[0]) & (steps.end == edges[0])
        left[0] += (steps.before - steps.after)[on_edge].sum()
    return -np.diff(left)
