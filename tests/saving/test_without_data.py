"""A fit without its data gives the same Wald limits, holds no unit, and says what it cannot do."""

import json
import pickle
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose as close

import pywb
from pywb._cli.program import main

pytestmark = pytest.mark.filterwarnings("ignore::pywb.FitWarning")


def sample(n=120):
    rng = np.random.default_rng(1)
    load, temp, site = (
        rng.uniform(0.01, 3, n),
        rng.uniform(60, 140, n),
        rng.choice(["North", "South", "West"], n),
    )
    lot = np.arange(n) % 6
    lives = (
        900 * rng.weibull([1.2, 3], (n, 2)) * np.exp(-0.3 * load + (site == "West") / 2 + lot / 6)[:, None]
    )
    t, names = lives.min(1), np.char.add("SN-", np.arange(n).astype(str))
    columns = {
        "load": load,
        "temp": temp,
        "site": site,
        "lot": np.char.add("L-", lot.astype(str)),
        "serial": names,
    }
    return pywb.LifeData(
        np.minimum(t, 901.37),
        t < 901.37,
        mode=np.array(["seal", "wear"])[lives.argmin(1)],
        covariates=columns,
    )


AT = {"load": 1.2, "temp": 50, "site": "South"}
FITS = {
    **{
        name: lambda data, name=name: pywb.fit(data, name)
        for name in ("weibull", "bi-weibull", "competing-risks", "gamma", "normal")
    },
    "mixture": lambda data: pywb.fit(data, "weibull-mixture", modes=2),
    "fixed": lambda data: pywb.fit(data, "weibull", fixed={"shape": 2}),
    "batches": lambda data: pywb.fit(data, "weibull", batch="lot"),
    "regression": lambda data: pywb.regress(
        data, ["load", "site"], interactions=[("load", "site")], shape=["load"]
    ),
    "laws": lambda data: pywb.accelerated.fit(data, {"temp": "eyring", "load": "power"}, "lognormal"),
    "causes under stress": lambda data: pywb.accelerated.fit(data, {"load": "linear"}, "competing-risks"),
    "batches under stress": lambda data: pywb.regress(data, ["load"], batch="lot"),
}


def limits(fit):
    life = fit.at({name: AT[name] for name in fit.laws}) if hasattr(fit, "laws") else fit
    found = (
        life.quantile([0.1, 0.5]),
        life.reliability([300, 700], given=100),
        life.hazard([200, 500]),
        life.quantile([0.2, 0.4], given=50),
    )
    return [
        *np.ravel([(one.lower, one.upper) for one in found]),
        life.mean().lower,
        *fit.ci().to_frame()["upper"],
    ]


@pytest.mark.parametrize("make", FITS.values(), ids=FITS)
def test_the_same_limits_and_no_unit(make):
    fit = make(data := sample())
    text = fit.to_json(data=False)
    again = pickle.loads(pickle.dumps(pywb.from_json(json.dumps(json.loads(text), sort_keys=True))))
    close(limits(again), limits(fit), rtol=1e-6)
    assert (
        json.loads(again.to_json()) == json.loads(text) and "saved without" in str(again) and len(text) < 5000
    )
    numbers = set(map(float, re.findall(r"\d+\.\d+", text)))
    assert not re.search("SN-|L-|serial", text) and numbers.isdisjoint(
        np.r_[data.lower, data.covariates["load"], data.covariates["temp"]]
    )


@pytest.mark.parametrize("name", ["weibull", "regression"])
def test_many_rows_have_the_limits_of_one_pass(name):
    """Rows that are repeated are fitted as they would be with counts, which are few enough for that pass."""
    data = sample()
    counted = pywb.LifeData(
        data.lower, data.upper < np.inf, count=np.full(120, 20), covariates=data.covariates
    )
    close(limits(FITS[name](data[np.tile(np.arange(120), 20)])), limits(FITS[name](counted)), rtol=1e-6)


@pytest.mark.parametrize(
    "ask",
    [
        lambda fit: fit.data,
        lambda fit: fit.quantile(0.1, method="calibrated"),
        lambda fit: fit.ci(method="bootstrap"),
        lambda fit: fit.gof(),
        lambda fit: fit.doubts(),
        lambda fit: fit.mode_probability(),
        lambda fit: pywb.forecast(fit, [5], fleet={0: 10}),
        lambda fit: pywb.maintenance.replacement(fit, 1, 9),
    ],
)
def test_it_says_what_it_cannot_do(ask):
    with pytest.raises(ValueError, match="saved without its data"):
        ask(pywb.from_json(FITS["competing-risks"](sample()).to_json(data=False)))


def test_it_scores_units_and_keeps_its_doubts():
    fit, units = FITS["regression"](sample()), {"load": [0.5, 9], "site": ["West", "North"]}
    again = pywb.from_json(fit.to_json(data=False))
    close(again.predict(units).lower, fit.predict(units).lower)
    assert "outside the range" in again.predict(units).notes[0] and again.score(sample()) == pytest.approx(
        fit.loglik
    )
    doubted = pywb.fit(pywb.Lognormal(3, 1).rvs(500, rng=1), "weibull")
    assert doubted.doubts()[0] in pywb.from_json(doubted.to_json(data=False)).notes


@pytest.mark.parametrize("flags", [["--save-without-data", "{}"], ["--save", "{}", "--save-without-data"]])
def test_the_flag(flags, tmp_path):
    (source := tmp_path / "life.csv").write_text("hours\n17.25\n31.75\n44.5\n80.125\n")
    assert main(["fit", str(source), *(flag.format(tmp_path / "fit.json") for flag in flags)]) == 0
    assert "31.75" not in (tmp_path / "fit.json").read_text() and "without" in str(
        pywb.from_json(tmp_path / "fit.json")
    )
