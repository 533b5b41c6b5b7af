"""The convergence of the moment series."""

from typing import TYPE_CHECKING

import numpy as np

from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.weibull import Weibull
from pywb._extras import optional
from pywb._fitting.result import Fit
from pywb.plot import _canvas, _figures

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def series_convergence(subject: PolyWeibull | Fit, k: float = 1, *, ax: "Axes | None" = None) -> "Axes":
    """Draw the relative error of each partial sum of the moment series, against quadrature.

    Parameters
    ----------
    subject : PolyWeibull, or a Fit of one
    k : float, default 1
        The order of the moment.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, in a new figure.

    Raises
    ------
    ConvergenceError
        If the terms cancel, or converge too slowly.

    Examples
    --------
    >>> import pywb
    >>> life = pywb.PolyWeibull([0.524, 4.215, 98.152], [122.478, 92.299, 85.091])
    >>> pywb.plot.series_convergence(life).get_legend().get_title().get_text()
    'Series 45.7969028\\nQuadrature 45.7969028'
    """
    dist = subject.dist if isinstance(subject, Fit) else subject
    if not isinstance(dist, PolyWeibull):
        advice = " A Weibull's moments have a closed form." if isinstance(dist, Weibull) else ""
        raise TypeError(f"the moment series needs a PolyWeibull, not a {type(dist).__name__}.{advice}")
    series, exact = dist.series(k), dist.moment(k, method="quadrature")
    if not 0 < exact < np.inf:
        raise ValueError(f"moment {k} of {dist!r} is {exact}, so its series has no error to draw.")
    # An error of 0 has no place on a logarithmic axis.
    rounding = np.finfo(float).eps
    errors = np.maximum(abs(series.partial_sums / exact - 1), rounding)
    ax = _figures.axes(ax)
    line = _canvas.draw_model(ax, np.arange(len(errors), dtype=float), errors, "partial sums")
    line.set(marker="o", markersize=3)
    bound = max(series.error / exact, rounding)
    ax.axhline(bound, color=_canvas.GREY, ls="--", lw=1, label="error bound of the full sum")
    ax.set_yscale("log")
    ax.xaxis.set_major_locator(optional("matplotlib.ticker", "Plotting").MaxNLocator(integer=True))
    notes = [f"Series {series.value:.9g}", f"Quadrature {exact:.9g}"]
    return _canvas.finish(ax, f"Series for moment {k:g}", "Total degree", "Relative error", notes)
