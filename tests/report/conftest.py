"""One result of every kind, with labels that would do harm if they were not kept as text."""

import functools

import numpy as np
import pytest

import pywb

HOSTILE = [
    "<img src=//x.invalid onerror=alert(1)>",
    "</text></svg><script>alert(2)</script>",
    "$\\oops$\x1b[2J 軸受",
]


@functools.cache
def labelled():
    rng = np.random.default_rng(1)
    lives = rng.weibull([0.9, 2, 4], (60, 3)) * [900, 400, 330]
    covariates = {HOSTILE[0]: np.tile([1.0, 2, 3], 20), "site": np.repeat(HOSTILE, 20)}
    modes = np.array(HOSTILE)[lives.argmin(axis=1)].tolist()
    data = pywb.LifeData(
        np.minimum(lives.min(axis=1), 330), lives.min(axis=1) < 330, mode=modes, covariates=covariates
    )
    data._time_name, data._source = HOSTILE[1] + "x" * 300, f"Read {HOSTILE[1]}."
    return data


def by_cause():
    return pywb.fit(labelled(), "competing-risks")


def under_stress():
    return pywb.accelerated.fit(labelled(), {HOSTILE[0]: "power"})


def repairs():
    return pywb.repairable.Histories(list("aaabbcc"), [3, 8, 10, 5, 12, 2, 9], [1, 1, 0, 1, 0, 1, 0])


def worn():
    ages = [52, 90, 118, 151, 170, 199, 210, 61, 88, 127, 146, 178, 196, 210]
    return pywb.repairable.Histories(np.repeat(HOSTILE[:2], 7), ages, np.less(ages, 210))


def worn_down():
    rng, time = np.random.default_rng(2), np.tile(np.arange(5.0), 6)
    value = (
        np.repeat(rng.normal(10, 0.3, 6), 5)
        - np.repeat([0.5, 0.7, 0.6, 1, 1.2, 0.9], 5) * time
        + rng.normal(0, 0.05, 30)
    )
    units, loads = np.repeat([*HOSTILE, *"abc"], 5), np.repeat([1, 2], 15)
    paths = pywb.degradation.Paths(units, time, value, covariates={HOSTILE[0]: loads})
    paths._time_name, paths._value_name = HOSTILE[1:]
    return paths


def fatigued():
    rng, stress = np.random.default_rng(1), np.repeat([260.0, 280, 320, 400], 6)
    lives = np.exp(20 - 2 * np.log(stress - rng.lognormal(5.4, 0.04, 24)) + rng.normal(0, 0.4, 24))
    return pywb.LifeData(lives, covariates={HOSTILE[0]: stress})


CHART = [[3, 3, 5], [None, 2, 4], [None, None, 4]]
PAIR = pywb.multivariate.Hougaard([2, 3], [10, 20], nu=0.6)
RESULTS = {
    "fit": lambda: pywb.fit(labelled()),
    "causes": by_cause,
    "normal": lambda: pywb.fit([-3, -1, 0.5, 2, 4], "normal"),
    "discrete": lambda: pywb.fit(pywb.discrete.WeibullI(0.9, 1.5).rvs(40, rng=1), pywb.discrete.WeibullI),
    "comparison": lambda: pywb.compare(labelled(), ["weibull", "lognormal", "gamma"]),
    "groups": lambda: pywb.fit_groups(labelled(), "site", "weibull"),
    "pooled": lambda: pywb.fit_groups(labelled(), "site", pool=True),
    "pooled group": lambda: pywb.fit_groups(labelled(), "site", pool=True)[HOSTILE[0]],
    "batches": lambda: pywb.fit(labelled(), "weibull", batch="site"),
    "allowables": lambda: pywb.allowables(
        pywb.Normal(90, 4).rvs(60, rng=1), batch=np.tile(HOSTILE, 20), condition=np.repeat(HOSTILE, 20)
    ),
    "system": lambda: pywb.System(
        f'"{HOSTILE[0]}" and 1 of 2 "{HOSTILE[2]}"',
        {HOSTILE[0]: pywb.fit(labelled(), "weibull"), HOSTILE[2]: pywb.Weibull(2, 300)},
        repair_times=4,
    ),
    "importance": lambda: pywb.System("a or b", dict.fromkeys("ab", by_cause())).importance(100),
    "degradation": lambda: pywb.degradation.fit(worn_down(), 3),
    "destructive": lambda: pywb.degradation.destructive(worn_down(), 3, laws={HOSTILE[0]: "power"}).at(
        {HOSTILE[0]: 1}
    ),
    "remaining life": lambda: pywb.degradation.fit(worn_down(), 3, "wiener").remaining(HOSTILE[0]),
    "fatigue": lambda: pywb.accelerated.fit(fatigued(), {HOSTILE[0]: "fatigue-limit"}, "lognormal"),
    "risk": lambda: pywb.risk(by_cause(), 20),
    "warranty": lambda: pywb.warranty.fit(pywb.LifeData.from_nevada([100, 140, 150], CHART), warranty=6),
    "imperfect repair": lambda: pywb.repairable.fit(worn(), repair="kijima-2"),
    "weibayes": lambda: pywb.weibayes(pywb.LifeData([500, 800], [0, 0], count=[3, 5]), 2),
    "posterior": lambda: pywb.bayes.fit(labelled(), "competing-risks", draws=2000, rng=1),
    "posterior at": lambda: pywb.bayes.fit(labelled(), laws={HOSTILE[0]: "power"}, rng=1).at({HOSTILE[0]: 2}),
    "accelerated": lambda: under_stress().at({HOSTILE[0]: 0.5}),
    "regression": lambda: pywb.regress(labelled(), ["site", HOSTILE[0]]),
    "joint": lambda: pywb.multivariate.fit(PAIR.rvs(50, rng=1), "hougaard"),
    "forecast": lambda: pywb.forecast(by_cause(), [10, 20], cost=100, rng=1),
    "replacement": lambda: pywb.maintenance.replacement(pywb.Weibull(3, 100), 1, 9),
    "verdict": lambda: pywb.growth.assess(by_cause(), {HOSTILE[0]: 0.5}, 100),
    "alternatives": lambda: pywb.growth.compare_fixes(by_cause(), {HOSTILE[0]: 0.5, "b": 0.8}, 300),
    "crow": lambda: pywb.growth.crow_amsaa(pywb.datasets.load("growth_mil189")),
    "duane": lambda: pywb.growth.duane([1, 4, 9, 20]),
    "growth plan": lambda: pywb.growth.planning_curve(50, 1000, 0.3, [1000, 2500]),
    "mcf": lambda: pywb.repairable.mcf(repairs()),
    "power law": lambda: pywb.repairable.fit(repairs()),
    "demonstration": lambda: pywb.planning.demonstration(0.9, 100, 1.5),
    "study": lambda: pywb.study.adequacy([2, 5], [20], "low", replicates=8, rng=1),
    "kaplan-meier": lambda: pywb.nonparametric.kaplan_meier(labelled()),
    "incidence": lambda: pywb.nonparametric.cumulative_incidence(labelled()),
    "turnbull": lambda: pywb.nonparametric.turnbull(labelled()),
    "rank regression": lambda: pywb.nonparametric.rank_regression(labelled()),
    "estimate": lambda: by_cause().quantile([0.1, 0.5]),
    "distribution": lambda: pywb.PolyWeibull([0.5, 4], [120, 90]),
    "data": labelled,
}


@pytest.fixture(params=RESULTS)
def any_result(request):
    return RESULTS[request.param]()


@pytest.fixture
def hostile():
    return HOSTILE
