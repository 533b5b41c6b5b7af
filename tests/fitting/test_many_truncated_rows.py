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


@pytest.mark.parametrize("with_suspensions", [False, True])
def test_the_short_cut_agrees_with_the_general_path(with_suspensions):
    rng = np.random.default_rng(2)
    t, cutoff = 100 * rng.weibull(1.6, 90_000), rng.uniform(60, 300, 90_000)
    t, cutoff = t[t < cutoff], cutoff[t < cutoff]
    failed = rng.random(len(t)) < (0.8 if with_suspensions else 1)
    data = pywb.LifeData(t, failed, cutoff=cutoff, count=rng.integers(1, 4, len(t)))
    short, general = pywb.fit(data, "weibull"), pywb.fit(data, "generalized-gamma", fixed={"k": 1})
    assert short.loglik == pytest.approx(general.loglik, rel=1e-11)
    for name in ("shape", "scale"):
        assert short.params[name] == pytest.approx(general.params[name], rel=1e-7)
        assert short.se[name] == pytest.approx(general.se[name], rel=1e-5)
