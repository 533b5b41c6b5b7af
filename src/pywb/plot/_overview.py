"""All the plots on one page."""

import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pywb._arguments import Method, Side
from pywb._fitting.result import Fit
from pywb._summary.request import SummaryRequest, checked_request
from pywb._text import grouped, printable
from pywb.plot import _canvas, _figures
from pywb.plot._contours import draw_contours, pairs_of
from pywb.plot._probability import draw_probability
from pywb.plot._rates import draw_density, draw_hazard
from pywb.plot._subject import TOP, Plottable, Subject, subjects_of
from pywb.plot._survival import draw_survival
from pywb.plot._ttt import draw_ttt

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PANEL_INCHES = (4.8, 4.0)
# What the panel of text holds.
COLUMNS, LINES = 46, 23


def overview(
    subject: Plottable,
    *,
    level: float | None = 0.95,
    top: int = TOP,
    method: Method = "wald",
    side: Side = "both",
    b_life: ArrayLike = (),
    age: ArrayLike = (),
) -> "Figure":
    """Draw probability, survival, density, hazard and total time on test on one page, with the estimates.

    Several fits, such as those of groups, share one probability plot, beside their likelihood contours.
    The parameters are those of `probability`.

    Examples
    --------
    >>> import pywb
    >>> page = pywb.plot.overview(pywb.fit(pywb.datasets.load("aarset")))
    >>> [ax.get_title("left") for ax in page.axes]
    ['Weibull probability', 'Survival', 'Density', 'Hazard', 'Total time on test', 'Summary']
    """
    return draw_overview(subject, checked_request(level, method, side, b_life, age), top)


def draw_overview(subject: Plottable, request: SummaryRequest, top: int = TOP) -> "Figure":
    subjects = subjects_of(subject, top, request)
    # An estimate that fails should do so before there is a figure to leave behind.
    for one in subjects:
        one.notes()
    if len(subjects) > 1 or subjects[0].label is not None:
        return _of_several(subjects, request)
    (shown,) = subjects
    draws = (draw_probability, draw_survival, draw_density, draw_hazard, draw_ttt)
    has_density = not (shown.discrete or shown.is_posterior)
    *panels, last = _figures.panels(6 if has_density else 3, inches=PANEL_INCHES)
    for draw, ax in zip(draws, panels, strict=False):
        draw(subjects, ax)
    last.set_axis_off()
    _canvas.draw_title(last, "Summary")
    lines = [piece for line in summary(shown) for piece in textwrap.wrap(printable(line), COLUMNS) or [""]]
    text = "\n".join(lines if len(lines) <= LINES else [*lines[: LINES - 1], "..."])
    last.text(0, 0.98, text, va="top", family="monospace", size=8.5, parse_math=False, in_layout=False)
    return _figures.figure_of(last)


def have_contours(subjects: list[Subject]) -> bool:
    fits = [subject.curves[0].fit if len(subject.curves) == 1 else None for subject in subjects]
    return all(fit and pairs_of(fit) for fit in fits) and len({fit and fit.model for fit in fits}) == 1


def _of_several(subjects: list[Subject], request: SummaryRequest) -> "Figure":
    paper, other = _figures.panels(2)
    draw_probability(subjects, paper)
    if have_contours(subjects):
        draw_contours(subjects, request.level if request.has_limits else 0.9, other)
    else:
        draw_survival(subjects, other)
    return _figures.figure_of(paper)


def side_by_side(comparisons: dict[Any, Plottable], across: int = 3) -> "Figure":
    """A probability plot for each group."""
    panels = _figures.panels(len(comparisons), across, PANEL_INCHES)
    for ax, (key, one) in zip(panels, comparisons.items(), strict=True):
        _canvas.draw_title(draw_probability([Subject(one)], ax), f"{key}: {ax.get_title('left')}")
    return _figures.figure_of(panels[0])


def summary(subject: Subject) -> list[str]:
    data, fits = subject.data, [curve.fit for curve in subject.curves if curve.fit is not None]
    if data is None:
        return [repr(life.result if (life := subject.curves[0].life) else subject.curves[0].dist)]
    lines = [f"{data.n:,} units, {data.n_failures:,} failed", ""]
    if len(fits) == 1:
        return lines + estimates(fits[0])
    if not fits:
        return lines + [f"{curve.name} {curve.parameters()}" for curve in subject.curves]
    lines.append(f"{'best first':<16}{'params':>6}{'loglik':>12}{'AIC':>12}")
    for curve, fit in zip(subject.curves, fits, strict=True):
        *above, name = textwrap.wrap(curve.name, 19, subsequent_indent=" ")
        lines += [*above, f"{name:<19}{fit.n_params:>3}{fit.loglik:>12.2f}{fit.aic:>12.2f}"]
    return lines


def estimates(fit: Fit) -> list[str]:
    lines = [f"{fit.model}: {fit.status}", f"log-likelihood {fit.loglik:.2f}, AIC {fit.aic:.2f}", ""]
    lines.append(f"{'parameter':<22}{'estimate':>12}{'std. error':>12}")
    errors = fit.se
    for name, values in fit.params.items():
        for i, (value, error) in enumerate(zip(np.ravel(values), np.ravel(errors[name]), strict=True)):
            label = f"{name}[{i}]" if np.ndim(values) else name
            shown = "none" if np.isnan(error) else grouped(error, 3) if error else "fixed"
            lines.append(f"{label:<22}{grouped(value, 5):>12}{shown:>12}")
    return [
        *lines,
        "",
        f"B10 life {grouped(fit.dist.ppf(0.1))}, median {grouped(fit.dist.median())}",
        "",
        *fit.notes,
    ]
