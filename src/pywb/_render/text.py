"""A summary as text for a terminal."""

from collections.abc import Iterable

from pywb._summary.contents import Contents, Item, Table
from pywb._text import account_of, printable


def _lines(table: Table) -> list[str]:
    """Text columns stand to the left, and numbers to the right."""
    rows = [list(map(printable, row)) for row in table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            cell.ljust(width) if k in table.text_columns else cell.rjust(width)
            for k, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )
    return [*filter(None, [printable(table.caption)]), *lines]


def _paragraphs(items: Iterable[Item]) -> list[list[str]]:
    """A table starts a paragraph, and the sentences after it belong to that."""
    paragraphs: list[list[str]] = [[]]
    for item in items:
        if isinstance(item, Table):
            paragraphs.append(_lines(item))
        else:
            paragraphs[-1].append(printable(item))
    return paragraphs


def as_text(contents: Contents) -> str:
    notes = contents.distinct_notes()
    cautions = [note.text for note in notes if note.is_caution]
    paragraphs = [
        *_paragraphs([*contents.conclusion, *(f"Caution: {text}" for text in cautions)]),
        *_paragraphs(filter(None, [account_of(contents.data)[0]])),
        *_paragraphs(contents.tables),
        *_paragraphs(contents.details),
        *_paragraphs(check for check in contents.checks if check not in cautions),
        *_paragraphs(f"Note: {note.text}" for note in notes if not note.is_caution),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)
