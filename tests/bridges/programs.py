"""Builds and runs programs against the installed package."""

import os
import subprocess
import sys
from pathlib import Path

import pywb

ROOT = Path(__file__).parents[2]
PACKAGE = Path(pywb.get_include()).parent
# What a compiler needs when CMake is not used.
FLAGS = [f"-I{pywb.get_include()}", f"-L{PACKAGE}", "-lpywb", f"-Wl,-rpath,{PACKAGE}"]


def run(*command):
    # CMake and Ninja are installed beside the interpreter.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, "PATH": path})
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def build(source, folder):
    run("cmake", "-S", source, "-B", folder, "-G", "Ninja", f"-Dpywb_DIR={pywb.get_cmake_dir()}")
    run("cmake", "--build", folder)
