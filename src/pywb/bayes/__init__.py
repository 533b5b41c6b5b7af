"""Bayesian fits, for when there are few failures and something is known beforehand."""

from pywb.bayes._fit import fit
from pywb.bayes._life import PosteriorAtStress
from pywb.bayes._posterior import Posterior
from pywb.bayes._priors import between

__all__ = ["Posterior", "PosteriorAtStress", "between", "fit"]
