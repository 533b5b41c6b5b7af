"""A summary as HTML that needs no other file. Every piece of text goes through `_text`."""

import html
from collections.abc import Iterable
from importlib import resources

from pywb._render.data import data_items
from pywb._render.pictures import svg_of
from pywb._summary.contents import Contents, Item, Table
from pywb._text import printable
from pywb._version import __version__

# Even a fault in the escaping could then neither run a script nor fetch anything.
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
# A table with more columns is printed small, and a cell with more letters may break anywhere.
WIDE, LONG = 9, 30


def _text(text: str) -> str:
    return html.escape(printable(text))


def _sentence(note: str) -> str:
    """Notes are written to follow "Note: ". A first word that may be a name is left as it is."""
    first = note.partition(" ")[0]
    return note[:1].upper() + note[1:] if first.isalpha() and first.islower() else note


def _table(table: Table) -> str:
    def row(cells: list[str], tag: str) -> str:
        kinds = [
            f' class="words{" long" * (len(cell) > LONG)}"' if k in table.text_columns else ""
            for k, cell in enumerate(cells)
        ]
        return "".join(f"<{tag}{kind}>{_text(cell)}</{tag}>" for kind, cell in zip(kinds, cells, strict=True))

    head, *rows = table.rows
    body = "\n".join(f"<tr>{row(cells, 'td')}</tr>" for cells in rows)
    return (
        f'<div class="table{" wide" * (len(head) > WIDE)}"><table><thead><tr>{row(head, "th")}</tr></thead>\n'
        f"<tbody>{body}</tbody></table></div>"
    )


def _item(item: Item) -> str:
    if isinstance(item, str):
        return f"<p>{_text(item)}</p>"
    return (f"<h3>{_text(item.caption)}</h3>" if item.caption else "") + _table(item)


def _list(notes: Iterable[str]) -> list[str]:
    items = "\n".join(f"<li>{_text(_sentence(note))}</li>" for note in dict.fromkeys(notes))
    return [f"<ul>{items}</ul>"] if items else []


def _section(heading: str, blocks: Iterable[str], kind: str = "", tag: str = "h2") -> str:
    body = "\n".join(blocks)
    opening = f'<section class="{kind}">' if kind else "<section>"
    return f"{opening}<{tag}>{heading}</{tag}>\n{body}</section>" if body else ""


def _sections(contents: Contents, figures: list[str]) -> list[str]:
    notes = contents.distinct_notes()
    return [
        _section("Conclusion", map(_item, contents.conclusion), "conclusion"),
        _section(
            "Before you rely on it", _list(note.text for note in notes if note.is_caution), "cautions", "h3"
        ),
        _section("Plots", figures),
        _section("Estimates", map(_item, [*contents.tables, *contents.details])),
        _section("Checks of fit", map(_item, contents.checks)),
        _section("The data", map(_item, data_items(contents.data))),
        _section("Notes", _list(note.text for note in notes if not note.is_caution)),
    ]


def as_fragment(contents: Contents) -> str:
    """Return it for a notebook, without pictures."""
    # The classes keep a notebook from reading dollar signs in a user's labels as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(_sections(contents, []))}</div>'


def as_page(contents: Contents, title: str | None, call: list[str]) -> str:
    """`call` has the lines that reproduce the page."""
    heading = _text(contents.title if title is None else title)
    figures = [
        f"<figure>{svg_of(figure, k)}"
        f'<figcaption id="caption-{k}">Figure {k}. {_text(figure.caption)}</figcaption></figure>'
        for k, figure in enumerate(contents.figures, 1)
    ]
    code = "\n".join(map(_text, call))
    made = [f"<p>This report was made by pywb {__version__}, as follows.</p>", f"<pre>{code}</pre>"]
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<link rel="icon" href="data:,"><title>{heading}</title>',
        f"<style>\n{resources.files('pywb._render').joinpath('style.css').read_text('utf-8')}</style></head>",
        f"<body><h1>{heading}</h1>",
        *_sections(contents, figures),
        _section("To reproduce this report", made),
        "</body></html>\n",
    ]
    return "\n".join(filter(None, parts))
