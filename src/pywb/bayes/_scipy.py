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

# One that has no lower end is cut off where this share lies below.
FAR_TAIL = 1e-7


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
    makers = {
        "lognorm": lambda: Lognormal(math.log(scale), shapes[0]),
        "gamma": lambda: Gamma(shapes[0], scale),
        "weibull_min": lambda: Weibull(shapes[0], scale),
        "expon": lambda: Exponential(scale),
    }
    return makers[name]() if name in makers and loc == 0 else None


def from_scipy(name: str, prior: Any) -> Distribution:
    """It takes frozen distributions, and the newer kind such as ``scipy.stats.Normal``."""
    log_survival, quantile = (getattr(prior, old, None) or getattr(prior, new, None) for old, new in (("logsf", "logccdf"), ("ppf", "icdf")))
    is_continuous = hasattr(prior, "logpdf") and not hasattr(getattr(prior, "dist", None), "pmf") and "Discrete" not in str(type(prior).__mro__)
    if not (is_continuous and log_survival and quantile) or hasattr(prior, "freeze"):
        raise TypeError(
            f"the prior for {name} must be one continuous distribution with its parameters given, such as "
            "scipy.stats.gamma(4, scale=0.5)."
        )
    if np.ndim(start := prior.support()[0]) or math.isnan(start):
        raise ValueError(f"the prior for {name} needs one valid value of each of its parameters.")
    if same := _same_family(prior):
        return same
    start = float(start if start > -math.inf else quantile(FAR_TAIL))
    at_start = float(log_survival(start))

    def hazard(t: Any) -> Any:
        with np.errstate(all="ignore"):
            return np.nan_to_num(np.exp(prior.logpdf(start + t) - log_survival(start + t)), nan=0, posinf=np.inf)

    own = Custom(lambda t: np.maximum(at_start - log_survival(start + t), 0), hazard=hazard)
    return Shifted(own, start) if start else own
