import pickle

import mpmath
import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import special, stats

import pywb
from pywb import Exponential, Gamma, Sum, Weibull

TAILS = np.array([1e-250, 1e-30, 1e-6, 0.01, 0.5])


@pytest.mark.parametrize(
    "shapes",
    [
        (0.05, 0.1),
        (0.3, 0.5, 0.2),
        (1, 1),
        (0.4, 900),
        (2000, 3000),
        (0.5,) * 100,
        tuple(np.linspace(0.2, 3, 11)),
    ],
)
@pytest.mark.parametrize("scale", [1e-40, 3])
def test_gammas_add_their_shapes(shapes, scale):
    life, exact = Sum([Gamma(shape, scale) for shape in shapes]), Gamma(sum(shapes), scale)
    t = np.append(exact.ppf(TAILS), exact.isf(TAILS))
    t = t[t > 1e-300]
    for function in ("cdf", "sf", "pdf", "hazard"):
        close(getattr(life, function)(t), getattr(exact, function)(t), rtol=1e-8)
    close(life.isf(TAILS), exact.isf(TAILS), rtol=1e-9)
    close(
        [life.moment(3), life.std(), life.moment(0.5)],
        [exact.moment(3), exact.std(), exact.moment(0.5)],
        rtol=1e-8,
    )


@pytest.mark.parametrize(
    "pair",
    [
        ((0.2, 1), (0.35, 40)),
        ((0.5, 1), (60, 5)),
        ((3, 1e-4), (0.8, 1e3)),
        ((150, 10), (90, 11)),
        ((1, 1), (1, 1.5)),
    ],
)
def test_two_weibulls_against_quadrature(pair):
    (a, p), (b, q) = pair
    life = Sum([Weibull(a, p), Weibull(b, q)])
    with mp.workdps(25):
        for share, upper in [(1e-9, False), (0.3, False), (1e-9, True)]:
            t = mp.mpf(float((life.isf if upper else life.ppf)(share)))

            def failed(w, t=t):
                rest = max(t - p * mp.exp(w / a), 0)
                return mp.exp(w - mp.exp(w)) * -mp.expm1(-((rest / q) ** b))

            top = min(a * mp.log(t / p), 5)
            knee = [a * mp.log((t - q * x) / p) for x in (0.8, 0.9, 0.95, 1, 1.03) if t > q * x]
            found = mp.quad(
                failed,
                sorted(
                    {
                        *(top - x for x in (90, 40, 20, 10, 5, 3, 2, 1, 0)),
                        *(w for w in knee if top - 90 < w < top),
                    }
                ),
            )
            close(float(1 - found if upper else found), share, rtol=1e-8)


def test_where_the_tail_has_underflowed():
    life, exact = Sum([Exponential(2)] * 3), Gamma(3, 2)
    t = np.geomspace(1e3, 1e200, 30)
    close(life.logsf(t), exact.logsf(t), rtol=1e-8)
    close(life.logcdf(1 / t), exact.logcdf(1 / t), rtol=1e-10)
    close(life.hazard([*t, np.inf]), exact.hazard([*t, np.inf]), rtol=1e-5)
    close(
        Sum([Weibull(2, 1)] * 2).cumhazard([1e3, 1e7]),
        [5e5 - np.log(np.sqrt(np.pi / 2) * 1e3), 5e13],
        rtol=1e-8,
    )


def test_properties():
    life, exact = Sum([Gamma(0.7, 2), Gamma(1.8, 2)]), Gamma(2.5, 2)
    for read in (
        lambda d: d.kurtosis(),
        lambda d: d.entropy(),
        lambda d: d.mgf([-1, 0.3, 0.6]),
        lambda d: d.moment(-1),
        lambda d: d.moment(-2.5),
        lambda d: d.mean_residual_life([0, 3, 50]),
        lambda d: d.ttt(0.4),
        lambda d: d.pdf([0, -1, np.nan]),
    ):
        close(read(life), read(exact), rtol=1e-8)
    assert life.hazard_shape() == "increasing" and Sum([Gamma(0.2, 1)] * 2).hazard_shape() == "decreasing"
    close(Sum([Gamma(0.5, 2)] * 2).pdf(0), 0.5, rtol=1e-7)
    heavy = Sum([pywb.LogLogistic(2, 1), Weibull(2, 1)])
    assert heavy.var() == np.inf and heavy.mean() == pytest.approx(np.pi / 2 + special.gamma(1.5))


