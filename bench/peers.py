"""The censored Weibull fit in each library, from plain arrays to the shape and scale.

Each peer is imported on first use, so that a process that measures one does not load the others.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import pywb
from bench.compiled_peers import COMPILED

# The peers' default stopping rules leave their parameters about this far from the maximum, at worst.
SAME_ESTIMATE = 1e-3


def by_pywb(times, failed):
    fit = pywb.fit(pywb.LifeData(times, failed), "weibull")
    return *fit.params.values(), fit.se


def by_predictr(times, failed):
    import predictr

    fit = predictr.Analysis(df=list(times[failed]), ds=list(times[~failed]))
    fit.mle()
    return fit.beta, fit.eta


def by_surpyval(times, failed):
    import surpyval

    return surpyval.Weibull.fit(x=times, c=1 - failed).params[::-1]


def by_scipy(times, failed):
    from scipy import stats

    return stats.weibull_min.fit(stats.CensoredData.right_censored(times, ~failed), floc=0)[::2]


def by_lifelines(times, failed):
    import lifelines

    fit = lifelines.WeibullFitter().fit(times, failed)
    return fit.rho_, fit.lambda_


def by_reliability(times, failed):
    from reliability.Fitters import Fit_Weibull_2P

    fit = Fit_Weibull_2P(times[failed], times[~failed], show_probability_plot=False, print_results=False)
    return fit.beta, fit.alpha


PEERS = {
    **COMPILED,
    "predictr": by_predictr,
    "surpyval": by_surpyval,
    "SciPy": by_scipy,
    "lifelines": by_lifelines,
    "reliability": by_reliability,
}


def check(name, ours, theirs):
    """Raise unless two fits have the same shape and scale."""
    assert_allclose(theirs[:2], ours[:2], rtol=SAME_ESTIMATE, err_msg=f"{name} and pywb disagree")


def has_r(package: str) -> bool:
    """Return whether R and this package of it are installed."""
    probe = ["Rscript", "-e", f"library({package})"]
    return bool(shutil.which("Rscript")) and subprocess.run(probe, capture_output=True).returncode == 0


def time_survreg(times, failed, seconds):
    """Return R's shape and scale, and its least time in runs for this long. R holds the clock."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows")
        np.concatenate([times, failed]).tofile(path)
        command = ["Rscript", Path(__file__).with_name("survreg.R"), path, str(len(times)), str(seconds)]
        shape, scale, best = map(float, subprocess.check_output(command, text=True).split())
    return (shape, scale), best
