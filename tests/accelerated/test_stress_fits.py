"""Each fit is the maximum of a likelihood that is written independently, with its curvature."""

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from oracles import stress as oracle

import pywb
from pywb.accelerated import fit

LAWS = {"temp": "arrhenius", "volts": "power", "maker": "categorical"}
TRUTH = {"intercept": -4, "temp": 4000, "volts": -1.2, "maker=b": 0.4, "maker=c": -0.3}
FORMS = {"shape": 1.8, "sigma": 0.7, "power": 2.0, "k": 2.0}
STEPS = {"start": [0, 100, 160, 200], "volts": [3, 5, 8, 12]}


def sample(model="weibull", n=240, seed=1, steps=None):
    """Every kind of row."""
    rng = np.random.default_rng(seed)
    covariates = {
        "temp": rng.choice([60.0, 90, 120], n),
        "volts": rng.uniform(3, 9, n),
        "maker": rng.choice(list("abc"), n),
    }
    draws = oracle.UNIT_SCALE[model](FORMS).rvs(n, random_state=rng)
    low, high = np.zeros(n), np.full(n, 1e6)
    for _ in range(60):
        short = oracle.exposure(middle := (low + high) / 2, TRUTH, LAWS, covariates, steps)[0] < draws
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    kind, end = np.arange(n) % 8, np.quantile(low, 0.8)
    lower = np.select([low > end, kind == 0, kind == 1], [end, 0, 10 * np.floor(low / 10)], low)
    upper = np.select([low > end, kind == 0, kind == 1], [np.inf, 1.5 * low, lower + 10], low)
    entry, cutoff = np.where(kind == 2, lower / 4, 0), np.where((kind == 3) & (low <= end), 3 * end, np.inf)
    return pywb.LifeData.from_intervals(
        lower, upper, count=1 + (kind == 4), entry=entry, cutoff=cutoff, covariates=covariates
    )


def check(result, laws, steps=None):
    def loglik(x):
        params = {**result.params, **dict(zip(result.names, x, strict=True))}
        return oracle.loglik(params, result.data, laws, result.model, steps)

    point = np.array([result.params[name] for name in result.names])
    assert result.status == "converged"
    close(result.loglik, loglik(point), rtol=1e-10)
    close([result.se[name] for name in result.names], np.sqrt(np.diag(result.cov)), rtol=1e-10)
    oracle.assert_maximum(loglik, point, result.cov)


@pytest.mark.parametrize("model", oracle.UNIT_SCALE)
def test_each_family_with_every_kind_of_row(model):
    check(fit(sample(model), LAWS, model), LAWS)


@pytest.mark.parametrize("laws", [{"temp": "eyring", "volts": "linear"}, {"maker": "categorical"}], ids=str)
def test_other_laws(laws):
    check(fit(sample(), laws), laws)


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
def test_steps_beside_constant_stresses(model):
    check(fit(sample(model, steps=STEPS), LAWS, model, STEPS), LAWS, STEPS)


def test_fixed_shape_and_coefficient():
    laws = {**LAWS, "temp": "eyring"}
    result = fit(sample(), laws, fixed={"shape": 2, "volts": -1})
    assert result.names == ["intercept", "temp", "maker=b", "maker=c"]
    assert result.ci(method="profile")["volts"] == (-1, -1)
    close([result.params["shape"], result.params["volts"]], [2, -1], rtol=1e-14)
    check(result, laws)


def test_nelsons_insulating_fluid(fluid):
    """The figures are those of R's survreg."""
    close(
        [*fluid.params.values(), fluid.loglik],
        [0.7765551363, 64.84721509, -17.72958664, -300.8174209],
        rtol=1e-8,
    )


@pytest.mark.parametrize("masked", [False, True])
def test_a_law_for_each_cause(two_causes, masked):
    laws = {"wear": {"temp": "arrhenius"}, "surge": {"volts": "power"}}
    result = fit(two_causes(masked), laws, "competing-risks")
    assert result.names == ["shape[0]", "shape[1]", "intercept[0]", "intercept[1]", "volts[0]", "temp[1]"]
    assert result.params["temp"][0] == result.params["volts"][1] == 0

    def loglik(x):
        modes = {
            "surge": {"shape": x[0], "intercept": x[2], "volts": x[4]},
            "wear": {"shape": x[1], "intercept": x[3], "temp": x[5]},
        }
        return oracle.causes_loglik(modes, result.data, laws)

    point = result.to_frame()["estimate"].to_numpy()
    close(result.loglik, loglik(point), rtol=1e-9)
    oracle.assert_maximum(loglik, point, result.cov)


def test_a_cause_that_no_stress_affects(two_causes):
    data = two_causes()
    result = fit(data, {"wear": {"temp": "arrhenius"}, "surge": {}})
    alone = pywb.fit(pywb.LifeData(data.lower, np.array(data.mode) == "surge"), "weibull")
    life = result.at(temp=50).dist
    close([life.shape[0], life.scale[0]], list(alone.params.values()), rtol=1e-7)


