"""The data on probability paper: the failures, by mode where that was recorded, and the suspensions."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import pywb
from pywb import _core
from pywb._columns import Floats
from pywb._data import LifeData
from pywb._errors import DataError
from pywb._fitting.causes import labelled_rows
from pywb._text import counted
from pywb.plot import _canvas
from pywb.plot._paper import Paper
from pywb.plot._sheet import sheet_of
from pywb.plot._subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Suspensions are ticks along the bottom. Each subject has a row this high, as a share of the axes.
ROW, MOST_ROWS = 0.03, 4
# More ticks than this would merge into a bar.
MOST_TICKS = 120


class Points(NamedTuple):
    ages: Floats
    shares: Floats
    estimate: str = ""  # Its name, unless these are median ranks.

    def where(self, chosen: Any) -> "Points":
        return Points(self.ages[chosen], self.shares[chosen], self.estimate)

    def on(self, paper: Paper) -> "Points":
        return self.where(paper.shows(self.ages, self.shares))


def positions(subject: Subject) -> Points:
    data, steps = subject.data, subject.estimate
    if data is None or steps is None:
        return Points(np.empty(0), np.empty(0))
    if steps.name == "Kaplan-Meier" and (data.entry == -np.inf).all():
        ranks = pywb.nonparametric.ranks(data)
        return Points(ranks.time, ranks.position)
    # An interval's share is known only at its end. An exact time goes half way up its step.
    left = np.where(steps.start < steps.end, steps.after, (steps.before + steps.after) / 2)
    return Points(steps.end, 1 - left, steps.name)


def positions_against(dist: Any, data: LifeData) -> Points:
    """The model supplies the share that truncation hid."""
    subject = Subject(dist)
    subject.data = data
    return positions(subject)


def draw(ax: "Axes", paper: Paper, points: Points, label: str, **style: Any) -> None:
    ages, shares, _ = points.on(paper)
    if len(ages):
        kept = _canvas.thinned(paper.place(ages), paper.height(shares))
        _canvas.draw_points(ax, ages[kept], shares[kept], label, **style)


class Modes(NamedTuple):
    """The recorded causes. `of_row` is a place among the labels, or -1 if the cause is in doubt or none."""

    labels: list[str]
    of_row: Any
    failed: Any


def modes_of(subject: Subject) -> Modes | None:
    """None unless a few different causes were recorded for failures at known ages."""
    data, steps = subject.data, subject.estimate
    if data is None or data.mode is None or steps is None or steps.name != "Kaplan-Meier":
        return None
    if subject.label is not None and not subject.parts:  # Its one colour tells it from the other subjects.
        return None
    try:
        rows = labelled_rows(data)
    except DataError:  # These are remarks, and not the names of causes.
        return None
    labels, sets = _core.labels_of(rows), _core.candidates_of(rows)
    if not (subject.is_alone and 1 < len(labels) <= len(_canvas.MARKERS)):
        return None
    failed = (data.upper < np.inf) & (data.count > 0)
    of_row = np.select([failed & (sets == 1 << k) for k in range(len(labels))], range(len(labels)), -1)
    return Modes(labels, of_row, failed)


def own_points(subject: Subject, modes: Modes | None) -> list[Points]:
    """For each mode that has a line, its failures ranked with those of the others as suspensions.

    A failure whose cause is in doubt could belong to any of them, so then no mode has ranks of its own.
    """
    data = subject.data
    if modes is None or data is None or [part.cause for part in subject.parts] != modes.labels:
        return []
    if (modes.of_row[modes.failed] < 0).any():
        subject.remarks.append("Some causes are unknown, so the modes have no points of their own")
        return []
    return [
        positions_against(
            part.dist,
            LifeData.from_intervals(
                data.lower,
                np.where(modes.of_row == k, data.upper, np.inf),
                count=data.count,
                entry=data.entry,
            ),
        )
        for k, part in enumerate(subject.parts)
    ]


def draw_by_mode(
    ax: "Axes", paper: Paper, data: LifeData, points: Points, modes: Modes, colours: list[Any]
) -> None:
    rows = np.flatnonzero(modes.failed)
    rows = rows[np.argsort(data.upper[rows], kind="stable")]
    if points.estimate:  # It has a point for each age, and the ranks have one for each row.
        points = points.where(
            np.minimum(np.searchsorted(points.ages, data.upper[rows]), len(points.ages) - 1)
        )
    for k in range(-1, len(modes.labels)):
        own = modes.of_row[rows] == k
        failures = counted(round(data.count[rows[own]].sum()), "failure")
        if k < 0:
            draw(ax, paper, points.where(own), f"{failures} of unknown cause", marker="x", mew=1)
        else:
            label = f"{failures} by {modes.labels[k]}"
            draw(ax, paper, points.where(own), label, marker=_canvas.MARKERS[k], color=colours[k])


def suspensions_of(data: LifeData) -> Floats:
    return np.asarray(np.unique(data.lower[(data.upper == np.inf) & (data.count > 0)]))


def draw_suspensions(ax: "Axes", paper: Paper, data: LifeData, label: str, colour: Any) -> None:
    ages, sheet = suspensions_of(data), sheet_of(ax)
    if not len(ages):
        return
    ages = ages[ages > 0] if paper.log else ages
    ages = ages[_canvas.thinned(paper.place(ages), paper.place(ages), MOST_TICKS)]
    height = ROW * (sheet.rows_of_suspensions % MOST_ROWS + 0.7)
    sheet.rows_of_suspensions += 1
    style = {"marker": "|", "ms": 6, "mew": 1, "color": colour, "gid": None}
    _canvas.draw_points(
        ax, ages, np.full(len(ages), height), label, transform=ax.get_xaxis_transform(), **style
    )
