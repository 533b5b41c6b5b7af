"""How the batches of a fit differ, and whether a fit without batches should have had them."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb._columns import Floats
from pywb._data import LifeData
from pywb._dialect import in_dialect
from pywb._errors import ConvergenceError
from pywb._fitting.batches import numbered
from pywb._inference.significance import SIGNIFICANT, Significance, significance_of
from pywb._reading.names import heading
from pywb._summary.contents import Contents, Note, caution
from pywb._summary.request import SummaryRequest
from pywb._summary.tabular import Tabular
from pywb._summary.wording import is_strength
from pywb._text import grouped, p_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import NDArray

    from pywb._fitting.estimates import LifeEstimates

BATCH_WORDS = (
    "batch",
    "batches",
    "lot",
    "lots",
    "melt",
    "heat",
    "spool",
    "reel",
    "coil",
    "wafer",
    "panel",
    "cast",
    "pour",
)
# An unused column is tested on at most about this many rows, since the test takes some hundred passes.
MOST_TESTED_ROWS = 20_000
NEW_BATCH = "The figures are for a unit from a new batch, so they include how batches differ."


@dataclass(frozen=True, repr=False, eq=False)
class BatchEffects(Tabular):
    """How each batch differs from the typical one, from the `batches` of a fit.

    Attributes
    ----------
    batch : list
    units, failures : ndarray
    effect, lower, upper : ndarray
        The factor on each batch's life, with 95% limits that take the fit as known. For a distribution on the
        whole line it is the shift. Each is drawn towards the typical batch, and more so if it has few
        failures.
    test : Significance
        The likelihood-ratio test of whether the batches differ.
    """

    batch: list[Any]
    units: NDArray[np.int64]
    failures: NDArray[np.int64]
    effect: Floats
    lower: Floats
    upper: Floats
    test: Significance
    _is_factor: bool = True
    _name: str = "batch"
    _is_strength: bool = False
    _heading, _method, _group_columns = "Batches", "given the fit", ("batch",)
    _quantities = (("effect", "effect", "lower", "upper"),)
    _captions = (
        "The effect of each batch, with 95% limits",
        "What each batch's own units say of it, against the typical batch.",
    )

    def plot(self) -> Figure:
        """Each batch's effect with its limits. It needs Matplotlib."""
        from pywb._fitting.plots import batches_figure

        return batches_figure(self)

    def _title(self) -> str:
        result = f"(likelihood-ratio test, {p_text(self.test.pvalue)})"
        if self.test.pvalue > SIGNIFICANT:
            return (
                f"The data do not show that the {len(self.batch):,} batches differ {result}, and the limits "
                "allow for as much difference as could be hidden."
            )
        least, most = (
            f"{grouped(self.effect[k], 3)} ({self.batch[k]})"
            for k in (self.effect.argmin(), self.effect.argmax())
        )
        span = (
            f"are from {least} to {most} times as {'strong' if self._is_strength else 'long-lived'} as"
            if self._is_factor
            else f"lie from {least} to {most} above"
        )
        return f"The {len(self.batch):,} batches differ {result}. They {span} the typical one."

    def _columns(self) -> dict[str, Any]:
        return {
            name: getattr(self, name) for name in ("batch", "units", "failures", "effect", "lower", "upper")
        }


def batch_effects(fit: LifeEstimates[LifeData]) -> BatchEffects:
    if (name := fit._asked().batch) is None:
        raise ValueError("this fit has no batches. Give batch= to the call that made it.")
    data, fitted = fit.data, fit._core_fit()
    labels, codes = numbered(data, name)
    units, failures = (
        np.bincount(codes, data.count * own).astype(np.int64) for own in (1, data.upper < math.inf)
    )
    mean, deviation = np.transpose(_core.batch_effects(fitted))
    is_factor, reach = fit._asked().is_life, _core.normal_deviate(0.025) * deviation
    effect, lower, upper = (np.exp(own) if is_factor else own for own in (mean, mean - reach, mean + reach))
    kept, test = units > 0, significance_of(_core.batch_test(fitted))
    labels = [label for label, has_units in zip(labels, kept, strict=True) if has_units]
    return BatchEffects(
        labels,
        units[kept],
        failures[kept],
        effect,
        lower,
        upper,
        test,
        is_factor,
        name,
        is_strength(data.time_name),
    )


def add_batches(contents: Contents, fit: LifeEstimates[LifeData], request: SummaryRequest) -> None:
    if fit._asked().batch is not None:
        own = request.once(fit, "batches", fit.batches)._contents(request)
        contents.conclusion += [NEW_BATCH, *own.conclusion]
        contents.details += [*own.tables, *own.details]
        contents.figures += own.figures


def _tested_rows(codes: Any) -> Any:
    """Return the rows of some whole batches, or of a share of each if the batches are few."""
    if len(codes) <= MOST_TESTED_ROWS:
        return np.arange(len(codes))
    rows = np.flatnonzero(codes < 100)
    return np.sort(np.random.default_rng(0).permutation(rows)[:MOST_TESTED_ROWS])


def unused_batches(
    data: LifeData, used: Collection[str], problem_on: Callable[[LifeData], _core.Problem]
) -> list[Note]:
    """Test each further column whose name suggests batches. `problem_on` gives the model without them."""
    notes = []
    for name in data._covariates:
        if name in used or not isinstance(name, str) or not heading(name).has(*BATCH_WORDS):
            continue
        try:
            codes = numbered(data, name)[1]
            rows = _tested_rows(codes)
            test = _core.batch_test(_core.batch_problem(problem_on(data._take(rows)), codes[rows]).solve(0))
        except (ValueError, ConvergenceError):
            continue  # The column cannot be one of batches, or the model can have none.
        if test.pvalue <= SIGNIFICANT:
            advice = in_dialect(f'batch="{name}"', f'--batch "{name}"')
            text = (
                f'the groups of the column "{name}" differ ({p_text(test.pvalue)}), and this fit pools them, '
                "so "
                f"its limits are too narrow. For the life of a unit from a new batch, give {advice}."
            )
            notes.append(caution("batches_pooled", text))
    return notes
