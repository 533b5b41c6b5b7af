"""What a fit says when the data do not support the model asked for."""

import numpy as np
import pytest
from oracles.samples import lives

import pywb
from pywb import LifeData

inf = np.inf
intervals = LifeData.from_intervals


def test_a_plain_fit_has_nothing_to_say():
    fit = pywb.fit(pywb.datasets.load("glass_fibre"), "weibull")
    assert (fit.status, list(fit.notes)) == ("converged", [])


@pytest.mark.parametrize("modes", [3, 8])
def test_modes_that_add_nothing_are_dropped(modes):
    data = pywb.datasets.load("device_g")
    with pytest.warns(pywb.FitWarning, match=rf"2 modes, not {modes}") as caught:
        fit = pywb.fit(data, modes=modes)
    assert (fit.status, fit.n_params, len(fit.params["shape"]), fit.cov.shape) == ("reduced", 4, 2, (4, 4))
    assert fit.loglik == pytest.approx(-140.9495181, abs=1e-6)
    assert any(note in str(caught[0].message) for note in fit.notes)
    assert caught[0].filename == __file__


def test_failures_tied_at_the_end_may_be_survivors():
    with pytest.warns(pywb.FitWarning):
        fit = pywb.fit(pywb.datasets.load("device_g").lower, modes=2)
    assert fit.status == "reduced"
    assert any("surviv" in note or "still running" in note for note in fit.notes)


def test_a_mode_that_rests_on_few_failures_gets_a_note(fit_quietly):
    time = np.r_[1e-6, 1e-3, lives(6, 100, 40, seed=0)]
    fit = fit_quietly(time, modes=2)
    assert fit.status == "converged"
    assert fit.dist.mode_probability(time).sum(axis=0).min() < 3
    assert any("failures" in note for note in fit.notes)


UNDETERMINED = {
    "no-failures": (LifeData([3, 5, 8], [0, 0, 0]), "no failures"),
    "failures-counted-zero": (LifeData([3, 5, 8], [1, 1, 0], count=[0, 0, 4]), "no failures"),
    "one-failure": (LifeData([4]), "only failure"),
    "all-tied": (LifeData([4, 4, 4]), "tied"),
    "only-the-last-fails": (LifeData([1, 2, 4], [0, 0, 1]), "lasted longer"),
    "one-interval": (intervals([2], [5], count=[9]), "interval"),
    "overlapping-intervals": (intervals([1, 2, 3], [5, 6, 7]), "interval"),
    "touching-intervals": (intervals([1, 2], [2, 3]), "interval"),
    "failure-inside-every-interval": (intervals([1, 3], [5, 3]), "interval"),
    "all-left-censored": (intervals([0, 0], [2, 5]), "interval|survived"),
    "one-inspection": (intervals([0, 5], [5, inf], count=[3, 7]), "interval|inspection"),
    "fewer-failed-at-the-later-inspection": (
        intervals([0, 1, 0, 9], [1, inf, 9, inf], count=[6, 4, 2, 8]),
        "shape",
    ),
}


@pytest.mark.parametrize("model", ["weibull", "poly-weibull", "bi-weibull"])
@pytest.mark.parametrize(("data", "cause"), UNDETERMINED.values(), ids=UNDETERMINED.keys())
def test_undetermined_data_are_refused_with_the_cause(data, cause, model):
    with pytest.raises(pywb.NoMaximumError, match=cause):
        pywb.fit(data, model)


@pytest.mark.parametrize("name", ["no-failures", "all-left-censored"])
def test_even_an_exponential_can_be_undetermined(name):
    data, cause = UNDETERMINED[name]
    with pytest.raises(pywb.NoMaximumError, match=cause):
        pywb.fit(data, "exponential")


def test_failures_that_crowd_the_cutoff_give_no_exponential_scale():
    # A truncated exponential has a mean below half the cutoff, whatever its scale.
    with pytest.raises(pywb.NoMaximumError):
        pywb.fit(LifeData([6, 8, 9], cutoff=[10, 10, 10]), "exponential")


def test_no_rows_give_no_estimate():
    with pytest.raises((pywb.DataError, pywb.NoMaximumError)):
        pywb.fit([])


def test_one_failure_before_a_survivor_is_enough():
    assert pywb.fit(LifeData([3, 8], [1, 0]), "weibull").status == "converged"
