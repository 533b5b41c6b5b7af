"""Drives CMake, which holds the one description of the build."""

import os
import sys
from pathlib import Path

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext


class BuildWithCMake(build_ext):
    def run(self) -> None:
        source = Path(__file__).resolve().parent
        # An editable install keeps its build folder, so that `make dev` compiles only what has changed.
        build = source / "build" / "editable" if self.inplace else Path(self.build_temp).resolve()
        prefix = source / "src" if self.inplace else Path(self.build_lib).resolve()
        settings = {
            "CMAKE_BUILD_TYPE": "Release",
            "Python_EXECUTABLE": sys.executable,
            "pybind11_DIR": pybind11.get_cmake_dir(),
            "PYWB_INCREMENTAL": "ON" if self.inplace else "OFF",
            "PYWB_WERROR": os.environ.get("PYWB_WERROR", "OFF"),
        }
        # pip's build environment is new each time, so the tools' paths in an older cache are gone.
        (build / "CMakeCache.txt").unlink(missing_ok=True)
        defines = [f"-D{name}={value}" for name, value in settings.items()]
        self.spawn(["cmake", "-S", str(source), "-B", str(build), "-G", "Ninja", *defines])
        self.spawn(["cmake", "--build", str(build)])
        self.spawn(["cmake", "--install", str(build), "--strip", "--prefix", str(prefix)])


setup(
    ext_modules=[Extension("pywb._core", sources=[]), Extension("pywb.capi", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
)
