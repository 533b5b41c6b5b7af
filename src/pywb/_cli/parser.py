"""The arguments that do not belong to any one subcommand."""

import argparse
from importlib import import_module
from typing import NoReturn

import pywb

# Modules, each with `add_to(subcommands)`, which declares its arguments and the function that runs it.
SUBCOMMANDS = {
    "fit": "_fitting.command",
    "compare": "_comparison.command",
    "bayes": "bayes._command",
    "regress": "accelerated._regress_command",
    "accelerated": "accelerated._command",
    "degradation": "degradation._command",
    "allowables": "_allowables.command",
    "system": "_systems.command",
    "growth": "growth._command",
    "forecast": "_prediction.command",
    "warranty": "warranty._command",
    "risk": "_prediction.risk_command",
    "replace": "maintenance._command",
    "repairable": "repairable._command",
    "plan": "planning._command",
    "study": "study._command",
}


class Parser(argparse.ArgumentParser):
    """A parser that raises `ValueError` for bad usage, so that it is reported like any other error."""

    def error(self, message: str) -> NoReturn:
        """Raise the message, with the command that gives help."""
        raise ValueError(f'{message}. See "{self.prog} --help".')


def build_parser(first: str) -> Parser:
    """Return the parser of a command line with this first word. Only the subcommand named is loaded."""
    parser = Parser(
        prog="pywb",
        description="Weibull analysis of life data: maximum likelihood fits, confidence limits, forecasts "
        "and test plans.",
        epilog='"pywb COMMAND --help" describes a command. '
        "Exit status: 0 for a result, 1 for bad data or no estimate, 2 for bad usage.",
    )
    parser.add_argument("--version", action="version", version=f"pywb {pywb.__version__}")
    subcommands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in [first] if first in SUBCOMMANDS else SUBCOMMANDS:
        import_module(f"pywb.{SUBCOMMANDS[name]}").add_to(subcommands)
    return parser
