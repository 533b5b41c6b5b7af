"""Is one Weibull enough for a system with many failure modes? The design is Freels's (2013)."""

import itertools
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb._arguments import Seed
from pywb._inference.replication import Batch, Replicated, Span, replicate_each
from pywb._origins import noted
from pywb._summary.contents import Note, aside
from pywb.study._grid import Study, counts, seeds

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from matplotlib.figure import Figure

# The q of the Beta(1.25, q) from which each mode's coefficient of variation is drawn.
QUALITIES = {"low": 2.5, "middle": 5.0, "high": 10.0}
# AICc needs 4 units for one Weibull.
FEWEST_UNITS, MOST_UNITS, MOST_MODES = 4, 10**8, 1000


class Adequacy(Study):
    """The result of `adequacy`, with a row for each scenario. ``result[name]`` is one of these columns.

    ``quality``, ``modes``, ``size``
        The scenario.
    ``relative_1``, ``relative_2``, ``relative_3``
        The mean relative likelihood, by AICc, of the fits with that many modes.
    ``best_1``, ``best_2``, ``best_3``
        How often each has the lowest AICc.
    ``kept``
        How often Anderson-Darling keeps the Weibull at the 0.05 level.
    ``found_2``, ``found_3``
        How often that many modes have a regular maximum above those with fewer.
    ``failed``
        The replicates with no Weibull fit, which the rest leave out.
    """

    _captions = "Each scenario", "The evidence for one Weibull, against the number of modes."
    _group_columns = ("quality", "modes", "size")

    def _named_quantities(self) -> list[tuple[str, ...]]:
        return [(name, name) for name in self._table if name not in self._group_columns]

    def _title(self) -> str:
        return f"Is one Weibull enough? {self.replicates:,} replicates of each scenario"

    def _notes(self) -> list[Note]:
        text = (
            "relative_k is the mean relative likelihood of k Weibull modes by AICc, and best_k the share of "
            "samples in which they fit best. kept is the share in which Anderson-Darling keeps one Weibull, "
            "and found_k the share in which k modes have a maximum of their own."
        )
        return [aside("column_names", text)]

    def _cell(self, column: str, value: Any) -> str:
        return f"{value:.3f}" if isinstance(value, float) else str(value)

    def plot(self) -> "Figure":
        """The evidence for one Weibull against the number of modes. It needs Matplotlib."""
        from pywb.study._plots import adequacy_figure

        return adequacy_figure(self)


@noted("pywb.study.adequacy")
def adequacy(
    modes: int | Iterable[int] = (5, 10, 20, 40, 50),
    sizes: int | Iterable[int] = (10, 20, 40, 100),
    quality: str | Iterable[str] = ("low", "middle", "high"),
    replicates: int = 10_000,
    rng: Seed = None,
    workers: int | None = None,
    executor: "Executor | None" = None,
    progress: bool | None = None,
) -> Adequacy:
    """Draw systems with many failure modes, and fit one, two and three modes to a sample from each.

    Parameters
    ----------
    modes, sizes, quality
        The grid: modes in the system, units in the sample, and how steady each mode's life is. The default
        is 60 scenarios, which take some minutes.
    replicates : int
        Of each scenario.
    rng, workers, executor, progress
        As in `pywb.Fit.ci`.

    Examples
    --------
    >>> import pywb
    >>> study = pywb.study.adequacy(modes=20, sizes=20, quality="middle", replicates=200, rng=1)
    >>> bool(study["best_1"][0] > 0.8)
    True
    """
    qualities = list(dict.fromkeys([quality] if isinstance(quality, str) else quality))
    if not qualities or not set(qualities) <= set(QUALITIES):
        raise ValueError(f'quality is {quality!r}, but it must be one or more of "low", "middle" and "high".')
    grid = list(
        itertools.product(
            qualities, counts("modes", modes, 1, MOST_MODES), counts("sizes", sizes, FEWEST_UNITS, MOST_UNITS)
        )
    )
    done = replicate_each(
        [partial(_run, *scenario) for scenario in grid],
        seeds(rng, [(list(QUALITIES).index(name), count, size) for name, count, size in grid]),
        {"replicates": replicates, "workers": workers, "executor": executor, "progress": progress},
    )
    return Adequacy(
        [_summary(*scenario, result) for scenario, result in zip(grid, done, strict=True)],
        len(done[0].values),
    )


def _run(quality: str, modes: int, size: int, span: Span) -> Batch:
    return _core.adequacy(modes, size, QUALITIES[quality], span)


def _summary(quality: str, modes: int, size: int, done: Replicated) -> dict[str, Any]:
    values = done.values[~np.isnan(done.values[:, 0])]
    total = len(values) or np.nan
    means, best = values.sum(axis=0) / total, np.bincount(values[:, :3].argmax(axis=1), minlength=3) / total
    return {
        "quality": quality,
        "modes": modes,
        "size": size,
        **{f"relative_{j + 1}": means[j] for j in range(3)},
        **{f"best_{j + 1}": best[j] for j in range(3)},
        "kept": means[3],
        "found_2": means[4],
        "found_3": means[5],
        "failed": done.outcomes["failed"],
    }
