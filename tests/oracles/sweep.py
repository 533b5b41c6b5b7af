"""Samples with every kind of row, and a many-start search that climbs on all their rows with SciPy."""

import numpy as np
from scipy import optimize

import pywb

KINDS = (
    "exact",
    "censored",
    "late entry",
    "regular inspections",
    "irregular inspections",
    "one inspection",
    "cutoff",
    "mixed",
    "counts",
)
ONE_MODE = {"shape": [2.0], "scale": [100.0]}
# A rare early mode, a bathtub, and a steep end.
TWO_MODES = (
    {"shape": [1.0, 5.0], "scale": [5000.0, 100.0]},
    {"shape": [0.7, 3.0], "scale": [300.0, 100.0]},
    {"shape": [1.5, 15.0], "scale": [100.0, 140.0]},
)
# The same range that pywb searches, as a multiple of the one-mode shape.
SHAPE_RANGE = 250
# A general optimiser stops within about this of a maximum.
SAME_MAXIMUM = 1e-3


def draw(population, n, rng):
    """The lives of so many units, and the mode that ended each."""
    lives = np.asarray(population["scale"]) * rng.weibull(population["shape"], (n, len(population["shape"])))
    return lives.min(axis=1), lives.argmin(axis=1)


def observe(life, kind, rng):
    """The columns that a study of these lives would record, and whether it would see each unit."""
    n = len(life)
    treatment = (
        rng.integers(KINDS.index("mixed"), size=n) if kind == "mixed" else np.full(n, KINDS.index(kind))
    )
    lower, upper, entry, cutoff = life.copy(), life.copy(), np.zeros(n), np.full(n, np.inf)

    def record(name, start, end, where=True):
        rows = (treatment == KINDS.index(name)) & where
        lower[rows], upper[rows] = np.broadcast_to(start, n)[rows], np.broadcast_to(end, n)[rows]

    age = rng.uniform(0, 200, n)
    record("censored", age, np.inf, life > age)
    record("one inspection", np.where(life > age, age, 0), np.where(life > age, np.inf, age))
    for name, period in (("regular inspections", 20), ("irregular inspections", rng.uniform(2, 50, n))):
        first = period * rng.random(n)
        last_alive = first + period * np.floor((life - first) / period)
        record(name, np.maximum(last_alive, 0), last_alive + period)
    entry = np.where(treatment == KINDS.index("late entry"), age / 2, entry)
    cutoff = np.where(treatment == KINDS.index("cutoff"), 50 + age, cutoff)
    columns = {"lower": lower, "upper": upper}
    if kind in ("late entry", "mixed"):
        columns["entry"] = entry
    if kind in ("cutoff", "mixed"):
        columns["cutoff"] = cutoff
    return columns, (entry < life) & (life <= cutoff)


def sample(population, kind, rows, seed, *, labelled=0.0):
    """So many rows of one kind. `labelled` is the share of the failures whose cause is recorded."""
    rng = np.random.default_rng([seed, rows, KINDS.index(kind)])
    life, mode = draw(population, 3 * rows, rng)
    columns, seen = observe(life, kind, rng)
    kept = np.flatnonzero(seen)[:rows]
    columns = {name: column[kept] for name, column in columns.items()}
    if kind == "counts":
        # Each row stands for a batch of units, all of which were inspected at the same ages.
        edges = np.concatenate([[0], np.sort(rng.uniform(0, 300, rows - 1)), [np.inf]])
        shares = -np.diff(pywb.PolyWeibull(**population).sf(edges))
        columns = {"lower": edges[:-1], "upper": edges[1:], "count": rng.multinomial(100 * rows, shares)}
    if labelled:
        known = (rng.random(rows) < labelled) & np.isfinite(columns["upper"])
        columns["mode"] = np.where(known, np.array(["a", "b", "c", "d"])[mode[kept]], "")
    return pywb.LifeData.from_intervals(**columns)


def many_starts(data, truth, starts, seed):
    """The highest regular two-mode maximum reached from the truth or a random start, or -inf."""
    one, rng = pywb.fit(data, "weibull").params, np.random.default_rng(seed)
    best = _climb(data, np.log([*truth["shape"], *truth["scale"]]), one["shape"])
    for _ in range(starts):
        shape = one["shape"] * np.exp(rng.uniform([-2, 0], [0, 3]))
        # Each mode starts with an H of at most 1 at the age that few units reach.
        scale = one["scale"] * 5 ** (1 / one["shape"]) * rng.uniform(1, 30, 2) ** (1 / shape)
        scale[0] = one["scale"] * rng.uniform(1, 5) ** (1 / shape[0])
        best = max(best, _climb(data, np.log([*shape, *scale]), one["shape"]))
    return best


def _climb(data, start, one_shape):
    remembered = {}

    def descent(logs):
        """Minus the log-likelihood, with its derivatives in the logarithms of the parameters."""
        if logs.tobytes() not in remembered:
            remembered[logs.tobytes()] = np.inf, np.zeros(4), np.eye(4)
            if np.abs(logs[:2] - np.log(one_shape)).max() < np.log(SHAPE_RANGE) and np.abs(logs).max() < 300:
                point = np.exp(logs)
                value, score, information = pywb.PolyWeibull(point[:2], point[2:]).derivatives(data)
                curvature = information * np.outer(point, point) - np.diag(score * point)
                if np.isfinite(curvature).all() and abs(value) < 1e30:
                    remembered[logs.tobytes()] = -value, -score * point, curvature
        return remembered[logs.tobytes()]

    with np.errstate(all="ignore"):
        end = optimize.minimize(
            lambda logs: descent(logs)[:2],
            start,
            jac=True,
            hess=lambda logs: descent(logs)[2],
            method="trust-exact",
            options={"maxiter": 80, "gtol": 1e-6},
        ).x
        value, gradient, curvature = descent(end)
    # On an asymptote the gradient vanishes too, but Newton's step does not.
    regular = np.linalg.eigvalsh(curvature).min() > 1e-6
    return -value if regular and np.abs(np.linalg.solve(curvature, gradient)).max() < 1e-3 else -np.inf
