"""How often 95% limits on the B10 life miss the truth on each side, over a grid of tests."""

import multiprocessing
import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

import pywb
from bench import degradation
from bench.page import Detail, header, row

SAMPLES = 2000
METHODS = ("wald", "profile", "calibrated")

Observe = Callable[[Any, Any, np.random.Generator], pywb.LifeData]


def complete(lives: Any, truth: Any, rng: np.random.Generator) -> pywb.LifeData:
    return pywb.LifeData(lives)


def stopped_at(lives: Any, end: Any, **columns: Any) -> pywb.LifeData:
    return pywb.LifeData(np.minimum(lives, end), lives <= end, **columns)


def at_failure(failures: int) -> Observe:
    return lambda lives, truth, rng: stopped_at(lives, np.sort(lives)[failures - 1])


def at_share(share: float) -> Observe:
    return lambda lives, truth, rng: stopped_at(lives, truth.ppf(share))


def staggered(lives: Any, truth: Any, rng: np.random.Generator) -> pywb.LifeData:
    return stopped_at(lives, rng.uniform(0, truth.ppf(0.7), len(lives)))


def inspected(lives: Any, truth: Any, rng: np.random.Generator) -> pywb.LifeData:
    period = truth.ppf(0.9) / 6
    lower = period * np.minimum(np.floor(lives / period), 6)
    return pywb.LifeData.from_intervals(lower, np.where(lives < 6 * period, lower + period, np.inf))


def rounded(step: float, observe: Observe, to_whole: Any = np.ceil) -> Observe:
    """Ages that are recorded in whole steps, and then fitted as if they were exact."""
    return lambda lives, truth, rng: observe(step * np.maximum(to_whole(lives / step), 1), truth, rng)


def at_age(end: float) -> Observe:
    return lambda lives, truth, rng: stopped_at(lives, end)


def in_cohorts(step: float) -> Observe:
    """Twelve equal cohorts, whose ages are a step apart."""
    return lambda lives, truth, rng: stopped_at(lives, step * np.resize(np.arange(1, 13), len(lives)))


def inspected_once(lives: Any, truth: Any, rng: np.random.Generator) -> pywb.LifeData:
    age = rng.uniform(0, truth.ppf(0.95), len(lives))
    return pywb.LifeData.from_intervals(np.where(lives < age, 0, age), np.where(lives < age, age, np.inf))


def entering_late(lives: Any, truth: Any, rng: np.random.Generator) -> pywb.LifeData:
    entry = rng.uniform(0, truth.median(), len(lives))
    return pywb.LifeData(truth.isf(truth.sf(entry) * truth.sf(lives)), entry=entry)


def cut_off(lives: Any, truth: Any, rng: np.random.Generator) -> pywb.LifeData:
    cutoff = truth.ppf(rng.uniform(0.7, 0.999, len(lives)))
    return pywb.LifeData(truth.ppf(truth.cdf(cutoff) * truth.cdf(lives)), cutoff=cutoff)


class Case(NamedTuple):
    """`fit` draws a sample and gives the fitted life, whose truth is `truth`."""

    population: str
    test: str
    truth: Any
    fit: Callable[[np.random.Generator], Any]
    samples: int = SAMPLES


def one_life(
    name: str, truth: Any, model: str, units: int, test: str, observe: Observe, **options: Any
) -> Case:
    def fit(rng: np.random.Generator) -> Any:
        return pywb.fit(observe(truth.rvs(units, rng), truth, rng), model, **options)

    return Case(name, f"{units:,} units, {test}", truth, fit)


def by_causes(units: int, masked: float) -> Case:
    truth = pywb.PolyWeibull([1, 3], [250, 100])

    def fit(rng: np.random.Generator) -> Any:
        lives = truth.scale * rng.weibull(truth.shape, (units, 2))
        causes = np.where(rng.random(units) < masked, "", np.array(["a", "b"])[lives.argmin(axis=1)])
        return pywb.fit(pywb.LifeData(lives.min(axis=1), mode=causes.tolist()), "competing-risks")

    return Case("two known causes", f"{units} units, {masked:.0%} of causes masked", truth, fit)


def under_stress(name: str, truth: Any, model: str, units: int, stresses: int, end: float, test: str) -> Case:
    laws = {f"x{k}": "linear" for k in range(stresses)}

    def fit(rng: np.random.Generator) -> Any:
        x = np.array([rng.permutation(np.resize([1.0, 2.0, 3.0], units)) for _ in laws])
        lives = truth.rvs(units, rng) * np.exp(-0.7 * x.mean(axis=0))
        data = stopped_at(lives, end, covariates=dict(zip(laws, x, strict=True)))
        return pywb.accelerated.fit(data, laws, model=model).at(**dict.fromkeys(laws, 0.0))

    return Case(
        f"{name}, {stresses} stress{'es' if stresses > 1 else ''}", f"{units} units, {test}", truth, fit
    )


