"""Poly-Weibull fits, from a plain array to standard errors, beside the `reliability` package's."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.testing import assert_allclose
from numpy.typing import NDArray

import pywb
from bench import reference, search
from bench.search import SAME_MAXIMUM, fit_by_peer
from bench.timing import Race, best_times

# Two evaluations of one likelihood differ only by rounding.
ROUNDING = 1e-9


def races() -> Iterator[Race]:
    """Yield the bi-Weibull at two sizes, and the tri-Weibull."""
    for rows in (50, 10_000):
        times = reference.sample(*reference.TWO_MODES, rows)
        job, terms = f"bi-Weibull fit, {rows:,} rows", (2 * rows, 2 * rows)
        yield Race(job, "reliability", *_compare(times, modes=2), terms)
        by_hand = partial(search.climb, times, np.concatenate(reference.TWO_MODES), 1)
        assert_allclose(
            reference.loglik(times, *np.split(by_hand(), 2)),
            pywb.fit(times, modes=2).loglik,
            rtol=0,
            atol=SAME_MAXIMUM,
        )
        both = best_times(partial(pywb.fit, times, modes=2), by_hand)
        yield Race(job, "SciPy's L-BFGS-B, from the true values", *both, terms)
    aarset = np.array(pywb.datasets.load("aarset").lower)
    yield Race("tri-Weibull fit, Aarset", "reliability's bi-Weibull", *_compare(aarset, modes=3), (100, 150))


def _compare(times: NDArray[np.float64], modes: int) -> tuple[float, float]:
    fit, peer = pywb.fit(times, modes=modes), fit_by_peer(times)
    peer_shape, peer_scale = [peer.beta_1, peer.beta_2], [peer.alpha_1, peer.alpha_2]
    assert_allclose(
        fit.loglik, reference.loglik(times, fit.params["shape"], fit.params["scale"]), rtol=ROUNDING
    )
    assert_allclose(peer.loglik, reference.loglik(times, peer_shape, peer_scale), rtol=ROUNDING)
    if modes == len(peer_shape):
        assert_allclose(fit.loglik, peer.loglik, rtol=0, atol=SAME_MAXIMUM)
    elif fit.loglik < peer.loglik:
        raise AssertionError(f"{modes} modes reach {fit.loglik}, but two reach {peer.loglik}")

    return best_times(lambda: pywb.fit(times, modes=modes).se, lambda: fit_by_peer(times))
