"""Life data from a file of any kind."""

import errno
import os
import sys
from collections.abc import Callable
from typing import IO, Any, TypeAlias, Unpack

from pywb._data import LifeData
from pywb._origins import noted
from pywb._reading.assembly import Reading, draft
from pywb._reading.delimited import TextFile
from pywb._reading.options import FileOptions, checked
from pywb._reading.place import error_at
from pywb._reading.questions import Options
from pywb._reading.table import Table

Source: TypeAlias = "str | os.PathLike[str] | IO[bytes] | IO[str]"

LARGEST_FILE = 4 * 2**30
# The first bytes of a zip archive, as xlsx and ods are, and of an xls file.
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
GZIP, PARQUET, ARROW = b"\x1f\x8b", b"PAR1", (b"ARROW1\0", b"\xff\xff\xff\xff")


@noted("pywb.read")
def read(path: Source, **options: Unpack[FileOptions]) -> LifeData:
    """Read life data from text, a workbook, Parquet or Arrow, in gzip or not. Its `source` says how.

    The columns are found by their names and their cells. Whatever is ambiguous is refused, with the option
    that settles it, and a doubt gets a caution in `source`.

    Parameters
    ----------
    path : str, path or open file
        ``"-"`` is standard input.
    time, event, censored, count, lower, upper, entry, cutoff, mode, start, end, failures, suspensions
        The column for that purpose: its name, or its place counted from 1.
    inspected
        The column of units looked at, beside a count of the failures found among them.
    skip : int
        The number of lines above the table, if they are not recognised as a title.
    ignore : column or list of columns
        Columns to keep as covariates, whatever their names.
    failed
        The value in the event column that means a failure.
    decimal : {".", ","}
    dates : {"day-first", "month-first"}
    layout : {"nevada"}
        For a Nevada chart whose labels are not months or dates. `count` names its column of shipments.
    as_of : date or str
        The date of the data. Units with no end date have run until then, and later dates had not yet come.
    where : str or list of str
        Conditions that a row must meet, such as ``"kv>=34"`` or ``"site=North"``.
    run_out : float
        The age at which the test was stopped. A unit that reached it is still running.
    codes : {"surv"}
        The events are those of R's ``Surv``: 0 is running, 1 exact, 2 left-censored and 3 an interval.
    cumulative : bool
        Whether the counts, or the returns in a Nevada chart, are running totals.
    gaps : bool
        Whether the times are those between one system's failures. They are then added up.
    warranty : float
        The age at which the warranty ends, and with it the observation of a unit.
    in_service : column
        That which says if a suspension is still installed, if no removal date or word such as "removed" does.
    sheet : str or int
    separator : str
        One character, ``"tab"``, ``"space"`` or ``"none"``.
    encoding : str

    Raises
    ------
    DataError
        With the line and the column.

    Examples
    --------
    >>> import io, pywb
    >>> pywb.read(io.StringIO("Hours;Censored\\n12,5;no\\n30;yes\\n"))
    <LifeData: 2 units, 1 failures, 2 rows>
    """
    return read_file(path, checked(options, FileOptions)).data


def _check_size(name: str, size: int) -> None:
    if size > LARGEST_FILE:
        raise error_at(
            name,
            f'it is over the limit of {LARGEST_FILE // 2**30} GiB. Merge equal rows with a "count" column.',
        )


def _content(name: str, file: Any, options: dict[str, Any]) -> bytes:
    pieces, size = [], 0
    while piece := file.read(2**24):
        if isinstance(piece, str):
            piece, options["encoding"] = piece.encode(errors="replace"), "utf-8"
        pieces.append(piece)
        _check_size(name, size := size + len(piece))
    return b"".join(pieces)


def read_file(source: Source, options: Options) -> Reading:
    # The file's bytes are freed before the data are made, so the two are never in memory together.
    return draft(tables_of(source, options), options).reading()


def tables_of(source: Source, options: Options) -> Callable[[Options], Table]:
    """A function that gives the file's table under any options."""
    name, content = _load(source, options)
    if content.startswith(GZIP):
        content = _unpacked(name, content)
    if content.startswith(WORKBOOKS):
        from pywb._reading.workbook import Workbook

        return _remembered(Workbook(name, content, LARGEST_FILE).table)
    if "sheet" in options:
        raise error_at(name, "a sheet is given, but this is not a workbook.")
    if content.startswith(ARROW) or (content.startswith(PARQUET) and b"\0" in content):
        from pywb._reading.arrow_file import arrow_table

        return _remembered(lambda given: arrow_table(name, content, given.get("skip", 0)))
    return _remembered(TextFile(name, content, options.get("encoding")).table)


def _unpacked(name: str, content: bytes) -> bytes:
    import gzip
    import io
    import zlib

    try:
        return _content(name, gzip.GzipFile(fileobj=io.BytesIO(content)), {})
    except (OSError, EOFError, zlib.error) as error:
        raise error_at(name, f"this gzip file is damaged or cut short ({error}). Copy it again.") from None


def _remembered(make: Callable[[Options], Table]) -> Callable[[Options], Table]:
    """Trying another choice of columns needs no new table."""
    tables: dict[tuple[Any, ...], Table] = {}

    def table_for(options: Options) -> Table:
        key = tuple(options.get(name) for name in ("sheet", "separator", "skip"))
        if key not in tables:
            tables[key] = make(options)
        return tables[key]

    return table_for


def _load(source: Source, options: Options) -> tuple[str, bytes]:
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read"):
            raise TypeError(
                f"path has the type {type(source).__name__}, but it must be a path or an open file. "
                "For a data frame, use pywb.LifeData.from_frame."
            )
        name = str(getattr(source, "name", "the file"))
        return name, _content(name, source, options)
    if source == "-":
        name = "standard input"
        if sys.stdin is None or sys.stdin.closed:
            raise OSError(errno.EBADF, "it is closed. Pipe the data in, or name a file.", name)
        return name, _content(name, getattr(sys.stdin, "buffer", sys.stdin), options)
    name = os.fspath(source)
    _check_size(name, os.path.getsize(name))
    with open(name, "rb") as file:
        # A pipe or a device has no size, and is read in pieces up to the limit.
        return name, file.read() if os.path.isfile(name) else _content(name, file, options)
