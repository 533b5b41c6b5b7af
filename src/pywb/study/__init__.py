"""Simulation studies: whether one Weibull is enough, and how good an estimator is.

A result depends only on its seed: not on the threads, the executor, or what else is in the grid.
"""

from pywb.study._adequacy import Adequacy, adequacy
from pywb.study._estimator import EstimatorStudy, estimator

__all__ = ["Adequacy", "EstimatorStudy", "adequacy", "estimator"]
