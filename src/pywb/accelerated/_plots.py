"""Pictures of an accelerated test."""

import pkgutil
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Method, Side, real_number
from pywb._errors import FitWarning
from pywb._summary.request import SummaryRequest, checked_request
from pywb._text import grouped
from pywb._warnings import silenced
from pywb.accelerated._experiment import setting_text
from pywb.accelerated._laws import CODES, level_name, thermometer
from pywb.accelerated._result import AcceleratedFit
from pywb.accelerated._summary import MOST_LEVELS, figures_of, measured_stresses
from pywb.plot import _canvas, _figures, _limits, _paper
from pywb.plot._probability import MARGIN, draw_probability
from pywb.plot._subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# The most settings whose ages are moved to the stresses shown. Each takes a life of its own.
MOST_MOVED = 1000
# Stresses along a curve.
CURVE = 21


def _checked(fit: Any) -> AcceleratedFit:
    if not isinstance(fit, AcceleratedFit):
        raise TypeError(f"fit has the type {type(fit).__name__}, but it must come from pywb.accelerated.fit.")
    return fit


def stress_levels(
    fit: AcceleratedFit,
    use: Mapping[str, Any] | None = None,
    *,
    ax: "Axes | None" = None,
    level: float | None = None,
    method: Method = "wald",
    side: Side = "both",
    b_life: ArrayLike = (),
    age: ArrayLike = (),
) -> "Axes":
    """Draw each stress level's failures on probability paper, with the fitted model's line for it.

    Points that lean away from their lines speak against a common shape; points beside them, against the law.

    Parameters
    ----------
    fit : AcceleratedFit
        Of a test at constant stresses, with at most 18 levels.
    use : mapping, optional
        The stresses in use, whose line is drawn too.
    ax : matplotlib.axes.Axes, optional
    level, method, side, b_life, age
        As in `probability`, for the line at `use`. It has a band only if a level is given.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"})
    >>> pywb.plot.stress_levels(fit, use={"kv": 20}).get_legend_handles_labels()[1][-1]
    'use (kv = 20): shape 0.777, scale 124,757'
    """
    return draw_levels(_checked(fit), use, checked_request(level, method, side, b_life, age), ax)


def draw_levels(
    fit: AcceleratedFit, use: Mapping[str, Any] | None, request: SummaryRequest, ax: "Axes | None" = None
) -> "Axes":
    test = fit._test
    if test.setup.steps:
        raise ValueError(
            "in a step-stress test no unit stays at one level, so there is no probability plot by level. Use "
            "life_stress."
        )
    cells = test.cells()
    if len(cells) > MOST_LEVELS:
        raise ValueError(
            f"there are {len(cells):,} stress levels, but at most {MOST_LEVELS} can be drawn. Use "
            "life_stress."
        )
    subjects = []
    for stress, rows in cells:
        subjects.append(Subject(fit.at(stress), label=setting_text(stress)))
        subjects[-1].data, subjects[-1].has_parameters = fit.data._take(rows), False
    if use is not None:
        subjects.append(Subject(fit.at(use), request=request, label=f"use ({setting_text(use)})"))
        subjects[-1].is_in_use = True
    for subject in subjects:
        subject.is_alone = False
    ax = draw_probability(subjects, ax)
    _canvas.draw_title(ax, f"{ax.get_title('left')} by {'setting' if test.setup.is_regression else 'stress'}")
    return ax


def life_stress(
    fit: AcceleratedFit,
    use: Mapping[str, Any] | None = None,
    target: float | None = None,
    quantile: float = 0.5,
    *,
    stress: str | None = None,
    level: float | None = 0.95,
    ax: "Axes | None" = None,
    method: Method = "wald",
    side: Side = "both",
) -> "Axes":
    """Draw a quantile of life against one stress, on axes that make its law straight.

    Parameters
    ----------
    fit : AcceleratedFit
    use : mapping, optional
        The stresses in use, which are marked. The other stresses are held there, or else at their first
        values in the data, and each age is moved to what it is equivalent to there.
    target : float, optional
        The life required, which is marked.
    quantile : float, default 0.5
    stress : str, optional
        The stress along the axis. By default, the first that is not a factor.
    level : float or None, default 0.95
        The confidence of the pointwise band, or None for no band.
    ax : matplotlib.axes.Axes, optional
    method, side
        Those of the band, as in `pywb.Fit.ci`.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"})
    >>> pywb.plot.life_stress(fit, use={"kv": 20}, target=20_000).get_xlabel()
    'kv'
    """
    request = checked_request(level, method, side, (), ())
    return draw_life_stress(_checked(fit), use, target, quantile, request, ax, stress)


