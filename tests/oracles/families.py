"""The named families: each one's cumulative hazard in mpmath, its ranges, and some of its members.

Parameters are in the order that `derivatives` uses.
"""

from functools import lru_cache
from inspect import signature
from math import inf

from oracles.compositions import beta_generated, exponentiated, kumaraswamy, marshall_olkin, odd, transmuted
from oracles.dual import SMALL, Dual, exp, expm1, flip, from_tails, log, log1p, mp, power, value
from oracles.life import Life
from oracles.special import gamma_tails, noncentral_gamma_tails, normal_tails


def family(support=lambda *_: (0, inf), kinks=lambda *_: ()):
    """Turns a formula for H within the support into a constructor, which takes the arguments after t."""

    def decorate(inside):
        def formula(t, *parameters):
            start, end = support(*parameters)
            return mp.zero if value(t) <= start else mp.inf if value(t) >= end else inside(t, *parameters)

        def build(*args, **keywords):
            numbers = build.__signature__.bind(*args, **keywords).args
            start, end = map(float, support(*map(mp.mpf, numbers)))
            return Life(formula, numbers, start, end, tuple(t for t in kinks(*numbers) if start < t < end))

        build.__signature__ = signature(inside).replace(
            parameters=[*signature(inside).parameters.values()][1:]
        )
        return build

    return decorate


def real_line(*_):
    return -inf, inf


# Differencing moves one or two parameters at a time, so most of these terms recur. The keys are the numbers'
# raw tuples, which hash far faster than the numbers do.
@lru_cache(maxsize=2**14)
def _z(precision, *raw):
    t, shape, scale = map(mp.make_mpf, raw)
    return power(t / scale, shape)


def z(t, shape, scale):
    result = _z(mp.prec, value(t)._mpf_, shape._mpf_, scale._mpf_)
    return Dual(result, result * shape / t.value * t.slope) if type(t) is Dual else result


def weibull(t, shape, scale, loc=0):
    return z(t - loc, shape, scale) if value(t) > loc else mp.zero


def poly_weibull(t, *parameters):
    modes = len(parameters) // 2
    return sum(weibull(t, parameters[j], parameters[modes + j]) for j in range(modes))


def modified(t, a, b, lam):
    return power(t, b) * exp(t * lam) * a


def extension(t, alpha, beta, lam):
    return expm1(z(t, beta, alpha)) * lam * alpha


def flexible_extension(t, alpha, beta):
    return exp(t * alpha - beta / t)


def weighted(t, alpha, gamma, lam):
    return power(t, gamma) * alpha * (1 + power(lam, gamma))


def generalized(x, lam):
    """-log((1 - lam x)^(1/lam))."""
    return -log1p(-x * lam) / lam if lam else x


def Weibull(shape, scale, loc=0):
    return Life(weibull, (shape, scale, loc) if loc else (shape, scale), start=loc)


def PolyWeibull(shape, scale):
    return Life(poly_weibull, (*map(float, shape), *map(float, scale)))


@family()
def Exponential(t, scale):
    return t / scale


ModifiedWeibull = family()(modified)
WeibullExtension = family()(extension)
FlexibleWeibullExtension = family()(flexible_extension)
WeightedWeibull = family()(weighted)


@family()
def NewModifiedWeibull(t, alpha, theta, beta, gamma, lam):
    return power(t, theta) * alpha + modified(t, beta, gamma, lam)


@family()
def ExponentiatedWeibullExtension(t, alpha, beta, lam, gamma):
    return exponentiated(extension(t, alpha, beta, lam), gamma)


@family()
def GeneralizedModifiedWeibull(t, a, b, lam, power):
    return exponentiated(modified(t, a, b, lam), power)


@family()
def BetaModifiedWeibull(t, alpha, gamma, lam, a, b):
    return beta_generated(modified(t, alpha, gamma, lam), a, b)


@family()
def KumaraswamyModifiedWeibull(t, alpha, gamma, lam, a, b):
    return kumaraswamy(modified(t, alpha, gamma, lam), a, b)


@family()
def ExponentiatedWeibull(t, shape, scale, power):
    return exponentiated(z(t, shape, scale), power)


@family()
def BetaWeibull(t, shape, scale, a, b):
    return beta_generated(z(t, shape, scale), a, b)


