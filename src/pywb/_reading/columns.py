"""A column of cells, whatever holds them.

Python sees each distinct spelling once, and never loops over rows.
"""

import collections
import functools
import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._columns import Floats
from pywb._reading.names import Heading, heading

Rows: TypeAlias = NDArray[np.intp]

# A column with more distinct cells than this is not one of codes.
FEW = 64
# The kind of a column is judged from its first rows and as many again spread over the rest.
SAMPLE = 100
# What stands in a workbook's cell that holds an error, or a formula with no stored result.
FAULTY = "#ERROR!"
WHY_FAULTY = (
    f'"{FAULTY}" stands for an error, or a formula whose result was never stored. Open the workbook in a '
    "spreadsheet program, correct the cell if it shows an error, and save it."
)
# How databases write a cell with no value.
NULLS = frozenset({"NULL", "null", "Null", "\\N", "(null)", "<null>", "<NA>"})
NOT_A_TIME = np.iinfo(np.int64).min
MARKS = ("needs_point", "needs_comma", "doubtful_point", "doubtful_comma")


class Coded(NamedTuple):
    """Row i holds cells[codes[i]]. A cell is stripped text, a number, a date, or "" for a blank."""

    codes: NDArray[Any]
    cells: list[Any]

    def spread(self, values: Sequence[Any], dtype: Any) -> NDArray[Any]:
        """From a value for each distinct cell to one for each row."""
        by_row: NDArray[Any] = np.fromiter(values, dtype, len(values))[self.codes]
        return by_row

    def first_with(self, code: int) -> int:
        return int(np.argmax(self.codes == code))


class Numbers(NamedTuple):
    values: Floats  # NaN for a cell that is no number in range.
    signs: NDArray[np.int8] | None = None  # 1 for "300+", -1 for "<5". None if there are no signs.
    marks: Mapping[str, int] = MappingProxyType({})  # The first row with each kind of decimal mark in MARKS.
    has_spare_digits: bool = False  # Some have an exponent, or are fractions that end in 0.
    has_uneven_decimals: bool = False
    has_labels: bool = False  # Some have a leading zero, or more digits than a double holds.


class Moments(NamedTuple):
    microseconds: NDArray[np.int64]  # NOT_A_TIME for the cells that are left for `dates` to read.
    is_zoned: bool = False


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        return _core.is_number(cell)
    return (isinstance(cell, int | float) and not isinstance(cell, bool)) or type(cell).__name__ == "Decimal"


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and (not cell or cell in NULLS)