def draw_life_stress(
    fit: AcceleratedFit,
    use: Mapping[str, Any] | None,
    target: float | None,
    quantile: float,
    request: SummaryRequest,
    ax: "Axes | None" = None,
    stress: str | None = None,
) -> "Axes":
    test, measured = fit._test, measured_stresses(fit)
    name = next(iter(measured), None) if stress is None else stress
    if name not in measured:
        raise ValueError(
            f"stress is {stress!r}, but it must be one that is not a factor: "
            f"{', '.join(measured) or 'there is none'}."
        )
    held = (
        {key: column[0].item() for key, column in test.columns.items()} if use is None else fit.at(use).stress
    )
    law = next(laws[name] for laws in test.laws if name in laws)
    coder = _core.Stress(name, CODES[law], *thermometer(test.setup.temperature))
    column, marked = test.columns[name], [] if use is None else [float(held[name])]
    ends = [coder.coded(value) for value in (min([column.min(), *marked]), max([column.max(), *marked]))]
    grid = np.array([coder.decoded(x) for x in np.linspace(ends[0], ends[1], CURVE)])
    lives = [fit.at({**held, name: value}) for value in grid]

    ax = _figures.axes(ax)
    notes = _draw_ages(ax, fit, name, held)
    curve = np.array([life.dist.ppf(quantile) for life in lives])
    colour = _canvas.draw_model(ax, grid, curve, f"B{100 * quantile:g} life").get_color()
    if request.has_limits and fit.status != "bounded":
        with silenced(FitWarning):
            limits = [life._as_life().estimate("quantile", quantile, request) for life in lives]
        style = _canvas.band_style(ax, colour)
        band = np.transpose([_limits.edges(one) for one in limits])
        ax.fill_between(grid, *band, label=_limits.band_name(limits[0]), **style)
    for value in marked:
        ax.axvline(value, color=_canvas.GREY, ls="--", lw=1.2, label=f"use: {value:g}", gid="use")
    if target is not None:
        target = real_number("target", target)
        ax.axhline(
            target,
            color=_canvas.COLOURS[1],
            ls=":",
            lw=1.6,
            label=f"required: {grouped(target, 6)}",
            gid="target",
        )
    ax.set_yscale("log")
    rule_stress(ax, law, thermometer(test.setup.temperature)[0], float(grid[0]), float(grid[-1]))
    if others := {key: value for key, value in held.items() if key != name}:
        notes.append(f"At {setting_text(others)}")
    return _canvas.finish(
        ax,
        f"Life against {'a covariate' if test.setup.is_regression else 'stress'}",
        f"{name} ({unit})" if (unit := fit.data._units.get(name)) else name,
        fit.data.time_name or "Age",
        notes,
    )


def _draw_ages(ax: "Axes", fit: AcceleratedFit, name: str, held: dict[str, Any]) -> list[str]:
    """Draw the rows, and return what to say of them."""
    test, data = fit._test, fit.data
    if test.setup.steps:
        return ["Steps of stress: no age belongs to one level"]
    others = [key for key in test.columns if key != name]
    gain, notes, shown = np.zeros(len(data)), [], data.count > 0
    if fit.labels:
        # Each cause would move an age differently, so only the rows that need no moving are drawn.
        for key in others:
            shown &= test.columns[key] == (level_name(held[key]) if key in test.levels else held[key])
    elif others:
        notes = [f"Ages are converted to their equivalent at these {test.nouns}:"]
        cells = test.cells()
        if len(cells) > MOST_MOVED:
            cells = cells[:: -(-len(cells) // MOST_MOVED)]
            notes.append(f"A sample of {len(cells):,} settings is shown")
        gain[:] = np.nan
        for stress, cell in cells:
            there = {**held, name: stress[name]}
            gain[cell] = np.log(fit.at(there).dist.median() / fit.at(stress).dist.median())
    failed = data.upper < np.inf
    ages = np.where(failed, data.upper, data.lower) * np.exp(gain)
    for rows, label in ((failed, "failed by"), (~failed, "still running")):
        if (rows := rows & shown & (ages > 0)).any():
            name_of_rows = "failures" if (data.lower == data.upper)[rows].all() else label
            _canvas.draw_scatter(ax, test.columns[name][rows], ages[rows], name_of_rows, label == "failed by")
    return notes


def rule_stress(ax: "Axes", law: str, zero: float, low: float, high: float) -> None:
    if low == high:
        return
    if law in ("arrhenius", "eyring"):
        tiny = np.finfo(np.float64).tiny
        ax.set_xscale(
            "function",
            functions=(lambda x: -1 / np.maximum(x - zero, tiny), lambda x: zero - 1 / np.minimum(x, -tiny)),
        )
        ax.set_xlim(*(zero + edge for edge in _paper.widened(low - zero, high - zero, True, MARGIN)))
    else:
        _paper.rule_ages(ax, *_paper.widened(low, high, law == "power", MARGIN), law == "power")


def page(
    fit: AcceleratedFit,
    use: Mapping[str, Any] | None,
    target: float | None,
    quantile: float,
    request: SummaryRequest,
) -> "Figure":
    draws = figures_of(fit, use, target, quantile, request)
    if not draws:
        raise ValueError(
            "all the stresses are factors, and they are stepped or too many, so there is nothing to draw."
        )
    panels = _figures.panels(len(draws))
    for figure, ax in zip(draws, panels, strict=True):
        pkgutil.resolve_name(figure.function)(*figure.arguments, ax=ax)
    return _figures.figure_of(panels[0])