@family()
def KumaraswamyWeibull(t, shape, scale, a, b):
    return kumaraswamy(z(t, shape, scale), a, b)


@family()
def TransmutedWeibull(t, shape, scale, lam):
    return transmuted(z(t, shape, scale), lam)


@family()
def OddWeibull(t, shape, scale, power):
    return odd(z(t, shape, scale), power)


@family()
def MarshallOlkinWeibull(t, shape, scale, tilt):
    return marshall_olkin(z(t, shape, scale), tilt)


@family()
def FlexibleWeibull(t, alpha, gamma, beta, theta):
    return expm1(power(t, gamma) * beta + power(t, alpha) * theta)


@family()
def ExponentiatedFlexibleWeibullExtension(t, alpha, beta, power):
    return exponentiated(flexible_extension(t, alpha, beta), power)


@family()
def GeometricWeightedWeibull(t, alpha, gamma, lam, theta):
    return log1p(expm1(weighted(t, alpha, gamma, lam)) * (1 - theta))


@family()
def ExponentiatedWeightedWeibull(t, alpha, gamma, lam, beta):
    return exponentiated(weighted(t, alpha, gamma, lam), beta)


@family()
def ExponentiatedGeneralizedWeightedWeibull(t, alpha, gamma, lam, a, b):
    return exponentiated(weighted(t, alpha, gamma, lam) * a, b)


@family()
def InverseWeibull(t, shape, scale):
    return flip(1 / z(t, shape, scale))


@family(real_line)
def LogWeibull(t, loc, scale):
    return exp((t - loc) / scale)


@family(real_line)
def Gumbel(t, loc, scale):
    return flip(exp(-(t - loc) / scale))


@family(real_line)
def Normal(t, mu, sigma):
    return from_tails(*normal_tails((t - mu) / sigma))


@family(real_line)
def Logistic(t, loc, scale):
    return log1p(exp((t - loc) / scale))


@family(lambda shape, scale, loc: (-inf, loc))
def ReflectedWeibull(t, shape, scale, loc):
    return flip(z(-t + loc, shape, scale))


@family(real_line, kinks=lambda shape, scale, loc: [loc])
def DoubleWeibull(t, shape, scale, loc):
    if value(t) < loc:
        return flip(z(-t + loc, shape, scale) + mp.ln(2))
    return weibull(t, shape, scale, loc) + mp.ln(2)


@family()
def GeneralizedGamma(t, shape, scale, k):
    return from_tails(*gamma_tails(z(t, shape, scale), k))


@family()
def ExtendedGeneralizedGamma(t, mu, sigma, q):
    tails = gamma_tails(exp(q * (log(t) - mu) / sigma) / (q * q), 1 / (q * q))
    return from_tails(*(tails if value(q) > 0 else tails[::-1]))


@family()
def PseudoWeibull(t, shape, scale):
    return from_tails(*gamma_tails(z(t, shape, scale), 1 + 1 / shape))


@family()
def NoncentralGeneralizedGamma(t, shape, scale, k, lam):
    return from_tails(*noncentral_gamma_tails(z(t, shape, scale), k, lam))


@family()
def WeibullGamma(t, shape, xi, delta, gamma):
    y = power(t, shape)
    return y * xi + log1p(y / delta) * gamma


@family()
def WeibullUniform(t, shape, xi, delta):
    y = power(t, shape)
    x = y * delta
    return y * xi + (x / 2 - x * x / 24 if value(x) < SMALL else log(x) + flip(x))


@family()
def BurrXII(t, shape, scale, k):
    return log1p(z(t, shape, scale)) * k


@family(lambda shape, scale, lam: (0, scale * lam ** (-1 / shape) if lam > 0 else inf))
def GeneralizedWeibull(t, shape, scale, lam):
    return generalized(z(t, shape, scale), lam)


def _freimer_support(d, lam=0):
    end = d * (lam ** (-1 / d) - 1) if lam > 0 else inf if d > 0 else -d
    return -d if d > 0 else -inf, end


@family(_freimer_support)
def FreimerWeibull(t, d):
    return power(t / d + 1, d)


@family(_freimer_support)
def MudholkarKollia(t, c, lam):
    return generalized(power(t / c + 1, c), lam)


@family(lambda lam, beta, lower, upper: (lower, upper))
def Kies(t, lam, beta, lower, upper):
    return power((t - lower) / (-t + upper), beta) * lam


