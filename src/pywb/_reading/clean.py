"""A large file of plain numbers, parsed by NumPy. At any doubt the careful reader takes over."""

import itertools
import os
import warnings
from collections.abc import Sequence
from typing import Any, overload

import numpy as np

from pywb._reading.assembly import Reading, assemble
from pywb._reading.delimited import read_text
from pywb._reading.table import Column, Table

# The start of the file is read the careful way, to learn its form. A smaller file is read that way whole.
SAMPLE = 2**14
PLAIN = frozenset("0123456789.eE+-")


class _Lines(Sequence[int]):
    """The line of each row, found only when an error needs it."""

    def __init__(self, path: str, skipped: int, rows: int) -> None:
        self.path, self.skipped, self.rows = path, skipped, rows

    def __len__(self) -> int:
        return self.rows

    @overload
    def __getitem__(self, row: int) -> int: ...
    @overload
    def __getitem__(self, row: slice) -> Sequence[int]: ...
    def __getitem__(self, row: Any) -> Any:
        with open(self.path, encoding="utf-8-sig") as file:
            lines = (line for line, text in enumerate(file, 1) if line > self.skipped and text.strip())
            return next(itertools.islice(lines, row, None))


def read_clean(path: str, options: dict[str, Any]) -> Reading | None:
    # NumPy would unpack a file whose name says that it is compressed.
    if (
        not os.path.isfile(path)
        or os.path.getsize(path) <= SAMPLE
        or "encoding" in options
        or options.get("decimal") == ","
        or path.endswith((".gz", ".bz2", ".xz", ".lzma"))
    ):
        return None
    with open(path, "rb") as file:
        start = file.read(SAMPLE).rpartition(b"\n")[0]
    try:
        head = read_text(path, start, options)
        # Leading zeros are labels, which must not become numbers.
        plain = all(
            cell
            and PLAIN.issuperset(cell)
            and not (cell[0] == "0" and cell[1:2].isdigit())
            and not (cell.isdigit() and len(cell) > 15)
            for column in head.columns
            for cell in column.cells
        )
        if not plain or head.separator not in (",", "\t", ";", "\0", " "):
            return None
        assemble(head, options)
        skipped, separator = head.lines[0] - 1, {"\0": ",", " ": None}.get(head.separator, head.separator)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values = np.loadtxt(
                os.path.abspath(path),
                delimiter=separator,
                skiprows=skipped,
                comments=None,
                ndmin=2,
                encoding="utf-8-sig",
            )
        with np.errstate(all="ignore"):
            if values.shape[1] != len(head.columns) or not np.isfinite(values.sum()):
                return None
        columns = [Column(column.name, column.place, values[:, k]) for k, column in enumerate(head.columns)]
        return assemble(
            Table(
                path,
                columns,
                _Lines(path, skipped, len(values)),
                head.header_line,
                named=head.named,
                notes=head.notes,
            ),
            options,
        )
    except ValueError:
        return None
