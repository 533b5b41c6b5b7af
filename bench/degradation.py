"""Fits of degradation beside surpyval's and R's, and the populations whose coverage is measured."""

import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.testing import assert_allclose
from scipy import optimize, stats

import pywb
from bench import peers
from bench.page import header, ratio, row
from bench.timing import best_time, best_times, duration
from pywb.degradation import Paths, destructive, fit

AGES = np.linspace(0, 2.4, 9)
NODES, WEIGHTS = np.linspace(-7, 7, 2001), stats.norm.pdf(np.linspace(-7, 7, 2001)) * 0.007


def _read(values: Any, step: float = 0, **covariates: Any) -> Paths:
    """`values` has a row for each unit."""
    unit = np.repeat(np.arange(len(values)), len(AGES))
    values = step * np.round(values / step) if step else values
    columns = {name: column[unit] for name, column in covariates.items()}
    return Paths(unit, np.tile(AGES, len(values)), values.ravel(), covariates=columns)


def _lines(units: int, rng: np.random.Generator, speed: Any = 1) -> Any:
    rates = rng.normal(2, 0.4, (units, 1)) * np.reshape(speed, (-1, 1))
    return rng.normal(0, 0.2, (units, 1)) + rates * AGES + rng.normal(0, 0.3, (units, len(AGES)))


def _levelling(units: int, rng: np.random.Generator) -> Any:
    limits, rates = rng.lognormal(1.5, 0.15, (units, 1)), rng.lognormal(0, 0.3, (units, 1))
    return -limits * np.expm1(-rates * AGES) + rng.normal(0, 0.1, (units, len(AGES)))


def _summed(steps: Any) -> Any:
    return np.cumsum(steps * (AGES > 0), axis=1)


def _heated(units: int, rng: np.random.Generator, step: float) -> Any:
    celsius = np.resize([80.0, 100, 120], units)
    speed = np.exp(4000 * (1 / 373.15 - 1 / (celsius + 273.15)))
    return fit(_read(_lines(units, rng, speed), step, celsius=celsius), 10, laws={"celsius": "arrhenius"}).at(
        celsius=50
    )


def _destroyed(units: int, rng: np.random.Generator, step: float) -> Any:
    ages = np.resize([0, 0.25, 1, 2.25], units)
    strengths = np.exp(4.5 - 0.3 * np.sqrt(ages) + rng.normal(0, 0.1, units))
    return destructive(Paths(None, ages, strengths), 40, time_power=0.5)


def fatigued(units: int, rng: np.random.Generator) -> pywb.LifeData:
    stress = np.resize([235.0, 250, 280, 320, 400], units)
    excess = np.maximum(stress - rng.lognormal(5.4, 0.05, units), 1e-9)
    lives = np.exp(20 - 2 * np.log(excess) + rng.normal(0, 0.3, units))
    return pywb.LifeData(np.minimum(lives, 1e7), lives < 1e7, covariates={"stress": stress})


def _fatigue_fit(data: pywb.LifeData) -> Any:
    return pywb.accelerated.fit(data, {"stress": "fatigue-limit"}, "lognormal")


class Population(NamedTuple):
    """`life` draws a test of so many units, rounds its readings to a step, and fits it."""

    name: str
    test: str
    cdf: Callable[[float], float]
    life: Callable[[int, np.random.Generator, float], Any]

    def ppf(self, p: float) -> float:
        return float(np.exp(optimize.brentq(lambda x: self.cdf(np.exp(x)) - p, -3, 20)))


def _of_lines(t: float) -> float:
    return stats.norm.sf(10, 2 * t, np.hypot(0.2, 0.4 * t))


def _of_levelling(t: float) -> float:
    return stats.norm.sf(np.log(-3 / np.expm1(-np.exp(0.3 * NODES) * t)), 1.5, 0.15) @ WEIGHTS


