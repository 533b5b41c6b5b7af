"""The look that all plots share."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb._columns import Floats
from pywb._extras import optional
from pywb._text import printable
from pywb.plot._legend import place_legend, wrapped
from pywb.plot._sheet import sheet_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.lines import Line2D

# Okabe and Ito's colours, which colour-blind readers can tell apart, and two of Paul Tol's.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#999933", "#aa4499")
DASHES = ("--", "-.", ":")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "p")
# The mean width of a letter of a title, in units of the font's size.
BOLD_LETTER = 0.64
DARK_INK, LIGHT_INK = "#222222", "#eeeeee"
# It shows against a light page and a dark one.
GREY = "#8c8c8c"
# Cells along each axis. Two points in one cell cannot be told apart in print.
RESOLUTION = 400
# Above this many markers, they are drawn small so that the lines stay visible.
CROWD = 150
# More scattered points than this are drawn as one image, which keeps a PDF or an SVG small.
MOST_VECTOR_POINTS = 1500


def ink(ax: "Axes") -> str:
    """The colour that stands out most from the background."""
    red, green, blue, opacity = optional("matplotlib.colors", "Plotting").to_rgba(ax.get_facecolor())
    return LIGHT_INK if opacity > 0 and 0.3 * red + 0.59 * green + 0.11 * blue < 0.4 else DARK_INK


def band_style(ax: "Axes", colour: Any) -> dict[str, Any]:
    """Shading needs more colour to show on a dark background."""
    return {"color": colour, "alpha": 0.16 if ink(ax) == DARK_INK else 0.32, "lw": 0, "gid": "band"}


def plain(text: str) -> str:
    """Text that breaks no SVG, and that Matplotlib neither reads as mathematics nor hides in a legend."""
    return (" " if text.startswith("_") else "") + printable(text).replace("$", r"\$")


def next_colour(ax: "Axes", chosen: Any = None) -> Any:
    """The user's colour, or else one that earlier calls on these axes have not used."""
    used = sheet_of(ax).colours
    used.append(min(COLOURS, key=used.count) if chosen is None else chosen)
    return used[-1]


def draw_model(ax: "Axes", x: Floats, y: Floats, label: str, colour: Any = None) -> "Line2D":
    """Once the colours have all been used, the curves are dashed."""
    turn = sum(line.get_gid() == "model" for line in ax.lines) // len(COLOURS)
    style = DASHES[(turn - 1) % len(DASHES)] if turn else "-"
    colour = next_colour(ax) if colour is None else colour
    return ax.plot(x, y, color=colour, ls=style, lw=1.8, label=plain(label), gid="model", zorder=4)[0]


def draw_part(ax: "Axes", x: Floats, y: Floats, label: str, index: int) -> "Line2D":
    colour, style = next_colour(ax), DASHES[index % len(DASHES)]
    return ax.plot(x, y, color=colour, ls=style, lw=1.2, label=plain(label), gid="part", zorder=5)[0]


def draw_points(ax: "Axes", x: Floats, y: Floats, label: str, **style: Any) -> "Line2D":
    """With an empty label they have no entry in the legend."""
    usual = {"marker": "o", "color": ink(ax), "ms": 2.5 if len(x) > CROWD else 4.5, "mew": 0, "gid": "data"}
    shown = plain(label) if label else "_"
    return ax.plot(x, y, ls="", alpha=0.85, label=shown, zorder=3, **{**usual, **style})[0]


def draw_scatter(ax: "Axes", x: Floats, y: Floats, label: str, failed: bool) -> None:
    """Ages or residuals in no order, for a logarithmic vertical axis. Suspensions are hollow triangles."""
    if len(x) > MOST_VECTOR_POINTS:
        kept = np.unique(_cells(x) * (RESOLUTION + 1) + _cells(np.log(y)), return_index=True)[1]
        x, y = x[kept], y[kept]
    hollow = {} if failed else {"marker": "^", "mfc": "none", "mew": 0.8, "color": GREY}
    draw_points(ax, x, y, label, rasterized=len(x) > MOST_VECTOR_POINTS, **hollow)


def _cells(place: Floats, count: int = RESOLUTION) -> Floats:
    return np.asarray(np.floor((place - place.min()) / (np.ptp(place) or 1) * count))


def thinned(x: Floats, y: Floats, resolution: int = RESOLUTION) -> Any:
    """Indices of the points of a monotone curve that can be seen, given where they fall on the page.

    Only a point that shares a cell with its neighbour goes, so the sparse points of both tails all stay.
    """
    if len(x) <= resolution:
        return np.arange(len(x))
    keep = np.zeros(len(x), dtype=bool)
    keep[[0, -1]] = True
    for place in (x, y):
        keep[1:] |= np.diff(_cells(place, resolution)) != 0
    return np.flatnonzero(keep)


def age_name(ax: "Axes", name: str | None) -> str:
    """What the data on these axes call their ages. Names that differ are all shown, as units may too."""
    names = sheet_of(ax).age_names
    if name and name.casefold() not in map(str.casefold, names):
        names.append(name)
    return " / ".join(names) or "Age"


def _fitted(ax: "Axes", text: str, pixels: float) -> str:
    """On one or two lines that are no longer than the axis."""
    letters = pixels * 72 / ax.figure.dpi / float(ax.xaxis.label.get_fontsize()) / BOLD_LETTER
    return wrapped(plain(text), max(int(letters), 20), 2)


def draw_title(ax: "Axes", title: str) -> None:
    ax.set_title(_fitted(ax, title, ax.bbox.width), loc="left", fontsize="medium", fontweight="bold")


def finish(ax: "Axes", title: str, xlabel: str, ylabel: str, notes: Iterable[str] = ()) -> "Axes":
    """Label the axes, and explain what is on them."""
    from pywb.plot._ticks import rule_numbers

    draw_title(ax, title)
    ax.set(
        xlabel=_fitted(ax, xlabel, ax.bbox.width),
        ylabel=_fitted(ax, ylabel, 1.2 * ax.bbox.height),
        axisbelow=True,
    )
    for axis in (ax.xaxis, ax.yaxis):
        rule_numbers(axis)
    ax.grid(True, color=GREY, alpha=0.25, lw=0.6)
    ax.spines[["top", "right"]].set_visible(False)
    sheet = sheet_of(ax)
    sheet.notes = list(dict.fromkeys([*sheet.notes, *map(plain, notes)]))
    place_legend(ax, sheet.notes)
    return ax
