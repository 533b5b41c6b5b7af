"""Several lives as the core takes them, and the limits that they have together."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import checked_level
from pywb._inference.life import CREDIBLE, Life, is_life, life_of
from pywb._inference.replicate_tasks import LimitRequest
from pywb._summary import wording
from pywb._summary.contents import Note, caution
from pywb._text import listed_words


def checked_life(subject: str, given: Any) -> Life:
    if not is_life(given):
        raise TypeError(
            f"{subject} has the type {type(given).__name__}, but it must be a life: a distribution, a fit, a "
            "posterior, a Weibayes or a System."
        )
    return life_of(given)


def core_parts(lives: Sequence[Life]) -> list[_core.Part]:
    """Lives that rest on the same fit share one source."""
    sources: dict[Hashable, _core.Source] = {}
    return [life.part(sources) for life in lives]


def settings_for(
    parts: list[_core.Part], level: float, method: str | None, side: str
) -> tuple[Any, Any, Any]:
    """Return the level, the name of the method and the side. With a posterior the limits are credible."""
    level, usual = checked_level(level, method or "wald", side), _core.joint_method(parts)
    return level, CREDIBLE if usual is None else method or usual.name, side


def for_core(request: LimitRequest) -> _core.LimitRequest:
    return (request._replace(method="wald") if request.method == CREDIBLE else request).for_core()


def plain_request(at: ArrayLike, how: tuple[Any, Any, Any]) -> _core.LimitRequest:
    """Return the request for a quantity that the core's function names for itself."""
    return for_core(LimitRequest("contrast", np.ravel(np.asarray(at, float)), *how))


def doubts_about(lives: Mapping[str, Life]) -> list[Note]:
    """Return the cautions that come from taking these lives together."""
    notes = []
    units = {unit: name for name, life in lives.items() if (unit := wording.unit_name(life.time_name))}
    if len(units) > 1:
        each = listed_words([f"{name} is in {unit}" for unit, name in units.items()])
        notes.append(caution("units_differ", f"the lives are taken to have one unit, but {each}."))
    if lines := [name for name, life in lives.items() if life.is_known and life.data is not None]:
        text = (
            f"a rank regression has no likelihood, so the limits take {listed_words(lines)} as known exactly."
        )
        notes.append(caution("part_as_known", text))
    by_data: dict[int, dict[Hashable, str]] = {}
    for name, life in lives.items():
        if life.data is not None and not life.is_known:
            by_data.setdefault(id(life.data), {})[life.evidence()] = name
    for names in (list(own.values()) for own in by_data.values() if len(own) > 1):
        text = (
            f"{listed_words(names)} are different fits to the same data, but the limits take them as "
            "independent. For units of one kind, give the same fit."
        )
        notes.append(caution("same_data", text))
    return notes
