import pickle

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb
from pywb import growth

HISTORY = pywb.datasets.load("growth_mil189")
TIMES = HISTORY.lower[:-1]


def test_the_handbooks_example():
    """MIL-HDBK-189 (1981), appendix C."""
    fit = growth.crow_amsaa(HISTORY)
    close([fit.shape, fit.rate, fit.mtbf, fit.gof(1).statistic], [0.716, 0.454, 15.5, 0.091], rtol=1e-3)
    assert fit.to_dict() == growth.crow_amsaa(TIMES, end=300).to_dict()
    close(fit.loglik, np.log(fit.rate * fit.shape * TIMES ** (fit.shape - 1)).sum() - 27)
    close(
        [fit.expected_failures(300), fit.mtbf_at(600)],
        [27, 1 / (fit.rate * fit.shape * 600 ** (fit.shape - 1))],
    )


@pytest.mark.parametrize(("end", "free"), [(300, 27), (None, 26)])
def test_the_shape_is_chi_squared(end, free):
    fit = growth.crow_amsaa(TIMES, end)
    close(fit.ci(0.9)["shape"], fit.shape * stats.chi2(2 * free).ppf([0.05, 0.95]) / 54)
    close(fit.unbiased_shape, fit.shape * (free - 1) / 27)


def test_the_mtbf_limits_solve_crows_bessel_equation():
    fit = growth.crow_amsaa(HISTORY)

    def at_most(k, mtbf):
        x = 2 * 27 * mpmath.sqrt(fit.mtbf / mtbf)
        terms = (
            (x / 2) ** (2 * j - 1) / (mpmath.factorial(j - 1) * mpmath.factorial(j)) for j in range(1, k + 1)
        )
        return float(sum(terms) / mpmath.besseli(1, x))

    lower, upper = fit.ci(0.9)["mtbf"]
    close([at_most(27, lower), at_most(26, upper)], [0.05, 0.95], rtol=1e-8)


def test_limits_and_p_values_hold_in_simulated_tests():
    rng = np.random.default_rng(1)
    times = np.cumsum(rng.exponential(size=(200_000, 6)), axis=1) ** 2
    estimate = np.log(times[:, -1:] / times).sum(axis=1) * times[:, -1] / 36
    fit = growth.crow_amsaa(times[0])
    ratios = 2 * np.sqrt(times[:, -1]) / estimate
    close(np.array(fit.ci(0.8)["mtbf"]) / fit.mtbf, np.quantile(ratios, [0.1, 0.9]), rtol=0.015)
    pvalues = [growth.crow_amsaa(row).gof(rng, replicates=199).pvalue for row in times[:300]]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.01
    assert growth.crow_amsaa([*range(1, 20), *range(1000, 1020)]).gof(1).pvalue < 0.01


def test_duane_is_least_squares():
    fit, line = growth.duane(HISTORY), stats.linregress(np.log(TIMES), np.log(TIMES / np.arange(1, 28)))
    close([fit.slope, fit.intercept, fit.r_squared], [line.slope, line.intercept, line.rvalue**2])
    close(fit.mtbf, np.exp(line.intercept) * 300**line.slope / (1 - line.slope))


@pytest.mark.parametrize("fit", [growth.crow_amsaa(HISTORY), growth.duane(TIMES)], ids=["crow", "duane"])
def test_saving(fit):
    for copy in (pywb.from_json(fit.to_json()), pickle.loads(pickle.dumps(fit))):
        assert (type(copy), copy.to_dict(), copy.times.tolist()) == (type(fit), fit.to_dict(), TIMES.tolist())


def test_counts_are_tied_failures():
    assert (
        growth.crow_amsaa(pywb.LifeData([1, 4, 9], count=[1, 2, 1])).shape
        == growth.crow_amsaa([1, 4, 4, 9]).shape
    )


@pytest.mark.parametrize(
    ("times", "end", "words"),
    [
        ([5, 3, 9], None, "row 1: .*add them up"),
        (pywb.LifeData([5, 3, 9], count=[4, 1, 1]), None, "row 1: .*add them up"),
        ([1, 12], 10, "row 1: .*after the end"),
        ([], 10, "no failures"),
        ([4], None, "no failure came before"),
        (pywb.LifeData([1, 2, 3], [1, 0, 1]), None, "row 1: .*only the last"),
        (HISTORY, 400, "ends here at 300"),
    ],
)
def test_refusals(times, end, words):
    with pytest.raises(ValueError, match=words):
        growth.crow_amsaa(times, end)
