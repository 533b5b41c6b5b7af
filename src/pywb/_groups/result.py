"""The fits of many groups, in columns."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._columns import Floats, read_only
from pywb._data import LifeData
from pywb._errors import NoMaximumError
from pywb._fitting import causes
from pywb._fitting.estimates import by_name
from pywb._fitting.request import Request
from pywb._fitting.result import Fit
from pywb._groups.keyed import Keyed
from pywb._groups.partition import Partition
from pywb._inference.replication import STATUSES, whole_span
from pywb._strict import FORMAT, plain
from pywb._summary.contents import Contents, Note, aside
from pywb._summary.request import SummaryRequest

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pywb._arguments import Seed
    from pywb._core import GroupColumns
    from pywb._groups.tests import GroupTests

# A printed table lists the reasons of this many groups.
MAX_REASONS = 10
WEIBAYES = (
    "no unit failed, so there is no estimate. The shape is known, so the summary has its Weibayes limits."
)


class GroupFits(Keyed):
    """One fit for each group, as `pywb.fit_groups` returns them. ``result[key]`` is that group's `Fit`.

    Attributes
    ----------
    keys : ndarray
        The groups, sorted. Every column is in this order.
    status : ndarray of str
        A fit's status, or ``"failed"`` for a group that has no estimate.
    loglik : ndarray
    params, se : dict of ndarray
        By name. A vector parameter has a row for each group. What a group does not have is NaN.
    notes : dict
        For each group that has any, its notes, or the reason that it failed.
    labels : tuple of str or None
        The causes, for ``"competing-risks"``.

    Examples
    --------
    >>> import pywb
    >>> sites = pywb.fit_groups([3, 5, 8, 20, 45, 60], list("aaabbb"), "exponential")
    >>> sites.params["scale"].round(2).tolist(), round(sites["b"].mean().upper)
    ([5.33, 41.67], 129)
    """

    status: NDArray[np.str_]
    loglik: Floats
    params: dict[str, Floats]
    se: dict[str, Floats]
    labels: tuple[str, ...] | None

    def __init__(
        self, request: Request, data: LifeData, groups: Partition, batches: Sequence["GroupColumns"]
    ) -> None:
        self._request, self._data, self._groups = request, data, groups
        self.keys = groups.keys
        self.labels = causes.labels(request, data)
        self.status = read_only(np.array(STATUSES)[np.concatenate([batch[0] for batch in batches])])
        self.loglik = read_only(np.concatenate([batch[1] for batch in batches]))
        self._flat: tuple[dict[str, Floats], dict[str, Floats]] = ({}, {})
        self._from_core: dict[int, list[str]] = {}
        first = 0
        for batch in batches:
            self._take_in(batch, first)
            first += len(batch[0])
        forms = sorted(
            {tuple(names) for batch in batches for names in batch[5]}, key=lambda names: (-len(names), names)
        )
        self._names = list(dict.fromkeys(name for names in forms for name in names))
        self.params, self.se = (self._gathered(flat) for flat in self._flat)

    def _take_in(self, batch: "GroupColumns", first: int) -> None:
        _, _, forms, values, errors, names, notes = batch
        sizes = np.array([len(form) for form in names])[forms]
        offsets = np.cumsum(sizes) - sizes
        for k, form in enumerate(names):
            members = np.flatnonzero(forms == k)
            for i, name in enumerate(form):
                for flat, source in zip(self._flat, (values, errors), strict=True):
                    if name not in flat:
                        flat[name] = np.full(len(self), np.nan)
                    flat[name][first + members] = source[offsets[members] + i]
        self._from_core.update({first + g: texts for g, texts in notes.items()})

    def _gathered(self, flat: dict[str, Floats]) -> dict[str, Floats]:
        columns: Any = [flat[name] for name in self._names]
        return {name: read_only(column.T) for name, column in by_name(self._names, columns).items()}

    @cached_property
    def _thin(self) -> list[int]:
        """The groups whose failures are no more than the parameters that were estimated from them."""
        estimated = sum(errors > 0 for errors in self._flat[1].values())
        is_thin = (self.status == "converged") & (estimated > 1) & (self.failures <= estimated)
        return list(np.flatnonzero(is_thin).tolist())

    @cached_property
    def _noted(self) -> dict[int, list[str]]:
        notes, failures = dict(self._from_core), self.failures
        for g in self._thin:
            notes[g] = [*notes.get(g, ()), _core.few_failures_note(failures[g])[2]]
        if self._request.known_shape is not None:
            notes |= {g: [WEIBAYES] for g in np.flatnonzero(failures == 0).tolist()}
        return dict(sorted(notes.items()))

    @cached_property
    def notes(self) -> dict[Any, list[str]]:
        keys = list(self)
        return {keys[g]: texts for g, texts in self._noted.items()}

    def test(self, *, replicates: int = 999, rng: "Seed" = 0, workers: int | None = None) -> "GroupTests":
        """Test whether the groups differ in life or in shape, and make the log-rank test.

        If a group has fewer than about 20 failures, or its number of modes was chosen, the p-values of the
        first two are simulated, from so many `replicates`.
        """
        from pywb._groups.tests import compare_groups

        return compare_groups(self, whole_span(replicates, rng, workers))

    def plot(self, **options: Any) -> "Figure":
        """The groups on one probability plot, beside their likelihood contours.

        The keywords are `pywb.plot.overview`'s.
        """
        from pywb import plot

        return plot.overview(self, **options)

    def __getitem__(self, key: Any) -> Fit:
        """Fits are deterministic, so a group's is made again when it is wanted, and not kept."""
        g = self._place(key)
        if self.status[g] == "failed":
            raise NoMaximumError(f"group {key!r}: {self._noted[g][0]}")
        return Fit._fit(self._request, self._data_of(g))

    def _fit_once(self, key: Any, request: SummaryRequest) -> Fit:
        return request.once(self, ("fit", key), lambda: self[key])

    def _lives(self, share: float) -> Floats:
        """Return a quantile of each group's life, which is NaN if it has no fit."""
        table, keys = (
            np.column_stack([np.empty((len(self), 0)), *(self._flat[0][name] for name in self._names)]),
            list(self),
        )
        lives, fitted = np.full(len(self), np.nan), np.flatnonzero(self.status != "failed")
        sizes = np.count_nonzero(~np.isnan(table[fitted]), axis=1)
        for size in np.unique(sizes):  # The groups with as many parameters are of one family.
            members = fitted[sizes == size]
            model = self[keys[members[0]]].dist._model
            if self.labels is None:
                values = table[np.ix_(members, list(map(self._names.index, model.names)))]
                lives[members] = _core.quantile_of_each(model, values.ravel(), share)
            else:  # A group may lack some of the causes.
                lives[members] = [self[keys[g]].dist.ppf(share) for g in members]
        return lives

    def _contents(self, request: SummaryRequest) -> Contents:
        from pywb._groups.summary import groups_contents

        return groups_contents(self, request)

    def to_dict(self) -> dict[str, Any]:
        """The columns as values that strict JSON can hold."""
        keys = [key if isinstance(key, str | int | float) else str(key) for key in self]
        columns = {
            "keys": keys,
            "status": self.status,
            "loglik": self.loglik,
            "params": self.params,
            "se": self.se,
            "units": self.units,
            "failures": self.failures,
        }
        notes = [self._noted.get(g, []) for g in range(len(self))]
        return {
            "format": FORMAT,
            "model": self._request.name,
            "labels": plain(self.labels),
            **plain(columns),
            "notes": notes,
        }

    def _outcomes(self) -> str:
        counts = {status: int((self.status == status).sum()) for status in STATUSES}
        return ", ".join(f"{count:,} {status}" for status, count in counts.items() if count)

    def _title(self) -> str:
        return f"{self._request.name} in {len(self):,} groups: {self._outcomes()}"

    def _shown_columns(self) -> dict[str, Any]:
        return {"group": self.keys, **self._counts(), **self._estimates()}

    def _estimates(self) -> dict[str, Any]:
        estimates = {name: self._flat[0][name] for name in self._names}
        return {"group": self.keys, "status": self.status, "loglik": self.loglik, **estimates}

    def _columns(self) -> dict[str, Any]:
        errors = {f"se({name})": self._flat[1][name] for name in self._names}
        notes = [" ".join(self._noted.get(g, ())) for g in range(len(self))]
        return {**self._estimates(), **errors, "notes": notes, **self._counts()}

    def _notes(self) -> list[Note]:
        unusual = np.flatnonzero(self.status != "converged").tolist() + self._thin
        listed = [f"group {self.keys[g]}: {self._noted[g][0]}" for g in unusual[:MAX_REASONS]]
        if len(unusual) > MAX_REASONS:
            listed.append(f"{len(unusual) - MAX_REASONS:,} more are in `notes`.")
        return [aside("unusual_group", text) for text in listed]
