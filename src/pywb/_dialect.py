"""A message gives flags in the shell and keywords in Python. The core's messages follow the same switch."""

import contextlib
from collections.abc import Iterator

from pywb import _core


def in_dialect(in_python: str, in_shell: str) -> str:
    return in_shell if _core.speaks_to_shell() else in_python


@contextlib.contextmanager
def speaking_to_shell() -> Iterator[None]:
    _core.speak_to_shell(True)
    try:
        yield
    finally:
        _core.speak_to_shell(False)
