import pickle

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import optimize, stats

import pywb
from pywb.discrete import WeibullI, WeibullII, WeibullIII

SHORT = [
    WeibullI(q=0.9, beta=1.5),
    WeibullI(q=0.4, beta=0.6),
    WeibullI(scale=300, beta=40),
    WeibullII(0.2, 1),
    WeibullII(0.6, 0.5),
    WeibullII(0.01, 1.8),
    WeibullII(0.9, 1.01),
    WeibullIII(0.1, 0.5),
    WeibullIII(0.5, -0.4),
    WeibullIII(1e-60, 25),
]
LONG = [
    WeibullI(scale=3e5, beta=2.5),
    WeibullI(scale=2e3, beta=0.7),
    WeibullII(1e-12, 2.2),
    WeibullII(2e-3, 0.75),
    WeibullIII(1e-15, 1.8),
    WeibullIII(3e-3, -0.25),
]


def by_terms(dist, count=4_000_000):
    """The counts, log hazards and cumulative hazards, from each term in extended precision."""
    k = np.arange(count, dtype=np.longdouble) + isinstance(dist, WeibullII)
    with np.errstate(divide="ignore"):
        if isinstance(dist, WeibullI):
            terms = ((k + 1) / dist.scale) ** dist.beta * -np.expm1(-dist.beta * np.log1p(1 / k))
        elif isinstance(dist, WeibullII):
            terms = -np.log1p(-np.minimum(dist.alpha * k ** (dist.beta - 1), 1))
        else:
            terms = dist.d * (k + 1) ** dist.beta
    # In blocks, since on Windows a long double has no more digits than a double.
    blocks = np.pad(terms, (0, -count % 1000)).reshape(-1, 1000).cumsum(axis=1)
    before = np.append(0, blocks[:-1, -1].cumsum())
    return k, -np.expm1(-terms), (before[:, None] + blocks).ravel()[:count]


@pytest.mark.parametrize("dist", SHORT + LONG, ids=repr)
def test_functions_and_moments_against_sums(dist):
    k, hazard, total = by_terms(dist, int(dist.isf(1e-25)) + 2)
    mass = hazard * np.exp(-np.append(0, total[:-1]))
    at = np.unique(np.geomspace(1, len(k), 300).astype(int)) - 1
    counts = k[at].astype(float)
    close(dist.cumhazard(counts), total[at].astype(float), rtol=1e-12)
    close(dist.hazard(counts), hazard[at].astype(float), rtol=1e-12)
    close(dist.pmf(counts), mass[at].astype(float), rtol=2e-12)
    close(dist.cdf(counts + 0.5), -np.expm1(-total[at]).astype(float), rtol=1e-12)
    mean = (k * mass).sum()
    second, third, fourth = (((k - mean) ** n * mass).sum() for n in (2, 3, 4))
    want = [mean, second, third / second**1.5, fourth / second**2, (k**0.5 * mass).sum()]
    close(
        [dist.mean(), dist.var(), dist.skewness(), dist.kurtosis(), dist.moment(0.5)],
        np.array(want, float),
        rtol=1e-11,
    )


def test_counts_beyond_any_sum():
    with mp.workdps(40):
        for d, beta, k in [(1e-30, 1.7, 1e12), (1e-3, -0.5, 1e15), (1e-200, 3.3, 1e50)]:
            n, b = mp.mpf(k) + 1, mp.mpf(beta)
            close(
                WeibullIII(d, beta).cumhazard(k),
                float(d * (mp.zeta(-b) + n ** (b + 1) / (b + 1) + n**b / 2)),
                rtol=1e-12,
            )
        close(WeibullIII(0.5, -1).cumhazard(1e9), float(mp.harmonic(10**9 + 1) / 2), rtol=1e-13)
        # With beta = 2 the product is one of falling factorials.
        for k in (10**4, 2**20 - 200, 2**20 - 1):
            want = k * mp.log(2**20) - mp.loggamma(2**20) + mp.loggamma(2**20 - k)
            close(WeibullII(2.0**-20, 2).cumhazard(k), float(want), rtol=1e-12)
    close(WeibullI(scale=1e15, beta=2).mean(), pywb.Weibull(2, 1e15).mean(), rtol=1e-12)
    close(WeibullI(scale=1e9, beta=0.3).std(), pywb.Weibull(0.3, 1e9).std(), rtol=1e-9)
    assert WeibullIII(1.5, -1).var() == np.inf > WeibullIII(1.5, -1).mean()


@pytest.mark.parametrize("dist", SHORT + LONG, ids=repr)
def test_quantiles_and_samples(dist):
    p = np.random.default_rng(1).uniform(size=500) ** 4
    k = dist.ppf(p)
    assert (dist.cdf(k) >= p).all() and (dist.cdf(k - 1) < p).all()
    assert np.array_equal(dist.ppf(dist.cdf(k)), k)
    k = dist.isf(p)
    assert (dist.sf(k) <= p).all() and (dist.sf(k - 1) > p).all()
    close(dist.ppf([0, 1, 2, np.nan]), [*dist.support(), np.nan, np.nan])
    sample, edges = dist.rvs(20_000, rng=2), np.unique(dist.ppf(np.linspace(0.05, 0.95, 19)))
    seen = np.bincount(np.searchsorted(edges, sample), minlength=len(edges) + 1)
    assert (sample == np.floor(sample)).all()
    assert stats.chisquare(seen, 20_000 * np.diff([0, *dist.cdf(edges), 1])).pvalue > 1e-3


