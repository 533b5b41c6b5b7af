"""The worst errors against mpmath and closed forms, on the distributions of the tests' battery."""

import sys
from collections.abc import Iterable, Iterator
from math import inf
from pathlib import Path
from typing import Any

import numpy as np

import pywb
from bench.page import header, row

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from oracles import battery, likelihood, moments
from oracles.life import mp

GROUPS = {"Weibull and poly-Weibull": battery.WEIBULLS, "named": battery.NAMED, "composed": battery.COMPOSED}
FUNCTIONS = ("pdf", "cdf", "sf", "hazard", "cumhazard")
# Values of log H, from F = 1e-300 to S = 1e-289.
LEVELS = (-690, -300, -100, -37, -12, -4, -1, -0.36, 0.5, 2, 3.6, 5, 6.5)
SHARES = (1e-300, 1e-100, 1e-17, 1e-6, 0.01, 0.1, 0.5)
# Results outside this range have lost digits to the format itself.
SMALLEST, LARGEST = 1e-300, 1e300
# An end of the support that is computed is itself rounded, so ages stay this share short of it.
CLEARANCE = 1e-14


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    yield header("quantity", *(f"{name} ({len(cases)})" for name, cases in GROUPS.items()))
    measures = {f"`{name}`": lambda case, name=name: _function(case, name) for name in FUNCTIONS}
    measures |= {"`ppf`, `isf`": _quantiles, "mean, variance": _moments}
    for name, measure in measures.items():
        yield row(
            name, *(_worst(e for case in cases.values() for e in measure(case)) for cases in GROUPS.values())
        )
    by_group = [np.transpose([_derivatives(case) for case in cases.values()]) for cases in GROUPS.values()]
    for k, name in enumerate(("log-likelihood", "score", "information")):
        yield row(name, *(_worst(errors[k]) for errors in by_group))
    yield ""
    yield header("numerical life", "against", "`cdf`, `sf`", "`pdf`", "`ppf`")
    shapes = np.linspace(0.2, 3, 11)
    gammas = pywb.Sum([pywb.Gamma(shape, 3) for shape in shapes])
    yield row("`Sum` of 11 gammas", "their gamma", *_beside(gammas, pywb.Gamma(shapes.sum(), 3)))
    pair = pywb.Sum([pywb.Gamma(0.05, 3), pywb.Gamma(0.1, 3)])
    yield row("`Sum` with shapes 0.05 and 0.1", "their gamma", *_beside(pair, pywb.Gamma(0.15, 3)))
    bathtub = pywb.Custom(lambda t: (t / 60) ** 0.7 + (t / 85) ** 8)
    yield row("`Custom` bathtub", "the poly-Weibull", *_beside(bathtub, pywb.PolyWeibull([0.7, 8], [60, 85])))


def _worst(errors: Iterable[Any]) -> str:
    return f"{np.max(np.array(list(errors), dtype=float)):.1e}"


def _function(case: Any, name: str) -> Iterator[Any]:
    life, exact = case.oracle, getattr(case.oracle, name)
    for t in {*map(life.time_near, LEVELS)} - {0, *life.kinks}:
        inside = t + CLEARANCE * abs(t) < life.end
        if inside and SMALLEST < abs(t) < LARGEST and SMALLEST < (want := exact(t)) < LARGEST:
            # What one rounding of the age does to the answer, in roundings.
            condition = (
                max(abs(exact(t * (1 + side * mp.mpf(2) ** -52)) / want - 1) for side in (-1, 1)) * 2**52
            )
            yield abs(getattr(case.dist, name)(t) / want - 1) / max(condition, 1)


def _quantiles(case: Any) -> Iterator[Any]:
    life = case.oracle
    for name, level in (("ppf", lambda p: -mp.log1p(-p)), ("isf", lambda p: -mp.log(p))):
        for p in SHARES:
            t, want = float(getattr(case.dist, name)(p)), level(mp.mpf(p))
            if life.start < t < life.end and SMALLEST < abs(t) < LARGEST and t not in life.kinks:
                yield abs(life.cumhazard(t) - want) / max(abs(t) * life.hazard(t), want)


def _moments(case: Any) -> Iterator[Any]:
    life = case.oracle
    # mpmath's rule needs a smooth life that starts at a known age, and has light tails.
    if life.start == -inf or life.end < inf or life.kinks or life.atom or life.moment_orders[1] < 1e6:
        return
    try:
        mean = moments.moment(life, 1)
        variance = moments.moment(life, 2, about=mean)
    except AssertionError:
        return
    yield from (abs(case.dist.mean() / mean - 1), abs(case.dist.var() / variance - 1))


def _derivatives(case: Any) -> list[float]:
    a, b, c = case.dist.ppf(case.oracle.among_failures([0.05, 0.55, 0.97])).tolist()
    line = likelihood.Row
    rows = [line(a, a), line(b, b, 2, entry=a), line(c, inf), line(-inf, a), line(a, b, cutoff=c)]
    want = likelihood.derivatives(case.oracle, rows, on_an_edge=case.on_an_edge)
    got = case.dist.derivatives(likelihood.life_data(rows))
    # Entries are sums of either sign, so each is measured in its parameters' own units too.
    unit = np.sqrt(np.abs(np.diag(want[2])))
    errors = []
    for found, exact, size in zip(got, want, (1, unit, np.outer(unit, unit)), strict=True):
        scale = np.abs(exact) + size
        held = np.isfinite(scale) & (scale > 0)
        errors.append(np.max(np.where(held, np.abs(found - exact) / scale, 0)))
    return errors


def _beside(life: pywb.Distribution, exact: pywb.Distribution) -> list[str]:
    p = np.array(SHARES[2:])
    t = np.append(exact.ppf(p), exact.isf(p))
    return [
        _worst(e for name in names for e in abs(getattr(life, name)(x) / getattr(exact, name)(x) - 1))
        for names, x in ((("cdf", "sf"), t), (("pdf",), t), (("ppf",), p))
    ]
