"""The distributions on which every generic test runs.

Shifts, factors and bounds that meet in a composition are short binary fractions, so that the ends of its
support are exact.
"""

from math import inf

import pytest

from oracles.case import Case
from oracles.families import EXAMPLES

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

NAMED = {name: of(*example) for name, example in EXAMPLES.items()}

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
