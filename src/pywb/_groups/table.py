"""The figures of many groups, from one loop in the core."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._batches import in_batches, seed_of
from pywb._data import LifeData
from pywb._fitting import causes
from pywb._fitting.request import Request
from pywb._inference.summary import row_names
from pywb._summary.contents import NO_LIMITS, Row, notes_from
from pywb._summary.findings import Finding
from pywb._summary.request import SummaryRequest

# The fields of `Row`, and "group" with the place of each row's group. Numbers are arrays, with NaN for none.
Columns: TypeAlias = dict[str, Any]


class Questions(NamedTuple):
    """What is asked of every group."""

    life: SummaryRequest
    ahead: tuple[float, ...] = ()
    warranty: float | None = None  # By default it is that of the data.
    wear_out: float | None = None
    names_rows: bool = True  # Whether a note on an impossible row gives its number.

    def names(self) -> list[tuple[str, str, float | None]]:
        """Return the quantity, the label and the age of each."""
        life = self.life
        return [
            *(row_names("quantile", percent / 100, life.given) for percent in life.b_life),
            *(row_names("reliability", age, life.given) for age in life.age),
            *(("failures", f"failures by {time:g}", time) for time in self.ahead),
        ]

    def for_core(self, model: Request, warranty: float, population: Sequence[float]) -> _core.TableRequest:
        life, shape = self.life, model.known_shape
        return _core.TableRequest(
            [percent / 100 for percent in life.b_life],
            life.age,
            self.ahead,
            life.level,
            getattr(_core.LimitSide, life.side),
            getattr(_core.LimitMethod, life.method) if life.method else None,
            life.given,
            warranty if self.warranty is None else self.warranty,
            self.wear_out,
            math.nan if shape is None else shape,
            population,
            seed_of(life.rng),
            self.names_rows,
        )


class GroupedRows(NamedTuple):
    """Group g has the rows ``order[starts[g] : starts[g + 1]]`` of the data."""

    data: LifeData
    order: NDArray[np.intp]
    starts: NDArray[np.intp]


def table_of(
    model: Request,
    rows: GroupedRows,
    questions: Questions,
    population: Sequence[float] = (),
    progress: bool | None = None,
    with_remarks: bool = False,
) -> Columns:
    """With a population, the groups are pooled. `with_remarks` adds what `findings_of` needs."""
    data, order, starts = rows
    asked, threads = (
        questions.for_core(model, data._service.warranty, population),
        questions.life.workers or 0,
    )
    fitter, core_rows = model.fitter(1), causes.core_rows(model, data)

    def job(first: int, count: int) -> Columns:
        own = starts[first : first + count + 1]
        part = _core.group_table(
            fitter, core_rows, data._service.present, order, own, asked, threads, with_remarks
        )
        part["group"] += first
        return part

    table = joined(in_batches(job, len(starts) - 1, "groups", progress) or [job(0, 0)])
    return completed(table, questions)


def joined(parts: Sequence[Columns]) -> Columns:
    return {
        name: np.concatenate([part[name] for part in parts])
        if isinstance(first, np.ndarray)
        else list(itertools.chain.from_iterable(part[name] for part in parts))
        for name, first in parts[0].items()
    }


def completed(table: Columns, questions: Questions) -> Columns:
    """Name each row's question, and leave out the limits that were not asked for."""
    names, asked, sides = questions.names(), table["question"], np.array(table["side"], object)
    table["quantity"] = np.array([quantity for quantity, _, _ in names], object)[asked].tolist()
    table["at"] = np.array([at for _, _, at in names], float)[asked]
    table["level"] = np.full(len(asked), questions.life.level)
    table["lower"][sides == "upper"] = math.nan
    table["upper"][sides == "lower"] = math.nan
    table["method"] = [method or NO_LIMITS for method in table["method"]]
    return table


def unanswered(groups: Sequence[int], reasons: Sequence[str], questions: Questions) -> Columns:
    """Return the rows of groups that could not be read."""
    count = len(questions.names())
    size = count * len(groups)
    table: Columns = {
        "group": np.repeat(np.array(groups, np.intp), count),
        "question": np.tile(np.arange(count), len(groups)),
        **{name: np.full(size, math.nan) for name in ("estimate", "lower", "upper")},
        **{name: [None] * size for name in ("method", "assumes")},
        "side": [questions.life.side] * size,
        "notes": [reason for reason in reasons for _ in range(count)],
    }
    return completed(table, questions)


def rows_of(table: Columns) -> list[Row]:
    def fields(name: str) -> list[Any]:
        column: list[Any] = table[name].tolist() if isinstance(table[name], np.ndarray) else table[name]
        if name == "at":
            return [None if math.isnan(at) else at for at in column]
        if name not in ("lower", "upper"):
            return column
        kinds = zip(column, table["side"], table["method"], strict=True)
        return [
            limit if side in (name, "both") and method != NO_LIMITS else None for limit, side, method in kinds
        ]

    return list(map(Row, *map(fields, Row._fields)))


def findings_of(
    table: Columns, rows: Sequence[Row], places: Sequence[int], questions: Questions
) -> list[Finding]:
    """Return the rows at these places, as a printed table takes them."""
    names = questions.names()
    return [
        Finding(
            rows[k],
            f"  if {rows[k].assumes}" if rows[k].assumes else names[table["question"][k]][1],
            notes_from(table["remarks"][k]),
            table["technique"][k] or "",
        )
        for k in places
    ]
