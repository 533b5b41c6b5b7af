"""Groups that borrow from each other."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._columns import Floats, read_only
from pywb._data import LifeData
from pywb._dialect import in_dialect
from pywb._distributions.weibull import Weibull
from pywb._errors import NoMaximumError
from pywb._fitting.request import Request, named_requests
from pywb._groups.keyed import Keyed
from pywb._groups.partition import Partition
from pywb._groups.summary import add_lives, add_range, worst_first
from pywb._strict import plain
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, Picture, aside, caution, notes_from, texts_of
from pywb._summary.request import SummaryRequest
from pywb._text import counted, grouped, listed_words

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pywb.bayes import Posterior

MOST_NAMED = 10
ON_AVERAGE = (
    "the limits hold their level on average over the groups, and not for each one. A group that is much "
    "worse than most "
    "is drawn towards them until its own failures show it. Pool only groups that are alike, as far as you "
    "know."
)


def require_poolable(request: Request) -> None:
    is_held_otherwise = request.known_shape is None and request.fixed
    if not request.is_one_weibull or is_held_otherwise or request.max_shape < math.inf:
        raise ValueError(
            f"{in_dialect('pool=True', '--pool')} gives each group one Weibull, of which only the shape can "
            "be fixed. "
            'Use the model "weibull".'
        )


def population_of(request: Request, summaries: Floats, workers: int) -> list[float]:
    shape = request.known_shape
    return _core.population_of(summaries, math.nan if shape is None else shape, workers)


class PooledGroups(Keyed):
    """A life for each group, from `pywb.fit_groups` with `pool`. ``result[key]`` is its `Posterior`.

    The logarithms of the groups' shapes and scales are taken to be normal over the groups. That population is
    estimated from them all, and is each group's prior.

    Attributes
    ----------
    keys : ndarray
        The groups, sorted. Every column is in this order.
    notes : dict
        For each outlier, and each group that has no life, the reason.

    Examples
    --------
    >>> import pywb
    >>> ages, failed = [40, 90, 100, 70, 100, 20, 55, 100, 100], [1, 1, 0, 1, 0, 1, 1, 0, 0]
    >>> parts = pywb.fit_groups(pywb.LifeData(ages, failed), list("aaabbcccd"), pool=True)
    >>> parts.failures.tolist(), parts["d"].quantile(0.1).lower > 0
    ([2, 1, 2, 0], True)
    """

    def __init__(self, request: Request, data: LifeData, groups: Partition, workers: int) -> None:
        require_poolable(request)
        self._request, self._data, self._groups, self.keys = request, data, groups, groups.keys
        rows = data._rows, groups.order, groups.starts
        self._population = population_of(request, _core.summarise_groups(*rows, workers), workers)
        self._workers = workers

    @cached_property
    def _each(self) -> tuple[Floats, list[int], list[str]]:
        """Return the medians, whether each group is an outlier, and why any has no life."""
        rows = self._data._rows, self._groups.order, self._groups.starts
        return _core.pooled_estimates(*rows, self._population, self._workers)

    @cached_property
    def params(self) -> dict[str, Floats]:
        """The posterior medians of ``"shape"`` and ``"scale"``. A group with no life has NaN."""
        return {name: read_only(self._each[0][k::2].copy()) for k, name in enumerate(("shape", "scale"))}

    @cached_property
    def _outliers(self) -> NDArray[np.intp]:
        return np.flatnonzero(self._each[1])

    @cached_property
    def _from_core(self) -> dict[int, list[str]]:
        return {g: [reason] for g, reason in enumerate(self._each[2]) if reason}

    @property
    def population(self) -> dict[str, float]:
        """The median ``shape`` and ``scale``, with ``log_shape_sd``, ``log_scale_sd`` and ``correlation``."""
        return _core.describe_population(self._population)

    @property
    def outliers(self) -> NDArray[Any]:
        """The keys of the groups that lie far outside the population, and so keep their own answers."""
        found: NDArray[Any] = self.keys[self._outliers]
        return found

    @property
    def _noted(self) -> dict[int, list[str]]:
        return {g: [_core.outlier_note()[2]] for g in self._outliers.tolist()} | self._from_core

    @property
    def notes(self) -> dict[Any, list[str]]:
        keys = list(self)
        return {keys[g]: texts for g, texts in sorted(self._noted.items())}

    def __getitem__(self, key: Any) -> "Posterior":
        from pywb.bayes._posterior import Posterior, SamplingRecord
        from pywb.bayes._priors import PriorInUse
        from pywb.bayes._problem import BayesProblem

        if (g := self._place(key)) in self._from_core:
            raise NoMaximumError(f"group {key!r}: {self._from_core[g][0]}")
        data = self._data_of(g)
        draws, remarks = _core.pooled_draws(data._rows, self._population)
        notes = [*notes_from(remarks), aside("pooled", ON_AVERAGE)]
        text = (
            "very wide, since this group is unlike the others"
            if g in self._outliers
            else f"as among {len(self):,} groups"
        )
        codes = [(note.code, note.is_caution) for note in notes]
        record = SamplingRecord(
            [],
            [],
            [PriorInUse("shape and scale", text, False, [])],
            math.nan,
            math.nan,
            texts_of(notes),
            codes,
        )
        return Posterior._of(BayesProblem(named_requests()["weibull"], data), draws.reshape(-1, 2), record)

    def plot(self) -> "Figure":
        """Each group's shape against its B10 life, with the outliers named. It needs Matplotlib."""
        from pywb._groups.plots import population_figure

        return population_figure(self)

    def _lives(self, share: float) -> Floats:
        table = np.column_stack(list(self.params.values()))
        lives, is_known = np.full(len(self), np.nan), ~np.isnan(table[:, 0])
        lives[is_known] = _core.quantile_of_each(Weibull(1, 1)._model, table[is_known].ravel(), share)
        return lives

    def _title(self) -> str:
        own, unit = self.population, self._data.time_name
        # Two thirds of a normal population lie within one standard deviation.
        shape = (
            f"The median group has the shape {grouped(own['shape'], 3)} and the scale"
            if own["log_shape_sd"]
            else f"The shape was assumed to be {own['shape']:g}, and the median group has the scale"
        )
        factors = [
            f"{math.exp(own[f'log_{name}_sd']):.3g} in {name}"
            for name in ("shape", "scale")
            if own[f"log_{name}_sd"]
        ]
        return (
            f"Each of {counted(len(self), 'group')} has a Weibull life, and borrows from the others. {shape} "
            f"{wording.with_unit(own['scale'], unit)}. Two thirds of the groups are within a factor of "
            f"{listed_words(factors)}."
        )

    def _notes(self) -> list[Note]:
        notes, names = [aside("pooled", ON_AVERAGE)], list(map(str, self.outliers[:MOST_NAMED]))
        if more := len(self._outliers) - len(names):
            names.append(f"{more:,} more")
        if names:
            text = (
                "these groups lie far outside the population, and keep the answers of their own rows: "
                f"{listed_words(names)}."
            )
            notes.append(caution("unlike_the_others", text))
        if self._from_core:
            g, (reason,) = next(iter(self._from_core.items()))
            text = (
                f"there is no life for {counted(len(self._from_core), 'group')}. For {self.keys[g]}, {reason}"
            )
            notes.append(caution("failed_groups", text))
        return notes

    def _shown_columns(self) -> dict[str, Any]:
        return {"group": self.keys, **self._counts(), **self.params}

    def _columns(self) -> dict[str, Any]:
        noted = self._noted
        return {**self._shown_columns(), "notes": [" ".join(noted.get(g, ())) for g in range(len(self))]}

    def to_dict(self) -> dict[str, Any]:
        """The columns and the population, as values that strict JSON can hold."""
        keys = [key if isinstance(key, str | int | float) else str(key) for key in self]
        values = super().to_dict()
        return values | {"columns": values["columns"] | {"group": keys}, "population": plain(self.population)}

    def _contents(self, request: SummaryRequest) -> Contents:
        if request.method:
            raise ValueError(
                f"pooled groups have limits of their own, so leave out {in_dialect('method', '--method')}."
            )
        contents = Contents("Life data analysis, by pooled groups", data=self._data)
        contents.notes += self._notes()
        contents.of_rows.update(contents.notes)
        add_lives(contents, self, request._replace(every_group=True), worst_first(self, request))
        add_range(contents, self, request)
        contents.conclusion.append(self._title())
        contents.details += self._items("The life of each group", self._most_shown)
        caption = "Each group's shape and B10 life. A group with few failures is drawn towards the middle."
        contents.figures.append(Picture("pywb._render.pictures.own_plot", (self,), caption))
        return contents
