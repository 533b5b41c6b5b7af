"""The picture of the claims from each period of sale."""

from typing import TYPE_CHECKING

import numpy as np

from pywb.plot import _canvas, _figures
from pywb.warranty._checks import SalesCheck

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_TICKS = 8


def sales_figure(check: SalesCheck) -> "Figure":
    ax, places = _figures.axes(None), np.arange(len(check.period), dtype=float)
    claims, expected, lower, upper = (
        1000 * own / check.sold for own in (check.claims, check.expected, check.lower, check.upper)
    )
    colour = _canvas.draw_model(ax, places, expected, "expected").get_color()
    ax.vlines(places, lower, upper, color=colour, alpha=0.3, lw=5, label="95% of periods")
    ax.plot(places, claims, "o", color=_canvas.ink(ax), ms=4, label="reported")
    if unusual := check._unusual():
        ax.plot(
            places[unusual],
            claims[unusual],
            "o",
            mfc="none",
            mec="tab:red",
            ms=11,
            mew=1.5,
            label="stands out",
        )
    step = -(-len(places) // MOST_TICKS)
    ax.set_xticks(
        places[::step], [_canvas.plain(name[:20]) for name in check.period[::step]], rotation=30, ha="right"
    )
    ax.set_ylim(0, None)
    return _figures.figure_of(
        _canvas.finish(
            ax, "Claims so far, by period of sale", "Period of sale", "Claims for each 1,000 units"
        )
    )
