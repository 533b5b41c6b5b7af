"""``pywb forecast --by``: a forecast for each group of rows."""

import argparse
import math
from typing import Any

import numpy as np

from pywb import _core
from pywb._arguments import positive
from pywb._cli import output
from pywb._cli.released import with_settings
from pywb._errors import NoMaximumError
from pywb._fitting.command import model_of
from pywb._fitting.summary import ignored_causes
from pywb._groups.command import key_columns_of, labels_of, located, located_rows
from pywb._groups.partition import partition
from pywb._groups.pooled import ON_AVERAGE, population_of, require_poolable
from pywb._groups.summary import MOST_SHOWN, add_shown
from pywb._groups.table import GroupedRows, Questions, findings_of, rows_of, table_of
from pywb._reading.assembly import Reading
from pywb._summary import wording
from pywb._summary.contents import Contents, Picture, Row, aside, caution
from pywb._summary.request import SummaryRequest
from pywb._text import counted, grouped


class GroupForecasts:
    """`headline` has the place among the rows of each group's forecast for each time ahead."""

    def __init__(self, arguments: argparse.Namespace, request: SummaryRequest, read: Reading) -> None:
        self.arguments, self.read, self.model = arguments, read, model_of(arguments)
        data, workers, population = read.data._within_first_day(), arguments.workers or 0, []
        self.groups = groups = partition(data, labels_of(read, arguments.by))
        self.cost = None if arguments.cost is None else positive("cost", arguments.cost)
        if arguments.pool:
            require_poolable(self.model)
            summaries = _core.summarise_groups(data._rows, groups.order, groups.starts, workers)
            population = population_of(self.model, summaries, workers)
        self.questions = Questions(
            request.without_lives(), tuple(arguments.ahead), arguments.warranty, arguments.wear_out
        )
        rows = GroupedRows(data, groups.order, groups.starts)
        self.table = table_of(self.model, rows, self.questions, population, with_remarks=True)
        self.headline = np.flatnonzero([not assumes for assumes in self.table["assumes"]]).reshape(
            len(groups.keys), -1
        )
        self.expected = self.table["estimate"][self.headline]

    def reason(self, group: int) -> str:
        return (
            f"For {self.groups.keys[group]}, "
            f"{located(self.read, self.table['notes'][self.headline[group, 0]])}"
        )

    def columns(self) -> dict[str, Any]:
        places = self.headline.ravel()
        counts = {
            name: self.table[own][places]
            for name, own in (("expected", "estimate"), ("lower", "lower"), ("upper", "upper"))
        }
        table = {
            "group": np.repeat(self.groups.keys, self.headline.shape[1]).tolist(),
            "ahead": self.table["at"][places],
            "in period": np.diff(self.expected, prepend=0).ravel(),
            **counts,
            **{f"{name} cost": self.cost * column for name, column in counts.items() if self.cost},
            "notes": [located(self.read, self.table["notes"][k] or "") for k in places],
        }
        life = self.questions.life
        return with_settings(table, {"level": life.level, "method": "prediction", "side": life.side})

    def _priced(self, row: Row) -> Row:
        estimate, lower, upper = (None if count is None else (self.cost or 0) * count for count in row[2:5])
        return row._replace(quantity="cost", estimate=estimate or 0, lower=lower, upper=upper)

    def _add_conclusion(self, contents: Contents, worst: int) -> None:
        last, time_name = self.expected[:, -1], self.read.data.time_name
        missing, total = np.flatnonzero(np.isnan(last)), math.fsum(last[~np.isnan(last)])
        how = "which borrow from each other" if self.arguments.pool else "each fitted by itself"
        contents.conclusion.append(
            f"In {counted(len(last) - len(missing), 'group')}, {how}, {grouped(total)} units are expected "
            "to fail in the next "
            f"{wording.span_text(self.arguments.ahead[-1], time_name)}. The most, {grouped(last[worst])}, "
            "are in "
            f"{self.groups.keys[worst]}."
        )
        if self.cost:
            contents.conclusion.append(f"The expected cost is {grouped(self.cost * total)}.")
        if len(missing):
            advice = (
                ""
                if self.arguments.pool
                else " With --pool, groups with no failures borrow a life from the others."
            )
            text = (
                f"that total leaves out {counted(len(missing), 'group')} with no forecast. "
                f"{self.reason(missing[0])}{advice}"
            )
            contents.notes.append(caution("failed_groups", text))
        if self.arguments.pool:
            contents.notes.append(aside("pooled", ON_AVERAGE))
        if len(last) - len(missing) > MOST_SHOWN:
            text = f"these are the {MOST_SHOWN} groups with the most failures to come. --table has them all."
            contents.notes.append(aside("worst_groups", text))
        contents.of_rows.update(contents.notes)

    def contents(self) -> Contents:
        contents, keys = Contents("Forecast of failures, by group", data=self.read.data), self.groups.keys
        worst = [
            g
            for g in np.argsort(-self.expected[:, -1], kind="stable")[:MOST_SHOWN]
            if not np.isnan(self.expected[g, -1])
        ]
        self._add_conclusion(contents, worst[0])
        rows, whose = rows_of(self.table), self.table["group"]
        listed = np.flatnonzero(np.isin(whose, worst)).tolist()
        findings = [
            one._replace(row=one.row._replace(at=None))
            for one in findings_of(self.table, rows, listed, self.questions)
        ]
        add_shown(contents, keys[whose[listed]].tolist(), findings, "Failures to come")
        contents.rows += [*rows, *(map(self._priced, rows) if self.cost else ())]
        for name, column in key_columns_of(self.read, self.arguments.by, self.groups).items():
            contents.groups[name] = list(column[whose]) * (2 if self.cost else 1)
        contents.notes += ignored_causes(self.model, self.read.data)
        curves = {str(keys[g]): self.expected[g] for g in worst}
        caption = "The running total of the failures expected in each group."
        shown = curves, self.arguments.ahead, self.read.data.time_name
        contents.figures.append(Picture("pywb._prediction.plots.groups_figure", shown, caption))
        return located_rows(self.read, contents)


def forecast_each(arguments: argparse.Namespace, request: SummaryRequest, read: Reading) -> None:
    found = GroupForecasts(arguments, request, read)
    if np.isnan(found.expected).all():
        raise NoMaximumError(f"no group has a forecast. {found.reason(0)}")
    output.deliver(
        arguments,
        found.contents,
        values=lambda: {"columns": found.columns(), "source": read.data.source},
        columns=found.columns,
    )
