"""The mean cumulative function: the repairs, or their cost, that an average system has had by each age."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np

from pywb._arguments import Seed, confidence_level
from pywb._columns import Floats
from pywb._inference.replication import whole_span
from pywb._inference.significance import SIGNIFICANT, Significance, significance_of
from pywb._origins import noted
from pywb._summary.contents import Contents, Note, about, caution, texts_of
from pywb._summary.request import SummaryRequest
from pywb._summary.tabular import Tabular
from pywb._summary.wording import age_text
from pywb._text import counted, figure, p_text
from pywb.repairable._histories import Histories, checked_histories, joined

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLUMNS = ("time", "watched", "mean", "se", "lower", "upper")
FEW_SYSTEMS = 10
CAPTION = "The repairs that a system has had by each age."


@dataclass(frozen=True, repr=False, eq=False)
class MeanCumulative(Tabular):
    """A mean cumulative function, from `mcf`. It steps up at each age at which a repair was made.

    Attributes
    ----------
    time, watched : ndarray
        Those ages, and the number of systems under observation at each.
    mean, se, lower, upper : ndarray
        The function there, its standard error and its pointwise confidence limits.
    of : {"count", "cost"}
    level : float
    histories : Histories
    notes : list of str
    """

    time: Floats
    watched: Floats
    mean: Floats
    se: Floats
    lower: Floats
    upper: Floats
    of: str
    level: float
    histories: Histories
    notes: list[str]
    _coded: Sequence[Note] = ()
    _heading, _at_column, _method = "Repairs of a fleet", "time", "pointwise"
    _captions = "The mean cumulative function", CAPTION

    def _named_quantities(self) -> list[tuple[str, ...]]:
        return [(f"mean cumulative {self.of}", "mean", "lower", "upper")]

    def plot(self) -> Figure:
        """The function against age, between its limits. It needs Matplotlib."""
        from pywb.repairable._plots import mcf_figure

        return mcf_figure({"": self})

    def to_dict(self) -> dict[str, Any]:
        """The function as values that strict JSON can hold. A number that is not finite becomes None."""
        return {**super().to_dict(), "of": self.of}

    def _title(self) -> str:
        systems = counted(len(self.histories.systems), "system")
        if not len(self.time):
            return f"None of the {systems} has had a repair."
        amount = (
            f"{figure(self.mean[-1])} repairs"
            if self.of == "count"
            else f"{figure(self.mean[-1])} in repair costs"
        )
        limits = (
            f", with {100 * self.level:g}% limits of {figure(self.lower[-1])} and {figure(self.upper[-1])}"
        )
        return (
            f"By {age_text(self.time[-1], self.histories._time_name)}, a system has had "
            f"{amount} on average, over {systems}{limits if self.se[-1] >= 0 else ''}."
        )

    def _columns(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in COLUMNS}


class MeanCumulativeGroups(Tabular, Mapping[str, MeanCumulative]):
    """The mean cumulative function of each group of systems, by the group's label."""

    _heading, _at_column, _group_columns = "Repairs of a fleet, by group", "time", ("group",)
    _captions, _most_shown = ("Each group", CAPTION), 200

    def __init__(self, curves: dict[str, MeanCumulative]) -> None:
        self._curves = curves

    def __getitem__(self, group: str) -> MeanCumulative:
        return self._curves[group]

    def __iter__(self) -> Iterator[str]:
        return iter(self._curves)

    def __len__(self) -> int:
        return len(self._curves)

    @property
    def notes(self) -> list[str]:
        """Those of all the groups."""
        return texts_of(self._notes())

    def _notes(self) -> list[Note]:
        return [note for group, curve in self.items() for note in about(f"in {group}", curve._notes())]

    def _settings(self) -> dict[str, Any]:
        return next(iter(self.values()))._settings()

    def _named_quantities(self) -> list[tuple[str, ...]]:
        return next(iter(self.values()))._named_quantities()

    def _worst_first(self) -> list[str]:
        means = dict(zip(self, self._shown_columns()["mean"], strict=True))
        return sorted(means, key=lambda group: -means[group])

    def test(self, *, replicates: int = 999, rng: Seed = 0, workers: int | None = None) -> Significance:
        """Test whether the groups' functions differ at any age, even if they cross.

        It assumes nothing about how repairs come. The p-value is simulated, from so many `replicates`.
        """
        log, groups = joined([curve.histories for curve in self.values()])
        of_costs = next(iter(self.values())).of == "cost"
        return significance_of(log._core.compare(groups, of_costs, whole_span(replicates, rng, workers)))

    def _test_if_any(self, request: SummaryRequest) -> Significance | ValueError:
        def attempt() -> Significance | ValueError:
            try:
                return self.test(rng=request.rng, workers=request.workers)
            except ValueError as error:
                return error

        return request.once(self, "test", attempt)

    def _contents(self, request: SummaryRequest) -> Contents:
        contents = super()._contents(request)
        if isinstance(test := self._test_if_any(request), ValueError):
            contents.checks.append(f"Whether the groups differ was not tested, because {test}")
            return contents
        verdict = (
            "The groups differ"
            if test.pvalue <= SIGNIFICANT
            else "The data do not show that the groups differ"
        )
        contents.conclusion.insert(0, f"{verdict}, by a test over all ages ({p_text(test.pvalue)}).")
        contents.notes += test._notes()
        return contents

    def plot(self) -> Figure:
        """The functions of all the groups together. It needs Matplotlib."""
        from pywb.repairable._plots import mcf_figure

        return mcf_figure(self._curves, worst_first=self._worst_first())

    def _title(self) -> str:
        curve = next(iter(self.values()))
        amount = "repairs" if curve.of == "count" else "cost"
        return (
            f"The table has the mean cumulative {amount} of each group at the age "
            f"{figure(self._common_age(), 6)}, "
            f"which they have all reached, with {100 * curve.level:g}% limits."
        )

    def _common_age(self) -> float:
        """Groups can only be compared at one age."""
        return min(float(curve.histories.time.max()) for curve in self.values())

    def _columns(self) -> dict[str, Any]:
        groups = [group for group, curve in self.items() for _ in curve.time]
        return {
            "group": groups,
            **{name: np.concatenate([getattr(c, name) for c in self.values()]) for name in COLUMNS},
        }

    def _shown_columns(self) -> dict[str, Any]:
        age = self._common_age()
        reached = [(curve, int(np.searchsorted(curve.time, age, "right"))) for curve in self.values()]
        return {
            "group": list(self),
            "systems": [len(curve.histories.systems) for curve in self.values()],
            "repairs in all": [curve.histories.n_repairs for curve in self.values()],
            "mean": [curve.mean[k - 1] if k else 0.0 for curve, k in reached],
            **{
                name: [getattr(curve, name)[k - 1] if k else None for curve, k in reached]
                for name in ("se", "lower", "upper")
            },
        }


