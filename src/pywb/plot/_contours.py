"""Likelihood contours."""

from typing import TYPE_CHECKING, Any

import numpy as np

import pywb
from pywb import _core
from pywb._arguments import confidence_level
from pywb._distributions.poly_weibull import PolyWeibull
from pywb.plot import _canvas, _figures, _paper
from pywb.plot._sheet import sheet_of
from pywb.plot._subject import TOP, Subject, subjects_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MARGIN = 0.08
# The parameters that go up the page, as the shape does by custom.
SHAPES = ("shape", "sigma")
# A positive parameter whose contours span this factor goes on a logarithmic axis.
WIDE = 10


def contours(fits: Any, *, level: float = 0.9, ax: "Axes | None" = None) -> "Axes":
    """Draw the joint confidence region of each fit's two parameters, by the likelihood ratio.

    Regions that do not overlap are strong evidence that the lives differ. Regions that do overlap prove
    nothing, so use `pywb.GroupFits.test` for a p-value.

    Parameters
    ----------
    fits : Fit, GroupFits, or a list or a dict of fits
        Each must have the same two free parameters, or be a poly-Weibull, which has a region for each mode.
    level : float, default 0.9
    ax : matplotlib.axes.Axes, optional

    Examples
    --------
    >>> import pywb
    >>> volts = pywb.fit_groups(pywb.datasets.load("insulating_fluid"), "kv", "weibull")
    >>> ax = pywb.plot.contours({"32 kV": volts[32], "36 kV": volts[36]})
    >>> ax.get_legend_handles_labels()[1], ax.get_ylabel()
    (['32 kV', '36 kV'], 'shape')
    """
    return draw_contours(subjects_of(fits, TOP), confidence_level(level), _figures.checked_axes(ax))


def pairs_of(fit: "pywb.Fit") -> dict[str, tuple[int, int]]:
    """The places of the parameters up and across the page, for each region by its name."""
    free = fit._record["free"]
    if isinstance(fit.dist, PolyWeibull):
        count = len(fit.dist.shape)
        names = fit.labels or [f"mode {j}" if count > 1 else "" for j in range(count)]
        return {name: (j, count + j) for j, name in enumerate(names) if j in free and count + j in free}
    if len(free) != 2:
        return {}
    first, second = free
    is_shape = [fit._record["names"][i] in SHAPES for i in free]
    return {"": (first, second) if is_shape[0] else (second, first)}


def _fit_of(subject: Subject) -> "pywb.Fit":
    fit = subject.curves[0].fit if len(subject.curves) == 1 else None
    if fit is None:
        raise TypeError("contours are for fits from pywb.fit or pywb.fit_groups.")
    if not pairs_of(fit):
        raise ValueError(
            f"a contour needs two free parameters, but this {fit.model} fit has {fit.n_params}. Choose a "
            "model with two, or hold the others with fixed=."
        )
    return fit


def _names(fit: "pywb.Fit") -> tuple[str, ...]:
    return tuple(fit._record["names"][i].partition("[")[0] for i in next(iter(pairs_of(fit).values())))


def draw_contours(subjects: list[Subject], level: float, ax: "Axes | None") -> "Axes":
    fits = list(map(_fit_of, subjects))
    if len(named := set(map(_names, fits))) > 1:
        raise ValueError(f"the fits have different parameters, so they cannot share axes: {sorted(named)}.")
    (up, across), regions, notes = named.pop(), [], []
    for subject, fit in zip(subjects, fits, strict=True):
        notes += subject.remarks
        if fit.status == "bounded":
            notes.append(subject.about("No contour: the fit is held at a bound"))
            continue
        for mode, pair in pairs_of(fit).items():
            y, x, is_closed = _core.likelihood_contour(fit._core_fit(), *pair, level)
            label = ", ".join(filter(None, [subject.label, mode])) or fit.model
            regions.append((label, x, y, [fit._record["values"][i] for i in pair]))
            if not is_closed:
                notes.append(f"The region of {label} does not close, and is cut off")
    ax = _figures.axes(ax)
    sheet = sheet_of(ax)
    for label, x, y, (top, middle) in regions:
        colour = _canvas.draw_model(ax, x, y, label).get_color()
        ax.fill(x, y, color=colour, alpha=0.1, lw=0)
        ax.plot([middle], [top], "+", color=colour, ms=9, mew=1.6, gid="estimate", zorder=5)
        sheet.covering("across", np.nanmin(x), np.nanmax(x))
        sheet.covering("up", np.nanmin(y), np.nanmax(y))
    for name, axis in (("across", "x"), ("up", "y")) if sheet.spans else ():
        low, high = sheet.spans[name]
        log = low > 0 and high > WIDE * low
        ax.set(**{f"{axis}scale": "log" if log else "linear"})
        ax.set(**{f"{axis}lim": _paper.widened(low, high, log, MARGIN)})
    unit = fits[0].data.time_name
    xlabel = f"{across} ({unit})" if unit and across in ("scale", "loc") else across
    return _canvas.finish(ax, f"{100 * level:g}% likelihood contours", xlabel, up, notes)
