"""One Weibull on so many right-truncated rows that its starts first climb on a few of them."""

import numpy as np
import pytest
from scipy import optimize

import pywb


@pytest.mark.parametrize("order", ["random", "by age", "by cutoff"])
@pytest.mark.parametrize(("shape", "latest"), [(2, 300), (0.7, 150), (3, 90)])
def test_against_a_search_on_all_the_rows(shape, latest, order):
    rng = np.random.default_rng(1)
    t, cutoff = 100 * rng.weibull(shape, 400_000), rng.uniform(50, latest, 400_000)
    seen = np.flatnonzero(t < cutoff)[:60_000]
    seen = seen[np.argsort({"random": seen, "by age": t[seen], "by cutoff": cutoff[seen]}[order])]
    x, ends = np.log(t[seen]), np.log(cutoff[seen])

    def loglik(beta, eta):
        z = beta * (x - np.log(eta))
        reached = -np.expm1(-np.exp(beta * (ends - np.log(eta))))
        return np.sum(np.log(beta) + z - x - np.exp(z) - np.log(reached))

    best = optimize.minimize(lambda p: -loglik(*np.exp(p)), np.log([shape, 100]), method="Nelder-Mead")
    fit = pywb.fit(pywb.LifeData(t[seen], cutoff=cutoff[seen]), "weibull")
    assert fit.status == "converged"
    assert fit.loglik == pytest.approx(loglik(*fit.params.values()), rel=1e-11)
    assert fit.loglik > -best.fun - 1e-6
