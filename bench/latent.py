"""Batches, pooled groups and repairs: how often their limits miss, and their time against surpyval."""

import multiprocessing
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import pywb
from bench.page import header, ratio, row
from bench.timing import best_time, best_times, duration

# A trial gives, for each of its answers, the lower limit, the truth and the upper limit.
Trial = Callable[[np.random.Generator], Any]


def batch_data(
    batches: int, units: int, spread: float, end: float, rng: np.random.Generator
) -> pywb.LifeData:
    batch = np.repeat(np.arange(batches), units)
    lives = 100 * np.exp(spread * rng.normal(size=batches))[batch] * rng.weibull(2, len(batch))
    return pywb.LifeData(np.minimum(lives, end), lives < end, covariates={"lot": batch})


def in_batches(
    batches: int, units: int, spread: float, end: float, step: float, rng: np.random.Generator
) -> Any:
    data = batch_data(batches, units, spread, end, rng)
    if step:
        data = pywb.LifeData(
            step * np.maximum(np.round(data.lower / step), 0.5),
            data.upper < np.inf,
            covariates=data.covariates,
        )
    found = pywb.fit(data, "weibull", batch="lot").quantile(0.1, method="calibrated")
    return [[found.lower, pywb.RandomEffect(pywb.Weibull(2, 100), spread).ppf(0.1), found.upper]]


def basis(share: float, rng: np.random.Generator) -> Any:
    batch = np.repeat(np.arange(3), 6)
    x = 100 + 5 * (share**0.5 * rng.normal(size=3)[batch] + (1 - share) ** 0.5 * rng.normal(size=18))
    return [[pywb.allowables(x, batch=batch, model="normal").b_basis, pywb.Normal(100, 5).ppf(0.1), np.inf]]


def fleet(groups: int, rng: np.random.Generator) -> tuple[pywb.LifeData, Any]:
    shape, scale = rng.lognormal(np.log(1.8), 0.3, groups), rng.lognormal(np.log(3000), 0.5, groups)
    part = np.repeat(np.arange(groups), np.ceil(rng.lognormal(3, 1.1, groups)).astype(int))
    age, life = rng.integers(30, 1500, len(part)), np.ceil(scale[part] * rng.weibull(shape[part]))
    data = pywb.LifeData(np.minimum(age, life), life <= age, covariates={"part": part})
    return data, scale * (-np.log(0.9)) ** (1 / shape)


def pooled(groups: int, rng: np.random.Generator) -> Any:
    data, truth = fleet(groups, rng)
    rows = pywb.fit_groups(data, "part", pool=True, workers=1).summary().rows
    return [[one.lower or np.nan, life, one.upper or np.nan] for one, life in zip(rows, truth, strict=True)]


def repair_log(systems: int, q: float, variance: float, end: float, rng: np.random.Generator) -> Any:
    """Kijima's first model, with the shape 2.2 and the scale 100."""
    rows = []
    for system in range(systems):
        factor, age = rng.gamma(1 / variance, variance) if variance else 1, 0.0
        while (
            age := age + 100 * ((q * age / 100) ** 2.2 + rng.exponential() / factor) ** (1 / 2.2) - q * age
        ) < end:
            rows.append((system, age, 1))
        rows.append((system, end, 0))
    system, time, event = np.transpose(rows)
    return system.astype(int), time, event == 1


def repaired(systems: int, q: float, variance: float, asked: str, rng: np.random.Generator) -> Any:
    system, time, event = repair_log(systems, q, variance, 400, rng)
    is_past = (time < 300) | ~event
    log = pywb.repairable.Histories(system[is_past], np.minimum(time[is_past], 300), event[is_past])
    fit = pywb.repairable.fit(log, repair="minimal" if q == 1 else "kijima-1", frailty=variance > 0)
    if asked == "repairs to come":
        ahead = pywb.forecast(fit, [100])
        return [[ahead.lower[0], (~is_past).sum(), ahead.upper[0]]]
    if asked == "rate":
        rate = fit.rate(300, method="calibrated")
        return [[rate.lower, 0.022 * 3**1.2, rate.upper]]
    lower, upper = fit.ci(method="calibrated")[asked]
    return [[lower, {"shape": 2.2, "q": q}[asked], upper]]


