"""Each family's cumulative hazard in mpmath, with parameters in the order that `derivatives` uses."""

from functools import lru_cache

from oracles.life import Life, mp


def weibull(t, shape, scale, loc=0):
    return mp.exp(shape * mp.ln((t - loc) / scale)) if t > loc else mp.zero


def exponential(t, scale):
    return max(t, mp.zero) / scale


# Differencing moves one or two parameters at a time, so most modes' terms recur. The keys are the numbers'
# raw tuples, which hash far faster than the numbers do.
@lru_cache(maxsize=2**14)
def _mode(*raw):
    return weibull(*map(mp.make_mpf, raw))


def poly_weibull(t, *parameters):
    modes = len(parameters) // 2
    return mp.fsum(_mode(t._mpf_, parameters[j]._mpf_, parameters[modes + j]._mpf_) for j in range(modes))


def Weibull(shape, scale, loc=0):
    return Life(weibull, (shape, scale, loc) if loc else (shape, scale), start=loc)


def Exponential(scale):
    return Life(exponential, (scale,))


def PolyWeibull(shape, scale):
    return Life(poly_weibull, (*map(float, shape), *map(float, scale)))
