"""Systems that are repaired and go on running, such as the engines of a fleet."""

from pywb.repairable._histories import Histories
from pywb.repairable._log_file import read
from pywb.repairable._mcf import MeanCumulative, MeanCumulativeGroups, mcf
from pywb.repairable._power_law import PowerLawFit, RepairFit, fit

__all__ = [
    "Histories",
    "MeanCumulative",
    "MeanCumulativeGroups",
    "PowerLawFit",
    "RepairFit",
    "fit",
    "mcf",
    "read",
]
