"""From a label for each row to the rows of each group."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._columns import as_column, read_only, require_labels
from pywb._data import LifeData
from pywb._errors import DataError


class Partition(NamedTuple):
    keys: NDArray[Any]  # Sorted, if they can be.
    order: NDArray[np.intp]  # Group g has the rows order[starts[g] : starts[g + 1]].
    starts: NDArray[np.intp]


def key_columns(data: LifeData, by: Any, groups: Partition) -> dict[str, NDArray[Any]] | None:
    """Return each group's value of the covariates that `by` names, or None if it holds labels."""
    if not (isinstance(by, str) or _are_names(data, by)):
        return None
    firsts = groups.order[groups.starts[:-1]]
    return {name: data.covariates[name][firsts] for name in ([by] if isinstance(by, str) else by)}


def _are_names(data: LifeData, by: Any) -> bool:
    is_short = isinstance(by, list | tuple) and 0 < len(by) != len(data)
    return is_short and isinstance(by[0], str) and by[0] in data.covariates


def partition(data: LifeData, by: Any) -> Partition:
    place = f'the column "{by}"' if isinstance(by, str) else "by"
    if _are_names(data, by):
        return crossed(data, [partition(data, name) for name in by])
    if isinstance(by, str):
        if by not in data.covariates:
            known = ", ".join(map(repr, data.covariates)) or "none"
            raise DataError(f"by is {by!r}, but the data have no such covariate. They have: {known}.")
        by = data.covariates[by]
    if isinstance(by, list | tuple) and (len(set(map(type, by))) > 1 or (by and isinstance(by[0], tuple))):
        by = np.fromiter(by, object, len(by))  # NumPy would make 1 and "1" the same text.
    labels = as_column("by", by, len(data))
    require_labels(labels, place)
    codes = _codes(labels) if labels.dtype == object else labels
    starts = _starts(codes)
    firsts = codes[starts[:-1]]
    if (firsts[1:] > firsts[:-1]).all():
        order = np.arange(len(codes))
    elif (
        codes.dtype.kind in "iu"
        and 0 <= (least := codes.min()) <= codes.max() < int(least) + len(codes) < 2**32
    ):
        order, starts = _core.group_rows(codes - least, int(codes.max() - least) + 1)
        starts = np.unique(starts)
    else:
        order = np.argsort(codes, kind="stable")
        starts = _starts(codes[order])
    return Partition(read_only(labels[order[starts[:-1]]]), order, starts)


def chosen(
    order: NDArray[np.intp], starts: NDArray[np.intp], groups: NDArray[np.intp]
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the order and the starts of only these groups."""
    sizes = starts[groups + 1] - starts[groups]
    own = np.r_[0, np.cumsum(sizes)]
    return order[np.arange(own[-1]) + np.repeat(starts[groups] - own[:-1], sizes)], own


def crossed(data: LifeData, parts: list[Partition]) -> Partition:
    """A group for each combination that has rows. With several columns, its key is a tuple."""
    if len(parts) == 1:
        return parts[0]
    codes = np.empty((len(parts), len(data)), np.intp)
    for own, part in zip(codes, parts, strict=True):
        own[part.order] = np.repeat(np.arange(len(part.keys)), np.diff(part.starts))
    order = np.lexsort(codes[::-1])
    starts = np.r_[0, np.flatnonzero(np.diff(codes[:, order]).any(0)) + 1, len(data)]
    labels = [part.keys[own[order[starts[:-1]]]].tolist() for own, part in zip(codes, parts, strict=True)]
    return Partition(
        read_only(np.fromiter(zip(*labels, strict=True), object, len(starts) - 1)), order, starts
    )


def _starts(codes: NDArray[Any]) -> NDArray[np.intp]:
    """Where each run of equal codes begins, and then their end."""
    return np.concatenate([[0], np.flatnonzero(codes[1:] != codes[:-1]) + 1, [len(codes)]])


def _codes(labels: NDArray[Any]) -> NDArray[np.intp]:
    distinct = list(dict.fromkeys(labels))
    try:
        ranked = sorted(distinct)
    except TypeError:
        ranked = distinct
    code = {label: k for k, label in enumerate(ranked)}
    return np.fromiter(map(code.__getitem__, labels), np.intp, len(labels))