def test_the_ends():
    last = WeibullII(0.1, 2)
    close(last.pmf([0, 10, 11, np.inf, np.nan]), [0, 3.6288e-4, 0, 0, np.nan])
    assert (last.sf(10), last.hazard(10), last.cdf(-1), last.sf(0)) == (0, 1, 0, 1)
    assert (WeibullII(1, 0.5).mean(), WeibullII(1, 0.5).var(), WeibullII(1, 3).rvs(rng=1)) == (1, 0, 1)
    assert WeibullI(q=0.9, beta=2).q == pytest.approx(0.9) and WeibullI(q=0.9, beta=2).moment(-1) == np.inf


@pytest.mark.parametrize(
    "dist", [SHORT[i] for i in (0, 1, 4, 5, 7, 8)] + LONG + [WeibullIII(1e-28, 2.8)], ids=repr
)
def test_a_censored_fit(dist):
    lives, end = dist.rvs(3000, rng=3), dist.ppf(0.8)
    data = pywb.LifeData(np.minimum(lives, end), lives <= end)
    fit = pywb.fit(data, type(dist))
    best = np.array(fit.dist._model.values)
    assert fit.status == "converged" and not fit.notes
    lower, upper = fit.ci(0.9999)["beta"]
    assert lower < dist.beta < upper

    def loglik(step):
        life = dist._restored(best[0] * np.exp(step[0]), best[1] + step[1])
        return life.logpmf(lives[lives <= end]).sum() + (lives > end).sum() * life.logsf(end)

    close(loglik([0, 0]), fit.loglik, rtol=1e-12)
    for column in np.linalg.cholesky(fit.cov / np.outer([best[0], 1], [best[0], 1])).T:
        up, down = loglik(0.01 * column), loglik(-0.01 * column)
        assert abs(up - down) < 1e-6 and (2 * fit.loglik - up - down) / 1e-4 == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("dist", [SHORT[0], SHORT[5], SHORT[7]], ids=repr)
def test_every_kind_of_row(dist):
    data = pywb.LifeData.from_intervals(
        [0, 2, 3, 0, 4, 5], [2, 6, np.inf, np.inf, 4, 5], entry=[0, 0, 0, 0, 2, 0], cutoff=[np.inf] * 5 + [7]
    )
    chances = [
        dist.cdf(2),
        dist.sf(2) - dist.sf(6),
        dist.sf(3),
        dist.sf(0),
        dist.pmf(4) / dist.sf(2),
        dist.pmf(5) / dist.cdf(7),
    ]
    close(dist.loglik(data), np.log(chances).sum(), rtol=1e-13)


@pytest.mark.parametrize("model", ["weibull-i", "weibull-ii", "weibull-iii"])
@pytest.mark.parametrize("method", ["wald", "profile", "bootstrap"])
def test_limits(model, method):
    fit = pywb.fit(WeibullII(0.002, 1.8).rvs(150, rng=4), model)
    options = {"method": method, **({"rng": 1, "replicates": 400} if method == "bootstrap" else {})}
    for found in (
        fit.quantile(0.5, **options),
        fit.reliability(20.5, **options),
        fit.hazard(20, **options),
        fit.mean(**options),
    ):
        assert 0.6 * found.value < found.lower < found.value < found.upper < 1.5 * found.value
    assert pywb.from_json(fit.to_json()).dist == pickle.loads(pickle.dumps(fit)).dist == eval(repr(fit.dist))
    assert "beta" in str(fit)


def test_a_maximum_in_the_corner_of_type_two():
    counts = np.repeat([1, 2, 3, 4], [5, 9, 12, 14])
    with pytest.warns(pywb.FitWarning, match="corner"):
        fit = pywb.fit(counts, WeibullII)
    best = optimize.differential_evolution(
        lambda v: min(-WeibullII(*v).loglik(counts), 1e6),
        [(0.01, 0.5), (1, 4)],
        seed=1,
        tol=1e-10,
        polish=False,
    )
    assert fit.status == "bounded" and fit.loglik == pytest.approx(-best.fun, abs=1e-6)


def test_discrete_models_rank_only_among_themselves():
    counts = SHORT[5].rvs(300, rng=1)
    assert len(pywb.compare(counts, [WeibullI, "weibull-ii", WeibullIII]).fits) == 3
    with pytest.raises(ValueError, match="weibull-i is discrete and weibull is continuous"):
        pywb.compare(counts, [WeibullI, "weibull"])
    with pytest.raises(ValueError, match="discrete"):
        pywb.likelihood_ratio(pywb.fit(counts, "exponential"), pywb.fit(counts, WeibullI), "bootstrap")


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda: WeibullI(q=1, beta=2), "give scale instead"),
        (lambda: WeibullI(q=0.5, beta=2, scale=3), "either q or scale"),
        (lambda: WeibullI(q=0.5, beta=0), "beta is 0"),
        (lambda: WeibullII(1.2, 1), "alpha is 1.2"),
        (lambda: WeibullIII(1, -1.5), "beta is -1.5"),
        (lambda: SHORT[0].pmf([1, 2.5]), "t is 2.5"),
        (
            lambda: pywb.fit([1, 2.5, 7], WeibullI),
            "row 1: time is 2.5, but a count of cycles is a whole number",
        ),
        (lambda: pywb.fit([1, -2, 7], WeibullIII), "row 1: time is -2"),
        (lambda: pywb.fit([3, 0, 7], WeibullII), "row 1: .* counts from 1"),
        (lambda: pywb.fit([3, 4, 3, 4], WeibullI), "3.0 or the next count"),
        (lambda: pywb.fit([1, 4, 9], WeibullI).gof(), "is discrete"),
        (lambda: pywb.Series([SHORT[0]]), "must be a continuous distribution"),
    ],
)
def test_refusals(action, words):
    with pytest.raises((ValueError, TypeError), match=words):
        action()
