"""The legend, which goes below the axes so that it can cover nothing."""

import textwrap
from typing import TYPE_CHECKING, Any

from pywb._extras import optional
from pywb.plot._figures import make_room
from pywb.plot._sheet import sheet_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# In units of the font's size: the mean width of a letter, the room for a key beside its text, and a line.
LETTER, KEY, LINE = 0.56, 4.2, 1.55
MOST_COLUMNS = 4
# The share of a figure's height that is taken to be free below axes whose layout is fixed.
USUAL_MARGIN = 0.07
# A longer label is cut short, or one cell of a file could fill the page.
MOST_LINES = 4


def _entries(ax: "Axes") -> list[tuple[Any, str]]:
    """Bands that mean the same are explained once."""
    entries: dict[Any, tuple[Any, str]] = {}
    for handle, text in zip(*ax.get_legend_handles_labels(), strict=True):
        is_band = handle in ax.collections and handle.get_gid() == "band"
        entries.setdefault(text if is_band else id(handle), (handle, text))
    return list(entries.values())


def wrapped(text: str, letters: int, most: int = MOST_LINES) -> str:
    if len(text) <= letters:
        return text
    # A dollar sign must not be parted from the backslash that keeps it from starting mathematics.
    lines = textwrap.wrap(text.replace(r"\$", "\0"), letters, max_lines=most, placeholder=" ...")
    return "\n".join(lines).replace("\0", r"\$")


def place_legend(ax: "Axes", notes: list[str]) -> None:
    """Notes head the legend."""
    entries = _entries(ax)
    if not entries and not notes:
        return
    figure, sheet = ax.figure.figure, sheet_of(ax)
    size = 0.85 * float(ax.xaxis.label.get_fontsize())
    room = ax.bbox.width * 72 / figure.dpi / size * (1.12 if figure.get_layout_engine() else 1)
    letters = max(int((room - KEY) / LETTER), 16)
    texts = [wrapped(text, letters) for _, text in entries]
    widths = [max(map(len, text.splitlines() or [""])) * LETTER + KEY for text in texts]
    tick = ax.xaxis.majorTicks[0].label1
    lines = LETTER * max(len(one.get_text()) for one in ax.get_xticklabels()) if tick.get_rotation() else 1
    drop = 14 + 1.2 * (lines * float(tick.get_fontsize()) + len(ax.get_xlabel().splitlines()) * size / 0.85)
    shift = optional("matplotlib.transforms", "Plotting").ScaledTranslation(
        0, -drop / 72, figure.dpi_scale_trans
    )
    columns, heading = _columns(widths, room), "\n".join(wrapped(note, letters + 6) for note in notes)
    rows = -(-sum(text.count("\n") + 1 for text in texts) // columns) + len(heading.splitlines())
    make_room(ax, rows * LINE * size / 72)
    legend = ax.legend(
        [handle for handle, _ in entries],
        # Matplotlib would leave out a label that starts with an underscore.
        ["label"] * len(texts),
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=ax.transAxes + shift,
        ncols=columns,
        fontsize=size,
        labelcolor=ax.xaxis.label.get_color(),
        title=heading,
        title_fontproperties={"size": size, "style": "italic"},
        alignment="left",
        frameon=False,
        borderaxespad=0,
        borderpad=0,
        columnspacing=1.2,
    )
    for shown, text in zip(legend.get_texts(), texts, strict=True):
        shown.set_text(text[1:] if text.startswith(" _") else text)
    legend.get_title().set_color(ax.xaxis.label.get_color())
    if figure.get_layout_engine() is None:
        # Nothing else will make room, so the axes give up some of their height, as they do to a colour bar.
        box = sheet.box = sheet.box or ax.get_position(original=True)
        below = (legend.get_window_extent().height + (drop + size) * figure.dpi / 72) / ax.figure.bbox.height
        needed = min(max(below - min(box.y0, USUAL_MARGIN), 0), box.height / 2)
        ax.set_position((box.x0, box.y0 + needed, box.width, box.height - needed))
        ax.set_in_layout(True)


def _columns(widths: list[float], room: float) -> int:
    """The most that fit. Matplotlib fills them downwards, and the first take any entries left over."""
    for count in range(min(len(widths), MOST_COLUMNS), 1, -1):
        rows, longer = divmod(len(widths), count)
        starts = [k * rows + min(k, longer) for k in range(count + 1)]
        if sum(max(widths[starts[k] : starts[k + 1]]) for k in range(count)) <= room:
            return count
    return 1
