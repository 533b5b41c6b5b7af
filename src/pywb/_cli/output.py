"""Results in the form that was asked for, on standard output or in a file."""

import argparse
import contextlib
import csv
import io
import json
import math
import os
import stat
import sys
from collections.abc import Callable, Iterable
from typing import Any

from pywb._cli import terminal
from pywb._extras import optional
from pywb._strict import plain
from pywb._text import printable

PICTURES = ("png", "svg", "pdf")
# A spreadsheet takes text that starts with one of these as a formula.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    form = group.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="give strict JSON instead of a report")
    form.add_argument("--csv", action="store_true", help="give a CSV table instead of a report")
    group.add_argument("--output", metavar="FILE", help="write that to a file, and not to standard output")
    group.add_argument("--plot", metavar="FILE", help="draw a picture: .png, .svg or .pdf")
    group.add_argument("--workers", metavar="N", type=int, help="the most threads to use")


def check(arguments: argparse.Namespace) -> None:
    """Refuse now what would otherwise fail after the work is done."""
    paths = [path for name in ("output", "plot", "save") if (path := getattr(arguments, name, None))]
    real = [os.path.realpath(path) for path in paths]
    for path, resolved in zip(paths, real, strict=True):
        if real.count(resolved) > 1 or _is_the_data(path, getattr(arguments, "file", None)):
            raise ValueError(
                f"{path} would be written over the data or another result. Give each its own file."
            )
        if not os.path.isdir(os.path.dirname(resolved)):
            raise FileNotFoundError(2, "its folder does not exist", path)
    if arguments.plot:
        if _picture(arguments.plot) not in PICTURES:
            raise ValueError(f"--plot is {arguments.plot}, but it must end in .png, .svg or .pdf.")
        optional("matplotlib", "--plot").use("agg")


def _is_the_data(path: str, data: str | None) -> bool:
    """By any name or link, or as the file that standard input comes from.

    A terminal or a pipe holds no data.
    """
    if data is None:
        return False
    try:
        source = os.fstat(sys.stdin.fileno()) if data == "-" else os.stat(data)
        return stat.S_ISREG(source.st_mode) and os.path.samestat(source, os.stat(path))
    except (OSError, ValueError, AttributeError):
        return False  # One of the two does not exist, so it cannot be lost.


def _picture(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower()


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


def _csv_cell(value: Any) -> Any:
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, str):
        return (
            "'" + value
            if value.startswith(FORMULA_STARTS) or value.lstrip().startswith(FORMULA_STARTS)
            else value
        )
    return "" if value is None or (isinstance(value, float) and math.isnan(value)) else value


def csv_text(columns: dict[str, Any]) -> str:
    text = io.StringIO()
    # With its own line end, the writer quotes both kinds of line break.
    for row in [list(columns), *zip(*columns.values(), strict=True)]:
        line = io.StringIO()
        csv.writer(line).writerow(map(_csv_cell, row))
        text.write(line.getvalue().removesuffix("\r\n") + "\n")
    return text.getvalue()


def has_notes_apart(arguments: argparse.Namespace) -> bool:
    """A report holds its own notes. With JSON or CSV, or a file, they go to standard error."""
    return bool(arguments.json or arguments.csv or arguments.output)


def deliver(
    arguments: argparse.Namespace,
    *,
    text: Callable[[], str],
    values: Callable[[], dict[str, Any]],
    columns: Callable[[], dict[str, Any]],
    figure: Callable[[], Any] | None,
    notes: Iterable[str | None] = (),
) -> None:
    """Write the result in the form and to the place that were asked for."""
    result = (
        json.dumps(plain(values()), indent=2, allow_nan=False) + "\n"
        if arguments.json
        else csv_text(columns())
        if arguments.csv
        else text() + "\n"
    )
    if arguments.plot and figure:
        picture = io.BytesIO()
        figure().savefig(picture, format=_picture(arguments.plot), dpi=120)
        write_file(arguments.plot, picture.getvalue())
    if arguments.output:
        write_file(arguments.output, result.encode(errors="backslashreplace"))
    for note in filter(None, notes) if has_notes_apart(arguments) else ():
        terminal.tell(f"note: {printable(note)}")
    if not arguments.output:
        terminal.show(result)
