"""Joint models, each with its survival function in mpmath, straight from its definition."""

import itertools

import mpmath as mp

from pywb import multivariate as mv


def _z(y, shape, scale):
    return [(mp.mpf(t) / b) ** c for t, c, b in zip(y, shape, scale, strict=True)]


def crowder(d, y):
    kappa = mp.mpf(getattr(d, "kappa", 0))
    return mp.exp(kappa**d.nu - (kappa + sum(_z(y, d.shape, d.scale))) ** d.nu)


def lu(d, y):
    a, b = _z(y, d.shape, d.scale)
    m = d.m and mp.mpf(d.m)
    return mp.exp(
        -a - b - d.delta * ((a ** (1 / m) + b ** (1 / m)) ** m if m else mp.expm1(-a) * mp.expm1(-b))
    )


def marshall_olkin(d, y):
    clocks = _z(y, d.shape if hasattr(d.shape, "__len__") else [d.shape] * len(y), [1] * len(y))
    return mp.exp(-sum(r * max(clocks[i] for i in s) for r, s in zip(d.rates, d.shocks, strict=True)))


def common_shock(d, y):
    return mp.exp(-sum(_z([*y, max(y)], [*d.shape, d.shock_shape], [*d.scale, d.shock_scale])))


def patra_dey(d, y):
    own = [
        sum(w * mp.exp(-z) for w, z in zip(weights, _z([t] * len(shape), shape, scale), strict=True))
        for t, shape, scale, weights in zip(y, d.shape, d.scale, d.weights, strict=True)
    ]
    return mp.fprod(own) * mp.exp(-d.rate * mp.mpf(max(y)))


def _over_first_failure(y, shape, scale, rest):
    """The integral of one Weibull's density times `rest`, between the two ages."""
    low, high = _z(sorted(y), [shape] * 2, [scale] * 2)
    age = lambda z: min(scale * z ** (1 / mp.mpf(shape)), mp.mpf(max(y)))  # noqa: E731
    return mp.quad(lambda z: mp.exp(-z) * rest(age(z)), mp.linspace(low, high, 3))


def freund(d, y):
    j, k, t = int(y[1] < y[0]), int(y[1] >= y[0]), max(y)

    def rest(u):
        return mp.exp(-sum(_z([u, t - u], [d.shape[k], d.shape_after[k]], [d.scale[k], d.scale_after[k]])))

    return mp.exp(-sum(_z([t, t], d.shape, d.scale))) + _over_first_failure(y, d.shape[j], d.scale[j], rest)


def lee(d, y):
    z = _z(y, [d.shape] * 2, d.scale)
    return mp.exp(-d.rates[0] * z[0] - d.rates[1] * z[1] - d.rates[2] * max(z))


def power_freund(d, y):
    x = _z(y, d.shape if hasattr(d.shape, "__len__") else [d.shape] * 2, [1, 1])
    late = int(x[1] > x[0])
    total, after = mp.mpf(d.rates[0]) + d.rates[1], d.rates_after[late]
    between = mp.exp(-(total - after) * min(x)) - mp.exp(-(total - after) * max(x))
    return mp.exp(-total * max(x)) + d.rates[1 - late] * mp.exp(-after * max(x)) * between / (total - after)


def spurrier_weier(d, y):
    def sf(t):
        return mp.exp(-((mp.mpf(t) / d.scale) ** d.shape))

    return sf(max(y)) ** 2 + _over_first_failure(
        y, d.shape, d.scale, lambda u: sf(u + d.theta * (max(y) - u))
    )


CASES = {
    "hougaard": (mv.Hougaard([2, 3], [10, 20], 0.6), crowder),
    "hougaard-4": (mv.Hougaard([2, 3, 0.8, 5], [10, 20, 12, 9], 0.3), crowder),
    "crowder": (mv.Crowder([2, 1.2], [10, 7], 0.4, 0.4), crowder),
    "crowder-3": (mv.Crowder([2, 3, 1], [10, 8, 5], 2, 0.25), crowder),
    "lu-powers": (mv.LuBhattacharyya([2, 1.3], [20, 30], 1.5, 0.25), lu),
    "lu-against": (mv.LuBhattacharyya([2, 1.3], [10, 15], 0.7), lu),
    "lu-with": (mv.LuBhattacharyya([0.8, 3], [10, 15], -0.8), lu),
    "marshall-olkin": (mv.MarshallOlkin(1.5, [0.02, 0.01, 0.015]), marshall_olkin),
    "marshall-olkin-3": (
        mv.MarshallOlkin(0.9, {0: 0.05, 1: 0.03, 2: 0.08, (0, 2): 0.02, (0, 1, 2): 0.02}),
        marshall_olkin,
    ),
    "marshall-olkin-shapes": (mv.MarshallOlkin([1.2, 2], [0.1, 0.05, 0.2]), marshall_olkin),
    "common-shock": (mv.CommonShock([2, 3], [10, 14], 1.2, 25), common_shock),
    "common-shock-3": (mv.CommonShock([2, 3, 0.8], [10, 14, 9], 2.5, 18), common_shock),
    "patra-dey": (mv.PatraDey([[1.5, 6], [2]], [[3, 20], [12]], [[0.25, 0.75], [1]], 0.02), patra_dey),
    "freund": (mv.Freund([2, 1.3], [10, 14], [1.5, 0.7], [4, 6]), freund),
    "lee": (mv.Lee(1.7, [8, 13], [0.3, 0.4, 0.2]), lee),
    "power-freund": (mv.PowerFreund(1.5, [0.02, 0.01], [0.07, 0.025]), power_freund),
    "power-freund-shapes": (mv.PowerFreund([1.2, 2], [0.1, 0.05], [0.3, 0.12]), power_freund),
    "spurrier-weier": (mv.SpurrierWeier(1.8, 12, 2.5), spurrier_weier),
}


def any_alive(dist, sf, t):
    """By inclusion and exclusion, which the caller's precision must make safe."""
    corners = [c for c in itertools.product((0, 1), repeat=dist.dimension) if any(c)]
    return sum(-((-1) ** sum(c)) * sf(dist, [t * on for on in c]) for c in corners)
