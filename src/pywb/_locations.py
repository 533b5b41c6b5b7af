"""Where C++ programs find the installed core."""

from pathlib import Path


def get_include() -> str:
    """The folder that holds ``pywb/pywb.hpp``.

    Examples
    --------
    >>> import os, pywb
    >>> os.path.exists(os.path.join(pywb.get_include(), "pywb", "pywb.hpp"))
    True
    """
    return str(Path(__file__).parent / "include")


def get_cmake_dir() -> str:
    """The folder to give CMake as ``pywb_DIR``, so that ``find_package(pywb)`` defines ``pywb::pywb``.

    Examples
    --------
    >>> import os, pywb
    >>> "pywbConfig.cmake" in os.listdir(pywb.get_cmake_dir())
    True
    """
    return str(Path(__file__).parent / "cmake")