@overload
def mcf(
    histories: Histories, level: float = 0.95, *, of: Literal["count", "cost"] | None = None, by: None = None
) -> MeanCumulative: ...
@overload
def mcf(
    histories: Histories,
    level: float = 0.95,
    *,
    of: Literal["count", "cost"] | None = None,
    by: str | list[str],
) -> MeanCumulativeGroups: ...
@noted("pywb.repairable.mcf")
def mcf(
    histories: Histories,
    level: float = 0.95,
    *,
    of: Literal["count", "cost"] | None = None,
    by: str | list[str] | None = None,
) -> MeanCumulative | MeanCumulativeGroups:
    """Estimate the mean cumulative function, with limits that assume nothing about how repairs come.

    Parameters
    ----------
    histories : Histories
    level : float, default 0.95
    of : {"count", "cost"}, optional
        By default it is of the cost if the log has costs, and otherwise of the number of repairs.
    by : str or list of str, optional
        Covariates, for a function for each group of systems.

    Examples
    --------
    >>> import pywb
    >>> log = pywb.repairable.Histories(["a", "a", "a", "b"], [120, 340, 600, 200], [1, 1, 0, 0])
    >>> pywb.repairable.mcf(log).mean.tolist()
    [0.5, 1.5]
    """
    histories, level = checked_histories(histories), confidence_level(level)
    has_costs = "cost" in histories._columns
    of = of or ("cost" if has_costs else "count")
    if of not in ("count", "cost") or (of == "cost" and not has_costs):
        raise ValueError(f'of is {of!r}, but it must be "count", or "cost" for a log that has costs.')
    if by is not None:
        return MeanCumulativeGroups(
            {group: mcf(own, level, of=of) for group, own in histories.split(by).items()}
        )
    (time, watched, mean, se, lower, upper), unwatched = histories._core.mean_cumulative(of == "cost", level)
    notes = [caution("end_not_given", text) for text in histories.notes]
    if unwatched:
        text = (
            f"no system was observed over a span of {figure(unwatched)} in age, so the function leaves out "
            "any repairs there."
        )
        notes.append(caution("unobserved_ages", text))
    if len(histories.systems) == 1:
        notes.append(
            caution("no_limit", "one system gives no limits, since they come from how systems differ.")
        )
    elif (few := watched < FEW_SYSTEMS).any():
        text = (
            f"at {few.sum():,} of the {len(few):,} ages, fewer than {FEW_SYSTEMS} systems were under "
            "observation. The limits there are too narrow."
        )
        notes.append(caution("few_systems", text))
    return MeanCumulative(time, watched, mean, se, lower, upper, of, level, histories, texts_of(notes), notes)
