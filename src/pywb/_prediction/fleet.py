"""The units in service, as a user gives them."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pywb._columns import Floats, numbers
from pywb._data import LifeData
from pywb._summary.contents import Note, aside
from pywb._text import counted

Fleet: TypeAlias = LifeData | Mapping[float, float] | ArrayLike
NONE_IN_SERVICE = "no units are in service, since all have failed or were removed."


def pairs(name: str, given: Mapping[Any, Any]) -> tuple[Floats, Floats]:
    return numbers(f"a time in {name}", list(given)), numbers(
        f"a number of units in {name}", list(given.values())
    )


def ages_and_units(fleet: Any) -> tuple[Floats, Floats]:
    if isinstance(fleet, LifeData):
        return fleet._fleet()
    if isinstance(fleet, Mapping):
        return pairs("fleet", fleet)
    if np.ndim(fleet) == 0:
        raise ValueError(
            f"fleet is {fleet!r}, but it must give ages. For so many new units, give {{0: {fleet!r}}}."
        )
    ages = numbers("fleet", fleet)
    return ages, np.ones(len(ages))


def notes_on_removed(fleet: Any) -> list[Note]:
    removed = fleet._n_removed() if isinstance(fleet, LifeData) else 0
    text = f"the units in service leave out {counted(removed, 'suspension')} that were removed."
    return [aside("removed_units", text.replace("were", "was") if removed == 1 else text)] if removed else []
