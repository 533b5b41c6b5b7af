"""Fast, trustworthy fits of the poly-Weibull and its relatives.

>>> import pywb
>>> fit = pywb.fit(pywb.datasets.load("aarset"))
>>> len(fit.params["shape"]), round(fit.dist.mean(), 1)
(3, 45.8)
"""

import importlib as _importlib

# The core is loaded at once, so that a broken install or a bad PYWB_SIMD shows at import.
from pywb import _core, _exports  # noqa: F401
from pywb._version import __version__ as __version__

__all__ = sorted([*_exports.EXPORTS, *_exports.MODULES, "__version__"])


def __getattr__(name: str) -> object:
    if name in _exports.MODULES:
        return _importlib.import_module(f"pywb.{name}")
    if name not in _exports.EXPORTS:
        raise AttributeError(f"module 'pywb' has no attribute {name!r}")
    return globals().setdefault(name, getattr(_importlib.import_module(_exports.EXPORTS[name]), name))


def __dir__() -> list[str]:
    return list(__all__)
