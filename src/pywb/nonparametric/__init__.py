"""Estimates that assume no family of distributions.

>>> import pywb
>>> curve = pywb.nonparametric.kaplan_meier(pywb.datasets.load("device_g"))
>>> round(curve.sf(23), 3)
0.833
"""

from pywb.nonparametric._incidence import CumulativeIncidence, cumulative_incidence
from pywb.nonparametric._product_limit import KaplanMeier, NelsonAalen, kaplan_meier, nelson_aalen
from pywb.nonparametric._ranks import RankRegression, Ranks, rank_regression, ranks
from pywb.nonparametric._total_time import TotalTimeOnTest, ttt
from pywb.nonparametric._turnbull import Turnbull, turnbull

__all__ = [
    "CumulativeIncidence",
    "KaplanMeier",
    "NelsonAalen",
    "RankRegression",
    "Ranks",
    "TotalTimeOnTest",
    "Turnbull",
    "cumulative_incidence",
    "kaplan_meier",
    "nelson_aalen",
    "rank_regression",
    "ranks",
    "ttt",
    "turnbull",
]
