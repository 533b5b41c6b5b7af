"""The jobs that pywb runs against itself. Each takes `workers`, and returns numbers to compare."""

import numpy as np

import pywb
from bench import reference

ROWS = 1_000_000
GROUPS = 10_000
GROUP_ROWS = 50
GROUPS_NAME = f"{GROUPS:,} groups of {GROUP_ROWS}"
REPLICATES = 500


def groups():
    times, failed = reference.censored(GROUPS * GROUP_ROWS)
    by = np.repeat(np.arange(GROUPS), GROUP_ROWS)

    def job(workers=1):
        fits = pywb.fit_groups(pywb.LifeData(times, failed), by, "weibull", workers=workers, progress=False)
        return np.array([fits.params["shape"], fits.params["scale"]])

    return job


def study(replicates=REPLICATES):
    """This job returns the study itself, so that tabulating it is not timed."""
    return lambda workers=1: pywb.study.adequacy(
        modes=[10],
        sizes=[40],
        quality=["middle"],
        replicates=replicates,
        rng=1,
        workers=workers,
        progress=False,
    )


def weibull(rows=ROWS):
    times, failed = reference.censored(rows)
    return lambda workers=1: pywb.fit(pywb.LifeData(times, failed), "weibull", workers=workers).loglik


def poly_weibull(truth, rows=ROWS):
    times = reference.sample(*truth, rows)
    return lambda workers=1: pywb.fit(times, modes=len(truth[0]), workers=workers).loglik
