"""Fleets under warranty whose truth is known."""

import numpy as np

import pywb

NOW, DAY = np.datetime64("2025-12-31"), np.timedelta64(1, "D")


def lists(
    seed, units=20_000, life=(1.8, 1800), warranty=730, delay=None, rate=None, limit=np.inf, oldest=500
):
    """The sales, the claims so far, and the times from now at which the others will be reported."""
    rng = np.random.default_rng(seed)
    age, used = rng.integers(1, oldest, units), life[1] * rng.weibull(life[0], units)
    t = np.ceil(used / (rng.lognormal(*rate, units) if rate else 1)).astype(int)
    reported = t + (np.round(rng.lognormal(*delay, units)).astype(int) if delay else 0)
    is_covered = (t <= warranty) & (used <= limit)
    is_claim = is_covered & (reported <= age)
    sales = {"Serial": np.arange(units), "Sale date": NOW - age * DAY}
    claims = {"Serial": sales["Serial"], "Failure date": NOW + (t - age) * DAY}
    claims |= {"Report date": NOW + (reported - age) * DAY} if delay else {}
    claims |= {"Miles": used} if rate else {}
    return (
        sales,
        {name: own[is_claim] for name, own in claims.items()},
        (reported - age)[is_covered & ~is_claim],
    )


def records(seed, **design):
    sales, claims, _ = lists(seed, **design)
    return pywb.warranty.read(sales, claims, as_of=NOW)


def chart(seed, months, warranty, delay=0.0, units=3000):
    """The units shipped, the returns by month of failure, and the claims of the next 12 months."""
    rng, returns, to_come = np.random.default_rng(seed), [], 0
    for i in range(months):
        t = 60 * rng.weibull(1.8, units)
        t = t[t <= warranty]
        late = t + rng.exponential(delay, len(t)) - (months - i)
        returns.append(
            np.bincount(np.ceil(t[late <= 0]).astype(int), minlength=months + 1)[1 : months - i + 1].tolist()
        )
        to_come += np.sum((late > 0) & (late <= 12))
    return [units] * months, returns, to_come
