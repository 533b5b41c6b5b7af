"""Nothing depends on a layer above its own. docs/architecture.md has the same two lists."""

import ast
import re
from pathlib import Path

SOURCE = Path(__file__).parents[1] / "src"
CORE = ["pywb", "include", "numerics", "data", "models", "fitting", "nonparametric", "inference", "api"]
# The single modules of the package, such as _errors, are below all of these.
PYTHON = [
    "_data", "_reading", "_distributions", "_fitting", "_inference", "_groups", "datasets", "discrete",
    "nonparametric", "multivariate", "study", "accelerated", "growth", "plot", "_saving", "_cli", "__main__",
]  # fmt: skip


def test_the_core():
    files = list((SOURCE / "cpp").rglob("*.[ch]pp"))
    upward = [
        (path.name, layer)
        for path in files
        for layer in re.findall(r'#include "(\w+)/', path.read_text("utf-8"))
        if CORE.index(layer) > CORE.index(path.relative_to(SOURCE / "cpp").parts[0])
    ]
    assert files and upward == []


def height(name):
    return PYTHON.index(name) if name in PYTHON else -1


def test_the_package():
    """A method such as `fit.plot()` is a shortcut to a higher layer, which it imports only when called."""
    files, upward = list((SOURCE / "pywb").rglob("*.py")), []
    for path in files:
        own = height(path.relative_to(SOURCE / "pywb").parts[0].removesuffix(".py"))
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("pywb"):
                used = node.module.split(".")[1:2] or [alias.name for alias in node.names]
                upward += [(path.name, name) for name in used if height(name) > own]
    assert files and upward == []


def test_every_folder_has_its_place():
    folders = {path.parent.name for path in (SOURCE / "pywb").glob("*/__init__.py")}
    assert folders and folders <= set(PYTHON)
