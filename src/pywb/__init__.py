"""Fast, trustworthy fits of the poly-Weibull and its relatives.

>>> import pywb
>>> fit = pywb.fit(pywb.datasets.load("aarset"))
>>> len(fit.params["shape"]), round(fit.dist.mean(), 1)
(3, 45.8)
"""

from pywb import datasets
from pywb._build_info import build_info
from pywb._data import LifeData
from pywb._distributions.base import Distribution
from pywb._distributions.poly_weibull import MomentSeries, PolyWeibull
from pywb._distributions.weibull import Exponential, Weibull
from pywb._errors import ConvergenceError, DataError, FitWarning, NoMaximumError
from pywb._fitting.fit import fit
from pywb._fitting.result import Fit
from pywb._version import __version__

__all__ = [
    "ConvergenceError",
    "DataError",
    "Distribution",
    "Exponential",
    "Fit",
    "FitWarning",
    "LifeData",
    "MomentSeries",
    "NoMaximumError",
    "PolyWeibull",
    "Weibull",
    "__version__",
    "build_info",
    "datasets",
    "fit",
]
