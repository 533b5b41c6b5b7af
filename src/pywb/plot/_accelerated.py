"""Pictures of an accelerated test."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from pywb import _core
from pywb._arguments import real_number
from pywb._columns import Floats
from pywb._errors import FitWarning
from pywb._warnings import silenced
from pywb.accelerated._experiment import setting_text
from pywb.accelerated._laws import CODES, level_name, thermometer
from pywb.accelerated._result import AcceleratedFit, LifeAtStress
from pywb.plot import _canvas, _paper
from pywb.plot._probability import HEADROOM, MARGIN, positions
from pywb.plot._residuals import residuals
from pywb.plot._subject import GRID, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# More lines than this cannot be told apart on one sheet of paper.
MOST_LEVELS = 18
# Stresses along a curve.
CURVE = 41


def _checked(fit: Any) -> AcceleratedFit:
    if not isinstance(fit, AcceleratedFit):
        raise TypeError(f"fit has the type {type(fit).__name__}, but it must come from pywb.accelerated.fit.")
    return fit


def _measured(fit: AcceleratedFit) -> list[str]:
    """The stresses along which a curve can be drawn."""
    laws = {name: law for own in fit._test.laws for name, law in own.items()}
    return [name for name, law in laws.items() if law not in ("categorical", "effectiveness")]


def stress_levels(
    fit: AcceleratedFit, use: Mapping[str, Any] | None = None, *, ax: "Axes | None" = None
) -> "Axes":
    """Draw each stress level's failures on Weibull paper, with the fitted model's line for it.

    Points that lean away from their lines speak against a common shape; points beside them, against the law.

    Parameters
    ----------
    fit : AcceleratedFit
        Of a test at constant stresses, with at most 18 levels.
    use : mapping, optional
        The stresses in use, whose line is drawn too.
    ax : matplotlib.axes.Axes, optional

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"})
    >>> pywb.plot.stress_levels(fit, use={"kv": 20}).get_legend_handles_labels()[1][-2:]
    ['kv = 38', 'use: kv = 20']
    """
    test = _checked(fit)._test
    if test.setup.steps:
        raise ValueError(
            "under steps no unit stays at one level, so there is no paper by level. Use life_stress."
        )
    cells = test.cells()
    if len(cells) > MOST_LEVELS:
        raise ValueError(
            f"there are {len(cells):,} stress levels, but at most {MOST_LEVELS} can be drawn. Use "
            "life_stress."
        )
    lives = [(setting_text(stress), fit.at(stress).dist) for stress, _ in cells]
    points = []
    for (_, rows), (_, dist) in zip(cells, lives, strict=True):
        subject = Subject(dist)
        subject.data = fit.data._take(rows)
        x, y, _ = positions(subject)
        points.append((x[(shown := (x > 0) & (y > 0) & (y < 1))], y[shown]))
    if use is not None:
        lives.append((f"use: {setting_text(use)}", fit.at(use).dist))
    heights = _paper.height(np.concatenate([[0.1, 0.5], *(y for _, y in points)]))
    bottom, top = heights.min() - HEADROOM, heights.max() + HEADROOM
    shares = _paper.share_at(np.linspace(bottom, top, GRID))
    ax = _canvas.axes(ax)
    for k, (label, dist) in enumerate(lives):
        if k == len(points):
            ax.plot(
                dist.ppf(shares), shares, color=_canvas.INK, lw=2.2, label=_canvas.plain(label), gid="use"
            )
            continue
        colour, (x, y) = _canvas.draw_model(ax, dist.ppf(shares), shares, label), points[k]
        kept = _canvas.thinned(np.log(x), _paper.height(y))
        marker = "osD"[k // len(_canvas.COLOURS)]
        ax.plot(x[kept], y[kept], marker, color=colour, ms=4, mew=0, gid="data", zorder=5)
    ages = np.concatenate([*(x for x, _ in points), *(dist.ppf([0.1, 0.5]) for _, dist in lives)])
    ages = ages[(ages > 0) & (ages < np.inf)]
    _paper.rule_ages(ax, *_paper.widened(ages.min(), ages.max(), True, 2 * MARGIN), True)
    _paper.rule_shares(ax, bottom, top)
    return _canvas.finish(
        ax,
        f"Weibull probability by {'setting' if test.setup.is_regression else 'stress'}",
        "Age",
        "Failed (%)",
    )


def life_stress(
    fit: AcceleratedFit,
    use: Mapping[str, Any] | None = None,
    target: float | None = None,
    quantile: float = 0.5,
    *,
    stress: str | None = None,
    level: float | None = 0.95,
    ax: "Axes | None" = None,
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
        The confidence of the pointwise Wald band, or None for no band.
    ax : matplotlib.axes.Axes, optional

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"})
    >>> pywb.plot.life_stress(fit, use={"kv": 20}, target=20_000).get_xlabel()
    'kv'
    """
    test = _checked(fit)._test
    measured = _measured(fit)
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

    ax = _canvas.axes(ax)
    notes = _draw_ages(ax, fit, name, held)
    colour = _canvas.draw_model(
        ax, grid, np.array([life.dist.ppf(quantile) for life in lives]), f"B{100 * quantile:g} life"
    )
    if level is not None and fit.status != "bounded":
        label = f"{100 * level:g}% pointwise band"
        ax.fill_between(
            grid, *_band(lives, quantile, level), color=colour, alpha=0.16, lw=0, label=label, gid="band"
        )
    for value in marked:
        ax.axvline(value, color=_canvas.GREY, ls="--", lw=1.2, label=f"use: {value:g}", gid="use")
    if target is not None:
        target = real_number("target", target)
        ax.axhline(
            target, color=_canvas.COLOURS[1], ls=":", lw=1.6, label=f"required: {target:g}", gid="target"
        )
    ax.set_yscale("log")
    rule_stress(ax, law, thermometer(test.setup.temperature)[0], float(grid[0]), float(grid[-1]))
    if others := {key: value for key, value in held.items() if key != name}:
        notes.append(f"At {setting_text(others)}")
    return _canvas.finish(
        ax,
        f"Life against {'a covariate' if test.setup.is_regression else 'stress'}",
        _canvas.plain(name),
        "Age",
        notes,
    )


