"""The laws of stress, and the coefficients that each brings."""

import math
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pywb._errors import DataError

Law: TypeAlias = Literal["arrhenius", "eyring", "power", "linear", "categorical", "effectiveness"]
Temperature: TypeAlias = Literal["celsius", "kelvin", "fahrenheit"]

# As in the core's CovariateLaw.
CODES = {"arrhenius": 2, "eyring": 4, "power": 1, "linear": 0, "categorical": 3, "effectiveness": 5}
# Absolute zero, and a degree in kelvin.
TEMPERATURES = {"celsius": (-273.15, 1.0), "kelvin": (0.0, 1.0), "fahrenheit": (-459.67, 5 / 9)}
# The core takes no more coefficients for one mode.
MOST_LEVELS = 129


class Term(NamedTuple):
    """One coefficient of one mode, as the core codes it."""

    name: str
    effect: str  # The name under which it is tested.
    mode: int
    covariates: tuple[str, ...]  # An interaction has several.
    fixed: float  # NaN if it is estimated.
    is_offset: bool  # The law itself sets the coefficient, so that is no parameter of the fit.
    on_shape: bool


def law_code(stress: str, law: Any) -> int:
    if not isinstance(law, str) or law not in CODES:
        raise ValueError(f"the law of {stress!r} is {law!r}, but it must be one of {', '.join(CODES)}.")
    return CODES[law]


def require_a_stress(law: Any) -> None:
    """For a plan, which chooses levels."""
    if law == "categorical":
        raise ValueError("a categorical factor has no levels in between, so there is nothing to plan.")
    if law == "effectiveness":
        raise ValueError("an effectiveness is not a stress, so there is nothing to plan.")


def thermometer(temperature: Any) -> tuple[float, float]:
    if not isinstance(temperature, str) or temperature not in TEMPERATURES:
        raise ValueError(f"temperature is {temperature!r}, but it must be one of {', '.join(TEMPERATURES)}.")
    return TEMPERATURES[temperature]


def level_name(value: Any) -> str:
    """A factor's level as text, the same for 2 and 2.0. A missing value is empty."""
    if isinstance(value, float | np.floating):
        return "" if math.isnan(value) else str(int(value)) if value.is_integer() else str(value)
    return "" if value is None or type(value).__name__ == "NAType" else str(value).strip()


def level_names(stress: str, column: NDArray[Any]) -> NDArray[np.str_]:
    values = column.tolist()
    known = {value: level_name(value) for value in set(values)}
    if "" in known.values():
        row = [level_name(value) for value in values].index("")
        raise DataError._at(row, f"{stress} is missing, but a factor needs a level on every row.")
    return np.array([known[value] for value in values], dtype=np.str_)


def levels_of(stress: str, column: NDArray[Any]) -> list[str]:
    """In order, as numbers if the column has those. The first is the one that the rest are compared with."""
    levels: list[str] = sorted(set(column.tolist()), key=_rank)
    if len(levels) > MOST_LEVELS:
        raise DataError(
            f"{stress} has {len(levels):,} levels, but a factor can have at most {MOST_LEVELS}. If it is a "
            'quantity, give it the "linear" law.'
        )
    return levels


def _rank(level: str) -> tuple[float, str]:
    try:
        return (math.inf if math.isnan(float(level)) else float(level)), level
    except ValueError:
        return math.inf, level
