"""Each family's cumulative hazard in mpmath, with parameters in the order that `derivatives` uses."""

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
