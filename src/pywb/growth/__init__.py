"""Reliability growth: the life after fixes, and the trend of a system's failures during development."""

from pywb.growth._alternatives import Alternatives, compare_fixes
from pywb.growth._effectiveness import arrhenius_gain, corcoran, discount, system_effectiveness
from pywb.growth._planning import PlanningCurve, planning_curve
from pywb.growth._projection import project
from pywb.growth._requirement import Verdict, assess, required_effectiveness
from pywb.growth._trend import CrowAMSAA, Duane, crow_amsaa, duane

__all__ = [
    "Alternatives",
    "CrowAMSAA",
    "Duane",
    "PlanningCurve",
    "Verdict",
    "arrhenius_gain",
    "assess",
    "compare_fixes",
    "corcoran",
    "crow_amsaa",
    "discount",
    "duane",
    "planning_curve",
    "project",
    "required_effectiveness",
    "system_effectiveness",
]
