"""Run a subcommand, and turn whatever stops it into one message and an exit status."""

import sys
from collections.abc import Sequence
from contextlib import nullcontext

from pywb._cli import terminal
from pywb._cli.parser import build_parser
from pywb._clock import CLOCK
from pywb._dialect import speaking_to_shell
from pywb._errors import ConvergenceError, DataError, NoMaximumError
from pywb._text import is_terminal, printable

RESULT = 0
NO_RESULT = 1
BAD_USAGE = 2
# What a shell reports for a program ended by SIGINT and by SIGPIPE.
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the ``pywb`` command.

    Parameters
    ----------
    argv : sequence of str, optional
        The arguments after the program's name. By default, those of this process.

    Returns
    -------
    int
        The exit status: 0 for a result, 1 for bad data or no estimate, 2 for bad usage.

    Examples
    --------
    >>> main(["--version"])  # doctest: +ELLIPSIS
    pywb ...
    0
    """
    try:
        with speaking_to_shell():
            _run(argv)
    except KeyboardInterrupt:
        terminal.tell("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has all that it wants, as with `pywb fit life.csv | head -1`.
        return PIPE_CLOSED
    except (DataError, NoMaximumError, ConvergenceError) as error:
        return _fail(NO_RESULT, str(error))
    except OSError as error:
        return _fail(NO_RESULT, f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except ImportError as error:
        return _fail(NO_RESULT, str(error))
    except MemoryError:
        return _fail(NO_RESULT, 'out of memory. Merge equal rows with a "count" column.')
    except ValueError as error:
        return _fail(BAD_USAGE, str(error))
    except Exception as error:
        return _fail(NO_RESULT, f"a fault in pywb itself stopped the command: {error!r}")
    return RESULT


def _run(argv: Sequence[str] | None) -> None:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        arguments = build_parser(words[0] if words else "").parse_args(words)
    except SystemExit:
        # argparse has written the help or the version, but not flushed it.
        terminal.show("")
    else:
        if getattr(arguments, "seed", 0) < 0:
            raise ValueError(f"--seed is {arguments.seed}, but it must be a whole number, 0 or more.")
        arguments.words = words
        is_typed = vars(arguments).get("file") == "-" and is_terminal(sys.stdin)
        with nullcontext() if is_typed else CLOCK.running(f"pywb {words[0]}"):
            arguments.run(arguments)


def _fail(status: int, message: str) -> int:
    terminal.tell(f"error: {printable(message)}")
    return status
