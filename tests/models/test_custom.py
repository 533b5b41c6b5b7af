import itertools
import pickle
import traceback

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, special

import pywb
from pywb import Custom


def weibull(t, c, b):
    return (t / b) ** c


def rate(t, c, b):
    return c / b * (t / b) ** (c - 1)


TWINS = [
    (Custom(weibull, c=1.7, b=12), pywb.Weibull(1.7, 12)),
    (Custom(weibull, hazard=rate, c=0.3, b=1e-20), pywb.Weibull(0.3, 1e-20)),
    (Custom(weibull, c=400, b=1e7), pywb.Weibull(400, 1e7)),
    (Custom(lambda t: t / 4), pywb.Exponential(4)),
    (Custom(lambda t: np.log1p((t / 3) ** 2.5)), pywb.LogLogistic(2.5, 3)),
    (Custom(lambda t: 0.1 * t**0.5 * np.exp(0.2 * t)), pywb.ModifiedWeibull(0.1, 0.5, 0.2)),
    (Custom(lambda t: -special.log_ndtr(-np.log(t))), pywb.Lognormal(0, 1)),
    (Custom(lambda t: pywb.Gamma(3, 2).cumhazard(t)), pywb.Gamma(3, 2)),
]


@pytest.mark.parametrize(("life", "exact"), TWINS, ids=[repr(exact) for _, exact in TWINS])
def test_everything_is_derived(life, exact):
    p = np.array([1e-40, 1e-4, 0.5])
    t = np.array([*exact.ppf(p), *exact.isf(p), -1, 0, np.inf, np.nan])
    for function in ("cdf", "sf", "pdf", "hazard", "logcdf"):
        close(getattr(life, function)(t), getattr(exact, function)(t), rtol=1e-9)
    for read in (
        lambda d: d.isf(p),
        lambda d: d.rvs(5, rng=1),
        lambda d: [d.moment(k) for k in (1, 2.5, -0.2, -3)],
        lambda d: d.std(),
        lambda d: d.entropy(),
        lambda d: d.mean_residual_life(t[2]),
        lambda d: d.mgf(np.array([-1, 0.3, 2]) / t[2]),
    ):
        close(read(life), read(exact), rtol=1e-8)
    assert life.hazard_shape() == exact.hazard_shape()


