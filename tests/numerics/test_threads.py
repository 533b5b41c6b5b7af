"""Results do not depend on who computes them."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from oracles.battery import TIMME
from oracles.samples import study

import pywb

# Large enough that the work is split, and not a multiple of any block size.
MANY = 200_003

DIGEST = f"""
import hashlib, os, sys
import numpy as np
import pywb

def digest():
    dist = pywb.PolyWeibull(shape=[0.6, 6.0], scale=[300.0, 100.0])
    time = dist.rvs({MANY}, rng=3)
    fit = pywb.fit(time, "weibull")
    results = [time, dist.logpdf(time), dist.ppf(dist.sf(time)), *dist.derivatives(time), fit.loglik, fit.cov]
    return hashlib.sha256(b"".join(np.asarray(result).tobytes() for result in results)).hexdigest()
"""


def bits(fit):
    return fit.loglik, fit.dist, fit.cov.tobytes()


@pytest.mark.parametrize(
    ("scheme", "n", "modes"), [("right", MANY, 2), ("mixed", 30_011, 2), ("right", 300, None)]
)
def test_fits_are_bit_identical_for_any_workers(scheme, n, modes):
    data = study(scheme, n=n)
    alone = bits(pywb.fit(data, modes=modes, workers=1))
    for workers in (2, 5, None):
        assert bits(pywb.fit(data, modes=modes, workers=workers)) == alone


def test_the_thread_cap_changes_no_bit(run_python):
    caps = [("1", None), ("3", None), (None, "1"), (None, None)]
    runs = [
        run_python(DIGEST + "print(digest())", PYWB_NUM_THREADS=own, OMP_NUM_THREADS=omp) for own, omp in caps
    ]
    assert len({done.stdout for done in runs}) == 1


@pytest.mark.parametrize("workers", [0, -2, 1.5])
def test_workers_must_be_a_positive_whole_number(workers):
    with pytest.raises((ValueError, TypeError), match="workers"):
        pywb.fit([1, 2, 4], "weibull", workers=workers)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_can_use_threads(run_python):
    code = """
before = digest()
child = os.fork()
if child == 0:
    import signal
    signal.alarm(120)
    os._exit(0 if digest() == before else 1)
print(os.waitpid(child, 0)[1], digest() == before)
"""
    assert run_python(DIGEST + code, PYWB_NUM_THREADS="2").stdout.split() == ["0", "True"]


def test_python_threads_can_share_data_and_distributions():
    dist, p = pywb.PolyWeibull(**TIMME), np.linspace(0, 1, MANY // 2)

    def work(data):
        return bits(pywb.fit(data, modes=2, workers=2)), dist.loglik(data), dist.ppf(p).tobytes(), dist.var()

    # The shared copy is first used by the threads, so that they race for whatever is prepared lazily.
    shared = study("mixed", n=3000)
    with ThreadPoolExecutor(4) as pool:
        results = set(pool.map(work, [shared] * 8))
    assert results == {work(study("mixed", n=3000))}
