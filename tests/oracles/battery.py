"""The distributions on which every generic test runs."""

from dataclasses import dataclass

import pytest

import pywb
from oracles import families

FUNCTIONS_OF_TIME = ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "hazard", "cumhazard")
FUNCTIONS = (*FUNCTIONS_OF_TIME, "ppf", "isf")

# Timme's (2018) tri-Weibull for the Aarset data: a shallow mode, a wear-out mode and a wall.
TIMME = {"shape": [0.524, 4.215, 98.152], "scale": [122.478, 92.299, 85.091]}


@dataclass(frozen=True)
class Case:
    family: str
    parameters: dict

    @property
    def dist(self):
        return getattr(pywb, self.family)(**self.parameters)

    @property
    def oracle(self):
        return getattr(families, self.family)(**self.parameters)


BATTERY = {
    "exponential": Case("Exponential", {"scale": 37.5}),
    "weibull-early": Case("Weibull", {"shape": 0.35, "scale": 2e-3}),
    "weibull-wear": Case("Weibull", {"shape": 3.7, "scale": 1200.0}),
    "weibull-wall": Case("Weibull", {"shape": 240.0, "scale": 3e40}),
    "weibull-shifted": Case("Weibull", {"shape": 2.6, "scale": 9.0, "loc": 4.5}),
    "weibull-below-zero": Case("Weibull", {"shape": 1.4, "scale": 5.0, "loc": -3.0}),
    "poly-one": Case("PolyWeibull", {"shape": [1.8], "scale": [0.4]}),
    "poly-bathtub": Case("PolyWeibull", {"shape": [82.3, 0.7], "scale": [84.9, 61.7]}),
    "poly-timme": Case("PolyWeibull", TIMME),
    "poly-tied": Case("PolyWeibull", {"shape": [2.0, 1.0, 2.0], "scale": [3e-30, 8e-30, 5e-30]}),
    "poly-six": Case("PolyWeibull", {"shape": [0.4, 0.9, 1.5, 3, 7, 20], "scale": [900, 70, 30, 16, 13, 14]}),
}

every_case = pytest.mark.parametrize("case", BATTERY.values(), ids=BATTERY.keys())
