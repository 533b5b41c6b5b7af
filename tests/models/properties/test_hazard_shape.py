"""Hazard shapes against the known regions of each family."""

from math import inf

import numpy as np
import pytest

import pywb
from pywb import Exponential, Mixture, Series, Weibull

E, W = Exponential(3), Weibull(2, 3)
SHAPES = {
    "constant": [
        E,
        Weibull(1, 2, loc=5),
        Series([E, Exponential(1e-9), Exponential(7)]),
        Mixture([E, E], [0.3, 0.7]),
        pywb.Gamma(1, 5),
        pywb.Truncated(E, 4, inf),
        pywb.ZeroInflated(E, 0.2),
        pywb.FreimerWeibull(1),
        pywb.MarshallOlkin(E, 1),
        E.order_statistic(1, 9),
    ],
    "increasing": [
        Weibull(1 + 1e-15, 1),
        pywb.Gamma(1.0001, 1),
        pywb.Gumbel(0, 1),
        pywb.LogWeibull(5, 1e-9),
        pywb.Truncated(E, 1, 2),
        pywb.Parallel([E, E]),
        pywb.KOutOfN(2, [E, E, E]),
        pywb.ExponentialWeibull(2, 1, 3),
    ],
    "decreasing": [
        Weibull(0.5, 1, loc=3),
        pywb.Gamma(0.9999, 1),
        Mixture([E, Exponential(3.01)], [0.5, 0.5]),
        pywb.LogLogistic(1, 1),
        pywb.LimitedFailure(E, 0.5),
    ],
    "bathtub": [
        pywb.PolyWeibull([0.99, 1.01], [1, 1]),
        pywb.PolyWeibull([0.99, 1.01], [1, 1e100]),
        Series([Weibull(0.99, 1e100), Weibull(1.01, 1)]),
        pywb.ModifiedWeibull(1, 0.999, 1e-200),
        pywb.Kies(1, 0.9, 1, 2),
        pywb.Truncated(Weibull(0.5, 1), 1, 1e3),
    ],
    "unimodal": [
        *(pywb.Lognormal(3, sigma) for sigma in (1e-3, 1, 50)),
        pywb.LogLogistic(1.001, 1),
        pywb.InverseWeibull(0.2, 1),
        pywb.LimitedFailure(W, 0.999),
        pywb.LimitedFailure(pywb.Kies(1, 2, 1, 2), 0.5),
        pywb.Parallel([E, Exponential(5)]),
    ],
    "other": [
        Mixture([W, pywb.Lognormal(0, 1e-5)], [1 - 1e-7, 1e-7]),
        Mixture([pywb.Kies(1, 2, 0, 1), Weibull(2, 1, loc=5)], [0.5, 0.5]),
        pywb.FlexibleWeibullExtension(0.1, 1),
        pywb.DoubleWeibull(2, 1, 0),
    ],
}


@pytest.mark.parametrize(("shape", "dist"), [(s, d) for s, dists in SHAPES.items() for d in dists], ids=str)
def test_known_shapes(shape, dist):
    assert dist.hazard_shape() == shape


@pytest.mark.parametrize("family", [pywb.ExponentiatedWeibull, pywb.GeneralizedGamma])
def test_the_four_regions(family):
    """The hazard starts as t^(shape * power - 1), ends as t^(shape - 1), and turns at most once."""
    rng = np.random.default_rng(1)
    for shape, power in 10 ** rng.uniform(-1.5, 1.5, (30, 2)):
        want = [["decreasing", "bathtub"], ["unimodal", "increasing"]][int(shape * power > 1)][int(shape > 1)]
        assert family(shape, 10 ** rng.uniform(-50, 50), power).hazard_shape() == want, (shape, power)


def test_the_edge_of_the_flexible_extensions_monotone_region():
    """Its hazard rises throughout if alpha * beta > 27/64."""
    found = [pywb.FlexibleWeibullExtension(1, 27 / 64 * share).hazard_shape() for share in (0.999, 1.001)]
    assert found == ["other", "increasing"]


@pytest.mark.parametrize("unit", [1e-200, 1, 1e9])
@pytest.mark.parametrize(("early", "late"), [(0.5, 2), (0.99, 1.01), (0.2, 80)])
def test_the_bottom_of_a_bathtub(early, late, unit):
    # The slope of the hazard is 0 where the two modes' slopes cancel.
    ratio = early * (1 - early) * 3**late / (late * (late - 1) * 2**early)
    (found,) = pywb.PolyWeibull([early, late], [2 * unit, 3 * unit]).hazard_turns()
    assert found == pytest.approx(unit * ratio ** (1 / (late - early)), rel=1e-8)


def test_the_turns_of_other_hazards():
    peak = pywb.LogLogistic(3, 10)
    assert peak.hazard_turns() == pytest.approx([10 * 2 ** (1 / 3)], rel=1e-9)
    assert pywb.Shifted(pywb.Scaled(peak, 2), -7).hazard_turns() == pytest.approx(2 * peak.hazard_turns() - 7)
    corner = pywb.Piecewise([pywb.Weibull(0.5, 400), pywb.Weibull(3, 150)], [100])
    assert corner.hazard_turns() == pytest.approx([100], rel=1e-7)
    waves = pywb.Mixture([pywb.Weibull(4, 1), pywb.Weibull(4, 5)], [0.5, 0.5])
    ages = np.linspace(0.01, 4, 400_000)
    turns = ages[1:-1][np.diff(np.sign(np.diff(waves.hazard(ages)))) != 0]
    assert len(turns) == 2 and waves.hazard_turns() == pytest.approx(turns, abs=2e-5)
    assert [
        len(life.hazard_turns()) for life in (pywb.Weibull(2, 1), pywb.Gamma(3, 1), pywb.Normal(0, 1))
    ] == [0] * 3


def test_a_summary_says_where_the_bathtub_is_lowest():
    life = pywb.PolyWeibull([0.5, 2], [100, 100])
    assert f"falls until the age 25, when {life.cdf(25):.1%} of" in pywb.report(life)
    fit = pywb.fit(pywb.datasets.load("aarset"))
    assert f"falls until the age {fit.dist.hazard_turns()[0]:.2f}" in " ".join(fit.summary().conclusion)
    assert "bathtub" not in pywb.report(pywb.Lognormal(0, 1))
