"""The line that shows a long command to be at work."""

import io
import sys
import threading

import pytest

from pywb import _clock
from pywb._cli.terminal import tell


class Screen(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.isatty, self.is_written = lambda: is_terminal, threading.Event()

    def flush(self):
        self.is_written.set()


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(_clock, "PATIENCE", 0)
    monkeypatch.setattr(_clock, "INTERVAL", 0.001)


def test_it_is_wiped_before_a_message_and_at_the_end(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Screen(True))
    with _clock.CLOCK.running("pywb bayes"):
        assert screen.is_written.wait(30)
        tell("a note")
    before, after = screen.getvalue().split("pywb: a note\n")
    assert "pywb bayes: working" in before
    assert before.endswith(wiped := f"\r{' ' * _clock.WIDTH}\r")
    assert not after or after.endswith(wiped)


def test_a_log_gets_nothing(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Screen(False))
    with _clock.CLOCK.running("pywb bayes"):
        assert not screen.is_written.wait(0.05)
