"""``python -m pywb``: the same as the ``pywb`` command."""

import sys

from pywb._cli import start

if __name__ == "__main__":
    sys.exit(start())
