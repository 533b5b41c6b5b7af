"""Results in the form that was asked for, on standard output or in a file."""

import argparse
import os
import stat
import sys
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from pywb._cli import terminal
from pywb._cli.options import request_of
from pywb._errors import FitWarning
from pywb._extras import optional
from pywb._files import write_file
from pywb._render.table import as_columns
from pywb._render.text import as_text
from pywb._strict import FORMAT
from pywb._summary.contents import Contents, Note
from pywb._summary.tabular import Tabular
from pywb._text import account_of, printable
from pywb._warnings import silenced

# Names under which a user would expect something other than text.
NOT_TEXT = {
    **dict.fromkeys(
        ("xlsx", "xlsm", "xls", "ods"), "For a table that a spreadsheet opens, give --table FILE.xlsx."
    ),
    **dict.fromkeys(
        ("html", "htm", "doc", "docx", "odt", "pdf"), "For a document with plots, give --report FILE.html."
    ),
    **dict.fromkeys(("png", "svg", "jpg", "jpeg"), "For a picture, give --plot."),
}
PICTURES = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    form = group.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the result as JSON instead of text")
    form.add_argument("--csv", action="store_true", help="print the result as a CSV table instead of text")
    group.add_argument(
        "--output", metavar="FILE", help="write the text, JSON or CSV to this file instead of printing it"
    )
    group.add_argument(
        "--table",
        metavar="FILE",
        help='write the figures and their limits as .csv, .parquet or .xlsx; "-" prints them as CSV',
    )
    group.add_argument("--plot", metavar="FILE", help="save a plot as .png, .svg or .pdf")
    group.add_argument("--report", metavar="FILE", help="write a report with plots, as one .html file")
    group.add_argument("--title", help="the title of the HTML report")
    group.add_argument(
        "--workers", metavar="N", type=int, help="the most threads to use (default: one for each CPU)"
    )


def check(arguments: argparse.Namespace) -> None:
    """Refuse now what would otherwise fail after the work is done."""
    paths = [
        path
        for name in ("output", "plot", "report", "save", "save_without_data")
        if (path := getattr(arguments, name, None))
    ]
    if vars(arguments).get("save_without_data") == "" and not arguments.save:
        raise ValueError("--save-without-data needs a FILE, or --save FILE beside it.")
    if arguments.table == "-" and (arguments.json or arguments.csv) and not arguments.output:
        raise ValueError("--table - prints a table, so --json or --csv needs --output FILE.")
    if arguments.table not in (None, "-"):
        _check_table(arguments.table)
        paths.append(arguments.table)
    real = [os.path.realpath(path) for path in paths]
    for path, resolved in zip(paths, real, strict=True):
        if sum(_is_one_file(resolved, other) for other in real) > 1 or any(
            _is_the_data(path, getattr(arguments, name, None)) for name in ("file", "claims")
        ):
            raise ValueError(
                f"{path} would be written over the data or another result. Give each its own file."
            )
    if arguments.plot:
        if _extension(arguments.plot) not in PICTURES:
            raise ValueError(f"--plot is {arguments.plot}, but it must end in .png, .svg or .pdf.")
        optional("matplotlib", "--plot")
    if arguments.report:
        if _extension(arguments.report) not in ("html", "htm", ""):
            raise ValueError(
                f"--report is {arguments.report}, but it must end in .html. For a PDF, print that from a "
                "browser."
            )
        optional("matplotlib", "--report")
    elif arguments.title is not None:
        raise ValueError("--title sets the title of an HTML report, so it needs --report FILE.")


def _check_table(path: str) -> None:
    from pywb._render.table import WRITERS

    if (form := _extension(path)) in WRITERS:
        optional(WRITERS[form], f"A table in .{form}")
    elif form != "csv":
        raise ValueError(f"--table is {path}, but it must end in .csv, .parquet or .xlsx.")


def _is_one_file(path: str, other: str) -> bool:
    """Of two resolved paths, which need not exist yet."""
    if path.casefold() != other.casefold():
        return os.path.isfile(path) and os.path.isfile(other) and os.path.samefile(path, other)
    return path == other or (os.path.isdir(folder := os.path.dirname(path)) and _ignores_case(folder))


def _ignores_case(folder: str) -> bool:
    """As the usual disks of Windows and macOS do. Only a trial can tell."""
    import tempfile

    with tempfile.NamedTemporaryFile(prefix="pywb", dir=folder) as trial:
        return os.path.exists(os.path.join(folder, os.path.basename(trial.name).swapcase()))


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


