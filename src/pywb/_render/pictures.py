"""The figures of a summary, as files or as SVG that can stand inside a page."""

import io
import pkgutil
import re
import threading
from typing import Any

from pywb._errors import FitWarning
from pywb._extras import optional
from pywb._summary.contents import Picture
from pywb._warnings import silenced
from pywb.plot import _figures

# Matplotlib's settings belong to the whole process, so one picture is drawn at a time.
_SETTINGS = threading.Lock()
# Its layout measures text in DejaVu Sans. The others are no wider, so nothing collides where it is missing.
FONTS = "'DejaVu Sans', Arial, Helvetica, sans-serif"
IMAGE_DPI = 150


def own_plot(result: Any) -> Any:
    return result.plot()


def _drawn(picture: Picture) -> Any:
    """Its function may return a Matplotlib figure or axes."""
    with silenced(FitWarning):
        return pkgutil.resolve_name(picture.function)(*picture.arguments).figure


def as_picture(picture: Picture, form: str) -> tuple[bytes, bool]:
    """Return the content of the file, and whether the font lacks any letter of its labels."""
    file = io.BytesIO()
    with _figures.detached():
        figure = _drawn(picture)
        figure.savefig(file, format=form, dpi=120)
    return file.getvalue(), _figures.lacks_letters(figure)


def svg_of(picture: Picture, number: int) -> str:
    """In one style, whatever the user's is. Text stays text, so that a browser can show every script."""
    matplotlib, text = _figures.require_matplotlib(), io.StringIO()
    usual = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    # The salt keeps the names inside one picture apart from those of another, and the same from run to run.
    settings = {"svg.fonttype": "none", "svg.hashsalt": f"picture {number}", "font.family": "DejaVu Sans"}
    with _SETTINGS, matplotlib.rc_context(usual | settings), _figures.detached():
        figure = _drawn(picture)
        optional("matplotlib.backends.backend_svg", "A report").FigureCanvasSVG(figure)
        metadata = dict.fromkeys(["Creator", "Date", "Format", "Type"])
        figure.savefig(text, format="svg", dpi=IMAGE_DPI, metadata=metadata)
    svg = text.getvalue()
    # Each pattern starts at a "<", which Matplotlib has escaped wherever it is part of a label.
    size = re.search(r'<svg [^>]*(viewBox="[^"]*")[^>]*>', svg)
    if not size:
        raise RuntimeError("Matplotlib wrote an SVG with no viewBox.")
    body = re.sub(r"<style.*?</style>|<!--.*?-->", "", svg[size.end() :], flags=re.DOTALL)
    body = re.sub(r'<g id="[^"]*"', "<g", body)
    body = re.sub(r"""(<text [^>]*?)'DejaVu Sans'""", rf"\1{FONTS}", body)
    return f'<svg {size[1]} role="img" aria-labelledby="caption-{number}">' + re.sub(r"\n\s+<", "<", body)
