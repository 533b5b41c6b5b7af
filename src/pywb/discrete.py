"""Weibull distributions for lives that are counted in cycles or demands."""

from pywb._distributions.discrete import Discrete, WeibullI, WeibullII, WeibullIII

__all__ = ["Discrete", "WeibullI", "WeibullII", "WeibullIII"]
