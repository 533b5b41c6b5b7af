"""A- and B-basis values for each condition."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._columns import Floats
from pywb._data import DataLike, LifeData, as_life_data
from pywb._dialect import in_dialect
from pywb._errors import DataError, NoMaximumError
from pywb._fitting.batch_effects import BATCH_WORDS
from pywb._fitting.batches import numbered, with_labels
from pywb._origins import noted
from pywb._reading.names import heading
from pywb._summary.contents import Contents, Note, about, caution, notes_from, texts_of
from pywb._summary.request import SummaryRequest
from pywb._summary.tabular import Tabular

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The core takes each specimen by itself.
MOST_SPECIMENS = 100_000
FIGURES = (
    "estimate",
    "basis",
    "handbook",
    "significance",
    "batch_statistic",
    "batch_critical",
    "equal_variances",
)


@dataclass(frozen=True, repr=False, eq=False)
class Allowables(Tabular):
    """Basis values, from `pywb.allowables`. ``print(result)`` gives the report, with its diagnostics.

    With conditions, each basis value is an array in the order of `conditions`, and is otherwise a number.

    Attributes
    ----------
    conditions : list or None
    outliers : list of int
        The rows that stand out in their batch or their condition. They were all used.
    data : LifeData
    notes : list of str
    """

    conditions: list[Any] | None
    outliers: list[int]
    data: LifeData
    notes: list[str]
    _each: list[dict[str, Any]]  # What the core found for each condition, with its rows by batch.
    _coded: list[Note]
    _heading = "Design allowables"

    def _values(self, name: str, place: int) -> float | Floats:
        values = np.array([own[name][place] for own in self._each])
        return float(values[0]) if self.conditions is None else values

    @property
    def a_basis(self) -> float | Floats:
        """The strength that 99% of specimens exceed, with 95% confidence, whichever batch they are from."""
        return self._values("basis", 0)

    @property
    def b_basis(self) -> float | Floats:
        """The strength that 90% exceed, with 95% confidence."""
        return self._values("basis", 1)

    @property
    def handbook_a(self) -> float | Floats:
        """The A-basis value by the single-point procedure of CMH-17."""
        return self._values("handbook", 0)

    @property
    def handbook_b(self) -> float | Floats:
        """The B-basis value by that procedure."""
        return self._values("handbook", 1)

    def plot(self) -> Figure:
        """The strengths of each batch, with the basis values below them. It needs Matplotlib."""
        from pywb._allowables.plots import strengths_figure

        return strengths_figure(self)

    def _settings(self) -> dict[str, Any]:
        return {"level": 0.95, "side": "lower"}

    def _columns(self) -> dict[str, Any]:
        each = self._each
        return {
            **({} if self.conditions is None else {"condition": self.conditions}),
            "specimens": [sum(map(len, own["rows"])) for own in each],
            "batches": [len(own["rows"]) for own in each],
            **{name: np.ravel(getattr(self, name)) for name in ("a_basis", "b_basis")},
            "model": [own["model"] for own in each],
            **{name: np.ravel(getattr(self, name)) for name in ("handbook_a", "handbook_b")},
            "handbook_method": [own["handbook_method"] for own in each],
        }

    def _contents(self, request: SummaryRequest) -> Contents:
        from pywb._allowables.summary import allowables_contents

        return allowables_contents(self)


def _specimens(data: LifeData) -> NDArray[np.intp]:
    """Return the row of each specimen."""
    is_cut = (data.entry > -math.inf) | (data.cutoff < math.inf)
    for row in np.flatnonzero(((data.lower != data.upper) | is_cut) & (data.count > 0))[:1]:
        advice = in_dialect('pywb.fit(data, "weibull", batch=...)', "pywb fit --batch")
        raise DataError._at(
            int(row),
            f"a basis value needs each specimen's exact strength. For censored strengths, use {advice}.",
        )
    if data.n > MOST_SPECIMENS:
        raise DataError(f"there are {data.n:,} specimens, but basis values take at most {MOST_SPECIMENS:,}.")
    return np.repeat(np.arange(len(data)), data.count.astype(np.intp))


def _split(data: LifeData, name: str | None, rows: NDArray[np.intp]) -> dict[Any, list[int]]:
    """Return the rows by their labels, in the order that those first appear."""
    labels, codes = ([None], np.zeros(len(data), int)) if name is None else numbered(data, name)
    split: dict[Any, list[int]] = {}
    for row, code in zip(rows.tolist(), codes[rows].tolist(), strict=True):
        split.setdefault(labels[code], []).append(row)
    return split


def _one_condition(
    data: LifeData, batches: dict[Any, list[int]], model: str
) -> tuple[dict[str, Any], list[Note]]:
    found = _core.Allowables([data.lower[rows].tolist() for rows in batches.values()], model)
    in_order = [row for rows in batches.values() for row in rows]
    own = {name: getattr(found, name) for name in (*FIGURES, "model", "handbook_method")}
    own |= {name: [in_order[k] for k in getattr(found, name)] for name in ("outliers", "outliers_in_batches")}
    return own, notes_from(found.notes)


def _no_answer() -> dict[str, Any]:
    sizes = {"estimate": 2, "basis": 2, "handbook": 2, "significance": 3}
    figures = {name: [math.nan] * sizes[name] if name in sizes else math.nan for name in FIGURES}
    return {**figures, "model": "", "handbook_method": "", "outliers": [], "outliers_in_batches": []}


def _unused_columns(data: LifeData, batch: str | None, condition: str | None) -> list[Note]:
    notes = []
    kinds = ("batch", batch, BATCH_WORDS), ("condition", condition, ("condition", "environment", "env"))
    for keyword, given, words in kinds:
        names = [
            name
            for name in data._covariates
            if name not in (batch, condition) and heading(str(name)).has(*words)
        ]
        if given is None and names and len(set(data._covariates[names[0]].tolist())) > 1:
            advice = in_dialect(f'{keyword}="{names[0]}"', f'--{keyword} "{names[0]}"')
            text = (
                f"these values take all the specimens as of one {keyword}. For those of the column "
                f'"{names[0]}", give {advice}.'
            )
            notes.append(caution(f"{keyword}_unused", text))
    return notes


@noted("pywb.allowables")
def allowables(
    data: DataLike,
    *,
    batch: Any = None,
    condition: Any = None,
    model: Literal["normal", "weibull", "lognormal"] | None = None,
) -> Allowables:
    """Find A- and B-basis strengths, by a method that holds its level and by the procedure of CMH-17.

    Parameters
    ----------
    data : LifeData or array_like
        The strength of each specimen.
    batch, condition : str or array_like, optional
        The name of a covariate, or a label for each row. Each condition is analysed by itself.
    model : {"normal", "weibull", "lognormal"}, optional
        The distribution within a batch. By default it is the first of these that fits. The handbook's
        procedure always makes its own choice.

    Raises
    ------
    DataError
        If a strength is censored.
    NoMaximumError
        If no condition has three strengths that vary. Any other such condition gets NaN and a note.

    Examples
    --------
    >>> import pywb
    >>> found = pywb.allowables(pywb.Normal(100, 5).rvs(18, rng=1), batch=[1, 2, 3] * 6)
    >>> found.a_basis < found.b_basis < 100
    True
    """
    data = as_life_data(data)
    if model is not None and not isinstance(model, str):
        raise TypeError(f'model is {model!r}, but it must be "normal", "weibull" or "lognormal".')
    if batch is not None:
        data, batch = with_labels(data, batch, "batch")
    if condition is not None:
        data, condition = with_labels(data, condition, "condition")
    conditions, each, notes = (
        _split(data, condition, _specimens(data)),
        [],
        _unused_columns(data, batch, condition),
    )
    for key, rows in conditions.items():
        batches = _split(data, batch, np.array(rows))
        try:
            own, remarks = _one_condition(data, batches, model or "")
        except NoMaximumError as error:
            if len(conditions) == 1:
                raise
            own, remarks = _no_answer(), [caution("no_basis", str(error))]
        if batch is not None and len(batches) == 1:
            remarks.append(
                caution("one_batch", "there is only one batch, so these values hold for that batch alone.")
            )
        remarks = remarks if condition is None else about(f"for {key}", remarks)
        each.append({**own, "batches": list(batches), "rows": list(batches.values()), "notes": remarks})
        notes += remarks
    if not any(own["model"] for own in each):
        raise NoMaximumError(f"no condition has a basis value: {each[0]['notes'][0].text}")
    outliers = sorted({row for own in each for row in own["outliers"] + own["outliers_in_batches"]})
    return Allowables(
        None if condition is None else list(conditions), outliers, data, texts_of(notes), each, notes
    )