def _of_fatigue(t: float) -> float:
    return (
        stats.norm.cdf(np.log(t), 20 - 2 * np.log(np.maximum(240 - np.exp(5.4 + 0.05 * NODES), 1e-99)), 0.3)
        @ WEIGHTS
    )


EACH = f"{len(AGES)} readings each"
POPULATIONS = {
    "linear": Population(
        "straight paths", EACH, _of_lines, lambda n, rng, step: fit(_read(_lines(n, rng), step), 10)
    ),
    "heated": Population(
        "straight paths",
        "3 temperatures",
        lambda t: _of_lines(t * np.exp(4000 * (1 / 373.15 - 1 / 323.15))),
        _heated,
    ),
    "asymptotic": Population(
        "paths that level off",
        EACH,
        _of_levelling,
        lambda n, rng, step: fit(_read(_levelling(n, rng), step), 3, "asymptotic"),
    ),
    "wiener": Population(
        "Wiener process",
        EACH,
        stats.invgauss(5 / 400, scale=400).cdf,
        lambda n, rng, step: fit(
            _read(_summed(rng.normal(0.6, 0.5 * 0.3**0.5, (n, len(AGES)))), step), 10, "wiener"
        ),
    ),
    "gamma": Population(
        "gamma process",
        EACH,
        lambda t: stats.gamma.sf(10, 10 * t, scale=0.2),
        lambda n, rng, step: fit(_read(_summed(rng.gamma(3, 0.2, (n, len(AGES)))), step), 10, "gamma"),
    ),
    "destructive": Population(
        "destructive test",
        "4 ages",
        lambda t: stats.norm.cdf(np.log(40), 4.5 - 0.3 * np.sqrt(t), 0.1),
        _destroyed,
    ),
    "fatigue": Population(
        "fatigue limit",
        "5 stresses",
        _of_fatigue,
        lambda n, rng, step: _fatigue_fit(fatigued(n, rng)).at(stress=240),
    ),
}


def _time_nlme(paths: Paths) -> tuple[list[float], float]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "paths.csv")
        columns = np.c_[paths.unit, paths.time, paths.value]
        np.savetxt(file, columns, delimiter=",", header="unit,time,value", comments="")
        command = ["Rscript", str(Path(__file__).with_name("nlme.R")), str(file), "1"]
        *means, best = map(float, subprocess.check_output(command, text=True).split())
    return means, best


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    from surpyval.degradation import DegradationAnalysis

    rng = np.random.default_rng(1)
    lines, curves = _read(_lines(15, rng)), _read(_levelling(30, rng))

    def by_surpyval() -> Any:
        model = DegradationAnalysis.fit(lines.time, lines.value, lines.unit, 10)
        return model.cb([4.5], method="bootstrap", random_state=1)

    yield header("job", "pywb", "against", "its time", "ratio")
    own, peer = best_times(lambda: fit(lines, 10).reliability(4.5), by_surpyval)
    yield row(
        "15 straight paths, with limits",
        duration(own),
        "surpyval, 200 replicates",
        duration(peer),
        ratio(peer / own),
    )
    if peers.has_r("nlme"):
        (means, peer), found = _time_nlme(curves), fit(curves, 3, "asymptotic").params
        assert_allclose(means, [found["log_limit"], found["log_rate"]], atol=0.02)
        own = best_time(lambda: fit(curves, 3, "asymptotic"))
        yield row(
            "30 paths that level off",
            duration(own),
            "R's nlme, started at the truth",
            duration(peer),
            ratio(peer / own),
        )
    for name, model, threshold, make in [
        ("straight paths", "linear", 10, _lines),
        ("paths that level off", "asymptotic", 3, _levelling),
    ]:
        for units in (300, 3000):
            paths = _read(make(units, rng))
            own = best_time(lambda paths=paths, given=(threshold, model): fit(paths, *given))
            yield row(f"{units:,} {name}", duration(own), "", "", "")
    specimens = fatigued(100, rng)
    yield row(
        "a fatigue limit, 100 specimens", duration(best_time(lambda: _fatigue_fit(specimens))), "", "", ""
    )
