"""The work of one table, in steps that can each run on any machine."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from pywb import _core
from pywb._columns import Floats
from pywb._errors import DataError
from pywb._fitting.request import Request
from pywb._fitting.summary import ignored_causes
from pywb._fleet.frames import groups_of, kind_of
from pywb._fleet.reading import Part, Settled, drafted, parts_of, sample_of, settled_on, with_rows
from pywb._groups.pooled import population_of
from pywb._groups.table import Columns, Questions, joined, table_of, unanswered
from pywb._reading.questions import Options
from pywb._summary.contents import Row, texts_of


class Job(NamedTuple):
    by: list[str]
    model: Request
    questions: Questions
    options: Options
    pool: bool

    @property
    def workers(self) -> int:
        return self.questions.life.workers or 0

    def check_keys(self, names: Sequence[Any]) -> None:
        for name in self.by:
            if name not in names:
                known = ", ".join(repr(name) for name in names if name is not None)
                raise DataError(f"by has {name!r}, but the frame has no such column. It has: {known}.")

    def sample(self, *frames: Any) -> Any:
        return sample_of(
            kind_of(frames[0]).joined(frames) if len(frames) > 1 else frames[0], self.by, self.options
        )

    def settle(self, *samples: Any) -> Settled | None:
        """Return None if the frame has no rows."""
        sample = self.sample(*samples)
        return settled_on(sample, self.options) if len(sample) else None

    def summaries(self, bucket: Any, settled: Settled | None) -> Floats:
        if settled is None or not len(bucket):
            return np.empty(0)
        return self._summaries(parts_of(bucket, groups_of(bucket, self.by), settled))

    def population(self, *summaries: Floats) -> list[float]:
        numbers = np.concatenate(summaries)
        return population_of(self.model, numbers, self.workers) if len(numbers) else []

    def bucket_table(self, bucket: Any, settled: Settled | None, population: Sequence[float] = ()) -> Any:
        """Return the table of some whole groups, of a frame whose roles have been settled."""
        if settled is None or not len(bucket):
            return self.empty_table(bucket)
        kind = kind_of(bucket)
        grouped = groups_of(bucket, self.by)
        parts = parts_of(bucket, grouped, settled)
        return kind.table(grouped.keys, self._columns(parts, settled.cautions, population, False))

    def empty_table(self, frame: Any) -> Any:
        kind = kind_of(frame)
        return kind.table(kind.keys(frame, self.by), unanswered([], [], self.questions))

    def whole_table(self, frame: Any, progress: bool | None) -> Any:
        kind = kind_of(frame)
        self.check_keys(kind.names(frame))
        if not len(frame):
            return self.empty_table(frame)
        grouped = groups_of(frame, self.by)
        try:
            found = drafted(frame, self.options)
            parts = [
                with_rows(
                    found, len(frame), grouped.order, grouped.starts, np.arange(len(grouped.starts) - 1)
                )
            ]
            cautions = found.notes
            del found  # It holds a copy of the ages.
        except DataError as error:
            if error._line is None:
                raise
            try:
                settled = settled_on(self.sample(frame), self.options)
            except DataError:
                raise error from None
            parts, cautions = list(parts_of(frame, grouped, settled)), settled.cautions
        population = self.population(self._summaries(parts)) if self.pool else []
        return kind.table(grouped.keys, self._columns(parts, cautions, population, progress))

    def _summaries(self, parts: Iterable[Part]) -> Floats:
        each = (part.rows for part in parts if part.rows is not None)
        return np.concatenate(
            [
                np.empty(0),
                *(
                    _core.summarise_groups(data._rows, order, starts, self.workers)
                    for data, order, starts in each
                ),
            ]
        )

    def _columns(
        self, parts: Iterable[Part], cautions: list[str], population: Sequence[float], progress: bool | None
    ) -> Columns:
        tables, general = [], dict.fromkeys(cautions)
        for groups, rows, reason in parts:
            if rows is None:
                tables.append(unanswered(groups.tolist(), [reason], self.questions))
                continue
            tables.append(table := table_of(self.model, rows, self.questions, population, progress))
            table["group"] = groups[table["group"]]
            general |= dict.fromkeys(texts_of(ignored_causes(self.model, rows.data)))
        columns = joined([{name: table[name] for name in ("group", *Row._fields)} for table in tables])
        if len(tables) > 1:
            order = np.argsort(columns["group"], kind="stable")
            columns = {
                name: column[order] if isinstance(column, np.ndarray) else [column[k] for k in order]
                for name, column in columns.items()
            }
        if text := " ".join(general):
            columns["notes"] = [f"{own} {text}" if own else text for own in columns["notes"]]
        return columns
