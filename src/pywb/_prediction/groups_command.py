"""``pywb forecast --by``: a forecast for each group of rows."""

import argparse
import math
from typing import Any

import pywb
from pywb._cli import output
from pywb._cli.released import with_settings
from pywb._errors import ConvergenceError, DataError, NoMaximumError
from pywb._groups.command import labels_of
from pywb._groups.partition import partition
from pywb._groups.summary import MOST_SHOWN
from pywb._inference.life import life_of
from pywb._prediction.command import forecast_of, life_for
from pywb._prediction.fleet import NONE_IN_SERVICE
from pywb._reading.assembly import Reading
from pywb._summary import wording
from pywb._summary.contents import Contents, Picture, about, aside, caution
from pywb._summary.findings import Finding, row_of, rows_table
from pywb._summary.request import SummaryRequest
from pywb._text import counted, grouped


def _each(arguments: argparse.Namespace, read: Reading) -> dict[Any, "pywb.Forecast | str"]:
    """A group with no forecast has the reason in its place."""
    keys, order, starts = partition(read.data, labels_of(read, arguments.by))
    found: dict[Any, pywb.Forecast | str] = {}
    for g, key in enumerate(keys.tolist()):
        data = read.data._take(order[starts[g] : starts[g + 1]])
        try:
            if not data.in_service.any():
                raise DataError(NONE_IN_SERVICE)
            found[key] = forecast_of(arguments, life_for(arguments, data), arguments.ahead)
        except (DataError, NoMaximumError, ConvergenceError) as error:
            found[key] = getattr(error, "_cause", None) or str(error)
    return found


def _contents(
    each: dict[Any, "pywb.Forecast | str"], data: "pywb.LifeData", request: SummaryRequest, ahead: list[float]
) -> Contents:
    made = {key: one for key, one in each.items() if not isinstance(one, str)}
    worst = sorted(made, key=lambda key: -made[key].expected[-1])[:MOST_SHOWN]
    contents, span = (
        Contents("Forecast of failures, by group", data=data),
        wording.span_text(ahead[-1], data.time_name),
    )
    shown: list[tuple[str, Finding]] = []
    for key, one in each.items():
        if isinstance(one, str):
            rows = [
                row_of("failures", at, (None, None, None), request.level, request.side, "")._replace(
                    notes=one
                )
                for at in ahead
            ]
        else:
            own = one._own_answer()
            own.notes += life_of(one._life).cautions(request)
            rows = own.qualified_rows()
        contents.rows += rows
        contents.groups.setdefault("group", []).extend([key] * len(rows))
        if key in worst:
            contents.notes += about(f"for the group {key}", own.general_cautions())
            shown += (
                (str(key), Finding(row._replace(at=None), f"{row.quantity} by {row.at:g}"))
                for row in rows
                if row.at is not None and not row.assumes
            )
    contents.conclusion.append(
        f"In {counted(len(made), 'group')}, each fitted by itself, "
        f"{grouped(math.fsum(one.expected[-1] for one in made.values()))} units are expected to fail in the "
        f"next {span}. The most, {grouped(made[worst[0]].expected[-1])}, are in {worst[0]}."
    )
    if missing := [key for key in each if key not in made]:
        text = (
            f"that total leaves out {counted(len(missing), 'group')} with no forecast. For {missing[0]}, "
            f"{each[missing[0]]}"
        )
        contents.notes.append(caution("failed_groups", text))
    if len(made) > len(worst):
        contents.notes.append(
            aside(
                "worst_groups",
                f"these are the {len(worst)} groups with the most failures to come. --table has them all.",
            )
        )
    contents.of_rows.update(contents.notes)
    contents.tables.append(
        rows_table([one for _, one in shown], "Failures to come", [key for key, _ in shown], "group")
    )
    caption = "The running total of the failures expected in each group."
    contents.figures.append(
        Picture("pywb._prediction.plots.groups_figure", ({key: made[key] for key in worst},), caption)
    )
    return contents


def forecast_each(arguments: argparse.Namespace, request: SummaryRequest, read: Reading) -> None:
    each = _each(arguments, read)
    if all(isinstance(one, str) for one in each.values()):
        raise NoMaximumError("no group has a forecast. For {}, {}".format(*next(iter(each.items()))))

    def columns() -> dict[str, Any]:
        names, blank = ("in period", "expected", "lower", "upper"), [None] * len(arguments.ahead)
        table: dict[str, list[Any]] = {name: [] for name in ("group", "ahead", *names, "notes")}
        for key, one in each.items():
            own = {} if isinstance(one, str) else one._columns()
            notes = one if isinstance(one, str) else " ".join(one.notes)
            own |= {"group": [key] * len(blank), "ahead": arguments.ahead, "notes": [notes] * len(blank)}
            for name, column in table.items():
                column.extend(own.get(name, blank))
        return with_settings(table, {"level": request.level, "method": "prediction", "side": request.side})

    output.deliver(
        arguments,
        lambda: _contents(each, read.data, request, arguments.ahead),
        values=lambda: {"columns": columns(), "source": read.data.source},
        columns=columns,
    )
