"""Packages that only some features need."""

import importlib
from typing import Any

EXTRAS = {
    "matplotlib": "plot",
    "python_calamine": "excel",
    "arviz": "arviz",
    "pyarrow": "tables",
    "openpyxl": "tables",
}


def optional(module: str, purpose: str) -> Any:
    """Import a module, or say how to install it."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != package:
            raise
        wanted = f'"pywb-reliability[{EXTRAS[package]}]"' if package in EXTRAS else package
        raise ModuleNotFoundError(
            f"{purpose} needs {package}. Install it with: pip install {wanted}", name=package
        ) from None
