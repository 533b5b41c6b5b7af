"""Fits keep no memory, and running out of it is a MemoryError."""

import os
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

# `make thorough` raises it to a million.
FITS = int(os.environ.get("PYWB_TEST_FITS", 30_000))
# The smallest leak, one block a fit, would be 32 bytes a fit.
MOST_GROWTH = 256 * 1024

PRELUDE = """
import resource, numpy as np, pywb
def memory(field):
    return 1024 * int(open("/proc/self/status").read().partition(field + ":")[2].split()[0])
"""


def test_fits_do_not_grow_memory(run_python):
    code = f"""
samples = pywb.Weibull(2, 9).rvs((100, 20), rng=1)
def fit_many(count):
    for i in range(count):
        fit = pywb.fit(samples[i % 100], "weibull" if i % 100 else "log-logistic")
        if i % 10 == 0:
            fit.dist.mean(), fit.cov
            try:
                pywb.fit([3, 3, 3], "weibull")
            except pywb.NoMaximumError:
                pass
    return memory("VmRSS")
before = fit_many(3000)
print(fit_many({FITS}) - before)
"""
    assert int(run_python(PRELUDE + code).stdout) < MOST_GROWTH


@pytest.mark.parametrize("call", ["pywb.fit(t, 'weibull')", "pywb.fit(t, 'lognormal')", "life.ppf(t / 99)"])
def test_running_out_is_a_memory_error(run_python, call):
    code = f"""
life = pywb.PolyWeibull([1, 2], [9, 9])
t = life.rvs(50, rng=1)
{call}
t = 9 * np.random.default_rng(1).weibull(2, 400_000)
ceiling = resource.getrlimit(resource.RLIMIT_AS)[1]
for spare in [*range(0, 40 << 20, 1 << 20), 1 << 31]:
    resource.setrlimit(resource.RLIMIT_AS, (memory("VmSize") + spare, ceiling))
    try:
        {call}
        outcome = "done"
    except MemoryError:
        outcome = "refused"
    resource.setrlimit(resource.RLIMIT_AS, (ceiling, ceiling))
    print(outcome)
"""
    # With a fixed threshold, the allocator gives large blocks back, so that each round starts afresh.
    outcomes = run_python(PRELUDE + code, MALLOC_MMAP_THRESHOLD_="65536").stdout.split()
    assert (outcomes[0], outcomes[-1]) == ("refused", "done")
