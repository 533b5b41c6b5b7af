"""Saved distributions and fits. The files beside this one must open in every later release."""

import datetime
import json
import pickle
import zlib
from pathlib import Path

import numpy as np
import pytest
from oracles.battery import every_case

import pywb

SAVED = Path(__file__).parent / "version-1"
W = pywb.Weibull(1.7, 12)
NESTED = pywb.Truncated(
    pywb.Mixture(
        [pywb.KOutOfN(2, [W, W, pywb.Gamma(2, 5)]), pywb.PolyWeibull([0.5, 4], [90, 30])], [0.25, 0.75]
    ),
    1,
)


def strict(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@every_case
def test_distributions_come_back_exactly(case):
    strict(text := case.dist.to_json())
    assert pywb.from_json(text) == case.dist


@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
@pytest.mark.parametrize(
    "model",
    [
        "poly-weibull",
        "competing-risks",
        "weibull-mixture",
        "rayleigh",
        "burr-xii",
        pywb.LimitedFailure(W, 0.5),
    ],
    ids=str,
)
def test_fits_come_back_whole(model):
    covariates = {
        "lot": np.arange(30) % 3,
        "site": ["=a", "é"] * 15,
        "volts": [np.nan, 1e-310] * 15,
        "made": np.arange(30).astype("datetime64[D]"),
        "mixed": np.array([None, 1.5, datetime.date(2020, 1, 1)] * 10, object),
    }
    device = pywb.datasets.load("device_g")
    data = pywb.LifeData.from_intervals(
        device.lower,
        device.upper,
        count=[1, 2] * 15,
        entry=1,
        mode=["a", "b", ""] * 10,
        covariates=covariates,
    )
    fit = pywb.fit(data, model)
    strict(text := fit.to_json())
    back = pywb.from_json(text)
    assert (back.to_json(), back.to_dict(), str(back)) == (text, fit.to_dict(), str(fit))
    np.testing.assert_array_equal(
        back.quantile(0.1, method="profile").lower, fit.quantile(0.1, method="profile").lower
    )
    for name, column in data.covariates.items():
        assert back.data.covariates[name].dtype == column.dtype
        np.testing.assert_array_equal(back.data.covariates[name], column)


def test_the_saved_distribution():
    assert pywb.from_json(SAVED / "distribution.json") == NESTED


@pytest.mark.parametrize(
    "load",
    [
        lambda: pywb.from_json(SAVED / "fit.json"),
        pytest.param(
            lambda: pickle.loads((SAVED / "fit.pickle").read_bytes()),
            marks=pytest.mark.skipif(np.__version__ < "1.26", reason="it cannot unpickle NumPy 2's arrays"),
        ),
    ],
)
def test_the_saved_fit(load):
    fit = load()
    assert (fit.model, fit.status, fit.data.n) == ("bi-weibull", "converged", 50)
    assert fit.dist.loglik(fit.data) == pytest.approx(fit.loglik) == pytest.approx(-206.0962768)
    assert fit.ci(method="profile")["shape"][0] == pytest.approx([0.5152757, 44.850514], rel=1e-5)


def test_the_saved_fit_with_causes():
    fit = pywb.from_json(SAVED / "causes.json")
    assert (
        fit.labels == ("leak", "wear")
        and fit.data.covariates["site"].tolist() == list("abababa")
        and "Read" in fit.data.source
    )
    assert pywb.fit(fit.data, "competing-risks").loglik == pytest.approx(fit.loglik)


def test_accelerated_and_growth_fits_of_version_1():
    fit = pywb.from_json(SAVED / "accelerated.json")
    assert fit.laws == {"kv": "power"} and fit.data.n == 76
    assert fit.at(kv=20).quantile(0.01, side="lower").lower == pytest.approx(64.5, abs=0.05)
    trend = pywb.from_json(SAVED / "growth.json")
    assert trend.shape == pywb.growth.crow_amsaa(pywb.datasets.load("growth_mil189")).shape


def test_regressions_and_growth_by_period_of_version_1():
    fit = pywb.from_json(SAVED / "regression.json")
    assert str(fit).startswith("Weibull regression") and "Supplier=Bolt:Load" in fit.params
    assert fit.at(Supplier="Bolt", Load=9).quantile(0.1).lower == pytest.approx(480.038334)
    stepped = pywb.from_json(SAVED / "profiles.json")
    assert stepped.residuals().sum() == pytest.approx(10)
    assert stepped.at(volts=1, fix=0.5).dist.scale == pytest.approx(771.34398)
    assert pywb.from_json(SAVED / "growth_by_period.json").counts.tolist() == [12, 6, 5, 3, 2]


def test_the_saved_joint_fit():
    fit = pywb.from_json(SAVED / "multivariate.json")
    assert (fit.model, fit.data.n, fit.dist.shocks) == ("marshall-olkin", 20, ((0,), (1,), (0, 1)))
    assert pywb.multivariate.fit(fit.data.time, fit.model, event=fit.data.event).loglik == pytest.approx(
        fit.loglik
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace('"version": 1', '"version": 99'), "newer pywb"),
        (lambda text: text[:-40], "not whole"),
        (lambda text: text.replace("-206.09", "-205.09"), "changed since"),
        (lambda text: "[" * 10**5, "not whole"),
        (lambda text: "{}", "not written by to_json"),
        (lambda text: W.to_json().replace("Weibull", "os.system"), "unknown"),
        (lambda text: W.to_json().replace("1.7", "-1.7"), "shape is -1.7"),
    ],
)
def test_what_cannot_be_loaded(change, message):
    with pytest.raises(pywb.DataError, match=message):
        pywb.from_json(change((SAVED / "fit.json").read_text()))


