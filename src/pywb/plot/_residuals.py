"""Pictures of the residuals of a regression."""

from typing import TYPE_CHECKING

import numpy as np

from pywb import _core
from pywb._data import LifeData
from pywb._distributions.weibull import Weibull
from pywb.accelerated._result import AcceleratedFit
from pywb.plot import _canvas, _paper
from pywb.plot._probability import HEADROOM, MARGIN, positions
from pywb.plot._subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
        return _on_paper(fit, _canvas.axes(ax))
    if against not in fit.data.covariates:
        raise ValueError(
            f"against is {against!r}, but the covariates are {', '.join(map(repr, fit.data.covariates))}."
        )
    return _against(fit, against, _canvas.axes(ax))


def _on_paper(fit: AcceleratedFit, ax: "Axes") -> "Axes":
    _, lower, upper = _core.residuals(fit._core_fit())
    subject, kept = Subject(standard := Weibull(1, 1)), upper > 0
    subject.data = LifeData.from_intervals(lower[kept], upper[kept], count=fit.data.count[kept])
    x, y, _ = positions(subject)
    shown = (x > 0) & (y > 0) & (y < 1)
    x, y = x[shown], y[shown]
    heights = _paper.height(np.r_[0.1, 0.5, y])
    bottom, top = heights.min() - HEADROOM, heights.max() + HEADROOM
    shares = _paper.share_at(np.array([bottom, top]))
    _canvas.draw_model(ax, standard.ppf(shares), shares, "if the model is right")
    thinned = _canvas.thinned(np.log(x), _paper.height(y))
    _canvas.draw_points(ax, x[thinned], y[thinned], "residuals")
    ends = np.r_[x, standard.ppf([0.1, 0.5])]
    _paper.rule_ages(ax, *_paper.widened(ends.min(), ends.max(), True, 2 * MARGIN), True)
    _paper.rule_shares(ax, bottom, top)
    return _canvas.finish(ax, "Residuals on Weibull paper", "Cox-Snell residual", "Failed (%)")


def _against(fit: AcceleratedFit, name: str, ax: "Axes") -> "Axes":
    values, column = fit.residuals(), fit._test.columns.get(name, fit.data.covariates[name])
    if column.dtype.kind not in "iuf":
        levels, places = np.unique(column.astype(str), return_inverse=True)
        # The points of a level are spread sideways, so that they do not hide each other.
        column = places + 0.4 * (np.arange(len(places)) * 0.618 % 1 - 0.5)
        ax.set_xticks(range(len(levels)), [_canvas.plain(level) for level in levels])
    failed, shown = fit.data.upper < np.inf, (values > 0) & (fit.data.count > 0)
    for rows, marker, fill, label in (
        (failed, "o", None, "failures"),
        (~failed, "^", "none", "still running"),
    ):
        if (rows := rows & shown).any():
            ax.plot(
                column[rows],
                values[rows],
                marker,
                color=_canvas.INK,
                mfc=fill,
                ms=4,
                mew=0.8 if fill else 0,
                alpha=0.7,
                label=label,
                gid="data",
                rasterized=rows.sum() > 10_000,
            )
    ax.axhline(np.log(2), color=_canvas.COLOURS[0], lw=1.4, label="median, if the model is right")
    ax.set_yscale("log")
    return _canvas.finish(ax, "Residuals against a covariate", _canvas.plain(name), "Cox-Snell residual")
