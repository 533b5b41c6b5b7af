"""New figures, and how long pyplot keeps them."""

import collections
import contextlib
import contextvars
import math
import warnings
import weakref
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, cast

from pywb._extras import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

AXES_INCHES = (6.8, 4.6)
# pyplot keeps a figure until it is closed, so that `show` can find it. It keeps only this many of ours. An
# older one is closed, and can still be saved by whoever holds it.
MOST_OPEN = 5

_DETACHED = contextvars.ContextVar("detached", default=False)
_OPENED: "collections.deque[weakref.ref[Figure]]" = collections.deque()


def require_matplotlib() -> Any:
    return optional("matplotlib", "Plotting")


@contextlib.contextmanager
def detached() -> Iterator[None]:
    """Figures that are made within this are only to be saved, so pyplot is not loaded and never sees them."""
    # This filter matches only what is saved by pywb itself, which says in its own words if a letter is
    # missing.
    warnings.filterwarnings(
        "ignore", "Glyph .* missing|Matplotlib currently does not support", module=r"pywb\."
    )
    token = _DETACHED.set(True)
    try:
        yield
    finally:
        _DETACHED.reset(token)


def new_figure(width: float, height: float) -> "Figure":
    options = {"figsize": (width, height), "layout": "constrained"}
    if _DETACHED.get():
        return cast("Figure", optional("matplotlib.figure", "Plotting").Figure(**options))
    pyplot = optional("matplotlib.pyplot", "Plotting")
    figure: Figure = pyplot.figure(**options)
    # A notebook shows the figures of a cell when it ends, and then closes them itself.
    if "inline" not in pyplot.get_backend():
        _OPENED.append(weakref.ref(figure))
    if len(_OPENED) > MOST_OPEN and (oldest := _OPENED.popleft()()) is not None:
        pyplot.close(oldest)
    return figure


def checked_axes(ax: "Axes | None") -> "Axes | None":
    if ax is not None and not isinstance(ax, optional("matplotlib.axes", "Plotting").Axes):
        raise TypeError(f"ax has the type {type(ax).__name__}, but it must be one Matplotlib Axes or None.")
    return ax


def axes(ax: "Axes | None") -> "Axes":
    """The axes given, or those of a new figure."""
    return checked_axes(ax) or panels(1)[0]


def panels(count: int, across: int = 3, inches: tuple[float, float] = AXES_INCHES) -> list["Axes"]:
    """The axes of a new figure, in rows."""
    across = min(count, across)
    down = -(-count // across)
    figure = new_figure(inches[0] * across, inches[1] * down)
    vars(figure)["_pywb_rows"] = inches[1] * down, [0.0] * down
    return [figure.add_subplot(down, across, k + 1) for k in range(count)]


def make_room(ax: "Axes", inches: float) -> None:
    """A figure of ours grows to hold the legend below each row, and so the axes keep their size."""
    figure, place = figure_of(ax), ax.get_subplotspec()
    height, legends = vars(figure).get("_pywb_rows", (0, []))
    if (
        place
        and place.rowspan.start < len(legends)
        and math.isclose(figure.get_figheight(), height + sum(legends))
    ):
        legends[place.rowspan.start] = max(legends[place.rowspan.start], inches)
        figure.set_figheight(height + sum(legends))


def lacks_letters(figure: "Figure") -> bool:
    """Whether any label has a letter that is not in the usual font."""
    fonts, text = optional("matplotlib.font_manager", "Plotting"), optional("matplotlib.text", "Plotting")
    known = fonts.get_font(fonts.findfont(fonts.FontProperties())).get_charmap()
    labels: list[Any] = figure.findobj(text.Text)
    return any(ord(letter) not in known for label in labels for letter in label.get_text().replace("\n", ""))


def figure_of(ax: "Axes") -> "Figure":
    return ax.figure.figure
