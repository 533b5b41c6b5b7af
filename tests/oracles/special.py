"""Both tails, as (F, S), of the distributions that need special functions."""

from itertools import count

from numpy.polynomial.laguerre import laggauss

from oracles.dual import HUGE, SMALL, chain, mp, value

# From here, the gamma's asymptotic series has a least term below 1e-100.
ASYMPTOTIC, LEAST_TERM = 300, mp.mpf("1e-100")
# Short of that, 1 - F loses at most log2(e^300) bits.
GUARD_BITS = 450
# From this multiple of 1 + k + lam, the noncentral density is e^-z times something nearly constant.
NEARLY_EXPONENTIAL = 300
LAGUERRE = [(mp.mpf(node), mp.mpf(weight)) for node, weight in zip(*laggauss(8), strict=True)]


def _both(x, cdf, sf, density):
    return chain(x, cdf, lambda: density), chain(x, sf, lambda: -density)


def normal_tails(x):
    v = value(x)
    # Far out mpmath's own function overflows, and the first term of the expansion has 200 right digits.
    smaller = mp.ncdf(-abs(v)) if abs(v) < 1e100 else mp.npdf(v) / abs(v)
    return _both(x, *((smaller, 1 - smaller) if v < 0 else (1 - smaller, smaller)), mp.npdf(v))


def _gamma_density(z, k):
    return z ** (k - 1) * mp.exp(-z) * mp.rgamma(k)


def gamma_tails(x, k):
    z = value(x)
    if z > HUGE:
        return mp.one, mp.zero
    if z > max(ASYMPTOTIC, k):
        density, term, total = _gamma_density(z, k), mp.one, mp.one
        for n in count(1):
            term *= (k - n) / z
            total += term
            if abs(term) < LEAST_TERM:
                return _both(x, 1 - density * total, density * total, density)
    with mp.extraprec(GUARD_BITS if z > k + 10 else 0):
        density = _gamma_density(z, k)
        cdf = density * z / k * (mp.hyp1f1(1, k + 1, z) if z > mp.eps else 1)
        return _both(x, cdf, 1 - cdf, density)


def beta_tails(x, rest, a, b):
    """`rest` is 1 - x, to its own relative accuracy."""
    v, w = value(x), value(rest)
    if v * (b + 1) > w * (a + 1):
        return beta_tails(rest, x, b, a)[::-1]
    if not v:
        return mp.zero, mp.one
    front = v**a * w**b * mp.gamma(a + b) * mp.rgamma(a) * mp.rgamma(b)
    cdf = front / a * (mp.hyp2f1(a + b, 1, a + 1, v) if v > mp.eps else 1)
    return _both(x, cdf, 1 - cdf, front / (v * w))


def _noncentral_density(z, k, lam):
    return _gamma_density(z, k) * mp.exp(-lam) * (mp.hyp0f1(k, lam * z) if abs(lam * z) > mp.eps else 1)


def _far_noncentral_sf(z, k, lam):
    """The density's integral by Gauss and Laguerre's rule, where the sum would need too many terms."""
    rate = 1 - mp.sqrt(lam / z)
    if z * SMALL > 1:
        return _noncentral_density(z, k, lam) / rate
    return sum(w * mp.exp(u) * _noncentral_density(z + u / rate, k, lam) for u, w in LAGUERRE) / rate


def noncentral_gamma_tails(x, k, lam):
    """A Poisson mixture of gammas. Going from Gamma(k + n) to Gamma(k + n + 1) moves `step` from F to S."""
    z = value(x)
    if z > HUGE:
        return mp.one, mp.zero
    density = _noncentral_density(z, k, lam)
    if z > NEARLY_EXPONENTIAL * (1 + k + lam):
        sf = _far_noncentral_sf(z, k, lam)
        return _both(x, 1 - sf, sf, density)
    early, step, chance = z < k + lam, _gamma_density(z, k) * z / k, mp.exp(-lam)
    total, running, eps = mp.zero, chance if early else gamma_tails(z, k)[1], +mp.eps
    for n in count(1):
        term = running * (step if early else chance)
        total += term
        if abs(term) < eps * total:
            return _both(x, *((total, 1 - total) if early else (1 - total, total)), density)
        chance *= lam / n
        running += chance if early else step
        step *= z / (k + n)
