"""How often the tests of groups and terms reject when nothing differs, and how plans hold in simulation."""

from collections.abc import Iterator

import numpy as np
from scipy import stats

import pywb
from bench.page import Detail, header, row
from bench.timing import best_time, duration

TRIALS, REPLICATES = 2000, 99
GUESS = {"use": 50, "high": 120, "end": 183, "shape": 1.667, "intercept": -16.72, "coefficient": 8425}


def rejections(each: int) -> str:
    rng, found = np.random.default_rng(each), []
    lots = np.repeat(["a", "b"], each)
    for _ in range(TRIALS):
        data = pywb.LifeData(rng.weibull(2, 2 * each), covariates={"lot": lots})
        tests = pywb.fit_groups(data, "lot", "weibull").test(replicates=REPLICATES, rng=rng)
        term = pywb.regress(data, "lot").tests(replicates=REPLICATES, rng=rng)["lot"]
        plain = stats.chi2.sf(tests.same_life.statistic, 2)
        found.append(
            [plain, *(one.pvalue for one in (tests.same_life, tests.same_shape, tests.log_rank, term))]
        )
    took = best_time(pywb.fit_groups(data, "lot", "weibull").test)
    return row(
        str(each),
        *(f"{100 * share:.1f}" for share in np.mean(np.array(found) <= 0.05, axis=0)),
        duration(took),
    )


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    yield header(
        "failures a group",
        "same life, by chi-squared alone",
        "same life",
        "same shape",
        "log-rank",
        "a term",
        "time of `test()`",
    )
    yield from map(rejections, (5, 10, 20, 50))
    yield ""
    yield Detail(
        header("units", "optimal: planned / simulated", "compromise: planned / simulated", "time to plan")
    )
    for units in (30, 100, 300, 3000):
        tried = pywb.planning.accelerated_test(units, "arrhenius", **GUESS).simulate(4000, rng=1)
        took = best_time(lambda units=units: pywb.planning.accelerated_test(units, "arrhenius", **GUESS))
        errors = (f"{a:.3f} / {b:.3f}" for a, b in zip(tried.planned_se, tried.se, strict=True))
        yield Detail(
            row(
                f"{units:,}",
                *errors,
                duration(took),
            )
        )
        if units in (30, 300):
            excess = max(tried.se / tried.planned_se) - 1
            yield f"With {units} units, the simulated standard error is up to {excess:.0%} above the plan's."
