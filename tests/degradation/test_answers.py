"""What a fit of degradation answers, and what it refuses."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from oracles.paths import AGES, THRESHOLDS, simulated
from scipy import optimize, stats

import pywb
from pywb.degradation import Paths, destructive, fit

MODELS = {"linear": 10, "wiener": 10, "gamma": 10, **THRESHOLDS}


def sample(model="linear", units=10, seed=3):
    return simulated(model, units, np.random.default_rng(seed))


@pytest.mark.parametrize(("seed", "units"), [(1, 10), (2, 10), (2, 12), (3, 10)])
def test_a_correlation_of_one_is_said_to_be_on_the_edge(seed, units):
    with pytest.warns(pywb.FitWarning, match="edge of the range, where correlation = 1"):
        found = fit(sample("paris", units, seed), THRESHOLDS["paris"], "paris")
    assert found.params["correlation"] == 1 and np.isnan(found.se["correlation"])


def figures(found):
    return [found.value, found.lower, found.upper]


def codes(result, **request):
    return {note.code for note in result.summary(**request).notes}


@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
def test_limits_on_the_life_and_on_a_units_remaining_life_hold_their_level():
    rng, misses = np.random.default_rng(8), []
    truth = optimize.brentq(lambda t: stats.norm.sf(10, 2 * t, np.hypot(0.2, 0.4 * t)) - 0.1, 1, 9)
    for _ in range(300):
        start, rate = rng.normal(0, 0.2, (6, 1)), rng.normal(2, 0.4, (6, 1))
        value = np.round(start + rate * AGES + rng.normal(0, 0.2, (6, 7)), 1)
        found = fit(Paths(np.repeat(range(6), 7), np.tile(AGES, 6), value.ravel()), 10)
        life, own = found.quantile(0.1, 0.9), ((10 - start) / rate - 2.4).ravel()
        lower, upper = np.transpose([figures(found.remaining(unit, 0.9))[1:] for unit in range(6)])
        misses.append([life.lower > truth, life.upper < truth, np.mean(lower > own), np.mean(upper < own)])
    assert np.all((np.mean(misses, axis=0) > 0.01) & (np.mean(misses, axis=0) < 0.09)), np.mean(
        misses, axis=0
    )


@pytest.mark.parametrize("model", MODELS)
def test_the_units_of_time_and_of_the_readings_and_the_order_of_the_rows_do_not_matter(model):
    paths, factor = sample(model, seed=5), 1e-3 if model == "paris" else -1e-3
    order = np.random.default_rng(1).permutation(len(paths))
    other = Paths(paths.unit[order], 1e6 * paths.time[order], factor * paths.value[order])
    first, second = fit(paths, MODELS[model], model), fit(other, factor * MODELS[model], model)
    assert_allclose(figures(second.quantile(0.1)), 1e6 * np.array(figures(first.quantile(0.1))), rtol=1e-4)
    assert_allclose(np.sign(factor) * second.residuals(), first.residuals()[order], atol=1e-3)


@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
@pytest.mark.parametrize(
    "copied", [lambda x: pickle.loads(pickle.dumps(x)), lambda x: pywb.from_json(x.to_json())]
)
@pytest.mark.parametrize(("model", "units", "status"), [("power", 10, "converged"), ("linear", 3, "reduced")])
def test_a_saved_fit_gives_the_same_answers(copied, model, units, status):
    found = next(
        one for seed in range(30) if (one := fit(sample(model, units, seed), 9, model)).status == status
    )
    again = copied(found)
    assert (again.params, again.notes, again.status) == (found.params, found.notes, status)
    assert_allclose(figures(again.quantile(0.1)), figures(found.quantile(0.1)), rtol=1e-6)
    assert_allclose(figures(again.remaining(1)), figures(found.remaining(1)), rtol=1e-6)
    assert copied(found.dist).sf(4) == found.dist.sf(4)
    assert status == "converged" or "correlation = " in found.notes[0] or "_sd = 0" in found.notes[0]


def test_it_is_a_life_for_forecasts_replacement_and_systems():
    found = fit(sample(units=30), 10)
    coming = pywb.forecast(found, [4.5], fleet=pywb.LifeData([0.0], [0], count=[1000]), rng=1)
    share = found.reliability(4.5)
    assert_allclose(
        [coming.lower[0], coming.upper[0]], 1000 * (1 - np.array([share.upper, share.lower])), rtol=0.15
    )
    assert_allclose(pywb.System("2 of 2 a", {"a": found}).reliability(4.5).value, share.value**2)
    assert (
        found.dist.ppf(1e-4) < pywb.maintenance.replacement(fit(sample("wiener"), 10, "wiener"), 1, 9).age < 5
    )
    with pytest.raises(ValueError, match="fleet"):
        pywb.forecast(found, [4.5])


def test_under_a_process_the_remaining_life_is_the_passage_over_what_is_left():
    paths = sample("wiener", 400)
    found, left = fit(paths, 10, "wiener"), 10 - paths.value[6]
    rate, diffusion = found.params.values()
    passage = stats.invgauss(diffusion**2 / (left * rate), scale=(left / diffusion) ** 2)
    assert_allclose(figures(found.remaining(0)), passage.ppf([0.5, 0.025, 0.975]), rtol=2e-3)
    assert figures(fit(paths, 2, "wiener").remaining(0)) == [0, 0, 0]


def test_a_unit_with_one_reading_borrows_its_rate_from_the_others():
    paths = sample(units=40)
    found = fit(Paths([*paths.unit, 99], [*paths.time, 0], [*paths.value, 0]), 10)
    assert_allclose(figures(found.remaining(99)), found.dist.ppf([0.5, 0.025, 0.975]), rtol=0.06)


@pytest.mark.filterwarnings("ignore:the likelihood is highest at the edge")
def test_the_checks_find_a_wrong_form_and_units_that_differ():
    assert "path_form" in codes(fit(sample("power", 12), 6)) - codes(fit(sample(units=12), 10))
    alike = sample("wiener")
    unlike = Paths(alike.unit, alike.time, alike.value + 0.25 * alike.unit * alike.time)
    assert "units_differ" in codes(fit(unlike, 10, "wiener")) - codes(fit(alike, 10, "wiener"))
    assert "extrapolation" in codes(fit(sample(), 100)) - codes(fit(sample(), 10))


def test_the_summary_has_the_life_under_each_rival():
    paths = sample("gamma")
    rows = [row for row in fit(paths, 10, "gamma").summary().rows if row.quantity == "B10 life"]
    (rival,) = (row for row in rows if row.assumes == "the model is wiener")
    assert rival.estimate == pytest.approx(fit(paths, 10, "wiener").dist.ppf(0.1))


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda p: fit(p, -5), pywb.NoMaximumError, "rise with age, so they never reach the threshold, -5"),
        (lambda p: fit(p, np.nan), ValueError, "threshold is nan"),
        (lambda p: fit(p, 10, "cubic"), ValueError, "must be one of linear"),
        (
            lambda p: fit(Paths(p.unit, p.time, p.value - 1), 10, "exponential"),
            pywb.DataError,
            "row 0.*logarithm",
        ),
        (
            lambda p: fit(Paths([1, 1, 1, 1], [0, 1, 2, 3], [0, 2, 1.5, 4]), 10, "gamma"),
            pywb.DataError,
            "row 2.*back from 2",
        ),
        (lambda p: fit(Paths(None, p.time, p.value), 10), pywb.NoMaximumError, "destructive"),
        (lambda p: fit(Paths(p.unit % 2, p.time, p.value), 10), pywb.NoMaximumError, "only 2 units"),
        (lambda p: fit(Paths(p.unit, p.time, (1 + p.unit) * p.time), 99), pywb.NoMaximumError, "exactly"),
        (lambda p: fit(Paths(p.unit, p.time, p.value, censored=p.value > 4), 10), pywb.DataError, "censored"),
        (
            lambda p: fit(Paths(p.unit, p.time, p.value, covariates={"x": p.time}), 10, laws={"x": "linear"}),
            pywb.DataError,
            "row 1.*constant",
        ),
        (lambda p: fit(p, 10).quantile(0.1, method="bootstrap"), ValueError, "no bootstrap"),
        (lambda p: fit(p, 10).remaining("z"), ValueError, "no unit 'z'"),
        (lambda p: destructive(p, 10, "normal").remaining(0), ValueError, "no unit in service"),
        (lambda p: Paths(p.unit, -p.time, p.value), pywb.DataError, "row 1"),
        (lambda p: Paths(p.unit, p.time, p.value * np.nan), pywb.DataError, "row 0"),
    ],
)
def test_a_refusal_names_its_cause(call, error, words):
    with pytest.raises(error, match=words):
        call(sample())


def test_a_rejected_power_law_points_to_the_fatigue_limit():
    data = sample("fatigue", 100)
    assert "fatigue-limit" in str(pywb.accelerated.fit(data, {"stress": "power"}, "lognormal"))
    found = pywb.accelerated.fit(data, {"stress": "fatigue-limit"}, "lognormal")
    # The limit on the stress for a life and that on the life at a stress are one curve.
    lower = found.strength(1e6, side="lower").lower
    assert found.at(stress=lower).quantile(0.1, side="lower").lower == pytest.approx(1e6, rel=0.03)
    assert pywb.from_json(found.to_json()).params == found.params
