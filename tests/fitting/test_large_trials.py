"""The maxima that a large sample's default fit reports but does not choose."""

import numpy as np
import pytest

import pywb


@pytest.mark.parametrize("late", [False, True])
def test_a_maximum_that_is_not_chosen_has_the_value_of_a_full_climb(late, fit_quietly):
    compared = 0
    for seed in range(6):
        rng = np.random.default_rng(seed)
        entry = rng.uniform(0, 100, 120_000) * (rng.random(120_000) < 0.7 * late)
        age = 100 * ((entry / 100) ** 2 + rng.exponential(size=entry.size)) ** 0.5
        data = pywb.LifeData(np.minimum(age, 150), age < 150, entry=entry)
        trial = fit_quietly(data).to_dict()["trials"][1]
        if trial["loglik"] is not None and np.isfinite(trial["loglik"]):
            compared, full = compared + 1, fit_quietly(data, modes=2)
            assert trial["loglik"] == pytest.approx(full.dist.loglik(data), abs=1e-6)
            assert trial["fewest_failures"] == pytest.approx(
                min(mode["failures"] for mode in full.to_dict()["modes"]), rel=1e-3
            )
    assert compared >= 2


def test_rows_that_enter_late_are_listed_alike_with_and_without_counts():
    entry = np.array([0, 1e-320, 1e-300, 3, 5, 5, 0, 7 - 1e-12])
    age, failed = np.array([2, 4, 1e2, 6, 5, 9, 8, 7]), np.array([1, 1, 0, 0, 0, 1, 0, 1])
    model = pywb.PolyWeibull([0.01, 2], [40, 30])
    expected = np.sum(failed * np.log(model.hazard(age)) + model.logsf(age) - model.logsf(entry))
    for count in (1, 2):
        data = pywb.LifeData(age, failed, entry=entry, count=None if count == 1 else np.full(8, count))
        assert model.loglik(data) == pytest.approx(count * expected, rel=1e-12)
