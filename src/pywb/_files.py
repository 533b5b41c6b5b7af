"""Writing a file without the risk of leaving half of one."""

import contextlib
import os
import stat


def write_file(path: str, content: bytes) -> None:
    """Write it whole or not at all."""
    target = os.path.realpath(path)
    scratch = os.path.join(os.path.dirname(target), f".pywb-{os.urandom(6).hex()}")
    try:
        old = os.stat(path).st_mode if os.path.exists(path) else None
        if old is not None and not stat.S_ISREG(old):  # A pipe or a device cannot be replaced.
            with open(path, "wb") as device:
                device.write(content)
            return
        with open(scratch, "xb") as file:
            if old is not None:
                os.chmod(scratch, stat.S_IMODE(old))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(scratch, target)
    except OSError as error:
        error.filename = path
        raise
    finally:
        with contextlib.suppress(OSError):
            os.remove(scratch)
