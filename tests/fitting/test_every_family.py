"""Properties that the fit of every named family must have."""

import itertools
import math

import numpy as np
import pytest
from oracles.battery import NAMED

import pywb
from pywb._fitting.request import named_requests

# The discrete families take only whole numbers, and are fitted in tests/models/test_discrete.py.
NAMES = sorted(
    name for name, request in named_requests().items() if not (request.by_modes or request.discrete)
)
WITHOUT_SCALE = {"slymen-lachenbruch", "freimer-weibull", "mudholkar-kollia"}
every_name = pytest.mark.parametrize("name", NAMES)

LIVES = pywb.BetaWeibull(2.5, 3, 0.6, 1.5).rvs(120, rng=5)
STOPS = np.random.default_rng(6).uniform(1, 7, 120)

# The families that have no regular maximum of their own on those lives, as exact times or as every kind of
# row. Each of them is also fitted to lives of its own, on which it must converge.
STATUS = {
    "burr-xii": "bounded",
    "phani": "bounded",
    "slymen-lachenbruch": "bounded",
    "weibull-uniform": "bounded",
    "beta-modified-weibull": "reduced",
    "exponential-weibull": "reduced",
    "kumaraswamy-modified-weibull": "reduced",
    "limited-failure-weibull": "reduced",
    "new-modified-weibull": "reduced",
    "zero-inflated-weibull": "reduced",
}
ROWS_STATUS = STATUS | {"kies": "bounded"}
LARGE_SAMPLE_STATUS = STATUS | {
    "beta-modified-weibull": "bounded",
    "exponentiated-weibull-extension": "bounded",
    "flexible-weibull": "bounded",
    "kumaraswamy-modified-weibull": "converged",
    "slymen-lachenbruch": "converged",
}

CONTAINS = {
    "exponentiated-weibull": ["weibull"],
    "beta-weibull": ["exponentiated-weibull"],
    "kumaraswamy-weibull": ["exponentiated-weibull"],
    "transmuted-weibull": ["weibull"],
    "odd-weibull": ["weibull"],
    "marshall-olkin-weibull": ["weibull", "geometric-weighted-weibull"],
    "modified-weibull": ["weibull"],
    "new-modified-weibull": ["modified-weibull", "bi-weibull"],
    "generalized-modified-weibull": ["modified-weibull", "exponentiated-weibull"],
    "beta-modified-weibull": ["generalized-modified-weibull", "beta-weibull"],
    "kumaraswamy-modified-weibull": ["generalized-modified-weibull", "kumaraswamy-weibull"],
    "weibull-extension": ["weibull"],
    "exponentiated-weibull-extension": ["weibull-extension", "exponentiated-weibull"],
    "exponentiated-flexible-weibull-extension": ["flexible-weibull-extension"],
    "generalized-gamma": ["weibull", "gamma", "pseudo-weibull"],
    "extended-generalized-gamma": ["weibull", "lognormal"],
    "noncentral-generalized-gamma": ["generalized-gamma"],
    "burr-xii": ["log-logistic", "weibull"],
    "generalized-weibull": ["burr-xii", "weibull"],
    "weibull-gamma": ["burr-xii", "weibull"],
    "weibull-uniform": ["weibull"],
    "weibull-3p": ["weibull"],
    "phani": ["kies"],
    "mudholkar-kollia": ["freimer-weibull"],
    "slymen-lachenbruch": ["weibull"],
}


def every_kind_of_row(unit=1.0):
    lower, upper = np.minimum(LIVES, STOPS), np.where(LIVES < STOPS, LIVES, math.inf)
    lower[:20], upper[:20] = np.floor(2 * LIVES[:20]) / 2, np.floor(2 * LIVES[:20]) / 2 + 0.5
    entry = np.where(np.arange(120) % 7 == 0, lower / 3, 0)
    cutoff = np.where(np.arange(120) % 11 == 0, upper + 4, math.inf)
    return pywb.LifeData.from_intervals(
        lower * unit, upper * unit, entry=entry * unit, cutoff=cutoff * unit, count=1 + np.arange(120) % 2
    )


def own_lives(name):
    if name == "zero-inflated-weibull":
        return pywb.LifeData(np.append(LIVES, np.zeros(9)))
    if name == "limited-failure-weibull":
        return pywb.LifeData(np.append(LIVES, 50), [True] * 120 + [False], count=[1] * 120 + [40])
    family = named_requests()[name].structure[0]
    return pywb.LifeData(next(case for case in NAMED.values() if case.family == family).dist.rvs(2000, rng=2))


@pytest.mark.parametrize("name", sorted(ROWS_STATUS))
def test_a_fit_that_is_not_converged_lacks_a_standard_error(name, fit_quietly):
    data = every_kind_of_row()
    fit = fit_quietly(data, name)
    assert fit.status == ROWS_STATUS[name] and any(math.isnan(error) for error in fit.se.values())
    assert fit.loglik == pytest.approx(fit.dist.loglik(data), abs=1e-9)


