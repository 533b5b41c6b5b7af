"""Parts of life data, and the log-likelihood of each row."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb

pytestmark = pytest.mark.filterwarnings("ignore::pywb.FitWarning")
INF = np.inf


def mixed(n=60):
    rng = np.random.default_rng(1)
    load, kind = rng.uniform(1, 2, n), np.arange(n) % 6
    t = 100 * rng.weibull(2, n) / load
    lower, upper = (
        np.select([kind == 1, kind == 2], [0.7 * t, 0], t),
        np.select([kind == 3, kind < 3], [INF, np.where(kind, 1.2, 1) * t], t),
    )
    return pywb.LifeData.from_intervals(
        lower,
        upper,
        count=1 + kind % 2,
        entry=np.where(kind == 4, t / 3, 0),
        cutoff=np.where(kind == 5, 3 * t, INF),
        mode=rng.choice(["a", "b", "a+b"], n),
        covariates={"load": load, "site": rng.choice(list("xyz"), n)},
    )


def test_parts_keep_their_labels_and_cautions():
    data = mixed()
    for key in (slice(5, 50, 3), data.lower > 40, [7, 2, -1]):
        part = data[key]
        assert part.mode == tuple(np.array(data.mode)[key]) and (part.entry == data.entry[key]).all()
        assert (part.covariates["load"] == data.covariates["load"][key]).all()
    read = pywb.LifeData.from_frame({"Hours": [12, 30, 45], "State": ["F", "F", "S"]})
    assert read[1].source.startswith(read.source) and np.array([read, data], object).shape == (2,)
    for key, error in (
        ("load", TypeError),
        (slice(0), pywb.DataError),
        (60, IndexError),
        ([True], IndexError),
    ):
        with pytest.raises(error):
            data[key]


def test_each_row_against_scipy():
    data = mixed()
    fit, rest = pywb.fit(data[:30], "weibull"), data[30:]
    life = stats.weibull_min(fit.params["shape"], scale=fit.params["scale"])
    chance = np.where(
        rest.lower == rest.upper, life.pdf(rest.lower), life.sf(rest.lower) - life.sf(rest.upper)
    )
    close(
        fit.score(rest, each=True), rest.count * np.log(chance / (life.sf(rest.entry) - life.sf(rest.cutoff)))
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda data: pywb.fit(data, "competing-risks"),
        lambda data: pywb.fit(data, "limited-failure-weibull"),
        lambda data: pywb.fit(data, "normal"),
        lambda data: pywb.regress(data, ["load", "site"], "lognormal", shape=["load"]),
        lambda data: pywb.accelerated.fit(data, {"load": "power"}, "competing-risks"),
        lambda data: pywb.accelerated.fit(
            data, {"volts": "power"}, steps={"start": [0, 60], "volts": [2, 3]}
        ),
    ],
)
def test_the_parts_add_up_to_the_fit(make):
    fit = make(data := mixed())
    is_first = (data.covariates["site"] == "z") & (np.array(data.mode) == "b")
    close(fit.score(data[is_first]) + fit.score(data[~is_first]), fit.loglik, rtol=1e-7)


@pytest.mark.parametrize(
    "life", [pywb.discrete.WeibullI(0.9, 1.5), pywb.ZeroInflated(pywb.Weibull(2, 9), 0.2)]
)
def test_counts_and_atoms(life):
    fit = pywb.fit(lives := life.rvs(50, rng=1), life)
    close(fit.score(lives), fit.loglik)


def test_an_unseen_level_or_cause_is_named():
    data = mixed()
    with pytest.raises(pywb.DataError, match="site is 'z'"):
        pywb.regress(data[data.covariates["site"] != "z"], ["site"]).score(data)
    with pytest.raises(pywb.DataError, match="cause 'c'"):
        pywb.fit(data, "competing-risks").score(pywb.LifeData([5], mode=["c"]))


@pytest.mark.parametrize(
    "data", [pywb.Weibull(2, 9).rvs(80, rng=1), pywb.datasets.load("aarset")], ids=["plain", "tied"]
)
def test_arviz_can_leave_each_row_out(data):
    with warnings.catch_warnings(action="ignore"):
        arviz = pytest.importorskip("arviz")

        is_plain = isinstance(data, np.ndarray)
        found = arviz.loo(pywb.bayes.fit(data, "weibull" if is_plain else "poly-weibull", rng=1).to_arviz())
    elpd = found.elpd if hasattr(found, "elpd") else found.elpd_loo
    assert (
        elpd == pytest.approx(-pywb.fit(data, "weibull").aic / 2, abs=0.6) if is_plain else np.isfinite(elpd)
    )


@pytest.mark.parametrize(
    "prior", [stats.gamma(9, scale=0.2), stats.uniform(1.5, 2), stats.beta(2, 3, 1, 3), stats.t(5, 2, 0.2)]
)
def test_scipy_priors_against_a_grid(prior):
    lives, shapes = pywb.Weibull(2, 1).rvs(8, rng=1), np.linspace(0.3, 6, 4000)
    density = prior.pdf(shapes) * np.exp(stats.weibull_min.logpdf(lives[:, None], shapes).sum(0))
    found = pywb.bayes.fit(lives, "weibull", fixed={"scale": 1}, priors={"shape": prior}, rng=1).draws[
        "shape"
    ]
    close(
        np.interp(np.quantile(found, [0.1, 0.5, 0.9]), shapes, np.cumsum(density) / density.sum()),
        [0.1, 0.5, 0.9],
        atol=0.03,
    )


@pytest.mark.parametrize("prior", [stats.poisson(2), stats.norm])
def test_what_cannot_be_a_prior(prior):
    with pytest.raises(TypeError, match="one continuous distribution"):
        pywb.bayes.fit([1, 2, 3], "weibull", priors={"shape": prior})
