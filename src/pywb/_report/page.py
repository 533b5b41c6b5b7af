"""What a report holds, in the order that it is read."""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pywb._tables import Table, Tabular

# A longer table is shown by its two ends, so that the file stays small enough to send.
MOST_ROWS = 200
HEADINGS = {
    "pvalue": "p-value", "loglik": "log-likelihood", "n_params": "parameters", "se": "std. error",
    "at_risk": "at risk", "r_squared": "R squared", "aic": "AIC", "aicc": "AICc", "bic": "BIC",
    "hqic": "HQIC",
}  # fmt: skip


class Caption(str):
    """The heading of the table that follows it."""


Item = str | Table


def readable(result: Tabular) -> Table:
    """Its table, with headings in words, and p-values to the digits that a simulation can give."""
    head, *rows = (table := result._as_table(MOST_ROWS)).rows
    for k, row in itertools.product([k for k, name in enumerate(head) if name == "pvalue"], rows):
        row[k] = row[k] if row[k] in ("none", "...", "") else f"{float(row[k]):.2g}"
    return table._replace(rows=[[HEADINGS.get(name, name) for name in head], *rows])


class Picture(NamedTuple):
    draw: Callable[[], Any]  # It returns a Figure or an Axes.
    caption: str


@dataclass
class Page:
    title: str
    conclusion: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)  # Whatever could overturn the conclusion.
    data: list[Item] = field(default_factory=list)
    estimates: list[Item] = field(default_factory=list)
    checks: list[Item] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def table(self, result: Tabular, caption: str) -> list[Item]:
        """A result's table under a caption. Its notes go to the page's."""
        self.notes += result._notes()
        size = len(next(iter(result._shown_columns().values()), ()))
        cut = [f"The table shows the first and last 10 of {size:,} rows."] if size > MOST_ROWS else []
        return [Caption(caption), readable(result), *cut]

    def check(self, sentence: str, is_failed: bool) -> None:
        """A check that fails is a caution too."""
        self.checks.append(sentence)
        if is_failed:
            self.cautions.append(sentence)

    def without_notes(self, sections: Iterable[Iterable[Item]]) -> list[Item]:
        """The paragraphs of a printed report. Its notes go to the page's."""
        items = [item for section in sections for item in section]
        notes = [item for item in items if isinstance(item, str) and item.startswith("Note: ")]
        self.notes += [note.removeprefix("Note: ") for note in notes]
        return [item for item in items if item not in notes]
