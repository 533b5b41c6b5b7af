"""`System`: a block diagram of fitted parts."""

from __future__ import annotations

import dataclasses
import difflib
from collections.abc import Hashable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Method, Side, real_number
from pywb._batches import in_batches
from pywb._distributions.base import Distribution
from pywb._distributions.identity import build
from pywb._distributions.systems import diagram_of
from pywb._inference.intervals import Estimate, estimate_of, warn_of
from pywb._inference.life import AnyLife, Life
from pywb._inference.limits import life_request
from pywb._pickles import check_version, versioned
from pywb._summary.contents import Contents, Note, texts_of
from pywb._summary.request import SummaryRequest
from pywb._summary.result import LifeResult
from pywb._systems.importance import Importance
from pywb._systems.life import SystemLife
from pywb._systems.parts import checked_life, doubts_about, for_core, plain_request, settings_for
from pywb._systems.summary import system_contents
from pywb._text import counted, listed_words

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from pywb._summary.call import Script

RepairTimes = float | Mapping[str, float]
MOST_NAMED = 8


def _some(names: list[str]) -> str:
    shown = [repr(name) for name in names[:MOST_NAMED]]
    return listed_words([*shown, f"{len(names) - MOST_NAMED:,} more"] if names[MOST_NAMED:] else shown)


def check_names(diagram: _core.Diagram, given: list[str], advice: str) -> None:
    """Raise `ValueError` unless the structure names just the parts that were given."""
    known, named = set(given), diagram.parts()
    for name, _, place in named:
        if name not in known:
            by_case = {one.casefold(): one for one in given}
            near = difflib.get_close_matches(name.casefold(), by_case, 1)
            hint = (
                f"Did you mean {by_case[near[0]]!r}?" if near else f"The parts are {_some(given) or 'none'}."
            )
            raise ValueError(f"{place}: there is no part {name!r}. {hint}")
    used = {name for name, _, _ in named}
    if unused := [name for name in given if name not in used]:
        raise ValueError(f"the structure does not use {_some(unused)}. {advice}")


