"""Probability paper: scales on which the lives of one family are straight lines."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import pywb
from pywb._columns import Floats
from pywb._text import listed_words
from pywb.plot._sheet import Span, sheet_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Shares of 0 and 1 are infinitely far off the page, so they are drawn at these.
LEAST, GREATEST = 1e-300, 1 - 1e-16
# The share that has failed by a Weibull's scale, as its tick shows it.
CHARACTERISTIC = 0.632


class Paper(NamedTuple):
    title: str
    standard: "pywb.Distribution"  # Its quantiles are the heights on the paper.
    log: bool  # Whether the ages go on a logarithmic axis.
    has_scale_line: bool = False

    def height(self, share: Any) -> Floats:
        shares = np.clip(np.asarray(share, float), LEAST, GREATEST)
        return np.asarray(self.standard.ppf(shares))

    def share_at(self, height: Any) -> Floats:
        return np.asarray(np.minimum(self.standard.cdf(np.asarray(height, float)), GREATEST))

    def place(self, ages: Floats) -> Floats:
        return np.log(ages) if self.log else ages

    def shows(self, ages: Floats, shares: Floats) -> Any:
        return (shares > 0) & (shares < 1) & ((ages > 0) | (not self.log))


WEIBULL = Paper("Weibull", pywb.LogWeibull(0, 1), True, True)
PAPERS = {
    "weibull": WEIBULL,
    "lognormal": Paper("Lognormal", pywb.Normal(0, 1), True),
    "normal": Paper("Normal", pywb.Normal(0, 1), False),
    "exponential": Paper("Exponential", pywb.Exponential(1), False, True),
    "log-logistic": Paper("Log-logistic", pywb.Logistic(0, 1), True),
    "logistic": Paper("Logistic", pywb.Logistic(0, 1), False),
    "log-weibull": Paper("Smallest extreme value", pywb.LogWeibull(0, 1), False),
    "inverse-weibull": Paper("Inverse Weibull", pywb.Gumbel(0, 1), True),
    "gumbel": Paper("Gumbel", pywb.Gumbel(0, 1), False),
}


def named_paper(name: str) -> Paper:
    if not isinstance(name, str) or name not in PAPERS:
        raise ValueError(f"paper is {name!r}, but it must be {listed_words([*map(repr, PAPERS)], 'or')}.")
    return PAPERS[name]


def paper_for(model: str, are_lives: bool) -> Paper:
    """The model's own paper if it has one. Otherwise Weibull paper, with linear ages if some are negative."""
    paper = PAPERS.get(model, WEIBULL)
    return paper if are_lives or not paper.log else PAPERS["log-weibull"]


def rule_shares(ax: "Axes", paper: Paper, bottom: float, top: float) -> None:
    """Make the vertical axis this paper, between two heights and any that earlier calls needed."""
    from pywb.plot import _ticks

    sheet = sheet_of(ax)
    if sheet.paper is None:
        sheet.paper = paper
        ax.set_yscale("function", functions=(paper.height, paper.share_at))
        ax.yaxis.set_major_locator(_ticks.Shares([CHARACTERISTIC] if paper.has_scale_line else [0.5]))
        ax.yaxis.set_major_formatter(_ticks.Plain(100))
    ax.set_ylim(*paper.share_at(sheet.covering("y", bottom, top)))


def is_logarithmic(ax: "Axes", wanted: bool) -> bool:
    """Axes that have been drawn on keep their scale of ages."""
    return ax.get_xscale() == "log" if "x" in sheet_of(ax).spans else wanted


def rule_ages(ax: "Axes", low: float, high: float, log: bool) -> None:
    """Set the horizontal axis to cover this range, and any that earlier calls needed."""
    sheet = sheet_of(ax)
    if "x" not in sheet.spans:
        ax.set_xscale("log" if log else "linear")
    ax.set_xlim(sheet.covering("x", low, high))


def widened(low: float, high: float, log: bool, margin: float) -> Span:
    """A range with a margin, as a share of its length on the page, at each end."""
    if log:
        factor = math.exp(margin * (math.log(high) - math.log(low)))
        return low / factor, high * factor
    return low - margin * (high - low), high + margin * (high - low)
