"""The jobs that take longest for their size."""

import contextlib
import io
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import pywb
from bench import reference
from bench.page import header, row
from bench.timing import best_time, duration
from pywb._cli.program import main


def _fit_of_sum(parts, rng):
    """The sample is new each time, since tables are kept."""
    life = pywb.Sum(parts)
    return lambda: pywb.fit(life.rvs(100, rng=rng), life)


def _with_levels(count, rng):
    level = np.repeat(np.arange(count), 10)
    ages = 100 * rng.weibull(2, len(level)) * rng.lognormal(0, 0.3, count)[level]
    fit = pywb.regress(pywb.LifeData(ages, covariates={"lot": [f"lot {k}" for k in level]}), ["lot"])
    return partial(fit.at(lot="lot 1").quantile, 0.1, method="calibrated")


def _repairs_by_site(sites, rng, folder):
    path = Path(folder, f"{sites}.csv")
    with path.open("w") as file:
        print("Site,System,Hours,Event", file=file)
        for system in range(3 * sites):
            for hours in [*np.sort(rng.uniform(0, 999, 4)), 1000]:
                print(f"site {system // 3},{system},{hours:.1f},{int(hours < 1000)}", file=file)
    return partial(main, ["repairable", str(path), "--by", "Site", "--output", str(Path(folder, "out.txt"))])


def _jobs(folder):
    rng = np.random.default_rng(1)
    for model in ("lognormal", "gamma", "generalized-gamma", "beta-weibull"):
        data = pywb.LifeData(*reference.censored(3000))
        yield f"{model} fit, 3,000 rows, censored", partial(pywb.fit, data, model)
    two = [pywb.Weibull(2, 10), pywb.Weibull(1.2, 30)]
    yield "fit of a `Sum` of two parts, 100 rows", _fit_of_sum(two, rng)
    yield (
        "fit of a `Sum` of three parts, 100 rows",
        _fit_of_sum([two[0], *map(pywb.Exponential, (9, 20))], rng),
    )

    ages, cutoffs = 100 * rng.weibull(2, 1_400_000), rng.uniform(50, 300, 1_400_000)
    ages, cutoffs = (column[ages < cutoffs][:1_000_000] for column in (ages, cutoffs))
    yield "Weibull fit, 1,000,000 rows", partial(pywb.fit, pywb.LifeData(ages), "weibull")
    yield "the same, right-truncated", partial(pywb.fit, pywb.LifeData(ages, cutoff=cutoffs), "weibull")

    due = ages[:30_000] + rng.uniform(0, 20, 30_000)
    data = pywb.LifeData.from_intervals(np.maximum(due - 20, 0), due)
    yield "lognormal fit, 30,000 inspections", partial(pywb.fit, data, "lognormal")
    yield "its posterior", partial(pywb.bayes.fit, data, "lognormal", rng=1)

    both = np.r_[20 * rng.weibull(2, 30), 100 * rng.weibull(4, 70)]
    for model in ("poly-weibull", "weibull-mixture"):
        job = partial(lambda model: pywb.fit(both, model).quantile(0.1, method="calibrated"), model)
        yield f"{model} fit and a calibrated limit, 100 rows", job
    for count in (12, 120):
        yield f"calibrated limits in a regression with {count} levels of 10 units", _with_levels(count, rng)
    for count in (1000, 10_000):
        yield f"`pywb repairable --by`, {count:,} groups", _repairs_by_site(count, rng, folder)

    fit = pywb.fit(ages[:30], "weibull")
    for count in (3, 30):
        yield f"`spares` for a fit, over {count} lives", partial(pywb.maintenance.spares, fit, 100 * count)

    lives = rng.weibull([0.8, 3], (100_000, 2)) * [300, 100]
    bounds = lives.min(axis=1) * rng.uniform([[0.5], [1]], [[1], [1.5]], (2, len(lives)))
    data = pywb.LifeData.from_intervals(
        *bounds, mode=np.array(["seal", "wear"])[lives.argmin(axis=1)].tolist()
    )
    yield "competing risks, 100,000 distinct intervals", partial(pywb.fit, data, "competing-risks")

    fit = pywb.fit(pywb.LifeData(*reference.censored(1_000_000)), "weibull")
    yield "`gof` of a Weibull, 1,000,000 rows", partial(fit.gof, 1, progress=False)
    for count in (400, 2000):
        system = pywb.KOutOfN(count // 2, [pywb.Weibull(2, scale) for scale in rng.uniform(90, 110, count)])
        yield f"one `sf` of {count // 2:,} out of {count:,} parts", partial(system.sf, 83)


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header("job", "time")
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stderr(io.StringIO()):
        for name, job in _jobs(folder):
            yield row(name, duration(best_time(job, 1)))