class Column:
    def __init__(self, name: str, place: int, rows: int) -> None:
        self.name = name
        self.place = place  # Counted from 1.
        self.rows = rows
        self.is_named = True
        self.key: str | int = name  # What an option must say to choose it.
        self.unit = ""  # From a row of units below the header.
        self.legend = ""  # What the text above the table says of it.
        self.is_merged = False  # Some of its cells were merged over several rows.
        self.is_index = False  # Of a pandas frame. It is used if it has a part, and is no covariate.
        self.is_category = False  # Its frame declares it so.
        self._numbers: dict[str, Numbers] = {}

    def cells(self, rows: Rows) -> list[Any]:
        raise NotImplementedError

    def coded(self, rows: Rows | None = None) -> Coded:
        """All the rows, or only these."""
        raise NotImplementedError

    def _read_few(self) -> Coded | None:
        raise NotImplementedError

    def _read_numbers(self, mark: str) -> Numbers:
        raise NotImplementedError

    def moments(self) -> Moments:
        return Moments(np.full(self.rows, NOT_A_TIME))

    def numbers(self, mark: str) -> Numbers:
        if mark not in self._numbers:
            self._numbers[mark] = self._read_numbers(mark)
        return self._numbers[mark]

    def forget_numbers(self) -> None:
        """Frees their memory. They are read again if they are needed."""
        self._numbers.clear()

    def values(self) -> Floats:
        """Its numbers by the decimal mark that it shows itself, for judging what it holds."""
        by_point = self.numbers(".")
        return self.numbers(",").values if "needs_comma" in by_point.marks else by_point.values

    def cell(self, row: int) -> Any:
        return self.cells(np.array([row]))[0]

    @functools.cached_property
    def few(self) -> Coded | None:
        """Its cells, if there are few distinct ones."""
        return self._read_few()

    @functools.cached_property
    def sample(self) -> list[Any]:
        """Some of the cells that are not blank."""
        later = np.arange(SAMPLE, self.rows, 1 + self.rows // SAMPLE)
        cells = self.cells(np.concatenate([np.arange(min(SAMPLE, self.rows)), later]))
        filled = [cell for cell in cells if not is_blank(cell)]
        return filled or [cell for cell in self.coded().cells[:SAMPLE] if not is_blank(cell)]

    def mostly(self, test: Callable[[Any], bool]) -> bool:
        return 2 * sum(map(test, self.sample)) > len(self.sample)

    @functools.cached_property
    def is_numeric(self) -> bool:
        return self.mostly(is_number)

    def described_as(self, other: "Column") -> "Column":
        """Take all that is known of another column but its cells."""
        for name in ("is_named", "key", "unit", "legend", "is_merged", "is_index", "is_category"):
            setattr(self, name, getattr(other, name))
        return self

    def mapped(self, convert: Callable[[Any], Any]) -> "Column":
        """The same column, with each distinct cell converted."""
        codes, cells = self.coded()
        coded = tidied(codes.astype(np.intp), list(map(convert, cells)), lambda cell: cell)
        return ObjectColumn(self.name, self.place, self.rows, lambda: coded).described_as(self)

    @functools.cached_property
    def heading(self) -> Heading:
        return heading(self.name if self.is_named else "")

    @functools.cached_property
    def role(self) -> str:
        return self.heading.role


def _narrowed(codes: NDArray[Any], count: int) -> NDArray[Any]:
    return codes.astype(np.min_scalar_type(count), copy=False)


def _numbers_of(values: Floats, signs: NDArray[np.int8], reader: "_core.NumberReader") -> Numbers:
    marks = {kind: getattr(reader, kind) for kind in MARKS if getattr(reader, kind) >= 0}
    spellings = reader.has_spare_digits, reader.has_uneven_decimals, reader.has_labels
    return Numbers(values, signs if signs.any() else None, marks, *spellings)


class TextColumn(Column):
    """One of a text file, whose cells stay in the file's bytes."""

    def __init__(self, name: str, place: int, grid: "_core.TextGrid") -> None:
        super().__init__(name, place, grid.rows)
        self._grid, self._index = grid, place - 1
        self._whole: Coded | None = None

    def cells(self, rows: Rows) -> list[Any]:
        return self._grid.cells(self._index, rows)

    def _encoded(self, rows: Rows | None, most: int) -> Coded | None:
        found = self._grid.encode(self._index, rows, most)
        return found and Coded(_narrowed(found[0], len(found[1])), self.cells(found[1]))

    def coded(self, rows: Rows | None = None) -> Coded:
        if rows is None and not self._whole:
            self._whole = self.few or self._encoded(None, self.rows)
        coded = self._whole if rows is None else self._encoded(rows, self.rows)
        assert coded is not None
        return coded

    def _read_few(self) -> Coded | None:
        return self._encoded(None, FEW)

    def _read_numbers(self, mark: str) -> Numbers:
        return _numbers_of(*self._grid.read_numbers(self._index, mark))

    def moments(self) -> Moments:
        return Moments(self._grid.read_iso_dates(self._index))


class NumberColumn(Column):
    """An array of numbers or flags, with NaN for a blank."""

    def __init__(self, name: str, place: int, array: NDArray[Any]) -> None:
        super().__init__(name, place, len(array))
        self.array = array

    def cells(self, rows: Rows) -> list[Any]:
        return _with_blanks(self.array[rows])

    def coded(self, rows: Rows | None = None) -> Coded:
        if rows is None and self.few:
            return self.few
        distinct, codes = np.unique(self.array if rows is None else self.array[rows], return_inverse=True)
        return Coded(codes, _with_blanks(distinct))

    def _read_few(self) -> Coded | None:
        # A sample holds nearly all of a few values, and finding each row among them is quicker than sorting.
        distinct = np.unique(self.array[:: 1 + self.rows // (10 * SAMPLE)])
        while len(distinct) <= FEW:
            codes = np.minimum(np.searchsorted(distinct, self.array), len(distinct) - 1).astype(np.uint8)
            found = distinct[codes]
            missed = (found != self.array) & ((found == found) | (self.array == self.array))
            if not missed.any():
                return Coded(codes, _with_blanks(distinct))
            distinct = np.union1d(distinct, self.array[missed])
        return None

    def _read_numbers(self, mark: str) -> Numbers:
        if self.array.dtype.kind == "b":
            return Numbers(np.full(self.rows, math.nan))
        return Numbers(self.array.astype(np.float64, copy=False))


def _with_blanks(array: NDArray[Any]) -> list[Any]:
    return [value if value == value else "" for value in array.tolist()]


class ObjectColumn(Column):
    """Cells of any type, from a workbook or a data frame. They are sorted out only when they are needed."""

    def __init__(
        self, name: str, place: int, rows: int, encode: Callable[[], Coded], moments: Moments | None = None
    ) -> None:
        super().__init__(name, place, rows)
        self._encode, self._moments = encode, moments
        if moments:
            self.sample = [date.min] if (moments.microseconds != NOT_A_TIME).any() else []

    @functools.cached_property
    def _coded(self) -> Coded:
        return self._encode()

    def cells(self, rows: Rows) -> list[Any]:
        codes, cells = self._coded
        return [cells[code] for code in codes[rows].tolist()]

    def coded(self, rows: Rows | None = None) -> Coded:
        if rows is None:
            return self._coded
        if self._moments and (self._moments.microseconds[rows] == NOT_A_TIME).all():
            return Coded(np.zeros(len(rows), np.uint8), [""] if len(rows) else [])
        used, codes = np.unique(self._coded.codes[rows], return_inverse=True)
        return Coded(codes, [self._coded.cells[code] for code in used.tolist()])

    def _read_few(self) -> Coded | None:
        return self._coded if len(self._coded.cells) <= FEW else None

    def _read_numbers(self, mark: str) -> Numbers:
        codes, cells = self._coded
        read = _numbers_of(*_core.read_numbers(cells, mark))
        values, has_labels = read.values, read.has_labels
        for k in [k for k, cell in enumerate(cells) if type(cell) is not str and is_number(cell)]:
            is_finite = abs(cells[k]) < 2**1023
            values[k] = float(cells[k]) if is_finite else math.inf if cells[k] > 0 else -math.inf
            has_labels |= type(cells[k]) is int and abs(cells[k]) > 2**53
            has_labels |= hasattr(cells[k], "as_tuple") and len(str(cells[k]).strip("-0.")) > 16
        return read._replace(
            values=values[codes],
            signs=None if read.signs is None else read.signs[codes],
            marks={kind: self._coded.first_with(code) for kind, code in read.marks.items()},
            has_labels=has_labels,
        )

    def moments(self) -> Moments:
        return self._moments or Moments(_core.read_iso_dates(self._coded.cells)[self._coded.codes])


def encoded(items: Sequence[Any], as_cell: Callable[[Any], Any]) -> Coded:
    """Codes for any objects. `as_cell` is called once for each distinct one."""
    types = set(map(type, items))
    # As keys, True is 1, and the decimals 1.1 and 1.10 are the same.
    is_plain = not (bool in types and types & {int, float}) and all(
        kind.__hash__ is not None and kind is not tuple and kind.__name__ != "Decimal" for kind in types
    )
    keys = items if is_plain else [(type(cell), str(cell)) for cell in map(as_cell, items)]
    index: dict[Any, int] = collections.defaultdict(itertools.count().__next__)
    codes = np.fromiter(map(index.__getitem__, keys), np.intp, len(items))
    distinct = index if is_plain else dict(zip(keys, items, strict=True)).values()
    return tidied(codes, list(distinct), as_cell)


def tidied(codes: NDArray[Any], distinct: list[Any], as_cell: Callable[[Any], Any]) -> Coded:
    """Turns the distinct objects into cells. A code of -1 is a blank, and all blanks become one cell."""
    is_text = set(map(type, distinct)) == {str}
    cells = list(map(str.strip if is_text else as_cell, distinct))
    if len(codes) and codes.min() < 0:
        codes = np.where(codes < 0, len(cells), codes)
        cells.append("")
    if cells.count("") > 1:
        is_filled = np.array([cell != "" for cell in cells])
        cells = [*itertools.compress(cells, is_filled), ""]
        codes = np.where(is_filled, np.cumsum(is_filled) - 1, len(cells) - 1)[codes]
    return Coded(_narrowed(codes, len(cells)), cells)


def column_of(name: str, place: int, items: Sequence[Any], as_cell: Callable[[Any], Any]) -> Column:
    """A column from a list of Python objects."""
    types = set(map(type, items))
    if types == {float} or (types <= {int, float} and all(abs(item) <= 2**53 for item in items)):
        return NumberColumn(name, place, np.array(items, dtype=np.float64))
    return ObjectColumn(name, place, len(items), functools.partial(encoded, items, as_cell))
