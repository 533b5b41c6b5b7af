"""Works out what separates the cells of a text file, from its first lines."""

import functools
import re
from collections import Counter

from pywb import _core
from pywb._reading import events
from pywb._reading.columns import is_number
from pywb._reading.dates import is_date
from pywb._reading.header import HEAD, WIDEST, has_values, is_rule
from pywb._reading.names import AGES, role_of

# As a separator: runs of spaces, and none at all.
SPACES, NONE = " ", "\0"
# Only so many bytes are looked at, so many characters of a line, and so many lines of data.
FIRST_BYTES, LONGEST_LINE, MOST_LINES = 2**20, 10_000, 30
# A cell in quotes. What is inside separates nothing.
QUOTED = re.compile(r'(?:^|(?<=[,;|\t ]))"(?:[^"]|""){0,10000}"(?=[,;|\t \n]|$)', re.MULTILINE)


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or events.code(cell) in events.WORDS.keys() | events.FLAGS.keys()


def _first_lines(content: bytes, start: int) -> tuple[list[str], list[str]]:
    """The first lines that are not empty, and those of them that are most surely data."""
    piece = content[start : start + FIRST_BYTES].replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    text = b"\n".join(piece.lstrip().split(b"\n", 5 * HEAD)[: 5 * HEAD]).decode(errors="ignore")
    text = QUOTED.sub(lambda found: '"text"' if re.search(r"[;|\t\n]", found[0]) else found[0], text)
    lines: list[str] = []
    block = 0  # Where the lines after the last break start. Prose is usually set off from its table.
    for line in text.split("\n"):
        if not line.strip(' \t,;|"') or is_rule([line.strip()]):
            block = block if len(lines) - block > MOST_LINES else len(lines)
        elif len(lines) < HEAD:
            lines.append(line[:LONGEST_LINE])
    block = block if len(lines) - block > 2 else 0
    return lines, lines[(block + len(lines)) // 2 :][-MOST_LINES:]


def find_separator(content: bytes, start: int) -> str:
    """The first that splits a header into known names, or else the rows of data. A title has no say."""
    lines, sample = _first_lines(content, start)

    @functools.cache
    def split(line: str, separator: str) -> list[str]:
        records = _core.first_records(line.encode(), separator, 0, 1, 1)
        return records[0][2][:WIDEST] if records else []

    def splits(separator: str) -> bool:
        return 2 * sum(len(split(line, separator)) > 1 for line in sample) > len(sample)

    def heads(separator: str) -> bool:
        rows = (split(line, separator) for line in lines if separator in line or separator == SPACES)
        return any(
            len(cells) > 1 and not has_values(cells) and sum(bool(role_of(cell)) for cell in cells) > 1
            for cells in rows
        )

    for separator in "\t;|":
        # Remarks in a file of commas may be full of semicolons.
        is_in_remarks = heads(",") and splits(",") and not any(separator in line for line in lines[:1])
        if heads(separator) or (
            splits(separator) and not (is_in_remarks and not _holds_values(sample, separator))
        ):
            return separator
    if heads(",") and (splits(",") or not splits(SPACES)):
        return ","
    if all(is_number(line.strip().strip('"')) for line in sample):
        # One column, if its header or its rows show that a comma or a space is part of the number.
        above = [line.strip().strip('"') for line in lines if not is_number(line.strip().strip('"'))][-1:]
        decimals = {line.strip().rpartition(",")[2] for line in sample if "," in line} - {"0", "1"}
        is_one_name = above and (role_of(above[0]) in AGES or (decimals and " " not in above[0]))
        has_two_names = (
            heads(SPACES) and splits(SPACES) and len(split(above[0], SPACES)) == 2 if above else False
        )
        if is_one_name and "," not in above[0] and not has_two_names:
            return NONE
        values = [line for line in lines if is_number(line.strip())]
        is_unsplit = len({"," in line for line in values}) == 2 or not (splits(",") or splits(SPACES))
        if is_unsplit and not (above and "," in above[0] and ("," in "".join(values) or heads(","))):
            return NONE
    spaced = [split(line, SPACES) for line in sample]
    are_values = [all(map(_is_value, cells)) for cells in spaced]
    has_loose_commas = any(cell.strip(",") != cell for cells in spaced for cell in cells)
    if splits(SPACES) and (not splits(",") or (all(are_values) and not has_loose_commas)):
        is_even = Counter(map(len, spaced)).most_common(1)[0][1] * 2 > len(spaced)
        return SPACES if is_even and (any(are_values) or heads(SPACES)) else ","
    return ","


def _holds_values(sample: list[str], separator: str) -> bool:
    return any(has_values([cell.strip() for cell in line.split(separator)[:WIDEST]]) for line in sample)
