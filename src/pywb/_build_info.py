"""How this copy of pywb was built, and how it runs here."""

from typing import Any

from pywb import _core
from pywb._version import __version__


def build_info() -> dict[str, Any]:
    """Describe the build.

    Returns
    -------
    dict
        ``"simd"`` is the instruction set in use, and ``"simd_available"`` those that this processor has,
        lowest first. ``"workers"`` is the number of threads that large jobs use by default. Also
        ``"version"`` and ``"compiler"``.

    Examples
    --------
    >>> import pywb
    >>> pywb.build_info()["simd_available"][0]
    'baseline'
    """
    return {
        "version": __version__,
        "compiler": _core.compiler,
        "simd": _core.simd,
        "simd_available": list(_core.simd_available),
        "workers": _core.default_workers(),
    }
