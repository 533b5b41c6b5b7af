"""Pictures of fits, comparisons, distributions and data. Matplotlib is imported when one is drawn."""

from pywb.plot._accelerated import life_stress, stress_levels
from pywb.plot._contours import contours
from pywb.plot._growth import fixes, growth
from pywb.plot._moment_ratios import moment_ratios
from pywb.plot._overview import overview
from pywb.plot._probability import probability
from pywb.plot._rates import density, hazard
from pywb.plot._residuals import residuals
from pywb.plot._series import series_convergence
from pywb.plot._survival import survival
from pywb.plot._ttt import ttt

__all__ = [
    "contours",
    "density",
    "fixes",
    "growth",
    "hazard",
    "life_stress",
    "moment_ratios",
    "overview",
    "probability",
    "residuals",
    "series_convergence",
    "stress_levels",
    "survival",
    "ttt",
]
