import pickle

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from oracles.joint import CASES, any_alive, crowder, lu
from scipy import stats

import pywb
from pywb import multivariate as mv

every = pytest.mark.parametrize("name", CASES)
PAIR = CASES["hougaard"][0]


def ages(dist, count, seed=1):
    return np.random.default_rng(seed).uniform(0.2, 1.6, (count, dist.dimension)) * dist.marginal(0).median()


@every
def test_survival(name):
    dist, sf = CASES[name]
    y = np.vstack(
        [ages(dist, 4), 4 * ages(dist, 1), np.eye(dist.dimension)[:2] * 3, np.full(dist.dimension, 4)]
    )
    with mp.workdps(25):
        close(dist.sf(y), [float(sf(dist, list(point))) for point in y], rtol=1e-11)


@every
def test_the_density_is_the_mixed_derivative(name):
    dist, sf = CASES[name]
    d = dist.dimension
    with mp.workdps(40):
        for y in ages(dist, 2):
            found = mp.diff(lambda *point: sf(dist, list(point)), list(y), (1,) * d, h=mp.mpf("1e-7"))
            close(dist.pdf(y), (-1) ** d * float(found), rtol=1e-9)


@pytest.mark.parametrize("name", [name for name, (dist, _) in CASES.items() if dist.dimension == 2])
def test_the_density_integrates_to_the_continuous_mass(name):
    dist = CASES[name][0]
    # Each side of the diagonal of the clocks, in the logarithms of the earlier clock and of the gap.
    power = dist.shape if name.endswith("shapes") else np.ones(2)
    scale = dist.scale if name == "lee" else 1
    grid = np.arange(-45, 9, 0.08)
    first, gap = np.exp(np.meshgrid(grid, grid))
    total = 0
    for clocks in (np.stack([first, first + gap], -1), np.stack([first + gap, first], -1)):
        y, apart = scale * clocks ** (1 / power), gap > 1e-14 * first
        total += (dist.pdf(y) * (y / clocks / power).prod(-1) * first * gap)[apart].sum() * 0.08**2
    assert total == pytest.approx(1 - dist.singular_mass(), abs=1e-7)


@every
def test_samples_agree_with_the_survival_function(name):
    dist, n = CASES[name][0], 200_000
    sample, y = (
        dist.rvs(n, rng=2),
        ages(dist, 25) * np.random.default_rng(3).choice([0, 1, 1], (25, dist.dimension)),
    )
    want = dist.sf(y)
    seen = np.array([(sample > point).all(axis=1).mean() for point in y])
    assert (np.abs(seen - want) <= 4.2 * np.sqrt(want * (1 - want) / n)).all()
    scaled = sample / (dist.scale if name == "lee" else 1)
    clocks = np.sort(scaled ** (dist.shape if name.endswith("shapes") else 1), axis=1)
    tied = (np.diff(clocks, axis=1) <= 1e-13 * clocks[:, 1:]).any(axis=1).mean()
    assert tied == pytest.approx(dist.singular_mass(), abs=0.005)
    assert stats.kstest(sample.max(axis=1), dist.parallel().cdf).pvalue > 1e-3
    assert stats.kstest(sample.min(axis=1), dist.series().cdf).pvalue > 1e-3


@every
def test_the_lives_of_components_and_systems_in_both_tails(name):
    dist, sf = CASES[name]
    d, by_integral = dist.dimension, name in ("freund", "spurrier-weier")
    lives = [
        (dist.marginal(1), lambda t: sf(dist, [t * (i == 1) for i in range(d)])),
        (dist.series(), lambda t: sf(dist, [t] * d)),
        (dist.parallel(), lambda t: any_alive(dist, sf, t)),
    ]
    small = 1e-7 if by_integral else 1e-40
    with mp.workdps(30 if by_integral else 90):
        for life, exact in lives:
            assert isinstance(life, pywb.Distribution)
            t = np.array([*life.ppf([small, 0.4]), life.isf(small)])
            want = [exact(mp.mpf(age)) for age in t]
            close([float(1 - want[0]), float(1 - want[1]), float(want[2])], [small, 0.4, small], rtol=1e-8)
            close(life.pdf(t[1]), -float(mp.diff(exact, t[1], h=mp.mpf("1e-9"))), rtol=1e-8)


