"""The unit of temperature, from the names of the stresses unless the user gives it."""

from collections.abc import Mapping
from typing import Any, cast

from pywb._data import LifeData
from pywb._errors import DataError
from pywb._reading.names import words_of
from pywb._reading.options import spelled
from pywb.accelerated._laws import Temperature

SPELLINGS = {
    "celsius": {"c", "degc", "tempc", "celsius", "centigrade"},
    "kelvin": {"k", "degk", "tempk", "kelvin", "kelvins"},
    "fahrenheit": {"f", "degf", "tempf", "fahrenheit"},
}
# The coolest level of a test is nearly always in this range, which is from -40 to 250 in celsius.
USUAL_KELVIN = (233, 524)
# Each of these is one character, and is no letter.
SIGNS = str.maketrans({"\u2103": " c ", "\u2109": " f ", "\u00ba": " "})


class _NotGiven(str):
    """The default. It equals "celsius", but can be told from a "celsius" that the user gave."""


NOT_GIVEN = cast(Temperature, _NotGiven("celsius"))


def _stated_unit(name: str) -> str | None:
    """As in "Temperature (K)", "temp_f" or "DegreesC".

    A lone letter counts only at the end, or in brackets.
    """
    outside, _, inside = name.translate(SIGNS).replace("[", "(").partition("(")
    words = words_of(outside)
    for word in [*words_of(inside), *words[-1:], *(word for word in words if len(word) > 1)]:
        for unit, spellings in SPELLINGS.items():
            if word in spellings:
                return unit
    return None


def may_be_kelvin(stress: str, data: LifeData) -> bool:
    column = data._covariates.get(stress)
    if column is None or column.dtype.kind not in "iuf" or not column[0] >= USUAL_KELVIN[0]:
        return False
    is_usual = column.min() >= USUAL_KELVIN[0] and column.min() <= USUAL_KELVIN[1]
    return is_usual and not _stated_unit(f"{stress} ({data._units.get(stress, '')})")


def temperature_unit(given: Any, laws: Mapping[str, Any], data: LifeData) -> tuple[Any, list[str]]:
    """The unit to use, and a note if it is not the one that the call or the default would suggest."""
    each = [law if isinstance(law, dict) else {name: law} for name, law in laws.items()]
    thermal = {stress for own in each for stress, law in own.items() if law in ("arrhenius", "eyring")}
    stated = {stress: _stated_unit(f"{stress} ({data._units.get(stress, '')})") for stress in sorted(thermal)}
    if given is not NOT_GIVEN:
        return given, [
            f"{stress!r} is read in {given}, as asked, although its name says {unit}."
            for stress, unit in stated.items()
            if unit not in (None, given)
        ]
    units = {unit or "celsius" for unit in stated.values()}
    if len(units) > 1:
        found = " and ".join(f"{stress!r} is in {unit or 'celsius'}" for stress, unit in stated.items())
        raise DataError(
            f"by their names, {found}, but a fit has one unit of temperature. Convert one of them."
        )
    unit = units.pop() if units else "celsius"
    if unit == "celsius":
        return unit, [
            f"{stress!r} is read in celsius, but its values would be usual ones in kelvin. Give "
            f"{spelled({'temperature': 'kelvin'})} if they are, or {spelled({'temperature': 'celsius'})} if "
            "not."
            for stress in sorted(thermal)
            if may_be_kelvin(stress, data)
        ]
    return unit, [
        f"temperatures are in {unit}, as the name {min(thermal)!r} says. That holds for the one in use too."
    ]
