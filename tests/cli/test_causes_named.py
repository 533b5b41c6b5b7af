"""Messages that must name the right cause, and the ways of other systems."""

import errno
import io
import sys

import pytest

import pywb
from pywb._cli import output


def test_a_negative_seed(run, aarset):
    assert "--seed is -1" in run("fit", aarset, "--gof", "--seed", "-1").err
    with pytest.raises(ValueError, match="rng is -1"):
        pywb.Weibull(2, 1).rvs(3, rng=-1)


def test_too_many_replicates():
    with pytest.raises(ValueError, match="replicates is 1,000,000,000,000, which is too many"):
        pywb.fit([3, 5, 9], "weibull").gof(replicates=10**12)


def test_a_closed_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    assert "standard input: it is closed" in run("fit", "-").err


def test_a_very_long_number(run, save):
    assert "has 5,002 characters" in run("fit", save(f"time\n2\n3\n1.{'0' * 5000}\n")).err


def test_a_closed_pipe_on_windows_ends_quietly(run, aarset, monkeypatch):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    run("fit", aarset)  # So that all is imported before the system seems to change.
    with monkeypatch.context() as changed:
        changed.setattr(sys, "platform", "win32")
        changed.setattr(sys, "stdout", Closed())
        done = run("fit", aarset)
    assert (done.status, done.err) == (141, "")


@pytest.mark.parametrize("ignores_case", [False, True])
def test_names_that_differ_only_in_case(run, save, monkeypatch, ignores_case):
    if ignores_case:
        monkeypatch.setattr(output, "_ignores_case", lambda folder: True)
    done = run("fit", save("time\n2\n3\n7\n"), "--output", "fit.json", "--save", "FIT.json")
    assert ("would be written over" in done.err) == output._ignores_case(".")
