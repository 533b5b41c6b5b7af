"""``--by``: a fit for each group of rows."""

import argparse
import re
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

import pywb
from pywb._cli import options, output
from pywb._cli.released import LimitTable, widened
from pywb._errors import DataError, NoMaximumError
from pywb._groups.partition import Partition, crossed, partition
from pywb._groups.tests import tests_for_summary
from pywb._reading.assembly import Reading
from pywb._summary.contents import Contents, Note, about
from pywb._summary.request import SummaryRequest
from pywb._text import joined_key

# The best limits take some milliseconds a group, so --json has them unasked for only so many groups.
MOST_IN_JSON = 200


def labels_of(read: Reading, by: list[str]) -> NDArray[Any]:
    each = [_labels_in(read, name) for name in dict.fromkeys(by)]
    if len(each) == 1:
        return each[0]
    keys, order, starts = crossed(read.data, [partition(read.data, labels) for labels in each])
    labels = np.empty(len(order), object)
    labels[order] = np.repeat([joined_key(map(str, key)) for key in keys], np.diff(starts))
    return labels


def key_columns_of(read: Reading, by: list[str], groups: Partition) -> dict[str, NDArray[Any]]:
    return {name.strip(): _labels_in(read, name)[groups.order[groups.starts[:-1]]] for name in by}


def _labels_in(read: Reading, by: str) -> NDArray[Any]:
    covariates = read.data.covariates
    names = [name for name in covariates if name == by.strip()] or [
        name for name in covariates if name.casefold() == by.strip().casefold()
    ]
    if not names:
        raise ValueError(
            f"--by is {by!r}, but it must name a column that is not already used as a time, an event or a "
            f"count: {', '.join(covariates)}."
        )
    labels = covariates[names[0]]
    if labels.dtype.kind == "f":
        return (
            labels.astype(np.int64) if (np.abs(labels) < 2**53).all() and (labels % 1 == 0).all() else labels
        )
    return np.where(labels == "", np.array(None), labels)


def located(read: Reading, reason: str, rows: NDArray[np.intp] | None = None) -> str:
    """Return the reason that a fit failed, with the line of the file for any row that it opens with."""
    found = re.match(r"row (\d+): ", reason)
    if not found:
        return reason
    row = int(found[1]) if rows is None else int(rows[int(found[1])])
    return str(read.locate(DataError._at(row, reason[found.end() :])))


def located_rows(read: Reading, contents: Contents) -> Contents:
    """The same for the notes of a summary's rows."""
    contents.rows = [
        row._replace(notes=located(read, row.notes)) if row.notes else row for row in contents.rows
    ]
    return contents


def with_groups_in_json(
    request: SummaryRequest, arguments: argparse.Namespace, groups: int
) -> SummaryRequest:
    return request._replace(every_group=request.every_group or (arguments.json and groups <= MOST_IN_JSON))


def fit_each(
    arguments: argparse.Namespace, request: SummaryRequest, read: Reading, keywords: dict[str, Any]
) -> None:
    labels = labels_of(read, arguments.by)
    fits = pywb.fit_groups(read.data, labels, arguments.model, pool=arguments.pool, **keywords)
    fits._by = key_columns_of(read, arguments.by, fits._groups)
    fits._from_core = {g: [located(read, note) for note in notes] for g, notes in fits._from_core.items()}
    if arguments.pool:
        output.deliver(
            arguments,
            lambda: located_rows(read, fits._answer(request)),
            values=fits.to_dict,
            columns=fits._columns,
        )
        return
    if (fits.status == "failed").all() and (fits._request.known_shape is None or fits.failures.all()):
        raise NoMaximumError(f"no group has an estimate. For {fits._notes()[0].text}")
    has_limits, given = options.asks_for_limits(arguments), options.as_given(request, arguments)

    @cache
    def tables() -> list[LimitTable | None]:
        pairs = zip(fits, fits.status, strict=True)
        return [
            LimitTable(fits._fit_once(key, request), given) if has_limits and status != "failed" else None
            for key, status in pairs
        ]

    def values() -> dict[str, Any]:
        tests = tests_for_summary(fits, request)
        limits = {"limits": [table and table.to_dict() for table in tables()]} if has_limits else {}
        return {**fits.to_dict(), "source": read.data.source, "tests": tests and tests.to_dict(), **limits}

    def notes() -> list[Note]:
        pairs = zip(fits, tables(), strict=True)
        return [
            *fits._notes(),
            *(note for key, table in pairs if table for note in about(f"for the group {key}", table.notes)),
        ]

    output.deliver(
        arguments,
        lambda: located_rows(read, fits._answer(with_groups_in_json(request, arguments, len(fits)))),
        values=values,
        columns=lambda: widened(fits._columns(), tables(), parameters=True),
        notes=notes,
        data=read.data,
    )
