"""Whether groups differ."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pywb import _core
from pywb._fitting import causes
from pywb._fitting.request import named_requests
from pywb._inference.replication import Span, whole_span
from pywb._inference.significance import SIGNIFICANT, Significance, Tests, significance_of
from pywb._summary.contents import Note, about, aside, texts_of
from pywb._summary.request import SummaryRequest

if TYPE_CHECKING:
    from pywb._groups.result import GroupFits

MOST_TESTED_GROUPS, MOST_TESTED_ROWS = 20, 100_000


@dataclass(frozen=True, repr=False)
class GroupTests(Tests):
    """Whether groups differ, from `GroupFits.test`. A small p-value is evidence that they do.

    Attributes
    ----------
    same_life, same_shape, log_rank : Significance or None
        The first two are likelihood-ratio tests of the model, and the last assumes no model. A test that
        cannot be made is None, and a note says why.
    notes : list of str
    """

    same_life: Significance | None
    same_shape: Significance | None
    log_rank: Significance | None
    notes: list[str]
    _coded: Sequence[Note] = field(default=(), compare=False)

    def _title(self) -> str:
        life, shape = self.same_life or self.log_rank, self.same_shape
        if life is None:
            return "The groups could not be compared."
        differ = life.pvalue <= SIGNIFICANT
        opening = (
            "The groups differ in life" if differ else "The data do not show that the groups differ in life"
        )
        sentences = [f"{opening} (p = {life.pvalue:.2g})."]
        if shape and shape.pvalue <= SIGNIFICANT:
            sentences.append(
                f"Their shapes differ (p = {shape.pvalue:.2g}), so the better group may depend on the age."
            )
        elif shape:
            sentences.append(
                f"The data are consistent with one shape for all the groups (p = {shape.pvalue:.2g})."
            )
        if self.log_rank and not differ and self.log_rank.pvalue <= SIGNIFICANT:
            sentences.append(
                f"But the log-rank test does find a difference (p = {self.log_rank.pvalue:.2g})."
            )
        return " ".join(sentences)

    def _columns(self) -> dict[str, Any]:
        tests = [test for test in (self.same_life, self.same_shape, self.log_rank) if test]
        fields = {"test": "name", "statistic": "statistic", "pvalue": "pvalue", "method": "method"}
        return {column: [getattr(test, name) for test in tests] for column, name in fields.items()}


def compare_groups(fits: "GroupFits", span: Span) -> GroupTests:
    if len(fits) < 2:
        raise ValueError("there is only one group, so there is nothing to compare.")
    request, notes = fits._request, []
    if request.name == "poly-weibull" and not request.fixed and len(fits._names) == 2:
        request = named_requests()["weibull"]._replace(max_shape=request.max_shape)
        notes.append(
            aside("as_weibull", "every group has one failure mode, so they are compared as Weibull lives.")
        )
    rows, places = causes.core_rows(request, fits._data), (fits._groups.order, fits._groups.starts)

    def tried(name: str, test: Callable[[], _core.TestResult]) -> Significance | None:
        try:
            found = significance_of(test())
        except ValueError as error:
            notes.append(aside("no_test", f"there is no {name}, because {error}"))
            return None
        notes.extend(about(f"in the {name}", found._notes()))
        return found

    return GroupTests(
        tried("test of the same life", lambda: _core.same_life(request.fitter(), rows, *places, span)),
        tried("test of the same shape", lambda: _core.same_shape(request.fitter(), rows, *places, span)),
        tried("log-rank test", lambda: _core.log_rank(rows, *places)),
        texts_of(notes),
        notes,
    )


def tests_for_summary(fits: "GroupFits", request: SummaryRequest) -> GroupTests | None:
    """Return None if the fits are a batch that simulating a test would hold up."""
    if not 1 < len(fits) <= MOST_TESTED_GROUPS or len(fits._data) > MOST_TESTED_ROWS:
        return None
    is_quick = len(fits._names) <= 2 and len(fits._data) <= MOST_TESTED_ROWS / 10
    span = whole_span(999 if is_quick else 199, request.rng, request.workers)
    return request.once(fits, "tests", lambda: compare_groups(fits, span))
