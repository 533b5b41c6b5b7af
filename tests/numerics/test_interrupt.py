"""Ctrl-C stops a long call, and leaves the library usable."""

import signal
import subprocess
import sys

import pytest

# Python runs a handler once after a native call returns, however many signals came. So a second run at the
# same instruction proves, with no clock, that the core looked for signals while it worked.
CHILD = """
import signal
import numpy as np
import pywb

seen = []

def interrupt(number, frame):
    place = frame.f_code, frame.f_lasti
    if seen[-1:] == [place]:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        raise KeyboardInterrupt
    seen.append(place)

rng = np.random.default_rng(0)
{prepare}
signal.signal(signal.SIGINT, interrupt)
print("ready", flush=True)
try:
    {call}
except KeyboardInterrupt:
    print("stopped", pywb.fit([1.0, 2.0, 6.0], "exponential").status)
signal.signal(signal.SIGINT, signal.SIG_IGN)
"""

INTERVALS = "t = rng.weibull(2, 4_000_000); data = pywb.LifeData.from_intervals(t, 1.1 * t, entry=t / 9)"
MANY_MODES = "d = pywb.PolyWeibull(shape=np.linspace(0.5, 9, 1000), scale=np.full(1000, 50.0))"
CALLS = {
    "fit-one-thread": (INTERVALS, "pywb.fit(data, modes=8, workers=1)"),
    "fit-two-threads": (INTERVALS, "pywb.fit(data, modes=8, workers=2)"),
    "quantiles": (MANY_MODES + "; p = rng.random(1_000_000)", "d.ppf(p)"),
}
SECONDS_BETWEEN_SIGNALS = 0.02
MAX_SIGNALS = 6000


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(("prepare", "call"), CALLS.values(), ids=CALLS.keys())
def test_sigint_stops(prepare, call):
    command = [sys.executable, "-c", CHILD.format(prepare=prepare, call=call)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            for _ in range(MAX_SIGNALS):
                child.send_signal(signal.SIGINT)
                try:
                    child.wait(SECONDS_BETWEEN_SIGNALS)
                    break
                except subprocess.TimeoutExpired:
                    continue
        finally:
            child.kill()
        assert child.stdout.read() == "stopped converged\n"
