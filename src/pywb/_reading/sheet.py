"""The cells of one sheet of a workbook, with what python-calamine does not report."""

import inspect
import io
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from pywb._reading.columns import FAULTY

# The top row, left column, bottom row and right column, all counted from 1.
Range: TypeAlias = tuple[int, int, int, int]

# calamine fills the whole rectangle around a sheet's cells, at 32 bytes each. So one that is larger than
# this, and mostly empty, has its empty rows and columns taken out first.
ALWAYS_AFFORDABLE, MOST_CELLS_PER_FILLED = 2**21, 20


def is_affordable(rows: int, columns: int, filled: int) -> bool:
    return rows * columns <= ALWAYS_AFFORDABLE + MOST_CELLS_PER_FILLED * filled


@dataclass
class Sheet:
    rows: list[list[Any]]  # Those with something in them, all of one length.
    lines: list[int]  # The number of each row, counted from 1.
    places: list[int]  # And of each column.
    merges: list[Range] = field(default_factory=list)
    unsure_lines: list[int] = field(
        default_factory=list
    )  # With a formula that may never have been calculated.


def cells_of(book: Any, name: str, with_merges: bool = False) -> Any:
    """calamine's sheet. Its later versions must be told whether to find the merged cells."""
    if "load_merged_cells" in inspect.signature(book.get_sheet_by_name).parameters:
        return book.get_sheet_by_name(name, load_merged_cells=with_merges)
    return book.get_sheet_by_name(name)


def gathered(
    source: Any,
    faults: Iterable[tuple[int, int]],
    lines: Sequence[int] | None = None,
    places: Sequence[int] | None = None,
) -> Sheet:
    """From a sheet of calamine's, and the row and column of each cell that holds an error.

    If rows and columns were taken out before calamine read it, `lines` and `places` number the rest.
    """
    top, left = source.start or (0, 0)
    found = {}
    for k, cells in enumerate(source.to_python() if source.height else [], top):
        if cells.count("") < len(cells) and any(type(cell) is not str or cell.strip() for cell in cells):
            found[lines[k] if lines else k + 1] = cells
    columns = [places[k] if places else k + 1 for k in range(left, left + source.width)]
    if faults := list(faults):
        wider = sorted({*columns, *(place for _, place in faults)})
        if not is_affordable(
            len({*found, *(line for line, _ in faults)}), len(wider), len(faults) + len(found) * len(columns)
        ):
            raise ValueError("its errors are scattered over too many rows and columns")
        index = {place: k for k, place in enumerate(wider)}
        if wider != columns:
            by_place = ((line, dict(zip(columns, cells, strict=True))) for line, cells in found.items())
            found = {line: [cells.get(place, "") for place in wider] for line, cells in by_place}
        for line, place in faults:
            found.setdefault(line, [""] * len(wider))[index[place]] = FAULTY
        found, columns = dict(sorted(found.items())), wider
    return Sheet(list(found.values()), list(found), columns)


def repacked(archive: zipfile.ZipFile, member: str, content: bytes) -> bytes:
    """The workbook with one of its members replaced."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, content if name == member else archive.read(name))
    return packed.getvalue()
