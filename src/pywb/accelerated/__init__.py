"""Accelerated life tests: from lives at high stress to the life at any other."""

from pywb.accelerated._fit import fit
from pywb.accelerated._plans import Plans, plan
from pywb.accelerated._result import AcceleratedFit, LifeAtStress

__all__ = ["AcceleratedFit", "LifeAtStress", "Plans", "fit", "plan"]
