"""The summary of a system."""

from __future__ import annotations

import math
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._inference import summary as shared
from pywb._summary import wording
from pywb._summary.contents import Contents, Picture, Row, Table, aside
from pywb._summary.findings import add_findings, bare_finding, finding
from pywb._text import counted, model_name

if TYPE_CHECKING:
    from pywb._inference.life import Life
    from pywb._summary.request import SummaryRequest
    from pywb._systems.importance import Importance
    from pywb._systems.system import System

MOST_LISTED, LONGEST_STRUCTURE = 60, 300
INDEPENDENT = aside(
    "independent_parts",
    "the units are taken to fail independently, and all to age from the start. A common cause, a shared "
    "load or a switch that can fail would make a redundant system worse than this.",
)


def _age_of_interest(life: Life, request: SummaryRequest, rows: list[Row]) -> float | None:
    """Return the first age that was asked for, or else the first B-life."""
    is_shown = request.b_life and request.given is None
    age = request.age[0] if request.age else rows[0].estimate if is_shown else float(life.dist.ppf(0.1))
    return age if 0 < age < math.inf and 0 < life.dist.cdf(age) < 1 else None


def _advice(ranked: Importance, time_name: str | None) -> str:
    sentence = (
        f"To raise the reliability at {wording.age_text(ranked.t, time_name, 4)}, improve {ranked.part[0]} "
        f"first: one perfect unit would prevent {ranked.criticality[0]:.0%} of the system's failures."
    )
    if not ranked.variance_share.sum() > 0:
        return sentence
    least_known = int(np.argmax(ranked.variance_share))
    return (
        f"{sentence} To narrow the limits, test {ranked.part[least_known]} further: it accounts for "
        f"{ranked.variance_share[least_known]:.0%} of the variance."
    )


def _parts_table(system: System) -> Table:
    rows = [["part", "units", "life", "from"]]
    for name, copies, _ in system._diagram.parts()[:MOST_LISTED]:
        life = system._lives[name]
        source = "taken as known" if life.is_known else wording.units_text(life.data) if life.data else ""
        rows.append([name, str(copies), life.description or model_name(life.model), source])
    more = f", the first {MOST_LISTED} of {len(system.parts):,}" if len(system.parts) > MOST_LISTED else ""
    return Table(rows, (0, 2, 3), f"The parts{more}")


def _add_availability(contents: Contents, system: System, life: Life, request: SummaryRequest) -> None:
    if system._repair_times is None:
        return
    how: Any = request.level, request.method, request.side
    found = system.availability(system._repair_times, *how)
    one = finding("availability", found)
    if life.is_known:
        one = bare_finding("availability", float(found.value), request)._replace(notes=one.notes)
    claim = wording.claim(one.row, "it", None, True)
    share = wording.percent_text(one.row.estimate)
    contents.conclusion.append(f"With repairs, the system works for {share} of the time. {claim}".rstrip())
    add_findings(contents, [one], "Availability")


def system_contents(system: System, request: SummaryRequest) -> Contents:
    contents, life = Contents("System reliability"), system._as_life()
    shared.add_life(contents, life, request, " of the system")
    _add_availability(contents, system, life, request)
    contents.notes += [*life.remarks(), *life.cautions(request), INDEPENDENT]
    contents.of_rows -= set(life.remarks())
    if (age := _age_of_interest(life, request, contents.rows)) is not None:
        ranked = system.importance(age)
        if len(ranked.part) > 1:
            contents.conclusion.append(_advice(ranked, life.time_name))
        contents.tables += ranked._items(ranked._title())
    units = sum(copies for _, copies, _ in system._diagram.parts())
    text = textwrap.shorten(system.structure, LONGEST_STRUCTURE, placeholder=" ...")
    contents.conclusion.append(f"The system has {counted(units, 'unit')}, and needs {text}.")
    contents.details.append(_parts_table(system))
    caption = "The system works while a path of working blocks leads from left to right."
    contents.figures += [
        Picture("pywb._systems.plots.draw_diagram", (system, age, None), caption),
        shared.paper_figure(system, request, "The share of systems that have failed by each age."),
    ]
    return contents