@every_name
def test_a_converged_fit_has_zero_score_and_the_inverse_information(name, fit_quietly):
    data = own_lives(name) if name in ROWS_STATUS else every_kind_of_row()
    fit = fit_quietly(data, name)
    assert fit.status == "converged"
    assert fit.loglik == pytest.approx(fit.dist.loglik(data), abs=1e-9)
    _, score, information = fit.dist.derivatives(data)
    free = [fit.dist._model.names.index(parameter) for parameter in fit.names]
    errors = np.sqrt(np.diag(fit.cov))
    assert np.abs(score[free] * errors).max() < 1e-5
    scaled = information[np.ix_(free, free)] * np.outer(errors, errors)
    np.testing.assert_allclose(np.linalg.inv(scaled), fit.cov / np.outer(errors, errors), atol=1e-4)
    np.testing.assert_allclose([fit.se[parameter] for parameter in fit.names], errors)


@pytest.mark.parametrize("name", sorted(set(NAMES) - WITHOUT_SCALE))
@pytest.mark.parametrize("unit", [1e-120, 3600.0, 1e90])
def test_the_unit_of_time_changes_only_the_scale(name, unit, fit_quietly):
    plain, scaled = fit_quietly(every_kind_of_row(), name), fit_quietly(every_kind_of_row(unit), name)
    assert scaled.status == plain.status == ROWS_STATUS.get(name, "converged")
    if ROWS_STATUS.get(name) != "bounded":
        np.testing.assert_allclose(scaled.dist.cdf(LIVES * unit), plain.dist.cdf(LIVES), rtol=1e-6)


@pytest.mark.parametrize("data", ["aarset", "device_g", "glass_fibre", "diamonds"])
def test_no_family_fits_worse_than_one_that_it_contains(data, fit_quietly):
    rows = pywb.datasets.load(data)
    fits = {name: fit_quietly(rows, name) for name in {*CONTAINS, *itertools.chain(*CONTAINS.values())}}
    for outer, inners in CONTAINS.items():
        for inner in inners:
            if fits[inner].status != "bounded":
                assert fits[outer].loglik > fits[inner].loglik - 1e-6, (outer, inner)


@every_name
def test_fixing_a_parameter_at_its_estimate_changes_nothing(name, fit_quietly):
    data = pywb.LifeData(100 * LIVES if name not in WITHOUT_SCALE else LIVES)
    if name in STATUS:
        assert fit_quietly(data, name).status == STATUS[name]
        data = own_lives(name)
    fit = fit_quietly(data, name)
    assert fit.status == "converged"
    for parameter in fit.names:
        held = fit_quietly(data, name, fixed={parameter: fit.params[parameter]})
        assert held.params[parameter] == fit.params[parameter] and held.se[parameter] == 0
        assert held.n_params == fit.n_params - 1
        assert held.loglik > fit.loglik - 1e-6
    assert fit.n_params > 0


@every_name
def test_scant_and_odd_data_give_a_fit_or_a_reason(name, fit_quietly):
    samples = [
        [1, 2],
        [5, 5, 5, 6],
        [1e-250, 1, 1e250],
        1e9 + np.arange(8.0),
        pywb.LifeData([1, 2, 50], [1, 0, 0], count=[1, 1e9, 3]),
        pywb.LifeData.from_intervals([0, 0, 2, 5], [2, 5, math.inf, math.inf], count=[3, 8, 9, 4]),
        pywb.LifeData([10.1, 10.4, 11, 12, 15], entry=[10] * 5),
        pywb.LifeData([1, 2, 2.5, 2.9, 3], cutoff=[3] * 5),
    ]
    fitted = 0
    for data in samples:
        try:
            fit = fit_quietly(data, name)
        except pywb.NoMaximumError:
            continue
        fitted += 1
        assert math.isfinite(fit.loglik) and fit.loglik == pytest.approx(fit.dist.loglik(data), abs=1e-4)
        assert fit.notes or all(
            error > 0 or parameter not in fit.names for parameter, error in fit.se.items()
        )
        assert fit.status in str(fit)
    assert fitted >= 5


@every_name
def test_a_large_sample_is_fitted_on_all_of_its_rows(name, fit_quietly):
    lives = pywb.BetaWeibull(2.5, 3, 0.6, 1.5).rvs(3000, rng=7)
    data = pywb.LifeData(np.minimum(lives, 4), lives < 4)
    fit = fit_quietly(data, name)
    again = fit_quietly(data, fit.dist if name != "rayleigh" else name, workers=1)
    expected = LARGE_SAMPLE_STATUS.get(name, "converged")
    assert fit.status == expected
    assert again.loglik == pytest.approx(fit.loglik, abs=1e-6) or expected == "bounded"
    if expected == "converged":
        score = dict(zip(fit.dist._model.names, fit.dist.derivatives(data)[1], strict=True))
        assert max(abs(score[parameter] * fit.se[parameter]) for parameter in fit.names) < 1e-5
