"""From the bytes of a text file, in any encoding, to UTF-8."""

import codecs

from pywb._reading.options import option
from pywb._reading.place import error_at

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
# Text is converted this many bytes at a time, since as a whole it could take four times their room.
PIECE = 2**20


def _recoded(content: bytes, encoding: str, errors: str = "strict") -> bytes:
    is_utf8 = codecs.lookup(encoding).name in ("utf-8", "utf-8-sig")
    if is_utf8 and content.isascii():
        return content
    b"text".decode(encoding, "ignore")  # Refuses a codec that is not of text, such as "zip".
    decoder, pieces = codecs.getincrementaldecoder(encoding)(errors), []
    for start in range(0, len(content), PIECE):
        text = decoder.decode(content[start : start + PIECE], start + PIECE >= len(content))
        if not is_utf8:
            pieces.append(text.encode(errors="replace"))
    return content if is_utf8 else b"".join(pieces)


def _as_latin(error: UnicodeError) -> tuple[str, int]:
    """Windows-1252 leaves five bytes undefined. Each stays distinct, as it is in Latin-1."""
    assert isinstance(error, UnicodeDecodeError)
    return chr(error.object[error.start]), error.start + 1


codecs.register_error("pywb.as_latin", _as_latin)


def as_utf8(path: str, content: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text, and a note if its encoding had to be assumed."""
    start, wide = content[:4096], None
    if 4 * start[1::2].count(0) > len(start):
        wide = "utf-16-le"
    elif 4 * start[::2].count(0) > len(start):
        wide = "utf-16-be"
    known = encoding or next((name for mark, name in MARKS if content.startswith(mark)), wide)
    notes = []
    try:
        text = _recoded(content, known or "utf-8")
    except LookupError:
        raise ValueError(f"encoding is {encoding!r}, but there is no such encoding of text.") from None
    except UnicodeError as error:
        if known:
            cause = f"this is not {known} text ({getattr(error, 'reason', error)}). Save it again as UTF-8."
            raise error_at(path, cause) from None
        # Under another code page, only the look of the labels is wrong.
        text = _recoded(content, "cp1252", "pywb.as_latin")
        notes.append(f"the text is taken as Windows-1252, unless you give {option('encoding')}")
    if (zero := text.find(b"\0")) >= 0:
        line = text.count(b"\n", 0, zero) + 1
        raise error_at(path, "this is not a text file or a workbook. Save it as CSV.", line=line)
    return text, notes
