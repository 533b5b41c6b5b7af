"""All the plots on one page."""

import textwrap
from typing import TYPE_CHECKING

import numpy as np

from pywb._fitting.result import Fit
from pywb.plot import _canvas
from pywb.plot._probability import draw_probability
from pywb.plot._rates import draw_density, draw_hazard
from pywb.plot._subject import TOP, Plottable, Subject
from pywb.plot._survival import draw_survival
from pywb.plot._ttt import draw_ttt

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDTH, ROW_HEIGHT = 14, 4.25  # Inches.
# What the panel of text holds.
COLUMNS, LINES = 46, 23


def overview(subject: Plottable, *, level: float | None = 0.95, top: int = TOP) -> "Figure":
    """Draw probability, survival, density, hazard and total time on test on one page, with the estimates.

    The parameters are those of `probability`.

    Examples
    --------
    >>> import pywb
    >>> page = pywb.plot.overview(pywb.fit(pywb.datasets.load("aarset")))
    >>> [ax.get_title("left") for ax in page.axes]
    ['Weibull probability', 'Survival', 'Density', 'Hazard', 'Total time on test', 'Summary']
    """
    shown = Subject(subject, top, level)
    # An estimate that fails should do so before there is a figure to leave behind.
    shown.notes()
    draws = (draw_probability, draw_survival, draw_density, draw_hazard, draw_ttt)[
        : 2 if shown.discrete else 5
    ]
    rows = (len(draws) + 1) // 3
    page: Figure = _canvas.pyplot().figure(figsize=(WIDTH, ROW_HEIGHT * rows), layout="constrained")
    for i, draw in enumerate(draws):
        draw(shown, page.add_subplot(rows, 3, i + 1))
    panel = page.add_subplot(rows, 3, 3 * rows)
    panel.set_axis_off()
    panel.set_title("Summary", loc="left", fontsize="medium", fontweight="bold")
    lines = [piece for line in summary(shown) for piece in textwrap.wrap(line, COLUMNS) or [""]]
    text = "\n".join(lines if len(lines) <= LINES else [*lines[: LINES - 1], "..."])
    panel.text(0, 0.98, text, va="top", family="monospace", size=8.5, parse_math=False, in_layout=False)
    return page


def summary(subject: Subject) -> list[str]:
    data, fits = subject.data, [curve.fit for curve in subject.curves if curve.fit is not None]
    if data is None:
        return [repr(subject.curves[0].dist)]
    lines = [f"{data.n:,} units, {data.n_failures:,} failed", ""]
    if len(fits) == 1:
        return lines + estimates(fits[0])
    if fits:
        lines.append(f"{'best first':<16}{'params':>6}{'loglik':>12}{'AIC':>12}")
    for curve, fit in zip(subject.curves, fits, strict=True):
        *above, name = textwrap.wrap(curve.label, 19, subsequent_indent=" ")
        lines += [*above, f"{name:<19}{fit.n_params:>3}{fit.loglik:>12.2f}{fit.aic:>12.2f}"]
    return lines


def estimates(fit: Fit) -> list[str]:
    lines = [f"{fit.model}: {fit.status}", f"log-likelihood {fit.loglik:.2f}, AIC {fit.aic:.2f}", ""]
    lines.append(f"{'parameter':<22}{'estimate':>12}{'std. error':>12}")
    errors = fit.se
    for name, values in fit.params.items():
        for i, (value, error) in enumerate(zip(np.ravel(values), np.ravel(errors[name]), strict=True)):
            label = f"{name}[{i}]" if np.ndim(values) else name
            shown = "none" if np.isnan(error) else f"{error:.3g}" if error else "fixed"
            lines.append(f"{label:<22}{value:>12.5g}{shown:>12}")
    return [*lines, "", f"B10 life {fit.dist.ppf(0.1):.4g}, median {fit.dist.median():.4g}", "", *fit.notes]