class Asked(NamedTuple):
    """Gives limits on B10 by each method, for a result that has no `quantile` like a fit's."""

    limits: Callable[[str], Any]

    def quantile(self, p: float, method: str, progress: bool) -> Any:
        return self.limits(method)


def of_system(name: str, structure: str, units: int, test: str, observe: Observe) -> Case:
    lives = map(pywb.Weibull, [1.5, 3, 0.9, 2, 2, 1.2, 2.5, 4], [300, 90, 2000, 150, 140, 600, 110, 70])
    truths = {key: life for key, life in zip("ABCDEFGH", lives, strict=True) if key in structure}

    def fit(rng: np.random.Generator) -> Any:
        parts = {
            key: pywb.fit(observe(one.rvs(units, rng), one, rng), "weibull") for key, one in truths.items()
        }
        return Asked(lambda method: pywb.System(structure, parts).quantile(0.1, method=method))

    return Case(name, f"{units} units of each, {test}", pywb.System(structure, truths).dist, fit)


def with_family_chosen(name: str, truth: Any, units: int, test: str, observe: Observe) -> Case:
    """The Wald and profile limits are the best model's own."""

    def fit(rng: np.random.Generator) -> Any:
        ranked = pywb.compare(
            observe(truth.rvs(units, rng), truth, rng), ["weibull", "lognormal", "log-logistic"]
        )
        return Asked(
            lambda how: ranked.quantile(0.1) if how == "calibrated" else ranked.best.quantile(0.1, method=how)
        )

    return Case(f"{name}, best of 3 families", f"{units} units, {test}", truth, fit)


def degrading(model: str, units: int, step: float = 0, samples: int = SAMPLES) -> Case:
    """`step` is that to which the readings are rounded."""
    population = degradation.POPULATIONS[model]
    test = f"{units} units, {population.test}" + (", rounded" if step else "")
    test += f" ({samples:,} samples)" if samples < SAMPLES else ""
    return Case(population.name, test, population, lambda rng: population.life(units, rng, step), samples)


def cases() -> list[Case]:
    """The grid."""
    weibull, lognormal, gamma = pywb.Weibull(2, 100), pywb.Lognormal(4, 0.8), pywb.Gamma(2, 50)
    bathtub, gentle = pywb.PolyWeibull([0.7, 5], [1000, 100]), pywb.PolyWeibull([1, 3], [300, 100])
    three = pywb.PolyWeibull([0.5, 2, 10], [3000, 200, 100])
    mixture = pywb.Mixture([pywb.Weibull(2, 30), pywb.Weibull(4, 100)], [0.2, 0.8])
    whole = ("all failed", complete)
    chosen = "modes chosen"
    return [
        *(one_life("Weibull", weibull, "weibull", units, *whole) for units in (3, 10, 100, 1000)),
        one_life("Weibull", weibull, "weibull", 20, "stopped at failure 5", at_failure(5)),
        one_life("Weibull", weibull, "weibull", 10, "stopped at the median", at_share(0.5)),
        one_life("Weibull", weibull, "weibull", 1000, "stopped when 0.5% fail", at_share(0.005)),
        one_life("Weibull", weibull, "weibull", 50, "stopped at the B10 life", at_share(0.1)),
        one_life("Weibull", weibull, "weibull", 30, "suspended at random", staggered),
        one_life("Weibull", weibull, "weibull", 20, "6 inspections", inspected),
        one_life("Weibull", weibull, "weibull", 40, "one inspection each", inspected_once),
        one_life("Weibull", weibull, "weibull", 20, "late entry", entering_late),
        one_life("Weibull", weibull, "weibull", 20, "right-truncated", cut_off),
        one_life(
            "Weibull, shape known",
            weibull,
            "weibull",
            10,
            "stopped at failure 2",
            at_failure(2),
            fixed={"shape": 2},
        ),
        one_life(
            "Weibull, shape known",
            weibull,
            "weibull",
            20,
            "stopped at the median",
            at_share(0.5),
            fixed={"shape": 2},
        ),
        one_life("lognormal", lognormal, "lognormal", 5, *whole),
        one_life("lognormal", lognormal, "lognormal", 20, "stopped at the median", at_share(0.5)),
        one_life(
            "log-logistic", pywb.LogLogistic(3, 100), "log-logistic", 20, "suspended at random", staggered
        ),
        one_life("normal", pywb.Normal(100, 10), "normal", 10, "stopped at failure 5", at_failure(5)),
        one_life("gamma", gamma, "gamma", 8, *whole),
        one_life("generalized gamma", pywb.GeneralizedGamma(1.5, 50, 2), "generalized-gamma", 50, *whole),
        one_life("Weibull with a threshold", pywb.Weibull(2.5, 100, loc=50), "weibull-3p", 30, *whole),
        by_causes(20, 0),
        by_causes(40, 0.4),
        under_stress("Weibull", weibull, "weibull", 12, 1, np.inf, "all failed"),
        under_stress("Weibull", weibull, "weibull", 30, 1, 25, "about half failed"),
        under_stress("Weibull", weibull, "weibull", 24, 5, np.inf, "all failed"),
        under_stress("lognormal", lognormal, "lognormal", 30, 2, 15, "about half failed"),
        one_life("bathtub, 2 modes given", bathtub, "bi-weibull", 50, *whole),
        *(one_life(f"Weibull, {chosen}", weibull, "poly-weibull", units, *whole) for units in (5, 20, 100)),
        *(one_life(f"bathtub, {chosen}", bathtub, "poly-weibull", units, *whole) for units in (20, 50, 1000)),
        one_life(f"bathtub, {chosen}", bathtub, "poly-weibull", 50, "6 inspections", inspected),
        one_life(f"shapes 1 and 3, {chosen}", gentle, "poly-weibull", 100, *whole),
        one_life(f"shapes 1 and 3, {chosen}", gentle, "poly-weibull", 100, "suspended at random", staggered),
        one_life(f"three modes, {chosen}", three, "poly-weibull", 80, *whole),
        one_life("mixture, parts chosen", mixture, "weibull-mixture", 50, *whole),
        one_life("Weibull", weibull, "weibull", 12, "one inspection each", inspected_once),
        one_life("Weibull", weibull, "weibull", 600, "12 cohorts", in_cohorts(2)),
        one_life(
            "Weibull", weibull, "weibull", 20, "ages to the nearest 10", rounded(10, complete, np.round)
        ),
        *(
            one_life(name, weibull, model, units, test, rounded(2, observe))
            for name, model in (("Weibull", "weibull"), (f"Weibull, {chosen}", "poly-weibull"))
            for units, test, observe in (
                (200, "stopped at step 12, ages rounded up", at_age(24)),
                (600, "12 cohorts, ages rounded up", in_cohorts(2)),
                (5000, "12 cohorts, ages rounded up", in_cohorts(2)),
            )
        ),
        of_system("8 parts in series", " and ".join("ABCDEFGH"), 6, *whole),
        of_system("3 parts in parallel", "A or B or D", 6, *whole),
        of_system(
            "a bridge",
            "A and D or B and E or C and (A and E or B and D)",
            20,
            "stopped at the median",
            at_share(0.5),
        ),
        of_system(
            "3 parts and a pair",
            "A and B and C and (D or E)",
            12,
            "ages to the nearest 5",
            rounded(5, complete, np.round),
        ),
        with_family_chosen("Weibull", weibull, 20, *whole),
        with_family_chosen("lognormal", lognormal, 50, "stopped at the median", at_share(0.5)),
        degrading("linear", 4),
        degrading("linear", 8, step=0.5),
        degrading("heated", 12),
        degrading("asymptotic", 8, samples=500),
        degrading("wiener", 3),
        degrading("gamma", 3),
        degrading("destructive", 24),
        degrading("fatigue", 30, samples=500),
    ]


