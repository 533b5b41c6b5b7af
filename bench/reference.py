"""Samples and likelihoods in plain NumPy, so that neither the inputs nor the checks rest on pywb."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

SEED = 1
# Shapes and scales. A bathtub: early failures and wear-out.
TWO_MODES = np.array([0.7, 8.0]), np.array([120.0, 85.0])
# Aarset's devices: early failures, wear, and a sharp end of life.
THREE_MODES = np.array([0.524, 4.215, 98.152]), np.array([122.478, 92.299, 85.091])


def censored(rows: int) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """Return Weibull times, and which are failures. About 30% are censored at random."""
    rng = np.random.default_rng(SEED)
    life, stop = 100 * rng.weibull(1.7, rows), rng.uniform(0, 300, rows)
    return np.minimum(life, stop), life < stop


def sample(shape: ArrayLike, scale: ArrayLike, rows: int, seed: int = SEED) -> NDArray[np.float64]:
    """Return poly-Weibull lives: the least of one Weibull life for each mode."""
    lives = np.random.default_rng(seed).weibull(shape, (rows, np.size(shape))) * scale
    return lives.min(axis=1)


def loglik(times: NDArray[np.float64], shape: ArrayLike, scale: ArrayLike) -> float:
    """Return the poly-Weibull log-likelihood of exact failure times."""
    cumulative = (times[:, None] / scale) ** shape
    return float(np.log((cumulative * shape).sum(axis=1) / times).sum() - cumulative.sum())


def score(times: NDArray[np.float64], shape: NDArray, scale: NDArray) -> NDArray:
    """Return the gradient of `loglik`, shapes first. The parameters may be complex."""
    log_ratio = np.log(times[:, None] / scale)
    cumulative = np.exp(shape * log_ratio)
    share = shape * cumulative / (shape * cumulative).sum(axis=1, keepdims=True)
    excess = share - cumulative
    by_shape = (share / shape + excess * log_ratio).sum(axis=0)
    return np.concatenate([by_shape, -shape / scale * excess.sum(axis=0)])


def information(times: NDArray[np.float64], shape: NDArray, scale: NDArray) -> NDArray[np.float64]:
    """Return minus the derivative of `score`, by complex steps, which do not cancel as differences do."""
    step = 1e-30
    point = np.concatenate([shape, scale])
    moved = point + 1j * step * np.eye(point.size)
    return np.array([-score(times, *np.split(row, 2)).imag / step for row in moved])
