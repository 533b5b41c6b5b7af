"""Pictures of fits, comparisons, distributions and data. Matplotlib is imported when one is drawn."""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from pywb.accelerated._plots import life_stress, stress_levels
    from pywb.accelerated._residual_plots import residuals
    from pywb.growth._plots import fixes, growth
    from pywb.plot._contours import contours
    from pywb.plot._moment_ratios import moment_ratios
    from pywb.plot._overview import overview
    from pywb.plot._probability import probability
    from pywb.plot._rates import density, hazard
    from pywb.plot._series import series_convergence
    from pywb.plot._survival import survival
    from pywb.plot._ttt import ttt

# Each is imported on first use, since the plots of an analysis build on the other modules here.
_HOMES = {
    "life_stress": "pywb.accelerated._plots",
    "stress_levels": "pywb.accelerated._plots",
    "contours": "pywb.plot._contours",
    "fixes": "pywb.growth._plots",
    "growth": "pywb.growth._plots",
    "moment_ratios": "pywb.plot._moment_ratios",
    "overview": "pywb.plot._overview",
    "probability": "pywb.plot._probability",
    "density": "pywb.plot._rates",
    "hazard": "pywb.plot._rates",
    "residuals": "pywb.accelerated._residual_plots",
    "series_convergence": "pywb.plot._series",
    "survival": "pywb.plot._survival",
    "ttt": "pywb.plot._ttt",
}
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


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'pywb.plot' has no attribute {name!r}")
    return globals().setdefault(name, getattr(_importlib.import_module(_HOMES[name]), name))


def __dir__() -> list[str]:
    return list(__all__)
