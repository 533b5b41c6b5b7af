"""Regression of life on covariates."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from pywb._arguments import whole_number
from pywb._data import LifeData, as_life_data
from pywb._dialect import in_dialect
from pywb._errors import DataError
from pywb._fitting.request import ModelLike
from pywb._reading.names import GROUPS, heading
from pywb.accelerated._experiment import Experiment
from pywb.accelerated._fit import fitted, read_setup, with_batch
from pywb.accelerated._laws import Law, level_name
from pywb.accelerated._result import AcceleratedFit
from pywb.accelerated._temperature import NOT_GIVEN

MOST_LABELS = 12


def regress(
    data: LifeData,
    terms: str | Iterable[str] | Mapping[str, Law | None],
    model: ModelLike = "weibull",
    *,
    interactions: Iterable[Sequence[str]] = (),
    shape: str | Iterable[str] = (),
    fixed: Mapping[str, Any] | None = None,
    workers: int | None = None,
    batch: Any = None,
) -> AcceleratedFit:
    """Fit a life whose log scale is linear in some covariates, and find which of them matter.

    Parameters
    ----------
    data : LifeData
    terms : list of str, or mapping
        Covariates of the data. Numbers enter as they are, and text is categorical. A mapping gives each a
        law, as in `pywb.accelerated.fit`, or None for that default.
    model : str, class or distribution, default "weibull"
        As in `pywb.accelerated.fit`.
    interactions : list of tuples of str, optional
        Terms whose product also enters, such as ``[("supplier", "load")]``.
    shape : list of str, optional
        The covariates on which the logarithm of the shape depends, or that of a lognormal's sigma. The
        parameter ``shape`` is then the one at the first level of each factor and the mean of any other term.
    fixed : mapping, optional
        Parameters or coefficients to hold.
    workers : int, optional
        The most threads to use. The result does not depend on it.
    batch : str or array_like, optional
        The batch of each unit, as in `pywb.fit`.

    Raises
    ------
    NoMaximumError
        If terms are collinear, or a level has no failures. The message names them.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.regress(pywb.datasets.load("insulating_fluid"), ["kv"])
    >>> fit.life_ratios().value.round(2).tolist(), fit.tests()["kv"].pvalue < 0.01
    ([0.57], True)
    """
    data = as_life_data(data)._within_first_day()
    given = dict(terms) if isinstance(terms, Mapping) else dict.fromkeys(term_names("terms", terms))
    laws = {name: default_law(data, name) if law is None else law for name, law in given.items()}
    if not laws:
        raise ValueError("terms is empty. For one life for all the units, use pywb.fit.")
    on_shape = tuple((name, laws.get(name) or default_law(data, name)) for name in term_names("shape", shape))
    crossed = tuple(_interaction(names, laws) for names in interactions)
    for name in {name for name, _ in on_shape}.union(*crossed):
        if laws.get(name) == "effectiveness":
            raise ValueError(
                f"{name} is an effectiveness, which has no coefficient, so it can only stand alone."
            )
    setup, notes = read_setup(data, laws, model, None, fixed, NOT_GIVEN, 0)
    setup = setup._replace(interactions=crossed, shape=on_shape, is_regression=True)
    unstated = [name for name, law in laws.items() if law == "linear" and given[name] is None]
    labels = [text for name in unstated if (text := _doubt_about_labels(data, name))]
    return fitted(
        Experiment(*with_batch(setup, data, batch)), whole_number("workers", workers), notes, labels
    )._warned()


def _doubt_about_labels(data: LifeData, name: str) -> str | None:
    """Whole numbers may be labels, by the column's name or because they count 1, 2, 3 from the start."""
    column, named = data._covariates.get(name), heading(name)
    if column is None or column.dtype.kind not in "iuf" or column[0] % 1 or named.unit or name in data._units:
        return None
    is_label = named.role == "label" or named.names_a_system or named.has(*GROUPS)
    if not is_label and (named.role or not 0 <= column[0] <= MOST_LABELS):
        return None
    levels = np.unique(column)
    is_numbering = levels[0] == 1 and levels[-1] == len(levels) <= MOST_LABELS
    if (levels % 1).any() or not 2 < len(levels) <= len(column) / 2 or not (is_label or is_numbering):
        return None
    advice = in_dialect(f'terms={{"{name}": "categorical"}}', f'--terms "{name}=categorical"')
    return (
        f"{name} is fitted as a straight line, which can hide differences if its numbers are only labels. "
        "Give "
        f'{advice} if they are, or the law "linear" if not.'
    )


def term_names(keyword: str, given: Any) -> list[str]:
    names = [given] if isinstance(given, str) else list(given)
    for k, name in enumerate(names):
        if not isinstance(name, str):
            raise TypeError(f"{keyword} has {name!r}, but it must have the names of covariates.")
        if name in names[:k]:
            raise ValueError(f"{keyword} has {name!r} twice.")
    return names


def _is_number(text: str) -> bool:
    try:
        return bool(np.isfinite(float(text)))
    except ValueError:
        return False


def default_law(data: LifeData, name: str) -> Law:
    """Linear for numbers, and categorical for text."""
    column = data._covariates.get(name)
    if name in data._categories:
        return "categorical"
    if column is None or column.dtype.kind in "iuf":
        return "linear"
    values = column.tolist()
    if column.dtype.kind == "O" and not any(isinstance(value, str | bool) for value in values):
        return "linear"
    # One stray word must not turn a measurement into a factor.
    is_number = {value: _is_number(level_name(value)) for value in set(values)}
    if len(is_number) / 2 < sum(is_number.values()) < len(is_number):
        row = next(row for row, value in enumerate(values) if not is_number[value])
        raise DataError._at(
            row,
            f"{name} is {values[row]!r}, but most of its values are numbers. Correct it, or give {name} the "
            'law "categorical".',
        )
    return "categorical"


def _interaction(names: Any, laws: Mapping[str, Any]) -> tuple[str, ...]:
    if isinstance(names, str) or len(names) < 2:
        raise ValueError(
            f'interactions has {names!r}, but each must be two or more names, as in [("supplier", "load")].'
        )
    for name in names:
        if not isinstance(laws.get(name), str):
            raise ValueError(f"interactions has {name!r}, so it must be among the terms too.")
    return tuple(names)
