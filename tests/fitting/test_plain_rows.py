"""The quick fits of plain rows, against mpmath and against the general search."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

import pywb

pytestmark = pytest.mark.simd


def sample(seed, rows):
    """Shapes from 0.1 to 100, any unit of time, any censoring, and perhaps counts or late entry."""
    rng = np.random.default_rng([seed, rows])
    shape, scale = 10 ** rng.uniform(-1, 2), 10 ** rng.uniform(-30, 30)
    life, stop = scale * rng.weibull(shape, (2, rows)) * [[1], [rng.choice([0.1, 3]) ** (1 / shape)]]
    time, failed = np.minimum(life, stop), life < stop
    failed[np.argsort(time)[:3]] = True
    extras = {}
    if seed % 2:
        extras["count"] = np.where(failed, 1, 0) + rng.integers(0, 50, rows)
    if seed % 3 == 0 and rows > 8:  # With fewer, late entry can leave no maximum.
        extras["entry"] = time * rng.uniform(0, 0.9, rows) ** (1 / shape) * (rng.random(rows) < 0.7)
    return pywb.LifeData(time, failed, **extras)


def general(data):
    """A cutoff that never cuts takes the fit through the general search."""
    bounds = data.lower, data.upper
    return pywb.LifeData.from_intervals(
        *bounds,
        count=data.count,
        cutoff=np.inf,
        covariates=data.covariates,
        entry=data.entry if (data.entry > 0).any() else None,
    )


@pytest.mark.parametrize("rows", [5, 8, 61, 8192, 8193, 50_001])
@pytest.mark.parametrize("seed", range(12))
def test_one_weibull_is_that_of_the_general_search(seed, rows):
    data = sample(seed, rows)
    quick, slow = pywb.fit(data, "weibull"), pywb.fit(general(data), "weibull")
    assert_allclose(list(quick.params.values()), list(slow.params.values()), rtol=1e-10)
    assert_allclose(quick.loglik, slow.loglik, rtol=1e-12)
    assert_allclose(quick.cov, slow.cov, rtol=1e-8)


@pytest.mark.parametrize("seed", range(6))
def test_the_shape_is_the_root_to_full_precision(seed):
    data = sample(seed, 40)
    with mpmath.workdps(40):
        rows = [
            list(map(mpmath.mpf, row))
            for row in zip(
                data.lower / data.lower.max(),
                np.maximum(data.entry, 0) / data.lower.max(),
                data.count,
                1.0 * (data.upper < np.inf),
                strict=True,
            )
        ]

        def profile(k):
            exposure, failures = (
                sum(n * (t**k - e**k) for t, e, n, _ in rows),
                sum(n * d for _, _, n, d in rows),
            )
            return failures * mpmath.log(k / exposure) + k * sum(n * d * mpmath.log(t) for t, _, n, d in rows)

        shape = pywb.fit(data, "weibull").params["shape"]
        assert abs(mpmath.diff(profile, shape) / mpmath.diff(profile, shape, 2)) < 1e-12 * shape


def test_each_group_has_the_bits_of_its_own_fit():
    data, by = sample(3, 600), np.arange(600) % 7
    groups = pywb.fit_groups(data, by, "weibull")
    for k, key in enumerate(groups):
        assert (groups.params["shape"][k], groups.se["scale"][k]) == (
            groups[key].params["shape"],
            groups[key].se["scale"],
        )


def test_any_byte_but_zero_is_a_failure():
    flags = np.array([0, 1, 2, 128, 255, 0, 64, 0, 7, 0], np.uint8)
    data = pywb.LifeData(np.arange(1.0, 11), flags.view(bool))
    assert data.n_failures == 6 and (data.upper < np.inf).tolist() == (flags > 0).tolist()


@pytest.mark.parametrize(("rows", "columns"), [(12, 1), (100, 2), (257, 3), (999, 7), (9000, 30)])
@pytest.mark.parametrize("model", ["weibull", "lognormal"])
@pytest.mark.parametrize("seed", range(3))
def test_a_regression_is_that_of_the_general_search(seed, model, rows, columns):
    rng = np.random.default_rng([seed, rows])
    x = rng.normal(size=(rows, columns))
    life = (
        1e5 * np.exp(x @ rng.normal(size=columns) / columns) * rng.weibull(10 ** rng.uniform(-0.5, 1), rows)
    )
    end = np.quantile(life, 0.6 if rows < 50 else rng.choice([0.2, 0.9]))
    named = {f"x{k}": 10.0 ** rng.integers(-9, 9) * (x[:, k] + 300 * (k % 2)) for k in range(columns)}
    count = rng.integers(1, 9, rows) if seed else None
    data, laws = (
        pywb.LifeData(np.minimum(life, end), life < end, count=count, covariates=named),
        dict.fromkeys(named, "linear"),
    )
    quick, slow = pywb.accelerated.fit(data, laws, model), pywb.accelerated.fit(general(data), laws, model)
    errors = np.array(list(slow.se.values()))
    assert_allclose(
        np.subtract(list(quick.params.values()), list(slow.params.values())) / errors, 0, atol=1e-8
    )
    assert_allclose(quick.cov / np.outer(errors, errors), slow.cov / np.outer(errors, errors), atol=1e-8)
    assert quick.loglik == pytest.approx(slow.loglik, rel=1e-12)


def test_a_second_regression_of_one_form_checks_its_own_data():
    def fit(volts, failed=True):
        data = pywb.LifeData([30, 41, 12, 9, 3, 4], failed, covariates={"unit volts": volts})
        return pywb.accelerated.fit(data, {"unit volts": "power"})

    first, again = fit([1.0, 1, 2, 2, 3, 3]), fit([1.0, 1, 2, 2, 3, 3])
    assert first.to_json() == again.to_json() and str(first) == str(again)
    assert fit([2.0, 2, 4, 4, 6, 6]).at({"unit volts": 2}).dist.scale == pytest.approx(
        first.at({"unit volts": 1}).dist.scale
    )
    with pytest.raises(pywb.DataError, match=r"row 2.*positive"):
        fit([1.0, 1, -2, 2, 3, 3])
    with pytest.raises(pywb.NoMaximumError, match="one stress level"):
        fit([1.0, 1, 2, 2, 3, 3], [1, 1, 0, 0, 0, 0])
