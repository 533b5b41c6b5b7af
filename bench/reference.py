"""Samples and likelihoods in plain NumPy, so that neither the inputs nor the checks rest on pywb."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

SEED = 1


def sample(shape: ArrayLike, scale: ArrayLike, rows: int) -> NDArray[np.float64]:
    """Return poly-Weibull lives: the least of one Weibull life for each mode."""
    lives = np.random.default_rng(SEED).weibull(shape, (rows, np.size(shape))) * scale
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