CASES: list[tuple[str, str, int, Trial]] = [
    ("3 batches of 6, batch_sd 0.5", "B10 life", 1000, partial(in_batches, 3, 6, 0.5, np.inf, 0)),
    ("6 batches of 8, batch_sd 0.5", "B10 life", 1000, partial(in_batches, 6, 8, 0.5, np.inf, 0)),
    ("6 batches of 8, which do not differ", "B10 life", 1000, partial(in_batches, 6, 8, 0, np.inf, 0)),
    (
        "10 batches of 10, 40% failed, ages to the nearest 5",
        "B10 life",
        1000,
        partial(in_batches, 10, 10, 0.4, 70, 5),
    ),
    ("3 batches of 6, which do not differ", "B-basis (5% is due)", 2000, partial(basis, 0)),
    ("3 batches of 6, half the variance between them", "B-basis (5% is due)", 2000, partial(basis, 0.5)),
    ("8 pooled groups", "B10 life", 500, partial(pooled, 8)),
    ("40 pooled groups", "B10 life", 100, partial(pooled, 40)),
    ("1,500 pooled groups", "B10 life", 4, partial(pooled, 1500)),
    ("10 systems, q = 0.4", "shape", 1000, partial(repaired, 10, 0.4, 0, "shape")),
    ("10 systems, q = 0.4", "q", 1000, partial(repaired, 10, 0.4, 0, "q")),
    ("10 systems, q = 0.4", "repairs to come", 500, partial(repaired, 10, 0.4, 0, "repairs to come")),
    ("10 systems that differ, variance 0.5", "rate", 1000, partial(repaired, 10, 1, 0.5, "rate")),
    (
        "10 systems that differ, variance 0.5",
        "repairs to come",
        500,
        partial(repaired, 10, 1, 0.5, "repairs to come"),
    ),
]


def misses(place: int) -> str:
    warnings.simplefilter("ignore", pywb.FitWarning)
    (name, answer, trials, trial), rng, found = CASES[place], np.random.default_rng(place), []
    for _ in range(trials):
        try:
            found += trial(rng)
        except pywb.NoMaximumError:
            continue
    lower, truth, upper = np.transpose(found)
    width = np.median(upper / np.maximum(lower, 1e-9))
    shares = f"{100 * np.mean(~(lower <= truth)):.1f} / {100 * np.mean(~(truth <= upper)):.1f}"
    return row(name, answer, f"{len(truth):,}", shares, f"{width:.2f}" if width < 1e6 else "")


def race(job: str, ours: Callable[[], Any], theirs: Callable[[], Any]) -> str:
    peer = theirs()
    gain = ours().loglik - (peer.log_likelihood if hasattr(peer, "log_likelihood") else -peer.neg_ll())
    assert gain > -1e-5, f"{job}: surpyval's maximum is higher by {-gain}"
    own, other = best_times(ours, theirs)
    return row(job, duration(own), duration(other), ratio(other / own), f"{max(gain, 0):.3f}")


def times() -> Iterator[str]:
    import surpyval
    from surpyval.recurrent import GeneralizedRenewal

    rng, frailty = np.random.default_rng(1), surpyval.Frailty(surpyval.Weibull, family="lognormal")
    for batches, units in ((8, 12), (100, 20)):
        data = batch_data(batches, units, 0.5, 150, rng)
        theirs = partial(frailty.fit, data.lower, c=1 * (data.upper == np.inf), groups=data.covariates["lot"])
        yield race(
            f"shared frailty, {batches} batches of {units}",
            partial(pywb.fit, data, "weibull", batch="lot"),
            theirs,
        )
    for systems, number in ((5, 1), (5, 2), (100, 1), (100, 2)):
        system, time, event = repair_log(systems, 0.4, 0, 500, rng)
        log = pywb.repairable.Histories(system, time, event)
        yield race(
            f"Kijima {'I' * number}, {log.n_repairs:,} repairs",
            partial(pywb.repairable.fit, log, repair=f"kijima-{number}"),
            partial(GeneralizedRenewal.fit, time, system, 1 * ~event, kijima="i" * number),
        )


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    yield header("data", "answer", "answers", "misses", "upper limit / lower")
    with multiprocessing.get_context("spawn").Pool() as pool:
        yield from pool.imap(misses, range(len(CASES)))
    yield ""
    yield header("fit", "pywb", "surpyval", "ratio", "pywb's log-likelihood is higher by")
    yield from times()
    data = fleet(20_000, np.random.default_rng(1))[0]
    job = partial(pywb.fit_groups, data, "part", "weibull")
    apart, together, each = (
        best_time(own, 2) for own in (job, lambda: job(pool=True), lambda: job(pool=True).params)
    )
    yield ""
    yield (
        f"Pooling 20,000 groups takes {duration(together)}, which is {ratio(together / apart)} the time to "
        "fit them apart. "
        "A group's posterior is found when it is read, and with those of them all it takes "
        f"{duration(each)}, or {ratio(each / apart)}."
    )
