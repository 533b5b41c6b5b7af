"""The log-likelihood of any `Life` from its definition, and its derivatives by central differences."""

from collections import Counter
from dataclasses import replace
from itertools import combinations
from math import inf
from typing import NamedTuple

import numpy as np

import pywb
from oracles.dual import flip, mp

# With 65 good digits in the log-likelihood, rounding stays below 1e-20. So does truncation, even for a
# parameter within 1e-12 of a singularity.
RELATIVE_STEP = mp.mpf(2) ** -72
# At a closed edge such as lam = 0, a parameter's value says nothing of its unit, which can be as small as a
# far tail. The formulas carry on smoothly past the edge, so a small enough step may cross it.
EDGE_STEP, EDGE_BITS = mp.mpf(2) ** -300, 1150


class Row(NamedTuple):
    lower: float
    upper: float
    count: int = 1
    entry: float = -inf
    cutoff: float = inf


def life_data(rows):
    lower, upper, count, entry, cutoff = np.array(rows, dtype=float).T
    return pywb.LifeData.from_intervals(lower, upper, count=count, entry=entry, cutoff=cutoff)


def _log_mass(life, lower, upper):
    """log(S(lower) - S(upper)). An interval from 0 includes those that are dead at 0."""
    before = life.cumhazard(lower) if lower > -inf and not lower == life.start == 0 else mp.zero
    if before == inf:
        return mp.ninf
    return -before if upper == inf else -flip(life.cumhazard(upper) - before) - before


def _log_density(life, t):
    return mp.log(life.cdf(t)) if t == life.start == 0 else life.logpdf(t)


def loglik(life, rows):
    counts = Counter()
    for row in rows:
        # A unit that was seen at all fails within its window.
        counts[max(row.lower, row.entry), min(row.upper, row.cutoff)] += row.count
        counts[row.entry, row.cutoff] -= row.count
    return sum(
        count * (_log_density(life, lower) if lower == upper else _log_mass(life, lower, upper))
        for (lower, upper), count in counts.items()
    )


def derivatives(life, rows, *, on_an_edge=False):
    """The log-likelihood, score and observed information, rounded to doubles."""
    if not on_an_edge and 0 not in life.parameters:
        return _differences(life, rows, RELATIVE_STEP)
    with mp.workprec(EDGE_BITS):
        return _differences(life, rows, EDGE_STEP)


def _differences(life, rows, step):
    steps = [step * (abs(value) if 0 < abs(value) < inf else 1) for value in life.parameters]
    size = len(steps)

    def moved(sign, *which):
        values = (value + sign * steps[i] * (i in which) for i, value in enumerate(life.parameters))
        return loglik(replace(life, parameters=tuple(values)), rows)

    centre = moved(0)
    score, information, bend = np.empty(size), np.empty((size, size)), []
    for i in range(size):
        up, down = moved(1, i), moved(-1, i)
        bend.append(up + down - 2 * centre)
        score[i] = (up - down) / (2 * steps[i])
        information[i, i] = -bend[i] / steps[i] ** 2
    for i, j in combinations(range(size), 2):
        mixed = moved(1, i, j) + moved(-1, i, j) - 2 * centre - bend[i] - bend[j]
        information[i, j] = information[j, i] = -mixed / (2 * steps[i] * steps[j])
    return float(centre), score, information
