"""Every answer with limits, on every kind of row: it holds its estimate, nests by level, and does not depend
on the unit of time, the order of the rows, or whether equal rows are given as a count."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close

import pywb

pytestmark = pytest.mark.filterwarnings("ignore::pywb.FitWarning")
TRUTH = pywb.Weibull(2.2, 60)
KINDS = ["exact", "staggered", "rounded", "tied at the end", "inspected", "inspected once", "late", "cut off"]
LEVELS = (0.8, 0.9, 0.95)
UNIT = 24.1


def columns_of(kind, seed):
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    size = 150 if kind == "tied at the end" else 24
    t, stop, more = TRUTH.rvs(size, rng), rng.uniform(10, 110, size), {}
    if kind == "rounded":
        t, stop = 8 * np.ceil(t / 8), 8 * np.ceil(stop / 8)
    if kind == "tied at the end":
        t, stop = np.r_[2 * np.ceil(t[3:] / 2), 24, 24, 24], np.full(size, 24.0)
    if kind == "late":
        more["entry"] = stop / 3
        t = TRUTH.isf(TRUTH.sf(stop / 3) * TRUTH.sf(t))
    if kind == "cut off":
        more["cutoff"] = stop + 80
        t = TRUTH.ppf(TRUTH.cdf(stop + 80) * TRUTH.cdf(t))
    if kind in ("exact", "cut off"):
        stop = np.full(size, np.inf)
    lower, upper = np.minimum(t, stop), np.where(t <= stop, t, np.inf)
    if kind == "inspected":
        lower, upper = 15 * np.minimum(t // 15, 5), np.where(t < 75, 15 * (t // 15 + 1), np.inf)
    if kind == "inspected once":
        lower, upper = np.where(t <= stop, 0, stop), np.where(t <= stop, stop, np.inf)
    return {"lower": lower, "upper": upper, **more}, np.resize([1, 1, 2], size)


def restatements(kind, seed):
    """The data, and the same in another unit, backwards, and with a row for each unit. Each has its unit."""
    columns, count = columns_of(kind, seed)

    def made(change, count):
        own = {name: change(column) for name, column in columns.items()}
        return pywb.LifeData.from_intervals(own.pop("lower"), own.pop("upper"), count=count, **own)

    return [
        (made(np.asarray, count), 1),
        (made(lambda column: UNIT * column, count), UNIT),
        (made(lambda column: column[::-1], count[::-1]), 1),
        (made(lambda column: np.repeat(column, count), None), 1),
    ]


def b10(fit, unit, level):
    found = fit.quantile(0.1, level, "calibrated")
    return np.array([found.lower, found.value, found.upper]) / unit


def reliability(fit, unit, level):
    found = fit.reliability(20 * unit, level, "calibrated")
    return -np.log([found.upper, found.value, found.lower])


def posterior(fit, unit, level):
    priors = {"B10": pywb.bayes.between(5 * unit, 80 * unit)} if fit.data.cutoff[0] < np.inf else None
    found = pywb.bayes.fit(fit.data, fit.model, priors=priors, rng=1, draws=2000).quantile(0.3, level)
    return np.array([found.lower, found.value, found.upper]) / unit


def forecast(fit, unit, level):
    found = pywb.forecast(fit, [10 * unit], fleet={10 * unit: 5000}, level=level)
    return np.r_[found.lower, found.expected, found.upper]


def replacement(fit, unit, level):
    found = pywb.maintenance.replacement(fit, 1, 8, level=level)
    return np.array([found.age_limits[0], found.age, found.age_limits[1]]) / unit


def tolerance(answer, model, kind, is_by_rows):
    """Answers from draws agree to the error of the draws. The others agree to that of their search."""
    is_drawn = model != "weibull" or answer is posterior or (answer is forecast and kind == "cut off")
    if is_drawn:
        return 0.15
    # The ages at which failed units would have been suspended are drawn, for a correction that is small.
    return 0.02 if is_by_rows else 2e-3


@pytest.mark.parametrize("answer", [b10, reliability, posterior, forecast, replacement])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("model", "seed"), [("weibull", 1), ("weibull", 2), ("poly-weibull", 3)])
def test_an_answer_is_coherent(model, seed, kind, answer):
    fits = [(pywb.fit(data, model), unit) for data, unit in restatements(kind, seed)]
    assert fits[0][0].status == "converged"
    found = np.array([answer(*fits[0], level) for level in LEVELS])
    assert (found[:, 0] <= found[:, 1]).all() and (found[:, 1] <= found[:, 2]).all()
    assert (found[1:, 0] <= found[:-1, 0]).all() and (found[1:, 2] >= found[:-1, 2]).all()
    for k, restated in enumerate(fits[1:]):
        close(answer(*restated, LEVELS[0]), found[0], rtol=tolerance(answer, model, kind, k == 2))
