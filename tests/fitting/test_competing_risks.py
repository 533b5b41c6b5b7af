"""Fits with labelled causes, against separate Weibull fits and SciPy's optimiser."""

import json
import pickle

import numpy as np
import pytest
from scipy import optimize, special

import pywb
from pywb._fitting import causes

MODEL = "competing-risks"


def sample(seed, size, shape=(0.8, 2, 5), scale=(160, 110, 95), masked=0.0, end=100):
    """Times, events, labels, and which causes each failure may have had."""
    rng = np.random.default_rng(seed)
    lives = rng.weibull(shape, (size, len(shape))) * scale
    candidates = lives == lives.min(axis=1, keepdims=True)
    candidates |= (rng.random((size, 1)) < masked) & (rng.random(lives.shape) < 0.8)
    event = lives.min(axis=1) < end
    mode = [
        "+".join(f"c{j:02}" for j in np.flatnonzero(row)) if failed else ""
        for row, failed in zip(candidates, event, strict=True)
    ]
    return np.minimum(lives.min(axis=1), end), event, mode, candidates


def brute_force(time, event, candidates, starts):
    """The highest regular maximum that BFGS finds from random starts."""
    x = np.log(time / time.max())[:, None]
    count = candidates.shape[1]

    def cost(p):
        shape = np.exp(p[:count])
        u = shape * x + p[count:]
        terms = np.where(candidates, u + p[:count], -np.inf)[event]
        total = special.logsumexp(terms, axis=1, keepdims=True)
        share, power = np.exp(terms - total), np.exp(u)
        by_shape = (share * (1 + shape * x[event])).sum(0) - (power * shape * x).sum(0)
        value = total.sum() - power.sum() - np.log(time[event]).sum()
        return -value, -np.concatenate([by_shape, share.sum(0) - power.sum(0)])

    rng, best = np.random.default_rng(0), -np.inf
    with np.errstate(all="ignore"):
        for _ in range(starts):
            found = optimize.minimize(
                cost, [*rng.uniform(-1.5, 4, count), *rng.uniform(-3, 1, count)], jac=True
            )
            if np.abs(found.jac).max() < 1e-4 and found.x[:count].max() < 5:
                curvature = optimize.approx_fprime(found.x, lambda p: cost(p)[1])
                if np.linalg.eigvalsh(curvature + curvature.T)[0] > 1e-3:
                    best = max(best, -found.fun)
    return best


