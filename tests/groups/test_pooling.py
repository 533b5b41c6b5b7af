"""Pooled groups, against a posterior on a plain grid and against the population that was simulated."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb


def simulated(groups, seed, spreads=(0.3, 0.5)):
    rng = np.random.default_rng(seed)
    shape, scale = (
        rng.lognormal(np.log(1.8), spreads[0], groups),
        rng.lognormal(np.log(3000), spreads[1], groups),
    )
    part = np.repeat(np.arange(groups), np.ceil(rng.lognormal(3, 1.1, groups)).astype(int))
    age, life = rng.uniform(30, 1500, len(part)), scale[part] * rng.weibull(shape[part])
    return pywb.LifeData(np.minimum(age, life), life <= age, covariates={"part": part}), scale * 0.10536 ** (
        1 / shape
    )


def inspected(data):
    is_failed, part = data.upper < np.inf, data.covariates["part"]
    lower, entry = 100 * np.floor(data.lower / 100), np.where((data.lower > 300) & (part % 2 == 0), 100, 0)
    return pywb.LifeData.from_intervals(
        lower, np.where(is_failed, lower + 100, np.inf), entry=entry, covariates={"part": part}
    )


@pytest.mark.parametrize("observe", [lambda data: data, inspected], ids=["exact", "inspected"])
def test_a_group_has_its_posterior_under_the_population(observe):
    data = observe(simulated(900, 1)[0])
    groups = pywb.fit_groups(data, "part", pool=True)
    own = groups.population
    spreads = np.array([own["log_shape_sd"], own["log_scale_sd"]])
    cov = np.outer(spreads, spreads) * [[1, own["correlation"]], [own["correlation"], 1]]
    centre = np.log([own["shape"], own["scale"]])
    grid = centre + spreads * np.stack(np.meshgrid(*[np.linspace(-5, 5, 161)] * 2), -1).reshape(-1, 2)
    shape, scale = np.exp(grid).T
    for failures in (0, 1, 6):
        rows = data[data.covariates["part"] == (key := np.argmax(groups.failures == failures))]
        below, above, entered = (
            (ages[:, None] / scale) ** shape for ages in (rows.lower, rows.upper, np.maximum(rows.entry, 0))
        )
        with np.errstate(all="ignore"):
            terms = np.where(
                (rows.lower == rows.upper)[:, None], np.log(shape * below), np.log(-np.expm1(below - above))
            )
        density = (terms - below + entered).sum(0) + stats.multivariate_normal(centre, cov).logpdf(grid)
        lives = scale * (-np.log(0.9)) ** (1 / shape)
        order = np.argsort(lives)
        shares = np.cumsum(np.exp(density - density.max())[order])
        found = groups[key].quantile(0.1)
        close(
            np.interp([found.lower, found.value, found.upper], lives[order], shares / shares[-1]),
            [0.025, 0.5, 0.975],
            atol=0.008,
        )
        assert groups[key].params["shape"] == groups.params["shape"][key]


def test_the_population_is_found_and_the_limits_hold():
    data, truth = simulated(3000, 2)
    groups = pywb.fit_groups(data, "part", pool=True)
    close(list(groups.population.values())[:4], [1.8, 3000, 0.3, 0.5], rtol=0.1)
    rows = groups.summary().to_frame()
    assert 0.015 < np.mean(truth < rows["lower"]) < 0.04 and 0.015 < np.mean(truth > rows["upper"]) < 0.04


def test_an_outlier_keeps_its_own_answer_and_is_named():
    data, lives = simulated(200, 3)[0], pywb.Weibull(1.8, 30).rvs(12, rng=1)
    keys = [*map(str, data.covariates["part"]), *["odd"] * 12]
    groups = pywb.fit_groups(
        pywb.LifeData(np.r_[data.lower, lives], np.r_[data.upper < np.inf, lives > 0]), keys, pool=True
    )
    assert groups.outliers.tolist() == ["odd"] and "own rows: odd" in str(groups)
    assert groups["odd"].quantile(0.5).value == pytest.approx(
        pywb.fit(lives, "weibull").dist.median(), rel=0.1
    )


def test_a_known_shape_and_groups_that_do_not_differ():
    data, truth = simulated(300, 4, (0, 0))
    groups = pywb.fit_groups(data, "part", "weibull", fixed={"shape": 1.8}, pool=True)
    close(groups.params["shape"], 1.8)
    close(groups.summary().to_frame()["estimate"], truth, rtol=0.2)
    for again in (pickle.loads(pickle.dumps(groups)), pywb.from_json(groups.to_json())):
        assert again.summary().rows == groups.summary().rows


@pytest.mark.parametrize(("failed", "keys"), [([1, 1, 1, 0], "aabb"), ([1, 0, 0, 0], "abcd")])
def test_too_little_to_pool(failed, keys):
    with pytest.raises(pywb.NoMaximumError, match="at least 3 groups, and 3 failures"):
        pywb.fit_groups(pywb.LifeData([3, 5, 8, 9], failed), list(keys), pool=True)


def test_many_cautions_of_one_kind_are_told_once(tmp_path, capsys):
    from pywb._cli.program import main

    rng, group = np.random.default_rng(1), np.repeat(np.arange(8), 300)
    lives, ends = 900 * rng.weibull(2, 2400), rng.uniform(0, 400 + 10 * group)
    rows = zip(group, np.minimum(lives, ends), lives < ends, strict=True)
    (tmp_path / "f.csv").write_text("part,days,failed\n" + "".join(f"P{g},{t},{f}\n" for g, t, f in rows))
    assert main(["forecast", str(tmp_path / "f.csv"), "--by", "part", "--pool", "--ahead", "400"]) == 0
    (told,) = (line for line in capsys.readouterr().out.splitlines() if "no unit has reached" in line)
    assert all(f"P{g}" in told for g in range(8))
