"""How often each library finds the best maximum of a hard bi-Weibull likelihood.

The likelihood is unbounded, so the best is the highest regular maximum that any of the searches finds.
Every answer is scored by the NumPy likelihood in `reference`.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray
from reliability.Fitters import Fit_Weibull_CR
from scipy import optimize

import pywb
from bench import peers, reference
from bench.page import header, row

# Shapes, scales and rows: close modes, a rare early mode, a rare sharp end, and a small bathtub.
CASES = (
    ([1.5, 3], [100, 100], 40),
    ([0.5, 4], [5000, 100], 40),
    ([1, 20], [50, 130], 40),
    ([0.7, 8], [120, 85], 15),
)
SEEDS = range(1, 7)
STARTS = 15
# The same range that pywb searches, as a multiple of the one-mode shape.
SHAPE_RANGE = 250
OUTCOMES = ("best maximum", "lower", "higher, but no regular maximum")
# Two searches that stop this close in log-likelihood are at the same maximum for any practical purpose.
SAME_MAXIMUM = 1e-2


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    tallies: dict[str, Counter[str]] = {}
    for (shape, scale, rows), seed in product(CASES, SEEDS):
        for name, outcome in _outcomes(reference.sample(shape, scale, rows, seed), seed).items():
            tallies.setdefault(name, Counter())[outcome] += 1
    yield header(f"of {len(CASES) * len(SEEDS)} samples", *OUTCOMES)
    for name, tally in tallies.items():
        yield row(name, *(tally[outcome] for outcome in OUTCOMES))


def _outcomes(times, seed: int) -> dict[str, str]:
    shape, scale = peers.by_scipy(times, np.ones(len(times), bool))
    one_mode, rng = np.array([shape, scale]), np.random.default_rng(seed)
    fit, peer = pywb.fit(times, modes=2), fit_by_peer(times)
    starts = one_mode.repeat(2) * np.exp(rng.uniform([-2, 0, -0.5, 0], [0, 4, 2, 1], (STARTS, 4)))
    climbs = [climb(times, start, shape) for start in starts]
    regular = [one_mode, *(point for point in climbs if _is_regular(times, point, shape))]
    answers = {
        "pywb": np.hstack([fit.params["shape"], fit.params["scale"]]),
        "reliability": np.array([peer.beta_1, peer.beta_2, peer.alpha_1, peer.alpha_2]),
        "SciPy's L-BFGS-B, one start": climb(times, one_mode.repeat(2) * [0.5, 2, 1, 1], shape),
        f"SciPy's L-BFGS-B, best of {STARTS} starts": max(regular, key=lambda point: _loglik(times, point)),
    }
    regular += [point for point in answers.values() if _is_regular(times, point, shape)]
    best = max(_loglik(times, point) for point in regular)
    gaps = {name: _loglik(times, point) - best for name, point in answers.items()}
    return {
        name: OUTCOMES[0 if abs(gap) <= SAME_MAXIMUM else 2 if gap > 0 else 1] for name, gap in gaps.items()
    }


def _loglik(times, point) -> float:
    return reference.loglik(times, *np.split(point, 2))


def climb(times, start, one_shape: float):
    def descent(logs):
        point = np.exp(logs)
        return -_loglik(times, point), -reference.score(times, *np.split(point, 2)) * point

    bounds = [np.log([one_shape / SHAPE_RANGE, one_shape * SHAPE_RANGE])] * 2 + [(None, None)] * 2
    # A sharp mode with a small scale overflows, so its scale is raised.
    shape, scale = np.split(start, 2)
    logs = np.log([*shape, *np.maximum(scale, times.max() * len(times) ** (-1 / shape))])
    return np.exp(optimize.minimize(descent, logs, jac=True, method="L-BFGS-B", bounds=bounds).x)


def _is_regular(times, point, one_shape: float) -> bool:
    """Return whether the information is positive definite, and a Newton step would gain next to nothing."""
    shape, scale = np.split(point, 2)
    score = reference.score(times, shape, scale) * point
    information = reference.information(times, shape, scale) * np.outer(point, point)
    if not np.isfinite(information).all() or shape.max() >= one_shape * SHAPE_RANGE:
        return False
    curvatures, axes = np.linalg.eigh(information)
    return bool(curvatures.min() > 0 and ((score @ axes) ** 2 / curvatures).sum() / 2 < SAME_MAXIMUM)


def fit_by_peer(times: NDArray[np.float64]) -> Fit_Weibull_CR:
    return Fit_Weibull_CR(failures=times, show_probability_plot=False, print_results=False)
