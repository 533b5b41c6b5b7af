"""Results that are tables."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar

import numpy as np

from pywb._extras import optional
from pywb._origins import subject_of
from pywb._render.text import as_text
from pywb._strict import FORMAT, plain
from pywb._summary.contents import Contents, Item, Note, Picture, Table, with_codes
from pywb._summary.findings import row_of
from pywb._summary.request import SummaryRequest
from pywb._summary.result import Result
from pywb._text import figure

# The attributes without which a table's numbers could be misread. `to_dict` has those that a result has.
SETTINGS = ("level", "method", "side", "regress", "replicates", "outcomes")
# A longer table is shown by its two ends. Its data frame has every row.
MOST_PRINTED = 60
HEADINGS = {"pvalue": "p-value", "loglik": "log-likelihood", "n_params": "parameters", "at_risk": "at risk"}


class Tabular(Result):
    """A result that is a table. A subclass gives its columns, and says which of them are figures."""

    __slots__ = ()
    # The title of its report, and the captions of its table and of the picture that its `plot` draws.
    _heading: ClassVar[str] = "Life data analysis"
    _captions: ClassVar[tuple[str, str]] = ("", "")
    _most_shown: ClassVar[int] = MOST_PRINTED
    # Each quantity among the rows of its summary, followed by the columns of its estimate and of any limits.
    _quantities: ClassVar[tuple[tuple[str, ...], ...]] = ()
    _at_column: ClassVar[str] = ""
    _group_columns: ClassVar[tuple[str, ...]] = ()
    _method: ClassVar[str] = ""  # That of its limits, if it has no attribute `method`.
    _note_code: ClassVar[str] = "saved_note"  # For notes that have none of their own.

    def _columns(self) -> dict[str, Any]:
        """Return sequences of one length, by name."""
        raise NotImplementedError

    def _shown_columns(self) -> dict[str, Any]:
        """A one-sided result is shown without the limit that was not asked for."""
        unasked = {"lower": "upper", "upper": "lower"}.get(getattr(self, "side", "both"), "")
        hidden = (unasked, f"{unasked} cost") if unasked else ()
        return {name: column for name, column in self._columns().items() if name not in hidden}

    def _title(self) -> str:
        return ""

    def _notes(self) -> list[Note]:
        return with_codes(getattr(self, "notes", ()), getattr(self, "_coded", ()), self._note_code)

    def _cell(self, column: str, value: Any) -> str:
        if not isinstance(value, float | np.floating):
            return "" if value is None else str(value)
        # A simulation gives a p-value no more digits than these.
        return figure(float(value), 2 if column == "pvalue" else 5)

    def _settings(self) -> dict[str, Any]:
        own = {name: getattr(self, name) for name in SETTINGS if hasattr(self, name)}
        return {"method": self._method, "side": "both", **own} if self._method else own

    def to_frame(self) -> Any:
        """The table as a pandas data frame. Its `attrs` have the level, side and method of any limits."""
        frame = optional("pandas", "to_frame").DataFrame(self._columns())
        frame.attrs.update(self._settings())
        return frame

    def to_dict(self) -> dict[str, Any]:
        """The table as values that strict JSON can hold. A number that is not finite becomes None."""
        settings = self._settings()
        if technique := getattr(self, "technique", ""):
            settings["technique"] = technique
        notes = [note.text for note in self._notes()]
        return {"format": FORMAT, **plain(settings), "columns": plain(self._columns()), "notes": notes}

    def _items(self, caption: str = "", most: int = MOST_PRINTED) -> list[Item]:
        """Return the table as it is shown."""
        columns = self._shown_columns()
        size = len(next(iter(columns.values())))
        places = range(size) if size <= most else [*range(10), None, *range(size - 10, size)]
        body = [
            ["..." if i is None else self._cell(name, column[i]) for name, column in columns.items()]
            for i in places
        ]
        words = tuple(k for k, column in enumerate(columns.values()) if size and isinstance(column[0], str))
        table = Table([[HEADINGS.get(name, name) for name in columns], *body], words, caption)
        return [table] if size <= most else [table, f"These are the first and last 10 of {size:,} rows."]

    def _own_contents(self, most: int) -> Contents:
        contents = Contents(self._heading, filter(None, [self._title()]))
        contents.notes += self._notes()
        items = self._items(self._captions[0], most)
        (contents.tables if len(items) == 1 else contents.details).extend(items)
        return contents

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = self._own_contents(self._most_shown)
        contents.data = getattr(self, "histories", None) or subject_of(self)
        if caption := self._captions[1]:
            contents.figures.append(Picture("pywb._render.pictures.own_plot", (self,), caption))
        return contents

    def _named_quantities(self) -> Iterable[tuple[str, ...]]:
        return self._quantities

    def _series(self, contents: Contents) -> None:
        if not (quantities := list(self._named_quantities())):
            return
        columns, settings = self._columns(), self._settings()
        how = settings.get("level", 0.95), settings.get("side", "both"), settings.get("method", "")
        for quantity, *names in quantities:
            blank = [None] * len(columns[names[0]])
            ages = np.asarray(columns[self._at_column], float).tolist() if self._at_column else blank
            numbers = zip(*[*(columns[name] for name in names), blank, blank][:3], strict=True)
            contents.rows += (row_of(quantity, at, own, *how) for at, own in zip(ages, numbers, strict=True))
            for name in self._group_columns:
                contents.groups.setdefault(name, []).extend(columns[name])

    def __repr__(self) -> str:
        return as_text(self._own_contents(MOST_PRINTED))
