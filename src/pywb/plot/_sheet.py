"""What has been drawn on one Axes, so that a later call adds to it and curves follow its range."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from pywb.plot._paper import Paper

Span = tuple[float, float]


class Sheet:
    def __init__(self, registry: object = None) -> None:
        self.registry = registry  # The callbacks of the axes. Clearing them makes new ones.
        self.paper: Paper | None = None
        self.spans: dict[str, Span] = {}
        self.subjects = 0
        self.colours: list[Any] = []
        self.notes: list[str] = []
        self.age_names: list[str] = []
        self.rows_of_suspensions = 0
        self.box: Any = None  # Where the axes were before they made room for the legend.
        self._redraws: list[Callable[[float, float], None]] = []

    def covering(self, axis: str, low: float, high: float) -> Span:
        """The range that holds this one and those of the earlier calls."""
        least, greatest = self.spans.get(axis, (low, high))
        self.spans[axis] = min(low, least), max(high, greatest)
        return self.spans[axis]

    def follow(self, ax: "Axes", redraw: Callable[[float, float], None]) -> None:
        """Call `redraw` with the range of ages, now and whenever it changes."""
        redraw(*sorted(ax.get_xlim()))
        self._redraws.append(redraw)

    def on_new_range(self, ax: "Axes") -> None:
        for redraw in self._redraws:
            redraw(*sorted(ax.get_xlim()))

    def __reduce__(self) -> tuple[type["Sheet"], tuple[()]]:
        """A pickled figure keeps its picture, but not the fits behind it."""
        return Sheet, ()


def sheet_of(ax: "Axes") -> Sheet:
    sheet: Sheet | None = vars(ax).get("_pywb_sheet")
    if sheet is None or sheet.registry is not ax.callbacks:
        sheet = vars(ax)["_pywb_sheet"] = Sheet(ax.callbacks)
        ax.callbacks.connect("xlim_changed", sheet.on_new_range)
    return sheet
