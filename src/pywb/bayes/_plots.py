"""Each parameter's prior against its posterior."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb._columns import Floats
from pywb._summary.request import SummaryRequest
from pywb._summary.wording import labelled
from pywb.bayes._posterior import Posterior
from pywb.bayes._priors import PriorInUse, life_share
from pywb.plot._canvas import COLOURS, finish, ink
from pywb.plot._figures import figure_of
from pywb.plot._figures import panels as new_panels

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COLUMNS, PANEL_INCHES = 3, (3.6, 2.6)
MOST_PANELS = 24


def priors_and_posteriors(
    posterior: Posterior, request: SummaryRequest, life: Any = None, across: int = COLUMNS
) -> "Figure":
    """Draw the number of modes, the B-lives, and the parameters of the most probable number.

    `life` is the life at some stresses, for a regression.
    """
    priors = {prior.name: prior for prior in posterior._sampling.priors}
    places, rows = posterior._commonest_form()
    panels = []
    if life := life or (None if posterior._problem.test else posterior):
        known = [name for name in priors if life_share(name)]
        for name in dict.fromkeys([*known, *(f"B{percent:g}" for percent in request.b_life)]) or ["B10"]:
            panels.append((f"{name} life", life._of_each_draw(life_share(name) or 0.1), priors.get(name)))
    for name, place in places.items():
        draws = posterior._table[rows, place]
        # A prior that every mode shares is listed once, under the bare name.
        prior = priors.get(name) or priors.get(name.rpartition(".")[2].partition("[")[0])
        if draws.min() < draws.max():
            panels.append((labelled(name, posterior.labels), draws, prior))
    has_counts = len(posterior._counts()) > 1
    shown = panels[:MOST_PANELS]
    count = len(shown) + has_counts
    axes = new_panels(count, across, PANEL_INCHES)
    figure = figure_of(axes[0])
    if has_counts:
        _draw_counts(axes.pop(0), posterior)
    for ax, panel in zip(axes, shown, strict=True):
        _draw_parameter(ax, *panel, request)
    more = f", the first {len(shown)} of {len(panels)} quantities" if len(shown) < len(panels) else ""
    figure.suptitle(f"Prior and posterior of {posterior.model}{more}", fontweight="bold")
    return figure


def _draw_counts(ax: "Axes", posterior: Posterior) -> None:
    summary = posterior._sampling
    counts = np.arange(1, len(summary.mode_prior) + 1)
    ax.bar(counts - 0.2, summary.mode_prior, 0.4, color=COLOURS[1], label="prior")
    ax.bar(counts + 0.2, summary.mode_probabilities, 0.4, color=COLOURS[0], label="posterior")
    ax.set(xticks=counts, ylim=(0, 1.02), yticks=[0, 0.5, 1])
    finish(ax, "Number of modes", "", "Probability")


def _draw_parameter(
    ax: "Axes", name: str, draws: Floats, prior: PriorInUse | None, request: SummaryRequest
) -> None:
    every, draws = draws, draws[np.isfinite(draws)]
    if not len(draws):
        finish(ax, name, "", "", ["It is never reached."])
        return
    low, high = np.quantile(draws, [0.002, 0.998])
    quantiles = np.array(prior.quantiles if prior else [])
    deviates = _core.prior_step * (np.arange(len(quantiles)) - len(quantiles) // 2)
    # A user's own prior is shown whole. A default one is so wide that the posterior would be a spike.
    if prior and not prior.is_default:
        central = quantiles[np.abs(deviates) <= 2.5]
        low, high = min(low, central[0]), max(high, central[-1])
    in_logs = low > 0 and high > 10 * low
    scale: Any = np.log if in_logs else np.asarray
    back: Any = np.exp if in_logs else np.asarray
    low, high = scale(low), scale(high)
    inside = scale(draws[draws > 0] if in_logs else draws)
    counts, edges = np.histogram(inside, 40, tuple(np.quantile(inside, [0.002, 0.998])))
    heights = counts / np.diff(edges) / len(draws)
    ax.stairs(heights, back(edges), fill=True, color=COLOURS[0], alpha=0.7, label="posterior")
    top, notes = heights.max(), []
    if len(quantiles):
        with np.errstate(all="ignore"):
            x = scale(quantiles)
            density = np.exp(-(deviates**2) / 2) / math.sqrt(2 * math.pi) / np.gradient(x, deviates)
        grid = np.linspace(low - (high - low) / 20, high + (high - low) / 20, 200)
        known = np.isfinite(x) & np.isfinite(density)
        curve = np.interp(grid, x[known], density[known], left=0, right=0)
        ax.plot(back(grid), curve, color=COLOURS[1], lw=1.8, label="prior")
        top = max(top, curve.max())
    elif prior:
        notes.append(f"The prior is {prior.text.split()[0]}.")
    ax.set(xscale="log" if in_logs else "linear", yticks=[], ylim=(0, 1.08 * top))
    if request.has_limits:
        tail = (1 - request.level) / (2 if request.side == "both" else 1)
        shares = {"both": [tail, 1 - tail], "lower": [tail], "upper": [1 - tail]}[request.side]
        label = f"{100 * request.level:g}% {'limits' if request.side == 'both' else request.side + ' limit'}"
        ax.vlines(
            np.quantile(every, shares, method="inverted_cdf"), 0, top, ink(ax), ":", lw=1.2, label=label
        )
    finish(ax, name, "", "Density", notes)
