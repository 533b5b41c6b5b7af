"""Output that survives a narrow encoding, a closed pipe and a full disk."""

import contextlib
import errno
import os
import sys
from typing import TextIO


def show(text: str) -> None:
    """Write a result to standard output, or raise `OSError`."""
    try:
        _write(sys.stdout, text)
    except OSError as error:
        # This is how Windows says that the reader has closed the pipe.
        if sys.platform == "win32" and error.errno == errno.EINVAL:
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE), "standard output") from None
        error.filename = "standard output"
        raise


def tell(message: str) -> None:
    """Write a line for the user to standard error. If that fails there is nowhere left to say so."""
    with contextlib.suppress(OSError):
        _write(sys.stderr, f"pywb: {message}\n")


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        raise OSError(errno.EBADF, os.strerror(errno.EBADF))
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Left open, the stream is flushed again at exit, and Python prints that failure itself.
        with contextlib.suppress(OSError):
            stream.close()
        raise