def test_bounded_parts():
    uniform = pywb.GeneralizedWeibull(1, 1, 1)
    t = np.array([1e-5, 0.5, 1, 1.7, 2, 2.9, 2.999])
    want = [
        float(
            sum((-1) ** k * mp.binomial(3, k) * (3 - mp.mpf(x) - k) ** 3 for k in range(int(3 - x) + 1)) / 6
        )
        for x in t
    ]
    close(Sum([uniform] * 3).sf(t), want, rtol=1e-8)
    assert Sum([uniform] * 3).support() == (0, 3) and Sum([uniform] * 2).var() == pytest.approx(
        1 / 6, rel=1e-8
    )


@pytest.mark.parametrize(
    "parts",
    [
        [Weibull(0.5, 1, loc=3), Weibull(2, 4, loc=-1)],
        [pywb.Truncated(Weibull(2, 3), 1, 5), Weibull(0.7, 1)],
        [pywb.Mixture([Weibull(0.8, 5), Weibull(80, 3)], [0.7, 0.3])] * 2,
        [pywb.ZeroInflated(Weibull(2, 3), 0.3), Exponential(1)],
        [Exponential(1), pywb.ZeroInflated(Weibull(2, 3), 0.3)],
        [pywb.Piecewise([Exponential(5), Weibull(3, 2)], [1.5]), Weibull(1.5, 1)],
        [pywb.Lognormal(0, 1), pywb.InverseWeibull(5, 2), pywb.Lognormal(1, 0.05)],
        [Sum([Weibull(2, 1)] * 2), pywb.Custom(lambda t: t**1.5)],
    ],
)
def test_any_parts(parts):
    life, rng = Sum(parts), np.random.default_rng(1)
    assert stats.kstest(sum(part.rvs(20_000, rng) for part in parts), life.cdf).pvalue > 1e-3
    close(life.moment(1, "quadrature"), sum(part.mean() for part in parts), rtol=1e-8)
    close(life.var(), sum(part.var() for part in parts), rtol=1e-8)
    t = life.ppf([0.1, 0.6, 0.95])
    close(life.pdf(t), (life.cdf(t + 1e-5) - life.cdf(t - 1e-5)) / 2e-5, rtol=1e-5)


def test_units_that_fail_at_once_or_never():
    t, one, two = np.array([0, 0.5, 4, np.inf]), Exponential(1), Gamma(2, 1)
    close(
        Sum([pywb.ZeroInflated(one, 0.3)] * 2).cdf(t), 0.09 + 0.42 * one.cdf(t) + 0.49 * two.cdf(t), rtol=1e-8
    )
    some = Sum([pywb.LimitedFailure(one, 0.5), one])
    close(some.cdf(t), 0.5 * two.cdf(t), rtol=1e-8)
    close(some.ppf([0.25, 0.6]), [two.median(), np.inf], rtol=1e-8)


def test_a_nearly_certain_life_after_one_that_ends_at_once_or_never():
    # Found by the fuzzer. With the least shape, H is 1 at every age: a share 1 - 1/e fails at once.
    shape, scale, share = 2469984.3857210125, 5.623413251903859e-86, -np.expm1(-1)
    life = Sum([Weibull(shape, scale), Weibull(5e-324, 3.0625)])
    close(life.cdf(10.5625), share, rtol=1e-8)
    close(life.ppf(0.3), scale * (-np.log1p(-0.3 / share)) ** (1 / shape), rtol=1e-12)
    assert life.ppf(0.7) == np.inf


def test_values_do_not_depend_on_what_was_asked_before():
    parts, t = [Weibull(0.6, 1.25), Weibull(2.5, 3)], np.geomspace(1e-3, 50, 70_000)
    first = Sum(parts).sf(t)
    pywb._distributions.identity.family_of.cache_clear()
    assert np.array_equal(Sum(parts).sf(t[::-1])[::-1], first)
    assert pickle.loads(pickle.dumps(Sum(parts))) == pywb.from_json(Sum(parts).to_json()) == Sum(parts)


