"""What only shows in a real process: exit statuses, signals and the state of the standard streams."""

import os
import re
import signal
import subprocess
import sys

import pytest

COMMAND = [sys.executable, "-m", "pywb"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


def run(*arguments, stdout=subprocess.PIPE, **environment):
    return subprocess.run(
        [*COMMAND, *arguments],
        stdout=stdout,
        stderr=subprocess.PIPE,
        env=os.environ | environment,
        check=False,
    )


def test_module_prints_the_report(aarset):
    done = run("fit", aarset)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"-202.506" in done.stdout


def test_ascii_terminal(save):
    done = run("fit", save("time,event,Prüfstand\n3,1,a\n5,1,b\n9,0,c\n"), PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert rb"Pr\xfcfstand" in done.stdout
    assert b"shape" in done.stdout


@posix_only
@pytest.mark.parametrize("options", [[], ["--help"]])
def test_closed_pipe_is_quiet(aarset, options):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        done = run("fit", aarset, *options, stdout=pipe, PYTHONUNBUFFERED="")
    assert (done.returncode, done.stderr) == (141, b"")


@posix_only
def test_output_that_cannot_be_written_is_an_error(aarset, save):
    with open(save(""), "rb") as read_only:
        done = run("fit", aarset, stdout=read_only)
    assert done.returncode == 1
    assert done.stderr.startswith(b"pywb: error: standard output: ")
    assert done.stderr.count(b"\n") == 1


@posix_only
def test_ctrl_c(tmp_path):
    fifo = tmp_path / "life.csv"
    os.mkfifo(fifo)
    # A test run in the background ignores SIGINT, and its children would inherit that.
    script = (
        "import signal, sys; from pywb._cli.program import main; "
        "signal.signal(signal.SIGINT, signal.default_int_handler); sys.exit(main())"
    )
    with subprocess.Popen([sys.executable, "-c", script, "fit", fifo], stderr=subprocess.PIPE) as process:
        # Opening a pipe waits for its reader, so by now the command is under way.
        with fifo.open("w"):
            process.send_signal(signal.SIGINT)
        _, message = process.communicate()
    assert (process.returncode, message) == (130, b"pywb: interrupted\n")


def test_standard_input():
    done = subprocess.run(
        [*COMMAND, "fit", "-", "--model", "exponential"],
        input=b"10\n20+\n30\n",
        capture_output=True,
        check=True,
    )
    assert re.search(rb"mean life \(MTTF\) +30\r?\n", done.stdout)


def test_a_fit_loads_nothing_that_it_does_not_need(aarset, run_python):
    loaded = run_python(
        f"import sys; from pywb._cli.program import main; main(['fit', {aarset!r}]); print(*sys.modules)"
    ).stdout.split()
    assert not {"scipy", "matplotlib", "pandas", "tqdm", "pywb._distributions.modified", "pywb.plot"} & set(
        loaded
    )
