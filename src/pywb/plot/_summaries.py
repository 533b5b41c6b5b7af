"""The figures that the summaries of many kinds of result name."""

from typing import TYPE_CHECKING

from pywb._summary.request import SummaryRequest
from pywb.plot._contours import draw_contours
from pywb.plot._probability import draw_probability
from pywb.plot._rates import draw_hazard
from pywb.plot._subject import TOP, Plottable, Subject, subjects_of
from pywb.plot._survival import draw_survival

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _subjects(given: Plottable, request: SummaryRequest) -> list[Subject]:
    """The figures of one summary share the work of estimating from the data."""
    return request.once(given, ("subjects", request[:6]), lambda: subjects_of(given, TOP, request))


def paper(given: Plottable, request: SummaryRequest) -> "Axes":
    return draw_probability(_subjects(given, request), None)


def survival(given: Plottable, request: SummaryRequest) -> "Axes":
    return draw_survival([subject.without_limits() for subject in _subjects(given, request)], None)


def hazard(given: Plottable, request: SummaryRequest) -> "Axes":
    return draw_hazard(_subjects(given, request), None)


def contours(given: Plottable, request: SummaryRequest) -> "Axes":
    return draw_contours(_subjects(given, request), request.level, None)