def places(node):
    for key in list(node if isinstance(node, dict) else range(min(len(node), 3))):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


@pytest.mark.parametrize(
    "name", ["distribution", "fit", "causes", "accelerated", "growth", "multivariate", "posterior"]
)
def test_any_damage_gives_a_result_or_our_error(name):
    rng, refused = np.random.default_rng(1), 0
    junk = [None, True, -1, 0, 10**400, 1e308, "", "inf", "Weibull", [], [[]], {}, {"family": 3}, [1, "a"]]
    for _ in range(700):
        saved = json.loads((SAVED / f"{name}.json").read_text())
        spots = list(places(saved))
        node, key = spots[rng.integers(len(spots))]
        if rng.random() < 0.2:
            del node[key]
        else:
            node[key] = junk[rng.integers(len(junk))]
        # To reach the checks behind the checksum.
        for kind in {"fit", "accelerated", "growth", "multivariate", "posterior"} & saved.keys():
            saved["crc32"] = f"{zlib.crc32(json.dumps(saved[kind], sort_keys=True).encode()):08x}"
        try:
            assert str(pywb.from_json(json.dumps(saved)))
        except pywb.DataError:
            refused += 1
    assert refused > 350


def test_a_posterior_of_version_1_opens():
    opened = [pywb.from_json(SAVED / "posterior.json")]
    if np.__version__ >= "1.26":  # Earlier ones cannot unpickle NumPy 2's arrays.
        opened.append(pickle.loads((SAVED / "posterior.pickle").read_bytes()))
    for posterior in opened:
        assert posterior.quantile(0.1, 0.8).lower == pytest.approx(9.056967014906839, rel=1e-12)
        assert posterior.mode_probabilities[2] == 0.5771443173324375 and posterior.data.n == 6
        assert posterior.priors["shape"] == "lognormal, with 99% between 0.5 and 8"


def test_modes_and_posteriors_under_stress_and_charts_of_version_1():
    posterior = pywb.from_json(SAVED / "posterior_under_stress.json")
    life = np.exp(posterior.draws["intercept"] + posterior.draws["kv"] * np.log(20))
    b50 = life * np.log(2) ** (1 / posterior.draws["shape"])
    assert posterior.at(kv=20).quantile(0.5).value == pytest.approx(np.median(b50), rel=1e-2)
    modes = pywb.from_json(SAVED / "modes_under_stress.json")
    again = pywb.accelerated.fit(modes.data, {"load": "power"}, "poly-weibull")
    assert modes.labels == ("mode 0", "mode 1") and modes.loglik == pytest.approx(again.loglik)
    chart = pywb.from_json(SAVED / "nevada.json")
    assert (chart.data.n, chart.data.time_name) == (13_380, "months")
    assert chart.dist.loglik(chart.data) == pytest.approx(chart.loglik)


def agrees(found, saved):
    """A later release may add keys and reword its notes, but must keep every saved figure."""
    if isinstance(saved, dict):
        return all(key == "notes" or agrees(found[key], value) for key, value in saved.items())
    if isinstance(saved, list):
        return len(found) == len(saved) and all(map(agrees, found, saved))
    return found == (pytest.approx(saved) if isinstance(saved, float) else saved)


@pytest.mark.skipif(np.__version__ < "1.26", reason="it cannot unpickle NumPy 2's arrays")
def test_pickled_results_of_version_1_keep_their_figures():
    results = pickle.loads((SAVED / "results.pickle").read_bytes())
    assert len(results) == 10
    for name, (result, summary) in results.items():
        assert agrees(result.to_dict(), summary) and str(result), name
