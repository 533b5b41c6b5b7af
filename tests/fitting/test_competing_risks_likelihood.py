"""The likelihood with labelled causes, against mpmath's quadrature and differentiation."""

import mpmath as mp
import numpy as np
import pytest

import pywb
from pywb import _core

INF = np.inf
# lower, upper, count, entry, cutoff, candidates
ROWS = [
    (3, 3, 2, 0, INF, 0b001),
    (5, 5, 1, 1, INF, 0b110),
    (7, 7, 3, 0, 12, 0),
    (6, INF, 4, 2, INF, 0),
    (4, INF, 1, 0, 11, 0b010),
    (0, 4, 2, 0, INF, 0b001),
    (0, 9, 1, 2, 13, 0b101),
    (2, 8, 1, 0, INF, 0b100),
    (2, 8, 2, 0, INF, 0b100),
    (1, 6, 1, 0, INF, 0b111),
]


def labelled(rows, causes):
    lower, upper, count, entry, cutoff, candidates = zip(*rows, strict=True)
    data = pywb.LifeData.from_intervals(lower, upper, count=count, entry=entry, cutoff=cutoff)
    return _core.with_causes(data._rows, np.array(candidates, np.uint64), causes)


def chance(modes, candidates, lower, upper, breaks=()):
    """The density of, or chance of, a failure from the candidates."""

    def in_logs(x):
        powers = [mp.exp(k * (x - mp.log(scale))) for k, scale in modes]
        hazard = sum(modes[j][0] * power for j, power in enumerate(powers) if candidates >> j & 1)
        return hazard * mp.exp(-sum(powers))

    if lower == upper:
        return in_logs(mp.log(lower)) / lower
    start = mp.log(lower) if lower else -mp.inf
    return mp.quad(in_logs, [start, *(x for x in breaks if start < x < mp.log(upper)), mp.log(upper)])


def exact_loglik(values, rows):
    modes = list(zip(values[: len(values) // 2], values[len(values) // 2 :], strict=True))

    def sf(t):
        return 0 if t == INF else mp.exp(-sum((t / scale) ** k for k, scale in modes))

    total = 0
    for lower, upper, count, entry, cutoff, candidates in rows:
        start = max(lower, entry)
        seen = sf(start) - sf(cutoff) if upper == INF else chance(modes, candidates or -1, start, upper)
        total += count * mp.log(seen / (sf(entry) - sf(cutoff)))
    return total


def test_every_kind_of_row_has_exact_derivatives():
    values = np.array([0.7, 1.6, 4.5, 20, 14, 9])
    loglik, score, information = _core.cause_derivatives(
        pywb.PolyWeibull(values[:3], values[3:])._model, labelled(ROWS, 3)
    )
    assert np.array_equal(information, information.T)
    with mp.workdps(30):
        step = mp.mpf(10) ** -8

        def along(direction, distance):
            return exact_loglik(
                [mp.mpf(v) + distance * d for v, d in zip(values, direction, strict=True)], ROWS
            )

        middle = along(values, 0)
        assert loglik == pytest.approx(float(middle), rel=1e-13)
        for direction in np.random.default_rng(1).normal(size=(2, 6)) * values:
            up, down = along(direction, step), along(direction, -step)
            assert score @ direction == pytest.approx(float((up - down) / (2 * step)), rel=1e-11)
            curvature = float((2 * middle - up - down) / step**2)
            assert direction @ information @ direction == pytest.approx(curvature, rel=1e-11)


@pytest.mark.parametrize(
    ("shape", "scale", "lower", "upper"),
    [
        ([0.05, 3], [50, 10], 0, 12),
        ([0.5, 100], [60, 85], 0, 90),
        ([0.5, 100], [60, 85], 1e-3, 20),
        ([0.5, 40], [0.1, 85], 1, 100),
        ([2, 3], [10, 10], 5, 5 + 1e-9),
        ([2, 3], [10, 10], 40, 60),
    ],
)
def test_hard_intervals(shape, scale, lower, upper):
    model = pywb.PolyWeibull(shape, scale)._model
    modes = [(mp.mpf(k), mp.mpf(s)) for k, s in zip(shape, scale, strict=True)]
    breaks = sorted(
        np.log(s) + u / k for k, s in zip(shape, scale, strict=True) for u in (-30, -8, -2, 0, 2, 4)
    )
    # mpmath's tolerance is absolute.
    with mp.workdps(30):
        parts = []
        for candidates in (1, 2):
            found = _core.cause_derivatives(model, labelled([(lower, upper, 1, 0, INF, candidates)], 2))[0]
            unit = mp.exp(found)
            with mp.workdps(30 + int(max(0, -found / 2.3))):
                parts.append(chance(modes, candidates, mp.mpf(lower), mp.mpf(upper), breaks))
            assert float(parts[-1] / unit) == pytest.approx(1, abs=1e-12)
        shares = _core.cause_probability(model, labelled([(lower, upper, 1, 0, INF, 0)], 2))
        np.testing.assert_allclose(shares[0], [float(part / sum(parts)) for part in parts], rtol=1e-11)


@pytest.mark.parametrize(("modes", "kept"), [(3, ROWS), (64, ROWS), (7, ROWS[:2])])
def test_with_no_labels_it_is_the_poly_weibull(modes, kept):
    life = pywb.PolyWeibull(np.linspace(0.7, 4.5, modes), np.linspace(7 * modes, 9, modes))
    rows = labelled([(*row[:5], 0) for row in kept], modes)
    for found, plain in zip(
        _core.cause_derivatives(life._model, rows), _core.derivatives(life._model, rows), strict=True
    ):
        np.testing.assert_allclose(found, plain, rtol=1e-11)


def test_the_model_must_match_the_causes():
    with pytest.raises(ValueError, match="3 causes, but the model has 2 modes"):
        _core.cause_derivatives(pywb.PolyWeibull([1, 2], [3, 4])._model, labelled(ROWS, 3))
    with pytest.raises(pywb.DataError, match=r"row 1: it names a cause beyond the 2"):
        _core.cause_derivatives(pywb.PolyWeibull([1, 2], [3, 4])._model, labelled(ROWS, 2))