@pytest.mark.parametrize(("origin", "unit", "hour"), [(1e9, 1, 1), (0, 1e100, 1e-80), (-3e-7, 1e-12, 1e120)])
def test_no_rescaling_is_needed(fluid, origin, unit, hour):
    kv, times = fluid.data.covariates["kv"], fluid.data.lower
    plain = fit(fluid.data, {"kv": "linear"})
    moved = fit(pywb.LifeData(times * hour, covariates={"kv": origin + unit * kv}), {"kv": "linear"})
    close([moved.params["kv"] * unit, moved.se["kv"] * unit], [plain.params["kv"], plain.se["kv"]], rtol=1e-7)
    close(
        moved.at(kv=origin + unit * 20).quantile(0.1).lower / hour,
        plain.at(kv=20).quantile(0.1).lower,
        rtol=1e-5,
    )


@pytest.mark.parametrize(
    ("unit", "convert"), [("kelvin", lambda c: c + 273.15), ("fahrenheit", lambda c: 1.8 * c + 32)]
)
def test_units_of_temperature(unit, convert):
    data = sample()
    other = pywb.LifeData(
        data.upper[2::8].clip(max=300), covariates={"t": convert(data.covariates["temp"][2::8])}
    )
    same = pywb.LifeData(other.lower, covariates={"t": data.covariates["temp"][2::8]})
    close(
        fit(other, {"t": "eyring"}, temperature=unit).params["t"],
        fit(same, {"t": "eyring"}).params["t"],
        rtol=1e-9,
    )


def test_many_rows_recover_the_truth_on_any_number_of_threads():
    rng = np.random.default_rng(2)
    volts = rng.uniform(3, 9, 150_000)
    data = pywb.LifeData(50 * volts**-1.2 * rng.weibull(2.5, len(volts)), covariates={"volts": volts})
    one, two = (fit(data, {"volts": "power"}, workers=workers) for workers in (1, 2))
    assert one.params == two.params
    for name, value in {"shape": 2.5, "intercept": np.log(50), "volts": -1.2}.items():
        assert abs(one.params[name] - value) < 4 * one.se[name]


def rows(event=None, **covariates):
    return pywb.LifeData([9, 14, 11, 5, 3, 4], event, covariates=covariates)


LEVELS = [1, 1, 1, 2, 2, 2]


@pytest.mark.parametrize(
    ("data", "laws", "options", "error", "words"),
    [
        (rows(v=5), {"v": "power"}, {}, pywb.NoMaximumError, "only one stress level, v = 5"),
        (rows(v="a"), {"v": "categorical"}, {}, pywb.NoMaximumError, "v has only one level, a"),
        (
            rows([0, 0, 0, 1, 1, 1], v=LEVELS),
            {"v": "power"},
            {},
            pywb.NoMaximumError,
            "all at one stress level, v = 2",
        ),
        (rows([0] * 6, v=LEVELS), {"v": "power"}, {}, pywb.NoMaximumError, "no failures"),
        (
            rows([1, 0, 0, 1, 0, 0], v=LEVELS),
            {"v": "power"},
            {"fixed": {"w": 1}},
            ValueError,
            "can be held are: shape, v",
        ),
        (
            rows([0, 1, 0, 1, 0, 0], v=LEVELS),
            {"v": "power"},
            {},
            pywb.NoMaximumError,
            "pass exactly through all the failures",
        ),
        (
            rows(v=LEVELS, t=[9, 9, 9, 4, 4, 4]),
            {"v": "power", "t": "arrhenius"},
            {},
            pywb.NoMaximumError,
            "t is collinear with v",
        ),
        (
            rows(t=[9, 9, -300, 4, 4, 4]),
            {"t": "arrhenius"},
            {},
            pywb.DataError,
            "row 2: t is -300.*absolute zero",
        ),
        (rows(v=[1, 1, 1, 0, 2, 2]), {"v": "power"}, {}, pywb.DataError, "row 3: v is 0.*positive"),
        (rows(v=[1, np.nan, 1, 2, 2, 2]), {"v": "linear"}, {}, pywb.DataError, "row 1: v is nan"),
        (rows(v=[1, np.nan, 1, 2, 2, 2]), {"v": "categorical"}, {}, pywb.DataError, "row 1: v is missing"),
        (rows(v=list("aaabbb")), {"v": "linear"}, {}, pywb.DataError, "row 0: v is 'a'.*categorical"),
        (rows(v=LEVELS), {"w": "power"}, {}, pywb.DataError, "no stress 'w'.*'v'"),
        (rows(v=LEVELS), {"v": "cubic"}, {}, ValueError, "must be one of arrhenius"),
        (rows(v=LEVELS), {}, {}, ValueError, "must map stresses to laws"),
        (rows(shape=LEVELS), {"shape": "power"}, {}, ValueError, "Rename the column"),
        (rows(v=LEVELS), {"v": "power"}, {"model": "weibull-mixture"}, ValueError, "several scales"),
        (rows(v=LEVELS), {"v": "power"}, {"model": "gumbel"}, ValueError, "scale"),
        (
            rows(),
            {"v": "power"},
            {"steps": {"start": [0, 5, 4], "v": [1, 2, 3]}},
            pywb.DataError,
            "step 2: start is 4",
        ),
        (
            rows(),
            {"v": "power"},
            {"steps": {"start": [0, 5], "v": [1]}},
            ValueError,
            "2 starts, but 1 values",
        ),
        (
            rows(),
            {"v": "power"},
            {"steps": {"start": [0, 50], "v": [1, 2]}},
            pywb.NoMaximumError,
            "one stress level",
        ),
    ],
)
def test_refusals_name_the_cause(data, laws, options, error, words):
    with pytest.raises(error, match=words):
        fit(data, laws, **options)
