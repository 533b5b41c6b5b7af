"""Fits with batches, against the marginal likelihood by plain quadrature."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, special, stats

import pywb

pytestmark = pytest.mark.filterwarnings("ignore::pywb.FitWarning")
BATCH, LOAD = np.repeat(np.arange(5), 8), np.tile([0.0, 1], 20)
EFFECTS = np.linspace(-9, 9, 721)


def sample(kind, spread=0.5):
    rng = np.random.default_rng(2)
    t = 100 * np.exp(spread * rng.normal(size=5)[BATCH] - 0.4 * LOAD) * rng.weibull(2, 40)
    columns = {"covariates": {"lot": BATCH, "load": LOAD}}
    if kind == "inspected":
        return pywb.LifeData.from_intervals(
            t // 20 * 20, t // 20 * 20 + 20, count=1 + np.arange(40) % 2, **columns
        )
    if kind == "truncated":
        return pywb.LifeData(t, entry=np.where(t > 20, 20, 0), cutoff=np.full(40, 1.2 * t.max()), **columns)
    return pywb.LifeData(np.minimum(t, 120), t < 120, **columns)


def marginal(data, family, log_scales, spread):
    """Each row is conditioned on its own truncation, within its batch."""
    life = family(np.exp(log_scales + spread * EFFECTS[:, None]))
    with np.errstate(all="ignore"):
        terms = np.where(
            data.lower == data.upper,
            life.logpdf(data.lower),
            np.log(life.sf(data.lower) - life.sf(data.upper)),
        )
        terms = np.nan_to_num(
            data.count * (terms - np.log(life.sf(data.entry) - life.sf(data.cutoff))),
            nan=-1e300,
            posinf=-1e300,
        )
        sums = np.add.reduceat(terms, np.arange(0, 40, 8), axis=1) + stats.norm.logpdf(EFFECTS)[:, None]
    return (special.logsumexp(sums, axis=0) + np.log(EFFECTS[1] - EFFECTS[0])).sum()


def assert_is_the_maximum(fit, loglik):
    """The value, the score and the information, the last two by differences."""
    point, steps = (
        np.array([fit.params[name] for name in fit.names]),
        np.diag(0.01 * np.sqrt(np.diag(fit.cov))),
    )
    close(fit.loglik, loglik(*point), atol=1e-6)
    close([(loglik(*point + step) - loglik(*point - step)) / 0.02 for step in steps], 0, atol=1e-3)
    second = [
        [
            loglik(*point + a + b) - loglik(*point + a - b) - loglik(*point - a + b) + loglik(*point - a - b)
            for b in steps
        ]
        for a in steps
    ]
    close(-np.array(second) / 4e-4, steps @ np.linalg.inv(fit.cov) @ steps / 1e-4, atol=5e-3, rtol=2e-3)


@pytest.mark.parametrize("kind", ["suspended", "inspected", "truncated"])
def test_one_life(kind):
    data = sample(kind)
    assert_is_the_maximum(
        pywb.fit(data, "weibull", batch="lot"),
        lambda shape, scale, sd: marginal(
            data, lambda own: stats.weibull_min(shape, scale=own), np.log(scale), sd
        ),
    )


def test_a_regression():
    fit = pywb.regress(data := sample("suspended"), ["load"], "log-logistic", batch="lot")
    assert_is_the_maximum(
        fit,
        lambda shape, at_0, slope, sd: marginal(
            data, lambda own: stats.fisk(shape, scale=own), at_0 + slope * LOAD, sd
        ),
    )


def test_the_life_of_a_new_batch():
    life = pywb.RandomEffect(pywb.Weibull(2.5, 100), 0.7)
    for t in (0.5, 30, 400, 3000):
        base = lambda z, t=t: stats.weibull_min(2.5, scale=100 * np.exp(0.7 * z))  # noqa: E731
        for name in ("sf", "cdf", "pdf"):
            exact = integrate.trapezoid(getattr(base(EFFECTS), name)(t) * stats.norm.pdf(EFFECTS), EFFECTS)
            close(getattr(life, name)(t), exact, rtol=1e-7, atol=1e-11)
    close(life.mean(), 100 * special.gamma(1.4) * np.exp(0.7**2 / 2), rtol=1e-7)


def test_the_effects_of_normal_batches_have_a_closed_form():
    values = np.log(sample("truncated").lower)
    fit = pywb.fit(values, "normal", batch=BATCH)
    (centre, within, between), found = fit.params.values(), fit.batches()
    share = between**2 / (between**2 + within**2 / 8)
    mean, reach = share * (values.reshape(5, 8).mean(1) - centre), 1.959964 * np.sqrt(share * within**2 / 8)
    close([found.effect, found.lower, found.upper], [mean, mean - reach, mean + reach], atol=1e-5)


def test_a_variance_of_0_still_allows_for_batches_that_differ():
    data = pywb.LifeData(np.tile(pywb.Weibull(2, 100).rvs(8, rng=1), 5), covariates={"lot": BATCH})
    fit, plain = pywb.fit(data, "weibull", batch="lot"), pywb.fit(data, "weibull")
    assert fit.params["batch_sd"] == 0 and fit.loglik == pytest.approx(plain.loglik)
    assert fit.ci(method="calibrated")["batch_sd"][1] > 0.05 and fit.batches().test.pvalue > 0.4
    assert fit.quantile(0.5, method="calibrated").lower < plain.quantile(0.5, method="calibrated").lower


@pytest.mark.parametrize(("labels", "words"), [(np.zeros(40), "one batch"), (np.arange(40), "one unit")])
def test_batches_that_cannot_be_told_from_units(labels, words):
    with pytest.raises(pywb.NoMaximumError, match=words):
        pywb.fit(sample("suspended"), "weibull", batch=labels)


def test_saving_and_a_posterior():
    fit = pywb.fit(sample("suspended"), "weibull", batch="lot")
    best = fit.quantile(0.1, method="calibrated")
    for again in (pickle.loads(pickle.dumps(fit)), pywb.from_json(fit.to_json())):
        close(again.quantile(0.1, method="calibrated").lower, best.lower, rtol=1e-6)
    posterior = pywb.bayes.fit(fit.data, "weibull", batch="lot", draws=1000, rng=1)
    assert best.lower < posterior.quantile(0.1).value < best.upper and posterior.rhat < 1.02


def test_lots_that_differ_are_not_pooled_in_silence():
    assert "batch=" in " ".join(pywb.fit(sample("suspended", 1), "weibull").doubts())
    assert "batch=" not in " ".join(pywb.fit(sample("suspended", 0), "weibull").doubts())
