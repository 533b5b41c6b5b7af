"""Output that survives a narrow encoding, a closed pipe and a full disk."""

import contextlib
import errno
import os
import sys
from typing import TextIO

from pywb._clock import CLOCK
from pywb._text import is_terminal, printable


def show(text: str, in_utf8: bool = False) -> None:
    """Write a result to standard output, or raise `OSError`."""
    try:
        _write(sys.stdout, text, in_utf8)
    except OSError as error:
        # This is how Windows says that the reader has closed the pipe.
        if sys.platform == "win32" and error.errno == errno.EINVAL:
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE), "standard output") from None
        error.filename = "standard output"
        raise


def show_table(text: str) -> None:
    """Write CSV: exactly and in UTF-8 for a program, and with nothing that could steer a terminal."""
    if is_terminal(sys.stdout):
        show("\n".join(map(printable, text.split("\n"))))
    else:
        show(text, in_utf8=True)


def tell(message: str) -> None:
    """Write a line for the user to standard error. If that fails there is nowhere left to say so."""
    with contextlib.suppress(OSError):
        _write(sys.stderr, f"pywb: {message}\n")


@CLOCK.hidden()
def _write(stream: TextIO | None, text: str, in_utf8: bool = False) -> None:
    if stream is None:
        raise OSError(errno.EBADF, os.strerror(errno.EBADF))
    encoding = getattr(stream, "encoding", None) or "utf-8"
    try:
        if in_utf8 and hasattr(stream, "buffer"):
            stream.flush()
            stream.buffer.write(text.encode(errors="backslashreplace"))
        else:
            stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Left open, the stream is flushed again at exit, and Python prints that failure itself.
        with contextlib.suppress(OSError):
            stream.close()
        raise
