"""Life from measurements of wear, drift, crack length or loss of strength.

Examples
--------
>>> import pywb
>>> fit = pywb.degradation.fit(pywb.degradation.read("examples/pads.csv"), threshold=3)
>>> b10 = fit.quantile(0.1, side="lower")
>>> round(b10.value), round(b10.lower)
(51536, 44407)
"""

from pywb.degradation._file import read
from pywb.degradation._fit import destructive, fit
from pywb.degradation._paths import Paths
from pywb.degradation._remaining import RemainingLife
from pywb.degradation._result import DegradationFit

__all__ = ["DegradationFit", "Paths", "RemainingLife", "destructive", "fit", "read"]
