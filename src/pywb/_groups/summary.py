"""The summary of many groups, or of several models. It shows the worst groups."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from pywb._dialect import in_dialect
from pywb._fitting.summary import doubts
from pywb._groups.tests import tests_for_summary
from pywb._inference import summary as shared
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, Picture, about, aside, caution
from pywb._summary.findings import Finding, bare_finding, noted_row, notes_of, rows_table
from pywb._text import counted, model_name

if TYPE_CHECKING:
    from pywb._fitting.result import Fit
    from pywb._groups.result import GroupFits
    from pywb._summary.request import SummaryRequest

MOST_SHOWN = 16
# Contours are drawn for these models, up to so many failures.
WITH_CONTOURS, MOST_CONTOURED = ("weibull", "poly-weibull", "lognormal", "log-logistic", "gamma"), 20_000


class Stack:
    """The lives of several fits, one below another, with a column that says which each row is of."""

    def __init__(self, contents: Contents, heading: str) -> None:
        self.contents, self.heading = contents, heading
        self._shown: list[tuple[Any, Finding]] = []

    def add_rows(self, key: Any, findings: Sequence[Finding], cautions: Sequence[Note] = ()) -> None:
        self.contents.rows += (noted_row(one, cautions) for one in findings)
        self.contents.groups.setdefault(self.heading, []).extend([key] * len(findings))

    def add_fit(
        self, key: Any, fit: Fit, request: SummaryRequest, is_shown: bool, with_doubts: bool = True
    ) -> None:
        findings = [one for own in shared.with_both_readings(fit._as_life(), request) for one in own]
        own = [*fit._notes(), *(doubts(fit, request) if with_doubts else ())]
        cautions = [note for note in own if note.is_caution]
        self.add_rows(key, findings, cautions)
        if is_shown:
            notes = about(f"for the {self.heading} {key}", [*cautions, *notes_of(findings)])
            self.contents.notes += notes
            self.contents.of_rows.update(notes)
            self._shown += ((key, one) for one in findings)

    def add_table(self, time_name: str | None) -> None:
        if self._shown:
            keys, findings = zip(*self._shown, strict=True)
            caption = wording.in_unit(f"Life by {self.heading}", time_name)
            self.contents.tables.append(rows_table(findings, caption, list(map(str, keys)), self.heading))


def _extremes(groups: GroupFits, request: SummaryRequest, order: list[int]) -> list[str]:
    if len(order) < 2 or not request.b_life or request.given is not None:
        return []
    lives, percent = groups._lives(request.b_life[0] / 100), request.b_life[0]
    least, most = (
        f"{wording.with_unit(lives[g], groups._data.time_name)} ({groups.keys[g]})"
        for g in (order[0], order[-1])
    )
    return [f"The estimated B{percent:g} life runs from {least} to {most}."]


def _add_lives(
    contents: Contents, groups: GroupFits, request: SummaryRequest, order: list[int]
) -> dict[Any, Fit]:
    """Return the fits that are shown."""
    stack, keys, worst, shown = Stack(contents, "group"), list(groups), set(order[:MOST_SHOWN]), {}
    lives = {percent: groups._lives(percent / 100) for percent in request.b_life if request.given is None}
    for g in sorted(order):
        if g in worst or request.every_group:
            fit = groups._fit_once(keys[g], request)
            stack.add_fit(keys[g], fit, request, g in worst)
            shown.update({keys[g]: fit} if g in worst else {})
        else:
            stack.add_rows(
                keys[g], [bare_finding(f"B{p:g} life", own[g], request) for p, own in lives.items()]
            )
    stack.add_table(groups._data.time_name)
    if len(order) > MOST_SHOWN:
        contents.notes.append(
            aside(
                "worst_groups",
                f"the limits and the plots are those of the {MOST_SHOWN} groups with the shortest lives, of "
                f"{len(order):,}. {in_dialect('summary().to_frame()', '--table')} has limits for them all.",
            )
        )
    return shown


def groups_contents(groups: GroupFits, request: SummaryRequest) -> Contents:
    contents = Contents("Life data analysis, by group", data=groups._data)
    order = groups._worst_first(request.b_life[0] / 100 if request.b_life else 0.1)
    if tests := tests_for_summary(groups, request):
        contents.conclusion.append(tests._title())
        contents.checks += tests._items("Tests of whether the groups differ")
        contents.notes += tests._notes()
    elif len(groups) > 1:
        contents.checks.append(
            "With so many groups or rows, whether the groups differ was not tested. In Python, "
            "GroupFits.test does that."
        )
    contents.conclusion += _extremes(groups, request, order)
    contents.conclusion.append(
        f"The {model_name(groups._request.name)} model was fitted to each of {counted(len(groups), 'group')} "
        f"by itself: {groups._outcomes()}."
    )
    if missing := len(groups) - len(order):
        contents.notes.append(caution("failed_groups", f"no fit was found for {counted(missing, 'group')}."))
    contents.notes += groups._notes()
    contents.of_rows.update(contents.notes)
    shown = _add_lives(contents, groups, request, order)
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
