"""Rows of a summary, and the one table in which they are shown."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from pywb._summary.contents import NO_LIMITS, Contents, Note, Row, Table, about, texts_of
from pywb._summary.wording import limits_name
from pywb._text import grouped, listed_words

if TYPE_CHECKING:
    from pywb._inference.intervals import Estimate
    from pywb._summary.request import SummaryRequest

# These notes speak of "these limits", so away from their row they must say which.
UNNAMED = {"rough_limits", "uncorrected_limits"}


class Finding(NamedTuple):
    """A row, with what else a table needs to show it."""

    row: Row
    label: str
    notes: Sequence[Note] = ()
    technique: str = ""
    error: str = ""  # The standard error of a parameter, as it is shown.

    def assuming(self, assumption: str) -> Finding:
        return self._replace(row=self.row._replace(assumes=assumption), label=f"  if {assumption}")

    def unasked(self) -> Finding:
        """What is said of a figure that was not asked for does not bear on the conclusion."""
        return self._replace(notes=[note._replace(is_caution=False) for note in self.notes])


def row_of(
    quantity: str, at: float | None, numbers: Sequence[Any], level: float, side: str, method: str
) -> Row:
    """`numbers` are the estimate and its two limits, which may be None."""
    estimate, lower, upper = (None if number is None else float(number) for number in numbers)
    limits = (None if side == "upper" else lower), (None if side == "lower" else upper)
    name = NO_LIMITS if lower is None and upper is None else method
    return Row(quantity, at, math.nan if estimate is None else estimate, *limits, level, side, name)


def finding(quantity: str, found: Estimate, label: str = "", at: float | None = None) -> Finding:
    """Return the finding for an estimate of one value."""
    row = row_of(quantity, at, (found.value, found.lower, found.upper), found.level, found.side, found.method)
    return Finding(row, label or quantity, found._notes(), found.technique)


def bare_finding(
    quantity: str, value: float, request: SummaryRequest, label: str = "", at: float | None = None
) -> Finding:
    """Return the finding for a figure that has no limits."""
    return Finding(
        row_of(quantity, at, (value, None, None), request.level, request.side, ""), label or quantity
    )


def _cell(value: float | None, infinite: str, is_share: bool) -> str:
    if value is None:
        return ""
    if math.isinf(value):
        return infinite
    # Near 1, the digits that matter are those of the share that fails.
    return (
        f"{value:.{min(3 - math.floor(math.log10(1 - value)), 15)}g}"
        if is_share and 0.99 < value < 1
        else grouped(value)
    )


def rows_table(
    findings: Sequence[Finding], caption: str, groups: Sequence[str] = (), heading: str = ""
) -> Table:
    """The findings have one level. Each kind of limit among them is named in the caption."""
    rows = [one.row for one in findings]
    sides = [side for side in ("lower", "upper") if any(getattr(row, side) is not None for row in rows)]
    kinds = dict.fromkeys(
        limits_name(row.level, row.method, row.side) for row in rows if row.method != NO_LIMITS
    )
    techniques = dict.fromkeys(part for one in findings for part in one.technique.split("; ") if part)
    columns: list[list[str]] = [[heading, *groups]] if heading else []
    columns.append(["", *(one.label for one in findings)])
    words = tuple(range(len(columns)))
    columns.append(["estimate", *(_cell(row.estimate, "infinite", row.at is not None) for row in rows)])
    if any(one.error for one in findings):
        columns.append(["std. error", *(one.error for one in findings)])
    for side in sides:
        cells = (_cell(getattr(row, side), "unbounded", row.at is not None) for row in rows)
        columns.append([f"{side} {100 * rows[0].level:g}%", *cells])
    if len(kinds) > 1:
        words += (len(columns),)
        columns.append(["method", *(row.method for row in rows)])
    caption += f", with {listed_words(list(kinds), 'or')}" if kinds else ""
    caption += f" ({'; '.join(techniques)})" if techniques else ""
    return Table(list(map(list, zip(*columns, strict=True))), words, caption)


def noted_row(one: Finding, more: Iterable[Note] = ()) -> Row:
    return one.row._replace(notes=" ".join(dict.fromkeys(texts_of([*one.notes, *more]))) or None)


def notes_of(findings: Iterable[Finding], subject: str = "") -> list[Note]:
    """Return their notes, each once, in words that can stand apart from the table."""
    labels: dict[Note, dict[str, None]] = {}
    for one in findings:
        for note in one.notes:
            labels.setdefault(note, {})[subject or f"the {one.row.quantity}"] = None
    return [
        about(f"for {listed_words(list(names))}", [note])[0] if note.code in UNNAMED else note
        for note, names in labels.items()
    ]


def add_findings(contents: Contents, findings: Sequence[Finding], caption: str, subject: str = "") -> None:
    """Add the rows, their table and their notes. `subject` names them all in a note."""
    if findings:
        notes = notes_of(findings, subject)
        contents.rows += map(noted_row, findings)
        contents.tables.append(rows_table(findings, caption))
        contents.notes += notes
        contents.of_rows.update(notes)
