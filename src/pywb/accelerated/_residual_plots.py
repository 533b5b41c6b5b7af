"""Pictures of the residuals of a regression."""

from typing import TYPE_CHECKING

import numpy as np

from pywb import _core
from pywb._data import LifeData
from pywb._distributions.weibull import Weibull
from pywb.accelerated._result import AcceleratedFit
from pywb.plot import _canvas, _figures
from pywb.plot._probability import draw_probability
from pywb.plot._subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Names that would take more letters than this are turned upright. Only so many are shown, and so much of
# each.
LETTERS_ACROSS, MOST_NAMED, MOST_LETTERS = 60, 25, 20


def residuals(fit: AcceleratedFit, against: str | None = None, *, ax: "Axes | None" = None) -> "Axes":
    """Draw the Cox-Snell residuals on Weibull paper, or against a covariate.

    If the model is right, they follow the line on the paper and show no trend against any covariate.

    Parameters
    ----------
    fit : AcceleratedFit
    against : str, optional
        Any covariate of the data, whether or not the fit uses it.
    ax : matplotlib.axes.Axes, optional

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.regress(pywb.datasets.load("insulating_fluid"), {"kv": "power"})
    >>> pywb.plot.residuals(fit, "kv").get_xlabel()
    'kv'
    """
    if not isinstance(fit, AcceleratedFit):
        raise TypeError(
            f"fit has the type {type(fit).__name__}, but it must come from pywb.regress or "
            "pywb.accelerated.fit."
        )
    if against is None:
        return _on_paper(fit, _figures.axes(ax))
    if against not in fit.data.covariates:
        raise ValueError(
            f"against is {against!r}, but the covariates are {', '.join(map(repr, fit.data.covariates))}."
        )
    return _against(fit, against, _figures.axes(ax))


def _on_paper(fit: AcceleratedFit, ax: "Axes") -> "Axes":
    _, lower, upper = _core.residuals(fit._core_fit())
    kept = upper > 0
    subject = Subject(Weibull(1, 1), label="residuals, and their line if the model is right")
    subject.data = LifeData.from_intervals(lower[kept], upper[kept], count=fit.data.count[kept])
    subject.has_parameters = False
    draw_probability([subject], ax)
    ax.set_xlabel("Cox-Snell residual")
    _canvas.draw_title(ax, "Residuals on Weibull paper")
    return ax


def _against(fit: AcceleratedFit, name: str, ax: "Axes") -> "Axes":
    values, column = fit.residuals(), fit._test.columns.get(name, fit.data.covariates[name])
    if column.dtype.kind not in "iuf":
        levels, places = np.unique(column.astype(str), return_inverse=True)
        # The points of a level are spread sideways, so that they do not hide each other.
        column = places + 0.4 * (np.arange(len(places)) * 0.618 % 1 - 0.5)
        is_crowded = sum(len(level) + 2 for level in levels) > LETTERS_ACROSS
        names = [_canvas.plain(level[:MOST_LETTERS]) for level in levels]
        stride = -(-len(levels) // MOST_NAMED)
        ax.set_xticks(range(0, len(levels), stride), names[::stride], rotation=90 if is_crowded else 0)
    failed, shown = fit.data.upper < np.inf, (values > 0) & (fit.data.count > 0)
    for rows, label in ((failed, "failures"), (~failed, "still running")):
        if (rows := rows & shown).any():
            _canvas.draw_scatter(ax, column[rows], values[rows], label, label == "failures")
    ax.axhline(np.log(2), color=_canvas.COLOURS[0], lw=1.4, label="median, if the model is right")
    ax.set_yscale("log")
    return _canvas.finish(ax, "Residuals against a covariate", name, "Cox-Snell residual")
