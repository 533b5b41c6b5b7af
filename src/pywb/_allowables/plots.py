"""The picture of strengths and their basis values."""

from typing import TYPE_CHECKING

import numpy as np

from pywb._allowables.result import Allowables
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each line's values, its place among them, its label, its colour and its dashes.
LINES = (
    ("basis", 1, "B-basis", 0, "-"),
    ("handbook", 1, "B-basis by CMH-17", 0, ":"),
    ("basis", 0, "A-basis", 1, "-"),
    ("handbook", 0, "A-basis by CMH-17", 1, ":"),
)
HALF_WIDTH = 0.4


def strengths_figure(result: Allowables) -> "Figure":
    ax, places, strengths = _figures.axes(None), np.full(len(result.data), np.nan), result.data.lower
    for k, own in enumerate(result._each):
        across = np.linspace(-HALF_WIDTH, HALF_WIDTH, len(own["rows"]) + 2)[1:-1]
        for offset, rows in zip(across, own["rows"], strict=True):
            places[rows] = k + offset
    _canvas.draw_points(ax, places, strengths, "specimens, in a column for each batch")
    if result.outliers:
        ringed = places[result.outliers], strengths[result.outliers]
        ax.plot(*ringed, "o", mfc="none", mec="tab:red", ms=11, mew=1.5, label="outlier, which was kept")
    centres = np.arange(len(result._each))
    for name, place, label, colour, dashes in LINES:
        heights = [own[name][place] for own in result._each]
        ends = centres - HALF_WIDTH, centres + HALF_WIDTH
        ax.hlines(heights, *ends, color=_canvas.COLOURS[colour], linestyle=dashes, lw=1.8, label=label)
    xlabel = "Batches" if result.conditions is None else "Condition"
    _canvas.finish(ax, "Strengths and basis values", xlabel, result.data.time_name or "Strength")
    ax.set_xticks(centres, [_canvas.plain(str(key)[:20]) for key in result.conditions or [""]])
    return _figures.figure_of(ax)
