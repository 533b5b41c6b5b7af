"""The JSON document: its version, its kind and its checksum."""

import json
import os
from typing import TYPE_CHECKING, Any

from pywb._errors import DataError
from pywb._saving.distributions import get_distribution

if TYPE_CHECKING:
    from pywb._distributions.base import Distribution
    from pywb._fitting.result import Fit

# It rises when an earlier pywb would misread a file. Every earlier version must still be read.
VERSION = 1


def _checksum(body: Any) -> str:
    import zlib

    return f"{zlib.crc32(json.dumps(body, sort_keys=True, allow_nan=False).encode()):08x}"


def dump(kind: str, body: dict[str, Any]) -> str:
    """A distribution may be edited by hand. The parts of a fit depend on each other, so it has a checksum."""
    guard = {"crc32": _checksum(body)} if kind == "fit" else {}
    return json.dumps({"format": "pywb", "version": VERSION, kind: body, **guard}, allow_nan=False)


def from_json(text: "str | bytes | os.PathLike[str]") -> "Distribution | Fit":
    """Read back what `to_json` wrote: a distribution, or a fit with its data.

    Parameters
    ----------
    text : str, bytes or pathlib.Path
        The JSON itself, or the path of a file that holds it.

    Raises
    ------
    DataError
        If it is damaged, or is from a later version of the format.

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
        return _load(saved)
    except KeyError as error:
        raise DataError(f"the saved JSON is damaged: {error} is missing or unknown.") from None
    except (ValueError, TypeError, OverflowError, RecursionError, AttributeError) as error:
        raise DataError(f"the saved JSON is damaged: {str(error).rstrip('.')}.") from None


def _load(saved: dict[str, Any]) -> "Distribution | Fit":
    if "fit" not in saved:
        dist: Distribution = get_distribution(saved["distribution"])
        return dist
    if saved["crc32"] != _checksum(saved["fit"]):
        raise ValueError("the fit has been changed since it was saved")
    from pywb._saving.fits import get_fit

    return get_fit(saved["fit"])
