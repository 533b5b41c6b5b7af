"""The distributions on which every generic test runs.

Shifts, factors and bounds that meet in a composition are short binary fractions, so that the ends of its
support are exact.
"""

from math import inf

import pytest

from oracles.case import Case

FUNCTIONS_OF_TIME = ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "hazard", "cumhazard")
FUNCTIONS = (*FUNCTIONS_OF_TIME, "ppf", "isf")

# Timme's (2018) tri-Weibull for the Aarset data: a shallow mode, a wear-out mode and a wall.
TIMME = {"shape": [0.524, 4.215, 98.152], "scale": [122.478, 92.299, 85.091]}

of = Case.of

WEIBULLS = {
    "exponential": of("Exponential", 37.5),
    "weibull-early": of("Weibull", 0.35, 2e-3),
    "weibull-wear": of("Weibull", 3.7, 1200.0),
    "weibull-wall": of("Weibull", 240.0, 3e40),
    "weibull-shifted": of("Weibull", 2.6, 9.0, 4.5),
    "weibull-below-zero": of("Weibull", 1.4, 5.0, -3.0),
    "poly-one": of("PolyWeibull", [1.8], [0.4]),
    "poly-bathtub": of("PolyWeibull", [82.3, 0.7], [84.9, 61.7]),
    "poly-timme": Case("PolyWeibull", TIMME),
    "poly-tied": of("PolyWeibull", [2.0, 1.0, 2.0], [3e-30, 8e-30, 5e-30]),
    "poly-six": of("PolyWeibull", [0.4, 0.9, 1.5, 3, 7, 20], [900, 70, 30, 16, 13, 14]),
}

