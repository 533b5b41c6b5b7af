"""The JSON document: its version, its kind and its checksum."""

import contextlib
import importlib
import itertools
import json
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, overload

from pywb._errors import DataError
from pywb._saving.distributions import get_distribution

if TYPE_CHECKING:
    from pywb._distributions.identity import Identity
    from pywb._summary.result import Result

Text: TypeAlias = "str | bytes | os.PathLike[str]"
Kind = TypeVar("Kind")

# It rises when an earlier pywb would misread a file. Every earlier version must still be read.
VERSION = 2
# A document has the lowest version that can hold it. These kinds and keys need a later one than the first.
LATER_KEYS = {"fixes_rated_at": 2, "result": 2, "present": 2, "batch": 2, "left_out": 2}
# Each kind of document that has a checksum, with the module that has its `get_` function.
FITS = {
    "fit": "_fitting.saving",
    "accelerated": "accelerated._saving",
    "growth": "growth._saving",
    "multivariate": "multivariate._saving",
    "posterior": "bayes._saving",
    "result": "_saving.results",
}
# Enough for five stepped stresses. Each form that is tried costs one checksum of the whole fit.
MOST_FORMS = 64


def _checksum(body: Any) -> str:
    import zlib

    return f"{zlib.crc32(json.dumps(body, sort_keys=True, allow_nan=False).encode()):08x}"


def dump(kind: str, body: dict[str, Any]) -> str:
    """A distribution may be edited by hand. The parts of a fit depend on each other, so it has a checksum."""
    guard = {"crc32": _checksum(body)} if kind in FITS else {}
    version = max(LATER_KEYS.get(key, 1) for key in (kind, *body, *body.get("data", ())))
    return json.dumps({"format": "pywb", "version": version, kind: body, **guard}, allow_nan=False)


@overload
def from_json(text: Text, kind: None = None) -> "Identity | Result": ...
@overload
def from_json(text: Text, kind: type[Kind]) -> Kind: ...
def from_json(text: Text, kind: type | None = None) -> object:
    """Read back what `to_json` wrote: a distribution, or any result with its data.

    Parameters
    ----------
    text : str, bytes or pathlib.Path
        The JSON itself, or the path of a file that holds it.
    kind : class, optional
        What it must hold, such as `pywb.Fit`. A type checker then knows the type of the result.

    Raises
    ------
    DataError
        If it is damaged, is from a later version of the format, or is not of that `kind`.

    Examples
    --------
    >>> import pywb
    >>> pywb.from_json(pywb.Weibull(2, 100).to_json())
    Weibull(shape=2.0, scale=100.0, loc=0.0)
    """
    if isinstance(text, os.PathLike):
        with open(text, "rb") as file:
            text = file.read()
    try:
        saved = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
    except (ValueError, RecursionError) as error:
        raise DataError(
            f"this is not whole, valid JSON ({error}). To read a file, give a pathlib.Path."
        ) from None
    if (
        not isinstance(saved, dict)
        or saved.get("format") != "pywb"
        or type(saved.get("version")) is not int
        or saved["version"] < 1
    ):
        raise DataError(
            "this JSON was not written by to_json. A summary from to_dict or --json cannot be read back."
        )
    if saved["version"] > VERSION:
        raise DataError(
            f"this was saved in version {saved['version']} of the format, by a newer pywb, and "
            f"this one reads up to {VERSION}. Upgrade pywb."
        )
    try:
        found = _load(saved)
    except KeyError as error:
        raise DataError(f"the saved JSON is damaged: {error} is missing or unknown.") from None
    except (ValueError, TypeError, OverflowError, RecursionError, AttributeError) as error:
        raise DataError(f"the saved JSON is damaged: {str(error).rstrip('.')}.") from None
    if kind is not None and not isinstance(found, kind):
        raise DataError(f"this JSON holds a {type(found).__name__}, and not a {kind.__name__}.")
    return found


def _load(saved: dict[str, Any]) -> Any:
    kind = next((kind for kind in FITS if kind in saved), None)
    if kind is None:
        return get_distribution(saved["distribution"])
    body, get = saved[kind], getattr(importlib.import_module(f"pywb.{FITS[kind]}"), f"get_{kind}")
    if saved["crc32"] == _checksum(body):
        return get(body)
    # Many JSON tools write 1.0 as 1. Saving the fit again shows which numbers had a decimal point.
    with contextlib.suppress(KeyError, ValueError, TypeError, OverflowError, AttributeError, IndexError):
        found = get(body)
        typed = _typed_like(body, json.loads(found.to_json())[kind])
        if saved["crc32"] in map(_checksum, _with_each_form_of_steps(typed)):
            return found
    raise ValueError("the fit has been changed since it was saved")


def _with_each_form_of_steps(body: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Version 1 allows a stress's whole values to stand as 2 or as 2.0, as they were given."""
    yield body
    steps = body.get("steps", {})
    forms = [(own, [float(x) if type(x) is int else x for x in own]) for own in steps.values()]
    for columns in itertools.islice(itertools.product(*forms), 1, MOST_FORMS):
        yield {**body, "steps": dict(zip(steps, columns, strict=True))}


def _typed_like(value: Any, pattern: Any) -> Any:
    """The value, with a float for each whole number at whose place the pattern has one."""
    if isinstance(value, dict) and isinstance(pattern, dict):
        return {key: _typed_like(item, pattern.get(key)) for key, item in value.items()}
    if isinstance(value, list) and isinstance(pattern, list) and len(value) == len(pattern):
        return list(map(_typed_like, value, pattern))
    return float(value) if type(value) is int and type(pattern) is float else value