# The docs leave these out, since their other rows say the same.
BETWEEN_OTHERS = {
    ("Weibull", "100 units, all failed"),
    ("Weibull", "10 units, stopped at the median"),
    ("Weibull, shape known", "20 units, stopped at the median"),
    ("lognormal", "20 units, stopped at the median"),
    ("Weibull, 1 stress", "30 units, about half failed"),
    ("Weibull, modes chosen", "100 units, all failed"),
    ("shapes 1 and 3, modes chosen", "100 units, all failed"),
    ("Weibull, modes chosen", "200 units, stopped at step 12, ages rounded up"),
    ("Weibull, modes chosen", "600 units, 12 cohorts, ages rounded up"),
    ("two known causes", "20 units, 0% of causes masked"),
}


def measure(place: int) -> str:
    """The table's row for one case. A sample counts unless it has no estimate or no calibrated limits."""
    warnings.simplefilter("ignore", pywb.FitWarning)
    case, rng, found = cases()[place], np.random.default_rng(place), []
    b10 = case.truth.ppf(0.1)
    for _ in range(case.samples):
        try:
            life = case.fit(rng)
        except (pywb.NoMaximumError, pywb.DataError):
            continue
        limits = [life.quantile(0.1, method=method, progress=False) for method in METHODS]
        if limits[-1].technique:
            found.append([(one.lower / b10, one.upper / b10) for one in limits])
    lower, upper = np.moveaxis(found, 2, 0)
    # A limit that is NaN counts as a miss.
    high, low = 100 * np.mean(~(lower <= 1), axis=0), 100 * np.mean(~(upper >= 1), axis=0)
    misses = (f"{a:.1f} / {b:.1f}" for a, b in zip(high, low, strict=True))
    left_out = f"{1 - len(found) / case.samples:.0%}" if len(found) < 0.995 * case.samples else ""
    return row(case.population, case.test, *misses, f"{np.nanmedian(lower[:, -1]):.2f}", left_out)


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header("population", "test", "Wald", "profile", "calibrated", "lower limit / truth", "no fit")
    with multiprocessing.get_context("spawn").Pool() as pool:
        for case, line in zip(cases(), pool.imap(measure, range(len(cases()))), strict=True):
            yield Detail(line) if (case.population, case.test) in BETWEEN_OTHERS else line