# A family's first row is an ordinary one. The others are hard, or on an edge of a range.
NAMED = {
    "modified": of("ModifiedWeibull", 0.07, 0.45, 0.031),
    "modified-lam-0": of("ModifiedWeibull", 0.3, 1.6, 0.0),
    "modified-tiny-a": of("ModifiedWeibull", 1e-174, 88.0, 0.11),
    "new-modified": of("NewModifiedWeibull", 0.06, 0.55, 3e-6, 0.8, 0.13),
    "new-modified-tiny-beta": of("NewModifiedWeibull", 0.05, 0.7, 2e-174, 90.0, 0.0),
    "extension": of("WeibullExtension", 21.0, 0.62, 0.009),
    "extension-steep": of("WeibullExtension", 3e5, 6.5, 2e-30),
    "exp-extension": of("ExponentiatedWeibullExtension", 12.0, 1.3, 0.02, 2.4),
    "exp-extension-flat": of("ExponentiatedWeibullExtension", 70.0, 48.0, 3e-6, 0.012),
    "gen-modified": of("GeneralizedModifiedWeibull", 0.02, 0.9, 0.04, 1.9),
    "gen-modified-flat": of("GeneralizedModifiedWeibull", 4e-98, 50.0, 0.02, 0.01),
    "beta-modified": of("BetaModifiedWeibull", 0.04, 0.8, 0.05, 2.2, 0.7),
    "beta-modified-lam-0": of("BetaModifiedWeibull", 1e-9, 5.0, 0.0, 0.15, 0.08),
    "kumaraswamy-modified": of("KumaraswamyModifiedWeibull", 0.1, 0.7, 0.08, 1.8, 0.45),
    "exp-weibull": of("ExponentiatedWeibull", 1.7, 30.0, 2.9),
    "exp-weibull-flat": of("ExponentiatedWeibull", 50.0, 88.0, 0.01),
    "exp-weibull-huge-power": of("ExponentiatedWeibull", 0.3, 1e-4, 2e6),
    "beta-weibull": of("BetaWeibull", 1.4, 7.0, 2.6, 0.8),
    "beta-weibull-tiny": of("BetaWeibull", 45.0, 3.0, 0.012, 0.004),
    "beta-weibull-large": of("BetaWeibull", 0.6, 200.0, 310.0, 540.0),
    "beta-weibull-lopsided": of("BetaWeibull", 9.0, 2.0, 0.07, 2500.0),
    "kumaraswamy-weibull": of("KumaraswamyWeibull", 2.1, 15.0, 0.6, 3.3),
    "kumaraswamy-weibull-tiny": of("KumaraswamyWeibull", 50.0, 0.2, 0.01, 0.003),
    "kumaraswamy-weibull-large": of("KumaraswamyWeibull", 0.5, 4.0, 150.0, 1e7),
    "transmuted-weibull": of("TransmutedWeibull", 1.9, 60.0, -0.55),
    "transmuted-weibull-top": of("TransmutedWeibull", 0.8, 5.0, 1.0),
    "transmuted-weibull-bottom": of("TransmutedWeibull", 2.5, 0.03, -1.0),
    "odd-weibull": of("OddWeibull", 3.2, 40.0, 0.28),
    "odd-weibull-flat": of("OddWeibull", 50.0, 9.0, 0.01),
    "odd-weibull-steep": of("OddWeibull", 0.04, 1e6, 90.0),
    "olkin-weibull": of("MarshallOlkinWeibull", 1.5, 25.0, 4.2),
    "olkin-weibull-tiny": of("MarshallOlkinWeibull", 3.0, 800.0, 1e-12),
    "olkin-weibull-huge": of("MarshallOlkinWeibull", 0.7, 0.1, 1e15),
    "flexible": of("FlexibleWeibull", 2.8, 0.55, 0.12, 0.002),
    "flexible-tiny-theta": of("FlexibleWeibull", 89.0, 0.6, 0.05, 1e-174),
    "flexible-extension": of("FlexibleWeibullExtension", 0.21, 1.7),
    "flexible-extension-wide": of("FlexibleWeibullExtension", 2e-6, 0.03),
    "exp-flexible-extension": of("ExponentiatedFlexibleWeibullExtension", 0.09, 3.0, 2.3),
    "exp-flexible-extension-flat": of("ExponentiatedFlexibleWeibullExtension", 0.6, 900.0, 0.01),
    "weighted": of("WeightedWeibull", 0.015, 1.6, 2.3),
    "weighted-huge-lam": of("WeightedWeibull", 1e-174, 60.0, 400.0),
    "geometric-weighted": of("GeometricWeightedWeibull", 0.03, 2.2, 0.8, 0.85),
    "geometric-weighted-theta-0": of("GeometricWeightedWeibull", 0.4, 0.7, 1.5, 0.0),
    "geometric-weighted-near-1": of("GeometricWeightedWeibull", 0.4, 1.3, 0.2, 1 - 2**-40),
    "exp-weighted": of("ExponentiatedWeightedWeibull", 0.08, 1.25, 0.6, 3.1),
    "exp-gen-weighted": of("ExponentiatedGeneralizedWeightedWeibull", 0.02, 2.4, 1.3, 0.35, 0.5),
    "inverse": of("InverseWeibull", 5.5, 14.0),
    "inverse-heavy": of("InverseWeibull", 0.8, 3e-7),
    "log-weibull": of("LogWeibull", 2.0, 3.5),
    "log-weibull-narrow": of("LogWeibull", -4e3, 2.5),
    "gumbel": of("Gumbel", -1.5, 0.8),
    "gumbel-huge": of("Gumbel", 0.0, 1e60),
    "reflected": of("ReflectedWeibull", 2.7, 6.0, 4.0),
    "reflected-at-0": of("ReflectedWeibull", 0.6, 0.02, 0.0),
    "double": of("DoubleWeibull", 1.8, 3.0, 1.25),
    "double-peaked": of("DoubleWeibull", 0.65, 10.0, -2.0),
    "gen-gamma": of("GeneralizedGamma", 1.6, 11.0, 2.7),
    "gen-gamma-tiny-k": of("GeneralizedGamma", 50.0, 90.0, 0.01),
    "gen-gamma-large-k": of("GeneralizedGamma", 0.12, 1e-20, 450.0),
    "pseudo": of("PseudoWeibull", 1.9, 33.0),
    "pseudo-shallow": of("PseudoWeibull", 0.09, 1e-11),
    "noncentral": of("NoncentralGeneralizedGamma", 1.7, 4.0, 0.9, 3.2),
    "noncentral-large-lam": of("NoncentralGeneralizedGamma", 4.0, 0.5, 0.15, 25.0),
    "noncentral-lam-0": of("NoncentralGeneralizedGamma", 0.8, 3.0, 2.0, 0.0),
    "weibull-gamma": of("WeibullGamma", 2.3, 0.002, 18.0, 0.9),
    "weibull-gamma-xi-0": of("WeibullGamma", 1.5, 0.0, 40.0, 1.8),
    "weibull-uniform": of("WeibullUniform", 1.8, 0.01, 0.3),
    "weibull-uniform-narrow": of("WeibullUniform", 0.7, 2.0, 1e-9),
    "weibull-uniform-wide": of("WeibullUniform", 3.0, 1e-12, 5.0),
    "burr": of("BurrXII", 2.9, 45.0, 1.8),
    "burr-tiny-k": of("BurrXII", 50.0, 2.0, 0.012),
    "burr-large-k": of("BurrXII", 1.3, 1e8, 3e9),
    "gen-weibull": of("GeneralizedWeibull", 1.6, 20.0, -0.3),
    "gen-weibull-bounded": of("GeneralizedWeibull", 0.7, 5.0, 0.4),
    "gen-weibull-lam-0": of("GeneralizedWeibull", 2.2, 3.0, 0.0),
    "gen-weibull-tiny-lam": of("GeneralizedWeibull", 1.2, 3.0, 1e-11),
    "gen-weibull-wall": of("GeneralizedWeibull", 3.0, 8.0, 1.7),
    "kollia": of("MudholkarKollia", 3.4, -0.25),
    "kollia-bounded": of("MudholkarKollia", 1.5, 0.35),
    "kollia-negative": of("MudholkarKollia", -6.5, -0.4),
    "kollia-negative-bounded": of("MudholkarKollia", -2.6, 0.3),
    "kollia-lam-0": of("MudholkarKollia", 0.8, 0.0),
    "freimer": of("FreimerWeibull", 2.8),
    "freimer-negative": of("FreimerWeibull", -5.3),
    "freimer-huge": of("FreimerWeibull", 4e7),
    "kies": of("Kies", 0.8, 2.3, 2.0, 11.0),
    "kies-bathtub": of("Kies", 1.9, 0.55, 0.0, 3.0),
    "phani": of("Phani", 0.6, 2.6, 1.2, 1.0, 7.0),
    "phani-across-0": of("Phani", 3.0, 0.8, 3.1, -2.0, 1.5),
    "zacks": of("ExponentialWeibull", 3.1, 50.0, 17.0),
    "zacks-onset-0": of("ExponentialWeibull", 2.4, 6.0, 0.0),
    "zacks-spike": of("ExponentialWeibull", 0.6, 2.0, 0.75),
    "slymen": of("SlymenLachenbruch", -1.3, 0.9, 0.6),
    "slymen-tiny-nu": of("SlymenLachenbruch", 2.0, 1.7, 1e-7),
    "lognormal": of("Lognormal", 3.1, 0.65),
    "lognormal-wide": of("Lognormal", -20.0, 3.0),
    "lognormal-narrow": of("Lognormal", 0.4, 0.004),
    "log-logistic": of("LogLogistic", 4.8, 120.0),
    "log-logistic-heavy": of("LogLogistic", 0.7, 1e-5),
    "gamma": of("Gamma", 3.4, 8.0),
    "gamma-tiny": of("Gamma", 0.04, 1e9),
    "gamma-large": of("Gamma", 1500.0, 0.02),
}

