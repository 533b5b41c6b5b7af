"""Where each public name is defined. A module is imported on first use, so that a command starts quickly.

This is the only list of them. `tests/surface/listing.py` writes `__init__.pyi` from it, for type checkers.
"""


def _by_name(modules: dict[str, tuple[str, ...]]) -> dict[str, str]:
    return {name: f"pywb.{module}" for module, names in modules.items() for name in names}


NAMED_FAMILIES = _by_name(
    {
        "_distributions.compound": (
            "BurrXII",
            "GeneralizedWeibull",
            "LogLogistic",
            "WeibullGamma",
            "WeibullUniform",
        ),
        "_distributions.extreme": (
            "DoubleWeibull",
            "FreimerWeibull",
            "Gumbel",
            "InverseWeibull",
            "Kies",
            "LogWeibull",
            "MudholkarKollia",
            "Phani",
            "ReflectedWeibull",
        ),
        "_distributions.gamma": (
            "ExtendedGeneralizedGamma",
            "Gamma",
            "GeneralizedGamma",
            "Lognormal",
            "NoncentralGeneralizedGamma",
            "PseudoWeibull",
        ),
        "_distributions.modified": (
            "BetaModifiedWeibull",
            "ExponentialWeibull",
            "ExponentiatedFlexibleWeibullExtension",
            "ExponentiatedWeibullExtension",
            "FlexibleWeibull",
            "FlexibleWeibullExtension",
            "GeneralizedModifiedWeibull",
            "KumaraswamyModifiedWeibull",
            "ModifiedWeibull",
            "NewModifiedWeibull",
            "SlymenLachenbruch",
            "WeibullExtension",
        ),
        "_distributions.poly_weibull": ("PolyWeibull",),
        "_distributions.symmetric": ("Logistic", "Normal"),
        "_distributions.transformed_weibull": (
            "BetaWeibull",
            "ExponentiatedWeibull",
            "KumaraswamyWeibull",
            "MarshallOlkinWeibull",
            "OddWeibull",
            "TransmutedWeibull",
        ),
        "_distributions.weibull": ("Exponential", "Weibull"),
        "_distributions.weighted": (
            "ExponentiatedGeneralizedWeightedWeibull",
            "ExponentiatedWeightedWeibull",
            "GeometricWeightedWeibull",
            "WeightedWeibull",
        ),
    }
)
COMPOSITIONS = _by_name(
    {
        "_distributions.custom": ("Custom",),
        "_distributions.piecewise": ("Piecewise",),
        "_distributions.systems": ("KOutOfN", "Mixture", "Parallel", "Series", "Sum"),
        "_distributions.transforms": (
            "BetaGenerated",
            "Exponentiated",
            "Kumaraswamy",
            "LimitedFailure",
            "MarshallOlkin",
            "Odd",
            "ProportionalHazards",
            "RandomEffect",
            "Scaled",
            "Shifted",
            "Transmuted",
            "Truncated",
            "ZeroInflated",
        ),
    }
)
_JOINT = (
    "CommonShock", "Crowder", "Freund", "Hougaard", "Lee", "LuBhattacharyya", "Marginal", "MarshallOlkin",
    "ParallelLife", "PatraDey", "PowerFreund", "SeriesLife", "SpurrierWeier",
)  # fmt: skip
_DERIVED = (
    "AsymptoticPathLife", "DestructiveLife", "GammaProcessLife", "LinearPathLife", "LognormalFatigueLife",
    "ParisPathLife", "PowerPathLife", "WeibullFatigueLife", "WienerLife",
)  # fmt: skip
# All that a saved file may name.
FAMILIES = (
    NAMED_FAMILIES
    | COMPOSITIONS
    | _by_name(
        {
            "_distributions.systems": ("BlockDiagram",),
            "_distributions.degradation": _DERIVED,
            "_distributions.discrete": ("WeibullI", "WeibullII", "WeibullIII"),
            "multivariate": tuple(f"multivariate.{name}" for name in _JOINT),
        }
    )
)
EXPORTS = (
    NAMED_FAMILIES
    | COMPOSITIONS
    | _by_name(
        {
            "_allowables.result": ("Allowables", "allowables"),
            "_build_info": ("build_info",),
            "_data": ("LifeData",),
            "_distributions.base": ("Distribution",),
            "_distributions.poly_weibull": ("MomentSeries",),
            "_errors": ("ConvergenceError", "DataError", "FitWarning", "NoMaximumError"),
            "_fitting.batch_effects": ("BatchEffects",),
            "_fitting.fit": ("fit",),
            "_fitting.result": ("Fit",),
            "_groups.fit": ("fit_groups",),
            "_fleet.table": ("group_table",),
            "_groups.pooled": ("PooledGroups",),
            "_groups.tests": ("GroupTests",),
            "_groups.result": ("GroupFits",),
            "_comparison.result": ("Comparison", "compare"),
            "_inference.intervals": ("Estimate", "ParameterLimits"),
            "_inference.significance": ("GoodnessOfFit", "Significance", "likelihood_ratio"),
            "_weibayes.result": ("Weibayes", "weibayes"),
            "_locations": ("get_cmake_dir", "get_include"),
            "_prediction.forecast": ("Forecast", "forecast"),
            "_prediction.risk": ("Risks", "risk"),
            "_reading.life_file": ("read",),
            "_report": ("report",),
            "_saving.document": ("from_json",),
            "_summary.contents": ("Note", "Row"),
            "_summary.result": ("Summary",),
            "_systems.importance": ("Importance",),
            "_systems.system": ("System",),
            "_systems.two_lives": ("life_ratio", "stress_strength"),
            "accelerated._regress": ("regress",),
        }
    )
)
MODULES = (
    "accelerated",
    "bayes",
    "datasets",
    "degradation",
    "discrete",
    "growth",
    "maintenance",
    "multivariate",
    "nonparametric",
    "planning",
    "plot",
    "repairable",
    "study",
    "warranty",
)
