"""Fast, trustworthy fits of the poly-Weibull and its relatives.

>>> import pywb
>>> fit = pywb.fit(pywb.datasets.load("aarset"))
>>> len(fit.params["shape"]), round(fit.dist.mean(), 1)
(3, 45.8)
"""

import importlib as _importlib
import typing as _typing

# The core is loaded at once, so that a broken install or a bad PYWB_SIMD shows at import.
from pywb import _core, _exports  # noqa: F401
from pywb._version import __version__

if _typing.TYPE_CHECKING:
    from pywb import accelerated, datasets, discrete, growth, multivariate, nonparametric, plot, study
    from pywb._build_info import build_info
    from pywb._data import LifeData
    from pywb._distributions.base import Distribution
    from pywb._distributions.compound import (
        BurrXII,
        GeneralizedWeibull,
        LogLogistic,
        WeibullGamma,
        WeibullUniform,
    )
    from pywb._distributions.custom import Custom
    from pywb._distributions.extreme import (
        DoubleWeibull,
        FreimerWeibull,
        Gumbel,
        InverseWeibull,
        Kies,
        LogWeibull,
        MudholkarKollia,
        Phani,
        ReflectedWeibull,
    )
    from pywb._distributions.gamma import (
        Gamma,
        GeneralizedGamma,
        Lognormal,
        NoncentralGeneralizedGamma,
        PseudoWeibull,
    )
    from pywb._distributions.modified import (
        BetaModifiedWeibull,
        ExponentialWeibull,
        ExponentiatedFlexibleWeibullExtension,
        ExponentiatedWeibullExtension,
        FlexibleWeibull,
        FlexibleWeibullExtension,
        GeneralizedModifiedWeibull,
        KumaraswamyModifiedWeibull,
        ModifiedWeibull,
        NewModifiedWeibull,
        SlymenLachenbruch,
        WeibullExtension,
    )
    from pywb._distributions.piecewise import Piecewise
    from pywb._distributions.poly_weibull import MomentSeries, PolyWeibull
    from pywb._distributions.stress_strength import stress_strength
    from pywb._distributions.systems import KOutOfN, Mixture, Parallel, Series, Sum
    from pywb._distributions.transformed_weibull import (
        BetaWeibull,
        ExponentiatedWeibull,
        KumaraswamyWeibull,
        MarshallOlkinWeibull,
        OddWeibull,
        TransmutedWeibull,
    )
    from pywb._distributions.transforms import (
        BetaGenerated,
        Exponentiated,
        Kumaraswamy,
        LimitedFailure,
        MarshallOlkin,
        Odd,
        ProportionalHazards,
        Scaled,
        Shifted,
        Transmuted,
        Truncated,
        ZeroInflated,
    )
    from pywb._distributions.weibull import Exponential, Weibull
    from pywb._distributions.weighted import (
        ExponentiatedGeneralizedWeightedWeibull,
        ExponentiatedWeightedWeibull,
        GeometricWeightedWeibull,
        WeightedWeibull,
    )
    from pywb._errors import ConvergenceError, DataError, FitWarning, NoMaximumError
    from pywb._fitting.fit import fit
    from pywb._fitting.result import Fit
    from pywb._groups.fit import fit_groups
    from pywb._groups.result import GroupFits
    from pywb._inference.comparison import Comparison, compare
    from pywb._inference.intervals import Estimate, ParameterLimits
    from pywb._inference.significance import GoodnessOfFit, Significance, likelihood_ratio
    from pywb._locations import get_cmake_dir, get_include
    from pywb._reading.life_file import read
    from pywb._saving.document import from_json
else:

    def __getattr__(name: str) -> object:
        if name in _exports.MODULES:
            return _importlib.import_module(f"pywb.{name}")
        if name not in _exports.EXPORTS:
            raise AttributeError(f"module 'pywb' has no attribute {name!r}")
        return globals().setdefault(name, getattr(_importlib.import_module(_exports.EXPORTS[name]), name))

    def __dir__() -> list[str]:
        return list(__all__)


__all__ = [
    "BetaGenerated",
    "BetaModifiedWeibull",
    "BetaWeibull",
    "BurrXII",
    "Comparison",
    "ConvergenceError",
    "Custom",
    "DataError",
    "Distribution",
    "DoubleWeibull",
    "Estimate",
    "Exponential",
    "ExponentialWeibull",
    "Exponentiated",
    "ExponentiatedFlexibleWeibullExtension",
    "ExponentiatedGeneralizedWeightedWeibull",
    "ExponentiatedWeibull",
    "ExponentiatedWeibullExtension",
    "ExponentiatedWeightedWeibull",
    "Fit",
    "FitWarning",
    "FlexibleWeibull",
    "FlexibleWeibullExtension",
    "FreimerWeibull",
    "Gamma",
    "GeneralizedGamma",
    "GeneralizedModifiedWeibull",
    "GeneralizedWeibull",
    "GeometricWeightedWeibull",
    "GoodnessOfFit",
    "GroupFits",
    "Gumbel",
    "InverseWeibull",
    "KOutOfN",
    "Kies",
    "Kumaraswamy",
    "KumaraswamyModifiedWeibull",
    "KumaraswamyWeibull",
    "LifeData",
    "LimitedFailure",
    "LogLogistic",
    "LogWeibull",
    "Lognormal",
    "MarshallOlkin",
    "MarshallOlkinWeibull",
    "Mixture",
    "ModifiedWeibull",
    "MomentSeries",
    "MudholkarKollia",
    "NewModifiedWeibull",
    "NoMaximumError",
    "NoncentralGeneralizedGamma",
    "Odd",
    "OddWeibull",
    "Parallel",
    "ParameterLimits",
    "Phani",
    "Piecewise",
    "PolyWeibull",
    "ProportionalHazards",
    "PseudoWeibull",
    "ReflectedWeibull",
    "Scaled",
    "Series",
    "Shifted",
    "Significance",
    "SlymenLachenbruch",
    "Sum",
    "Transmuted",
    "TransmutedWeibull",
    "Truncated",
    "Weibull",
    "WeibullExtension",
    "WeibullGamma",
    "WeibullUniform",
    "WeightedWeibull",
    "ZeroInflated",
    "__version__",
    "accelerated",
    "build_info",
    "compare",
    "datasets",
    "discrete",
    "fit",
    "fit_groups",
    "from_json",
    "get_cmake_dir",
    "get_include",
    "growth",
    "likelihood_ratio",
    "multivariate",
    "nonparametric",
    "plot",
    "read",
    "stress_strength",
    "study",
]