def test_alternating_duty():
    def on(t):
        return 10 * (t // 24) + np.minimum(t % 24, 10)

    life = Custom(lambda t: (on(t) / 300) ** 2 + ((t - on(t)) / 2000) ** 2)
    edges = np.sort([*np.arange(0, 6000, 24), *np.arange(10, 6000, 24)])
    want = sum(integrate.fixed_quad(life.sf, a, b, n=8)[0] for a, b in itertools.pairwise(edges))
    close(life.mean(), want, rtol=1e-8)
    close(life.hazard([489.999, 490.001]), [2 * 209.999 / 300**2, 2 * 280.001 / 2000**2], rtol=1e-6)


def test_degradation_past_a_threshold():
    life = Custom(lambda t: -np.log(-np.expm1(-((5 / (0.1 * t)) ** 3))))
    close(life.mean(), pywb.InverseWeibull(3, 50).mean(), rtol=1e-8)


def test_a_threshold_and_an_end():
    close(Custom(lambda t: np.maximum(t - 5, 0) ** 2).mean(), 5 + np.sqrt(np.pi) / 2, rtol=1e-9)
    uniform = Custom(lambda t: -np.log1p(-t / 4))
    close([uniform.mean(), uniform.var(), uniform.sf(5), uniform.pdf(1)], [2, 4 / 3, 0, 0.25], rtol=1e-8)


@pytest.mark.parametrize("hazard", [None, rate])
@pytest.mark.parametrize(("shape", "scale"), [(0.6, 1e-6), (2, 30), (50, 1e8)])
def test_a_fit_needs_no_good_start(shape, scale, hazard):
    lives, end = pywb.Weibull(shape, scale).rvs(400, rng=1), scale
    data = pywb.LifeData(np.minimum(lives, end), lives <= end)
    fit, exact = pywb.fit(data, Custom(weibull, hazard=hazard, c=1, b=1)), pywb.fit(data, "weibull")
    assert fit.status == "converged" and not fit.notes
    close([fit.dist.c, fit.dist.b], list(exact.params.values()), rtol=1e-7)
    close(fit.cov, exact.cov, rtol=1e-4)
    for method in ("wald", "profile"):
        close(fit.quantile(0.1, method=method).lower, exact.quantile(0.1, method=method).lower, rtol=1e-5)
    assert pickle.loads(pickle.dumps(fit)).dist == fit.dist


def test_bounds_compositions_and_threads():
    lives = pywb.Lognormal(-2, 0.5).rvs(60_000, rng=1)
    life = Custom(
        lambda t, mu, sd: -special.log_ndtr((mu - np.log(t)) / sd),
        bounds={"mu": (-np.inf, np.inf)},
        mu=0,
        sd=1,
    )
    fit = pywb.fit(lives, life, workers=2)
    close(list(fit.params.values()), [np.log(lives).mean(), np.log(lives).std()], rtol=1e-7)
    data = pywb.datasets.load("device_g")
    both = pywb.fit(data, pywb.Series([Custom(weibull, c=0.7, b=300), pywb.Weibull(6, 300)]))
    close(both.loglik, pywb.fit(data, "bi-weibull").loglik, rtol=1e-9)
    close(pywb.Shifted(Custom(lambda t: t), 2).mean(), 3, rtol=1e-9)


def test_a_function_that_reads_a_variable_is_read_again():
    def cumhazard(t):
        return t / scale

    for scale in (1, 5):
        close(pywb.Sum([Custom(cumhazard)] * 2).median(), pywb.Gamma(2, scale).median(), rtol=1e-8)


@pytest.mark.parametrize(
    "use",
    [
        lambda life: life.sf(np.ones(200_000)),
        lambda life: life.mean(),
        lambda life: pywb.fit([1, 2, 4], life),
        lambda life: pywb.compare([1, 2, 4], [life, "weibull"]),
        lambda life: pywb.Sum([life, life]).sf(1),
    ],
)
def test_an_exception_comes_back_intact(use):
    armed = []

    def fragile(t, b):
        if armed:
            raise armed[0]
        return t / b

    life = Custom(fragile, b=1)
    armed.append(ValueError("mine", 7))
    with pytest.raises(ValueError) as caught:
        use(life)
    assert caught.value is armed[0] and "fragile" in "".join(traceback.format_tb(caught.tb))
    armed.clear()
    assert life.median() == pytest.approx(np.log(2))


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda: Custom(3), "must be a function"),
        (lambda: Custom(lambda t: t + 1), "is 1 at t = 0"),
        (lambda: Custom(lambda t: -t), "not positive and finite"),
        (lambda: Custom(lambda t: t * np.exp(-t)), "never fall"),
        (lambda: Custom(lambda t: t + 2 * np.sin(t)), "never fall"),
        (lambda: Custom(lambda t: -np.expm1(-t)), "LimitedFailure"),
        (lambda: Custom(lambda t: t[:1]), "returned an array of the shape"),
        (lambda: Custom(lambda t: t * 1j), "must be real"),
        (lambda: Custom(lambda t: t**2, hazard=lambda t: t), "slope of cumhazard"),
        (lambda: Custom(weibull, c=-1, b=1), "unless it has bounds"),
        (lambda: Custom(weibull, bounds={"c": (2, 3)}, c=1, b=1), r"c is 1.0, but it must be in \(2, 3\)"),
        (lambda: Custom(weibull, bounds={"x": (2, 3)}, c=1, b=1), "not among"),
        (lambda: TWINS[0][0].to_json(), "JSON cannot"),
        (lambda: pywb.fit([1, 2], Custom), "must be an instance"),
    ],
)
def test_refusals(action, words):
    with pytest.raises((ValueError, TypeError), match=words):
        action()
