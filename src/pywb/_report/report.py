"""`pywb.report`."""

import os
from typing import Any

from numpy.typing import ArrayLike

import pywb
from pywb._distributions.univariate import Univariate
from pywb._errors import FitWarning
from pywb._files import write_file
from pywb._inference.asked import Asked, checked_request
from pywb._inference.limits import Method, Side
from pywb._report import comparisons, decisions, lives, regressions, tables
from pywb._report.call import Script
from pywb._report.markup import document
from pywb._report.page import Page
from pywb._tables import Tabular
from pywb._warnings import silenced
from pywb.accelerated._experiment import setting_text
from pywb.accelerated._result import LifeAtStress
from pywb.bayes._life import PosteriorAtStress
from pywb.growth._trend import Trend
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

    The conclusion comes first. Then come the data, the estimates with their limits, the checks of fit, the
    plots, the notes, and the call that reproduces the report.

    Parameters
    ----------
    subject
        Any result of pywb, a distribution or data. For the life at some stress, give ``fit.at(...)``.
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
    asked = checked_request(level, method or "wald", side, b_life, age)._replace(method=method or "")
    if asked.level is None:
        raise ValueError("level is None, but a report needs one between 0 and 1, such as 0.95.")
    target = None if path is None else os.fspath(path)
    script = Script()
    given = {
        "title": title,
        "b_life": b_life,
        "age": list(asked.age) or None,
        "level": level,
        "method": method,
    }
    given |= {"side": None if side == "both" else side}
    keywords = {name: value for name, value in given.items() if value is not None}
    with silenced(FitWarning):  # The page says all that the warnings would.
        page = page_of(subject, asked)
        page.title = page.title if title is None else str(title)
        last = script.call("pywb.report", subject, *filter(None, [target]), **keywords)
        text = document(page, [*script.lines, last])
    if target is not None:
        write_file(target, text.encode())
    return text


def page_of(subject: Any, asked: Asked) -> Page:
    if isinstance(subject, LifeAtStress):
        return regressions.regression_page(subject._fit, asked, subject.stress)
    if isinstance(subject, PosteriorAtStress):
        return lives.posterior_page(subject._posterior, asked, subject, f" at {setting_text(subject.stress)}")
    pages: dict[Any, Any] = {
        pywb.Fit: lives.fit_page,
        pywb.bayes.Posterior: lives.posterior_page,
        pywb.Weibayes: lives.weibayes_page,
        Univariate | pywb.nonparametric.RankRegression: lives.curve_page,
        pywb.Comparison: comparisons.comparison_page,
        pywb.GroupFits: comparisons.groups_page,
        pywb.accelerated.AcceleratedFit: regressions.regression_page,
        pywb.multivariate.JointFit: regressions.joint_page,
        pywb.Forecast: decisions.forecast_page,
        pywb.maintenance.Replacement: decisions.replacement_page,
        pywb.growth.Verdict: decisions.verdict_page,
        pywb.growth.Alternatives: decisions.alternatives_page,
        pywb.repairable.PowerLawFit: tables.power_law_page,
        Trend: tables.growth_page,
    }
    for kind, make in pages.items():
        if isinstance(subject, kind):
            page: Page = make(subject, asked)
            return page
    if isinstance(subject, Tabular):
        return tables.table_page(subject)
    if isinstance(subject, pywb.LifeData):
        return lives.data_page(subject)
    raise TypeError(
        f"subject has the type {type(subject).__name__}, but it must be a result of pywb, such as that of "
        "pywb.fit, or a distribution or a LifeData."
    )
