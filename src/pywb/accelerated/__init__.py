"""Accelerated life tests: from lives at high stress to the life at any other."""

from pywb.accelerated._fatigue import FatigueFit
from pywb.accelerated._fit import fit
from pywb.accelerated._plans import Plans, plan
from pywb.accelerated._predictions import Predictions
from pywb.accelerated._result import AcceleratedFit, LifeAtStress
from pywb.accelerated._terms import TermTests

__all__ = ["AcceleratedFit", "FatigueFit", "LifeAtStress", "Plans", "Predictions", "TermTests", "fit", "plan"]
