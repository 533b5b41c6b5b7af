"""Whole fits, from a plain array to standard errors, beside the `reliability` package's."""

import warnings
from collections.abc import Iterator

import numpy as np
from numpy.testing import assert_allclose
from numpy.typing import NDArray
from reliability.Fitters import Fit_Weibull_CR

import pywb
from bench import reference
from bench.timing import best_times, duration

# A bathtub: early failures and wear-out.
SHAPE = [0.7, 8.0]
SCALE = [120.0, 85.0]
# Two evaluations of one likelihood differ only by rounding.
ROUNDING = 1e-9
# Two searches that stop this close in log-likelihood are at the same maximum for any practical purpose.
SAME_MAXIMUM = 1e-2


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield f"{'Whole fit':<36}{'pywb':>10}{'reliability':>13}{'times faster':>14}   log-likelihoods"
    for rows in (50, 10_000):
        yield _compare(f"bi-Weibull, {rows:,} rows", reference.sample(SHAPE, SCALE, rows), modes=2)
    yield _compare("tri-Weibull, Aarset (*)", np.array(pywb.datasets.load("aarset").lower), modes=3)
    yield "(*) reliability has no three-mode fit: its figures are for two modes on the same data."


def _compare(name: str, times: NDArray[np.float64], modes: int) -> str:
    fit, peer = pywb.fit(times, modes=modes), fit_by_peer(times)
    peer_shape, peer_scale = [peer.beta_1, peer.beta_2], [peer.alpha_1, peer.alpha_2]
    assert_allclose(
        fit.loglik, reference.loglik(times, fit.params["shape"], fit.params["scale"]), rtol=ROUNDING
    )
    assert_allclose(peer.loglik, reference.loglik(times, peer_shape, peer_scale), rtol=ROUNDING)
    if modes == len(peer_shape):
        assert_allclose(fit.loglik, peer.loglik, rtol=0, atol=SAME_MAXIMUM)
    elif fit.loglik < peer.loglik:
        raise AssertionError(f"{name}: {modes} modes reach {fit.loglik}, but two reach {peer.loglik}")

    ours, theirs = best_times(lambda: pywb.fit(times, modes=modes).se, lambda: fit_by_peer(times))
    return (
        f"{name:<36}{duration(ours):>10}{duration(theirs):>13}{theirs / ours:>14,.0f}"
        f"   {fit.loglik:.4f}, {peer.loglik:.4f}"
    )


def fit_by_peer(times: NDArray[np.float64]) -> Fit_Weibull_CR:
    # Its search overflows on the way to the answer, and the warnings would break up the table.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return Fit_Weibull_CR(failures=times, show_probability_plot=False, print_results=False)
