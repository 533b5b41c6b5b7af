"""The picture of a block diagram."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from pywb._summary import wording
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from pywb._systems.system import System

# In inches, at full size: a block, the gap around it, and the room for the rails of a redundant group.
WIDTH, HEIGHT, GAP, RAIL = 1.3, 0.5, 0.12, 0.42
FONT_SIZE, LONGEST_NAME = 9, 15
# More copies than this are drawn as one block. A longer chain goes on in a further row.
MOST_COPIES, MOST_IN_A_ROW = 4, 7
# A picture that would be larger is shrunk, and one that would be shrunk below this has no text.
MOST_INCHES, LEAST_SCALE = (11.0, 14.0), 0.35


class Shape(NamedTuple):
    """A block or a group of them, with the room that it takes."""

    width: float
    height: float
    inside: tuple[Shape, ...] = ()
    needed: int = 0  # Of those inside.
    name: str = ""
    copies: str = ""

    @property
    def is_chain(self) -> bool:
        return self.needed == len(self.inside)


def _group(needed: int, inside: list[Shape]) -> Shape:
    widths, heights = [one.width for one in inside], [one.height for one in inside]
    if needed == len(inside):
        return Shape(sum(widths), max(heights), tuple(inside), needed)
    return Shape(max(widths) + 2 * RAIL, sum(heights), tuple(inside), needed)


def _shape(block: Any, parts: list[tuple[str, int, str]]) -> Shape:
    needed, place, inside = block
    if inside:
        return _group(needed, [_shape(one, parts) for one in inside])
    name, copies, _ = parts[place]
    unit = Shape(WIDTH + 2 * GAP, HEIGHT + 2 * GAP, name=name)
    if copies > MOST_COPIES:
        return unit._replace(copies=f"{needed} of {copies}")
    return unit if copies == 1 else _group(needed, [unit] * copies)


def _rows(whole: Shape) -> list[Shape]:
    if not (whole.is_chain and len(whole.inside) > MOST_IN_A_ROW):
        return [whole]
    count = max(MOST_IN_A_ROW, round(len(whole.inside) ** 0.5 * 0.7))
    runs = [list(whole.inside[first : first + count]) for first in range(0, len(whole.inside), count)]
    return [_group(len(run), run) for run in runs]


class Drawing:
    def __init__(self, ax: Axes, scale: float, details: dict[str, str], weakest: str | None) -> None:
        self.ax, self.scale, self.details, self.weakest = ax, scale, details, weakest
        self.lines: list[list[tuple[float, float]]] = []

    def text(self, x: float, y: float, words: str, **style: Any) -> None:
        if self.scale >= LEAST_SCALE:
            size, ink = FONT_SIZE * self.scale, _canvas.ink(self.ax)
            self.ax.text(x, y, words, ha="center", va="center", size=size, color=ink, **style)

    def block(self, shape: Shape, x: float, y: float) -> None:
        from matplotlib.patches import Rectangle

        colour = _canvas.COLOURS[shape.name == self.weakest]
        corner = x + GAP, y - HEIGHT / 2
        self.ax.add_artist(
            Rectangle(corner, WIDTH, HEIGHT, fc=(colour, 0.14), ec=colour, lw=1.2 * self.scale)
        )
        self.lines += [[(x, y), (x + GAP, y)], [(x + GAP + WIDTH, y), (x + shape.width, y)]]
        name = shape.name if len(shape.name) <= LONGEST_NAME else shape.name[: LONGEST_NAME - 1] + "\u2026"
        below = ", ".join(filter(None, [shape.copies, self.details.get(shape.name)]))
        self.text(x + shape.width / 2, y, "\n".join(filter(None, [_canvas.plain(name), below])))

    def draw(self, shape: Shape, x: float, y: float) -> None:
        """The path enters at (x, y), and leaves at the same height."""
        if not shape.inside:
            self.block(shape, x, y)
            return
        if shape.is_chain:
            for one in shape.inside:
                self.draw(one, x, y)
                x += one.width
            return
        top, left, right = y + shape.height / 2, x + RAIL * 0.7, x + shape.width - RAIL * 0.7
        for one in shape.inside:
            start, height = x + (shape.width - one.width) / 2, top - one.height / 2
            self.lines.append([(x, y), (left, y), (left, height), (start, height)])
            self.lines.append(
                [(start + one.width, height), (right, height), (right, y), (x + shape.width, y)]
            )
            self.draw(one, start, height)
            top -= one.height
        if shape.needed > 1:
            box = {"boxstyle": "round,pad=0.2", "fc": self.ax.get_facecolor(), "ec": _canvas.GREY}
            self.text(right, y, f"{shape.needed}/{len(shape.inside)}", bbox=box)


def draw_diagram(system: System, age: float | None, ax: Axes | None) -> Axes:
    _figures.require_matplotlib()
    from matplotlib.collections import LineCollection

    rows = _rows(_shape(system._diagram.whole(), system._diagram.parts()))
    width, height = max(row.width for row in rows) + 2 * RAIL, sum(row.height + GAP for row in rows) + GAP
    scale = min(1, MOST_INCHES[0] / width, MOST_INCHES[1] / height)
    if _figures.checked_axes(ax) is None:
        ax = _figures.panels(1, inches=(max(width * scale, 6), height * scale + 0.6))[0]
    assert ax is not None
    room = ax.get_window_extent().transformed(_figures.figure_of(ax).dpi_scale_trans.inverted())
    scale = min(scale, 1.2 * room.width / width)
    title, details, weakest = "Block diagram", {}, None
    if age is not None:
        ranked = system.importance(age)
        details = dict(zip(ranked.part, map(wording.percent_text, ranked.reliability), strict=True))
        weakest = ranked.part[0] if len(ranked.part) > 1 else None
        title = f"Reliability at {wording.age_text(age, system._as_life().time_name, 4)}"
        title += ", with the most critical part in orange" if weakest else ""
    drawing, top, end = Drawing(ax, scale, details, weakest), height - GAP, (0.0, 0.0)
    for k, row in enumerate(rows):
        y, turn = top - row.height / 2, top + GAP / 2
        back = [end, (end[0] + GAP, end[1]), (end[0] + GAP, turn), (RAIL - GAP, turn), (RAIL - GAP, y)]
        drawing.lines.append([*(back if k else [(0, y)]), (RAIL, y)])
        drawing.draw(row, RAIL, y)
        top, end = top - row.height - GAP, (RAIL + row.width, y)
    drawing.lines.append([end, (end[0] + RAIL, end[1])])
    ax.add_collection(LineCollection(drawing.lines, colors=_canvas.ink(ax), linewidths=scale, zorder=0))
    ax.set(xlim=(0, width), ylim=(0, height), aspect="equal")
    ax.set_axis_off()
    ax.set_title(_canvas.plain(title), size=10, color=_canvas.ink(ax))
    return ax
