"""The ``pywb`` command."""

import gc
import os


def start() -> int:
    """Run as the whole of a process. Most of a small job's time is its imports, so those are made cheap."""
    # pywb does no linear algebra in NumPy, whose BLAS would otherwise start a thread for each CPU.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The process is short and makes few cycles, so collecting them, as it goes or at its end, is wasted.
    gc.disable()
    try:
        from pywb._cli.program import main

        return main()
    except KeyboardInterrupt:
        return 130
    finally:
        gc.freeze()