def _band(lives: list[LifeAtStress], quantile: float, level: float) -> tuple[Floats, Floats]:
    with silenced(FitWarning):
        limits = [life.quantile(quantile, level) for life in lives]
    return np.array([limit.lower for limit in limits]), np.array([limit.upper for limit in limits])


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
        notes = [f"Ages are moved to the other {test.nouns} shown"]
        for stress, cell in test.cells():
            there = {**held, name: stress[name]}
            gain[cell] = np.log(fit.at(there).dist.median() / fit.at(stress).dist.median())
    failed = data.upper < np.inf
    ages = np.where(failed, data.upper, data.lower) * np.exp(gain)
    for rows, marker, label in ((failed, "o", "failed by"), (~failed, "^", "still running")):
        if (rows := rows & shown & (ages > 0)).any():
            label = "failures" if marker == "o" and (data.lower == data.upper)[rows].all() else label
            style: dict[str, Any] = {"mfc": "none", "mew": 0.8} if marker == "^" else {"mew": 0}
            x, y = test.columns[name][rows], ages[rows]
            ax.plot(
                x,
                y,
                marker,
                color=_canvas.INK,
                ms=4,
                alpha=0.7,
                label=label,
                gid="data",
                rasterized=len(x) > 10_000,
                **style,
            )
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
    fit: AcceleratedFit, use: Mapping[str, Any] | None, target: float | None, quantile: float
) -> "Figure":
    """Whichever of the pictures this test has."""
    test = fit._test
    paper = not test.setup.steps and len(test.cells()) <= MOST_LEVELS
    curve, checks = bool(_measured(fit)), test.setup.is_regression
    if not (paper or curve or checks):
        raise ValueError(
            "all the stresses are factors, and they are stepped or too many, so there is nothing to draw."
        )
    width, height = _canvas.AXES_INCHES
    figure, axes = _canvas.pyplot().subplots(
        1,
        paper + curve + checks,
        figsize=(width * (paper + curve + checks), height),
        layout="constrained",
        squeeze=False,
    )
    if paper:
        stress_levels(fit, use, ax=axes[0, 0])
    if curve:
        life_stress(fit, use, target, quantile, ax=axes[0, int(paper)])
    if checks:
        residuals(fit, ax=axes[0, -1])
    return cast("Figure", figure)
