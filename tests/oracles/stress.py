"""The likelihood of an accelerated test, from SciPy's distributions and nothing of pywb's."""

import numpy as np
from scipy import integrate, optimize, stats

LAWS = {
    "arrhenius": lambda s: 1 / (s + 273.15),
    "eyring": lambda s: 1 / (s + 273.15),
    "power": np.log,
    "linear": lambda s: s,
}
UNIT_SCALE = {
    "weibull": lambda p: stats.weibull_min(p["shape"]),
    "exponential": lambda p: stats.expon(),
    "lognormal": lambda p: stats.lognorm(p["sigma"]),
    "log-logistic": lambda p: stats.fisk(p["shape"]),
    "gamma": lambda p: stats.gamma(p["shape"]),
    "inverse-weibull": lambda p: stats.invweibull(p["shape"]),
    "exponentiated-weibull": lambda p: stats.exponweib(p["power"], p["shape"]),
    "generalized-gamma": lambda p: stats.gengamma(p["k"], p["shape"]),
}


def log_scale(params, laws, stress):
    total = params["intercept"]
    for name, law in laws.items():
        if law == "categorical":
            total = total + np.vectorize(lambda level, name=name: params.get(f"{name}={level}", 0.0))(
                stress[name]
            )
        else:
            total = total + params[name] * LAWS[law](np.asarray(stress[name], float))
            total = total - (np.log(np.asarray(stress[name]) + 273.15) if law == "eyring" else 0)
    return total


def exposure(t, params, laws, covariates, steps):
    """The age in units of the scale, and the rate at which it grows."""
    t, starts = np.maximum(t, 0), steps["start"] if steps else [0]
    total, rate = 0, np.zeros(len(t))
    for k, (start, end) in enumerate(zip(starts, [*starts[1:], np.inf], strict=True)):
        stress = {**covariates, **{name: values[k] for name, values in (steps or {}).items()}}
        speed = np.exp(-log_scale(params, laws, stress))
        total, rate = total + (np.clip(t, start, end) - start) * speed, np.where(t > start, speed, rate)
    return total, rate


def loglik(params, data, laws, model="weibull", steps=None):
    base = UNIT_SCALE[model](params)
    (a, rate), (b, _), (entry, _), (cutoff, _) = (
        exposure(t, params, laws, data.covariates, steps)
        for t in (data.lower, data.upper, data.entry, data.cutoff)
    )
    with np.errstate(all="ignore"):
        seen = np.where(data.lower == data.upper, base.pdf(a) * rate, base.sf(a) - base.sf(b))
        return float(data.count @ np.log(seen / (base.sf(entry) - base.sf(cutoff))))


def causes_loglik(modes, data, laws):
    """`modes` and `laws` map each cause to its own."""
    total = 0.0
    scales = {
        c: np.broadcast_to(np.exp(log_scale(modes[c], laws[c], data.covariates)), len(data)) for c in modes
    }
    for i, (a, b, label) in enumerate(zip(data.lower, data.upper, data.mode, strict=True)):

        def sf(t, i=i):
            return np.exp(-sum((t / scales[c][i]) ** modes[c]["shape"] for c in modes))

        def pdf(t, i=i, label=label):
            named = label.split("+") if label else modes
            return sf(t) * sum(modes[c]["shape"] / t * (t / scales[c][i]) ** modes[c]["shape"] for c in named)

        total += np.log(sf(a) if b == np.inf else pdf(a) if a == b else integrate.quad(pdf, a, b)[0])
    return total


def assert_maximum(function, point, cov):
    """The function's gradient is 0 at the point, and its curvature there is the inverse of `cov`."""
    root, step = np.linalg.cholesky(cov), 2e-3
    axes = np.eye(len(point)) * step

    def f(z):
        return function(point + root @ z)

    np.testing.assert_allclose([(f(u) - f(-u)) / (2 * step) for u in axes], 0, atol=1e-4)
    hessian = [[(f(u + v) - f(u - v) - f(v - u) + f(-u - v)) / (4 * step**2) for v in axes] for u in axes]
    np.testing.assert_allclose(hessian, -np.eye(len(point)), atol=2e-3)


def highest(function, point, cov):
    root = np.linalg.cholesky(cov)
    options = {"xatol": 1e-6, "fatol": 1e-10}
    start = np.vstack([np.zeros(len(point)), np.eye(len(point))])
    return -optimize.minimize(
        lambda z: -function(point + root @ z),
        start[0],
        method="Nelder-Mead",
        options={**options, "initial_simplex": start},
    ).fun