def _extension(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower()


def _picture(path: str, contents: Contents) -> bytes:
    from pywb._render.pictures import as_picture

    picture, lacks_letters = as_picture(contents.overview or contents.figures[0], _extension(path))
    if lacks_letters:
        terminal.tell("note: the picture's font lacks some letters of the labels. A --report shows them all.")
    return picture


def _page(arguments: argparse.Namespace, contents: Contents) -> bytes:
    import shlex

    from pywb._render.html import as_page

    return as_page(contents, arguments.title, [shlex.join(["pywb", *arguments.words])]).encode()


def _table(contents: Contents, form: str) -> bytes:
    from pywb._render.table import as_file

    return as_file(contents, form)


def _result(
    arguments: argparse.Namespace,
    contents: Callable[[], Contents],
    values: Callable[[], dict[str, Any]],
    columns: Callable[[], dict[str, Any]],
) -> str:
    if arguments.json:
        import json

        from pywb._render.json import as_values
        from pywb._strict import plain

        return (
            json.dumps({**plain(values()), "summary": as_values(contents())}, indent=2, allow_nan=False)
            + "\n"
        )
    if arguments.csv:
        from pywb._render.table import as_csv

        return as_csv(columns())
    return as_text(contents()) + "\n"


def deliver(
    arguments: argparse.Namespace,
    summarise: Callable[[], Contents],
    *,
    values: Callable[[], dict[str, Any]],
    columns: Callable[[], dict[str, Any]],
    notes: Callable[[], Iterable[Note]] | None = None,
    fit: Any = None,
    data: Any = None,
) -> None:
    """Write the summary in each form that was asked for. It is computed once, and only if it is needed.

    `values` and `columns` are what --json and --csv have always held, and `notes` are those of their numbers.
    `fit` is what --save saves. The `data` are by default the fit's, or else the summary's.
    """
    contents, shipped = cache(summarise), vars(arguments).get("save_without_data")
    with silenced(FitWarning):
        result = _result(arguments, contents, values, columns)
        files: dict[str | None, Callable[[], bytes]] = {
            vars(arguments).get("save"): lambda: (
                fit.to_json(data=False) if shipped == "" else fit.to_json()
            ).encode(),
            shipped: lambda: fit.to_json(data=False).encode(),
            None if arguments.table == "-" else arguments.table: lambda: _table(
                contents(), _extension(arguments.table)
            ),
            arguments.plot: lambda: _picture(arguments.plot, contents()),
            arguments.report: lambda: _page(arguments, contents()),
            arguments.output: lambda: result.encode(errors="backslashreplace"),
        }
        failures = _write_all({path: make for path, make in files.items() if path})
        if arguments.output not in failures:
            _point_out_a_misleading_name(arguments)
        # Text holds its own notes. With any other form, or a file, they go to standard error.
        if arguments.json or arguments.csv or arguments.output or arguments.table == "-":
            own = list(notes()) if notes and (arguments.json or arguments.csv) else []
            shared = (
                []
                if notes and arguments.csv and not contents.cache_info().currsize
                else contents().distinct_notes()
            )
            data = data or getattr(fit, "data", None) or contents().data
            account, cautions = account_of(data)
            for text in dict.fromkeys([*cautions, account, *(note.text for note in [*shared, *own])]):
                if text:
                    terminal.tell(f"{'caution' if text in cautions else 'note'}: {printable(text)}")
        if arguments.table == "-":
            terminal.show_table(_table(contents(), "csv").decode())
        elif not arguments.output or arguments.output in failures:
            (terminal.show_table if arguments.csv else terminal.show)(result)
    if failures:
        *others, last = failures.values()
        for error in others:
            terminal.tell(f"error: {printable(str(error))}")
        raise last


def _write_all(files: dict[str, Callable[[], bytes]]) -> dict[str, Exception]:
    """Return the error for each file that could not be written.

    One such must not lose the rest of the work.
    """
    failures: dict[str, Exception] = {}
    for path, make in files.items():
        try:
            write_file(path, make())
        except (OSError, ValueError, TypeError) as error:
            failures[path] = error
    return failures


def _point_out_a_misleading_name(arguments: argparse.Namespace) -> None:
    if arguments.output and (advice := NOT_TEXT.get(_extension(arguments.output))):
        form = "JSON" if arguments.json else "CSV" if arguments.csv else "plain"
        terminal.tell(f"note: {printable(arguments.output)} holds {form} text, whatever its name. {advice}")


def deliver_summary(arguments: argparse.Namespace, summarise: Callable[[], Contents], result: Any) -> None:
    """Write a result whose --json and --csv hold nothing but its summary."""
    contents = cache(summarise)
    deliver(
        arguments,
        contents,
        values=lambda: {"format": FORMAT},
        columns=lambda: as_columns(contents()),
        fit=result,
    )


def deliver_table(arguments: argparse.Namespace, result: Tabular) -> None:
    deliver(
        arguments,
        lambda: result._answer(request_of(arguments)),
        values=result.to_dict,
        columns=result._columns,
    )
