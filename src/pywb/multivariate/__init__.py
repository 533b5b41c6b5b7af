"""Weibull models for the dependent lives of several components.

Points have the components on their last axis.
"""

from pywb.multivariate._fit import JointFit, fit
from pywb.multivariate._frailty import Crowder, Hougaard, LuBhattacharyya
from pywb.multivariate._joint import Joint, Marginal, ParallelLife, SeriesLife
from pywb.multivariate._load_sharing import Freund, SpurrierWeier
from pywb.multivariate._shocks import CommonShock, MarshallOlkin, PatraDey

__all__ = [
    "CommonShock",
    "Crowder",
    "Freund",
    "Hougaard",
    "Joint",
    "JointFit",
    "LuBhattacharyya",
    "Marginal",
    "MarshallOlkin",
    "ParallelLife",
    "PatraDey",
    "SeriesLife",
    "SpurrierWeier",
    "fit",
]
