"""The summary of many groups, or of several models. It shows the worst groups."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._dialect import in_dialect
from pywb._fitting.summary import doubts, ignored_causes, pooled_batches
from pywb._groups.partition import chosen
from pywb._groups.table import GroupedRows, Questions, findings_of, rows_of, table_of
from pywb._groups.tests import tests_for_summary
from pywb._inference import summary as shared
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, Picture, about, aside, caution
from pywb._summary.findings import Finding, bare_finding, noted_row, notes_of, rows_table
from pywb._text import counted, joined_key, listed_words, model_name

if TYPE_CHECKING:
    from pywb._fitting.result import Fit
    from pywb._groups.keyed import Keyed
    from pywb._groups.result import GroupFits
    from pywb._inference.life import Life
    from pywb._summary.request import SummaryRequest

MOST_SHOWN = 16
# Contours are drawn for these models, up to so many failures.
WITH_CONTOURS, MOST_CONTOURED = ("weibull", "poly-weibull", "lognormal", "log-logistic", "gamma"), 20_000
# More notes of one kind would bury the answer.
MOST_ALIKE = 3


class Stack:
    """The lives of several fits, one below another, with a column that says which each row is of."""

    def __init__(self, contents: Contents, heading: str) -> None:
        self.contents, self.heading = contents, heading
        self._shown: list[tuple[Any, Finding]] = []

    def add_rows(self, key: Any, findings: Sequence[Finding], cautions: Sequence[Note] = ()) -> None:
        self.contents.rows += (noted_row(one, cautions) for one in findings)
        self.contents.groups.setdefault(self.heading, []).extend([key] * len(findings))

    def add_fit(
        self,
        key: Any,
        fit: Fit,
        request: SummaryRequest,
        is_shown: bool,
        with_doubts: bool = True,
        life: Life | None = None,
    ) -> None:
        findings = [one for own in shared.with_both_readings(life or fit._as_life(), request) for one in own]
        own = [*fit._notes(), *(doubts(fit, request) if with_doubts else ())]
        cautions = [note for note in own if note.is_caution]
        self.add_rows(key, findings, cautions)
        if is_shown:
            notes = [*cautions, *notes_of(findings)]
            if not (life and self.heading == "model"):
                notes = about(f"for the {self.heading} {key}", notes)
            self.contents.notes += notes
            self.contents.of_rows.update(notes)
            self._shown += ((key, one) for one in findings)

    def add_table(self, time_name: str | None) -> None:
        if self._shown:
            keys, findings = zip(*self._shown, strict=True)
            caption = wording.in_unit(f"Life by {self.heading}", time_name)
            self.contents.tables.append(rows_table(findings, caption, list(map(str, keys)), self.heading))


def worst_first(groups: Keyed, request: SummaryRequest) -> list[int]:
    return groups._worst_first(request.b_life[0] / 100 if request.b_life else 0.1)


def add_range(contents: Contents, groups: Keyed, request: SummaryRequest) -> None:
    """Say how far the groups' first B-life ranges."""
    if not request.b_life or request.given is not None:
        return
    name = f"B{request.b_life[0]:g} life"
    places = [
        k
        for k, row in enumerate(contents.rows)
        if row.quantity == name and not math.isnan(row.estimate) and not row.assumes
    ]
    if len(places) > 1:
        least, most = (
            f"{wording.with_unit(contents.rows[k].estimate, groups._data.time_name)} "
            f"({joined_key(str(column[k]) for column in contents.groups.values())})"
            for k in (end(places, key=lambda k: contents.rows[k].estimate) for end in (min, max))
        )
        contents.conclusion.append(f"The estimated {name} runs from {least} to {most}.")


def add_shown(contents: Contents, keys: Sequence[Any], findings: Sequence[Finding], caption: str) -> None:
    """Add the table of the groups that are shown, with their notes. Each finding has its group's key."""
    by_key: dict[Any, list[Finding]] = {}
    for key, one in zip(keys, findings, strict=True):
        by_key.setdefault(key, []).append(one)
    whose: dict[Note, list[str]] = {}
    for key, own in by_key.items():
        for note in notes_of(own):
            whose.setdefault(note, []).append(str(key))
    by_code: dict[tuple[str, bool], list[Note]] = {}
    for note in whose:
        by_code.setdefault(note[:2], []).append(note)
    for first, *rest in by_code.values():
        told = {note: whose[note] for note in (first, *rest)}
        if len(rest) >= MOST_ALIKE:
            others = listed_words(list(dict.fromkeys(name for note in rest for name in whose[note])))
            text = f"{first.text} The like holds for {others}, and their rows of the table have the figures."
            told = {first._replace(text=text): whose[first]}
        for note, names in told.items():
            contents.notes += about(f"for the group{'s' * (len(names) > 1)} {listed_words(names)}", [note])
            contents.of_rows.add(contents.notes[-1])
    if findings:
        contents.tables.append(rows_table(findings, caption, list(map(str, keys)), "group"))