@family(lambda lam, beta1, beta2, lower, upper: (lower, upper))
def Phani(t, lam, beta1, beta2, lower, upper):
    return power(t - lower, beta1) / power(-t + upper, beta2) * lam


@family(kinks=lambda shape, scale, onset: [onset])
def ExponentialWeibull(t, shape, scale, onset):
    return t / scale + weibull(t, shape, scale, onset)


@family()
def SlymenLachenbruch(t, alpha, beta, nu):
    return exp((power(t, nu) - power(t, -nu)) * beta / (2 * nu) + alpha)


@family()
def Lognormal(t, mu, sigma):
    return from_tails(*normal_tails((log(t) - mu) / sigma))


@family()
def LogLogistic(t, shape, scale):
    return log1p(z(t, shape, scale))


@family()
def Gamma(t, shape, scale):
    return from_tails(*gamma_tails(t / scale, shape))


POSITIVE, NONNEGATIVE, REAL = "(0, inf)", "[0, inf)", "(-inf, inf)"
# The parameters whose range is not the usual one for their name, which ranges.py gives.
RANGES = {
    ("ModifiedWeibull", "lam"): NONNEGATIVE,
    ("NewModifiedWeibull", "lam"): NONNEGATIVE,
    ("GeneralizedModifiedWeibull", "lam"): NONNEGATIVE,
    ("BetaModifiedWeibull", "lam"): NONNEGATIVE,
    ("KumaraswamyModifiedWeibull", "lam"): NONNEGATIVE,
    ("TransmutedWeibull", "lam"): "[-1, 1]",
    ("GeometricWeightedWeibull", "theta"): "[0, 1)",
    ("NoncentralGeneralizedGamma", "lam"): NONNEGATIVE,
    ("WeibullGamma", "xi"): NONNEGATIVE,
    ("ExtendedGeneralizedGamma", "mu"): REAL,
    ("ExtendedGeneralizedGamma", "q"): "(-1000, 1000)",
    ("GeneralizedWeibull", "lam"): REAL,
    ("MudholkarKollia", "c"): REAL,
    ("MudholkarKollia", "lam"): REAL,
    ("FreimerWeibull", "d"): REAL,
    ("SlymenLachenbruch", "alpha"): REAL,
}

