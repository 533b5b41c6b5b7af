"""The choice of instruction set, and the numerical tests under each one that the machine has."""

from pathlib import Path

import pytest

import pywb

INFO = pywb.build_info()
AVAILABLE = list(INFO["simd_available"])
PRINT_CHOICE = "import pywb; print(pywb.build_info()['simd'])"


def test_the_sets_are_listed_lowest_first():
    assert AVAILABLE in (
        ["baseline"],
        ["baseline", "avx2"],
        ["baseline", "avx2", "avx512"],
        ["baseline", "neon"],
    )
    assert INFO["simd"] in AVAILABLE


def test_the_best_set_is_the_default(run_python):
    assert run_python(PRINT_CHOICE, PYWB_SIMD=None).stdout.strip() == AVAILABLE[-1]


@pytest.mark.parametrize("level", ["baseline", "avx2", "avx512"])
def test_a_request_is_met_or_lowered_to_the_best(run_python, level):
    want = level if level in AVAILABLE else AVAILABLE[-1]
    assert run_python(PRINT_CHOICE, PYWB_SIMD=level).stdout.strip() == want


def test_an_unknown_set_is_an_error_at_import(run_python):
    done = run_python("import pywb", check=False, PYWB_SIMD="sse9")
    assert done.returncode == 1
    assert "PYWB_SIMD" in done.stderr
    assert "sse9" in done.stderr


@pytest.mark.parametrize("level", [level for level in AVAILABLE if level != INFO["simd"]])
def test_the_numerical_tests_pass_under(level, run_python, pytestconfig):
    # Only the folders that this run was given, since the others may need packages that are not installed.
    given = [pytestconfig.invocation_params.dir / place for place in pytestconfig.args]
    folders = {str(place.resolve()) for place in [*given, Path(__file__).parent] if place.is_dir()}
    arguments = ["-q", "-m", "simd", "-p", "no:cacheprovider", *sorted(folders)]
    code = f"import sys, pytest; sys.exit(pytest.main({arguments!r}))"
    assert " passed" in run_python(code, PYWB_SIMD=level, PYTEST_ADDOPTS=None).stdout
