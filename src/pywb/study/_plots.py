"""Pictures of the simulation studies."""

from typing import TYPE_CHECKING

import numpy as np

from pywb._columns import Floats
from pywb.plot import _canvas, _figures, _paper
from pywb.study._adequacy import Adequacy
from pywb.study._estimator import EstimatorStudy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PANEL_INCHES = (3.6, 3.1)


def _draw(ax: "Axes", x: Floats, y: Floats, label: str) -> None:
    order = np.argsort(x)
    _canvas.draw_model(ax, x[order], y[order], label).set(marker="o", markersize=4)


def estimator_figure(study: EstimatorStudy) -> "Figure":
    error, coverage, converged = panels = _figures.panels(3, inches=PANEL_INCHES)
    for name in dict.fromkeys(study["parameter"].tolist()):
        rows = study["parameter"] == name
        sizes = study["size"][rows]
        _draw(error, sizes, study["rmse"][rows] / (abs(study["truth"][rows][0]) or 1), name)
        _draw(coverage, sizes, study["coverage"][rows], name)
    _draw(converged, sizes, study["converged"][rows] / study.replicates, "")
    coverage.axhline(study.level, color=_canvas.GREY, ls=":", label="intended")
    converged.set_ylim(0, 1.05)
    titles = {"Error": "RMSE / truth", "Coverage of the limits": "coverage", "Convergence": "share converged"}
    for ax, (title, ylabel) in zip(panels, titles.items(), strict=True):
        ax.set_xscale("log")
        _canvas.finish(ax, title, "units", ylabel)
    return _figures.figure_of(error)


def adequacy_figure(study: Adequacy) -> "Figure":
    qualities = list(dict.fromkeys(study["quality"].tolist()))
    panels = iter(_figures.panels(2 * len(qualities), len(qualities), PANEL_INCHES))
    for column, ylabel in (
        ("relative_1", "relative likelihood of one Weibull"),
        ("kept", "share kept by Anderson-Darling"),
    ):
        for quality in qualities:
            ax = next(panels)
            for size in np.unique(study["size"]):
                rows = (study["quality"] == quality) & (study["size"] == size)
                _draw(ax, study["modes"][rows], study[column][rows], f"{size} units")
            if column == "kept":
                ax.axhline(0.95, color=_canvas.GREY, ls=":", label="if one Weibull were true")
            ax.set_ylim(_paper.widened(np.nanmin(study[column], initial=0.9), 1, False, 0.05))
            _canvas.finish(ax, f"{quality} quality", "failure modes in the system", ylabel)
    return _figures.figure_of(ax)
