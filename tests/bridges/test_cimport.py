"""A user's Cython module compiles against the shipped `capi.pxd` and calls the core."""

import importlib.util
import os
import re
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from oracles.battery import FUNCTIONS_OF_TIME, every_case

import pywb

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="compiles with a Unix command line")


def compiled(source, folder):
    generated, library = folder / f"{source.stem}.cpp", folder / f"{source.stem}.so"
    packages = Path(pywb.__file__).parents[1]
    subprocess.run(
        [sys.executable, "-m", "cython", "--cplus", "-I", packages, source, "-o", generated], check=True
    )

    compiler = shlex.split(os.environ.get("CXX", "c++"))
    flags = ["-shared", "-fPIC", "-I", sysconfig.get_path("include")]
    if sys.platform == "darwin":
        flags += ["-undefined", "dynamic_lookup"]
    subprocess.run([*compiler, *flags, generated, "-o", library], check=True)

    spec = importlib.util.spec_from_file_location(source.stem, library)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture(scope="module")
def user_loop(tmp_path_factory):
    return compiled(Path(__file__).with_name("user_loop.pyx"), tmp_path_factory.mktemp("cimport"))


def test_the_example_in_the_manual(tmp_path):
    pages = (Path(__file__).parents[2] / "docs").glob("*.md")
    (block,) = re.findall(r"(?ms)^```cython\n(.*?)^```", "".join(page.read_text("utf-8") for page in pages))
    (source := tmp_path / "manual.pyx").write_text(block)
    assert compiled(source, tmp_path).survival(pywb.Exponential(2), 4) == pytest.approx(np.exp(-2))


@every_case
def test_the_c_functions_are_the_methods(user_loop, case):
    dist = case.dist
    for t, p in [(dist.median(), 0.3), (-np.inf, 0), (np.inf, 1), (np.nan, np.nan)]:
        want = [*(getattr(dist, name)(t) for name in FUNCTIONS_OF_TIME), dist.ppf(p), dist.isf(p)]
        assert_allclose(user_loop.evaluate(dist, t, p), want, rtol=1e-14)


@pytest.mark.parametrize("value", [None, 3.0, "weibull", pywb.Weibull], ids=repr)
def test_only_a_distribution_has_a_handle(user_loop, value):
    with pytest.raises(TypeError):
        user_loop.evaluate(value, 1.0, 0.5)
