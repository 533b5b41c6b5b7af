"""Many fits in one call, against the same fits one at a time."""

import json
import pickle

import numpy as np
import pytest

import pywb

pytestmark = pytest.mark.filterwarnings("ignore::pywb.FitWarning")
RNG = np.random.default_rng(1)
LIVES, SITES = (
    pywb.PolyWeibull([0.7, 8], [120, 85]).rvs(900, RNG),
    RNG.choice(list("abcdefghijklmnopqrst"), 900),
)
FAILED = LIVES < 95


@pytest.mark.parametrize("model", ["weibull", "poly-weibull", "lognormal", "exponentiated-weibull"])
def test_each_group_is_its_own_fit(model):
    result = pywb.fit_groups(pywb.LifeData(LIVES, FAILED, covariates={"site": SITES}), "site", model)
    assert list(result) == sorted(set(SITES))
    for g, key in enumerate(result):
        alone = pywb.fit(pywb.LifeData(LIVES[key == SITES], FAILED[key == SITES]), model)
        assert (result.loglik[g], result.status[g], result[key].dist) == (
            alone.loglik,
            alone.status,
            alone.dist,
        )
        for name, value in alone.params.items():
            padded = np.atleast_1d(result.params[name][g])
            np.testing.assert_array_equal(padded[: np.size(value)], value)
            np.testing.assert_array_equal(np.atleast_1d(result.se[name][g])[: np.size(value)], alone.se[name])
            assert np.isnan(padded[np.size(value) :]).all()


def test_a_group_with_no_estimate_leaves_the_others_alone():
    data = pywb.LifeData([1, 4, 2, 5, 5, 3, -1, 9], [1, 1, 1, 0, 0, 1, 1, 1])
    with pytest.warns(pywb.FitWarning, match="1 converged, 2 failed"):
        result = pywb.fit_groups(data, [7, 7, 7, 8, 8, 9, 9, 9], "weibull")
    assert (
        result.status.tolist() == ["converged", "failed", "failed"]
        and np.isnan(result.params["shape"][1:]).all()
    )
    assert "no failures" in result.notes[8][0] and result.notes[9][0].startswith("row 6: time is -1")
    with pytest.raises(pywb.NoMaximumError, match="group 8"):
        result[8]
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["loglik"][1] is None
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result) and len(result.to_frame()) == 3


def test_labels_keep_their_types_and_stay_text():
    result = pywb.fit_groups([1, 2, 3, 5], [1, "1", "<b>\n", 1], "exponential")
    assert list(result) == [1, "1", "<b>\n"] and result[1].params["scale"] == pytest.approx(3)
    assert "<b>" not in result._repr_html_() and len(repr(result).splitlines()) == 6


@pytest.mark.parametrize(
    ("by", "message"),
    [
        ([1, np.nan, 2], "row 1"),
        (["a", "b", None], "row 2"),
        ([1, 2], "2 rows"),
        ("lot", "no such covariate"),
    ],
)
def test_bad_labels(by, message):
    with pytest.raises(pywb.DataError, match=message):
        pywb.fit_groups([1, 2, 3], by)


def test_causes_are_shared_by_the_groups():
    mode = np.where((LIVES < 50) | (SITES == "a"), "early", "wear")
    result = pywb.fit_groups(pywb.LifeData(LIVES, mode=mode), SITES, "competing-risks")
    assert result.labels == ("early", "wear") and "'wear'" in result.notes["a"][0]
    np.testing.assert_array_equal(result["b"].params["shape"], result.params["shape"][1])


def test_a_group_with_one_failure_has_a_note():
    data = pywb.LifeData([99, 100, 100, 20, 50, 70, 90], [1, 0, 0, 1, 1, 1, 1])
    fits = pywb.fit_groups(data, list("aaabbbb"), "weibull")
    assert fits.params["shape"][0] > 100 and list(fits.notes) == ["a"]
    assert "only 1 failure" in fits.notes["a"][0] and "only 1 failure" in str(fits)
    assert pywb.fit_groups(data, list("aaabbbb"), "exponential").notes == {}