EARLY, WEAR, RANDOM = of("Weibull", 0.6, 30.0), of("Weibull", 3.5, 9.0), of("Exponential", 14.0)
BOUNDED, SHIFTED = of("Kies", 0.8, 1.7, 2.0, 11.0), of("Weibull", 2.2, 4.0, 3.0)
REAL, HEAVY = of("Gumbel", 1.5, 3.0), of("LogLogistic", 2.5, 6.0)

COMPOSED = {
    "series": of("Series", [EARLY, of("Lognormal", 2.4, 0.3)]),
    "series-supports": of("Series", [BOUNDED, REAL, SHIFTED]),
    "series-limited": of("Series", [of("LimitedFailure", EARLY, 0.25), WEAR]),
    "parallel": of("Parallel", [WEAR, RANDOM]),
    "parallel-supports": of("Parallel", [BOUNDED, REAL, HEAVY]),
    "two-of-three": of("KOutOfN", 2, [EARLY, WEAR, RANDOM]),
    "three-of-four-supports": of("KOutOfN", 3, [BOUNDED, REAL, RANDOM, of("Exponential", 5.0)]),
    "mixture": of("Mixture", [of("Weibull", 1.3, 1.5), WEAR], [0.35, 0.65]),
    "mixture-supports": of("Mixture", [BOUNDED, REAL, RANDOM], [0.5, 0.2, 0.3]),
    "mixture-gap": of("Mixture", [BOUNDED, of("Weibull", 1.5, 2.0, 20.0)], [0.4183, 0.5817]),
    "mixture-rare": of("Mixture", [WEAR, of("Exponential", 1e4)], [1.0, 1e-9]),
    "piecewise": of("Piecewise", [EARLY, RANDOM, WEAR], [1.5, 6.0]),
    "piecewise-supports": of("Piecewise", [REAL, BOUNDED], [4.0]),
    "exponentiated": of("Exponentiated", HEAVY, 2.7),
    "exponentiated-bounded": of("Exponentiated", BOUNDED, 0.4),
    "exponentiated-real": of("Exponentiated", of("LogWeibull", 1.0, 0.2), 0.01),
    "hazards": of("ProportionalHazards", of("Lognormal", 1.0, 0.7), 3.5),
    "hazards-real": of("ProportionalHazards", REAL, 1e-3),
    "olkin": of("MarshallOlkin", RANDOM, 5.0),
    "olkin-shifted": of("MarshallOlkin", SHIFTED, 0.02),
    "beta": of("BetaGenerated", RANDOM, 2.5, 1.4),
    "beta-real": of("BetaGenerated", REAL, 0.3, 6.0),
    "kumaraswamy": of("Kumaraswamy", HEAVY, 1.6, 2.2),
    "kumaraswamy-bounded": of("Kumaraswamy", BOUNDED, 3.0, 0.2),
    "transmuted": of("Transmuted", WEAR, 0.6),
    "transmuted-real": of("Transmuted", REAL, -1.0),
    "odd": of("Odd", RANDOM, 2.3),
    "odd-reflected": of("Odd", of("ReflectedWeibull", 2.0, 5.0, 3.0), 0.4),
    "truncated": of("Truncated", WEAR, 4.0, 11.0),
    "truncated-above": of("Truncated", HEAVY, -inf, 20.0),
    "truncated-real-at-0": of("Truncated", REAL, 0.0),
    "truncated-late": of("Truncated", WEAR, 64.0),
    "truncated-early": of("Truncated", of("Lognormal", 25.0, 0.5), 1.5, 2.0),
    "shifted": of("Shifted", of("Gamma", 3.5, 2.0), 6.0),
    "shifted-bounded": of("Shifted", BOUNDED, -4.5),
    "scaled": of("Scaled", of("FlexibleWeibullExtension", 0.4, 1.1), 3600.0),
    "scaled-tiny": of("Scaled", of("ModifiedWeibull", 0.9, 50.0, 0.5), 1e-30),
    "scaled-real": of("Scaled", of("FreimerWeibull", -6.0), 2.5),
    "zero-inflated": of("ZeroInflated", WEAR, 0.15),
    "zero-inflated-none": of("ZeroInflated", EARLY, 0.0),
    "zero-inflated-bounded": of("ZeroInflated", BOUNDED, 0.625),
    "limited": of("LimitedFailure", WEAR, 0.7),
    "limited-all": of("LimitedFailure", EARLY, 1.0),
    "limited-rare": of("LimitedFailure", SHIFTED, 2e-4),
    "nested-system": of("Series", [of("Parallel", [RANDOM, WEAR]), of("Exponentiated", EARLY, 1.5)]),
    "nested-chain": of(
        "Shifted", of("Scaled", of("Odd", of("Truncated", of("Transmuted", REAL, 0.4), -1.5), 1.5), 0.25), 8.0
    ),
    "nested-mixture": of(
        "Truncated", of("Mixture", [of("Shifted", RANDOM, 2.0), WEAR], [0.3, 0.7]), 1.5, 40.0
    ),
    "nested-both-ends": of("ZeroInflated", of("LimitedFailure", WEAR, 0.8), 0.125),
    "nested-over-atom": of("Exponentiated", of("ZeroInflated", RANDOM, 0.25), 1.5),
    "nested-over-limit": of("MarshallOlkin", of("LimitedFailure", WEAR, 0.6), 0.5),
}

BATTERY = WEIBULLS | NAMED | COMPOSED
ORDINARY = {}
for _case in BATTERY.values():
    ORDINARY.setdefault(_case.family, _case)

every_case = pytest.mark.parametrize("case", BATTERY.values(), ids=BATTERY.keys())
every_weibull = pytest.mark.parametrize("case", WEIBULLS.values(), ids=WEIBULLS.keys())
every_family = pytest.mark.parametrize("case", ORDINARY.values(), ids=ORDINARY.keys())
