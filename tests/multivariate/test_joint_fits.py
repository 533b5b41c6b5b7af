import json
import pickle

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from oracles.joint import CASES
from scipy import stats

import pywb
from pywb import multivariate as mv
from pywb._distributions.identity import build

FITTED = [name for name in CASES if not name.endswith("shapes") and name != "lee"]
every = pytest.mark.parametrize("name", FITTED)
PAIR = CASES["hougaard"][0]


def censored(dist, n, seed, share=0.85):
    lives = dist.rvs(n, rng=seed)
    end = np.quantile(lives, share) * np.random.default_rng(seed).uniform(0.7, 1.3, (n, 1))
    return np.minimum(lives, end), lives <= end


@every
@pytest.mark.parametrize("share", [None, 0.85])
def test_a_fit_recovers_the_parameters(name, share):
    dist = CASES[name][0]
    time, event = censored(dist, 6000, 5) if share else (dist.rvs(6000, rng=5), None)
    fit = mv.fit(time, dist if name in ("lu-against", "lu-with", "patra-dey") else type(dist), event=event)
    assert fit.status == "converged" and fit.dist._structure() == dist._structure()
    error = np.subtract(fit._record["values"], dist._model.values)
    assert (np.abs(error) <= 4 * np.array(fit._record["se"]) + 1e-12).all()
    assert stats.chi2.sf(2 * (fit.loglik - dist.loglik(time, event)), fit.n_params) > 1e-3
    assert fit.loglik >= dist.loglik(time, event)


@pytest.mark.parametrize(
    "name", ["hougaard-4", "crowder-3", "lu-powers", "lu-against", "marshall-olkin-3", "common-shock-3"]
)
def test_a_censored_row_is_a_derivative_of_the_survival_function(name):
    dist, sf = CASES[name]
    rng = np.random.default_rng(1)
    with mp.workdps(50):
        for _ in range(8):
            y, event = rng.uniform(2, 12, dist.dimension), rng.integers(2, size=dist.dimension)
            want = mp.diff(
                lambda *point: sf(dist, list(point)), list(y), tuple(map(int, event)), h=mp.mpf("1e-9")
            )
            close(dist.loglik([y], [event]), float(mp.log(abs(want))), rtol=1e-11)


def test_lees_pair_says_how_to_fit_it():
    pair = CASES["lee"][0]
    lives = pair.rvs(4000, rng=1)
    with pytest.raises(ValueError, match="Divide each component's times by its scale"):
        mv.fit(lives, pair)
    found = mv.fit(np.round(lives / pair.scale, 10), "marshall-olkin")
    close([found.dist.shape, *found.dist.rates], [pair.shape, *pair.rates], rtol=0.1)


def test_a_tie_is_a_shock():
    pair = mv.MarshallOlkin(2, {0: 0.1, 1: 0.2, (0, 1): 0.3})
    close(pair.loglik([[1.5, 1.5]]), np.log(0.3 * 2 * 1.5) - 0.6 * 1.5**2)
    close(pair.loglik([[1.5, 1.5]], [[1, 0]]), np.log(0.1 * 2 * 1.5) - 0.6 * 1.5**2)
    close(mv.CommonShock([2, 2], [1, 2], 1, 5).loglik([[3, 3]]), np.log(1 / 5) - 9 - 2.25 - 0.6)


@pytest.mark.parametrize("name", [name for name in FITTED if name != "patra-dey"])
def test_the_errors_are_the_curvature_of_the_likelihood(name):
    time, event = censored(CASES[name][0], 1500, 6)
    fit = mv.fit(time, CASES[name][0], event=event)
    best, root = np.array(fit._record["values"]), np.linalg.cholesky(fit.cov)
    for column in root.T:
        up, down = (
            build(fit.dist._structure(), best + step * column).loglik(time, event) for step in (1e-3, -1e-3)
        )
        assert abs(up - down) < 1e-7 and (2 * fit.loglik - up - down) / 1e-6 == pytest.approx(1, abs=1e-3)


@every
def test_the_unit_of_time_changes_nothing(name):
    dist = CASES[name][0]
    time = dist.rvs(1500, rng=7)
    model = dist if name.startswith("lu-") and dist.m is None else type(dist)
    if name == "patra-dey":
        time = mv.PatraDey([[1.5, 6]] * 2, [[3, 20]] * 2, [[0.3, 0.7]] * 2, 0.02).rvs(1500, rng=7)
    near, far = pywb.fit(time, model), pywb.fit(time * 1e9, model)
    close(far.dist.logsf(time[:5] * 1e9), near.dist.logsf(time[:5]), rtol=1e-6)


