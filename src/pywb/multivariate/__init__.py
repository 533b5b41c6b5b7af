"""Weibull models for the dependent lives of several components.

Points have the components on their last axis.
"""

from pywb.multivariate._fit import JointFit, fit
from pywb.multivariate._frailty import Crowder, Hougaard, LuBhattacharyya
from pywb.multivariate._joint import Joint, Marginal, ParallelLife, SeriesLife
from pywb.multivariate._load_sharing import Freund, PowerFreund, SpurrierWeier
from pywb.multivariate._shocks import CommonShock, Lee, MarshallOlkin, PatraDey

__all__ = [
    "CommonShock",
    "Crowder",
    "Freund",
    "Hougaard",
    "Joint",
    "JointFit",
    "Lee",
    "LuBhattacharyya",
    "Marginal",
    "MarshallOlkin",
    "ParallelLife",
    "PatraDey",
    "PowerFreund",
    "SeriesLife",
    "SpurrierWeier",
    "fit",
]
