"""The ``pywb`` command. Each subcommand is one module, listed in `parser.SUBCOMMANDS`."""

from pywb._cli.program import main

__all__ = ["main"]
