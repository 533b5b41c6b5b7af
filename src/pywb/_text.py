"""Numbers and words as they are shown."""

import math
from collections.abc import Iterable, Sequence

# The names of people, which keep their capitals in a sentence.
PROPER = ("weibull", "rayleigh", "gumbel", "burr", "kies", "phani", "hougaard")


def figure(value: float, digits: int = 4) -> str:
    """Significant digits, with no exponent for sizes that people write out. What does not exist is "none"."""
    if math.isnan(value):
        return "none"
    return f"{value:.0f}" if 10**digits - 0.5 <= abs(value) < 1e9 else f"{value:.{digits}g}"


def grouped(value: float, digits: int = 4) -> str:
    """As `figure`, with commas between the thousands."""
    return f"{value:,.0f}" if 999.5 <= abs(value) < 1e9 else figure(value, digits)


def limits_text(lower: float, upper: float, side: str = "both") -> str:
    """As in "12 to 40" or "at least 12"."""
    if math.isnan(lower) and math.isnan(upper):
        return "no limits"
    if side == "lower" or upper == math.inf:
        return f"at least {grouped(lower)}"
    return f"at most {grouped(upper)}" if side == "upper" else f"{grouped(lower)} to {grouped(upper)}"


def p_text(pvalue: float) -> str:
    return "p < 0.001" if pvalue < 0.001 else f"p = {pvalue:.2g}"


def model_name(model: str) -> str:
    return "-".join(word.capitalize() if word in PROPER else word for word in model.split("-"))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def printable(text: str) -> str:
    """Text that cannot break a line or steer a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed_words(words: Sequence[str], last: str = "and") -> str:
    """As in "a, b and c"."""
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


# In the account of how a file was read, each caution has a line of its own. A quoted cell cannot break one.
_CAUTION = "\nCaution: "


def with_cautions(account: str, cautions: list[str]) -> str:
    return _CAUTION.join([account, *cautions])


def account_of(data: object) -> tuple[str, list[str]]:
    """Return how the data were read, if they were, and the cautions about that."""
    account, *cautions = (getattr(data, "source", None) or "").split(_CAUTION)
    return account, cautions


def is_terminal(stream: object) -> bool:
    """A job's runner may put anything that can write in place of a standard stream, or close it."""
    try:
        return bool(getattr(stream, "isatty", bool)())
    except (OSError, ValueError):
        return False


def joined_key(parts: Iterable[str]) -> str:
    """Return one label for a combination of labels. No two combinations get the same."""
    return ", ".join(repr(part) if set(part) & set(",'\"") else part for part in parts)
