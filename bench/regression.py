"""A censored Weibull regression on stresses, against lifelines, surpyval and R's survreg."""

from collections.abc import Iterator

import numpy as np

import pywb
from bench import peers
from bench.page import header, miss_mark, ratio, row
from bench.timing import ROUNDS, best_time, duration

# The rows and the stresses.
SIZES = ((100, 2), (100_000, 2), (20_000, 20))
NAMES = [f"x{k}" for k in range(20)]
TARGET = 20
SECONDS = 1.0
# The peers stop early, so they agree with the maximum only this closely.
AGREEMENT = 2e-3


def sample(rows: int, stresses: int):
    """Return times, whether each is a failure, and stresses that are already small and centred."""
    rng = np.random.default_rng(rows)
    x = np.column_stack([rng.choice([-1.0, 0.0, 1.0], rows), *rng.uniform(-1, 1, (stresses - 1, rows))])
    lives = np.exp(5 + x @ [-0.8, *[0.4] * (stresses - 1)]) * rng.weibull(1.8, rows)
    end = np.quantile(lives, 0.7)
    return np.minimum(lives, end), lives <= end, x


def named(x):
    return {name: x[:, k] for k, name in enumerate(NAMES[: x.shape[1]])}


def by_pywb(times, failed, x):
    columns = named(x)
    data = pywb.LifeData(times, failed, covariates=columns)
    return pywb.accelerated.fit(data, dict.fromkeys(columns, "linear"), workers=1).params["shape"]


def by_lifelines(times, failed, x):
    import lifelines
    import pandas

    frame = pandas.DataFrame({"t": times, "e": failed, **named(x)})
    return np.exp(lifelines.WeibullAFTFitter().fit(frame, "t", "e").params_["rho_"].item())


def by_surpyval(times, failed, x):
    import surpyval

    return surpyval.WeibullPH.fit(x=times, Z=x, c=(~failed).astype(int)).params[1]


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header(
        "rows", "stresses", "pywb", "lifelines", "surpyval", "R's survreg", "ratio to the fastest", "target"
    )
    for rows, stresses in SIZES:
        data = sample(rows, stresses)
        shape, found = by_pywb(*data), []
        for fit in (by_lifelines, by_surpyval):
            found.append((fit(*data), best_time(lambda fit=fit, data=data: fit(*data), SECONDS)))
        # R is the closest peer, so it and pywb take turns.
        turns, by_r = [], []
        for _ in range(ROUNDS):
            turns.append(best_time(lambda data=data: by_pywb(*data), SECONDS))
            if peers.has_survreg():
                (theirs, _), seconds = peers.time_survreg(data[0], data[1], SECONDS, data[2])
                by_r.append((theirs, seconds))
        ours = min(turns)
        found += sorted(by_r, key=lambda turn: turn[1])[:1]
        for theirs, _ in found:
            if not abs(theirs / shape - 1) < AGREEMENT:
                raise AssertionError(f"on {rows:,} rows a peer's shape is {theirs}, and pywb's is {shape}")
        lead = min(seconds for _, seconds in found) / ours
        cells = [*(duration(seconds) for _, seconds in found), "not installed"][:3]
        yield row(
            f"{rows:,}",
            str(stresses),
            duration(ours),
            *cells,
            ratio(lead),
            f"{TARGET}x" + miss_mark(lead >= TARGET),
        )