@pytest.mark.parametrize("name", ["hougaard", "crowder", "marshall-olkin", "freund", "patra-dey"])
def test_profile_limits(name):
    dist = CASES[name][0]
    time = dist.rvs(800, rng=8)
    fit = mv.fit(time, dist)
    table = fit.ci(method="profile").to_frame()
    for row in table.iloc[[0, -1]].itertuples():
        for limit in (row.lower, row.upper):
            held = mv.fit(time, fit.dist, fixed={row.parameter: limit})
            assert 2 * (fit.loglik - held.loglik) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=1e-4)


@pytest.mark.parametrize("model", ["hougaard", "crowder", "lu-bhattacharyya", "marshall-olkin"])
def test_lives_that_do_not_go_together_reduce_to_independent_ones(model):
    time = mv.LuBhattacharyya([2, 2], [10, 15], 0.9).rvs(500, rng=1)
    with pytest.warns(pywb.FitWarning, match="on the edge"):
        fit = mv.fit(time, model)
    apart = sum(pywb.fit(column, "weibull").loglik for column in time.T)
    assert (
        fit.status == "reduced" and np.isnan(fit._record["se"][-1]) and fit.cov.shape == (fit.n_params,) * 2
    )
    assert fit.loglik == pytest.approx(apart, abs=1 if model == "marshall-olkin" else 1e-6)
    with pytest.warns(pywb.FitWarning, match="no limits"):
        lower, upper = fit.ci(method="profile")["shape"]
    assert np.all(lower < fit.params["shape"]) and np.all(fit.params["shape"] < upper)


def test_a_model_with_no_maximum_says_so():
    with pytest.warns(pywb.FitWarning, match="no regular maximum"):
        assert mv.fit(np.outer([1, 2, 3, 5, 8], [1, 2]), "hougaard").status == "bounded"


@every
def test_a_fit_prints_and_travels(name):
    time, event = censored(CASES[name][0], 1500, 6)
    fit = mv.fit(time, CASES[name][0], event=event)
    assert "1,500 units" in str(fit) and "<table>" in fit._repr_html_()
    assert json.loads(json.dumps(fit.to_dict(), allow_nan=False))["n"] == 1500
    for copy in (pywb.from_json(fit.to_json()), pickle.loads(pickle.dumps(fit))):
        assert copy.dist == fit.dist and str(copy) == str(fit) and str(copy.ci()) == str(fit.ci())


def test_workers_change_nothing():
    time = PAIR.rvs(120_000, rng=1)
    assert mv.fit(time, "hougaard", workers=1).dist == mv.fit(time, "hougaard", workers=2).dist


@pytest.mark.parametrize(
    ("time", "model", "options", "words"),
    [
        ([1, 2, 3], "hougaard", {}, "a column for each"),
        ([[1, 2, 3]], PAIR, {}, "each of 2 components"),
        ([[1, 2], [1]], PAIR, {}, "differ in length"),
        ([[1, 2], [3, -1]], PAIR, {}, "row 1: component 1 has the time -1"),
        ([[1, 2], [np.nan, 1]], PAIR, {}, "row 1: component 0 has the time nan"),
        ([[1, 2], [3, 4]], PAIR, {"event": [1, 0]}, "event has the shape"),
        ([[1, 2], [3, 4]], PAIR, {"event": [[1, 0], [2, 1]]}, "row 1: event is 2"),
        ([[1, 2], [3, 4]], PAIR, {"event": [[1, 0], [1, 0]]}, "no failure of component 1"),
        ([[1, 2], [3, 4]], PAIR, {"fixed": {"mu": 1}}, 'fixed names "mu"'),
        ([[1, 2], [3, 4]], "weibull", {}, "must be one of"),
        ([[1, 2], [3, 3]], "freund", {}, "row 1: both components failed at 3"),
        ([[1, 2], [3, 5]], "freund", {}, "no failure of component 1 while both work"),
        ([[1, 2], [3, 4]], "spurrier-weier", {"event": [[1, 1], [0, 1]]}, "row 1: component 0 was last seen"),
        ([[1, 2], [3, 3]], mv.MarshallOlkin(1, {0: 1, 1: 1}), {}, "row 1: none of the model's shocks"),
    ],
)
def test_refusals(time, model, options, words):
    with pytest.raises(ValueError, match=words):
        mv.fit(time, model, **options)
