"""Which units are installed, the risk of each, and the spares that they need."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb
from pywb._cli.program import main

STARTS = ["2020-01-01", "2021-06-01", "2023-01-01", "2020-03-01"]


@pytest.mark.parametrize(
    ("frame", "options"),
    [
        (
            {"Installed": STARTS, "Removed": ["2021-06-01", "2023-01-01", "", ""], "Status": list("FSSS")},
            {"as_of": "2025-01-01"},
        ),
        (
            {
                "Installed": STARTS,
                "Removed": ["2021-06-01", "2023-01-01", "2025-01-01", "2025-01-01"],
                "Status": list("FSSS"),
            },
            {},
        ),
        ({"Hours": [5, 6, 7, 8], "Status": ["Failed", "Removed", "Running", "Running"]}, {}),
        (
            {
                "Hours": [5, 6, 7, 8],
                "Status": list("FSSS"),
                "Removal date": ["2021-06-01", "2023-01-01", "", ""],
            },
            {},
        ),
        ({"Hours": [5, 6, 7, 8], "Status": list("FSSS"), "In service": ["no", "no", "yes", "yes"]}, {}),
        ({"Hours": [5, 6, 7, 8], "Status": list("FSSS"), "Aktiv": [0, 0, 1, 1]}, {"in_service": "Aktiv"}),
    ],
)
def test_removed_parts_are_fitted_and_are_not_in_the_fleet(frame, options):
    data = pywb.LifeData.from_frame(frame, **options)
    assert data.in_service.tolist() == [False, False, True, True] and (data.n, data.n_failures) == (4, 1)
    fit = pywb.from_json(pywb.fit(data, "exponential").to_json())
    close(fit.params["scale"], data.lower.sum())
    close(pywb.forecast(fit, [3]).expected, 2 * fit.dist.cdf(3))


def test_a_date_last_seen_is_no_removal():
    frame = {
        "Start": STARTS,
        "End": ["2021-06-01", "2023-01-01", "2024-01-01", "2025-01-01"],
        "Status": list("FSSS"),
    }
    assert pywb.LifeData.from_frame(frame).in_service.tolist() == [False, True, True, True]


def simulated_spares(life, t, ages, rng, trials=4000):
    ends = life.isf(rng.random((trials, len(ages))) * life.sf(ages)) - ages
    used = np.zeros(ends.shape)
    while (is_due := ends <= t).any():
        used += is_due
        ends[is_due] += life.rvs(int(is_due.sum()), rng)
    return used.sum(axis=1)


@pytest.mark.parametrize(
    ("life", "t"),
    [
        (pywb.Weibull(3, 100), 30),
        (pywb.Weibull(3, 100), 400),
        (pywb.Weibull(0.6, 100), 200),
        (pywb.Lognormal(4.5, 0.8), 150),
        (pywb.Weibull(2, 100), 15_000),
        (pywb.Weibull(400, 100), 1234),
        (pywb.Weibull(0.7, 100), 14_000),
    ],
)
def test_spares_from_the_present_ages(life, t):
    rng = np.random.default_rng(1)
    ages = rng.uniform(0, 99, 25)
    used = simulated_spares(life, t, ages, rng)
    for level in (0.2, 0.95):
        assert (
            abs(pywb.maintenance.spares(life, t, fleet=ages, level=level) - np.quantile(used, level))
            <= 1 + 0.1 * used.std()
        )


def test_spares_in_closed_forms():
    assert pywb.maintenance.spares(pywb.Exponential(100), 70, fleet={5: 10, 300: 20}) == stats.poisson.ppf(
        0.95, 21
    )
    life = pywb.Weibull(2.5, 100)
    assert pywb.maintenance.spares(life, 250, fleet={0: 40}) == pywb.maintenance.spares(life, 250, units=40)


@pytest.fixture(scope="module")
def data():
    rng, load = np.random.default_rng(2), np.tile([1.0, 2, 3], 100)
    age, life = rng.uniform(0, 100, 300), 250 * rng.weibull(2.2, 300) / load**0.7
    covariates = {"load": load, "site": np.repeat(["north", "south"], 150), "serial": np.arange(300)}
    return pywb.LifeData(np.minimum(age, life), life < age, covariates=covariates)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "bi-weibull", "weibull-3p"])
@pytest.mark.parametrize("method", ["wald", "calibrated"])
@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
def test_each_risk_is_that_of_its_own_age(data, model, method):
    fit = pywb.fit(data, model)
    found = pywb.risk(fit, 10, method=method)
    close(found.probability, 1 - fit.dist.sf(found.age + 10) / fit.dist.sf(found.age), rtol=1e-9)
    for k in (0, 40, 90, int(found.age.argmax())):
        own = fit.reliability(found.age[k] + 10, given=found.age[k], method=method)
        close(
            [found.lower[k], found.upper[k]],
            [1 - own.upper, 1 - own.lower],
            rtol=1e-7 if method == "wald" else 0.02,
        )


def test_an_age_for_each_t(data):
    ages = np.array([0.0, 30, 80])
    for life in (pywb.fit(data, "weibull"), pywb.bayes.fit(data, "weibull", rng=1)):
        each = [life.reliability(age + 10, given=age).lower for age in ages]
        close(life.reliability(ages + 10, given=ages).lower, each, rtol=1e-12)
        close(pywb.risk(life, 10, ages, method="wald").upper, 1 - np.array(each), rtol=1e-7)


@pytest.mark.parametrize("method", ["wald", "calibrated"])
def test_the_risks_of_a_regression(data, method):
    fit = pywb.regress(data, {"load": "power", "site": None}, shape=["site"])
    fleet = pd.DataFrame(
        {"Hours": [0.0, 50, 20], "load": [1, 2.5, 2], "site": ["south", "north", "west"]}, index=list("abc")
    )
    with pytest.raises(pywb.DataError, match=r"row 2.*west"):
        pywb.risk(fit, 10, fleet)
    table = pywb.risk(fit, 10, fleet, method=method, unseen="null").to_frame()
    for name, (age, load, site) in fleet[:2].iterrows():
        own = fit.at(load=load, site=site).reliability(age + 10, given=age, method=method)
        close(
            table.loc[name, ["probability", "lower", "upper"]].tolist(),
            1 - np.array([own.value, own.upper, own.lower]),
            rtol=1e-7,
        )
    assert np.isnan(table.loc["c", "probability"])


def test_risks_with_no_failures():
    found = pywb.risk(pywb.weibayes(pywb.LifeData([500, 800], [0, 0], count=[3, 5]), 2), 100)
    close(
        found.upper,
        -np.expm1(np.log(0.05) * np.array([600**2 - 500**2, 900**2 - 800**2]) / (3 * 500**2 + 5 * 800**2)),
    )


def test_the_commands(data, tmp_path, capsys):
    path = tmp_path / "fleet.csv"
    pd.DataFrame({"Hours": data.lower, "Failed": data.upper < np.inf, **data.covariates}).to_csv(
        path, index=False
    )

    def printed(command, *words):
        assert main([command, str(path), "--model", "weibull", *words]) == 0
        return capsys.readouterr().out

    fit = pywb.fit(data, "weibull")
    ranked = list(csv.DictReader(io.StringIO(printed("risk", "--ahead", "10", "--table", "-"))))
    assert float(ranked[0]["serial"]) == np.argmax(np.where(data.in_service, data.lower, 0))
    close([float(row["estimate"]) for row in ranked], sorted(pywb.risk(fit, 10).probability, reverse=True))
    stock = json.loads(printed("replace", "--spares-for", "20", "--installed", "--json"))["spares"]
    assert (
        stock["spares"] == pywb.maintenance.spares(fit, 20, fleet=data)
        and stock["units"] == data.in_service.sum()
    )
    assert "--installed" in printed("replace", "--spares-for", "20", "--units", "9")
    rows = list(
        csv.DictReader(io.StringIO(printed("forecast", "--ahead", "20", "--by", "site", "--table", "-")))
    )
    groups = pywb.fit_groups(data, "site", "weibull")
    close(
        [float(row["estimate"]) for row in rows],
        [pywb.forecast(groups[key], [20]).expected[0] for key in groups],
    )


def test_a_known_life_needs_no_file(capsys):
    assert (
        main(
            [
                "replace",
                "--model",
                "exponential",
                "--fix",
                "scale=100",
                "--spares-for",
                "50",
                "--units",
                "20",
                "--json",
            ]
        )
        == 0
    )
    assert json.loads(capsys.readouterr().out)["spares"]["spares"] == stats.poisson.ppf(0.95, 10)


@pytest.mark.parametrize("lives", [9e3, 2e4, 1e12])
def test_spares_over_very_many_lives_are_those_of_the_normal_limit(lives):
    life = pywb.Weibull(3, 1)
    found = pywb.maintenance.spares(life, lives * life.mean(), fleet={0.4: 5})
    spread = np.sqrt(5 * lives) * life.std() / life.mean()
    assert found == pytest.approx(5 * lives + 1.644854 * spread, abs=3 + spread / 200)
