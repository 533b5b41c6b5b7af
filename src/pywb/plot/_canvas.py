"""The look that all plots share."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._columns import Floats
from pywb._extras import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
DASHES = ("--", "-.", ":")
INK, GREY, PALE = "#222222", "#8c8c8c", "#e3e3e3"
AXES_INCHES = (6.8, 4.8)
# Cells along each axis. Two points in one cell cannot be told apart in print.
RESOLUTION = 400
# Above this many markers, they are drawn small so that the lines stay visible.
CROWD = 150


def pyplot() -> Any:
    return optional("matplotlib.pyplot", "Plotting")


def axes(ax: "Axes | None") -> "Axes":
    """The axes given, or those of a new figure."""
    if ax is None:
        made: Axes = pyplot().subplots(figsize=AXES_INCHES, layout="constrained")[1]
        return made
    is_axes: bool = isinstance(ax, pyplot().Axes)
    if not is_axes:
        raise TypeError(f"ax has the type {type(ax).__name__}, but it must be one Matplotlib Axes or None.")
    return ax


def plain(text: str) -> str:
    """Text that Matplotlib neither reads as mathematics nor leaves out of a legend."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def draw_model(ax: "Axes", x: Floats, y: Floats, label: str) -> Any:
    """Draw a model's curve in a colour that earlier calls on these axes have not used, and return it."""
    turn, place = divmod(sum(line.get_gid() == "model" for line in ax.lines), len(COLOURS))
    style = DASHES[(turn - 1) % len(DASHES)] if turn else "-"
    ax.plot(x, y, color=COLOURS[place], ls=style, lw=1.8, label=plain(label), gid="model", zorder=4)
    return COLOURS[place]


def draw_part(ax: "Axes", x: Floats, y: Floats, label: str, index: int) -> None:
    colour, style = COLOURS[1 + index % (len(COLOURS) - 1)], DASHES[index % len(DASHES)]
    ax.plot(x, y, color=colour, ls=style, lw=1.2, label=plain(label), gid="part", zorder=5)


def draw_points(ax: "Axes", x: Floats, y: Floats, label: str) -> None:
    size = 2.5 if len(x) > CROWD else 4
    ax.plot(x, y, "o", color=INK, ms=size, mew=0, alpha=0.8, label=label, gid="data", zorder=3)


def thinned(x: Floats, y: Floats) -> Any:
    """Indices of the points of a monotone curve that can be seen, given where they fall on the page.

    Only a point that shares a cell with its neighbour goes, so the sparse points of both tails all stay.
    """
    if len(x) <= RESOLUTION:
        return np.arange(len(x))
    keep = np.zeros(len(x), dtype=bool)
    keep[[0, -1]] = True
    for place in (x, y):
        cell = np.floor((place - place.min()) / (np.ptp(place) or 1) * RESOLUTION)
        keep[1:] |= cell[1:] != cell[:-1]
    return np.flatnonzero(keep)


def finish(ax: "Axes", title: str, xlabel: str, ylabel: str, notes: Iterable[str] = ()) -> "Axes":
    """Label the axes. Notes head the legend, where nothing can cover them."""
    ax.set_title(title, loc="left", fontsize="medium", fontweight="bold")
    ax.set(xlabel=xlabel, ylabel=ylabel, axisbelow=True)
    ax.grid(True, color=PALE, lw=0.6)
    ax.spines[["top", "right"]].set_visible(False)
    heading = "\n".join(notes)
    if not heading and not ax.get_legend_handles_labels()[0]:
        return ax
    handles, labels = ax.get_legend_handles_labels()
    legend = ax.legend(
        handles,
        labels,
        loc="best",
        fontsize="small",
        title=plain(heading),
        title_fontproperties={"size": "small", "style": "italic"},
        alignment="left",
        edgecolor=PALE,
        framealpha=0.85,
    )
    for text in legend.get_texts():
        if text.get_text().startswith(" _"):
            text.set_text(text.get_text()[1:])
    return ax