@pytest.mark.parametrize("count", [1, 3, 64])
def test_known_causes_are_separate_weibull_fits(count):
    time, event, mode, candidates = sample(
        1, 2000, np.linspace(1.5, 2.5, count), np.full(count, 90 * count**0.5)
    )
    extra = {"count": np.arange(2000) % 3, "entry": time * (np.arange(2000) % 2) / 3}
    fit = pywb.fit(pywb.LifeData(time, event, mode=mode, **extra), MODEL)
    alone = [pywb.fit(pywb.LifeData(time, event & own, **extra), "weibull") for own in candidates.T]
    assert fit.loglik == pytest.approx(sum(each.loglik for each in alone), rel=1e-12)
    for name in ("shape", "scale"):
        np.testing.assert_allclose(fit.params[name], [each.params[name] for each in alone], rtol=1e-9)
        np.testing.assert_allclose(fit.se[name], [each.se[name] for each in alone], rtol=1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_masked_causes_reach_the_highest_maximum(seed):
    time, event, mode, candidates = sample(seed, 40, masked=0.85)
    fit = pywb.fit(pywb.LifeData(time, event, mode=mode), MODEL)
    assert fit.loglik == pytest.approx(brute_force(time, event, candidates, 15), abs=1e-6)


@pytest.mark.parametrize("width", [0, 10, None])
def test_large_samples_recover_the_truth(width):
    time, event, mode, _ = sample(2, 5000 if width == 0 else 1500, masked=0.5)
    rng = np.random.default_rng(3)
    step = rng.uniform(5, 15, len(time)) if width is None else width
    lower = time if width == 0 else np.floor(time / step) * step
    upper = np.minimum(lower + step, 100)
    data = pywb.LifeData.from_intervals(
        np.where(event, lower, time), np.where(event, upper, np.inf), mode=mode
    )
    fit = pywb.fit(data, MODEL)
    assert np.all(np.abs(fit.params["shape"] - [0.8, 2, 5]) < 4 * fit.se["shape"])
    _, score, information = pywb._core.cause_derivatives(
        fit.dist._model, causes.core_rows(fit._request, data)
    )
    assert score @ fit.cov @ score < 1e-14
    np.testing.assert_allclose(fit.cov @ information, np.eye(6), atol=1e-8)
    shares = fit.mode_probability()
    assert np.isnan(shares[~event]).all()
    np.testing.assert_allclose(shares[event].sum(0), fit._record["mode_failures"])


def test_a_change_of_unit_changes_only_the_scales():
    time, event, mode, _ = sample(4, 60, masked=0.6)
    plain, huge = (pywb.fit(pywb.LifeData(time * unit, event, mode=mode), MODEL) for unit in (1, 1e200))
    np.testing.assert_allclose(huge.params["shape"], plain.params["shape"], rtol=1e-9)
    np.testing.assert_allclose(huge.se["scale"], plain.se["scale"] * 1e200, rtol=1e-8)


def test_fixed_values_follow_the_labels():
    data = pywb.LifeData([2, 3, 5, 7, 11, 13], mode=list("babbab"))
    np.testing.assert_allclose(pywb.fit(data, MODEL, fixed={"shape": 1}).params["scale"], [41 / 2, 41 / 4])
    fit = pywb.fit(data, MODEL, fixed={"shape": [1, None], "scale": [None, 9]})
    alone = pywb.fit(pywb.LifeData(data.lower, [1, 0, 1, 1, 0, 1]), "weibull", fixed={"scale": 9})
    assert fit.names == ["shape[1]", "scale[0]"]
    np.testing.assert_allclose(fit.params["shape"], [1, alone.params["shape"]])
    with pytest.raises(ValueError, match="2 causes, in this order: 'a', 'b'"):
        pywb.fit(data, MODEL, fixed={"shape": [1, 2, 3]})


def test_a_cause_whose_only_failure_is_last():
    data = pywb.LifeData([2, 3, 5, 7, 11], mode=["a", "a", "a", "a", "wear"])
    with pytest.raises(pywb.NoMaximumError, match=r"cause 'wear' has no estimate.*outlasted"):
        pywb.fit(data, MODEL)
    with pytest.warns(pywb.FitWarning, match="cause 'wear' is held at max_shape"):
        fit = pywb.fit(data, MODEL, max_shape=10)
    assert (fit.status, fit.params["shape"][1]) == ("bounded", 10)
    assert fit.params["scale"][1] == pytest.approx((data.lower**10).sum() ** 0.1)
    assert np.isnan(fit.se["shape"][1])


@pytest.mark.parametrize(
    ("mode", "error", "message"),
    [
        (["a", "b+c", "a", "c + b", "", "a"], pywb.NoMaximumError, "tells cause 'b' from cause 'c'"),
        (["a", "a", "a+b", "a", "a", "a"], pywb.NoMaximumError, "cause 'b' has no estimate.*caused none"),
        (None, pywb.DataError, "no mode column"),
        ([""] * 6, pywb.DataError, "no failure has a label"),
        (["a", "a", "C++", "a", "a", "a"], pywb.DataError, "row 2: mode is 'C"),
        ([set(range(65))] * 6, pywb.DataError, "65 different labels"),
    ],
)
def test_refusals(mode, error, message):
    with pytest.raises(error, match=message):
        pywb.fit(pywb.LifeData([2, 3, 5, 7, 11, 13], mode=mode), MODEL)


def test_what_is_assumed_of_labels_is_noted():
    mode = ["a", "unknown", "", "A", "a", "A", "unknown", "running"]
    fit = pywb.fit(pywb.LifeData(range(1, 9), [1] * 7 + [0], mode=mode), MODEL)
    assert causes.labels(fit._request, fit._data) == ("A", "a", "unknown")
    for words in ("1 failure with no label", "ignored: 'running'", "'unknown' is fitted", "only in case"):
        assert words in " ".join(fit.notes)


def test_cause_probabilities_and_removal():
    time, event, mode, candidates = sample(5, 80, masked=0.5)
    data = pywb.LifeData(time, event, mode=mode)
    fit = pickle.loads(pickle.dumps(pywb.fit(data, MODEL)))
    shape, scale = fit.params["shape"], fit.params["scale"]
    hazard = shape * (time[:, None] / scale) ** shape * candidates
    np.testing.assert_allclose(fit.mode_probability()[event], (hazard / hazard.sum(1, keepdims=True))[event])
    assert causes.without(fit, "c01") == pywb.PolyWeibull(shape[::2], scale[::2])
    assert causes.without(fit, ["c01", 0]) == pywb.PolyWeibull(shape[2:], scale[2:])
    with pytest.raises(ValueError, match="the labels are 'c00'"):
        causes.without(fit, "c")
    with pytest.raises(ValueError, match="no modes"):
        pywb.fit(data, "weibull").mode_probability()


def test_a_number_that_is_also_a_label_is_refused():
    fit = pywb.fit(pywb.LifeData([2, 3, 5, 7, 11, 13], mode=[1, 2, 1, 2, 1, 2]), MODEL)
    with pytest.raises(ValueError, match="an index or the label '1'"):
        causes.without(fit, 1)


def test_probabilities_without_labels():
    data = pywb.datasets.load("aarset")
    fit, mixture = pywb.fit(data), pywb.fit(data, "weibull-mixture", modes=2)
    np.testing.assert_allclose(fit.mode_probability(), fit.dist.mode_probability(data.lower), rtol=1e-10)
    np.testing.assert_array_equal(mixture.mode_probability(), mixture.dist.membership(data))


def test_reports_show_labels_as_plain_text():
    labels = ["<b>$x$", "z\x1b[2J"]
    fit = pywb.fit(pywb.LifeData([2, 3, 5, 7, 11, 13], mode=labels * 3), MODEL)
    saved = json.loads(json.dumps(fit.to_dict()))
    assert saved["labels"] == [mode["label"] for mode in saved["modes"]] == labels
    assert "<b>$x$" in str(fit)
    assert "\x1b" not in str(fit)
    assert ">&lt;b&gt;$x$</td>" in fit._repr_html_()
