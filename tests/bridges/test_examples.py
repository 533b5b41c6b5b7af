"""The Cython package and the Numba script in examples/ run against the installed package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pywb

EXAMPLES = Path(__file__).parents[2] / "examples"
SETTING = """
import numpy as np, pywb
life, ages = pywb.Weibull(2, 1000), np.linspace(0, 900, 500)
batches = life.rvs((40, 30), rng=1)
batches[3], batches[5, 0] = 7.0, np.nan
"""


def check(failures, lives):
    given = {}
    exec(SETTING, given)
    assert failures == pytest.approx(np.sum(-np.expm1(-(200 * given["ages"] + 100**2) / 1000**2)), rel=1e-12)
    want = [
        np.nan if i in (3, 5) else pywb.fit(t, "weibull").dist.ppf(0.1)
        for i, t in enumerate(given["batches"])
    ]
    assert_allclose(lives, want, rtol=1e-13)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a compiler")
def test_the_cython_package(tmp_path, run_python):
    source = shutil.copytree(EXAMPLES / "cython", tmp_path / "source")
    install = [
        "install",
        "--no-build-isolation",
        "--no-deps",
        "--no-index",
        "--target",
        tmp_path / "site",
        source,
    ]
    subprocess.run(
        [sys.executable, "-m", "pip", "--quiet", *install], check=True, env={**os.environ, "CFLAGS": "-O0"}
    )
    code = (
        SETTING + "import fleet; print(fleet.expected_failures(life, ages, 100), *fleet.b10_lives(batches))"
    )
    failures, *lives = map(float, run_python(code, PYTHONPATH=str(tmp_path / "site")).stdout.split())
    check(failures, lives)


def test_the_numba_script(run_python):
    pytest.importorskip("numba")
    code = f"""{SETTING}
import runpy
from pywb import capi
script = runpy.run_path({str(EXAMPLES / "numba_fleet.py")!r}, run_name="__main__")
fitter = capi.Fitter("weibull")
failures = script["expected_failures"](capi.address(life), ages, 100.0)
print(failures, *script["b10_lives"](capi.address(fitter), batches))
"""
    first, _, last = run_python(code).stdout.splitlines()
    assert "failures expected" in first
    failures, *lives = map(float, last.split())
    check(failures, lives)