@pytest.mark.parametrize(
    ("dist", "sf"),
    [
        (mv.Hougaard([2, 3], [10, 20], 1), crowder),
        (mv.Hougaard([2, 30], [10, 20], 1 - 1e-9), crowder),
        (mv.Hougaard([200, 300], [10, 10.5], 0.01), crowder),
        (mv.Crowder([2, 3, 1], [10, 20, 5], 1e6, 0.5), crowder),
        (mv.Crowder([2, 3], [10, 20], 0, 0.5), crowder),
        (mv.LuBhattacharyya([2, 3], [10, 20], 1), lu),
        (mv.LuBhattacharyya([2, 3], [10, 20], -1), lu),
        (mv.LuBhattacharyya([2, 3], [10, 20], 0, 0.5), lu),
        (mv.LuBhattacharyya([2, 3], [10, 20], 2, 1), lu),
    ],
)
def test_parallel_lives_at_the_edges(dist, sf):
    life = dist.parallel()
    with mp.workdps(120):
        found = [float(1 - any_alive(dist, sf, mp.mpf(t))) for t in life.ppf([1e-60, 1e-8, 0.5, 0.999])]
    close(found, [1e-60, 1e-8, 0.5, 0.999], rtol=1e-8)
    assert stats.kstest(dist.rvs(5000, rng=1).max(axis=1), life.cdf).pvalue > 1e-3


@pytest.mark.parametrize("name", [name for name, (dist, _) in CASES.items() if dist.dimension == 2])
def test_the_first_and_last_failures_add_up_to_the_two_lives(name):
    dist = CASES[name][0]
    for k in (1, 2):
        systems = dist.series().moment(k) + dist.parallel().moment(k)
        close(systems, dist.marginal(0).moment(k) + dist.marginal(1).moment(k), rtol=1e-9)


@every
def test_it_is_a_value(name):
    for dist in (CASES[name][0], CASES[name][0].parallel()):
        copies = pickle.loads(pickle.dumps(dist)), pywb.from_json(dist.to_json())
        for copy in (*copies, eval(repr(dist), {**{n: getattr(pywb, n) for n in pywb.__all__}, **vars(mv)})):
            assert copy == dist and hash(copy) == hash(dist)


@every
def test_shapes_and_odd_points(name):
    dist = CASES[name][0]
    d = dist.dimension
    assert dist.rvs(rng=1).shape == (d,) and dist.rvs((3, 0), rng=1).shape == (3, 0, d)
    assert np.array_equal(dist.rvs(5000, rng=4), dist.rvs(5000, rng=4))
    assert dist.sf(np.ones((4, 3, d))).shape == (4, 3) and isinstance(dist.pdf(np.ones(d)), float)
    odd = np.array([[value] + [2.0] * (d - 1) for value in (np.nan, np.inf, -1, 0, 1e300)])
    close(dist.sf(odd), [np.nan, 0, *dist.sf(odd[[3, 3]]), 0])
    close(dist.pdf(odd), [np.nan, 0, 0, 0, 0])
    assert dist.sf(np.zeros(d)) == 1


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda: PAIR.sf([1, 2, 3]), "last axis must have the length 2"),
        (lambda: PAIR.pdf(1), "last axis"),
        (lambda: PAIR.marginal(2), "numbered from 0 to 1"),
        (lambda: mv.Hougaard([2, 3], [1], 0.5), "scale has 1 values, but there are 2"),
        (lambda: mv.Hougaard([2], [1], 0.5), "from 2 to 16 components"),
        (lambda: mv.Hougaard([2, 3], [1, 2], 1.5), r"nu is 1.5, but it must be in \(0, 1\]"),
        (lambda: mv.Hougaard([2] * 9, [1] * 9, 0.5).parallel(), "limited to 8"),
        (lambda: mv.Crowder([2, -3], [1, 2], 1, 0.5), r"shape\[1\] is -3"),
        (lambda: mv.LuBhattacharyya([2, 3], [1, 2], -0.5, m=0.5), "delta is -0.5"),
        (lambda: mv.LuBhattacharyya([2, 3], [1, 2], 1.5), "delta is 1.5"),
        (lambda: mv.LuBhattacharyya([2, 3, 4], [1, 2, 3], 0.5), "there are 2 components"),
        (lambda: mv.MarshallOlkin(1, [1, 2]), "every set"),
        (lambda: mv.MarshallOlkin(1, {0: 1, 2: 1}), "fails component 1"),
        (lambda: mv.MarshallOlkin(1, {(0, 1): 1, (1, 0): 1}), "must come once"),
        (lambda: mv.MarshallOlkin(1, {0: 1, "a": 1}), "a shock is 'a'"),
        (lambda: mv.MarshallOlkin([1, 2], [1, 1, 1]).loglik([[1, 2]]), "one common shape"),
        (lambda: mv.PatraDey([[1, 2], [1]], [[1], [1]], [[1], [1]], 1), "lists of scale"),
        (lambda: mv.PatraDey([[1, 2], [1]], [[1, 2], [1]], [[0.5, 0.2], [1]], 1), "sum to"),
        (lambda: mv.SpurrierWeier(1, 1, 0), "theta is 0"),
        (lambda: pywb.fit([1, 2, 3], PAIR.parallel()), "all its components"),
    ],
)
def test_refusals(action, words):
    with pytest.raises(ValueError, match=words):
        action()
