"""The few things that a table of groups asks of pandas, Polars and Arrow. Each does them by its own means."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._extras import optional
from pywb._groups.table import Columns
from pywb._reading.frames import collected
from pywb._render.table import NUMBERS, key_name
from pywb._summary.contents import Row

ROW = "row of the frame"
LEAST_SLICE, MOST_SLICES = 600_000, 16


class FrameGroups(NamedTuple):
    """The keys are sorted, and a null is a key like any other."""

    keys: Any  # A frame with a row for each group.
    order: NDArray[np.intp]
    starts: NDArray[np.intp]

    def codes(self) -> NDArray[np.uint32]:
        """Return the place of each row's group."""
        found = np.empty(len(self.order), np.uint32)
        found[self.order] = np.repeat(np.arange(len(self.keys), dtype=np.uint32), np.diff(self.starts))
        return found


class Pandas:
    def names(self, frame: Any) -> list[Any]:
        return [*frame.columns, *frame.index.names]

    def take(self, frame: Any, rows: NDArray[np.intp]) -> Any:
        return frame.take(rows)

    def joined(self, frames: Sequence[Any]) -> Any:
        return optional("pandas", "A pandas frame").concat(frames)

    def keys(self, frame: Any, by: list[str]) -> Any:
        return (frame if set(by) <= set(frame.columns) else frame.reset_index())[by].reset_index(drop=True)

    def groups(self, frame: Any, by: list[str]) -> FrameGroups:
        columns = self.keys(frame, by)
        grouped = columns.groupby(by, sort=True, dropna=False, observed=True)
        order, starts = _core.group_rows(grouped.ngroup().to_numpy(np.uint32), grouped.ngroups)
        starts = np.unique(starts)
        return FrameGroups(columns.take(order[starts[:-1]]), order, starts)

    def table(self, keys: Any, columns: Columns) -> Any:
        pandas = optional("pandas", "A pandas frame")
        table, text = (
            keys.take(columns["group"]).reset_index(drop=True).rename(columns=key_name),
            pandas.Series([""]).dtype,
        )
        own = {
            name: pandas.Series(columns[name], dtype=float if name in NUMBERS else text)
            for name in Row._fields
        }
        return table.assign(**own)


class Polars:
    def names(self, frame: Any) -> list[Any]:
        return list(frame.columns)

    def take(self, frame: Any, rows: NDArray[np.intp]) -> Any:
        return frame[rows]

    def joined(self, frames: Sequence[Any]) -> Any:
        return optional("polars", "A Polars frame").concat(frames)

    def keys(self, frame: Any, by: list[str]) -> Any:
        return frame.select(by)

    def groups(self, frame: Any, by: list[str]) -> FrameGroups:
        grouped = frame.select(by).with_row_index(ROW).group_by(by).agg(ROW).sort(by, nulls_last=True)
        starts = np.r_[0, np.cumsum(grouped[ROW].list.len().to_numpy(), dtype=np.intp)]
        return FrameGroups(grouped.select(by), grouped[ROW].explode().to_numpy().astype(np.intp), starts)

    def table(self, keys: Any, columns: Columns) -> Any:
        polars = optional("polars", "A Polars frame")
        own = [
            polars.Series(
                name, columns[name], polars.Float64 if name in NUMBERS else polars.String, nan_to_null=True
            )
            for name in Row._fields
        ]
        return keys[columns["group"]].rename(key_name).hstack(own)


class Arrow:
    def __init__(self) -> None:
        self._arrow = optional("pyarrow", "A table of groups from anything but a pandas or Polars frame")

    def names(self, frame: Any) -> list[Any]:
        return list(frame.column_names)

    def take(self, frame: Any, rows: NDArray[np.intp]) -> Any:
        return frame.take(rows)

    def joined(self, frames: Sequence[Any]) -> Any:
        return self._arrow.concat_tables(frames)

    def keys(self, frame: Any, by: list[str]) -> Any:
        return frame.select(by)

    def groups(self, frame: Any, by: list[str]) -> FrameGroups:
        arrow = self._arrow
        # Arrow cannot sort a dictionary.
        plain = {
            name: column.cast(column.type.value_type) if arrow.types.is_dictionary(column.type) else column
            for name, column in zip(by, frame.select(by).columns, strict=True)
        }
        numbered = arrow.table({**plain, ROW: np.arange(len(frame))})
        grouped = numbered.group_by(by, use_threads=False).aggregate([(ROW, "list")])
        lists = grouped.sort_by([(name, "ascending") for name in by])[f"{ROW}_list"].combine_chunks()
        order, starts = lists.flatten().to_numpy(), lists.offsets.to_numpy().astype(np.intp)
        return FrameGroups(frame.select(by).take(order[starts[:-1]]), order, starts)

    def table(self, keys: Any, columns: Columns) -> Any:
        arrow, table = self._arrow, keys.take(columns["group"])
        table = table.rename_columns(list(map(key_name, table.column_names))).replace_schema_metadata()
        for name in Row._fields:
            kind = arrow.float64() if name in NUMBERS else arrow.string()
            table = table.append_column(name, arrow.array(columns[name], kind, from_pandas=name in NUMBERS))
        return table


def library_of(frame: Any) -> str:
    """Return the name of the package that a frame comes from, or that of the frame which it is a kind of."""
    known = {"pandas", "polars", "pyarrow", "dask", "dask_expr", "pyspark"}
    names = (kind.__module__.partition(".")[0] for kind in type(frame).__mro__)
    return next((name.removesuffix("_expr") for name in names if name in known), "")


def kind_of(frame: Any) -> Pandas | Polars | Arrow:
    library = library_of(frame)
    return Pandas() if library == "pandas" else Polars() if library == "polars" else Arrow()


def groups_of(frame: Any, by: list[str]) -> FrameGroups:
    """A long frame is grouped in slices, since hashing all its keys at once would double its memory."""
    kind, size = kind_of(frame), max(LEAST_SLICE, len(frame) // MOST_SLICES)
    if len(frame) < 2 * size:
        return kind.groups(frame, by)
    columns, codes = kind.keys(frame, by), np.empty(len(frame), np.uint32)
    keys: list[Any] = []
    for first in range(0, len(frame), size):
        own = kind.groups(columns[first : first + size], by)
        codes[first : first + size] = own.codes() + sum(map(len, keys))
        keys.append(own.keys)
    merged = kind.groups(kind.joined(keys), by)
    codes = merged.codes()[codes]
    return FrameGroups(merged.keys, *_core.group_rows(codes, len(merged.keys)))


def in_memory(frame: Any) -> Any:
    """Return a pandas or Polars frame, or else an Arrow table."""
    if isinstance(frame, str | bytes) or hasattr(frame, "__fspath__"):
        raise TypeError(
            f"frame is {frame!r}, but it must be a data frame. Read the file first, or run pywb fit --by."
        )
    frame = collected(frame)
    if library_of(frame) in ("pandas", "polars") and hasattr(frame, "columns"):
        return frame
    arrow = Arrow()._arrow
    try:
        return arrow.table(frame)
    except TypeError:
        raise TypeError(
            f"frame has the type {type(frame).__name__}, but it must be a data frame, an Arrow stream or a "
            "dict of columns."
        ) from None