# The members on which every generic test runs.
# A family's first row is an ordinary one. The others are hard, or on an edge of a range.
EXAMPLES = {
    "modified": ("ModifiedWeibull", 0.07, 0.45, 0.031),
    "modified-lam-0": ("ModifiedWeibull", 0.3, 1.6, 0.0),
    "modified-tiny-a": ("ModifiedWeibull", 1e-174, 88.0, 0.11),
    "new-modified": ("NewModifiedWeibull", 0.06, 0.55, 3e-6, 0.8, 0.13),
    "new-modified-tiny-beta": ("NewModifiedWeibull", 0.05, 0.7, 2e-174, 90.0, 0.0),
    "extension": ("WeibullExtension", 21.0, 0.62, 0.009),
    "extension-steep": ("WeibullExtension", 3e5, 6.5, 2e-30),
    "exp-extension": ("ExponentiatedWeibullExtension", 12.0, 1.3, 0.02, 2.4),
    "exp-extension-flat": ("ExponentiatedWeibullExtension", 70.0, 48.0, 3e-6, 0.012),
    "gen-modified": ("GeneralizedModifiedWeibull", 0.02, 0.9, 0.04, 1.9),
    "gen-modified-flat": ("GeneralizedModifiedWeibull", 4e-98, 50.0, 0.02, 0.01),
    "beta-modified": ("BetaModifiedWeibull", 0.04, 0.8, 0.05, 2.2, 0.7),
    "beta-modified-lam-0": ("BetaModifiedWeibull", 1e-9, 5.0, 0.0, 0.15, 0.08),
    "kumaraswamy-modified": ("KumaraswamyModifiedWeibull", 0.1, 0.7, 0.08, 1.8, 0.45),
    "exp-weibull": ("ExponentiatedWeibull", 1.7, 30.0, 2.9),
    "exp-weibull-flat": ("ExponentiatedWeibull", 50.0, 88.0, 0.01),
    "exp-weibull-huge-power": ("ExponentiatedWeibull", 0.3, 1e-4, 2e6),
    "beta-weibull": ("BetaWeibull", 1.4, 7.0, 2.6, 0.8),
    "beta-weibull-tiny": ("BetaWeibull", 45.0, 3.0, 0.012, 0.004),
    "beta-weibull-large": ("BetaWeibull", 0.6, 200.0, 310.0, 540.0),
    "beta-weibull-lopsided": ("BetaWeibull", 9.0, 2.0, 0.07, 2500.0),
    "kumaraswamy-weibull": ("KumaraswamyWeibull", 2.1, 15.0, 0.6, 3.3),
    "kumaraswamy-weibull-tiny": ("KumaraswamyWeibull", 50.0, 0.2, 0.01, 0.003),
    "kumaraswamy-weibull-large": ("KumaraswamyWeibull", 0.5, 4.0, 150.0, 1e7),
    "transmuted-weibull": ("TransmutedWeibull", 1.9, 60.0, -0.55),
    "transmuted-weibull-top": ("TransmutedWeibull", 0.8, 5.0, 1.0),
    "transmuted-weibull-bottom": ("TransmutedWeibull", 2.5, 0.03, -1.0),
    "odd-weibull": ("OddWeibull", 3.2, 40.0, 0.28),
    "odd-weibull-flat": ("OddWeibull", 50.0, 9.0, 0.01),
    "odd-weibull-steep": ("OddWeibull", 0.04, 1e6, 90.0),
    "olkin-weibull": ("MarshallOlkinWeibull", 1.5, 25.0, 4.2),
    "olkin-weibull-tiny": ("MarshallOlkinWeibull", 3.0, 800.0, 1e-12),
    "olkin-weibull-huge": ("MarshallOlkinWeibull", 0.7, 0.1, 1e15),
    "flexible": ("FlexibleWeibull", 2.8, 0.55, 0.12, 0.002),
    "flexible-tiny-theta": ("FlexibleWeibull", 89.0, 0.6, 0.05, 1e-174),
    "flexible-extension": ("FlexibleWeibullExtension", 0.21, 1.7),
    "flexible-extension-wide": ("FlexibleWeibullExtension", 2e-6, 0.03),
    "exp-flexible-extension": ("ExponentiatedFlexibleWeibullExtension", 0.09, 3.0, 2.3),
    "exp-flexible-extension-flat": ("ExponentiatedFlexibleWeibullExtension", 0.6, 900.0, 0.01),
    "weighted": ("WeightedWeibull", 0.015, 1.6, 2.3),
    "weighted-huge-lam": ("WeightedWeibull", 1e-174, 60.0, 400.0),
    "geometric-weighted": ("GeometricWeightedWeibull", 0.03, 2.2, 0.8, 0.85),
    "geometric-weighted-theta-0": ("GeometricWeightedWeibull", 0.4, 0.7, 1.5, 0.0),
    "geometric-weighted-near-1": ("GeometricWeightedWeibull", 0.4, 1.3, 0.2, 1 - 2**-40),
    "exp-weighted": ("ExponentiatedWeightedWeibull", 0.08, 1.25, 0.6, 3.1),
    "exp-gen-weighted": ("ExponentiatedGeneralizedWeightedWeibull", 0.02, 2.4, 1.3, 0.35, 0.5),
    "inverse": ("InverseWeibull", 5.5, 14.0),
    "inverse-heavy": ("InverseWeibull", 0.8, 3e-7),
    "log-weibull": ("LogWeibull", 2.0, 3.5),
    "log-weibull-narrow": ("LogWeibull", -4e3, 2.5),
    "gumbel": ("Gumbel", -1.5, 0.8),
    "gumbel-huge": ("Gumbel", 0.0, 1e60),
    "reflected": ("ReflectedWeibull", 2.7, 6.0, 4.0),
    "reflected-at-0": ("ReflectedWeibull", 0.6, 0.02, 0.0),
    "double": ("DoubleWeibull", 1.8, 3.0, 1.25),
    "double-peaked": ("DoubleWeibull", 0.65, 10.0, -2.0),
    "gen-gamma": ("GeneralizedGamma", 1.6, 11.0, 2.7),
    "gen-gamma-tiny-k": ("GeneralizedGamma", 50.0, 90.0, 0.01),
    "gen-gamma-large-k": ("GeneralizedGamma", 0.12, 1e-20, 450.0),
    "extended-gamma": ("ExtendedGeneralizedGamma", 2.0, 0.6, 0.7),
    "extended-gamma-negative": ("ExtendedGeneralizedGamma", 5.0, 0.1, -0.8),
    "extended-gamma-near-0": ("ExtendedGeneralizedGamma", -1.0, 0.4, 0.08),
    "pseudo": ("PseudoWeibull", 1.9, 33.0),
    "pseudo-shallow": ("PseudoWeibull", 0.09, 1e-11),
    "noncentral": ("NoncentralGeneralizedGamma", 1.7, 4.0, 0.9, 3.2),
    "noncentral-large-lam": ("NoncentralGeneralizedGamma", 4.0, 0.5, 0.15, 25.0),
    "noncentral-lam-0": ("NoncentralGeneralizedGamma", 0.8, 3.0, 2.0, 0.0),
    "weibull-gamma": ("WeibullGamma", 2.3, 0.002, 18.0, 0.9),
    "weibull-gamma-xi-0": ("WeibullGamma", 1.5, 0.0, 40.0, 1.8),
    "weibull-uniform": ("WeibullUniform", 1.8, 0.01, 0.3),
    "weibull-uniform-narrow": ("WeibullUniform", 0.7, 2.0, 1e-9),
    "weibull-uniform-wide": ("WeibullUniform", 3.0, 1e-12, 5.0),
    "burr": ("BurrXII", 2.9, 45.0, 1.8),
    "burr-tiny-k": ("BurrXII", 50.0, 2.0, 0.012),
    "burr-large-k": ("BurrXII", 1.3, 1e8, 3e9),
    "gen-weibull": ("GeneralizedWeibull", 1.6, 20.0, -0.3),
    "gen-weibull-bounded": ("GeneralizedWeibull", 0.7, 5.0, 0.4),
    "gen-weibull-lam-0": ("GeneralizedWeibull", 2.2, 3.0, 0.0),
    "gen-weibull-tiny-lam": ("GeneralizedWeibull", 1.2, 3.0, 1e-11),
    "gen-weibull-wall": ("GeneralizedWeibull", 3.0, 8.0, 1.7),
    "kollia": ("MudholkarKollia", 3.4, -0.25),
    "kollia-bounded": ("MudholkarKollia", 1.5, 0.35),
    "kollia-negative": ("MudholkarKollia", -6.5, -0.4),
    "kollia-negative-bounded": ("MudholkarKollia", -2.6, 0.3),
    "kollia-lam-0": ("MudholkarKollia", 0.8, 0.0),
    "freimer": ("FreimerWeibull", 2.8),
    "freimer-negative": ("FreimerWeibull", -5.3),
    "freimer-huge": ("FreimerWeibull", 4e7),
    "kies": ("Kies", 0.8, 2.3, 2.0, 11.0),
    "kies-bathtub": ("Kies", 1.9, 0.55, 0.0, 3.0),
    "phani": ("Phani", 0.6, 2.6, 1.2, 1.0, 7.0),
    "phani-across-0": ("Phani", 3.0, 0.8, 3.1, -2.0, 1.5),
    "zacks": ("ExponentialWeibull", 3.1, 50.0, 17.0),
    "zacks-onset-0": ("ExponentialWeibull", 2.4, 6.0, 0.0),
    "zacks-spike": ("ExponentialWeibull", 0.6, 2.0, 0.75),
    "slymen": ("SlymenLachenbruch", -1.3, 0.9, 0.6),
    "slymen-tiny-nu": ("SlymenLachenbruch", 2.0, 1.7, 1e-7),
    "lognormal": ("Lognormal", 3.1, 0.65),
    "lognormal-wide": ("Lognormal", -20.0, 3.0),
    "lognormal-narrow": ("Lognormal", 0.4, 0.004),
    "normal": ("Normal", 12.0, 2.5),
    "normal-tiny": ("Normal", -2e-40, 1e-40),
    "logistic": ("Logistic", -3.0, 1.25),
    "logistic-huge": ("Logistic", 3e50, 1e50),
    "log-logistic": ("LogLogistic", 4.8, 120.0),
    "log-logistic-heavy": ("LogLogistic", 0.7, 1e-5),
    "gamma": ("Gamma", 3.4, 8.0),
    "gamma-tiny": ("Gamma", 0.04, 1e9),
    "gamma-large": ("Gamma", 1500.0, 0.02),
}
