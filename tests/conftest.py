"""Fixtures shared by the whole suite."""

import os
import subprocess
import sys
import textwrap
import warnings

import pytest

import pywb

# Only there to turn a hang into a failure: every child finishes in a few seconds.
HANG_SECONDS = 300


@pytest.fixture
def run_python():
    """Run code in a fresh interpreter. Keywords set environment variables, and None removes one."""

    def run(code, *, check=True, **variables):
        environment = {
            name: value for name, value in {**os.environ, **variables}.items() if value is not None
        }
        done = subprocess.run(
            [sys.executable, "-c", textwrap.dedent(code)],
            env=environment,
            capture_output=True,
            text=True,
            timeout=HANG_SECONDS,
        )
        if check:
            assert done.returncode == 0, done.stdout + done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def fit_quietly():
    """`pywb.fit` for tests that accept any status. It checks that the status and the warning agree."""

    def fit(*args, **keywords):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", pywb.FitWarning)
            result = pywb.fit(*args, **keywords)
        if result.status != "converged":
            assert result.notes
            assert any(issubclass(warning.category, pywb.FitWarning) for warning in caught)
        return result

    return fit
