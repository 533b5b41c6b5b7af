"""The log-likelihood of any `Life` from its definition, and its derivatives by central differences."""

from dataclasses import replace
from itertools import combinations
from math import inf
from typing import NamedTuple

import numpy as np

import pywb
from oracles.life import failure, mp

# With 60 good digits in the log-likelihood, both truncation and rounding stay near 1e-30.
RELATIVE_STEP = mp.mpf(2) ** -52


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
    """log(S(lower) - S(upper))."""
    before = life.cumhazard(lower) if lower > -inf else mp.zero
    return -before if upper == inf else mp.log(failure(life.cumhazard(upper) - before)) - before


def loglik(life, rows):
    total = mp.zero
    for row in rows:
        # A unit that was seen at all fails within its window.
        lower, upper = max(row.lower, row.entry), min(row.upper, row.cutoff)
        seen = life.logpdf(lower) if lower == upper else _log_mass(life, lower, upper)
        total += row.count * (seen - _log_mass(life, row.entry, row.cutoff))
    return total


def derivatives(life, rows):
    """The log-likelihood, score and observed information, rounded to doubles."""
    steps = [RELATIVE_STEP * abs(value) for value in life.parameters]
    size = len(steps)

    def moved(sign, *which):
        values = (value + sign * steps[i] * (i in which) for i, value in enumerate(life.parameters))
        return loglik(replace(life, parameters=tuple(values)), rows)

    centre = loglik(life, rows)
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
