"""A fit depends on the lifetimes, not on how they are written down."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from oracles.samples import BATHTUB, lives, observe

import pywb

COLUMNS = observe(lives(**BATHTUB, n=120, seed=6), "mixed")
REQUESTS = {
    "exponential": {"model": "exponential"},
    "weibull": {"model": "weibull"},
    "two": {"modes": 2},
    "auto": {},
}
every_request = pytest.mark.parametrize("request_", REQUESTS.values(), ids=REQUESTS.keys())


def fitted(columns, request):
    return pywb.fit(pywb.LifeData.from_intervals(**columns), **request)


def assert_same(got, want, unit=1.0):
    assert (got.status, list(got.names)) == (want.status, list(want.names))
    for name in want.params:
        factor = unit if name == "scale" else 1
        assert_allclose(got.params[name], want.params[name] * factor, rtol=1e-6)
        assert_allclose(got.se[name], want.se[name] * factor, rtol=1e-5)


@every_request
@pytest.mark.parametrize("unit", [1e-250, 1e-12, 1 / 3600, 8760, 1e15, 1e250])
def test_the_unit_changes_only_the_scale(unit, request_):
    scaled = {name: column if name == "count" else column * unit for name, column in COLUMNS.items()}
    got, want = fitted(scaled, request_), fitted(COLUMNS, request_)
    assert_same(got, want, unit)
    exact = COLUMNS["count"][COLUMNS["lower"] == COLUMNS["upper"]].sum()
    assert got.loglik == pytest.approx(want.loglik - exact * np.log(unit), rel=1e-11)


@pytest.mark.parametrize("power", [0.02, 0.5, 30])
def test_a_power_of_time_divides_the_shapes(power):
    time = pywb.datasets.load("aarset").lower
    got, want = pywb.fit(time**power), pywb.fit(time)
    assert_allclose(got.params["shape"] * power, want.params["shape"], rtol=1e-6)
    assert_allclose(got.params["scale"] ** (1 / power), want.params["scale"], rtol=1e-6)


@every_request
def test_the_order_of_rows_does_not_matter(request_):
    order = np.random.default_rng(0).permutation(len(COLUMNS["lower"]))
    shuffled = {name: column[order] for name, column in COLUMNS.items()}
    assert_same(fitted(shuffled, request_), fitted(COLUMNS, request_))


@every_request
def test_counts_are_repeated_rows(request_):
    repeats = COLUMNS["count"].astype(int)
    expanded = {name: np.repeat(column, repeats) for name, column in COLUMNS.items() if name != "count"}
    got, want = fitted(expanded, request_), fitted(COLUMNS, request_)
    assert_same(got, want)
    assert_allclose([got.loglik, got.aicc, got.bic], [want.loglik, want.aicc, want.bic], rtol=1e-12)


@every_request
def test_rows_without_information_change_nothing(request_):
    idle = {
        "lower": [0, 1e9],
        "upper": [np.inf, 1e9],
        "count": [5, 0],
        "entry": [0, 0],
        "cutoff": [np.inf] * 2,
    }
    padded = {name: np.r_[column, idle[name]] for name, column in COLUMNS.items()}
    assert_same(fitted(padded, request_), fitted(COLUMNS, request_))


@pytest.mark.parametrize("factor", [100, 10**12])
def test_multiplying_the_counts_only_shrinks_the_errors(factor):
    got = fitted(COLUMNS | {"count": COLUMNS["count"] * factor}, {"modes": 2})
    want = fitted(COLUMNS, {"modes": 2})
    for name in ("shape", "scale"):
        assert_allclose(got.params[name], want.params[name], rtol=1e-6)
        assert_allclose(got.se[name] * np.sqrt(factor), want.se[name], rtol=1e-5)


def test_narrow_intervals_are_exact_times():
    time = lives(**BATHTUB, n=100, seed=2)
    assert_same(fitted({"lower": time, "upper": time * (1 + 1e-11)}, {"modes": 2}), pywb.fit(time, modes=2))


def test_a_life_can_be_split_at_any_age():
    time = lives(**BATHTUB, n=100, seed=2)
    split = pywb.LifeData(np.r_[time / 2, time], np.arange(200) >= 100, entry=np.r_[0 * time, time / 2])
    assert_same(pywb.fit(split, modes=2), pywb.fit(time, modes=2))


def test_a_fit_is_deterministic():
    assert fitted(COLUMNS, {}).to_dict() == fitted(COLUMNS, {}).to_dict()
