"""The steps of a step-stress test, for all the units or in a profile for each."""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

from pywb._columns import numbers
from pywb._data import LifeData
from pywb._errors import DataError
from pywb.accelerated._laws import level_name, level_names


def plain_steps(steps: Any) -> dict[str, list[Any]]:
    if hasattr(steps, "columns"):
        steps = {name: steps[name] for name in steps.columns}
    if not isinstance(steps, Mapping) or "start" not in steps or len(steps) < 2:
        raise ValueError('steps must give "start" and a stress, as in {"start": [0, 250], "volts": [2, 3]}.')
    try:
        columns = {"start": numbers("start", steps["start"]).tolist()}
    except DataError as error:
        raise DataError(f"steps: {error}") from None
    for name, values in steps.items():
        if name != "start":
            listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else []
            if not listed or len(listed) != len(columns["start"]):
                raise ValueError(
                    f"steps has {len(columns['start'])} starts, but {len(listed)} values of {name}."
                )
            columns[name] = [value.item() if hasattr(value, "item") else value for value in listed]
    return columns


def read_profiles(
    steps: dict[str, list[Any]], profile: str | None, data: LifeData
) -> tuple[dict[str, list[Any]], list[float]]:
    """The steps in order of their profiles, and the number of each row's profile if there are several."""
    if profile is None:
        return steps, []
    if profile not in steps or profile not in data._covariates:
        raise ValueError(
            f"profile is {profile!r}, but it must name a column of steps and a covariate of the data."
        )
    places: dict[str, list[int]] = {}
    for place, label in enumerate(steps[profile]):
        places.setdefault(level_name(label), []).append(place)
    for label, own in places.items():
        starts = [steps["start"][place] for place in own]
        if starts[0] != 0 or not all(a < b < float("inf") for a, b in itertools.pairwise(starts)):
            raise DataError(
                f"the steps of {profile} {label} start at {starts}, but they must start at 0 and rise."
            )
    number = {label: float(k) for k, label in enumerate(places)}
    labels = level_names(profile, data._covariates[profile]).tolist()
    for row, label in enumerate(labels):
        if label not in number:
            raise DataError._at(row, f"{profile} is {label}, but steps has no profile of that name.")
    order = [place for own in places.values() for place in own]
    columns = {name: [values[place] for place in order] for name, values in steps.items() if name != profile}
    return columns, [number[label] for label in labels]