class System(LifeResult):
    """A system of independent parts, joined by any block diagram, with limits that carry every part's error.

    It is itself a life, so forecasts, replacement, plots and reports take it, and so does another system.

    Parameters
    ----------
    structure : str
        Such as ``"pump and (fan or spare) and 2 of (a, b, c) and 3 of 4 cell"``. A name that is repeated is
        the same physical part, and ``3 of 4 cell`` is four copies. Names with spaces go in quotes.
    parts : dict
        The life of each name: a distribution, a fit, a life at some stresses, a Weibayes, a posterior or a
        `System`. Parts that have the same fit fail independently, but share its error.
    repair_times : float or dict, optional
        The mean time to repair each part. The summary then gives the availability.

    Attributes
    ----------
    structure : str
    parts : dict

    Raises
    ------
    ValueError
        For a slip in the structure, a name that has no part, or a part that is not used.

    Examples
    --------
    >>> import pywb
    >>> pump = pywb.fit([410, 620, 750, 880, 1010, 1230, 1400, 1720], "weibull")
    >>> skid = pywb.System("1 of 2 pump and valve", {"pump": pump, "valve": pywb.Weibull(1.5, 9000)})
    >>> found = skid.reliability(400)
    >>> round(found.value, 3), round(found.lower, 2)
    (0.987, 0.9)
    """

    structure: str
    parts: dict[str, Any]

    def __init__(
        self, structure: str, parts: Mapping[Any, AnyLife], *, repair_times: RepairTimes | None = None
    ) -> None:
        if not hasattr(parts, "keys"):
            raise TypeError(
                f"parts has the type {type(parts).__name__}, but it must be a dict of lives by name."
            )
        # The keys of a fit for each group are an array.
        labels = parts.keys() if callable(parts.keys) else np.ravel(parts.keys).tolist()
        self._diagram, keys = diagram_of(structure), {str(key): key for key in labels}
        if len(keys) < len(labels):
            raise ValueError("two of the parts have the same name.")
        check_names(self._diagram, list(keys), "Put each part in it, or leave the part out.")
        self.structure = structure
        self.parts = {name: parts[keys[name]] for name, _, _ in self._diagram.parts()}
        self._lives = {name: checked_life(f"the part {name!r}", one) for name, one in self.parts.items()}
        self._repair_times = None if repair_times is None else self._times(repair_times)
        self._whole = self._part({})

    def _part(self, sources: dict[Hashable, _core.Source]) -> _core.Part:
        return _core.Part(self._diagram, [life.part(sources) for life in self._lives.values()])

    def _times(self, given: RepairTimes) -> dict[str, float]:
        by_name = (
            {str(name): time for name, time in given.items()}
            if isinstance(given, Mapping)
            else dict.fromkeys(self.parts, given)
        )
        if unknown := [name for name in by_name if name not in self.parts]:
            raise ValueError(f"there is a repair time for {_some(unknown)}, but the system has no such part.")
        if missing := [name for name in self.parts if name not in by_name]:
            raise ValueError(f"each part needs a repair time, but there is none for {_some(missing)}.")
        return {name: real_number(f"the repair time of {name!r}", by_name[name]) for name in self.parts}

    @cached_property
    def dist(self) -> Distribution:
        """The life of the system, with each part at its estimate."""
        found: Distribution = build(self._whole.structure, self._whole.life.values)
        return found

    @cached_property
    def _doubts(self) -> list[Note]:
        nested = (life.result._doubts for life in self._lives.values() if isinstance(life, SystemLife))
        return [*doubts_about(self._lives), *(note for own in nested for note in own)]

    def _with_doubts(self, found: Estimate) -> Estimate:
        notes = [*found._coded, *self._doubts]
        return dataclasses.replace(found, notes=texts_of(notes), _coded=notes) if self._doubts else found

    def _limits(self, name: str, at: ArrayLike, how: tuple[float, str | None, str], given: Any) -> Estimate:
        settings = settings_for([self._whole], *how)
        request, heading, labels, shape = life_request(name, at, settings, (), given)
        found = self._whole.intervals(for_core(request), partial(in_batches, unit="limits", progress=None))
        warn_of(found, stacklevel=3)
        return self._with_doubts(estimate_of(found, settings, heading, labels, shape))

    def reliability(
        self,
        t: ArrayLike,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
        *,
        given: ArrayLike | None = None,
    ) -> Estimate:
        """The chance that the system works at age `t`, from new or from working at the age `given`.

        The `method` is "calibrated", "profile" or "wald". By default it is calibrated, unless the fits have
        over 120 parameters or so many failures that Wald's agrees. With a posterior, the limits are credible.
        """
        return self._limits("reliability", t, (level, method, side), given)

    def quantile(
        self,
        p: ArrayLike,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
        *,
        given: float | None = None,
    ) -> Estimate:
        """The age by which the share `p` of systems has failed, with limits as in `reliability`."""
        return self._limits("quantile", p, (level, method, side), given)

    def mean(
        self,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
        *,
        given: float | None = None,
    ) -> Estimate:
        """The mean life of a system that is not repaired, with limits as in `reliability`."""
        return self._limits("mean", 0, (level, method, side), given)

    def importance(self, t: float) -> Importance:
        """Rank the parts at age `t`: which to improve, and which to test further."""
        age = real_number("t", t)
        return Importance._of(age, list(self.parts), *self._whole.importance(age))

    def availability(
        self,
        repair_times: RepairTimes,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
    ) -> Estimate:
        """The share of the time that the system works, in the long run.

        `repair_times` is the mean time to repair: one for all, or a dict by name. It is taken as known. Each
        unit is made as good as new, and ages and is repaired whatever the state of the others.
        """
        settings = settings_for([self._whole], level, method, side)
        times = list(self._times(repair_times).values())
        found = self._whole.availability(times, plain_request(np.zeros(1), settings))
        warn_of(found, stacklevel=2)
        return self._with_doubts(estimate_of(found, settings, "availability", {}, ()))

    def plot(self, t: float | None = None, *, ax: Axes | None = None) -> Axes:
        """Draw the block diagram. With an age, each block shows its reliability. It needs Matplotlib."""
        from pywb._systems.plots import draw_diagram

        return draw_diagram(self, t, ax)

    def _as_life(self) -> Life:
        return SystemLife(self)

    def _contents(self, request: SummaryRequest) -> Contents:
        return system_contents(self, request)

    def _call(self, script: Script) -> str:
        times = {} if self._repair_times is None else {"repair_times": self._repair_times}
        return script.call("pywb.System", self.structure, self.parts, **times)

    def __repr__(self) -> str:
        return f"<System of {counted(len(self.parts), 'part')}: {self.structure[:200]!r}>"

    def __getstate__(self) -> dict[str, Any]:
        return versioned(structure=self.structure, parts=self.parts, repair_times=self._repair_times)

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        System.__init__(self, state["structure"], state["parts"], repair_times=state["repair_times"])
