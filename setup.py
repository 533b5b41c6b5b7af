"""Drives CMake, which holds the one description of the build."""

import os
import re
import shlex
import sys
from pathlib import Path

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    @property
    def folder(self) -> Path:
        # An editable install keeps its build folder, so that `make dev` compiles only what has changed.
        # Builds for several Pythons can name one folder, and then the core is compiled once.
        usual = SOURCE / "build" / "editable" if self.inplace else self.build_temp
        return Path(os.environ.get("PYWB_BUILD_DIR", usual)).resolve()

    def run(self) -> None:
        build = str(self.folder)
        prefix = SOURCE / "src" if self.inplace else Path(self.build_lib).resolve()
        settings = {
            "CMAKE_BUILD_TYPE": "Release",
            "Python_EXECUTABLE": sys.executable,
            "pybind11_DIR": pybind11.get_cmake_dir(),
            "PYWB_INCREMENTAL": "ON" if self.inplace else "OFF",
            "PYWB_WERROR": os.environ.get("PYWB_WERROR", "OFF"),
        }
        # pip's build environment is new each time, so the tools' paths in an older cache are gone.
        (self.folder / "CMakeCache.txt").unlink(missing_ok=True)
        defines = [f"-D{name}={value}" for name, value in settings.items()]
        defines += shlex.split(os.environ.get("CMAKE_ARGS", ""), posix=os.name == "posix")
        # Ninja finds MSVC only in a developer's prompt, while CMake's default on Windows finds it anywhere.
        generator = [] if sys.platform == "win32" or "CMAKE_GENERATOR" in os.environ else ["-G", "Ninja"]
        self.spawn(["cmake", "-S", str(SOURCE), "-B", build, *generator, *defines])
        self.spawn(["cmake", "--build", build, "--config", "Release"])
        self.spawn(["cmake", "--install", build, "--config", "Release", "--strip", "--prefix", str(prefix)])

    def get_output_mapping(self) -> dict[str, str]:
        """A strict editable install links only these files, so they must include the core and its headers."""
        manifest = self.folder / "install_manifest.txt"
        if not (self.inplace and manifest.exists()):
            return super().get_output_mapping()
        installed = map(Path, manifest.read_text().splitlines())
        return {str(Path(self.build_lib, file.relative_to(SOURCE / "src"))): str(file) for file in installed}


def description() -> str:
    """The README without its pictures and its links to other files, which a package index cannot follow."""
    text = re.sub(r"!\[[^\]]*\]\([^)]*\)\n*", "", (SOURCE / "README.md").read_text(encoding="utf-8"))
    return re.sub(r"\[([^\]]*)\]\((?!https?:)[^)]*\)", r"\1", text)


setup(
    ext_modules=[Extension("pywb._core", sources=[]), Extension("pywb.capi", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    long_description=description(),
    long_description_content_type="text/markdown",
)