# Few rows are integrated one by one, many are read from tables, and 170 take both ways.
@pytest.mark.parametrize("rows", [12, 60, 170])
def test_a_fit_matches_the_family_that_it_equals(rows):
    lives = Gamma(3.5, 10).rvs(rows, rng=1)
    data = pywb.LifeData(np.minimum(lives, 50), lives <= 50)
    fit = pywb.fit(
        data, Sum([Gamma(1, 10), Exponential(10)]), fixed={"parts[0].scale": 10, "parts[1].scale": 10}
    )
    exact = pywb.fit(data, "gamma", fixed={"scale": 10})
    close(
        [fit.params["parts[0].shape"] + 1, fit.se["parts[0].shape"], fit.loglik],
        [exact.params["shape"], exact.se["shape"], exact.loglik],
        rtol=1e-6,
    )


@pytest.mark.parametrize("scales", [[1, 5, 25], [4, 20, 80, 300]])
def test_a_fit_of_more_parts_against_the_hypoexponential(scales):
    truth = Sum(list(map(Exponential, scales)))
    t = truth.ppf((np.arange(3000) + 0.5) / 3000)  # A random sample often gives two parts the same mean.

    def loglik(means):  # It cancels unless the means lie well apart.
        weights = [np.prod([a / (a - b) for b in means if b != a]) for a in means]
        return np.log(np.exp(-t[:, None] / means) / means @ weights).sum()

    fit = pywb.fit(t, truth)
    found, se = np.array(list(fit.params.values())), np.array(list(fit.se.values()))
    assert fit.status == "converged"
    close(fit.loglik, loglik(found), atol=1e-4)
    steps = np.diag(se / 100)
    assert max(abs(loglik(found + a) - loglik(found - a)) for a in steps) < 1e-4
    curvature = [
        [sum(i * k * loglik(found + i * a + k * b) for i in (-1, 1) for k in (-1, 1)) / 4 for a in steps]
        for b in steps
    ]
    close(np.sqrt(np.diag(np.linalg.inv(-np.array(curvature)))), 100, rtol=0.01)


def test_a_fit_recovers_the_parts():
    truth = Sum([Exponential(10), Weibull(6, 20)])
    fit = pywb.fit(truth.rvs(1000, rng=2), Sum([Exponential(1), Weibull(1, 1)]))
    assert fit.status == "converged"
    assert (
        np.abs(np.subtract(list(fit.params.values()), [10, 6, 20])) < 4 * np.array(list(fit.se.values()))
    ).all()


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ([], "empty"),
        ([Weibull(1, 1), pywb.Gumbel(0, 1)], r"parts\[1\], a Gumbel, has no least age"),
        (
            [
                pywb.Mixture(
                    [Weibull(1, 1), pywb.Shifted(pywb.ZeroInflated(Weibull(1, 1), 0.5), 2)], [0.5, 0.5]
                )
            ],
            "at the age 2",
        ),
        ([Weibull(1, 1)] * 1025, "can have 1024"),
    ],
)
def test_refusals(parts, words):
    with pytest.raises(ValueError, match=words):
        Sum(parts)


@pytest.mark.parametrize("rows", [20, 300])
def test_a_fit_of_two_exponentials_has_the_closed_forms_errors(rows):
    """Few ages are integrated one by one, and many are interpolated."""
    life = pywb.Sum([pywb.Exponential(2), pywb.Exponential(20)])
    times = life.ppf((np.arange(rows) + 0.5) / rows)
    fit = pywb.fit(pywb.LifeData(np.minimum(times, 40), times < 40), life)

    def loglik(a, b):
        def density(t):
            return (mpmath.exp(-t / b) - mpmath.exp(-t / a)) / (b - a)

        left = (b * mpmath.exp(-40 / b) - a * mpmath.exp(-40 / a)) / (b - a)
        return sum(mpmath.log(density(t) if t < 40 else left) for t in times)

    at = tuple(fit.params.values())
    information = [[-float(mpmath.diff(loglik, at, (2 - i - k, i + k))) for k in (0, 1)] for i in (0, 1)]
    assert max(abs(mpmath.diff(loglik, at, order)) for order in ((1, 0), (0, 1))) < 1e-7
    np.testing.assert_allclose(fit.cov, np.linalg.inv(information), rtol=1e-7)
