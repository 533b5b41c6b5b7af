"""Whatever takes a life takes every kind, and they agree where the data are plentiful."""

import functools
import math

import numpy as np
import pytest
from scipy import stats

import pywb

TRUTH = pywb.Weibull(2, 1000)
AGES = TRUTH.ppf((np.arange(4000) + 0.5) / 4000)
LOADS = np.tile([1.0, 2.0], 2000)
STRESSED = pywb.LifeData(AGES / LOADS, covariates={"load": LOADS})
LIVES = {
    "fit": lambda: pywb.fit(AGES, "weibull"),
    "one mode": lambda: pywb.fit(AGES, modes=1),
    "weibayes": lambda: pywb.weibayes(AGES, 2),
    "posterior": lambda: pywb.bayes.fit(AGES, "weibull", draws=2000, rng=1),
    "at a stress": lambda: pywb.accelerated.fit(STRESSED, {"load": "power"}).at(load=1),
    "posterior at a stress": lambda: pywb.bayes.fit(STRESSED, laws={"load": "power"}, draws=2000, rng=1).at(
        load=1
    ),
}
QUESTIONS = {
    "forecast": lambda life: pywb.forecast(life, [100], fleet={500: 1000}).expected[0],
    "spares": lambda life: pywb.maintenance.spares(life, 1000, units=200),
    "replacement": lambda life: pywb.maintenance.replacement(life, 1, 9).age,
    "passing": lambda life: pywb.planning.demonstration(0.9, 100, 2, units=10).pass_probability(life),
    "sample size": lambda life: pywb.planning.sample_size(life, end=500, quantile=0.1, factor=1.2),
    "projection": lambda life: pywb.growth.project(life, 0.75).sf(1500),
    "effectiveness": lambda life: pywb.growth.required_effectiveness(life, 1500),
}


@functools.cache
def life_of(kind):
    return LIVES[kind]()


@pytest.mark.parametrize("kind", LIVES)
@pytest.mark.parametrize("question", QUESTIONS)
def test_every_life_answers_every_question(kind, question):
    assert QUESTIONS[question](life_of(kind)) == pytest.approx(QUESTIONS[question](TRUTH), rel=0.02)


@pytest.mark.parametrize("kind", LIVES)
def test_the_fix_that_is_required_just_meets_the_requirement(kind):
    life = life_of(kind)
    needed = pywb.growth.required_effectiveness(life, 1500, level=0.9)
    assert [pywb.growth.assess(life, needed + step, 1500, level=0.9).met for step in (-1e-3, 1e-3)] == [
        False,
        True,
    ]
    verdict = pywb.growth.assess(life, needed, 1500, level=0.9)
    assert pywb.from_json(verdict.to_json()).dist.sf(1000) == verdict.dist.sf(1000)


def test_no_failures_against_closed_forms():
    """The rate of the squared ages is then exponential, with the mean 1 / (the sum of the squared ages)."""
    passed, total = pywb.weibayes(pywb.LifeData([1000], [False], count=[20]), 2), 20 * 1000**2
    verdict = pywb.growth.assess(passed, 0.5, 1200, 0.1)
    assert verdict.life.lower == pytest.approx(math.sqrt(-math.log(0.9) * total / 0.5 / -math.log(0.05)))
    assert verdict.confidence == pytest.approx(stats.expon.cdf(-math.log(0.9) * total / 0.5 / 1200**2))
    plan = pywb.planning.demonstration(0.9, 100, 2, duration=500)
    assert plan.pass_probability(passed) == pytest.approx(total / (total + plan.units * 500**2), rel=1e-3)
    assert any(note.code == "pessimistic_estimate" for note in pywb.forecast(passed, [100]).summary().notes)
    with pytest.warns(pywb.FitWarning, match="no unit failed"):
        assert pywb.growth.project(passed, 0).ppf(0.1) == pytest.approx(passed.quantile(0.1).lower)


def test_what_is_no_life():
    with pytest.raises(TypeError, match="must be a distribution, a fit"):
        pywb.maintenance.spares([1, 2], 5)
    with pytest.raises(TypeError, match=r"give fit\.at"):
        pywb.forecast(pywb.regress(STRESSED, ["load"]), [1])