def add_lives(contents: Contents, groups: Keyed, request: SummaryRequest, order: list[int]) -> list[int]:
    """Return the places of the groups that are shown, of those that have a life."""
    shown, questions, partition = set(order[:MOST_SHOWN]), Questions(request), groups._groups
    if groups._request.known_shape is not None:
        shown.update(np.flatnonzero(groups.failures == 0)[: MOST_SHOWN - len(shown)].tolist())
    asked = np.arange(len(groups)) if request.every_group else np.array(sorted(shown), np.intp)
    places = (
        (partition.order, partition.starts)
        if request.every_group
        else chosen(partition.order, partition.starts, asked)
    )
    table = table_of(
        groups._request, GroupedRows(groups._data, *places), questions, groups._population, with_remarks=True
    )
    rows, whose, keys = rows_of(table), asked[table["group"]].tolist(), list(groups)
    listed = [k for k, g in enumerate(whose) if g in shown]
    caption = wording.in_unit("Life by group", groups._data.time_name)
    add_shown(
        contents, [keys[whose[k]] for k in listed], findings_of(table, rows, listed, questions), caption
    )
    if not request.every_group and request.given is None:
        for percent in request.b_life:
            lives, others = groups._lives(percent / 100), order[MOST_SHOWN:]
            rows += (bare_finding(f"B{percent:g} life", lives[g], request).row for g in others)
            whose += others
    in_order = np.argsort(whose, kind="stable")
    contents.rows += (rows[k] for k in in_order)
    for name, column in (groups._by or {"group": groups.keys}).items():
        contents.groups[name] = list(column[np.array(whose, np.intp)[in_order]])
    contents.notes += ignored_causes(groups._request, groups._data)
    if len(order) > MOST_SHOWN:
        text = (
            f"the limits shown are those of the {MOST_SHOWN} groups with the shortest lives, of "
            f"{len(order):,}. "
            f"{in_dialect('summary().to_frame()', '--table')} has limits for them all."
        )
        contents.notes.append(aside("worst_groups", text))
    return sorted(order[:MOST_SHOWN])


def groups_contents(groups: GroupFits, request: SummaryRequest) -> Contents:
    contents = Contents("Life data analysis, by group", data=groups._data)
    order, keys = worst_first(groups, request), list(groups)
    if tests := tests_for_summary(groups, request):
        contents.conclusion.append(tests._title())
        contents.checks += tests._items("Tests of whether the groups differ")
        contents.notes += tests._notes()
    elif len(groups) > 1:
        contents.checks.append(
            "With so many groups or rows, whether the groups differ was not tested. In Python, "
            "GroupFits.test does that."
        )
    fitted = (
        f"The {model_name(groups._request.name)} model was fitted to each of {counted(len(groups), 'group')} "
        f"by itself: {groups._outcomes()}."
    )
    if missing := len(groups) - len(order):
        advice = (
            f" With {in_dialect('pool=True', '--pool')}, groups with no failures borrow a life from the "
            "others."
        )
        text = f"no fit was found for {counted(missing, 'group')}.{'' if groups.failures.all() else advice}"
        contents.notes.append(caution("failed_groups", text))
    contents.notes += groups._notes()
    contents.of_rows.update(contents.notes)
    shown = {keys[g]: groups._fit_once(keys[g], request) for g in add_lives(contents, groups, request, order)}
    for key, fit in shown.items():
        contents.notes += (notes := about(f"for the group {key}", pooled_batches(fit)))
        contents.of_rows.update(notes)
    add_range(contents, groups, request)
    contents.conclusion.append(fitted)
    contents.details += groups._items("The fit of each group", groups._most_shown)
    if shown:
        contents.figures.append(shared.paper_figure(shown, request.without_lives()))
        contents.overview = shared.overview_figure(groups, request)
        is_alike = all(fit.n_params == 2 and fit.status == "converged" for fit in shown.values())
        if is_alike and groups._request.name in WITH_CONTOURS and groups._data.n_failures <= MOST_CONTOURED:
            caption = (
                "The plausible parameters of each group. Regions that do not overlap are strong evidence of "
                "a "
                "difference."
            )
            contents.figures.append(
                Picture("pywb.plot._summaries.contours", (shown, request.without_lives()), caption)
            )
    return contents
