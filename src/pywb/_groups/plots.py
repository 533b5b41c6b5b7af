"""The population of pooled groups."""

from typing import TYPE_CHECKING

import numpy as np

from pywb._groups.pooled import MOST_NAMED, PooledGroups
from pywb._summary.wording import in_unit
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# With fewer failures than this, a group's answer is mostly borrowed.
FEW_FAILURES = 3


def population_figure(groups: PooledGroups) -> "Figure":
    from pywb.plot._ticks import Plain

    ax, lives, shapes = _figures.axes(None), groups._lives(0.1), groups.params["shape"]
    is_thin, size = groups.failures < FEW_FAILURES, float(np.clip(200 / np.sqrt(len(groups)), 3, 30))
    for rows, label in ((~is_thin, f"{FEW_FAILURES} or more failures"), (is_thin, "fewer failures")):
        if rows.any():
            ax.scatter(
                lives[rows],
                shapes[rows],
                size,
                label=label,
                alpha=0.6,
                linewidths=0,
                rasterized=len(groups) > 2000,
            )
    for g in groups._outliers[:MOST_NAMED]:
        ax.plot(lives[g], shapes[g], "o", color="black", fillstyle="none", markersize=9)
        ax.annotate(
            str(groups.keys[g]), (lives[g], shapes[g]), (7, 5), textcoords="offset points", parse_math=False
        )
    ax.set(xscale="log", ylim=(0, 1.15 * np.nanmax(shapes)))
    ax.xaxis.set_major_formatter(Plain())
    xlabel = in_unit("B10 life", groups._data.time_name)
    return _figures.figure_of(_canvas.finish(ax, "The population of groups", xlabel, "Shape (beta)"))
