"""Each of the main jobs, beside the fastest peer for it."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np
from numpy.testing import assert_allclose

import pywb
from bench import fits, functions, jobs, kernel, peers, reference
from bench.compiled_peers import COMPILED, by_survival
from bench.page import header, ratio, row
from bench.timing import Race, best_time, best_times, duration

# The peer fits this many of the groups, and its time is scaled up to all of them.
PEER_GROUPS = 100
GROWTH_ROWS = 500_000


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header("job", "fastest peer", "pywb", "peer", "times faster", "floor")
    races = chain(
        _weibull(),
        _groups(),
        _regressions(),
        _kaplan_meier(),
        fits.races(),
        functions.races(),
        kernel.races(),
    )
    for job, peer, ours, theirs, terms in races:
        yield row(
            job, peer, duration(ours), duration(theirs), ratio(theirs / ours), _floor(*terms) if terms else ""
        )
    yield ""
    samples = (reference.sample(*reference.THREE_MODES, rows) for rows in (GROWTH_ROWS, 10 * GROWTH_ROWS))
    small, large = best_times(*(partial(pywb.fit, times, modes=3) for times in samples))
    yield f"A tri-Weibull fit takes {duration(small)} on {GROWTH_ROWS:,} rows,"
    yield f"and {duration(large)} on ten times as many."


def _floor(logarithms: int, exponentials: int) -> str:
    """NumPy's time for so many, at its rate on a block that stays in the cache."""
    x, out = np.linspace(0.1, 3, 8192), np.empty(8192)
    each = [best_time(partial(function, x, out=out), 0.05) / len(x) for function in (np.log, np.exp)]
    return duration(logarithms * each[0] + exponentials * each[1])


def _fastest(job: str, ours, others: dict, terms: tuple[int, int]) -> Race:
    races = []
    for name, theirs in others.items():
        peers.check(f"{job}: {name}", ours(), theirs())
        races.append(Race(job, name, *best_times(ours, theirs), terms))
    return min(races, key=lambda race: race.theirs)


def _weibull() -> Iterator[Race]:
    for rows in (50, 1000, 1_000_000):
        data = reference.censored(rows)
        others = {name: partial(fit, *data) for name, fit in COMPILED.items()}
        yield _fastest(f"Weibull fit, {rows:,} rows", partial(peers.by_pywb, *data), others, (rows, rows))


def _groups() -> Iterator[Race]:
    fit_groups, rows = jobs.groups(), jobs.GROUPS * jobs.GROUP_ROWS
    times, failed = (part.reshape(jobs.GROUPS, -1)[:PEER_GROUPS] for part in reference.censored(rows))
    races = []
    for name, fit in COMPILED.items():

        def loop(fit=fit):
            return np.transpose(list(map(fit, times, failed)))

        peers.check(name, fit_groups()[:, :PEER_GROUPS], loop())
        ours, theirs = best_times(fit_groups, loop)
        races.append(
            Race(
                jobs.GROUPS_NAME, f"{name} in a loop", ours, theirs * jobs.GROUPS / PEER_GROUPS, (rows, rows)
            )
        )
    yield min(races, key=lambda race: race.theirs)


def _regress(times, failed, columns, model):
    data = pywb.LifeData(times, failed, covariates=columns)
    fit = pywb.accelerated.fit(data, dict.fromkeys(columns, "linear"), model)
    params = fit.params
    return params.get("shape") or 1 / params["sigma"], np.exp(params["intercept"]), fit.se


def _regressions() -> Iterator[Race]:
    for model, rows, count in (
        ("weibull", 100, 2),
        ("weibull", 10**5, 2),
        ("weibull", 10**5, 30),
        ("lognormal", 10**5, 2),
    ):
        rng = np.random.default_rng(rows)
        x = rng.uniform(-1, 1, (rows, count))
        lives = np.exp(5 + x @ np.resize([-0.8, 0.4], count) / count**0.5) * rng.weibull(1.8, rows)
        data = np.minimum(lives, end := np.quantile(lives, 0.7)), lives <= end
        ours = partial(_regress, *data, {f"x{k}": x[:, k].copy() for k in range(count)}, model)
        able = COMPILED if model == "weibull" else {"survival": partial(by_survival, model=model)}
        job = f"{model.replace('weibull', 'Weibull')} regression, {rows:,} rows, {count} covariates"
        yield _fastest(job, ours, {name: partial(fit, *data, x) for name, fit in able.items()}, (rows, rows))


def _kaplan_meier() -> Iterator[Race]:
    from survival.surv_analysis import survfitkm

    times, failed = reference.censored(1_000_000)

    def ours():
        return pywb.nonparametric.kaplan_meier(pywb.LifeData(times, failed))

    def theirs():
        return survfitkm(times, failed.astype(np.int32), timefix=False)

    assert_allclose(ours().survival[-1], theirs().surv[-1], rtol=1e-9)
    yield Race("Kaplan-Meier, 1,000,000 rows", "survival", *best_times(ours, theirs))
