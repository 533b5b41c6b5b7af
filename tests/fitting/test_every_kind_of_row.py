"""A large sample is searched on short copies, and must give the answer that all its rows would."""

import numpy as np
import pytest
from oracles.sweep import KINDS, ONE_MODE, SAME_MAXIMUM, TWO_MODES, many_starts, sample
from scipy import integrate

import pywb

RARE_EARLY_MODE, BATHTUB, STEEP_END = TWO_MODES


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("population", TWO_MODES)
def test_neither_the_truth_nor_many_starts_beat_the_fit(kind, population):
    data = sample(population, kind, 6000, 1)
    fit = pywb.fit(data, modes=2)
    assert fit.status == "converged"
    assert fit.loglik >= pywb.PolyWeibull(**population).loglik(data)
    assert fit.loglik == pytest.approx(many_starts(data, population, 3, 1), abs=SAME_MAXIMUM)


@pytest.mark.parametrize("kind", KINDS)
def test_the_gains_shown_are_those_on_all_the_rows(kind, fit_quietly):
    false_modes = 0
    for seed in range(20):
        data = sample(ONE_MODE, kind, 10_000, seed)
        fit = pywb.fit(data)
        false_modes += len(fit.params["shape"]) > 1
        one, two = fit.to_dict()["trials"][:2]
        assert one["loglik"] == pytest.approx(pywb.fit(data, "weibull").loglik, abs=1e-7)
        if two["loglik"] is not None and two["gain"] > 1e-6 and len(fit.params["shape"]) == 1:
            assert two["loglik"] == pytest.approx(fit_quietly(data, modes=2).dist.loglik(data), abs=1e-6)
        assert len(fit.params["shape"]) == 1 or fit.dist.loglik(data) > one["loglik"] + 3.5
    assert false_modes <= 3


@pytest.mark.parametrize("seed", range(4))
def test_a_rare_mode_is_found_among_many_late_entries(seed):
    data = sample(RARE_EARLY_MODE, "late entry", 170_000, seed)
    fit = pywb.fit(data)
    assert fit.loglik >= pywb.PolyWeibull(**RARE_EARLY_MODE).loglik(data)
    b1 = fit.quantile(0.01, level=0.9999)
    assert b1.lower < pywb.PolyWeibull(**RARE_EARLY_MODE).ppf(0.01) < b1.upper


def test_counts_too_large_for_the_first_copy_get_a_finer_one():
    truth = pywb.PolyWeibull([1, 5, 9], [5000, 100, 150])
    edges = np.linspace(0, 170, 3001)
    upper = np.append(edges[1:], np.inf)
    count = np.round(1e12 * (truth.sf(edges) - truth.sf(upper)))
    fit = pywb.fit(pywb.LifeData.from_intervals(edges, upper, count=count), modes=3)
    assert fit.params["shape"] == pytest.approx([1, 5, 9], rel=1e-5)


def test_a_very_large_max_shape_does_not_blur_the_copy():
    data = sample(BATHTUB, "late entry", 20_000, 0)
    assert pywb.fit(data, modes=2, max_shape=1e4).loglik >= pywb.fit(data, modes=2).loglik - 1e-6


def test_a_shape_that_falls_to_zero_gets_a_note_whose_advice_works():
    data = sample(BATHTUB, "late entry", 500, 32)
    fit = pywb.fit(data)
    (note,) = fit.notes
    assert fit.status == "converged" and len(fit.params["shape"]) == 1
    assert "shape falls to 0" in note and "entered late" in note and 'fixed={"shape": [0.5, None]}' in note
    # The gain in the note is that of the likelihood near shape 0, which a fixed shape can reach.
    gain = pywb.fit(data, fixed={"shape": [0.01, None]}).loglik - fit.loglik
    assert float(note.split("higher by ")[1].split()[0]) == pytest.approx(gain, abs=0.06)
    assert pywb.fit(data, fixed={"shape": [0.5, None]}).loglik > fit.loglik + 3.5


def test_a_mode_too_sharp_for_the_inspections_gets_a_note():
    data = sample(STEEP_END, "regular inspections", 100, 32)
    fit = pywb.fit(data)
    (note,) = fit.notes
    assert pywb.PolyWeibull(**STEEP_END).loglik(data) > fit.loglik + 10
    assert "grows without limit" in note and 'fixed={"shape": [19, None]}' in note
    assert pywb.fit(data, fixed={"shape": [19, None]}).loglik > fit.loglik + 10


@pytest.mark.parametrize("kind", ["late entry", "regular inspections"])
def test_plain_weibull_samples_seldom_get_those_notes(kind):
    assert sum(bool(pywb.fit(sample(ONE_MODE, kind, 200, seed)).notes) for seed in range(200)) <= 10


@pytest.mark.parametrize("kind", ["late entry", "irregular inspections", "mixed"])
def test_masked_causes_in_a_large_sample(kind):
    data = sample(RARE_EARLY_MODE, kind, 60_000 if kind == "late entry" else 6000, 0, labelled=0.05)
    fit = pywb.fit(data, "competing-risks")
    assert fit.loglik >= pywb.fit(data, "competing-risks", fixed=RARE_EARLY_MODE).loglik


def test_a_regression_with_many_late_entries():
    rng = np.random.default_rng(5)
    stress = rng.choice([1.0, 2.0, 3.0], 60_000)
    scale, entry = 300 / stress, rng.uniform(0, 100, stress.size)
    time = scale * ((entry / scale) ** 2 + rng.exponential(size=stress.size)) ** 0.5
    fit = pywb.accelerated.fit(pywb.LifeData(time, entry=entry, covariates={"v": stress}), {"v": "power"})
    truth = sum(
        pywb.Weibull(2, 300 / v).loglik(pywb.LifeData(time[stress == v], entry=entry[stress == v]))
        for v in (1, 2, 3)
    )
    assert truth <= fit.loglik < truth + 8


@pytest.mark.parametrize("entry", [0, 160])
def test_failures_between_inspections_are_shared_as_quadrature_shares_them(entry):
    """At the later entry H is above 30, where a window no longer uses the common table."""
    model = {"shape": [0.8, 8.0], "scale": [1.0 if entry else 150.0, 100.0]}
    lower = entry + np.array([0, 0, 3, 50, 50, 90, 20]) / (20 if entry else 1)
    upper = lower + np.array([1e-9, 70, 0.5, 1e-7, 45, 1e4, 2])
    data = pywb.LifeData.from_intervals(lower, upper, entry=np.full(7, entry))
    life, steep = pywb.PolyWeibull(**model), pywb.Weibull(8, 100)

    def share(start, end):
        def weight(t):
            return np.exp(life.logsf(t) - life.logsf(start))

        end = min(end, start + 150)
        part = integrate.quad(lambda t: steep.hazard(t) * weight(t), start, end, epsabs=0, limit=200)[0]
        return part / -np.expm1(life.logsf(end) - life.logsf(start))

    modes = pywb.fit(data, fixed=model).to_dict()["modes"]
    assert modes[1]["failures"] == pytest.approx(sum(map(share, lower, upper)), rel=1e-3)
