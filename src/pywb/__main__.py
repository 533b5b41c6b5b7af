"""``python -m pywb``: the same as the ``pywb`` command."""

import sys

from pywb._cli import main

if __name__ == "__main__":
    sys.exit(main())
