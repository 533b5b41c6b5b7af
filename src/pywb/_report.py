"""`pywb.report`."""

import os
from typing import Any

from numpy.typing import ArrayLike

from pywb._arguments import Method, Side
from pywb._data import LifeData
from pywb._distributions.univariate import Univariate
from pywb._files import write_file
from pywb._inference.life import life_of
from pywb._inference.summary import paper_figure, survival_figure
from pywb._render.html import as_page
from pywb._summary.call import Script
from pywb._summary.contents import Contents
from pywb._summary.request import SummaryRequest, checked_request
from pywb._summary.result import Result, Summary
from pywb._summary.wording import units_text
from pywb._text import counted
from pywb.plot._figures import require_matplotlib


def report(
    subject: Any,
    path: str | os.PathLike[str] | None = None,
    *,
    title: str | None = None,
    b_life: ArrayLike = 10,
    age: ArrayLike = (),
    level: float = 0.95,
    method: Method | None = None,
    side: Side = "both",
) -> str:
    """Write a result as one HTML file that needs no network, and return its text. It needs Matplotlib.

    It shows the result's summary: the conclusion, the plots, the estimates with their limits, the checks of
    fit, the data, the notes, and the call that reproduces the report.

    Parameters
    ----------
    subject
        Any result of pywb or its `Summary`, a distribution or data. For the life at some stress, give
        ``fit.at(...)``.
    path : str or path, optional
        The file to write.
    title : str, optional
    b_life, age : float or sequence of float
        The B-lives to give, in percent, and the ages at which to give the reliability.
    level, method, side
        Those of the limits, as in `Fit.ci`. By default they are calibrated, unless there are so many failures
        that Wald's agree. A result that has limits of its own, such as a forecast, keeps them.

    Examples
    --------
    >>> import pywb
    >>> page = pywb.report(pywb.fit(pywb.datasets.load("device_g"), "weibull"), title="Device G")
    >>> "The B10 life is 21.4" in page
    True
    """
    require_matplotlib()
    request = checked_request(level, method, side, b_life, age)._replace(test_of_fit="if quick")
    if not request.has_limits:
        raise ValueError("level is None, but a report needs one between 0 and 1, such as 0.95.")
    target, script = None if path is None else os.fspath(path), Script()
    given = {
        "title": title,
        "b_life": b_life,
        "age": list(request.age) or None,
        "level": level,
        "method": method,
    }
    given |= {"side": None if side == "both" else side}
    keywords = {name: value for name, value in given.items() if value is not None}
    if isinstance(subject, Summary):
        contents, call = subject._contents, subject._contents.call
    else:
        contents = _contents_of(subject, request)
        last = script.call("pywb.report", subject, *filter(None, [target]), **keywords)
        call = [*script.lines, last]
    text = as_page(contents, None if title is None else str(title), call)
    if target is not None:
        write_file(target, text.encode())
    return text


def _contents_of(subject: Any, request: SummaryRequest) -> Contents:
    if isinstance(subject, Result):
        return subject._answer(request, with_series=False)
    if isinstance(subject, Univariate):
        return life_of(subject).contents(request)
    if not isinstance(subject, LifeData):
        raise TypeError(
            f"subject has the type {type(subject).__name__}, but it must be a result of pywb, such as that "
            "of "
            "pywb.fit, or a distribution or a LifeData."
        )
    sentence = f"There are {units_text(subject)}, in {counted(len(subject), 'row')}. No model was fitted."
    contents, request = Contents("Life data", [sentence], subject), request.without_lives()
    caption = "The share failed by each age. Points on a straight line suggest one Weibull failure mode."
    contents.figures += [paper_figure(subject, request, caption), survival_figure(subject, request)]
    return contents
