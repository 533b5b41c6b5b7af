"""SciPy's continuous distributions as pywb's, so that they can be priors."""

import math
from typing import Any

import numpy as np

from pywb._distributions.base import Distribution
from pywb._distributions.custom import Custom
from pywb._distributions.gamma import Gamma, Lognormal
from pywb._distributions.symmetric import Logistic, Normal
from pywb._distributions.transforms import Shifted
from pywb._distributions.weibull import Exponential, Weibull

# A family that pywb lacks is tabulated at so many quantiles, and is cut off beyond the last, at about 1e-9.
NODES, FURTHEST_LOG_ODDS = 4001, 20


def is_from_scipy(prior: Any) -> bool:
    return any(kind.__module__.startswith("scipy.stats") for kind in type(prior).__mro__)


def _same_family(prior: Any) -> Distribution | None:
    """Where pywb has the family, the sampler need not call Python."""
    if not hasattr(prior, "dist"):
        return None
    names = [*(prior.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1, **dict(zip(names, prior.args, strict=False)), **prior.kwds}
    *shapes, loc, scale = (float(given[name]) for name in names)
    if (name := prior.dist.name) in ("norm", "logistic"):
        return (Normal if name == "norm" else Logistic)(loc, scale)
    makers: dict[str, Any] = {
        "lognorm": lambda: Lognormal(math.log(scale), shapes[0]),
        "gamma": lambda: Gamma(shapes[0], scale),
        "weibull_min": lambda: Weibull(shapes[0], scale),
        "expon": lambda: Exponential(scale),
    }
    return makers[name]() if name in makers and loc == 0 else None


def from_scipy(name: str, prior: Any) -> Distribution:
    """It takes frozen distributions, and the newer kind such as ``scipy.stats.Normal``."""
    quantile = getattr(prior, "ppf", None) or getattr(prior, "icdf", None)
    is_continuous = (
        hasattr(prior, "logpdf")
        and not hasattr(getattr(prior, "dist", None), "pmf")
        and "Discrete" not in str(type(prior).__mro__)
    )
    if not (is_continuous and quantile) or hasattr(prior, "freeze"):
        raise TypeError(
            f"the prior for {name} must be one continuous distribution with its parameters given, such as "
            "scipy.stats.gamma(4, scale=0.5)."
        )
    if np.ndim(start := prior.support()[0]) or math.isnan(start):
        raise ValueError(f"the prior for {name} needs one valid value of each of its parameters.")
    if same := _same_family(prior):
        return same
    return _tabulated(prior, quantile)


def _tabulated(prior: Any, quantile: Any) -> Distribution:
    """The sampler asks for one value at a time, and SciPy would take many times as long over each."""
    from scipy.interpolate import PchipInterpolator

    shares = 1 / (1 + np.exp(-np.linspace(-FURTHEST_LOG_ODDS, FURTHEST_LOG_ODDS, NODES)))
    values, kept = np.unique(quantile(shares), return_index=True)
    start, ages = float(values[0]), values - values[0]
    cumulative = np.log1p(-shares[0]) - np.log1p(-shares[kept])
    curve = PchipInterpolator(ages, cumulative)

    def within(t: Any, derivative: int) -> Any:
        return np.where(t > ages[-1], np.inf, curve(np.clip(t, 0, ages[-1]), derivative))

    return Shifted(Custom(lambda t: within(t, 0), hazard=lambda t: within(t, 1)), start)
