"""Imperfect repair and systems that differ, against likelihoods written out and against simulation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, optimize, stats

import pywb

pytestmark = pytest.mark.filterwarnings("ignore::pywb.FitWarning")
END = 400


def aged(repair, virtual, gap, q):
    return virtual + q * gap if repair == "kijima-1" else q * (virtual + gap)


def simulated(repair, q, systems, seed, variance=0.0, end=END):
    rng, rows = np.random.default_rng(seed), []
    for system in range(systems):
        factor, age, virtual = rng.gamma(1 / variance, variance) if variance else 1, 0, 0
        scale = 100 * np.exp(0.3 * (system % 2))
        while (
            age
            + (gap := scale * ((virtual / scale) ** 2.2 + rng.exponential() / factor) ** (1 / 2.2) - virtual)
            < end
        ):
            age, virtual = age + gap, aged(repair, virtual, gap, q)
            rows.append((system, age, 1))
        rows.append((system, end, 0))
    system, time, event = np.transpose(rows)
    return system.astype(int), time, event == 1


def histories(log):
    return pywb.repairable.Histories(*log, covariates={"x": log[0] % 2})


def loglik(log, repair, shape, at_mean, slope=0.0, q=1.0, variance=0.0):
    total = 0.0
    for system in np.unique(log[0]):
        scale, virtual, exposure, own = (
            at_mean * np.exp(slope * (system % 2 - 0.5)),
            0.0,
            0.0,
            log[0] == system,
        )
        for gap, is_repair in zip(np.diff(log[1][own], prepend=0), log[2][own], strict=True):
            exposure += ((virtual + gap) / scale) ** shape - (virtual / scale) ** shape
            total += is_repair * np.log(shape / scale * ((virtual + gap) / scale) ** (shape - 1))
            virtual = aged(repair, virtual, gap, q)
        if variance:
            factors = np.exp(logs := np.linspace(-40, 5, 3000))
            weights = stats.gamma.pdf(factors, 1 / variance, scale=variance) * factors ** (
                1 + log[2][own].sum()
            )
            total += np.log(integrate.trapezoid(weights * np.exp(-factors * exposure), logs))
        else:
            total -= exposure
    return total


@pytest.mark.parametrize("repair", ["kijima-1", "kijima-2"])
def test_the_maximum_and_its_curvature(repair):
    log = simulated(repair, 0.4, 12, 1, 0.4)
    fit = pywb.repairable.fit(histories(log), repair=repair, terms=["x"], frailty=True)
    point, errors = np.array(list(fit.params.values())), np.array(list(fit.se.values()))
    own, steps = lambda x: loglik(log, repair, *x), np.diag(0.01 * errors)
    close(fit.loglik, own(point), atol=1e-7)
    close([(own(point + step) - own(point - step)) / 0.02 for step in steps], 0, atol=0.01)
    second = [
        [own(point + a + b) - own(point + a - b) - own(point - a + b) + own(point - a - b) for b in steps]
        for a in steps
    ]
    close(np.diag(np.linalg.inv(-np.array(second) / 4e-4)), 1, rtol=0.03)


@pytest.mark.parametrize("seed", range(4))
def test_no_value_of_q_is_higher(seed):
    log = simulated("kijima-1", 0.1, 2, seed)
    best = pywb.repairable.fit(histories(log), repair="kijima-1").loglik
    for q in (0, 0.003, 0.03, 0.2, 0.6, 1):
        found = optimize.minimize(lambda x, q=q: -loglik(log, "kijima-1", *np.exp(x), q=q), [0.5, 4.6])
        assert -found.fun < best + 1e-6


def test_the_report_says_what_fits_badly():
    def cautions(log):
        return {note.code for note in pywb.repairable.fit(histories(log)).summary().notes if note.is_caution}

    assert "imperfect_repair" in cautions(simulated("kijima-2", 0.2, 30, 1))
    assert "frailty" in str(pywb.repairable.fit(histories(simulated("kijima-1", 1, 30, 1, 0.6))))
    assert "imperfect_repair" not in cautions(simulated("kijima-1", 1, 30, 2))


def test_a_forecast_holds_what_then_happens():
    misses = 0
    for seed in range(40):
        system, time, event = simulated("kijima-2", 0.5, 10, seed, end=600)
        past = (time < END) | ~event
        log = system[past], np.minimum(time[past], END), event[past]
        found = pywb.forecast(pywb.repairable.fit(histories(log), repair="kijima-2", terms=["x"]), [200])
        misses += not found.lower[0] <= (~past).sum() <= found.upper[0]
        assert found.upper[0] < 3 * found.lower[0]
    assert misses <= 5


def test_groups_that_cross_still_differ():
    rng, system = np.random.default_rng(1), np.repeat(np.arange(20), 7)
    event, is_early = np.tile([True] * 6 + [False], 20), system < 10
    time = np.where(event, 100 * rng.random(140) ** np.where(is_early, 2, 0.5), 100)
    groups = pywb.repairable.mcf(
        pywb.repairable.Histories(system, time, event, covariates={"early": is_early}), by="early"
    )
    assert len({curve.mean[-1].round(9) for curve in groups.values()}) == 1 and groups.test().pvalue < 0.01
