"""What a summary holds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from pywb._text import account_of


class Row(NamedTuple):
    """One figure of a `Summary`, with its limits.

    Attributes
    ----------
    quantity : str
        Such as ``"B10 life"``, ``"reliability"``, ``"failures"`` or the name of a parameter.
    at : float or None
        The age or the time ahead that the figure is for.
    estimate : float
    lower, upper : float or None
        A limit that was not asked for is None. One that does not exist is NaN, and one that never closes is
        the end of the range.
    level, side, method
        Those of the limits. A figure without limits has the method ``"no limits"``.
    assumes : str or None
        None on the headline row. A second row for the same quantity says what else it assumes.
    notes : str or None
        Whatever qualifies this row.
    """

    quantity: str
    at: float | None
    estimate: float
    lower: float | None
    upper: float | None
    level: float
    side: str
    method: str
    assumes: str | None = None
    notes: str | None = None


class Note(NamedTuple):
    """Something that the reader of a `Summary` should know.

    Attributes
    ----------
    code : str
        Such as ``"extrapolation"``. It stays the same when the wording changes.
    is_caution : bool
        Whether it could overturn the conclusion.
    text : str
    """

    code: str
    is_caution: bool
    text: str


NO_LIMITS = "no limits"


def caution(code: str, text: str) -> Note:
    return Note(code, True, text)


def aside(code: str, text: str) -> Note:
    return Note(code, False, text)


def notes_from(remarks: Iterable[tuple[str, bool, str]]) -> list[Note]:
    """Return the core's remarks as notes."""
    return list(map(Note._make, remarks))


def texts_of(notes: Iterable[tuple[str, bool, str]]) -> list[str]:
    return [text for _, _, text in notes]


def with_codes(texts: Iterable[str], known: Iterable[Note], code: str = "saved_note") -> list[Note]:
    """Return the note behind each text. One that was saved without its code is taken as a caution."""
    by_text = {note.text: note for note in known}
    return [by_text.get(text) or caution(code, text) for text in texts]


def coded_notes(texts: Iterable[str], codes: Sequence[tuple[str, bool]]) -> list[Note]:
    """The same for a record, whose codes stand in the order of its texts."""
    return [
        Note(*codes[k], text) if k < len(codes) else caution("saved_note", text)
        for k, text in enumerate(texts)
    ]


def about(subject: str, notes: Iterable[Note]) -> list[Note]:
    """Return the notes, each opening with what it is about, as in "for the group A"."""
    return [note._replace(text=f"{subject}, {note.text}") for note in notes]


class Table(NamedTuple):
    """Cells as they are shown. The first row is the header."""

    rows: list[list[str]]
    text_columns: tuple[int, ...] = (0,)
    caption: str = ""


Item: TypeAlias = str | Table


class Picture(NamedTuple):
    """A picture that has not been drawn.

    Its function is only named, since loading the plots takes a while.
    """

    function: str
    arguments: tuple[Any, ...]
    caption: str = ""


class Contents:
    """The parts of a summary, in the order that they are read."""

    def __init__(self, title: str, conclusion: Iterable[str] = (), data: Any = None) -> None:
        self.title, self.conclusion = title, list(conclusion)
        self.data = data  # Life data or a log of repairs.
        self.tables: list[Item] = []
        self.checks: list[Item] = []
        self.figures: list[Picture] = []
        self.details: list[Item] = []  # Long tables, which follow the figures.
        self.overview: Picture | None = None  # What --plot draws, if that is not the first figure.
        self.rows: list[Row] = []
        self.groups: dict[str, list[Any]] = {}  # Columns that say which group each row is of.
        self.notes: list[Note] = []
        self.of_rows: set[Note] = set()  # The notes that are about particular rows, which carry them.
        self.basis: Contents | None = None
        self.call: list[str] = []

    def check(self, code: str, sentence: str, is_failed: bool) -> None:
        """Record a check of the model. One that fails is a caution too."""
        self.checks.append(sentence)
        if is_failed:
            self.notes.append(caution(code, sentence))

    def extend(self, other: Contents, with_rows: bool = True) -> None:
        """Add the parts of another answer after this one's."""
        for name in ("conclusion", "tables", "checks", "figures", "details", "notes"):
            getattr(self, name).extend(getattr(other, name))
        if with_rows:
            self.rows += other.rows
        self.of_rows |= other.of_rows
        self.data = other.data if self.data is None else self.data

    def rest_on(self, basis: Contents) -> None:
        """Add the summary of the life underneath. It keeps its own rows, and its cautions apply here too."""
        self.basis = basis
        self.extend(basis, with_rows=False)

    def distinct_notes(self) -> list[Note]:
        """Return each note once, with the cautions first."""
        by_text: dict[str, Note] = {}
        of_reading = [caution("reading", text) for text in account_of(self.data)[1]]
        for note in sorted([*of_reading, *self.notes], key=lambda note: not note.is_caution):
            by_text.setdefault(note.text, note)
        return list(by_text.values())

    def general_cautions(self) -> list[Note]:
        return [note for note in self.distinct_notes() if note.is_caution and note not in self.of_rows]

    def qualified_rows(self) -> list[Row]:
        """Return the rows, each with the cautions that apply to them all after its own notes."""
        if not (general := " ".join(texts_of(self.general_cautions()))):
            return list(self.rows)
        return [row._replace(notes=f"{row.notes} {general}" if row.notes else general) for row in self.rows]
