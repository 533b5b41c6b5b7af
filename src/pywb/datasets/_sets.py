"""The sets in this folder, and their credits."""

import os

from pywb._data import LifeData
from pywb._origins import noted
from pywb._reading.life_file import read

# Each set is the CSV file of the same name in this folder.
_CREDITS = {
    "aarset": "Aarset (1987): lives of 50 devices",
    "device_g": "Meeker and Escobar (1998): 30 devices in the field, 8 still running",
    "diamonds": "Attributed to Singfat (1996): 20 weights",
    "electronic_components": "As given by Nasiru (2015): 20 lives",
    "glass_fibre": "Smith and Naylor (1987): strengths of 63 fibres",
    "growth_mil189": (
        "MIL-HDBK-189 (1981), appendix C: 27 failures in 300 hours; the last row is the end of the test"
    ),
    "insulating_fluid": "Nelson (1990): minutes to breakdown at seven voltages",
}


def names() -> list[str]:
    """List the data sets.

    Returns
    -------
    list of str
        The names that `load` and `credit` take, in alphabetical order.

    Examples
    --------
    >>> import pywb
    >>> pywb.datasets.names()[:2]
    ['aarset', 'device_g']
    """
    return sorted(_CREDITS)


@noted("pywb.datasets.load")
def load(name: str) -> LifeData:
    """Load a data set.

    Parameters
    ----------
    name : str
        One of `names`. `credit` says what the set holds and who published it.

    Returns
    -------
    LifeData
        The observations. ``"insulating_fluid"`` has the covariate ``kv``, the voltage in kilovolts.

    Raises
    ------
    ValueError
        If there is no set of that name.

    Examples
    --------
    >>> import pywb
    >>> data = pywb.datasets.load("device_g")
    >>> data.n, data.n_failures
    (30, 22)
    """
    _check_name(name)
    data = read(os.path.join(os.path.dirname(__file__), f"{name}.csv"))
    data._source = data._time_name = None
    return data


def credit(name: str) -> str:
    """Say who published a data set and what it holds.

    Parameters
    ----------
    name : str
        One of `names`.

    Returns
    -------
    str
        The source and a short description.

    Raises
    ------
    ValueError
        If there is no set of that name.

    Examples
    --------
    >>> import pywb
    >>> pywb.datasets.credit("aarset")
    'Aarset (1987): lives of 50 devices'
    """
    _check_name(name)
    return _CREDITS[name]


def _check_name(name: str) -> None:
    if name not in names():
        raise ValueError(f"there is no data set named {name!r}. Choose from {', '.join(names())}.")
