"""Regression with interactions and a varying shape, its tests, residuals and predictions."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb

FULL = {"interactions": [("supplier", "load")], "shape": ["supplier", "load"]}


def sample(seed=1, units=240):
    rng = np.random.default_rng(seed)
    supplier, load = np.resize(["Acme", "Bolt", "Crane"], units), rng.normal(10, 1, units)
    scale = 100 * np.exp(0.3 * (supplier == "Bolt") - 0.2 * (load - 10) * (1 + (supplier == "Crane")))
    lives = scale * rng.weibull(np.where(supplier == "Crane", 3.5, 2))
    covariates = {"supplier": supplier, "load": load, "noise": rng.normal(size=units)}
    return pywb.LifeData(np.minimum(lives, 160), lives < 160, covariates=covariates)


DATA = sample()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("model", "peer", "location", "spread"),
    [
        ("weibull", "WeibullAFTFitter", "lambda_", "rho_"),
        ("lognormal", "LogNormalAFTFitter", "mu_", "sigma_"),
        ("log-logistic", "LogLogisticAFTFitter", "alpha_", "beta_"),
    ],
)
def test_against_lifelines(model, peer, location, spread):
    lifelines = pytest.importorskip("lifelines")

    fit = pywb.regress(DATA, ["supplier", "load"], model, **FULL)
    load, supplier = DATA.covariates["load"], DATA.covariates["supplier"]
    columns = {"load": load, **{f"supplier={name}": 1.0 * (supplier == name) for name in ("Bolt", "Crane")}}
    crossed = {f"supplier={name}:load": load * (supplier == name) for name in ("Bolt", "Crane")}
    names = {name: f"x{k}" for k, name in enumerate(columns | crossed)}
    frame = pd.DataFrame(columns | crossed).rename(columns=names)
    frame = frame.assign(t=DATA.lower, e=DATA.upper < np.inf)
    fitter = getattr(lifelines, peer)()
    fitter.fit(
        frame,
        "t",
        "e",
        ancillary=frame[[names[name] for name in columns]],
        fit_options={"ftol": 1e-14, "maxiter": 2000},
    )
    close(fit.loglik, fitter.log_likelihood_, atol=1e-4)
    for part, prefix, shown in ((location, "", names), (spread, "shape:", columns)):
        for name in shown:
            error = fitter.standard_errors_[part, names[name]]
            close(fit.params[prefix + name], fitter.params_[part, names[name]], atol=0.01 * error)
            close(fit.se[prefix + name], error, rtol=0.005)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "log-logistic"])
def test_every_answer_uses_each_units_own_shape(model):
    fit = pywb.regress(DATA, ["supplier", "load"], model, **FULL)
    lives = [
        fit.at(supplier=s, load=x)
        for s, x in zip(DATA.covariates["supplier"], DATA.covariates["load"], strict=True)
    ]
    hazards = [life.dist.cumhazard(t) for life, t in zip(lives, DATA.lower, strict=True)]
    close(fit.residuals(), hazards, rtol=1e-9)
    densities = [life.dist.hazard(t) for life, t in zip(lives, DATA.upper, strict=True) if t < np.inf]
    close(np.log(densities).sum() - sum(hazards), fit.loglik, rtol=1e-10)
    for saved in pywb.from_json(fit.to_json()), pickle.loads(pickle.dumps(fit)):
        assert saved.to_dict() == fit.to_dict()
        close(
            saved.at(supplier="Crane", load=11).quantile(0.1).lower,
            fit.at(supplier="Crane", load=11).quantile(0.1).lower,
        )


@pytest.mark.parametrize("method", ["wald", "profile", "calibrated"])
def test_a_shape_and_scale_for_each_level_gives_the_limits_of_that_level_alone(method):
    fit = pywb.regress(DATA, "supplier", shape="supplier")
    ours = fit.at(supplier="Crane").quantile(0.1, method=method)
    alone = pywb.fit_groups(DATA, "supplier", "weibull")["Crane"].quantile(0.1, method=method)
    close(
        [ours.value, ours.lower, ours.upper],
        [alone.value, alone.lower, alone.upper],
        rtol=3e-3 if method == "calibrated" else 1e-6,
    )


def test_each_test_drops_the_term_with_all_that_contains_it():
    fit = pywb.regress(DATA, ["supplier", "load"], **FULL)
    simpler = {
        "load": pywb.regress(DATA, "supplier", shape="supplier"),
        "supplier:load": pywb.regress(DATA, ["supplier", "load"], shape=FULL["shape"]),
        "shape:supplier": pywb.regress(
            DATA, ["supplier", "load"], interactions=FULL["interactions"], shape="load"
        ),
    }
    tests = fit.tests()
    for name, other in simpler.items():
        gain = 2 * (fit.loglik - other.loglik)
        close([tests[name].statistic, pywb.likelihood_ratio(other, fit).statistic], gain, rtol=1e-7)
        if tests[name].method == "chi-squared":
            close(tests[name].pvalue, stats.chi2.sf(gain, fit.n_params - other.n_params), rtol=1e-5)


@pytest.mark.parametrize(("each", "trials"), [(10, 300), (60, 600)])
def test_p_values_are_uniform_under_the_null(each, trials):
    rng, found = np.random.default_rng(each), []
    covariates = {"lot": np.resize(["a", "b"], 3 * each), "load": np.repeat([1.0, 2, 3], each)}
    for _ in range(trials):
        data = pywb.LifeData(rng.weibull(2, 3 * each) * np.exp(-covariates["load"]), covariates=covariates)
        lot = pywb.regress(data, ["lot", "load"]).tests(replicates=39, rng=rng)["lot"]
        found.append([lot.pvalue, pywb.regress(data, "load").lack_of_fit(replicates=39, rng=rng).pvalue])
    for level in (0.05, 0.25, 0.5):
        close(
            np.mean(np.array(found) <= level, axis=0), level, atol=3 * np.sqrt(level * (1 - level) / trials)
        )


@pytest.mark.parametrize("rounded", [True, False])
def test_a_wrong_law_is_found(rounded):
    rng = np.random.default_rng(2)
    load = rng.uniform(1, 6, 200).round(0 if rounded else 9)
    data = pywb.LifeData(rng.weibull(3, 200) / load**2, covariates={"load": load})
    wrong, right = (pywb.regress(data, {"load": law}).lack_of_fit() for law in ("linear", "power"))
    assert wrong.pvalue < 0.001 < right.pvalue and ("each setting" in wrong.name) == rounded


def test_residuals_of_intervals_and_truncated_rows():
    data = pywb.LifeData.from_intervals(
        [1, 2, 0, 3, 4, 5, 2, 6], [1, 4, 3, np.inf, 4, 5, 2, 6], entry=[0.5, 1, 0, 2, 0, 0, 0, 1],
        cutoff=[9, np.inf, np.inf, np.inf, 20, np.inf, np.inf, np.inf], covariates={"x": [0, 1] * 4},
    )  # fmt: skip
    fit = pywb.regress(data, "x")
    low, high = (fit.at(x=x).dist for x in (0, 1))
    share = (low.cdf(1) - low.cdf(0.5)) / (low.cdf(9) - low.cdf(0.5))
    a, b = high.cumhazard([2, 4]) - high.cumhazard(1)
    wanted = [
        -np.log1p(-share),
        stats.expon.expect(lb=a, ub=b, conditional=True),
        high.cumhazard(3) - high.cumhazard(2),
    ]
    close(fit.residuals()[[0, 1, 3]], wanted, rtol=1e-7)


def test_life_ratios_and_the_report():
    fit = pywb.regress(DATA, {"supplier": "categorical", "load": "power"})
    ratios = fit.life_ratios()
    bolt = fit.acceleration_factor({"supplier": "Acme", "load": 9}, {"supplier": "Bolt", "load": 9})
    close([ratios.value[0], ratios.lower[0], ratios.upper[0]], [bolt.value, bolt.lower, bolt.upper])
    close(
        ratios.value[2],
        fit.at(supplier="Acme", load=16).dist.scale / fit.at(supplier="Acme", load=8).dist.scale,
    )
    hot = pywb.regress(DATA, {"load": "eyring"})
    ends = [hot.at(load=pick(DATA.covariates["load"])).dist.scale for pick in (min, max)]
    close(hot.life_ratios().value, ends[0] / ends[1])
    assert "stress" not in str(fit) and "The data show an effect of supplier and load." in str(fit)


def test_predictions():
    fit = pywb.regress(DATA, ["supplier", "load"], **FULL)
    found = fit.predict(pd.DataFrame({"supplier": ["Bolt", "Crane", "Bolt"], "load": [9, 30, 9]}), 0.1, [50])
    life = fit.at(supplier="Bolt", load=9)
    close(found.lower[[0, 2]], [[life.quantile(0.1).lower, life.reliability(50).lower]] * 2)
    assert found.to_frame().shape == (3, 8) and "outside the range" in found.notes[0]
    with pytest.raises(
        pywb.DataError, match=r"row 1: supplier is 'Dyno', but its levels are Acme, Bolt, Crane"
    ):
        fit.predict({"supplier": ["Bolt", "Dyno"], "load": [9, 9]})
    with pytest.raises(pywb.DataError, match="no column 'load'"):
        fit.predict({"supplier": ["Bolt"]})


@pytest.mark.parametrize("level", ["a", "b", "c"])
def test_a_level_with_no_failures_is_named(level):
    lot = np.repeat(["a", "b", "c"], 4)
    data = pywb.LifeData(np.arange(1.0, 13), lot != level, covariates={"lot": lot})
    with pytest.raises(pywb.NoMaximumError, match=f"no failure is at lot = {level}"):
        pywb.regress(data, "lot")


def test_mistakes_are_named():
    x = np.arange(6.0)
    data = pywb.LifeData(
        [3, 1, 4, 2, 9, 5], covariates={"x": x, "y": 2 * x + 1, "z": x * 0, "typed": [*"12345", "n/a"]}
    )
    with pytest.raises(pywb.NoMaximumError, match="y is collinear with x"):
        pywb.regress(data, ["x", "y"])
    with pytest.raises(pywb.NoMaximumError, match="effect of that covariate"):
        pywb.regress(data, ["z"])
    with pytest.raises(pywb.DataError, match="row 5: typed is 'n/a'"):
        pywb.regress(data, ["typed"])
    with pytest.raises(ValueError, match="among the terms"):
        pywb.regress(data, ["x"], interactions=[("x", "y")])
    with pytest.raises(ValueError, match="weibull, lognormal or log-logistic"):
        pywb.regress(data, ["x"], "gamma", shape="x")


def test_the_pictures():
    import matplotlib.pyplot as plt

    fit = pywb.regress(DATA, ["supplier", "load"], **FULL)
    assert len(fit.plot().axes) == 2
    for against in ("supplier", "noise"):
        ax = pywb.plot.residuals(fit, against)
        drawn = np.concatenate([line.get_ydata() for line in ax.lines if line.get_gid() == "data"])
        close(np.sort(drawn), np.sort(fit.residuals()))
    plt.close("all")
