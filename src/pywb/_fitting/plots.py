"""The picture of a fit's batches."""

from typing import TYPE_CHECKING

import numpy as np

from pywb._fitting.batch_effects import BatchEffects
from pywb.plot import _canvas, _figures
from pywb.plot._legend import place_legend

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_NAMED = 30


def batches_figure(batches: BatchEffects) -> "Figure":
    ax, order = _figures.axes(None), np.argsort(batches.effect, kind="stable")
    places, colour = np.arange(1.0, len(order) + 1), _canvas.next_colour(ax)
    width = 5 if len(order) <= MOST_NAMED else 1
    ax.vlines(
        places,
        batches.lower[order],
        batches.upper[order],
        color=colour,
        alpha=0.35,
        lw=width,
        label="95% limits",
    )
    _canvas.draw_points(ax, places, batches.effect[order], "estimate")
    ax.axhline(float(batches._is_factor), color=_canvas.GREY, ls="--", lw=1, label="the typical batch")
    if batches._is_factor:
        ax.set_yscale("log")
    ylabel = "Life, over that of the typical batch" if batches._is_factor else "Shift from the typical batch"
    _canvas.finish(ax, "How the batches differ", f"{batches._name}, from the lowest to the highest", ylabel)
    if len(order) <= MOST_NAMED:
        names = [_canvas.plain(str(batches.batch[k])[:16]) for k in order]
        ax.set_xticks(places, names, rotation=45 if sum(map(len, names)) > 50 else 0)
        place_legend(ax, [])  # Below the names, which may stand higher than numbers do.
    return _figures.figure_of(ax)
