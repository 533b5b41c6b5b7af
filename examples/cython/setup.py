"""Nothing is linked to pywb: `cimport` finds its functions when the module is imported."""

import sys

from Cython.Build import cythonize
from setuptools import Extension, setup

# Apple's compiler has no OpenMP, and then the loops run on one thread.
OPENMP = {"linux": ["-fopenmp"], "win32": ["/openmp"]}.get(sys.platform, [])

extension = Extension(
    "fleet",
    ["fleet.pyx"],
    extra_compile_args=OPENMP,
    extra_link_args=OPENMP if sys.platform == "linux" else [],
)
setup(ext_modules=cythonize([extension], build_dir="build"))
