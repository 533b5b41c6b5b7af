"""The C++ analyses give what Python's do, and those are tested against independent figures."""

import sys

import numpy as np
import pytest
from bridges.programs import FLAGS, ROOT, run
from numpy.testing import assert_allclose
from oracles.paths import simulated

import pywb

pytestmark = [
    pytest.mark.skipif(sys.platform == "win32", reason="runs a compiler"),
    pytest.mark.filterwarnings("ignore::pywb.FitWarning"),
]


def columns():
    rng, batch = np.random.default_rng(1), np.repeat(np.arange(6), 6)
    paths, specimens = simulated("linear", 9, rng), simulated("fatigue", 40, rng)
    log_time = np.hstack([[*np.sort(100 * rng.random(4 + k) ** 0.6), 100] for k in range(5)])
    log_system = np.repeat(np.arange(5), 5 + np.arange(5))
    return {
        "lives": 100 * rng.weibull(4, 36) * rng.lognormal(0, 0.3, 6)[batch],
        "batch": batch,
        "x": rng.random(36),
        "failure_times": np.sort(5000 * rng.random(25) ** 2),
        "log_system": log_system,
        "log_time": log_time,
        "log_event": log_time < 100,
        "log_load": log_system % 3,
        "claim_age": np.r_[12 * rng.random(30) ** 0.7, np.arange(1, 19)],
        "claim_event": np.arange(48) < 30,
        "claim_count": np.r_[np.ones(30), np.full(18, 80)],
        "unit": paths.unit,
        "reading_time": paths.time,
        "reading": paths.value * (1 + paths.unit % 3) / 2,
        "celsius": 40 + 20 * (paths.unit % 3),
        "cycles": specimens.lower,
        "broke": specimens.upper < np.inf,
        "stress": specimens.covariates["stress"],
    }


def in_python(c):
    data, planning, growth = pywb.LifeData(c["lives"], covariates={"x": c["x"]}), pywb.planning, pywb.growth
    pump, motor = pywb.fit(data, "weibull"), pywb.Weibull(1.5, 900)
    valve = pywb.weibayes(pywb.LifeData([500] * 3, [0] * 3), 2)
    parts = {"left": pump, "right": pump, "motor": motor, "valve": valve}
    skid = pywb.System("motor and valve and (left or right)", parts)
    importance, replacement = skid.importance(60), pywb.maintenance.replacement(pump, 1, 10)
    plan = planning.demonstration(0.9, 40, 2, failures=1, units=12)
    guess = {"use": 40, "high": 120, "end": 2000, "shape": 2, "intercept": -12, "coefficient": 7000}
    plans = planning.accelerated_test(60, "arrhenius", **guess)
    test, periods = (
        growth.crow_amsaa(c["failure_times"], 5000),
        growth.crow_amsaa([100, 250, 600, 900], counts=[9, 7, 8, 4]),
    )
    log = pywb.repairable.Histories(
        c["log_system"], c["log_time"], c["log_event"], covariates={"load": c["log_load"]}
    )
    repairs = pywb.repairable.fit(log, terms={"load": "linear"})
    batches, basis = (
        pywb.fit(data, "weibull", batch=c["batch"]),
        pywb.allowables(c["lives"], batch=c["batch"]),
    )
    regression, tests = pywb.regress(data, ["x"], batch=c["batch"]), pump.gof(1, replicates=9)
    claims = pywb.LifeData(c["claim_age"], c["claim_event"], count=c["claim_count"])
    ended, late = (
        pywb.warranty.fit(claims, warranty=12, delay=delay) for delay in (None, pywb.Exponential(1))
    )
    paths = pywb.degradation.Paths(
        c["unit"], c["reading_time"], c["reading"], covariates={"celsius": c["celsius"]}
    )
    wear = pywb.degradation.fit(paths, 10, laws={"celsius": "arrhenius"})
    once = pywb.degradation.Paths(None, c["reading_time"], c["reading"])
    specimens = pywb.LifeData(c["cycles"], c["broke"], covariates={"stress": c["stress"]})
    spares = pywb.maintenance.spares
    return {
        "system": skid.quantile(0.1),
        "availability": skid.availability({"left": 2, "right": 2, "motor": 9, "valve": 1}),
        "importance": [
            own[importance.part.index("left")] for own in (importance.birnbaum, importance.variance_share)
        ],
        "stress_strength": pywb.stress_strength(pump, motor),
        "life_ratio": pywb.life_ratio(motor, pump),
        "replacement": [replacement.age, *replacement.age_limits],
        "renewals": pywb.maintenance.renewals(pump, 300),
        "spares": [spares(pump, 300, units=8), spares(pump, 300, fleet={10: 3, 90: 4})],
        "demonstration": [plan.duration, plan.pass_probability(pump)],
        "sample_size": [planning.sample_size(motor, end=600, quantile=0.1, factor=1.5)],
        "accelerated_test": [plans.optimal.levels[0], plans.compromise.units[0], plans.compromise.se],
        "growth": [test.mtbf, *test.ci()["mtbf"]],
        "periods": [periods.shape, *periods.ci(0.9, side="lower")["shape"]],
        "duane": [
            growth.duane(c["failure_times"]).slope,
            growth.planning_curve(5, 30, 0.3, [300]).final_mtbf,
        ],
        "mcf": [pywb.repairable.mcf(log).upper[-1], repairs.trend().statistic],
        "rate": repairs.rate(50, at={"load": 2}),
        "repairs": pywb.forecast(repairs, [20]),
        "batches": batches.quantile(0.1, method="calibrated"),
        "batch_sd": [
            batches.params["batch_sd"],
            batches.batches().test.pvalue,
            np.log(batches.batches().effect[1]),
        ],
        "regression_in_batches": [regression.params["batch_sd"], *regression.ci(method="wald")["batch_sd"]],
        "allowables": [basis.a_basis, basis.b_basis, basis.handbook_b],
        "stars": [tests.w_star, tests.a_star],
        "warranty": ended.quantile(0.01, method="calibrated"),
        "claims": pywb.forecast(ended, [3]),
        "delay": late.quantile(0.01, method="calibrated"),
        "late_claims": pywb.forecast(late, [3]),
        "degradation": wear.at(celsius=30).quantile(0.1),
        "error_sd": [wear.params["error_sd"], *wear.ci()["error_sd"]],
        "remaining": [wear.remaining(3).value],
        "destructive": pywb.degradation.destructive(once, 10, "normal").quantile(0.1),
        "fatigue": pywb.accelerated.fit(specimens, {"stress": "fatigue-limit"}, "lognormal").strength(1e6),
    }


def figures(found):
    if isinstance(found, list):
        return found
    return np.ravel(
        [found.expected if isinstance(found, pywb.Forecast) else found.value, found.lower, found.upper]
    )


def test_every_analysis_agrees(tmp_path):
    given = columns()
    lists = {name: ", ".join(repr(float(value)) for value in column) for name, column in given.items()}
    (tmp_path / "columns.hpp").write_text(
        "".join(f"const std::vector<double> {name}{{{text}}};\n" for name, text in lists.items())
    )
    run(
        "c++",
        "-std=c++17",
        ROOT / "tests/bridges/analyses.cpp",
        f"-I{tmp_path}",
        "-o",
        tmp_path / "main",
        *FLAGS,
    )
    printed = {name: rest for name, *rest in map(str.split, run(tmp_path / "main").stdout.splitlines())}
    wanted = in_python(given)
    assert list(printed) == list(wanted)
    for name, found in wanted.items():
        assert_allclose(
            list(map(float, printed[name])), figures(found), rtol=1e-7, equal_nan=False, err_msg=name
        )
